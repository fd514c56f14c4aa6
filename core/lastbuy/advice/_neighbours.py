"""One fewer and one more than an option has, with all else about it the same."""

from collections.abc import Iterator
from typing import NamedTuple

from lastbuy.advice._missed import missed_targets
from lastbuy.advice._option import Option
from lastbuy.advice._pricer import Pricer
from lastbuy.buy.part._order import possible
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.problem._minimum import is_plain_mean
from lastbuy.buy.search._disposal import AS_ADVISED, Disposal

# A neighbour gets a repair rule of its own up to this much work, or this many simulated intervals.
_QUICK, _QUICK_TO_SIMULATE = 3e8, 40


class Neighbour(NamedTuple):
    """The advice with the next smaller or larger order.

    If the advice disposes of parts, it is the advice with one fewer or one more kept instead.

    Attributes
    ----------
    quantity, dispose, cost, availability, feasible, missed
        The figures, as in `Option`.
    """

    quantity: int
    dispose: int
    cost: float
    availability: float
    feasible: bool
    missed: str


def neighbours_of(pricer: Pricer, option: Option, may_order: bool) -> Iterator[Neighbour]:
    """Yield the smaller neighbour and then the larger one, where they exist."""
    if (plan := option.plan) is None:
        return
    search, goal = pricer.question_of(option)
    is_long = search.problem.reserve or search.problem.flow.horizon > _QUICK_TO_SIMULATE
    is_quick = search.effort(goal) <= _QUICK and not (search.problem.outruns_its_state and is_long)
    if search.steers_each_interval(goal) and not search.is_brief and not search.tops_up:
        is_quick = False  # The noise in a search for prices would drown the effect of one part.
    for quantity, opening in _places(plan, may_order):
        disposal = Disposal(opening, exactly=True) if plan.dispose else AS_ADVISED
        disposal = disposal._replace(surplus=disposal.surplus or option.declined > 0)
        other = pricer.like(option, search.best(goal, quantity, disposal)) if is_quick else None
        # A rule that strains for a target out of reach spares no cost, and so compares badly.
        if other and (other.feasible or not option.feasible):
            yield as_neighbour(other)._replace(quantity=quantity)
        else:
            yield _with_the_same_rule(option, quantity, opening)


def as_neighbour(option: Option) -> Neighbour:
    figures = option.cost, option.availability, option.feasible, option.missed
    return Neighbour(option.quantity, option.dispose, *figures)


def _with_the_same_rule(option: Option, quantity: int, opening: int) -> Neighbour:
    part, plan = option._part, option.plan
    assert plan
    # A start that lies far off, as a minimum order may, keeps no more than was searched.
    opening = min(opening, plan._curve.problem.openings - 1)
    ((_, cost, reached),) = plan._points([quantity], [opening])
    cost += option.cost - plan.cost
    availability = option._availability_with(reached)
    if not is_plain_mean(part):
        reached = plan._curve.ordering(opening).outcome(opening)[1]
    missed = missed_targets(part, cost, reached, bool(option.modify_at))
    dispose = plan._curve.problem.stock + quantity - opening
    return Neighbour(quantity, dispose, cost, availability, not missed, missed)


def _places(plan: Plan, may_order: bool) -> list[tuple[int, int]]:
    """Return the order and the opening of each neighbour."""
    part, stock, quantity = plan._curve.problem.part, plan._curve.problem.stock, plan.quantity
    if plan.dispose:
        fewest = stock + 1 if quantity else 0
        return [
            (quantity, each) for each in (plan._opening - 1, plan._opening + 1) if each >= fewest
        ]
    orders = possible(part, max(quantity, part.minimum_order) + part.pack_size)
    nearest = [*orders[orders < quantity][-1:].tolist(), *orders[orders > quantity][:1].tolist()]
    return [(each, stock + each) for each in nearest if may_order]
