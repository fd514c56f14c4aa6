"""Which date to modify on, without a search for each of them.

One pass bounds a date from below, and only dates that could still win are searched, each from the
price of its nearest neighbour. Where even one pass for each date would take long, dates are tried
at equal steps first, and then ever closer around the best.
"""

import math
from collections.abc import Callable, Collection, Sequence

import numpy as np

from lastbuy._jit import Floats
from lastbuy._running import first_of, report
from lastbuy.buy.curves._choice import UNCERTAIN_TIE, Goal, pick
from lastbuy.buy.search._disposal import Disposal
from lastbuy.buy.search._search import Search
from lastbuy.buy.search._thresholds import TOLERANCE, TURNS_TO_RANK

TOO_MANY_DATES = (
    "Give an earlier latest interval, use longer intervals, or choose the method 'optimal'."
)
# The first round of bounds takes about this much work, but has at least this many dates.
_WORK, _FEWEST = 1e8, 8
_SHARE_OF_GAP = 0.8


class DateSearch:
    """The search for the best date. It keeps each date's bound and total from backward passes."""

    def __init__(
        self,
        search: Search,
        dates: Sequence[int],
        rest: Floats,
        goal_at: Callable[[int], Goal],
        quantity: int | None,
        disposal: Disposal,
    ) -> None:
        """Choose an exact or a coarse search. `rest` is, by date, all cost but that of keeping."""
        self._dates, self._rest, self._goal_at, self._quantity = dates, rest, goal_at, quantity
        self._full, self._disposal = search, disposal
        goal, longest = goal_at(dates[-1]), search.until(max(dates[-1], 1))
        work = longest.work * len(dates) / 3  # On average a date takes a third of the longest.
        exact = search.method != "optimal" or (longest.is_small(goal) and work <= _WORK)
        self._search = search if exact and not search.problem.outruns_its_state else search.draft
        self._is_thorough = self._search is search and longest.is_brief
        work = self._search.until(max(dates[-1], 1)).work * len(dates) / 3
        if self._search.steers_each_interval(goal) and not self._search.tops_up:
            work, exact = work * TURNS_TO_RANK, self._is_thorough
        self._step = 1 if exact else max(min(math.ceil(work / _WORK), len(dates) // _FEWEST), 1)
        self._slack = UNCERTAIN_TIE if exact else -TOLERANCE
        self._bounds: dict[int, float] = {}
        self._found: dict[int, tuple[float, float]] = {}
        self._prices: dict[int, float] = {}

    def best(self, limits: Goal, without: Collection[int] = ()) -> tuple[int, float]:
        """Return the best date that is not among `without`, and its total.

        That is the earliest of the cheapest dates within the limits, or else the nearest to them.
        """
        places, step = range(len(self._dates)), self._step
        wanted = {*places[::step], places[-1]}
        while True:
            self._try([self._dates[at] for at in sorted(wanted) if at in places], without)
            if step == 1:
                break
            step = math.ceil(step / 2)
            leaders = sorted(self._bounds.keys() - without, key=self._least)[:2]
            wanted |= {self._dates.index(each) + way * step for each in leaders for way in (-1, 1)}
        if not (dates := sorted(self._found.keys() - without)):
            return self._dates[0], math.inf
        totals, reached = np.array([self._found[date] for date in dates]).T
        best = pick(totals, reached if limits.min_availability is not None else None, limits)[0]
        return dates[best], float(totals[best])

    def _price_near(self, date: int) -> float:
        """Guess the price of a stock-out from that of the nearest date that was searched."""
        if not self._prices:
            return 0.0
        nearest = min(self._prices, key=lambda each: abs(each - date))
        # A stock-out counts for less in a longer mean, so its price grows with the date.
        return self._prices[nearest] * date / nearest

    def _try(self, dates: list[int], without: Collection[int]) -> None:
        """Bound each of these dates, and search those that could still win."""
        new = [date for date in reversed(dates) if date not in self._bounds]
        for done, date in enumerate(new):
            report("Timing the modification", 1 - (1 - done / len(new)) ** 2)
            share = 0 if self._bounds else len(new) / 3
            with first_of(share, "modification.latest", TOO_MANY_DATES):
                self._bounds[date] = self._bound(date)
        lowest = min(map(self._least, self._found.keys() - without), default=math.inf)
        waiting = sorted(set(dates).difference(without, self._found))
        for date in sorted(waiting, key=self._bounds.__getitem__):
            if lowest < math.inf and self._bounds[date] > lowest + self._slack * abs(lowest):
                break
            if self._bounds[date] + self._likely_gap(date) > lowest:
                continue
            self._find(date, lowest + UNCERTAIN_TIE * abs(lowest))
            lowest = min(lowest, self._least(date))

    def _likely_gap(self, date: int) -> float:
        """Guess how far a date lies above its bound, where that is loose and a search is slow."""
        search = self._search.until(max(date, 1))
        if self._is_thorough or not search.steers_each_interval(self._goal_at(date)):
            return -math.inf
        if search.tops_up or not (known := [at for at in self._found if at]):
            return -math.inf
        nearest = min(known, key=lambda at: abs(at - date))
        gap = self._found[nearest][0] - self._bounds[nearest]
        return _SHARE_OF_GAP * gap * min(date / nearest, 1.0) if gap < math.inf else -math.inf

    def _bound(self, date: int) -> float:
        if not date:
            return float(self._rest[0])
        goal = self._goal_at(date)
        search = self._search.until(date)
        if self._is_thorough and search.may_decline(self._disposal):
            return -math.inf  # A smaller harvest could cost less than the bound.
        least = search.least_cost(goal, self._quantity, self._disposal)
        return least + float(self._rest[date])

    def _find(self, date: int, cutoff: float) -> None:
        rest, goal = float(self._rest[date]), self._goal_at(date)
        if not date:
            self._found[date] = rest, 1.0
            return
        search, price = self._search.until(date), self._price_near(date)
        if self._is_thorough and not search.ranks_exactly(self._disposal):
            plan = search.best(goal, self._quantity, self._disposal)
            self._found[date] = plan.cost + rest, plan._reached
            return
        asked = goal, cutoff - rest, search.steers_each_interval(goal)
        found = search.question(self._quantity, self._disposal, price).find(*asked)
        could_win = found.cost + rest <= cutoff
        if could_win and (
            stricter := self._full.until(date).stricter(self._disposal, found.opening)
        ):
            found = search.question(self._quantity, stricter, price).find(*asked)
        wins = found.cost + rest <= cutoff and goal.reaches(np.array(found.availability))
        if wins or cutoff == math.inf:
            self._found[date] = found.cost + rest, found.availability
        else:  # The search was cut short.
            self._bounds[date] = cutoff + abs(cutoff) * UNCERTAIN_TIE
        if found.price:
            self._prices[date] = found.price

    def _least(self, date: int) -> float:
        """Return a date's total, or its bound if that is unknown; inf if it misses the target."""
        if date not in self._found:
            return self._bounds[date]
        total, availability = self._found[date]
        return total if self._goal_at(date).reaches(np.array(availability)) else math.inf
