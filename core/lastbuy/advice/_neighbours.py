"""One fewer and one more than an option has, with all else about it the same."""

from collections.abc import Iterator
from typing import NamedTuple

from lastbuy.advice._option import Option
from lastbuy.advice._pricer import Pricer
from lastbuy.buy.curves._choice import Goal
from lastbuy.buy.part._order import possible
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.search._disposal import AS_ADVISED, Disposal

# A neighbour gets a repair rule of its own up to this much work, or this many simulated intervals.
_QUICK, _QUICK_TO_SIMULATE = 3e8, 40


class Neighbour(NamedTuple):
    """The advice with the next smaller or larger order.

    If the advice disposes of parts, it is the advice with one fewer or one more kept instead.

    Attributes
    ----------
    quantity, dispose, cost, availability, feasible
        The figures, as in `Option`.
    """

    quantity: int
    dispose: int
    cost: float
    availability: float
    feasible: bool


def neighbours_of(pricer: Pricer, option: Option, may_order: bool) -> Iterator[Neighbour]:
    """Yield the smaller neighbour and then the larger one, where they exist."""
    if (plan := option.plan) is None:
        return
    part, (search, goal) = pricer.part, pricer.question_of(option)
    limits = Goal(part.budget, part.min_availability)
    is_long = search.problem.reserve or search.problem.flow.horizon > _QUICK_TO_SIMULATE
    is_quick = search.effort(goal) <= _QUICK and not (search.problem.outruns_its_state and is_long)
    for quantity, opening in _places(plan, may_order):
        if is_quick:
            disposal = Disposal(opening, exactly=True) if plan.dispose else AS_ADVISED
            other = search.best(goal, quantity, disposal)
            opening, cost, reached = other._opening, other.cost, other.availability
            availability = pricer.like(option, other).availability
        else:
            # A start that lies far off, as a minimum order may, keeps no more than was searched.
            opening = min(opening, plan._curve.problem.openings - 1)
            (point,) = plan._points([quantity], [opening])
            _, cost, reached = point
            availability = option._availability_with(reached)
        cost += option.cost - plan.cost
        dispose = part.stock + quantity - opening
        yield Neighbour(quantity, dispose, cost, availability, limits.met(cost, reached))


def _places(plan: Plan, may_order: bool) -> list[tuple[int, int]]:
    """Return the order and the opening of each neighbour."""
    part, quantity = plan._curve.problem.part, plan.quantity
    if plan.dispose:
        fewest = part.stock + 1 if quantity else 0
        return [
            (quantity, each) for each in (plan._opening - 1, plan._opening + 1) if each >= fewest
        ]
    orders = possible(part, max(quantity, part.minimum_order) + part.pack_size)
    nearest = [*orders[orders < quantity][-1:].tolist(), *orders[orders > quantity][:1].tolist()]
    return [(each, part.stock + each) for each in nearest if may_order]
