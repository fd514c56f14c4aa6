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
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.problem._arrays import BOUGHT
from lastbuy.buy.search import _thresholds as thresholds
from lastbuy.buy.search._disposal import Disposal
from lastbuy.buy.search._ignoring import better

if TYPE_CHECKING:
    from lastbuy.buy.search._search import Search

_MOST_IF_SMALL, _MOST_IF_LARGE = 30, 6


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
    is_rough, steers = is_drafted or not search.is_brief, search.steers_each_interval(goal)
    question = (search.draft if is_drafted else search).question(quantity, disposal, price)
    by_prices, aim = steers and not search.tops_up, goal
    if is_drafted and goal.min_availability and not by_prices:  # A draft may overstate the risk.
        leeway = thresholds.OVERSTATED * (1 - goal.min_availability)
        aim = goal._replace(min_availability=goal.min_availability - leeway)
    offered, best, wait = question.offered, None, math.inf
    for _ in range(_MOST_IF_LARGE if is_rough else _MOST_IF_SMALL):
        cutoff = math.inf
        if best and goal.met(best.cost, best._aimed) and goal.budget is None:
            if is_rough and by_prices:
                break  # The ranking has weighed the other orders as well as its noise allows.
            # In a large case, the wait is taken to cost no less for any other order.
            cutoff = best.cost - is_rough * wait - is_drafted * thresholds.CLOSE * abs(best.cost)
        found = question.find(aim, cutoff, only_opening=is_drafted or (is_rough and steers))
        if best and (found.cost >= cutoff or not aim.met(*found.figures)):
            break
        offered = np.union1d(offered, question.offered)
        plan = solved(found.opening, found.price * is_drafted)
        best, wait = better(best or plan, plan, goal, 0.0), min(wait, plan.cost - found.cost)
        done = [found.opening] if plan.quantity else range(problem.stock + 1)
        if goal.min_availability and not goal.reaches(np.array(plan._aimed)) and not by_prices:
            done = range(max(found.opening, problem.stock) + 1)
        if not (aim.met(*found.figures) and question.leave_out(done)):
            break
    assert best
    if not is_rough:
        return best
    orders, flow = np.sort(offered), problem.flow
    # The ranking knows nothing of the wait. What is bought or repaired in it need not be ordered.
    bought = round(best._trace[: flow.uncharged, BOUGHT].sum())
    if bought and best.quantity and not (steers and problem.reserve):
        fewer = solved(int(orders[np.searchsorted(orders, best._opening - bought)]), 0.0)
        best = better(best, fewer, goal, 0.0)
    is_quick = not (problem.reserve or ((steers or best.simulated) and bought < 2))
    may_fall = bought or (problem.repairs and not (is_drafted or goal.has_targets))
    expires_first = (problem.part.shelf_life or math.inf) <= flow.uncharged
    # Nor does it know of parts under way, which call for more.
    may_rise = best.simulated and (flow.return_lead or flow.batch)
    for way in [1] * bool(may_rise or expires_first) + [-1] * bool(
        expires_first or (is_quick and may_fall)
    ):
        best = _climbed(best, goal, orders, solved, way)
    return best


def _climbed(
    best: Plan, goal: Goal, orders: Integers, solved: Callable[[int, float], Plan], way: int
) -> Plan:
    """Try ever larger or ever smaller openings, for as long as that gives a better plan."""
    step = 1
    while step:
        at = int(np.searchsorted(orders, best._opening)) + way * step
        plan = solved(int(orders[min(max(at, 0), len(orders) - 1)]), best._price)
        gains = plan is not best and better(best, plan, goal, 0.0) is plan
        best, step = (plan, 2 * step) if gains else (best, step // 4)
    return best
