"""What to keep in mind about an option, a sentence each."""

from collections.abc import Iterator

import numpy as np

from lastbuy._message import Message, counted, in_interval, share
from lastbuy.advice._option import Option
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.problem._variants import DOUBTFUL
from lastbuy.modification._schedule import lead_time_warnings

_HIDDEN_DIP, _LIKELY = 0.1, 0.01


def warnings_about(option: Option, first_interval: int = 1) -> Iterator[str]:
    """Yield the warnings for a reader who knows the part's first interval as `first_interval`."""
    part, schedule, shift = option._part, option._schedule, first_interval - 1
    target = part.min_availability
    if not option.feasible:
        yield Message("No option meets the targets: the nearest misses {}.", option.missed)
    if (plan := option.plan) and (plan.dispose or plan._spared):
        by_interval = option._by_interval[: option._kept_for]
        worst = int(by_interval.argmin())
        if plan.dispose:
            yield disposal_is_final(plan._opening, float(by_interval[worst]), worst + 1 + shift)
        if plan._spared:
            yield _spared(plan)
    if plan and part.repair_yield and part.repair_until != 0 and not plan._curve.problem.repairs:
        yield (
            "The cheapest plan makes no repairs, not even for a part that is missing. If that will "
            "not do, give a Backorder cost that says what a shortage costs."
        )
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
    if schedule and option.modify_at and (why := schedule.why_switched(option.modify_at - 1)):
        yield why
    elif schedule and option.modify_at:
        yield from lead_time_warnings(schedule.new)
        if schedule.own and part.tolerated_shortage:
            yield f"The policy '{schedule.new.policy}' does not count the new part's redundancy."


def is_thin(for_uncertainty: float, ordered: float) -> bool:
    """Say whether half an order or more is only there because the rate is not known."""
    return 0 < ordered <= 2 * for_uncertainty


def disposal_is_final(kept: int, lowest: float, worst: int) -> str:
    """Name the risk of keeping so few. `lowest` is the availability in the `worst` interval."""
    return Message(
        "Disposing is final. With {} left, the chance that a part is missing rises to {} {}.",
        counted(kept, "spare"),
        share(1 - lowest),
        in_interval(worst),
    )


def _spared(plan: Plan) -> str:
    if not plan.profile.demand.any():
        return "Demand is given as zero. The stock is kept even so, since disposing is final."
    return (
        f"Disposing is final, so the advice keeps {counted(plan._spared, 'spare')} more than would "
        f"pay at exactly this demand. They pay if it can be off by {DOUBTFUL:.0%}."
    )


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
