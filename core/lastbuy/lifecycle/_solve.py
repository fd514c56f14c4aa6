"""Comparing the strategies, meeting a minimum availability, and the what-if analysis."""

from dataclasses import replace
from types import MappingProxyType

import numpy as np

from lastbuy._errors import Fault, InputError, refusal
from lastbuy._running import check_size
from lastbuy.lifecycle._inputs import STRATEGIES, Part, Strategy, later_life
from lastbuy.lifecycle._problem import Problem
from lastbuy.lifecycle._result import Comparison, Plan, WhatIf
from lastbuy.lifecycle._stock import Grid, grid_for, stock_for
from lastbuy.lifecycle._supply import Status, Supply

_POWERS = range(-4, 15)
_BISECTIONS = 12
_MAY_DIFFER = (
    "installed_base",
    "fixed_demand",
    "failure_rate",
    "life",
    "life_after_redesign",
    "miss_probability",
    "last_repair_year",
)


def optimise(part: Part) -> Comparison:
    """Solve every strategy that applies, and pick the best; a tie goes to the simpler one.

    Parameters
    ----------
    part : Part
        The part, its costs and its supply.

    Returns
    -------
    Comparison

    Raises
    ------
    TooLargeError
        If it would take too much time or memory.

    Examples
    --------
    >>> from lastbuy.lifecycle import example
    >>> optimise(example()).best.strategy
    'monitor_ltb'
    """
    plans = {
        name: _plan(problem, name) for name, problem in _problems(part, part.strategies).items()
    }
    candidates = [plan for plan in plans.values() if plan.feasible]

    def score(plan: Plan) -> float:
        if not candidates:
            return -(plan.lowest_availability if part.every_year else plan.availability)
        return plan.objective if part.min_availability is None else plan.cost

    ranked = candidates or list(plans.values())
    lowest = min(map(score, ranked))
    best = next(plan for plan in ranked if score(plan) <= lowest + 1e-6 * abs(lowest))
    return Comparison(best, MappingProxyType(plans))


def evaluate(part: Part, strategy: Strategy) -> Plan:
    """Return the plan with the best orders within one strategy.

    Parameters
    ----------
    part : Part
        The part, its costs and its supply.
    strategy : str
        The strategy, one of `part.strategies`. "rmb" buys everything now. "monitor_ltb" watches the
        supplier and places a last buy; "monitor_redesign" redesigns when supply ends;
        "planned_redesign" joins a scheduled redesign. "unrestricted" may do whatever is best.

    Returns
    -------
    Plan

    Raises
    ------
    InputError
        If the strategy is unknown, or does not apply.
    TooLargeError
        If it would take too much time or memory.

    Examples
    --------
    >>> from lastbuy.lifecycle import example
    >>> evaluate(example(), "rmb").orders
    1.0
    """
    _check_strategy("strategy", part, strategy)
    return _plan(_problems(part, (strategy,))[strategy], strategy)


def what_if(
    part: Part,
    strategy: Strategy,
    actual: Part,
    replan_year: int,
    replan_strategy: Strategy = "unrestricted",
) -> WhatIf:
    """Follow the plan for `part` while `actual` happens, and plan anew in `replan_year`.

    Parameters
    ----------
    part : Part
        The world that is planned for.
    strategy : str
        The strategy of the first plan; see `evaluate`.
    actual : Part
        The world that happens. It may differ in demand, lives, the chance of a missed notice and
        the last repair year.
    replan_year : int
        The year of the new plan, from 0. A year past the horizon means that there never is one.
    replan_strategy : str
        The strategy of the new plan.

    Returns
    -------
    WhatIf

    Raises
    ------
    InputError
        If `actual` differs in anything else, or a strategy or the year is not allowed.
    TooLargeError
        If it would take too much time or memory.

    Examples
    --------
    >>> from lastbuy.lifecycle import example
    >>> what_if(example(), "rmb", example().replace(failure_rate=0.1), 5).regret > 0
    True
    """
    _check_strategy("strategy", part, strategy)
    _check_strategy("replan_strategy", part, replan_strategy)
    if not isinstance(replan_year, int | np.integer) or replan_year < 0:
        raise refusal("replan_year", f"must be a whole number of 0 or more, not {replan_year!r}")
    _check_differences(part, actual)
    if actual.life_after_redesign is None:
        actual = actual.replace(life_after_redesign=later_life(part))
    years, grid = part.horizon + 1, grid_for(part, actual)
    followed = Supply(
        actual, [strategy if year < replan_year else replan_strategy for year in range(years)]
    )
    # Both plans must have an answer for every status that really occurs, expected or not.
    occurring = [list(statuses) for statuses in followed.years]
    before = _problem(part, grid, strategy, occurring[: max(replan_year, 1)])
    after = _problem(actual, grid, replan_strategy, occurring)
    backorder_cost = part.backorder_cost or 0.0
    if part.min_availability is not None:
        backorder_cost = evaluate(part, strategy).backorder_cost
    old, new = before.solve(backorder_cost)[0], after.solve(backorder_cost)[0]
    by_year = []
    for year, statuses in enumerate(occurring):
        supply, policy = (before.supply, old) if year < replan_year else (after.supply, new)
        first = supply.network.first[year]
        by_year.append(policy[[first + supply.years[year][status] for status in statuses]])
    combined = np.concatenate(by_year)
    outcome = replace(after, supply=followed).follow(combined, strategy, backorder_cost)
    return WhatIf(replan_year, outcome, after.follow(new, replan_strategy, backorder_cost))


def _check_strategy(key: str, part: Part, strategy: str) -> None:
    if strategy not in STRATEGIES:
        raise refusal(key, f"must be one of {', '.join(STRATEGIES)}, not {strategy!r}")
    if strategy not in part.strategies:
        raise refusal(key, "needs a planned redesign that is ready within the horizon")


def _check_differences(part: Part, actual: Part) -> None:
    if changed := [
        key for key, value in actual if key not in _MAY_DIFFER and value != getattr(part, key)
    ]:
        raise InputError(Fault(f"actual.{key}", "must be as planned") for key in changed)


def _problem(part: Part, grid: Grid, strategy: Strategy, extra: list[list[Status]]) -> Problem:
    supply = Supply(part, [strategy] * (part.horizon + 1), extra)
    return Problem(part, grid, stock_for(part, grid), supply)


def _problems(part: Part, strategies: tuple[Strategy, ...]) -> dict[Strategy, Problem]:
    grid = grid_for(part)
    supplies = {name: Supply(part, [name] * (part.horizon + 1)) for name in strategies}
    work = grid.work(sum(supply.nodes for supply in supplies.values()))
    if part.min_availability is not None:
        work *= len(_POWERS) + _BISECTIONS
        check_size("min_availability", work, memory=0, advice="Give a backorder cost instead")
    stock = stock_for(part, grid)
    return {name: Problem(part, grid, stock, supply) for name, supply in supplies.items()}


def _plan(problem: Problem, strategy: Strategy) -> Plan:
    """Return a strategy's best plan; for a target, raise the backorder cost until it is met."""

    def at(backorder_cost: float) -> Plan:
        return problem.follow(problem.solve(backorder_cost)[0], strategy, backorder_cost)

    part = problem.part
    if part.min_availability is None:
        return at(part.backorder_cost or 0.0)
    # Availability moves in jumps and not always upwards, so a root finder would not do.
    for power in _POWERS:
        if (plan := at(part.purchase_price * 2.0**power)).feasible:
            break
    if plan.feasible and power != _POWERS[0]:
        low = plan.backorder_cost / 2
        for _ in range(_BISECTIONS):
            trial = at((low + plan.backorder_cost) / 2)
            if trial.feasible:
                plan = trial
            else:
                low = trial.backorder_cost
    return plan
