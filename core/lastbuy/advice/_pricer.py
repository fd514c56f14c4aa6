"""The one pricer of options: keeping a part, or keeping it until a date and then modifying."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lastbuy._errors import Fault, TooLargeError
from lastbuy._lazy import lazy
from lastbuy._running import first_of, report
from lastbuy.advice._dates import TOO_MANY_DATES, DateSearch
from lastbuy.advice._option import Kind, Option
from lastbuy.buy.curves._choice import TIE, UNCERTAIN_TIE, Goal, pick
from lastbuy.buy.part._order import possible
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.problem._arrays import MODIFIED, MODIFYING
from lastbuy.buy.problem._prepare import prepare
from lastbuy.buy.problem._problem import SMALLER, Problem, Reserve
from lastbuy.buy.search._search import Search
from lastbuy.modification._inputs import Modification
from lastbuy.modification._schedule import Schedule, disposal

_TABLE_WORK = 2e9  # Up to this much work, every date of a table is priced in full.
_PASSES_FOR_TARGET = 12
_SIMULATED_DATES = 40  # A table simulates about this many dates.
# Another date is tried if one costs this share more than the search expected.
_MOST_TRIES, _SURPRISE = 3, 0.005
_UNUSED = 1e-4  # Under this chance of modifying, a reserve counts as unused.


class Pricer:
    """The options of one part by one method, each priced on request.

    A `quantity` fixes the order, and None leaves it free. The horizon as a date means never.
    """

    def __init__(
        self,
        search: Search,
        modification: Modification | None,
        *,
        spends_budget: bool = False,
        spares_for_target: bool = True,
        may_reserve: bool = True,
    ) -> None:
        """Set the terms on which options are priced. The defaults are those of the advice.

        With `spends_budget`, keeping the part turns a budget into availability and modifying
        ignores it; otherwise it is a ceiling on every option. With `spares_for_target`, the new
        part gets a stock where its own policy misses the minimum availability. Without
        `may_reserve`, modifying when needed is no option.
        """
        self.search, self.part = search, search.problem.part
        self.schedule = (
            Schedule(self.part, modification, spares_for_target) if modification else None
        )
        self._bridges: dict[int | None, Option] = {}
        self._reserve: Search | None = None
        self._may_reserve = may_reserve
        self.may_keep = not (self.schedule and self.schedule.forced)
        budget, target = self.part.budget, self.part.min_availability
        self._limits = Goal(None if spends_budget else budget, target)
        self._keeping_goal = Goal(budget, target) if spends_budget else self._goal(spent=0)

    @staticmethod
    def by_method(search: Search, modification: Modification | None) -> "Pricer":
        """Take the terms of the thesis's tool, which `optimise` and `time_modification` have."""
        return Pricer(search, modification, spends_budget=True, spares_for_target=False)

    def keep(
        self, kind: Kind, quantity: int | None, goal: Goal | None = None, *, dispose: bool = False
    ) -> Option:
        """Price keeping the part to the horizon. With `dispose`, stock may be disposed of."""
        plan = self.search.best(goal or self._keeping_goal, quantity, dispose)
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
        needs a simulation, a long table has only some of them.
        """
        assert self.schedule
        dates, search = [*range(self.schedule.first, self.schedule.last + 1)], self.search
        if search.method == "optimal" and search.problem.outruns_its_state:
            dates = _thinned(dates)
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
            plan = search.until(date).best(goal, quantity, dispose=True, price=price)
        cost = (plan.cost if plan else disposal(self.part)) + new
        kind: Kind = "modify-now" if date == self.schedule.first else "bridge"
        return Option(kind, True, cost, self.part, plan, self.schedule)

    def _bridge(self, quantity: int | None) -> Option:
        """Price the date that a coarse search finds best, and the next if it turns out dearer."""
        assert self.schedule
        costs, first = self.schedule.costs, self.schedule.first
        rest = costs.copy()
        rest[0] += disposal(self.part)
        dates = DateSearch(
            self.search,
            range(first, self.schedule.last + 1),
            rest,
            lambda date: self._goal(float(costs[date])),
            quantity,
        )
        # The first date is shown anyway, and must not be cheaper than the best.
        tried = {first: self.modify(first, quantity)}
        seen: list[int] = []
        for _ in range(_MOST_TRIES):
            date, expected = dates.best(self._limits, seen)
            met = [
                each.cost
                for each in tried.values()
                if self._limits.met(each.cost, each._old_availability)
            ]
            if seen and expected >= min(met, default=math.inf):
                break
            tried[date] = option = self.modify(date, quantity)
            if option.cost <= expected + _SURPRISE * abs(expected):
                break
            if option.simulated:
                # The search knows of no parts under way. They make waiting dearer than it thinks.
                if (earlier := first + (date - first) * 2 // 3) not in tried:
                    tried[earlier] = self.modify(earlier, quantity)
                break
            seen.append(date)
        return self.winner([tried[date] for date in sorted(tried)])

    def when_needed(self, quantity: int | None, *orders: int) -> Option | None:
        """Price the modification in reserve; None if it is no option, or there is no time for it.

        The search starts from the `orders` of the other options.
        """
        if (problem := self._in_reserve) is None:
            return None
        goal = self._goal(spent=0)
        # A search goes further if its order ends up at the limit, so a smaller start can do.
        for order in sorted(orders, reverse=True):
            search = self._reserve_search(problem, max(order, quantity or 0) + max(order // 8, 3))
            if not search.is_too_large(goal):
                break
        else:
            raise TooLargeError([Fault("demand", f"the case is too large. {SMALLER}")])
        self._reserve = search
        plan = self._reserve_plan(search, goal, quantity)
        return Option("modify-when-needed", True, plan.cost, self.part, plan, self.schedule)

    def _reserve_search(self, problem: Problem, up_to: int) -> Search:
        """Return a search of orders to `up_to`, and past a minimum order or a useful break."""
        part, most = self.part, problem.most_quantity
        last = up_to + part.pack_size
        # Beyond the order `cheap`, a price break is too dear.
        orders, cheap = possible(part, most), problem.last_quantity
        for step in [part.minimum_order, *(start for start, _ in part.price_breaks)]:
            if (at := int(np.searchsorted(orders, step))) < len(orders) and orders[at] <= cheap:
                last = max(last, int(orders[at]) + 2 * part.pack_size)
        if self._reserve and last <= self._reserve.problem.last_quantity:
            return self._reserve
        return Search(problem.varied(last_quantity=min(last, max(most, cheap))), "optimal")

    def _reserve_plan(self, reserve: Search, goal: Goal, quantity: int | None) -> Plan:
        """Return the best plan with the reserve, or the plan that keeps the part if that wins."""
        # Never starting is a rule too, and the tolerance of a search must not hide that.
        may_hide = self.may_keep and reserve.is_drafted(goal)
        kept = self.search.best(goal, quantity, dispose=True) if may_hide else None
        if kept is None or not goal.met(kept.cost, kept.availability):
            return reserve.best(goal, quantity, dispose=True)
        # A draft that has no use for the modification is not worth following in full.
        draft = reserve.drafted(goal._replace(budget=None), quantity)
        if draft.curve.trace(draft.opening)[:, MODIFIED].sum() < _UNUSED:
            return kept
        plan = reserve.best(goal, quantity, dispose=True)
        is_better = plan.cost < kept.cost and goal.met(plan.cost, plan.availability)
        return plan if is_better and plan._trace[:, MODIFIED].sum() >= _UNUSED else kept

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
        options.append(self.modify(self.schedule.first, quantity))
        options.append(bridge := replace(self.best_date(quantity), option="bridge"))
        try:
            if option := self.when_needed(quantity, last_buy.quantity, bridge.quantity):
                options.append(option)
        except TooLargeError as error:
            return options, (f"Modifying when needed is left out: {error.faults[0].reason}",)
        return options, ()

    def winner(self, options: Sequence[Option]) -> Option:
        """Return the cheapest allowed option that meets the targets, or else the nearest."""
        allowed = [option for option in options if option.allowed]
        feasible = [
            option for option in allowed if self._limits.met(option.cost, option._old_availability)
        ]
        if not feasible:
            costs = np.array([option.cost for option in allowed])
            reached = np.array([option._old_availability for option in allowed])
            return allowed[pick(costs, reached, self._limits)[0]]
        lowest = min(option.cost for option in feasible)
        tie = UNCERTAIN_TIE if self.search.problem.uncertain else TIE
        return next(each for each in feasible if each.cost <= lowest + tie * abs(lowest))

    def _goal(self, spent: float) -> Goal:
        """Return the goal for the old part, once this much is `spent` on the new one."""
        # A budget is a ceiling: beside a minimum availability it can only make a plan miss it.
        budget, target = self._limits
        return Goal(None if budget is None or target is None else budget - spent, target)

    @lazy
    def _in_reserve(self) -> Problem | None:
        """The problem with the modification in reserve; None if that is no option."""
        schedule, problem = self.schedule, self.search.problem
        if schedule is None or schedule.new.preparation is None or not self._may_reserve:
            return None
        if problem.flow.lead != self.part.repair_lead_time:  # It was made without outlooks.
            problem = prepare(self.part)
        # Repairs under way must have ended, or stock and queue would not be the whole state.
        preparation = max(schedule.first, self.part.repair_lead_time - 1)
        if preparation > schedule.last:
            return None
        charges = problem.charges._replace(rates=problem.charges.rates.copy())
        charges.rates[MODIFYING] = schedule.costs / np.maximum(problem.discounts, 1e-150)
        reserve = Reserve(preparation, schedule.last, schedule.forced)
        return problem.varied(charges=charges, reserve=reserve)


def _thinned(dates: list[int]) -> list[int]:
    """Return about `_SIMULATED_DATES` of these consecutive dates, or all if there are no more."""
    if len(dates) <= _SIMULATED_DATES:
        return dates
    # The cost changes fastest at first, so the steps grow with the date.
    places = np.linspace(0, 1, _SIMULATED_DATES) ** 2 * (len(dates) - 1)
    return sorted({dates[0] + round(at) for at in places} | {*dates[:3]})
