"""The smallest yearly budget that meets a target."""

import math
from collections.abc import Callable
from functools import cache, lru_cache

from lastbuy._errors import refusal
from lastbuy.resupply._bound import Method, bound
from lastbuy.resupply._inputs import Strategy, System
from lastbuy.resupply._ladder import plan_of
from lastbuy.resupply._simulation import quick_lifetimes, simulate, usual_lifetimes


def smallest_budget(
    system: System,
    availability: float,
    strategy: Strategy | None = None,
    *,
    method: Method = "exact",
    lifetimes: int | None = None,
    seed: int = 0,
    cheapest: bool = False,
) -> float:
    """Return the least budget that leaves this expected availability at the end of the horizon.

    Without a strategy it comes from the bound, so it is necessary but seldom enough. With one,
    every trial budget is simulated on the same failures. Budgets are tried in round steps of
    0.01% to 0.1% of a year's failures; `system.annual_budget` plays no part.

    Parameters
    ----------
    system : System
        The parts, the target and the budget.
    availability : float
        The availability to keep, as a fraction. It must be below that of the full stock.
    strategy : {"monthly", "immediate", "balanced"}, optional
        How the budget is spent; see `simulate`.
    method : {"exact", "two-moment"}
        How the bound is found; see `bound`.
    lifetimes : int, optional
        How many times the horizon is played. The default is 4,000, or fewer for a large system.
    seed : int
        The seed of the random numbers. The same seed gives the same failures.
    cheapest : bool
        Whether the full stock is `Plan.cheapest_stock`, and not the top of the ladder.

    Returns
    -------
    float
        Money per year.

    Raises
    ------
    InputError
        If no budget gives that availability, or an option is not allowed.
    TooLargeError
        If it would take too much time or memory.

    Examples
    --------
    >>> from lastbuy.resupply import example
    >>> smallest_budget(example(), 0.95)
    53540.0
    """

    def reached(trial: System) -> float:
        if strategy is None:
            return bound(trial, method, cheapest=cheapest)[-1]
        outcome = simulate(trial, [strategy], lifetimes, seed, cheapest=cheapest)[strategy]
        return outcome.year_ends[-1].mean

    return _smallest(system, availability, reached, cheapest)


@lru_cache(maxsize=4)
def rough_budget(
    system: System,
    availability: float,
    strategy: Strategy,
    *,
    lifetimes: int | None = None,
    seed: int = 0,
) -> float | None:
    """Return `smallest_budget` for the cheapest stock, or an estimate if that would be slow.

    The estimate rests on fewer lifetimes, and errs on the safe side by two standard errors.

    Parameters
    ----------
    system, availability, strategy, lifetimes, seed
        As for `smallest_budget`.

    Returns
    -------
    float or None
        Money per year; None if the system is too large even for an estimate.

    Raises
    ------
    InputError
        If no budget gives that availability, or an option is not allowed.

    Examples
    --------
    >>> from lastbuy.resupply import example
    >>> round(rough_budget(example(), 0.95, "balanced"), -3)
    56000.0
    """
    wanted = usual_lifetimes(system, cheapest=True) if lifetimes is None else lifetimes
    if not (quick := quick_lifetimes(system)):
        return None

    def reached(trial: System) -> float:
        outcome = simulate(trial, [strategy], min(quick, wanted), seed, cheapest=True)[strategy]
        mean, error = outcome.year_ends[-1]
        return mean - 2 * error if quick < wanted else mean

    return _smallest(system, availability, reached, cheapest=True)


def _smallest(
    system: System, availability: float, reached: Callable[[System], float], cheapest: bool
) -> float:
    """Return the least round budget with which the system has `reached` the availability."""
    full = plan_of(system, cheapest).availability
    if system.demand_mean == 0 and 0 < availability <= full:
        return 0.0
    if not 0 < availability < full * (1 - 1e-6):
        raise refusal(
            "availability", f"must be above 0% and below the {full:.3%} that the full stock gives"
        )
    scale = max(system.demand_mean, math.sqrt(system.demand_variance), 10)
    digits = math.floor(math.log10(scale)) - 3

    def budget(steps: int) -> float:
        return float(f"{steps}e{digits}")

    def suffices(steps: int) -> bool:
        return reached(system.replace(annual_budget=budget(steps))) >= availability

    stride = max(math.ceil(math.sqrt(system.demand_variance) / 2 / budget(1)), 1)
    # The first guess is the same for every target, so a lower one never ends at a larger budget.
    return budget(_first(suffices, round(system.demand_mean / budget(1)), stride))


def _first(test: Callable[[int], bool], guess: int, stride: int) -> int:
    """Return a count that passes while the one below fails: bracket from the guess, then halve."""
    enough = cache(lambda count: count >= 0 and test(count))
    low = high = guess
    while not enough(high):
        low, high, stride = high, high + stride, 2 * stride
    while enough(low):
        low, high, stride = max(low - stride, -1), low, 2 * stride
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high
