"""The search for a plan. It keeps its curves, so that further questions cost little.

An answer never depends on what was asked before.
"""

import math
import weakref
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from lastbuy._errors import TooLargeError
from lastbuy._jit import Floats, Integers
from lastbuy._lazy import lazy
from lastbuy._running import WORK_LIMIT, check_time
from lastbuy.buy.curves._choice import TIE, Goal
from lastbuy.buy.curves._curves import Curve
from lastbuy.buy.curves._methods import curve_for, optimal_curve
from lastbuy.buy.curves._pricing import Found
from lastbuy.buy.engines.grid._boxes import grid_work
from lastbuy.buy.engines.levels import _levels
from lastbuy.buy.part._method import Method
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.problem._coarse import coarse
from lastbuy.buy.problem._delivery import Awaiting
from lastbuy.buy.problem._estimates import likely_price
from lastbuy.buy.problem._prepare import LEAST_UNCERTAINTY
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._sizes import risk_that_matters
from lastbuy.buy.problem._variants import (
    Harvesting,
    in_doubt,
    on_average,
    rounding_up,
)
from lastbuy.buy.search import _thresholds as thresholds
from lastbuy.buy.search._awaiting import awaited_plan
from lastbuy.buy.search._disposal import ANY_STOCK, KEEP_ALL, Disposal
from lastbuy.buy.search._drafts import from_drafts
from lastbuy.buy.search._harvest import best_harvest
from lastbuy.buy.search._ignoring import better, ignoring_an_option
from lastbuy.buy.search._out_of_reach import nearest_plan
from lastbuy.buy.search._question import Question
from lastbuy.buy.search.every_interval._topping_up import least_risk, repairs_can_wait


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
        self._plans: dict[tuple[Goal, int | None, Disposal], Plan] = {}
        self._least_risks: dict[int, Floats] = {}
        self._shorter: dict[int, Search] = {}
        self._wider: dict[int, Search] = {}
        self._variants: dict[object, Search] = {}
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

    @lazy
    def tops_up(self) -> bool:
        """Whether a minimum in every interval is met by raising the levels of the free rule."""
        return repairs_can_wait(self.problem) and not len(self.curve.rule.boxes)

    def steers_each_interval(self, goal: Goal) -> bool:
        """Say whether the rule has to be found for a minimum that holds in every interval."""
        has_target = goal.min_availability is not None
        return has_target and self.has_rules and self.problem.minimum.in_every_interval

    @property
    def draft(self) -> "Search":
        """The quicker search that a large case starts with, or this one if none is quicker."""
        simulates = self.method == "optimal" and self.problem.outruns_its_state
        return self._quicker if simulates else self.coarser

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
            passes = thresholds.PASSES_FOR_PRICES if problem.minimum.in_every_interval else passes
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

    @property
    def is_brief(self) -> bool:
        """Whether the case is so small that its search can be repeated hundreds of times."""
        is_short = self.problem.part.horizon < thresholds.SHORT_HORIZON
        return is_short and self.work <= thresholds.BRIEF

    def is_too_large(self, goal: Goal) -> bool:
        """Say whether the search would take minutes in full, and many seconds from a draft."""
        passes = thresholds.PASSES_FOR_TARGET if goal.has_targets else 1
        return self.work * passes > WORK_LIMIT and self.effort(goal) > thresholds.MOST_WORK

    def effort(self, goal: Goal) -> float:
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
        if self.method != "optimal":
            return False
        return self.problem.outruns_its_state or not (self.is_small(goal) or self.draft is self)

    def best(
        self,
        goal: Goal,
        quantity: int | None = None,
        disposal: Disposal = KEEP_ALL,
        price: float = 0.0,
    ) -> Plan:
        """Return the best plan for the goal.

        `quantity` fixes the order. A `price` of a stock-out from a like question shortens the
        search.
        """
        if (search := self._ordering(quantity, disposal)) is not self:
            return search.best(goal, quantity, disposal, price)
        if self.may_decline(disposal):
            plan = self._cautious(goal, quantity, disposal, price)
            if change := self._declining(goal, quantity, disposal, plan):
                rival = self.variant(change)._cautious(goal, quantity, disposal, price)
                return better(plan, rival, goal, TIE)
            return plan
        return self._cautious(goal, quantity, disposal, price)

    def may_decline(self, disposal: Disposal) -> bool:
        """Say whether there is a harvest, and some of it may be left on these terms."""
        flow = self.problem.flow
        return disposal.surplus and flow.harvested > 0 and bool(flow.harvest[: flow.horizon].any())

    def ranks_exactly(self, disposal: Disposal) -> bool:
        """Say whether the answer to a question is that of `best`, caution aside."""
        return not (self.problem.flow.uncharged or self.may_decline(disposal))

    def _declining(
        self, goal: Goal, quantity: int | None, disposal: Disposal, plan: Plan
    ) -> Harvesting | None:
        """Return the harvest to take instead of the whole, which has this `plan`, if any."""
        is_drafted = self.is_drafted(goal)
        is_rough = is_drafted or not (self.is_brief and self.is_small(goal))
        if is_rough and self.problem.reserve:
            return None
        search, aim = self.draft if is_drafted else self, goal._replace(budget=None)

        def loss(change: Harvesting | None) -> float:
            other = search.variant(change) if change else search
            if is_rough:
                question = other.question(quantity, disposal, plan._price)
                figures = question.find(aim, only_opening=self.steers_each_interval(aim)).figures
            else:
                found = other._cautious(aim, quantity, disposal, 0.0)
                figures = found.cost, found._aimed
            return figures[0] if aim.met(*figures) else math.inf

        return best_harvest(self.problem, loss, thresholds.TOLERANCE if is_rough else None)

    def _cautious(self, goal: Goal, quantity: int | None, disposal: Disposal, price: float) -> Plan:
        plan = self._best(goal, quantity, disposal._replace(cautious=False), price)
        if stricter := self.stricter(disposal, plan._opening):
            cautious = self._best(goal, quantity, stricter, price)
            return replace(cautious, _spared=cautious._opening - plan._opening)
        return plan

    def _best(self, goal: Goal, quantity: int | None, disposal: Disposal, price: float) -> Plan:
        problem, stock = self.problem, self.problem.stock
        if not disposal.exactly:  # Questions that come to the same share their answer.
            fewest = disposal.fewest if stock and not quantity else None
            disposal = Disposal(fewest, disposal.surplus and problem.has_terms and quantity != 0)
        if not price and (key := (goal, quantity, disposal)) in self._plans:
            return self._plans[key]
        # One search serves both questions, so that they cannot differ by its tolerance.
        shares = stock and disposal == KEEP_ALL and quantity is None and not self.is_small(goal)
        if shares and not (plan := self._best(goal, quantity, ANY_STOCK, price)).dispose:
            return plan
        if goal.budget is not None and goal.min_availability is None and self._may_average:
            return self.variant(on_average)._best(goal, quantity, disposal, price)
        one_at_a_time = self.is_drafted(goal) or self.steers_each_interval(goal)
        if None not in goal and one_at_a_time:
            plan = self._best(goal._replace(budget=None), quantity, disposal, price)
            if goal.affords(np.array(plan.cost)):
                return plan
            return self._best(goal._replace(min_availability=None), quantity, disposal, 0.0)
        check_time(self.effort(goal))
        plan = self._found(goal, quantity, disposal, price)
        if goal.min_availability and not goal.reaches(np.array(plan._aimed)):
            plan = nearest_plan(self, goal, quantity, disposal, plan)
        return plan if price else self._plans.setdefault((goal, quantity, disposal), plan)

    def _found(self, goal: Goal, quantity: int | None, disposal: Disposal, price: float) -> Plan:
        if self.problem.flow.uncharged:
            plan = awaited_plan(self, goal, quantity, disposal, price)
        elif self.is_drafted(goal):
            question = self.draft.question(quantity, disposal, price)
            plan = Plan._of(from_drafts(self.problem, goal, question), self.method)
        else:
            plan = Plan._of(self.question(quantity, disposal, price).find(goal), self.method)
        # The rivals of one awaited order are those of the problem that it came from.
        is_awaited = self.problem.part.delivery_time and not self.problem.flow.uncharged
        for plainer, margin in () if is_awaited else ignoring_an_option(self.problem, goal, plan):
            rival = self.variant(plainer)._best(goal, quantity, disposal, 0.0)
            plan = better(plan, rival, goal, margin)
        return plan

    @property
    def _may_average(self) -> bool:
        """Whether a budget has to be spent for the mean, since no rule is found for the worst."""
        return self.has_rules and self.problem.minimum.in_every_interval

    def awaiting(self, parts: int) -> "Search":
        """Return the search in which so many parts are on order; itself without a delivery time."""
        return self.variant(Awaiting(parts)) if self.problem.flow.uncharged else self

    def stricter(self, disposal: Disposal, opening: int) -> Disposal | None:
        """Return the limits to search again with, if caution forbids this opening.

        Disposing is final. So where the rate is taken as certain, whatever would be kept if it
        were in doubt stays too; and without any demand, all stays.
        """
        problem, fewest = self.problem, self.problem.stock
        if not disposal.cautious or opening >= fewest:
            return None
        reserve, horizon = problem.reserve, problem.flow.horizon
        horizon = reserve.last if reserve and reserve.forced else horizon
        if problem.demand[:horizon].any():
            if problem.part.demand_uncertainty > LEAST_UNCERTAINTY:
                return None
            with suppress(TooLargeError):
                doubted = self.variant(in_doubt).awaiting(0).until(horizon)
                goal = Goal(None, problem.part.min_availability)
                doubted = doubted.draft if doubted.is_drafted(goal) else doubted
                fewest = doubted.question(0, ANY_STOCK).find(goal, only_opening=True).opening
        return Disposal(fewest, disposal.surplus) if horizon and opening < fewest else None

    def drafted(self, goal: Goal, quantity: int | None, disposal: Disposal) -> Found:
        """Return the first draft of `best`, whose passes are then done."""
        check_time(self.effort(goal))
        return self._ordering(quantity, disposal).draft.question(quantity, disposal).find(goal)

    def question(self, quantity: int | None, disposal: Disposal, price: float = 0.0) -> Question:
        return Question(self._ordering(quantity, disposal), quantity, disposal, price)

    def least_cost(self, goal: Goal, quantity: int | None, disposal: Disposal) -> float:
        """Bound the cost of any plan that meets the target, in one pass."""
        if quantity is not None and quantity > self.problem.last_quantity:
            return -math.inf
        search, target = self._ordering(quantity, disposal), goal.min_availability
        offered = disposal.openings(search.problem, quantity)
        if self.steers_each_interval(goal) and self.tops_up:
            utmost = 1 - search.least_risk(int(np.flatnonzero(search.problem.minimum.weights)[-1]))
            return float(np.where(goal.reaches(utmost), search.curve.cost, np.inf)[offered].min())
        price = likely_price(self.problem, target) if self.has_rules else 0.0
        if target and price and (curve := search.at(price)):
            return float(curve.priced[offered].min()) - price * (1 - target)
        cost, availability = search.curve.figures(target is not None and not self.has_rules)
        if availability is not None:  # With one rule, only a larger order can reach the target.
            cost = np.where(goal.reaches(availability), cost, np.inf)
        return float(cost[offered].min())

    def _ordering(self, quantity: int | None, disposal: Disposal) -> "Search":
        """Return the search in which a free order goes up to a price break, if that may pay."""
        problem = self.problem
        may_pay = quantity is None and disposal.surplus and problem.part.price_breaks
        return self.variant(rounding_up) if may_pay and not problem.rounds_up else self

    def variant(self, change: Callable[[Problem], Problem]) -> "Search":
        """Return the search for this problem with one thing changed."""
        if change not in self._variants:
            if longer := self._longer():
                return longer.variant(change).until(self.problem.flow.horizon)
            self._variants[change] = Search(change(self.problem), self.method)
        return self._variants[change]

    def at(self, price: float) -> Curve | None:
        """Return the best rule at this price of a stock-out; None if there is no exact one."""
        if price not in self._priced:
            found = optimal_curve(self.problem, price) if price else self.curve
            self._priced[price] = None if found is None or found.simulated else found
        return self._priced[price]

    def least_risk(self, interval: int) -> Floats:
        """Return each opening's lowest chance of a stock-out in one interval, if it `tops_up`."""
        if interval not in self._least_risks:
            self._least_risks[interval] = least_risk(self.problem, interval)
        return self._least_risks[interval]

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
