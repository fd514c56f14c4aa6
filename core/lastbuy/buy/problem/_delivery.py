"""A problem that awaits one order, and the way from there to another order.

A position counts the order from the start, and the flow withholds it until it arrives. A rule's
levels in the wait are therefore higher by the size of the order.
"""

from dataclasses import dataclass

import numpy as np

from lastbuy._jit import Floats, Integers
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._service import shelf_losses
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._rules import ALWAYS, FIRST_TOTAL, NEVER, Rule


@dataclass(frozen=True)
class Awaiting:
    """The change to a problem in which so many parts are on order; None leaves that undecided."""

    parts: int | None

    def __call__(self, problem: Problem) -> Problem:
        part, flow = problem.part, problem.flow
        withheld = np.full(len(flow.withheld), max(-part.stock, 0))
        withheld[: part.delivery_time] += self.parts or 0
        uncharged = min(part.delivery_time, len(withheld)) if self.parts is None else 0
        losses = losses_after(part, uncharged)
        return problem.varied(
            flow=flow._replace(withheld=withheld, uncharged=uncharged, losses=losses)
        )


def losses_after(part: Part, uncharged: int) -> Floats:
    """Return the chance of a loss by interval. An undecided order must not be lost on its way."""
    losses = shelf_losses(part)
    losses[: uncharged + 1] = 0.0
    return losses


def awaited(problem: Problem) -> int:
    """Return the parts that are on order at the start, and not yet on the shelf."""
    return int(problem.flow.withheld[0]) + min(problem.part.stock, 0)


def with_opening(problem: Problem, rule: Rule, opening: int) -> tuple[Problem, Rule]:
    """Return the problem that awaits the order for another opening, and the same rule for it."""
    parts = max(opening - problem.stock, 0)
    more = parts - awaited(problem)
    waiting = min(max(problem.part.delivery_time - problem.flow.lead, 0), problem.flow.horizon)

    def raised(levels: Integers) -> Integers:
        rows = np.arange(len(levels)) % rule.starts[-1] < rule.starts[waiting]
        found: Integers = levels + more * (rows * ((levels > NEVER) & (levels < ALWAYS)).T).T
        return found

    boxes = rule.boxes.copy()
    boxes[:waiting, FIRST_TOTAL] += more
    moved = rule._replace(levels=raised(rule.levels), purchases=raised(rule.purchases), boxes=boxes)
    return Awaiting(parts)(problem), moved
