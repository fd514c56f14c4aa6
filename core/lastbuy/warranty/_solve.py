"""The questions that the warranty model answers."""

import math
from collections.abc import Iterable
from numbers import Integral
from typing import get_args

import numpy as np

from lastbuy._errors import refusal
from lastbuy.warranty._inputs import ONE_PRODUCT_METHODS, Fleet, Method
from lastbuy.warranty._plan import plan_for
from lastbuy.warranty._problem import Problem, hazard_of
from lastbuy.warranty._result import Estimate, Plan, Unlimited
from lastbuy.warranty._rule_kernels import optimal_rule
from lastbuy.warranty._simulation import simulated_curve

MOST_SPARES = 10**9
# The optimal rule has a grid of its own, on which one step may hold only so many failures.
_FEWEST_STEPS, _MOST_STEPS, _FAILURES_PER_STEP = 2000, 20_000, 0.25


def optimise(fleet: Fleet, method: Method | None = None) -> Plan:
    """Return the plan with the cheapest quantity that meets the fleet's service targets.

    Parameters
    ----------
    fleet : Fleet
        The products, their wear and the costs.
    method : {"normal", "simulation", "swap-age", "swap-window"}, optional
        A shared stock is priced by "normal" (the source's approximation) or by "simulation". For
        one new product the swap ages can follow the stock: "swap-age" (the source's H1) swaps from
        an age on, and "swap-window" (H2) also stops at a later one. The default is "swap-window"
        for one new product, and otherwise "normal".

    Returns
    -------
    Plan

    Raises
    ------
    InputError
        If the method is unknown, or is for one new product and the fleet is not that.
    TooLargeError
        If it would take too much time or memory.

    Examples
    --------
    >>> from lastbuy.warranty import example
    >>> optimise(example()).quantity
    12
    """
    return plan_for(fleet, method_for(fleet, method), quantity=None)


def evaluate(fleet: Fleet, quantity: int, method: Method | None = None) -> Plan:
    """Return the plan that buys `quantity`.

    Parameters
    ----------
    fleet : Fleet
        The products, their wear and the costs.
    quantity : int
        The spares to buy, from 0.
    method : str, optional
        How the plan is priced; see `optimise`.

    Returns
    -------
    Plan

    Raises
    ------
    InputError
        If the quantity or the method is not allowed.
    TooLargeError
        If it would take too much time or memory.

    Examples
    --------
    >>> from lastbuy.warranty import example
    >>> round(evaluate(example(), 12).cost, 2)
    27.02
    """
    return plan_for(fleet, method_for(fleet, method), _checked(quantity))


def simulate(
    plan: Plan, quantities: Iterable[int] | None = None, *, runs: int | None = None, seed: int = 0
) -> tuple[Estimate, ...]:
    """Play the plan's rule in continuous time.

    Parameters
    ----------
    plan : Plan
        The plan to play, from `optimise` or `evaluate`.
    quantities : iterable of int, optional
        The spares to buy, on top of the stock. The default is the plan's own quantity.
    runs : int, optional
        How many whole fleets to play. The default comes to about a million products.
    seed : int
        The seed of the random numbers. The same seed gives the same failures.

    Returns
    -------
    tuple of Estimate
        An estimate for each quantity.

    Raises
    ------
    InputError
        If a quantity, the number of runs or the seed is not allowed.
    TooLargeError
        If it would take too much time or memory.

    Examples
    --------
    >>> from lastbuy.warranty import example
    >>> round(simulate(optimise(example()), runs=10_000)[0].cost)
    27
    """
    chosen = [plan.quantity] if quantities is None else list(map(_checked, quantities))
    problem = Problem(plan.fleet, plan.spare_value)
    return tuple(simulated_curve(problem, plan.method, runs, seed, np.array(chosen, np.int64)))


def unlimited(fleet: Fleet) -> Unlimited:
    """Return one new product's cost under each rule, the optimal one too, with unlimited spares.

    Parameters
    ----------
    fleet : Fleet
        The products, of which only the wear, the warranty and the costs are used.

    Returns
    -------
    Unlimited

    Raises
    ------
    TooLargeError
        If it would take too much time or memory.

    Examples
    --------
    >>> from lastbuy.warranty import example
    >>> round(unlimited(example()).repair_only, 6)
    9.0
    """
    problem = Problem(fleet.one_product().replace(scrap_cost=-fleet.purchase_price))
    failures = float(problem.hazard[-1])
    steps = max(math.ceil(fleet.weibull_shape * failures / _FAILURES_PER_STEP), _FEWEST_STEPS)
    optimal, ages = None, []
    if steps <= _MOST_STEPS:
        optimal, first = optimal_rule(hazard_of(fleet, steps), problem.repair, problem.swap)
        years = fleet.warranty_years / steps
        lefts = np.rint(np.linspace(0, steps, fleet.intervals + 1)).astype(int).tolist()
        ages = [(left * years, int(first[left]) * years) for left in lefts if first[left] >= 0]
    return Unlimited(
        repair_only=problem.repair * failures,
        swap_age=float(problem.costs[-1]),
        swap_window=float(problem.own_rule(window=True).costs[-1, -1]),
        optimal=optimal,
        optimal_ages=tuple(ages),
    )


def method_for(fleet: Fleet, method: Method | None) -> Method:
    """Return the method that `optimise` and `evaluate` would use.

    Parameters
    ----------
    fleet : Fleet
        The products, their wear and the costs.
    method : str or None
        The method that was asked for; None stands for the default.

    Returns
    -------
    str

    Raises
    ------
    InputError
        If the method is unknown, or is for one new product and the fleet is not that.

    Examples
    --------
    >>> from lastbuy.warranty import example
    >>> method_for(example(), None)
    'normal'
    """
    alone = fleet.size == 1 and fleet.all_new
    if method is None:
        return "swap-window" if alone else "normal"
    if method not in get_args(Method):
        raise refusal("method", f"must be one of {', '.join(get_args(Method))}, not {method!r}")
    if method in ONE_PRODUCT_METHODS and not alone:
        raise refusal("method", f"'{method}' is for one new product; use 'normal' or 'simulation'")
    return method


def _checked(quantity: int) -> int:
    if not isinstance(quantity, Integral) or not 0 <= quantity <= MOST_SPARES:
        raise refusal(
            "quantity", f"must be a whole number from 0 to {MOST_SPARES:,}, not {quantity!r}"
        )
    return int(quantity)
