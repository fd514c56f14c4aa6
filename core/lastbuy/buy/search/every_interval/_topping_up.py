"""The best opening, if each gets the lowest levels that keep to the limits.

Keeping to them adds to the cost of the rule without limits. That extra falls as the opening rises,
and ever more slowly, so a few openings bound it for all.
"""

from collections.abc import Callable

import numpy as np

from lastbuy._jit import Flags, Floats, Integers
from lastbuy.buy.curves._choice import ROUNDING
from lastbuy.buy.curves._curves import Curve
from lastbuy.buy.curves._pricing import Found
from lastbuy.buy.engines.levels import _levels
from lastbuy.buy.problem._problem import LOWEST_YIELD, Problem
from lastbuy.buy.problem._rules import ALWAYS, NEVER
from lastbuy.buy.search.every_interval._limits import Limits

_STEEPER = 1.5  # Levels move in whole steps, so the extra may fall faster than it just did.


def repairs_can_wait(problem: Problem) -> bool:
    """Say whether repair is the only supply, and nothing is gained by starting one early."""
    flow, cost = problem.flow, problem.part.repair_cost
    is_alone = not (problem.on_grid or flow.source_until or problem.expires)
    rises = isinstance(cost, tuple) and bool((np.diff(cost) > 0).any())
    lasts = flow.repair_yield >= LOWEST_YIELD and flow.repair_until >= problem.decisions
    return is_alone and lasts and not rises


def least_risk(problem: Problem, interval: int) -> Floats:
    """Bound each opening's chance of a stock-out in one interval, by repairing only for that."""
    flow, levels = problem.flow, np.full(problem.decisions, ALWAYS)
    if len(flow.losses):  # A part that is repaired too soon may be lost.
        levels[: max(interval - flow.lead, 0)] = NEVER
    charges = problem.stock_outs(1.0 * (np.arange(flow.horizon) == interval))
    return _levels.totals(problem, _levels.given_rule(problem, levels), charges)


class ToppingUp:
    """The openings that were topped up so far, from the curve that is `free` of limits."""

    def __init__(
        self, free: Curve, least_risk: Callable[[int], Floats], limits: Limits, tolerance: float
    ) -> None:
        self._free, self._least_risk = free, least_risk
        self._limits, self._tolerance = limits, tolerance
        self._plans: dict[int, Found] = {}
        self._possible = self._could_meet(int(np.flatnonzero(limits.counts)[-1]))

    def find(self, offered: Integers, cutoff: float) -> Found:
        """Return the best of the openings. What would cost more than `cutoff` is not improved."""
        openings = np.sort(offered)
        while True:
            plans = [self._plans[each] for each in self._plans if each in openings]
            met = [each.cost for each in plans if self._limits.are_met(each)]
            bar = min([cutoff, *(cost - self._tolerance * abs(cost) for cost in met)])
            bounds = self._bounds(openings)
            if bounds.min() < bar or (not plans and bounds.min() < np.inf):
                self._add(int(openings[bounds.argmin()]))
            elif (not met and cutoff == np.inf and openings[-1] not in self._plans) or not plans:
                self._add(int(openings[-1]))
            else:
                return self._limits.best(plans)

    def _add(self, opening: int) -> None:
        problem, limits = self._free.problem, self._limits
        rule, trace = _levels.topped_up(problem, self._free.rule, opening, limits.risks)
        curve = Curve(problem, rule).with_trace(opening, trace)
        self._plans[opening] = limits.found(curve, opening)
        if not limits.are_met(self._plans[opening]):
            self._possible &= self._could_meet(int(limits.used(curve, opening).argmax()))

    def _could_meet(self, interval: int) -> Flags:
        return self._least_risk(interval) <= float(self._limits.risks[interval]) + ROUNDING

    def _bounds(self, openings: Integers) -> Floats:
        """Bound the cost of each opening that is still to try from below; the others are inf."""
        free, extra = self._free.cost, np.zeros(len(openings))
        met = sorted(at for at, each in self._plans.items() if self._limits.are_met(each))
        known = [self._plans[at].cost - free[at] for at in met]
        for index, at in enumerate(met):
            after = index + 1 < len(met)
            rise = (known[index] - known[index + 1]) / (met[index + 1] - at) if after else 0.0
            below = known[index] + max(rise, 0.0) / _STEEPER * (at - openings)
            extra = np.maximum(extra, np.where(openings < at, below, 0.0))
            if index:
                fall = max((known[index - 1] - known[index]) / (at - met[index - 1]), 0.0)
                above = known[index] - _STEEPER * fall * (openings - at)
                extra = np.maximum(extra, np.where(openings > at, above, 0.0))
        is_open = self._possible.copy()
        is_open[list(self._plans)] = False
        return np.where(is_open[openings], free[openings] + extra, np.inf)
