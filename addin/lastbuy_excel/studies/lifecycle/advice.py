"""The answer in words."""

from collections.abc import Iterator

from lastbuy.support import Message, share
from lastbuy_excel.declaration.wording import money
from lastbuy_excel.studies.lifecycle.case import Case
from lastbuy_excel.studies.lifecycle.what_if import NAMES


def recommendation(case: Case) -> Iterator[str]:
    plan, best = case.plan, case.comparison.best
    order = f"order {plan.first_order:,.0f} now" if plan.first_order else "order nothing now"
    if plan.years[0].redesigns > 0.5:
        order += " and start the redesign"
    yield f"{NAMES[plan.strategy]}: {order}."
    yield Message(
        "That gives {} availability up to year {}, at an expected cost of {}.",
        share(plan.availability),
        case.part.horizon,
        money(plan.cost),
    )
    if not plan.feasible:
        yield "It misses the minimum availability."
    elif plan is not best:
        yield f'The best strategy is "{NAMES[best.strategy]}".'
    elif extras := [
        (extra, name)
        for key, name in NAMES.items()
        if key not in (best.strategy, "unrestricted") and (extra := case.extra(key)) is not None
    ]:
        extra, name = min(extras)
        included = ", backorders included" if case.part.min_availability is None else ""
        yield Message('"{}" costs {} more{}.', name, money(extra), included)


def warnings(case: Case) -> Iterator[str]:
    plan, worst = case.plan, case.worst_year
    if worst.availability < plan.availability - 0.1:
        yield (
            f"Availability falls to {worst.availability:.0%} in year {worst.year}, which the "
            "average hides."
        )
    if case.part.repairable and not case.part.repair_cost:
        yield "Repair cost is empty or zero, so repairs count as free."
    if "unplanned_redesign_cost" not in case.values:
        yield "Unplanned redesign cost is empty, so a redesign counts as free."
    if "planned_years" in case.values and "planned_redesign_cost" not in case.values:
        yield "Planned redesign cost is empty, so a planned redesign counts as free."
    if len({row.supply for row in plan.decisions() if row.year == 0}) > 1:
        yield "The order now is an average, as supply may end this year: see Decisions."
