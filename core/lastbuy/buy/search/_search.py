"""The search for a plan. It keeps its curves, so that further questions cost little.

An answer never depends on what was asked before.
"""

import math
import weakref
from collections.abc import Callable

import numpy as np

from lastbuy._jit import Integers
from lastbuy._lazy import lazy
from lastbuy._running import WORK_LIMIT, check_time
from lastbuy.buy.curves._choice import Goal
from lastbuy.buy.curves._curves import Curve
from lastbuy.buy.curves._methods import curve_for, optimal_curve
from lastbuy.buy.curves._pricing import Found
from lastbuy.buy.engines.grid._boxes import grid_work
from lastbuy.buy.engines.levels import _levels
from lastbuy.buy.part._method import Method
from lastbuy.buy.part._order import possible
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.problem._coarse import coarse
from lastbuy.buy.problem._problem import Problem, risk_that_matters
from lastbuy.buy.search import _thresholds as thresholds
from lastbuy.buy.search._drafts import from_drafts
from lastbuy.buy.search._question import Question


def outlooks_for(problem: Problem) -> int:
    """Return how many outlooks a draft needs in an interval.

    The more the failures tell of the rate, the faster values change between the outlooks.
    """
    evidence = problem.part.demand_uncertainty * float(problem.demand.sum()) ** 0.5
    return max(thresholds.FEWEST_OUTLOOKS, round(3 + evidence))


class Search:
    """One problem and one method, with the curves and the plans that were found for them."""

    def __init__(self, problem: Problem, method: Method, levels: Integers | None = None) -> None:
        self.problem, self.method, self._levels = problem, method, levels
        self._priced: dict[float, Curve | None] = {}
        self._plans: dict[tuple[Goal, int | None, bool], Plan] = {}
        self._shorter: dict[int, Search] = {}
        self._wider: dict[int, Search] = {}
        self._longer: Callable[[], Search | None] = lambda: None

    @lazy
    def curve(self) -> Curve:
        """The curve of the method's own rule, without targets."""
        return curve_for(self.problem, self.method, self._levels)

    @lazy
    def work(self) -> float:
        """The work of one backward pass."""
        on_grid = self.method == "optimal" and self.problem.on_grid
        return grid_work(self.problem) if on_grid else _levels.sweep_work(self.problem)

    @property
    def has_rules(self) -> bool:
        """Whether a target can be met by another rule, and not only by another order."""
        problem = self.problem
        decides = problem.repairs or problem.flow.source_until or problem.reserve
        return self.method == "optimal" and bool(decides)

    @property
    def draft(self) -> "Search":
        """The quicker search that a large case starts with, or this one if none is quicker."""
        return self._quicker if self.problem.outruns_its_state else self.coarser

    @property
    def coarser(self) -> "Search":
        """The search with a coarse forecast, and nothing else changed; itself if it has none."""
        return self._coarser or self  # Storing itself would keep its arrays from being freed.

    @lazy
    def _quicker(self) -> "Search":
        if longer := self._longer():
            return longer._quicker.until(self.problem.flow.horizon)
        return Search(self.coarser.problem.quicker(), "optimal")

    @lazy
    def _coarser(self) -> "Search | None":
        problem = self.problem
        worthwhile = problem.forecast.learns or problem.on_grid or problem.outruns_its_state
        if self.method != "optimal" or problem.is_coarse or not worthwhile:
            return None
        if longer := self._longer():
            return longer.coarser.until(problem.flow.horizon)
        found = Search(coarse(problem, outlooks_for(problem)), "optimal")
        # Levels can be found anew, but whether to buy or modify is taken over from the draft.
        if problem.forecast.learns and (problem.on_grid or problem.flow.source_until):
            passes = thresholds.PASSES_FOR_TARGET if problem.part.min_availability else 1
            passes *= 1 if problem.on_grid else thresholds.LESS_FOR_LEVELS
            allowed = max(found.problem.outlooks) * thresholds.DRAFT_WORK / passes
            most = int(allowed / max(found.work, 1))
            fewest = thresholds.FEWEST_OUTLOOKS if problem.on_grid else outlooks_for(problem)
            found = Search(coarse(problem, max(most, fewest)), "optimal")
        return found

    def is_small(self, goal: Goal) -> bool:
        """Say whether the exact search takes no noticeable time."""
        if not goal.has_targets:
            return self.work <= thresholds.SMALL
        # A draft suits a target on its own. With little time to make up for a coarse decision, a
        # budget to fit or a very rare risk to weigh, the exact search is worth a little more wait.
        short = self.problem.flow.horizon < thresholds.SHORT_HORIZON
        rare = risk_that_matters(self.problem.part) < thresholds.RARE_RISK
        if short or rare or goal.budget is not None:
            return self.work <= thresholds.SMALL_IF_DELICATE
        return self.work <= thresholds.SMALL_WITH_TARGET

    def is_too_large(self, goal: Goal) -> bool:
        """Say whether the search would take minutes in full, and many seconds from a draft."""
        passes = thresholds.PASSES_FOR_TARGET if goal.has_targets else 1
        return self.work * passes > WORK_LIMIT and self._effort(goal) > thresholds.MOST_WORK

    def _effort(self, goal: Goal) -> float:
        """Estimate the work of finding a plan."""
        searches_rules = goal.has_targets and self.has_rules
        passes, plans = (thresholds.PASSES_FOR_TARGET, 2.5) if searches_rules else (1, 1)
        if not self.is_drafted(goal):
            return self.work * passes
        draft, reserve = self.draft, self.problem.reserve
        # Following a plan takes all the layers that the draft is spared, and more outlooks.
        layers = reserve.preparation if reserve and draft.problem.starts_by_levels else 0
        outlooks = max(*draft.problem.outlooks, thresholds.FEWEST_OUTLOOKS)
        following = draft.work * (1 + layers) * 2 / outlooks
        simulating = 1.5 if self.problem.outruns_its_state else 1
        return (draft.work * passes + plans * following) * simulating

    def is_drafted(self, goal: Goal) -> bool:
        return self.problem.outruns_its_state or not (self.is_small(goal) or self.draft is self)

    def best(
        self, goal: Goal, quantity: int | None = None, dispose: bool = False, price: float = 0.0
    ) -> Plan:
        """Return the best plan for the goal.

        `quantity` fixes the order. With `dispose`, ordering none may go with a disposal. A `price`
        of a stock-out from a like question shortens the search.
        """
        key = goal, quantity, dispose and bool(self.problem.part.stock) and not quantity
        if not price and key in self._plans:
            return self._plans[key]
        if self.problem.part.stock and not dispose and quantity is None and not self.is_small(goal):
            # One search serves both questions, so that they cannot differ by its tolerance.
            plan = self.best(goal, quantity, dispose=True, price=price)
            if plan._opening >= self.problem.part.stock:
                return plan
        if None not in goal and self.is_drafted(goal):  # A draft aims at one limit at a time.
            plan = self.best(goal._replace(budget=None), quantity, dispose, price)
            if goal.affords(np.array(plan.cost)):
                return plan
            return self.best(goal._replace(min_availability=None), quantity, dispose)
        check_time(self._effort(goal))
        if self.is_drafted(goal):
            found = from_drafts(self.problem, goal, self.draft.question(quantity, dispose, price))
        else:
            found = self.question(quantity, dispose, price).find(goal)
        plan = Plan._of(found, self.method)
        return plan if price else self._plans.setdefault(key, plan)

    def drafted(self, goal: Goal, quantity: int | None) -> Found:
        """Return the first draft of `best` with disposal allowed, whose passes are then done."""
        check_time(self._effort(goal))
        return self.draft.question(quantity, dispose=True).find(goal)

    def question(self, quantity: int | None, dispose: bool, price: float = 0.0) -> Question:
        return Question(self, quantity, dispose, price)

    def least_cost(self, goal: Goal, quantity: int | None) -> float:
        """Bound the cost of any plan that meets the target, disposal allowed, in one pass."""
        if quantity is not None and quantity > self.problem.last_quantity:
            return -math.inf
        offered, target = self.offered(quantity, dispose=True), goal.min_availability
        price = self.problem.likely_price(target) if self.has_rules else 0.0
        if target and price and (curve := self.at(price)):
            return float(curve.priced[offered].min()) - price * (1 - target)
        cost, availability = self.curve.figures(target is not None and not self.has_rules)
        if availability is not None:  # With one rule, only a larger order can reach the target.
            cost = np.where(goal.reaches(availability), cost, np.inf)
        return float(cost[offered].min())

    def at(self, price: float) -> Curve | None:
        """Return the best rule at this price of a stock-out; None if there is no exact one."""
        if price not in self._priced:
            found = optimal_curve(self.problem, price) if price else self.curve
            self._priced[price] = None if found is None or found.simulated else found
        return self._priced[price]

    def until(self, length: int) -> "Search":
        """Return the search for the first `length` intervals alone."""
        if length == self.problem.flow.horizon:
            return self
        if length not in self._shorter:
            self._shorter[length] = Search(self.problem.until(length), self.method)
            self._shorter[length]._longer = weakref.ref(self)
        return self._shorter[length]

    def up_to(self, quantity: int) -> "Search":
        """Return a search that has the orders up to this quantity."""
        if quantity <= self.problem.last_quantity:
            return self
        if quantity not in self._wider:
            problem = self.problem.varied(last_quantity=quantity)
            self._wider[quantity] = Search(problem, self.method, self._levels)
        return self._wider[quantity]

    def offered(self, quantity: int | None, dispose: bool) -> Integers:
        """Return the openings to choose from, in the order in which they win a tie."""
        part, last = self.problem.part, self.problem.last_quantity
        orders = possible(part, last) if quantity is None else np.array([quantity])
        if not part.stock:
            return orders
        kept = np.arange(part.stock - 1, -1, -1) if dispose and not quantity else orders[:0]
        return np.concatenate([orders + part.stock, kept])
