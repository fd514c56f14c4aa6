"""The source's strategies, compared or one by one, and the what-if analysis."""

from dataclasses import replace

import numpy as np

from lastbuy._errors import Fault, InputError, refusal
from lastbuy.lifecycle._inputs import STRATEGIES, Part, Strategy, later_life
from lastbuy.lifecycle._problem import Problem
from lastbuy.lifecycle._result import Comparison, Plan, WhatIf
from lastbuy.lifecycle._search import compared, plan_for, problems_of
from lastbuy.lifecycle._stock import Grid, grid_for, stock_for
from lastbuy.lifecycle._supply import Status, Supply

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
    problems = problems_of(part, part.strategies)
    return compared(part, {name: plan_for(problem, name) for name, problem in problems.items()})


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
    return plan_for(problems_of(part, (strategy,))[strategy], strategy)


def what_if(
    part: Part,
    strategy: Strategy | Plan,
    actual: Part,
    replan_year: int,
    replan_strategy: Strategy = "unrestricted",
) -> WhatIf:
    """Follow the plan for `part` while `actual` happens, and plan anew in `replan_year`.

    Parameters
    ----------
    part : Part
        The world that is planned for.
    strategy : str or Plan
        The strategy of the first plan (see `evaluate`), or a plan that was made for `part`.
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
    plan, name = (strategy, strategy.strategy) if isinstance(strategy, Plan) else (None, strategy)
    _check_strategy("strategy", part, name)
    _check_strategy("replan_strategy", part, replan_strategy)
    if not isinstance(replan_year, int | np.integer) or replan_year < 0:
        raise refusal("replan_year", f"must be a whole number of 0 or more, not {replan_year!r}")
    _check_differences(part, actual)
    plan = plan or evaluate(part, name)
    if actual.life_after_redesign is None:
        actual = actual.replace(life_after_redesign=later_life(part))
    actual = actual.replace(repairable=plan.part.repairable)
    years, grid = part.horizon + 1, grid_for(part, actual, flexible=plan.flexible)
    followed = Supply(
        actual, [name if year < replan_year else replan_strategy for year in range(years)]
    )
    # Both plans must have an answer for every status that really occurs, expected or not.
    occurring = [list(statuses) for statuses in followed.years]
    before = _problem(plan.part, grid, name, occurring[: max(replan_year, 1)], plan.flexible)
    before = replace(before, narrowed=plan._limits)
    after = _problem(actual, grid, replan_strategy, occurring, plan.flexible)
    backorder_cost = plan.backorder_cost
    old, new = before.solve(backorder_cost, plan._start), after.solve(backorder_cost)
    by_year = []
    for year, statuses in enumerate(occurring):
        supply, rule = (before.supply, old) if year < replan_year else (after.supply, new)
        first = supply.network.first[year]
        by_year.append(rule.policy[[first + supply.years[year][status] for status in statuses]])
    combined = (old if replan_year else new)._replace(policy=np.concatenate(by_year))
    outcome = replace(after, supply=followed).follow(combined, name, backorder_cost)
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


def _problem(
    part: Part, grid: Grid, strategy: Strategy, extra: list[list[Status]], flexible: bool
) -> Problem:
    supply = Supply(part, [strategy] * (part.horizon + 1), extra)
    return Problem(part, grid, stock_for(part, grid), supply, flexible)
