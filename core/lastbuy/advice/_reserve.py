"""The plan for the old part if a modification is kept in reserve, and only started when needed."""

from collections.abc import Iterable

import numpy as np

from lastbuy._errors import Fault, TooLargeError
from lastbuy.buy.curves._choice import Goal
from lastbuy.buy.part._service import supply_lead
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.problem._arrays import MODIFIED, MODIFYING
from lastbuy.buy.problem._prepare import prepare
from lastbuy.buy.problem._problem import SMALLER, Problem, Reserve
from lastbuy.buy.search._disposal import Disposal
from lastbuy.buy.search._search import Search
from lastbuy.modification._schedule import Schedule

_UNUSED = 1e-4  # Under this chance of modifying, a reserve counts as unused.
_NOISE = 0.02  # A first draft may be this share dearer, and still win once it is refined.


def with_reserve(problem: Problem, schedule: Schedule) -> Problem | None:
    """Return the problem with the modification in reserve; None if there is no time for that."""
    part = problem.part
    # Repairs under way must have ended, or stock and queue would not be the whole state.
    preparation = max(schedule.first, supply_lead(part) - 1)
    if schedule.new.preparation is None or preparation > schedule.last:
        return None
    if problem.flow.lead != supply_lead(part):  # It was made without outlooks.
        problem = prepare(part)
    charges = problem.charges._replace(rates=problem.charges.rates.copy())
    charges.rates[MODIFYING] = schedule.costs / np.maximum(problem.discounts, 1e-150)
    reserve = Reserve(preparation, schedule.last, schedule.forced)
    return problem.varied(charges=charges, reserve=reserve)


def reserve_search(
    problem: Problem, goal: Goal, quantity: int | None, added: Iterable[int], known: Search | None
) -> Search:
    """Return a search that goes a little beyond what other options have `added` to the stock.

    A `known` search serves again if it goes far enough. Raises `TooLargeError` if none is small.
    """
    # A search goes further if its order ends up at the limit, so a smaller start can do.
    for parts in sorted(added, reverse=True):
        last = max(parts, quantity or 0) + max(parts // 8, 3) + problem.part.pack_size
        search = known
        if not search or search.problem.last_quantity < last:
            last = min(last, max(problem.most_quantity, problem.last_quantity))
            search = Search(problem.varied(last_quantity=last), "optimal")
        if not search.is_too_large(goal):
            return search
    raise TooLargeError([Fault("demand", f"the case is too large. {SMALLER}")])


def draft_is_dearer(
    search: Search, goal: Goal, quantity: int | None, disposal: Disposal, cost: float
) -> bool:
    """Say whether a large search can be spared, since its first draft costs more than this."""
    if not search.is_drafted(goal):
        return False
    question = search.draft.question(quantity, disposal)
    draft = question.find(goal._replace(budget=None), only_opening=True)
    return draft.cost > cost + _NOISE * abs(cost)


def reserve_plan(
    search: Search, goal: Goal, quantity: int | None, disposal: Disposal, kept: Plan | None
) -> Plan:
    """Return the best plan with the reserve, or the plan in which the part is `kept` if that wins.

    Never starting is a rule too, and neither a tolerance nor caution must hide that.
    """
    if kept is None or not goal.met(kept.cost, kept._reached):
        return search.best(goal, quantity, disposal)
    # A draft with no use for it is not worth following. Prices by interval would be sought twice.
    if (is_drafted := search.is_drafted(goal)) and not search.steers_each_interval(goal):
        draft = search.drafted(goal._replace(budget=None), quantity, disposal)
        if draft.curve.trace(draft.opening)[:, MODIFIED].sum() < _UNUSED:
            return kept
    plan = search.best(goal, quantity, disposal)
    is_better = plan.cost < kept.cost and goal.met(plan.cost, plan._reached)
    is_used = not is_drafted or plan._trace[:, MODIFIED].sum() >= _UNUSED
    return plan if is_better and is_used else kept
