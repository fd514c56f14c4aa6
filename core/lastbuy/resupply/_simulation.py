"""Seeded simulation of the spending strategies."""

from collections.abc import Sequence

import numpy as np

from lastbuy._jit import Floats, Integers
from lastbuy._running import check_size
from lastbuy._sampling import check_sample, run_chunks
from lastbuy.resupply._inputs import STRATEGIES, Strategy, System, strategy_number
from lastbuy.resupply._kernels import AVERAGE, WORST_YEAR, YEAR_END, Ladder, play
from lastbuy.resupply._ladder import covered, plan_of
from lastbuy.resupply._result import Estimate, Outcome

_CHUNKS = 16
_USUAL_LIFETIMES, _FEWEST_LIFETIMES, _USUAL_WORK = 4000, 32, 1e10
_QUICK_WORK = 1.2e8


def simulate(
    system: System,
    strategies: Sequence[Strategy] = STRATEGIES,
    lifetimes: int | None = None,
    seed: int = 0,
    *,
    cheapest: bool = False,
) -> dict[Strategy, Outcome]:
    """Play the strategies from full stock to the horizon, all on the same failures.

    Parameters
    ----------
    system : System
        The parts, the target and the budget.
    strategies : sequence of str
        The ways of spending, from `STRATEGIES`: "monthly" releases a twelfth of the budget each
        month, "immediate" rebuys until the money is gone, and "balanced" rations it by part.
    lifetimes : int, optional
        How many times the horizon is played. The default is 4,000, or fewer for a large system.
    seed : int
        The seed of the random numbers. The same seed gives the same failures.
    cheapest : bool
        Whether the full stock is `Plan.cheapest_stock`, and not the top of the ladder.

    Returns
    -------
    dict of str to Outcome
        The outcome of each strategy.

    Raises
    ------
    InputError
        If a strategy, the number of lifetimes or the seed is not allowed.
    TooLargeError
        If it would take too much time or memory.

    Examples
    --------
    >>> from lastbuy.resupply import example
    >>> round(simulate(example(), ["balanced"], 500)["balanced"].average.mean, 2)
    0.95
    """
    numbers = np.array([strategy_number(strategy) for strategy in strategies], np.int64)
    ladder = ladder_of(system, cheapest)
    work = _work_of_a_lifetime(system, cheapest)
    if lifetimes is None:
        lifetimes = usual_lifetimes(system, cheapest)
    check_sample("lifetimes", lifetimes, seed)
    work *= lifetimes * len(numbers)
    memory = 64.0 * ladder.full.sum() + 200.0 * lifetimes + _CHUNKS * work / system.horizon
    check_size("lifetimes", work, memory, "Simulate fewer lifetimes or a shorter horizon.")

    logs, tops = _log_chances(system, ladder)
    arguments = system.horizon, numbers, system.annual_budget, ladder, logs, tops
    size = -(-lifetimes // _CHUNKS)
    chunks = run_chunks(
        play, arguments, count=lifetimes, size=size, seed=seed, work=work, steps_each=system.horizon
    )
    sums = np.sum([chunk[0] for chunk in chunks], axis=0)
    by_lifetime = np.concatenate([chunk[1] for chunk in chunks], axis=2)
    return {name: _outcome(name, sums[at], by_lifetime[at]) for at, name in enumerate(strategies)}


def usual_lifetimes(system: System, cheapest: bool) -> int:
    """Return the default number of lifetimes, which is lower for a large system."""
    affordable = int(_USUAL_WORK / (3 * _work_of_a_lifetime(system, cheapest)))
    return min(max(affordable, _FEWEST_LIFETIMES), _USUAL_LIFETIMES)


def quick_lifetimes(system: System) -> int:
    """Return the lifetimes with which a search takes well under a second; 0 if too few."""
    count = min(int(_QUICK_WORK / _work_of_a_lifetime(system, cheapest=True)), _USUAL_LIFETIMES)
    return count if count >= _FEWEST_LIFETIMES else 0


def _work_of_a_lifetime(system: System, cheapest: bool) -> float:
    rungs = len(plan_of(system, cheapest).added)
    return 30 * system.horizon * float(system.rates.sum() + 3 * len(system.parts) + rungs + 20)


def ladder_of(system: System, cheapest: bool) -> Ladder:
    """Return the ladder that the budget is spent along, as the kernels take it."""
    plan = plan_of(system, cheapest)
    first, added = plan.first_stock.copy(), plan.added.copy()
    by_part, levels = np.argsort(added, kind="stable"), np.zeros_like(added)
    parts = added[by_part]
    levels[by_part] = first[parts] + 1 + np.arange(len(parts)) - np.searchsorted(parts, parts)
    return Ladder(system.rates, system.prices, first, np.array(plan.stock, np.int64), added, levels)


def _log_chances(system: System, ladder: Ladder) -> tuple[Floats, Integers]:
    """Return the log of `covered` for every stock of every part, and where each full stock is."""
    tops = np.cumsum(ladder.full + 1) - 1
    parts = np.repeat(np.arange(len(tops)), ladder.full + 1)
    stocks = np.arange(len(parts)) - (tops - ladder.full)[parts]
    return np.log(np.maximum(covered(system, stocks, parts), 1e-300)), tops


def _outcome(strategy: Strategy, sums: Floats, by_lifetime: Floats) -> Outcome:
    # The years of one lifetime are correlated, so errors come from whole lifetimes.
    count = by_lifetime.shape[1]
    whole = _estimates(by_lifetime.sum(axis=1), (by_lifetime**2).sum(axis=1), count)
    averages, year_ends = (
        _estimates(total, squares, count) for total, squares in sums[[AVERAGE, YEAR_END]]
    )
    return Outcome(
        strategy, count, whole[AVERAGE], whole[YEAR_END], averages, year_ends, whole[WORST_YEAR]
    )


def _estimates(sums: Floats, squares: Floats, count: int) -> tuple[Estimate, ...]:
    means = sums / count
    errors = np.sqrt(np.maximum(squares / count - means**2, 0) / (count - 1))
    return tuple(map(Estimate, means.tolist(), errors.tolist()))
