"""The best order if it takes time to arrive.

What is best in the wait depends on the order, so each order is a problem of its own. The undecided
problem ranks them all at once, and only those that could win are solved.
"""

import math
from typing import TYPE_CHECKING

import numpy as np

from lastbuy._jit import Integers
from lastbuy.buy.curves._choice import Goal
from lastbuy.buy.curves._pricing import Found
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
    problem, orders = search.problem, _Orders(search, goal, disposal)
    if disposal.exactly:
        return orders.solved(disposal.fewest or 0, price)
    if quantity == 0 or (quantity is None and problem.flow.horizon <= problem.flow.uncharged):
        return orders.solved(0, price)
    best = orders.as_ranked(quantity, price)
    return orders.nearby(best) if orders.is_rough else best


class _Orders:
    """The plans of the orders that were solved, by the parts that are awaited."""

    def __init__(self, search: "Search", goal: Goal, disposal: Disposal) -> None:
        self._search, self._goal, self._disposal = search, goal, disposal
        self._plans: dict[int, Plan] = {}
        self._offered: Integers = np.zeros(0, np.int64)
        self._is_drafted, self._steers = search.is_drafted(goal), search.steers_each_interval(goal)
        self._is_within_reach = False
        self.is_rough = self._is_drafted or not search.is_brief

    def solved(self, opening: int, price: float) -> Plan:
        """Return the plan for an opening. Those without an order are all one problem."""
        parts = max(opening - self._search.problem.stock, 0)
        if parts not in self._plans:
            order = None if parts else 0
            kept = Disposal(opening, exactly=True) if parts else self._disposal
            self._plans[parts] = self._search.awaiting(parts).best(self._goal, order, kept, price)
        return self._plans[parts]

    def as_ranked(self, quantity: int | None, price: float) -> Plan:
        """Solve the orders in the order of their rank, for as long as one could win."""
        search, goal, is_drafted = self._search, self._goal, self._is_drafted
        ranking = search.draft if is_drafted else search
        question, stock = ranking.question(quantity, self._disposal, price), search.problem.stock
        is_noisy = self.is_rough and self._steers and not ranking.tops_up
        aim, best, wait, target = goal, None, None, goal.min_availability
        for _ in range(_MOST_IF_LARGE if self.is_rough else _MOST_IF_SMALL):
            cutoff = math.inf
            if best and goal.met(best.cost, best._aimed) and goal.budget is None:
                if is_noisy:
                    break
                # In a large case, the wait is taken to cost no less for any other order.
                margin = is_drafted * thresholds.CLOSE * abs(best.cost)
                cutoff = best.cost - self.is_rough * (wait or 0.0) - margin
            found = question.find(aim, cutoff, is_drafted or (self.is_rough and self._steers))
            is_met = aim.met(*found.figures)
            if best and (found.cost >= cutoff or not is_met):
                break
            self._offered = np.union1d(self._offered, question.offered)
            self._is_within_reach |= is_met
            plan = self.solved(found.opening, found.price * is_drafted)
            best = better(best or plan, plan, goal, 0.0)
            # What storage loses in the wait costs more if no order makes up for it.
            if plan.quantity or not (stock and search.problem.part.storage_loss):
                wait = min(plan.cost - found.cost, math.inf if wait is None else wait)
            misses = not goal.reaches(np.array(plan._aimed))
            if target and is_drafted and is_met and (misses or not search.has_rules):
                # The draft is off by about as much for the next order.
                aim = goal._replace(min_availability=_aimed_off(target, found, plan))
                question.aim_at(1.0)
            done = range(max(found.opening, stock) + 1)
            done = done[-1:] if plan.quantity and not misses else done
            if not (is_met and question.leave_out(done)):
                break
        assert best
        return best

    def nearby(self, best: Plan) -> Plan:
        """Try the orders around the best, since the ranking knows nothing of the wait."""
        problem, goal, flow = self._search.problem, self._goal, self._search.problem.flow
        if self._is_within_reach and goal.budget is None and not goal.met(best.cost, best._aimed):
            return self._climbed(self._climbed(best, 1), -1)
        # What is bought or repaired in the wait need not be ordered.
        bought = round(best._trace[: flow.uncharged, BOUGHT].sum())
        if bought and best.quantity and not (self._steers and problem.reserve):
            at = np.searchsorted(self._offered, best._opening - bought)
            best = better(best, self.solved(int(self._offered[at]), 0.0), goal, 0.0)
        is_quick = not (problem.reserve or ((self._steers or best.simulated) and bought < 2))
        may_fall = bought or (problem.repairs and not (self._is_drafted or goal.has_targets))
        expires_first = (problem.part.shelf_life or math.inf) <= flow.uncharged
        if expires_first or (best.simulated and (flow.return_lead or flow.batch)):
            best = self._climbed(best, 1)  # Parts under way call for more.
        if not (expires_first or (is_quick and may_fall)):
            return best
        best, stock = self._climbed(best, -1), problem.stock
        # Keeping less of the smallest order saves nothing, so the climb stops short of none.
        if best._opening > stock + 1 and stock in self._offered and self._is_smallest(best):
            return better(best, self.solved(stock, 0.0), goal, 0.0)
        return best

    def _is_smallest(self, plan: Plan) -> bool:
        problem = self._search.problem
        return bool(plan.quantity == problem.orders[problem.stock + 1])

    def _climbed(self, best: Plan, way: int) -> Plan:
        """Try ever larger or ever smaller openings, for as long as that gives a better plan."""
        step, offered = 1, self._offered
        while step:
            at = int(np.searchsorted(offered, best._opening)) + way * step
            plan = self.solved(int(offered[min(max(at, 0), len(offered) - 1)]), best._price)
            gains = plan is not best and better(best, plan, self._goal, 0.0) is plan
            best, step = (plan, 2 * step) if gains else (best, step // 4)
        return best


def _aimed_off(target: float, draft: Found, plan: Plan) -> float:
    """Return the availability at which a draft would leave the full plan just at the target."""
    scale = (1 - target) / max(1 - plan._aimed, 1e-12)
    return 1 - min(max(1 - draft.availability, 1e-9) * scale, 1.0)
