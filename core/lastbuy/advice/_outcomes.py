"""What an option comes to if the service ends at the horizon, and if it is extended."""

from typing import TYPE_CHECKING, NamedTuple

from lastbuy.buy.curves._curves import add_up
from lastbuy.buy.part._service import longest_service
from lastbuy.buy.problem._arrays import ENDING

if TYPE_CHECKING:
    from lastbuy.advice._option import Option


class Outcome(NamedTuple):
    """One way in which a possible extension turns out. The plan is the same in both.

    Attributes
    ----------
    extended : bool
        Whether the service goes on after the horizon.
    chance : float
        The chance of this outcome.
    cost, availability, lowest_availability
        The figures of the option if it comes about, as in `Option`.
    """

    extended: bool
    chance: float
    cost: float
    availability: float
    lowest_availability: float


def outcomes_of(option: "Option") -> tuple[Outcome, ...]:
    part, horizon = option._part, option._part.horizon
    if longest_service(part) == horizon or not (chance := part.extension_chance):
        return ()
    added = 0.0  # This is what the extension adds to the expected cost.
    if (plan := option.plan) and len(trace := plan._trace) > horizon:
        charges = plan._curve.problem.charges
        ending = charges._replace(rates=charges.rates.copy())
        ending.rates[ENDING, horizon - 1] = 1.0
        added = sum(add_up(trace, charges)[:-1]) - sum(add_up(trace[:horizon], ending)[:-1])
    if option._schedule:
        added += float(option._chance_by_date @ option._schedule.upkeep_from(horizon))
    longer, waited, cost = option._by_interval, option._waited, option.cost - added
    return tuple(
        Outcome(extended, share, total, float(each.mean()), float(each[waited:].min(initial=1)))
        for extended, share, total, each in (
            (False, 1 - chance, cost, longer[:horizon]),
            (True, chance, cost + added / chance, longer),
        )
    )
