"""The plans that ignore an option. Nobody has to use one, so it must never add to the cost.

An exact rule ignores an option by itself where that pays. There are two exceptions. A rule that is
simulated, or has a price for each interval, is only a good one. And without a backorder cost, a
rule repairs every missing part, at any price.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from lastbuy.buy.curves._choice import ROUNDING, Goal, pick
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.problem._arrays import REPAIR
from lastbuy.buy.problem._estimates import least_risk_unrepaired, worth_searching
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._variants import without_repair, without_source

Change = Callable[[Problem], Problem]

# Leaving a missing part unrepaired is a step that has to save this share of the cost.
_WORTH_NOT_REPAIRING = 2e-3
_TIE_BREAK = 1e-3


def ignoring_an_option(problem: Problem, goal: Goal, plan: Plan) -> Iterator[tuple[Change, float]]:
    """Yield each change that could give a better plan, with the share that it has to save."""
    if plan.method != "optimal":
        return
    # A modification in reserve is left out here, since its plan must beat that without it anyway.
    steers = problem.minimum.in_every_interval and goal.min_availability and not problem.reserve
    is_rough = plan.simulated or steers
    if is_rough and problem.flow.source_until:
        yield without_source, 0.0
    if not problem.repairs:
        return
    if (
        not problem.flow.source_until
        and plan.simulated
        and problem.flow.batch
        and _is_dear(problem)
    ):
        yield without_repair, 0.0
    if problem.flow.clears_backlog and _may_do_without_repair(problem, goal, plan):
        yield without_repair, _WORTH_NOT_REPAIRING


def worth_a_search(problem: Problem, plans: list[Plan]) -> Iterator[Change]:
    """Yield the changes that need their own search for a date, given the plans for some dates."""
    if not problem.repairs:
        return
    if problem.outruns_its_state and problem.flow.source_until:
        yield without_source
    has_won = any(not plan._curve.problem.repairs for plan in plans)
    if problem.flow.clears_backlog and (has_won or _is_dear(problem)):
        yield without_repair


def better(plan: Plan, rival: Plan, goal: Goal, margin: float) -> Plan:
    """Return the plan, unless the rival comes nearer to the goal or saves the `margin`."""
    costs = np.array([plan.cost, rival.cost + margin * abs(rival.cost)])
    if not goal.has_targets:
        return (plan, rival)[pick(costs, None, goal)[0]]
    # A plan that has given up on the years after a shelf life cannot beat one that has not.
    minimum, other = plan._curve.problem.minimum, rival._curve.problem.minimum
    is_alike = np.array_equal(minimum.weights, other.weights)
    reached = np.array([each._aimed if is_alike else each._reached for each in (plan, rival)])
    if minimum.in_every_interval and not goal.reaches(reached).any():
        # Plans that share their worst interval, such as today's with a backlog, differ in the rest.
        reached += _TIE_BREAK * (np.array([plan.availability, rival.availability]) - 1)
    return (plan, rival)[pick(costs, reached, goal)[0]]


def _is_dear(problem: Problem) -> bool:
    """Say whether a repair that works costs more than a part of the last order."""
    attempt = problem.charges.rates[REPAIR].max()
    return bool(attempt > problem.part.purchase_price * problem.flow.repair_yield)


def _may_do_without_repair(problem: Problem, goal: Goal, plan: Plan) -> bool:
    """Rule out most parts at little cost: all that the plan's money buys would not do."""
    target = goal.min_availability
    if target is None:
        return False
    if problem.flow.source_until or problem.reserve:
        return _is_dear(problem) or not (plan.quantity or problem.reserve)
    kept = (problem.part.shelf_life or math.inf) / problem.flow.horizon
    if kept < (1 if problem.minimum.in_every_interval else target):
        return False  # Repair is all that supplies the years after the shelf life.
    if plan.costs.repair <= _WORTH_NOT_REPAIRING * abs(plan.cost):
        return False
    most = problem.stock + worth_searching(problem, plan.cost)
    return least_risk_unrepaired(problem, most) <= 1 - target + ROUNDING
