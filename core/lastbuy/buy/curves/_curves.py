"""Curves: one rule, with its cost and availability for every opening."""

from collections.abc import Sequence
from dataclasses import replace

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
    rates, discount, kept = charges.rates, 1.0, 1.0
    for interval in range(len(trace)):
        discount *= charges.discount
        source += discount * rates[SOURCE, interval] * trace[interval, BOUGHT]
        holding += discount * rates[HOLDING, interval] * trace[interval, LEFT]
        repair += discount * rates[REPAIR, interval] * trace[interval, ATTEMPTS]
        backorder += discount * rates[BACKORDER, interval] * trace[interval, SHORT]
        salvage -= discount * charges.salvage * trace[interval, SALVAGED]
        modifying += discount * rates[MODIFYING, interval] * trace[interval, MODIFIED]
        kept -= trace[interval, MODIFIED]
        risk, time = risk + trace[interval, RISK], time + kept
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

    def __init__(
        self, problem: Problem, rule: Rule, totals: Floats | None = None, price: float = 0.0
    ) -> None:
        """Keep a rule. Its pass may have left `totals`, for this `price` of a stock-out."""
        self.problem, self.rule, self._known_totals, self._price = problem, rule, totals, price
        self._traces: dict[int, Floats] = {}
        self._errors: dict[int, float] = {}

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
        return np.minimum(np.maximum(1 - self._risk, 0), 1)

    @lazy
    def _risk(self) -> Floats:
        return self._totals(self.problem.stock_outs)

    def figures(self, with_availability: bool) -> tuple[Floats, Floats | None]:
        """Return cost and availability by opening; optimistic bounds for those not yet settled."""
        return self.cost, self.availability if with_availability else None

    def settle(self, openings: Sequence[int]) -> bool:
        """Make the figures of these openings exact, and say whether any was not."""
        return False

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

    def outcome(self, opening: int) -> tuple[float, float]:
        """Return the cost and availability that the opening's trace adds up to."""
        return self._outcome(opening, self.trace(opening))

    def near(self, opening: int, openings: Sequence[int]) -> Floats:
        """Return the costs and availabilities of `openings`, to show around the chosen one."""
        self.settle(openings)
        return np.array(self.figures(with_availability=True))[:, openings]

    def _outcome(self, opening: int, trace: Floats) -> tuple[float, float]:
        *kinds, availability = add_up(trace, self.problem.charges)
        return float(self.problem.outlays[opening]) + sum(kinds), availability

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

    _QUICK = 1e8  # Nobody notices a backward pass of this much work.

    def __init__(self, problem: Problem, rule: Rule, draft: Curve) -> None:
        super().__init__(problem, rule)
        self.draft = draft

    def near(self, opening: int, openings: Sequence[int]) -> Floats:
        """Return the figures; in a large case the coarse ones, moved to meet the chosen one's."""
        problem = self.problem
        if _levels.applies(problem, self.rule) and _levels.sweep_work(problem) <= self._QUICK:
            return super().near(opening, openings)
        coarse = np.array(self.draft.figures(with_availability=True))
        shift = self.outcome(opening) - coarse[:, opening]
        cost, availability = coarse[:, openings] + shift[:, None]
        return np.array([cost, availability.clip(0, 1)])


class BoundedCurve(Curve):
    """A rule whose every opening needs a pass of its own, so most are only bounded."""

    def __init__(self, problem: Problem, rule: Rule) -> None:
        super().__init__(problem, rule)
        self._settled: dict[int, tuple[float, float]] = {}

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

    @lazy
    def availability(self) -> Floats:
        # The thesis's caps only ever take parts away, and no rule beats repairing all at once.
        rule = self.rule if self.capped else _levels.repair_all(self.problem)
        return np.minimum(1 - _levels.totals(self.problem, rule, self.problem.stock_outs), 1)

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
