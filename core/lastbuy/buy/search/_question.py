"""The best rule and opening for one goal, among the openings that a question allows."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from lastbuy._jit import Floats, Integers
from lastbuy.buy.curves._choice import Goal, choose
from lastbuy.buy.curves._curves import Curve
from lastbuy.buy.curves._pricing import Found, Pricing
from lastbuy.buy.part._order import possible
from lastbuy.buy.problem._estimates import likely_price, worth_searching
from lastbuy.buy.search import _thresholds as thresholds
from lastbuy.buy.search._disposal import Disposal
from lastbuy.buy.search.every_interval._limits import Limits
from lastbuy.buy.search.every_interval._prices import IntervalPrices
from lastbuy.buy.search.every_interval._topping_up import ToppingUp

if TYPE_CHECKING:
    from lastbuy.buy.search._search import Search


class Question:
    """One choice of openings. Asked again for a goal nearby, it goes on from the rules it has."""

    def __init__(
        self, search: "Search", quantity: int | None, disposal: Disposal, price: float
    ) -> None:
        last = search.problem.last_quantity
        given = (disposal.fewest or 0) - search.problem.stock if disposal.exactly else quantity
        if given is not None and given > last:  # A series of orders can share such steps.
            search = search.up_to(max(last, 1) << math.ceil(math.log2(given / max(last, 1))))
        self._quantity, self._disposal, self._price = quantity, disposal, price
        self._is_given = given is not None
        self.offered: Integers
        self._left_out: set[int] = set()
        self._share, self._by_prices = 1.0, False
        self._topping_up: ToppingUp | None
        self._begin(search)

    def find(self, goal: Goal, cutoff: float = math.inf, only_opening: bool = False) -> Found:
        """Return the best rule and opening, with more orders if needed. See `Pricing.best`."""
        while True:
            found = self._found(goal, cutoff, only_opening)
            if self._is_given or (needed := self._needed(found, goal, cutoff)) is None:
                return found
            self._price = found.price or self._price
            self._begin(self._search.up_to(needed))

    @property
    def is_slow(self) -> bool:
        return self._search.work > thresholds.SLOW

    def steers_each_interval(self, goal: Goal) -> bool:
        return self._search.steers_each_interval(goal)

    def at(self, price: float) -> Curve | None:
        """Return the best rule at this price of a stock-out, for the orders searched so far."""
        return self._search.at(price)

    def repriced(self, limits: Limits, steps: Floats, opening: int) -> tuple[Curve, int]:
        """Return the rule with other prices by interval, and the best opening from this one up."""
        assert self._prices
        return self._prices.moved(limits, steps, self.offered[self.offered >= opening])

    def aim_at(self, share: float, by_prices: bool = False) -> None:
        """Allow each interval this share of the risk, if the minimum holds in every interval.

        `by_prices` asks for a rule that can be `repriced`.
        """
        self._share, self._by_prices, self._topping_up = share, by_prices, None

    def leave_out(self, openings: Iterable[int]) -> bool:
        """Stop offering these openings, unless none would be left. Say whether any is left."""
        left_out = {*self._left_out, *openings}
        others = self.offered[[each not in left_out for each in self.offered.tolist()]]
        if not len(others):
            return False
        self.offered, self._left_out = others, left_out
        return True

    def _begin(self, search: "Search") -> None:
        self._search = search
        self.offered = self._disposal.openings(search.problem, self._quantity)
        self._pricing: Pricing | None = None
        self._topping_up = None
        self._prices: IntervalPrices | None = None
        if self._left_out:
            self.leave_out(())

    def _found(self, goal: Goal, cutoff: float, only_opening: bool) -> Found:
        search, offered, problem = self._search, self.offered, self._search.problem
        if search.steers_each_interval(goal):
            return self._in_every_interval(goal, cutoff, only_opening)
        if search.has_rules and goal.has_targets:
            if len(offered) == 1 and (nearest := self._out_of_reach(goal)):
                return nearest
            if self._pricing is None:
                rough = problem.is_coarse or not search.is_small(goal)
                first = self._price or likely_price(problem, goal.min_availability)
                tolerance = thresholds.TOLERANCE_IF_SLOW if self.is_slow else thresholds.TOLERANCE
                self._pricing = Pricing(search.at, tolerance if rough else 0.0, first)
            if found := self._pricing.best(goal, offered, cutoff, only_opening):
                return found
        curve, opening = search.curve, int(offered[0])
        if len(offered) > 1:
            opening = choose(curve, goal, offered)
        else:
            curve.sharpen(opening)
            curve.settle([opening] if goal.has_targets else [])
        cost, availability = curve.figures(goal.has_targets)
        reached = 1.0 if availability is None else float(availability[opening])
        return Found(curve, opening, float(cost[opening]), reached)

    def _in_every_interval(self, goal: Goal, cutoff: float, only_opening: bool) -> Found:
        assert goal.min_availability is not None
        search, problem = self._search, self._search.problem
        limits = Limits(problem, goal.min_availability, self._share)
        is_rough = problem.is_coarse or not search.is_small(goal)
        if search.tops_up and not self._by_prices:
            tolerance = thresholds.TOLERANCE * is_rough
            self._topping_up = self._topping_up or ToppingUp(
                search.curve, search.least_risk, limits, tolerance
            )
            return self._topping_up.find(self.offered, cutoff)
        is_rough = is_rough or not search.is_brief
        turns = thresholds.TURNS[is_rough + self.is_slow]
        turns = min(turns, thresholds.TURNS_TO_RANK) if is_rough and only_opening else turns
        hurries = is_rough and (only_opening or problem.on_grid or search.work > thresholds.COSTLY)
        self._prices = self._prices or IntervalPrices(problem, thresholds.CLOSE, turns, hurries)
        return self._prices.find(limits, self.offered, cutoff)

    def _out_of_reach(self, goal: Goal) -> Found | None:
        """Return the plan that repairs every part, if even that misses the target.

        A given order often does.
        """
        problem, opening = self._search.problem, int(self.offered[0])
        if goal.budget is not None or problem.part.backorder_cost is not None or problem.on_grid:
            return None
        if problem.flow.source_until or len(problem.flow.losses):
            return None
        if (curve := self._search.at(math.inf)) is None:
            return None
        found = Found(curve, opening, *curve.outcome(opening))
        return None if goal.met(found.cost, found.availability) else found

    def _needed(self, found: Found, goal: Goal, cutoff: float) -> int | None:
        """Return how far the search has to go, if a larger order could still beat this one."""
        problem = self._search.problem
        part, last = problem.part, problem.last_quantity
        if last >= problem.most_quantity:
            return None
        reached = goal.reaches(np.array(found.availability))
        doubled = min(2 * last + part.pack_size, problem.most_quantity)
        at_the_end = found.opening - problem.stock + part.pack_size >= last
        has_steps = part.price_breaks or max(part.minimum_order, part.pack_size) > last
        if goal.budget is not None and not (reached and goal.min_availability is not None):
            needed = min(worth_searching(problem, max(goal.budget, found.cost)), doubled)
        elif not reached:
            needed = min(doubled, worth_searching(problem, cutoff))
        elif problem.reserve or (problem.is_coarse and not has_steps):
            # A modification may end the holding of stock, so there is no useful bound.
            needed = doubled if at_the_end else 0
        else:
            needed = worth_searching(problem, min(found.cost, cutoff))
        if needed <= last:
            return None
        if reached and not self._disposal.surplus:
            needed = int(possible(part, needed)[-1])
        at_limit = possible(part, problem.most_quantity)[-1] <= last
        return None if at_limit or needed <= last else needed
