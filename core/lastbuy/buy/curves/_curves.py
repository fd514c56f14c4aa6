"""Curves: one rule, with its cost and availability for every opening."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Self

import numpy as np

from lastbuy._jit import Floats, kernel
from lastbuy._lazy import lazy
from lastbuy._running import threads_for
from lastbuy.buy.engines.grid import _grid
from lastbuy.buy.engines.levels import _levels
from lastbuy.buy.problem._arrays import (
    ATTEMPTS,
    BACKORDER,
    BOUGHT,
    ENDING,
    HOLDING,
    LEFT,
    MODIFIED,
    MODIFYING,
    REPAIR,
    RISK,
    SALVAGED,
    SHORT,
    SOURCE,
    Charges,
)
from lastbuy.buy.problem._delivery import Awaiting, with_opening
from lastbuy.buy.problem._minimum import is_plain_mean, mean_of
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._rules import Rule


@kernel
def add_up(
    trace: Floats, charges: Charges
) -> tuple[float, float, float, float, float, float, float]:
    """Return a trace's costs by kind in today's money, and then its availability.

    The kinds are second source, holding, repair, backorders, salvage and modification. The
    availability is over the time in which the part is kept.
    """
    source = holding = repair = backorder = salvage = modifying = risk = time = 0.0
    rates, discount, kept, served = charges.rates, 1.0, 1.0, 1.0
    for interval in range(len(trace)):
        discount *= charges.discount
        source += discount * rates[SOURCE, interval] * trace[interval, BOUGHT]
        holding += discount * rates[HOLDING, interval] * trace[interval, LEFT]
        repair += discount * rates[REPAIR, interval] * trace[interval, ATTEMPTS]
        backorder += discount * rates[BACKORDER, interval] * trace[interval, SHORT]
        ends = rates[ENDING, interval]
        sold = ends * trace[interval, LEFT] if ends else trace[interval, SALVAGED]
        salvage -= discount * charges.salvage * sold
        modifying += discount * rates[MODIFYING, interval] * trace[interval, MODIFIED]
        kept -= trace[interval, MODIFIED]
        risk, time = risk + served * trace[interval, RISK], time + served * kept
        served -= ends
    availability = min(max(1 - risk / time, 0.0), 1.0) if time > 1e-9 else 1.0
    return source, holding, repair, backorder, salvage, modifying, availability


@kernel
def repairs_at_a_loss(trace: Floats, charges: Charges, lead: int, repair_yield: float) -> bool:
    """Say whether much of the repair bill goes where even ending a backlog would not repay it."""
    rates, discount = charges.rates, charges.discount
    saved, spent, wasted = max(charges.salvage, 0.0) * discount ** len(trace), 0.0, 0.0
    for interval in range(len(trace) - lead - 1, -1, -1):
        saved += rates[BACKORDER, interval + lead] * discount ** (interval + lead + 1)
        price = rates[REPAIR, interval] * discount ** (interval + 1)
        spent += price * trace[interval, ATTEMPTS]
        wasted += price * trace[interval, ATTEMPTS] * (repair_yield * saved < price)
    return wasted > 0.25 * spent > 1e-9


class Curve:
    """One rule's figures. A backward pass prices every opening, and a forward pass traces one."""

    simulated = False
    capped = False
    _QUICK = 1e8  # Nobody notices passes of this much work.

    def __init__(
        self, problem: Problem, rule: Rule, totals: Floats | None = None, price: float = 0.0
    ) -> None:
        """Keep a rule. Its pass may have left `totals`, for this `price` of a stock-out."""
        self.problem, self.rule, self._known_totals, self._price = problem, rule, totals, price
        self._traces: dict[int, Floats] = {}
        self._errors: dict[int, float] = {}
        self._risks_in: dict[int, Floats] = {}
        self._settled: dict[int, tuple[float, float]] = {}

    @lazy
    def cost(self) -> Floats:
        if self._known_totals is None:
            return self._totals(self.problem.charges) + self.problem.outlays
        return self.priced - self._price * self._risk if self._price else self.priced

    @lazy
    def priced(self) -> Floats:
        """The cost, with the stock-outs at the price for which the rule was found."""
        assert self._known_totals is not None
        return self._known_totals + self.problem.outlays

    @lazy
    def availability(self) -> Floats:
        """The mean availability."""
        problem = self.problem
        if is_plain_mean(problem.part) and problem.aims_until is None:
            return self.reached
        return self._one_minus(self._weighted(mean_of(problem.part, problem.flow.horizon).weights))

    @lazy
    def reached(self) -> Floats:
        """The availability that is held against the minimum."""
        return self._one_minus(self._risk)

    @lazy
    def _risk(self) -> Floats:
        """For a minimum in every interval this is that of the last, which is mostly the worst."""
        weights, in_every_interval = self.problem.minimum
        if in_every_interval:
            return self.risk_in(int(np.flatnonzero(weights)[-1]))
        return self._weighted(weights)

    def risk_in(self, interval: int) -> Floats:
        """Return each opening's chance of a stock-out in one interval."""
        if interval not in self._risks_in:
            weights = 1.0 * (np.arange(self.problem.flow.horizon) == interval)
            self._risks_in[interval] = self._weighted(weights)
        return self._risks_in[interval]

    def figures(self, with_availability: bool) -> tuple[Floats, Floats | None]:
        """Return the cost and what is reached, by opening; optimistic until it is settled."""
        return self.cost, self.reached if with_availability else None

    def settle(self, openings: Sequence[int]) -> bool:
        """Make the figures of these openings exact, and say whether any was not."""
        minimum, wanted = self.problem.minimum, set(openings) - self._settled.keys()
        if not minimum.in_every_interval:
            return False
        for opening in wanted:  # Its worst interval bounds the other openings too.
            self._settled[opening] = self.outcome(opening)
            worst = int(minimum.risks(self.trace(opening)).argmax())
            self.reached = np.minimum(self.reached, self._one_minus(self.risk_in(worst)))
        return bool(wanted)

    def sharpen(self, opening: int) -> bool:
        """Start again with more effort if this opening's cost is too uncertain, and say so."""
        return False

    def trace(self, opening: int) -> Floats:
        if opening not in self._traces:
            self._follow([opening])
        return self._traces[opening]

    def start(self, opening: int, length: int) -> Floats | None:
        """Return a trace's first rows; None unless they come cheaply, and `cost` is exact."""
        if type(self) is not Curve or not _levels.applies(self.problem, self.rule):
            return None
        flow = self.problem.flow
        shorter = replace(self.problem, flow=flow._replace(horizon=min(length, flow.horizon)))
        return _levels.traces(shorter, self.rule, [opening], capped=False)[0]

    def with_trace(self, opening: int, trace: Floats) -> Self:
        """Keep a trace that was made along with the rule."""
        self._traces[opening] = trace
        return self

    def outcome(self, opening: int) -> tuple[float, float]:
        """Return the cost that the opening's trace adds up to, and what it reaches."""
        return self._outcome(opening, self.trace(opening))

    def point(self, opening: int) -> tuple[float, float]:
        """Return that cost, and the mean availability."""
        return self._point(opening, self.trace(opening))

    def near(self, opening: int, openings: Sequence[int]) -> Floats:
        """Return the costs and mean availabilities of `openings`, to show around the chosen one."""
        if not self.problem.part.delivery_time:
            return np.array([self.cost, self.availability])[:, openings]
        if _levels.sweep_work(self.problem) * len(openings) <= self._QUICK:
            return np.array([self.ordering(each).point(each) for each in openings]).T
        # The wait is about the same for every order.
        undecided = Curve(Awaiting(None)(self.problem), self.rule)
        figures = np.array([undecided.cost, undecided.availability])[:, [opening, *openings]]
        return self._moved(opening, figures)

    def ordering(self, opening: int) -> "Curve":
        """Return the curve for this opening, which is another if an order is awaited."""
        if not self.problem.part.delivery_time:
            return self
        return Curve(*with_opening(self.problem, self.rule, opening))

    def _moved(self, opening: int, figures: Floats) -> Floats:
        """Move rough figures so that the first, which are left out, would be the opening's."""
        cost, availability = figures[:, 1:] + (self.point(opening) - figures[:, 0])[:, None]
        return np.array([cost, availability.clip(0, 1)])

    def _point(self, opening: int, trace: Floats) -> tuple[float, float]:
        *kinds, availability = add_up(trace, self.problem.charges)
        return float(self.problem.outlays[opening]) + sum(kinds), availability

    def _outcome(self, opening: int, trace: Floats) -> tuple[float, float]:
        problem, (cost, mean) = self.problem, self._point(opening, trace)
        is_plain = is_plain_mean(problem.part) and problem.aims_until is None
        return cost, mean if is_plain else problem.minimum.reached(trace)

    def _weighted(self, weights: Floats) -> Floats:
        return self._totals(self.problem.stock_outs(weights))

    @staticmethod
    def _one_minus(risk: Floats) -> Floats:
        return np.minimum(np.maximum(1 - risk, 0), 1)

    def standard_error(self, opening: int) -> float:
        if not self.simulated:
            return 0.0
        self.trace(opening)
        return self._errors[opening]

    def _totals(self, charges: Charges) -> Floats:
        engine = _levels if _levels.applies(self.problem, self.rule) else _grid
        totals: Floats = engine.totals(self.problem, self.rule, charges)
        return totals

    def _follow(self, openings: list[int]) -> None:
        if self.capped or _levels.applies(self.problem, self.rule):
            traces = _levels.traces(self.problem, self.rule, openings, self.capped)
        else:
            traces = [_grid.trace(self.problem, self.rule, opening) for opening in openings]
        self._traces.update(zip(openings, traces, strict=True))


class DraftedCurve(Curve):
    """A rule from a coarse search, in the full problem."""

    def __init__(self, problem: Problem, rule: Rule, draft: Curve) -> None:
        super().__init__(problem, rule)
        self.draft = draft

    def near(self, opening: int, openings: Sequence[int]) -> Floats:
        """Return the figures; in a large case the coarse ones, moved to meet the chosen one's."""
        problem = self.problem
        if _levels.applies(problem, self.rule) and _levels.sweep_work(problem) <= self._QUICK:
            return super().near(opening, openings)
        return self._moved(opening, self.draft.near(opening, [opening, *openings]))


class BoundedCurve(Curve):
    """A rule whose every opening needs a pass of its own, so most are only bounded."""

    @lazy
    def cost(self) -> Floats:
        """A lower bound on each cost: the optimum with sequential repair, which is quick."""
        problem = self.problem
        if problem.flow.clears_backlog:
            problem = replace(problem, flow=problem.flow._replace(clears_backlog=False))
        _, totals, proven = _levels.best_rule(problem, problem.charges)
        if not proven:  # Salvage bends the last interval's cost, so it is bounded at its best.
            totals = _levels.best_rule(problem, problem.charges._replace(salvage=0.0))[1]
            owned = problem.lowest + problem.flow.failed + np.arange(len(totals))
            totals -= owned * problem.charges.salvage * problem.discounts[problem.flow.horizon - 1]
        totals += self.problem.outlays
        return totals - 1e-11 * np.abs(totals)

    def _weighted(self, weights: Floats) -> Floats:
        # The thesis's caps only ever take parts away, and no rule beats repairing all at once.
        rule = self.rule if self.capped else _levels.repair_all(self.problem)
        return _levels.totals(self.problem, rule, self.problem.stock_outs(weights))

    def near(self, opening: int, openings: Sequence[int]) -> Floats:
        self.settle(openings)
        return np.array([*map(self.point, openings)]).T

    def figures(self, with_availability: bool) -> tuple[Floats, Floats | None]:
        cost, availability = super().figures(with_availability)
        for opening, outcome in list(self._settled.items()):
            cost[opening] = outcome[0]
            if availability is not None:
                availability[opening] = outcome[1]
        return cost, availability

    def settle(self, openings: Sequence[int]) -> bool:
        wanted = [opening for opening in dict.fromkeys(openings) if opening not in self._settled]
        if not wanted:
            return False
        if (spare := -len(wanted) % self._group_size()) > 0:  # Neighbours are likely next.
            nearby = np.argsort(np.abs(np.arange(len(self.cost)) - wanted[0]), kind="stable")
            taken = {*wanted, *self._settled}
            wanted += [other for other in nearby.tolist() if other not in taken][:spare]
        if untraced := [opening for opening in wanted if opening not in self._traces]:
            self._follow(untraced)
        self._settled.update({opening: self.outcome(opening) for opening in wanted})
        return True

    def _group_size(self) -> int:
        raise NotImplementedError


class ThesisCurve(BoundedCurve):
    """The thesis's rule with its two caps, which take a forward pass for each opening."""

    capped = True

    def _group_size(self) -> int:
        return threads_for(_levels.capped_work(self.problem))
