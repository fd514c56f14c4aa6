"""When to modify: the options of one method, by date."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from lastbuy._message import Message, share
from lastbuy.advice._option import Option
from lastbuy.advice._pricer import Pricer
from lastbuy.buy._solve import search_for
from lastbuy.buy.curves._choice import ROUNDING
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._method import Method
from lastbuy.modification._inputs import Modification
from lastbuy.modification._result import Moment, Timing
from lastbuy.modification._schedule import Schedule, lead_time_warnings


def time_modification(
    part: Part,
    modification: Modification,
    method: Method | None = None,
    *,
    quantity: int | None = None,
) -> Timing:
    """Return the cost of modifying in each interval, with the best last time buy until then.

    For interval j, that is:

        total(j) = cost of the first j - 1 intervals
                   + discount^j * investment + the sum of discount^t * upkeep for t = j..horizon

    Each bridge meets the part's minimum availability if it can, and may dispose of surplus stock.
    The part's budget plays no role here, except under the method `advice`.

    Parameters
    ----------
    part, method
        The old part and the method, as for `optimise`.
    modification : Modification
        The new part. With a preparation time, the default method is `optimal`.
    quantity : int, optional
        A fixed order: 0 once the last order is past.

    Returns
    -------
    Timing

    Raises
    ------
    InputError
        If the modification's dates do not fit the horizon, and as `optimise` does.

    Examples
    --------
    >>> from lastbuy import examples
    >>> time_modification(examples.brake_chopper(), examples.brake_chopper_modification()).summary()
    'Modify in interval 17 and buy 1: expected cost 171,918.97.'
    """
    search = search_for(part, method or default_method(modification), quantity)
    pricer = Pricer(search, modification, by_method=method != "advice")
    return timing_of(pricer, quantity, every_date=True)


def default_method(modification: Modification | None) -> Method | None:
    """Return the method that a modification calls for, or None if it leaves that to the part."""
    return "optimal" if modification and modification.preparation is not None else None


def timing_of(
    pricer: Pricer, quantity: int | None, every_date: bool, best: Option | None = None
) -> Timing:
    """Return the moments to modify: with `every_date` all, or else the soonest and the best.

    The `best` is that of all fixed dates, unless it is given.
    """
    assert pricer.schedule
    best = best or pricer.best_date(quantity, or_never=True)
    if every_date:
        moments = _filled([*map(_moment, pricer.every_date(quantity))], pricer.schedule)
    else:
        moments = [_moment(pricer.modify(pricer.schedule.first, quantity)), _moment(best)]
    return Timing(tuple(moments), _moment(best), timing_warnings(pricer, best))


def _filled(priced: list[Moment], schedule: Schedule) -> list[Moment]:
    """Give each date that was skipped the order of the next one, and a cost in between."""
    moments = priced[:1]
    for before, after in pairwise(priced):
        for date in range(before.modify_at, min(after.modify_at - 1, schedule.last + 1)):
            ends = (before.modify_at, after.modify_at), (before.ltb_cost, after.ltb_cost)
            between = replace(
                after,
                modify_at=date + 1,
                ltb_cost=float(np.interp(date + 1, *ends)),
                modification_cost=float(schedule.costs[date]),
                upkeep=schedule.upkeep(date),
            )
            moments.append(between)
        moments.append(after)
    return moments


def timing_warnings(pricer: Pricer, chosen: Option) -> tuple[str, ...]:
    """Return the warnings about the new part, if it is fitted as in the `chosen` option."""
    assert pricer.schedule
    warnings, upkeep = lead_time_warnings(pricer.schedule.new), _moment(chosen).upkeep
    if upkeep and upkeep.availability < (pricer.part.min_availability or 0.0) - ROUNDING:
        warnings += (
            Message(
                "After modifying, availability is {}, below the minimum. "
                "The policy 'base-stock' keeps enough spares to meet it.",
                share(upkeep.availability),
            ),
        )
    return warnings


def _moment(option: Option) -> Moment:
    plan, schedule = option.plan, option._schedule if option.modify_at else None
    date = (option.modify_at or option._part.horizon + 1) - 1
    return Moment(
        modify_at=date + 1,
        quantity=option.quantity,
        ltb_cost=option.cost - option.modification_cost,
        modification_cost=option.modification_cost,
        availability_before=plan.availability if plan else None,
        upkeep=schedule.upkeep(date) if schedule else None,
        dispose=option.dispose,
    )
