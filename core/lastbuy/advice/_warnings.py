"""What to keep in mind about an option, a sentence each."""

from collections.abc import Iterator

import numpy as np

from lastbuy._message import Message, in_interval, joined, share
from lastbuy.advice._option import Option
from lastbuy.buy.part._inputs import Part
from lastbuy.modification._schedule import lead_time_warnings

_HIDDEN_DIP, _LIKELY = 0.1, 0.01


def warnings_about(option: Option, first_interval: int = 1) -> Iterator[str]:
    """Yield the warnings for a reader who knows the part's first interval as `first_interval`."""
    part, schedule, shift = option._part, option._schedule, first_interval - 1
    target = part.min_availability
    if not option.feasible:
        yield _missed_targets(option)
    under = option.first_below(target) if target else None
    yield from hidden_by_the_mean(
        option.availability,
        option.lowest_availability,
        option.lowest_at + shift,
        under and under + shift,
        option.chance_above_fleet,
    )
    if option._plan:
        yield from _surplus_harvest(part, shift)
    if option.simulated:
        yield (
            "No exact method covers these conditions, so a good rule was simulated: the cost has "
            f"a standard error of {option.standard_error:,.2f}."
        )
    if schedule and option.modify_at and schedule.switched(option.modify_at - 1):
        spares = schedule.upkeep(option.modify_at - 1).spares
        yield (
            f"The policy '{schedule.new.policy}' cannot reach the minimum availability, so the "
            f"new part is priced with 'base-stock', at {spares:,} in stock."
        )
    elif schedule and option.modify_at:
        yield from lead_time_warnings(schedule.new)


def _missed_targets(option: Option) -> str:
    budget, target, missed = option._part.budget, option._part.min_availability, []
    if budget is not None and option.cost > budget:
        missed.append(f"the budget of {budget:,.2f}")
    if target and option._old_availability < target:
        minimum = Message("the minimum availability of {}", share(target))
        if option.modify_at:
            minimum = Message(
                "{} before modifying, with {}", minimum, share(option._old_availability)
            )
        missed.append(minimum)
    return Message("No option meets the targets: the nearest misses {}.", joined(" and ", missed))


def _surplus_harvest(part: Part, shift: int) -> Iterator[str]:
    if not part.harvest:
        return
    harvest, demand = (
        np.broadcast_to(each, part.horizon)[::-1].cumsum()[::-1]
        for each in (part.harvest, part.demand)
    )
    at = int((harvest - demand).argmax())
    if harvest[at] > demand[at] + 1:
        yield (
            f"From interval {at + 1 + shift}, {harvest[at]:,.0f} parts are harvested and "
            f"{demand[at]:,.1f} are expected to fail. Holding them costs money: try fewer."
        )


def hidden_by_the_mean(
    mean: float, lowest: float, worst: int, first_under: int | None, above_fleet: float
) -> tuple[str, ...]:
    """Warn of a dip that the mean availability hides, and of more parts missing than installed."""
    found: tuple[str, ...] = ()
    if lowest < mean - _HIDDEN_DIP:
        since = ""
        if first_under:
            since = Message(", and is first under the minimum {}", in_interval(first_under))
        figures = share(lowest), in_interval(worst), since
        found += (Message("The mean hides a dip: availability is only {} {}{}.", *figures),)
    if above_fleet > _LIKELY:
        found += (
            f"There is a chance of {above_fleet:.0%} that more parts are missing than are "
            "installed. Missing parts cannot fail, so the cost is overstated and a smaller "
            "order may do.",
        )
    return found
