"""The best order if it takes time to arrive.

What is best in the wait depends on the order, so each order is a problem of its own. The undecided
problem ranks them all at once, and only those that could win are solved.
"""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from lastbuy._jit import Integers
from lastbuy.buy.curves._choice import Goal
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.problem._arrays import BOUGHT
from lastbuy.buy.search import _thresholds as thresholds
from lastbuy.buy.search._disposal import Disposal
from lastbuy.buy.search._ignoring import better

if TYPE_CHECKING:
    from lastbuy.buy.search._search import Search

_MOST_IF_SMALL, _MOST_IF_LARGE = 30, 4


def awaited_plan(
    search: "Search", goal: Goal, quantity: int | None, disposal: Disposal, price: float
) -> Plan:
    """Return the best plan of a search whose problem is undecided."""
    problem, plans = search.problem, dict[int, Plan]()

    def solved(opening: int, price: float) -> Plan:
        """Return the plan for an opening. Those without an order are all one problem."""
        parts = max(opening - problem.stock, 0)
        if parts not in plans:
            alone = Disposal(opening, exactly=True) if parts else disposal
            plans[parts] = search.awaiting(parts).best(goal, None if parts else 0, alone, price)
        return plans[parts]

    if disposal.exactly:
        return solved(disposal.fewest or 0, price)
    if quantity == 0 or (quantity is None and problem.flow.horizon <= problem.flow.uncharged):
        return solved(0, price)
    is_drafted = search.is_drafted(goal)
    question = (search.draft if is_drafted else search).question(quantity, disposal, price)
    offered, best, wait = question.offered, None, math.inf
    for _ in range(_MOST_IF_LARGE if is_drafted else _MOST_IF_SMALL):
        cutoff = math.inf
        if best and goal.met(best.cost, best._aimed) and goal.budget is None:
            # In a large case, the wait is taken to cost no less for any other order.
            cutoff = best.cost - is_drafted * (wait + thresholds.CLOSE * abs(best.cost))
        found = question.find(goal, cutoff, only_opening=is_drafted)
        if best and (found.cost >= cutoff or not goal.met(*found.figures)):
            break
        offered = np.union1d(offered, question.offered)
        plan = solved(found.opening, found.price * is_drafted)
        best, wait = better(best or plan, plan, goal, 0.0), min(wait, plan.cost - found.cost)
        done = [found.opening] if plan.quantity else range(problem.stock + 1)
        if not (goal.met(*found.figures) and question.leave_out(done)):
            break
    assert best
    if is_drafted and (
        problem.flow.source_until or problem.outruns_its_state or _expires_first(problem.part)
    ):
        return _climbed(best, goal, np.sort(offered), solved)
    return best


def _expires_first(part: Part) -> bool:
    """Say whether the stock expires in the wait, which the ranking does not know either."""
    return part.shelf_life is not None and part.shelf_life <= part.delivery_time


def _climbed(
    best: Plan, goal: Goal, offered: Integers, solved: Callable[[int, float], Plan]
) -> Plan:
    """Try nearby orders. The ranking knows nothing of purchases in the wait, or of parts under way."""
    buys_in_the_wait = bool(best._trace[: best.part.delivery_time, BOUGHT].any())
    for way in (1, -1) if best.simulated or _expires_first(best.part) else (-1,) * buys_in_the_wait:
        step = 1
        while step:
            at = int(np.searchsorted(offered, best._opening)) + way * step
            plan = solved(int(offered[min(max(at, 0), len(offered) - 1)]), best._price)
            gains = plan is not best and better(best, plan, goal, 0.0) is plan
            best, step = (plan, 2 * step) if gains else (best, step // 4)
    return best
