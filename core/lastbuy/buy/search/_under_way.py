"""Fitting a rule to parts that are under way, of which the search that found it knew nothing.

Such parts call for another order and other levels. Those are searched by simulation, with the
same failures for every trial, so that a few lifetimes tell the trials apart.
"""

from typing import NamedTuple

import numpy as np

from lastbuy._jit import Integers
from lastbuy.buy.curves._choice import Goal
from lastbuy.buy.curves._curves import Curve
from lastbuy.buy.curves._pricing import Found
from lastbuy.buy.curves._simulated_curves import CorrectedCurve
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._rules import ALWAYS, FIRST_TOTAL, NEVER, NO_BATCH, UP_TO, Rule

_FURTHER = (-1, 0, 1, 2, 3, 4, 5, 6, 8)  # These steps from a draft's order are simulated.
_NEARBY = (-1, 0, 1)
_MOST_STEPS = 8
_WORTHWHILE = 5e-4  # A step has to gain this share of the cost.


class Shift(NamedTuple):
    """By how much a plan differs from its draft."""

    openings: int = 0
    """The number of places further among the openings that are offered."""
    repairing: int = 0
    buying: int = 0

    def curve(self, problem: Problem, quicker: Curve) -> CorrectedCurve:
        return CorrectedCurve(problem, self._rule(problem, quicker.rule), quicker)

    def opening(self, offered: Integers, drafted: int) -> int:
        return int(_around(offered, drafted, np.array([self.openings]))[0])

    def _rule(self, problem: Problem, rule: Rule) -> Rule:
        """Return the rule with higher levels. A table has no levels, and moves as a whole."""
        flow, boxes, purchases = problem.flow, rule.boxes.copy(), rule.purchases.copy()
        levels = _raised(rule.levels, self.repairing)
        boxes[:, FIRST_TOTAL] += self.repairing
        purchases[:, UP_TO] = _raised(purchases[:, UP_TO], self.buying)
        if len(purchases) and problem.repairs:  # Parts are only bought once the queue is empty.
            purchases[:, UP_TO] = np.minimum(purchases[:, UP_TO], levels)
        batch_yield = flow.repair_yield if flow.batch and not len(boxes) else NO_BATCH
        return rule._replace(
            levels=levels, purchases=purchases, boxes=boxes, batch_yield=batch_yield
        )


def best_shift(
    problem: Problem, quicker: Curve, draft: Found, goal: Goal, offered: Integers
) -> Shift:
    """Return the shift with the least cost, counting stock-outs at the draft's price."""
    flow, offered = problem.flow, np.sort(offered)
    under_way = problem.demand[: flow.horizon].mean() * (flow.return_lead + flow.lead)
    step, drafted = max(round(under_way / 8), 1), int(np.searchsorted(offered, draft.opening))

    def tried(shift: Shift, steps: tuple[int, ...]) -> tuple[float, Shift]:
        """Return the best of some openings for these levels, after its priced cost."""
        openings = _around(offered, draft.opening, shift.openings + step * np.array(steps))
        cost, availability = shift.curve(problem, quicker).compare(openings.tolist())
        priced = cost - draft.price * availability
        # A smaller order that misses the target would be made up for at any price.
        priced[(openings < draft.opening) & ~goal.reaches(availability)] = np.inf
        place = int(np.searchsorted(offered, openings[priced.argmin()]))
        return float(priced.min()), shift._replace(openings=place - drafted)

    lowest, best = tried(Shift(), _FURTHER)
    if problem.is_coarse:  # A table of many plans has no time for more.
        return best
    buys_by_levels = flow.source_until and not len(quicker.rule.boxes)
    for level in ("repairing", "buying") if buys_by_levels else ("repairing",):
        for way in step, -step:
            start = best
            for _ in range(_MOST_STEPS):
                priced, shift = tried(best._replace(**{level: getattr(best, level) + way}), _NEARBY)
                if priced > lowest - _WORTHWHILE * abs(draft.cost):
                    break
                lowest, best = priced, shift
            if best is not start:
                break
    return best


def _around(offered: Integers, opening: int, places: Integers) -> Integers:
    """Return the openings that lie these `places` from one, as far as there are any."""
    rising = np.sort(offered)
    found: Integers = rising[np.clip(np.searchsorted(rising, opening) + places, 0, len(rising) - 1)]
    return np.unique(found)


def _raised(levels: Integers, parts: int) -> Integers:
    """Raise each level, but lower none so far that a backlog would be left."""
    finite = (levels > NEVER) & (levels < ALWAYS)
    return np.where(finite, np.maximum(levels + parts, np.minimum(levels, 0)), levels)
