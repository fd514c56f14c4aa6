"""The plan to take if some intervals cannot be brought to the minimum availability.

Those are given up, so that they neither call for useless parts nor excuse the other intervals.
"""

import math
from typing import TYPE_CHECKING

from lastbuy.buy.curves._choice import ROUNDING, Goal
from lastbuy.buy.part._service import source_until
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.problem._delivery import awaited
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._variants import once_within_reach, while_parts_keep
from lastbuy.buy.search._disposal import Disposal

if TYPE_CHECKING:
    from lastbuy.buy.search._search import Search


def nearest_plan(
    search: "Search", goal: Goal, quantity: int | None, disposal: Disposal, plan: Plan
) -> Plan:
    """Return what to do instead of a `plan` that misses the minimum, or else that plan."""
    problem = search.problem
    if awaited(problem) or _ignores_an_option(problem):  # The search that it came from decides.
        return plan
    if _outlasts_its_parts(problem) and not (quantity and problem.repairs):
        # Straining for years that nothing can supply would only buy parts to be scrapped.
        return search.variant(while_parts_keep)._best(goal, quantity, disposal, 0.0)
    # Topping up already does what it can in every interval.
    is_priced = search.steers_each_interval(goal) and not search.tops_up
    if is_priced and _starts_short(problem, plan, goal):
        same_start = Disposal(plan._opening, exactly=True)
        return search.variant(once_within_reach)._best(goal, None, same_start, 0.0)
    return plan


def _ignores_an_option(problem: Problem) -> bool:
    part = problem.part
    may_repair = part.repair_yield > 0 and part.repair_until != 0
    return may_repair > problem.repairs or bool(source_until(part)) > problem.flow.source_until


def _outlasts_its_parts(problem: Problem) -> bool:
    is_exempt = problem.buys_after_expiry and problem.minimum.in_every_interval
    if is_exempt or problem.aims_until is not None or problem.reserve:
        return False
    return problem.part.delivery_time < (problem.part.shelf_life or math.inf) < problem.flow.horizon


def _starts_short(problem: Problem, plan: Plan, goal: Goal) -> bool:
    """Say whether a plan misses the minimum before anything could arrive, as a backlog does."""
    if problem.aims_from or problem.first_within_reach >= problem.flow.horizon:
        return False
    risks = problem.minimum.risks(plan._trace)[: problem.first_within_reach]
    return bool(risks.max(initial=0) > 1 - (goal.min_availability or 0) + ROUNDING)
