"""Planning on the first part of a history, and playing out the rest."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike

from lastbuy._errors import InputError, refusal
from lastbuy._jit import Floats
from lastbuy._processes import map_all
from lastbuy.buy._solve import optimise
from lastbuy.buy.part._inputs import PER_INTERVAL, Part
from lastbuy.buy.part._order import order_cost
from lastbuy.history._cut import Trial, trials_of
from lastbuy.history._estimate import checked_counts, lengths
from lastbuy.history._installed import with_installed
from lastbuy.history._play import play

Approach = Literal["history", "plain-rate", "rule-of-thumb"]
_PLAYS, _MOST_RUNS = 4000, 400  # Over a long list, the luck of repairs evens out by itself.
# What is known of today says nothing of the time at which the back-test starts.
_OF_TODAY = (
    *("stock", "failed_stock", "harvest", "budget", "purchase_limit"),
    *("repair_until", "second_source_price", "second_source_until"),
    *("on_sale_until", "extension", "extension_chance", "installed_base"),
    # A history starts without stock and shows no losses, so these would only blur its test.
    *("delivery_time", "storage_loss", "shelf_life"),
)


class Outcome(NamedTuple):
    """One way to plan, over all the parts that were played.

    Attributes
    ----------
    approach : str
        The way to plan: "history", which is lastbuy's; "plain-rate", which takes the mean as
        certain; or "rule-of-thumb".
    quantity : int
        The parts ordered.
    purchase : float
        The amount of those orders.
    promised, delivered : float or None
        The parts' mean availability. The rule of thumb promises nothing.
    promised_cost, delivered_cost : float or None
        The total cost, in the money of the day of the order.
    standard_error : float or None
        The standard error of `delivered`, from the spread between the parts; None for one part.
    """

    approach: Approach
    quantity: int
    purchase: float
    promised: float | None
    delivered: float
    promised_cost: float | None
    delivered_cost: float
    standard_error: float | None


@dataclass(frozen=True)
class Backtest:
    """What plans promised, against what they delivered on the later part of a history.

    Attributes
    ----------
    outcomes : tuple of Outcome
        An outcome for each approach; lastbuy's is the first.
    seen : int
        The periods on which the plans were made.
    played : tuple of int
        The positions of the parts that were played. Others were not observed on both sides of the
        cut or were refused by the model.
    """

    outcomes: tuple[Outcome, ...]
    seen: int
    played: tuple[int, ...]


def backtest(
    parts: Sequence[Part],
    counts: ArrayLike,
    *,
    seen: int | None = None,
    periods_per_interval: ArrayLike = 1.0,
    margin: float = 0.25,
    processes: bool = False,
    installed: ArrayLike | None = None,
) -> Backtest:
    """Plan each part on its first periods, and play the plan out on the later ones.

    A part starts without stock, and the last order is its only source. That arrives at once and
    keeps, and the service is not extended. Repairs follow the plan's rule, with drawn outcomes; the
    same call gives the same result. Promise and delivery are both a mean over the intervals, also
    where the minimum availability holds for the lowest.

    Parameters
    ----------
    parts : sequence of Part
        The parts, of which the prices, costs, repair, order terms and minimum availability are
        used. Their demand and horizon come from the counts.
    counts : array_like, shape (parts, periods)
        The demand in each period, as for `estimate`.
    seen : int, optional
        The periods to plan on. The default is half of them.
    periods_per_interval : float or array_like of shape (parts,)
        The length of an interval, in periods. A period that spans several intervals has its demand
        spread over them at random.
    margin : float
        The rule of thumb buys this much more than the mean demand that repairs cannot meet in
        time, and repairs as the plain rate does.
    processes : bool
        Whether a long list may use every core, as for `plan_parts`.
    installed : array_like, shape (parts, periods), optional
        The installed base in each period, as for `estimate`. Every approach knows the later figures
        beforehand, as it would from a fleet plan.

    Returns
    -------
    Backtest

    Raises
    ------
    InputError
        If `estimate` would refuse the counts, or no part has a history on both sides of the cut.

    Examples
    --------
    >>> part = Part(
    ...     horizon=1, demand=0, purchase_price=100, holding_cost=1, repair_yield=0,
    ...     backorder_cost=200,
    ... )
    >>> thumb = backtest([part], [[1, 0, 1, 0, 2, 0, 2, 0]]).outcomes[-1]
    >>> thumb.quantity, thumb.delivered
    (3, 0.5)
    """
    table, base = with_installed(checked_counts(counts), installed, [])
    periods = table.shape[1]
    if len(table) != len(parts):
        raise refusal("counts", f"has {len(table):,} rows for {len(parts):,} parts")
    if periods < 3:
        raise refusal("counts", "two periods are too short for a back-test; give at least 3")
    seen = (periods + 1) // 2 if seen is None else seen
    if not isinstance(seen, int) or not 2 <= seen < periods:
        raise refusal("seen", f"must be from 2 to {periods - 1:,} of the {periods:,} periods")
    if not 0 <= margin <= 10:
        raise refusal("margin", f"must be from 0% to 1,000%, not {margin!r}")
    length = lengths("periods_per_interval", periods_per_interval, len(parts)) * np.ones(len(parts))
    trials = trials_of(parts, table, base, seen, length)
    job = partial(_tried, margin=margin, runs=min(math.ceil(_PLAYS / len(trials)), _MOST_RUNS))
    results = map_all("Playing the history", job, trials, processes)
    figures = np.array([each for each in results if not isinstance(each, InputError)])
    if isinstance(results[0], InputError) and not len(figures):
        raise results[0]
    pairs = zip(trials, results, strict=True)
    return Backtest(
        tuple(_outcome(name, figures[:, at]) for at, name in enumerate(get_args(Approach))),
        seen,
        tuple(trial.position for trial, each in pairs if not isinstance(each, InputError)),
    )


def _tried(trial: Trial, margin: float, runs: int) -> list[tuple[float, ...]] | InputError:
    """Plan one part by each approach, and play the plans out.

    Each gives its quantity, its purchase, and the promised and delivered cost and availability.
    """
    found, horizon = trial.found, len(trial.demands)
    changes = {
        key: float(np.mean(values))
        for key in PER_INTERVAL
        if isinstance(values := getattr(trial.part, key), tuple)
    } | {key: Part.model_fields[key].default for key in _OF_TODAY}
    changes |= {"horizon": horizon, "variance_to_mean": 1, "demand_uncertainty": 0}
    try:
        part = trial.part.replace(**changes | {"demand": trial.plain})
        estimated = part.replace(
            demand=trial.expected,
            variance_to_mean=found.variance_to_mean,
            demand_uncertainty=found.demand_uncertainty,
        )
        ours, plain = optimise(estimated, "optimal"), optimise(part, "optimal")
    except InputError as error:
        return error
    thumb = _rule_of_thumb(part, float(np.mean(trial.plain)), margin)
    return [
        (
            quantity,
            order_cost(part, float(quantity)),
            plan.cost,
            plan.availability,
            *play(part, quantity, plan, trial.demands, runs, trial.position),
        )
        for quantity, plan in ((ours.quantity, ours), (plain.quantity, plain), (thumb, plain))
    ]


def _rule_of_thumb(part: Part, mean: float, margin: float) -> int:
    """Return an order for the mean demand that repairs cannot meet in time, and a margin on top."""
    waits = min(part.repair_lead_time + part.return_lead_time + 1, part.horizon)
    repaired = part.repair_yield * float(np.mean(part.return_yield)) * (part.horizon - waits)
    needed = math.ceil((1 + margin) * mean * (part.horizon - repaired) - 1e-9)
    if not needed:
        return 0
    return math.ceil(max(needed, part.minimum_order) / part.pack_size) * part.pack_size


def _outcome(approach: Approach, figures: Floats) -> Outcome:
    quantity, purchase, promised_cost, promised, cost, delivered = figures.sum(axis=0).tolist()
    count, promises = len(figures), approach != "rule-of-thumb"
    return Outcome(
        approach,
        round(quantity),
        purchase,
        promised / count if promises else None,
        delivered / count,
        promised_cost if promises else None,
        cost,
        float(figures[:, -1].std(ddof=1)) / math.sqrt(count) if count > 1 else None,
    )
