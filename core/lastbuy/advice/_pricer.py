"""The one pricer of options: keeping a part, or keeping it until a date and then modifying."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lastbuy._errors import TooLargeError
from lastbuy._lazy import lazy
from lastbuy._running import first_of, report
from lastbuy.advice._dates import TOO_MANY_DATES, DateSearch
from lastbuy.advice._option import Kind, Option
from lastbuy.advice._reserve import draft_is_dearer, reserve_plan, reserve_search, with_reserve
from lastbuy.buy.curves._choice import TIE, UNCERTAIN_TIE, Goal, pick
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._variants import Harvesting
from lastbuy.buy.search._disposal import ANY_STOCK, AS_ADVISED, KEEP_ALL
from lastbuy.buy.search._ignoring import worth_a_search
from lastbuy.buy.search._search import Search
from lastbuy.modification._inputs import Modification
from lastbuy.modification._schedule import Schedule, disposal

_TABLE_WORK = 2e9  # Up to this much work, every date of a table is priced in full.
_PASSES_FOR_TARGET = 12
# A table simulates about this many dates, and above some work finds prices by interval for fewer.
_SIMULATED_DATES, _STEERED_DATES, _STEERED_WORK = 40, 20, 1e7
# Another date is tried if one costs this share more than the search expected.
_MOST_TRIES, _SURPRISE = 3, 0.005
_SHORT_BRIDGE = 20  # Up to this date, simulating another date takes no noticeable time.


class Pricer:
    """The options of one part by one method, each priced on request.

    A `quantity` fixes the order, and None leaves it free. The horizon as a date means never.
    """

    def __init__(
        self,
        search: Search,
        modification: Modification | None,
        *,
        by_method: bool = False,
        may_reserve: bool = True,
        cautious: bool = True,
    ) -> None:
        """Set the terms on which options are priced. The defaults are those of the advice.

        `by_method` takes those of the thesis's tool, which `optimise` and `time_modification`
        have: keeping the part turns a budget into availability, modifying ignores it, and only a
        bridge disposes of anything. Without `may_reserve`, modifying when needed is no option.
        `cautious` is as in `Disposal`.
        """
        self.search, self.part = search, search.problem.part
        self.schedule = Schedule(self.part, modification, not by_method) if modification else None
        self._disposal = ANY_STOCK if by_method else AS_ADVISED._replace(cautious=cautious)
        self._bridges: dict[int | None, Option] = {}
        self._reserve: Search | None = None
        self._may_reserve = may_reserve
        self.may_keep = not (self.schedule and self.schedule.forced)
        budget, target = self.part.budget, self.part.min_availability
        self._limits = Goal(None if by_method else budget, target)
        self._keeping_goal = Goal(budget, target) if by_method else self._goal(spent=0)

    def keep(
        self, kind: Kind, quantity: int | None, goal: Goal | None = None, *, dispose: bool = False
    ) -> Option:
        """Price keeping the part to the horizon. With `dispose`, stock may be disposed of."""
        plan = self.search.best(
            goal or self._keeping_goal, quantity, self._disposal if dispose else KEEP_ALL
        )
        return Option(kind, self.may_keep and kind != "spend-budget", plan.cost, self.part, plan)

    def modify(self, date: int, quantity: int | None, goal: Goal | None = None) -> Option:
        """Price keeping the part until this date, and then modifying."""
        assert self.schedule
        if date >= self.part.horizon:
            return self.keep("last-buy", quantity, goal or self._goal(spent=0), dispose=True)
        return self._modify(self.search, date, quantity, goal)

    def best_date(self, quantity: int | None, or_never: bool = False) -> Option:
        """Return the option to modify on the best date. The earliest of equals wins."""
        if quantity not in self._bridges:
            self._bridges[quantity] = self._bridge(quantity)
        if not (or_never and self.may_keep):
            return self._bridges[quantity]
        return self.winner([self._bridges[quantity], self.modify(self.part.horizon, quantity)])

    def every_date(self, quantity: int | None) -> list[Option]:
        """Return the option for each date, and then for never if that is allowed.

        In a large case, all but the best date and never have a coarse forecast. Where each date
        needs a simulation or a price for each interval, a long table has only some of them.
        """
        assert self.schedule
        dates, search = [*range(self.schedule.first, self.schedule.last + 1)], self.search
        if search.method == "optimal" and search.problem.outruns_its_state:
            dates = _thinned(dates, _SIMULATED_DATES)
        elif search.steers_each_interval(self._limits) and search.work > _STEERED_WORK:
            dates = dates if search.tops_up else _thinned(dates, _STEERED_DATES)
        longest = search.until(max(dates[-1], 1))
        passes = len(dates) * (1 if self.part.min_availability is None else _PASSES_FOR_TARGET)
        if longest.work * passes > _TABLE_WORK or search.problem.outruns_its_state:
            search = search.coarser
        found: dict[int, Option] = {}
        price = 0.0
        for date in reversed(dates):
            report("Timing the modification", 1 - (date / (dates[-1] + 1)) ** 2)
            # The longest shows the size of the whole: on average one takes a third of it.
            with first_of(0 if found else len(dates) / 3, "modification.latest", TOO_MANY_DATES):
                found[date] = option = self._modify(search, date, quantity, price=price)
            price = option._plan._price * (date - 1) / date if option._plan else 0.0
        best = self.best_date(quantity)
        found[best._kept_for] = best
        never = [self.modify(self.part.horizon, quantity)] if self.may_keep else []
        return [*(found[date] for date in sorted(found)), *never]

    def _modify(
        self,
        search: Search,
        date: int,
        quantity: int | None,
        goal: Goal | None = None,
        price: float = 0.0,
    ) -> Option:
        assert self.schedule
        new = float(self.schedule.costs[date])
        plan = None
        if date:
            goal = goal or self._goal(spent=new)
            if date == self.schedule.first and date <= self.part.delivery_time:
                goal = Goal(None, None)  # Nothing could come sooner, so the wait is not held to it.
            plan = search.until(date).best(goal, quantity, self._disposal, price)
        cost = (plan.cost if plan else disposal(self.part)) + new
        kind: Kind = "modify-now" if date == self.schedule.first else "bridge"
        return Option(kind, True, cost, self.part, plan, self.schedule)

    def _bridge(self, quantity: int | None) -> Option:
        """Price the best date. A plan that ignores an option may have another, so try that too."""
        assert self.schedule
        # The first date is shown anyway, and must not be cheaper than the best.
        first = self._first_date(quantity)
        tried = {first: self.modify(first, quantity)}
        self._try_dates(self.search, quantity, tried)
        plans = [each.plan for each in tried.values() if each.plan]
        if self.search.method == "optimal":
            for change in worth_a_search(self.search.problem, plans):
                self._try_dates(self.search.variant(change), quantity, tried)
        return self.winner([tried[date] for date in sorted(tried)])

    def _first_date(self, quantity: int | None) -> int:
        """Return the soonest date. For the advice, a fixed order rules out modifying at once."""
        assert self.schedule
        first, needs_time = self.schedule.first, quantity and self._disposal.surplus
        return min(max(first, 1), self.schedule.last) if needs_time else first

    def _try_dates(self, search: Search, quantity: int | None, tried: dict[int, Option]) -> None:
        """Add the date that a coarse search finds best, and the next if it turns out dearer."""
        assert self.schedule
        first, last = self._first_date(quantity), self.schedule.last
        # An order is too late for the early dates, and the search leaves its wait out of the rest.
        waited = min(self.part.delivery_time, last) if self.part.delivery_time else -1
        if first <= waited and not quantity:
            self._try_among(search.awaiting(0), range(first, waited + 1), 0, tried)
        if later := range(max(first, waited + 1), last + 1):
            self._try_among(search, later, quantity, tried)

    def _try_among(
        self, search: Search, among: range, quantity: int | None, tried: dict[int, Option]
    ) -> None:
        assert self.schedule
        costs, first = self.schedule.costs, among[0]
        rest = costs.copy()
        rest[0] += disposal(self.part)
        dates = DateSearch(
            search,
            among,
            rest,
            lambda date: self._goal(float(costs[date])),
            quantity,
            self._disposal,
        )
        seen: list[int] = []
        for _ in range(_MOST_TRIES):
            date, expected = dates.best(self._limits, seen)
            met = [
                each.cost
                for each in tried.values()
                if self._limits.met(each.cost, each.held_to_minimum)
            ]
            if seen and expected >= min(met, default=math.inf):
                break
            tried[date] = option = self.modify(date, quantity)
            if option.cost <= expected + _SURPRISE * abs(expected):
                break
            if search.problem.flow.uncharged and option.feasible and not option.simulated:
                break  # The surprise is the cost of the wait, which every date has.
            if option.simulated and date > _SHORT_BRIDGE:
                # The search knows of no parts under way. They make waiting dearer than it thinks.
                if (earlier := first + (date - first) * 2 // 3) not in tried:
                    tried[earlier] = self.modify(earlier, quantity)
                break
            if option.simulated and seen and option.cost > tried[seen[-1]].cost:
                break
            seen.append(date)

    def when_needed(self, quantity: int | None, *others: Option) -> Option | None:
        """Price the modification in reserve; None if it is no option, or there is no time for it.

        The search starts from what the `others` add to the stock.
        """
        if (problem := self._in_reserve) is None:
            return None
        goal = self._goal(spent=0)
        added = (max(each.quantity - each.dispose, 0) for each in others)
        search = self._reserve = reserve_search(problem, goal, quantity, added, self._reserve)
        # Starting on a fixed date is a rule too, and prices by interval may find none as good.
        dated = [each for each in others if each.modify_at and each.allowed and each.feasible]
        fixed = None
        if dated and search.steers_each_interval(goal):
            fixed = replace(min(dated, key=lambda each: each.cost), option="modify-when-needed")
            is_best = all(fixed.cost <= each.cost for each in others if each.feasible)
            if is_best and draft_is_dearer(search, goal, quantity, self._disposal, fixed.cost):
                return fixed
        kept = self.search.best(goal, quantity, self._disposal) if self.may_keep else None
        plan = reserve_plan(search, goal, quantity, self._disposal, kept)
        # A large search takes the harvest as it is, so it also tries what the other options take.
        for plan_of_other in (each.plan for each in others if each.plan and each.declined):
            if not search.is_small(goal):
                less = Harvesting(tuple(plan_of_other._curve.problem.flow.harvest.tolist()))
                plan = reserve_plan(search.variant(less), goal, quantity, self._disposal, plan)
        found = Option("modify-when-needed", True, plan.cost, self.part, plan, self.schedule)
        return fixed if fixed and (fixed.cost < found.cost or not found.feasible) else found

    def question_of(self, option: Option) -> tuple[Search, Goal]:
        """Return the search and the goal that gave an option's plan for the old part."""
        if self._reserve and option.plan and option.plan._curve.problem.reserve:
            return self._reserve, self._goal(spent=0)
        is_fixed = self.schedule and option._kept_for < self.part.horizon
        spent = option.modification_cost if is_fixed else 0.0
        return self.search.until(option._kept_for), self._goal(spent)

    def like(self, option: Option, plan: Plan) -> Option:
        """Return an option with another plan for the old part."""
        assert option.plan
        return replace(option, cost=option.cost - option.plan.cost + plan.cost, _plan=plan)

    def candidates(self, quantity: int | None) -> tuple[list[Option], tuple[str, ...]]:
        """Return the options that can be advised, and a sentence if one is too large to price.

        The options stand in the order in which they win a tie.
        """
        last_buy = self.keep("last-buy", quantity, dispose=True)
        unchanged = not last_buy.quantity and not last_buy.dispose
        no_buy = replace(last_buy, option="no-buy") if unchanged else self.keep("no-buy", 0)
        options = [replace(no_buy, allowed=False) if quantity else no_buy, last_buy]
        if not self.schedule:
            return options, ()
        soonest = self.modify(self.schedule.first, quantity)
        options.append(replace(soonest, allowed=self._first_date(quantity) == self.schedule.first))
        options.append(bridge := replace(self.best_date(quantity), option="bridge"))
        try:
            if option := self.when_needed(quantity, last_buy, bridge):
                options.append(option)
        except TooLargeError as error:
            return options, (f"Modifying when needed is left out: {error.faults[0].reason}",)
        return options, ()

    def winner(self, options: Sequence[Option]) -> Option:
        """Return the cheapest allowed option that meets the targets, or else the nearest."""
        allowed = [option for option in options if option.allowed]
        feasible = [
            option for option in allowed if self._limits.met(option.cost, option.held_to_minimum)
        ]
        if not feasible:
            # The search for a last buy has tried ordering nothing; only noise could rank it higher.
            if any(each.option == "last-buy" and each.quantity for each in allowed):
                allowed = [each for each in allowed if each.option != "no-buy"]
            costs = np.array([option.cost for option in allowed])
            reached = np.array([option.held_to_minimum for option in allowed])
            return allowed[pick(costs, reached, self._limits)[0]]
        lowest = min(option.cost for option in feasible)
        tie = UNCERTAIN_TIE if self.search.problem.uncertain else TIE
        return next(each for each in feasible if each.cost <= lowest + tie * abs(lowest))

    def _goal(self, spent: float) -> Goal:
        """Return the goal for the old part, once this much is `spent` on the new one."""
        return self._limits.as_ceiling(spent)

    @lazy
    def _in_reserve(self) -> Problem | None:
        """The problem with the modification in reserve; None if that is no option."""
        if self.schedule is None or not self._may_reserve:
            return None
        return with_reserve(self.search.problem, self.schedule)


def _thinned(dates: list[int], count: int) -> list[int]:
    """Return about `count` of these consecutive dates, or all if there are no more."""
    if len(dates) <= count:
        return dates
    # The cost changes fastest at first, so the steps grow with the date.
    places = np.linspace(0, 1, count) ** 2 * (len(dates) - 1)
    return sorted({dates[0] + round(at) for at in places} | {*dates[:3]})
