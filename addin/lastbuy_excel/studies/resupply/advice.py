"""The answer in words."""

from collections.abc import Iterator

from lastbuy.support import Message, counted, share
from lastbuy_excel.declaration.wording import money, price
from lastbuy_excel.studies.resupply.case import Case

_LONGEST_HORIZON_SEARCHED = 100


def searches_live(case: Case) -> bool:
    """Say whether the smallest budget is searched for on every edit.

    Over a very long horizon that takes too long, so the search waits for its button.
    """
    return case.system.horizon <= _LONGEST_HORIZON_SEARCHED


def live_budget(case: Case) -> float | None:
    return case.advised_budget() if searches_live(case) else None


def recommendation(case: Case) -> Iterator[str]:
    plan, system = case.cheapest, case.system
    yield Message("Stock {}, for {}.", counted(plan.quantity, "spare"), price(plan.investment))
    yield Message("That starts at {} availability.", share(plan.availability))
    yield Message(
        "A budget of {} a year leaves at most {} at the end of year {}.",
        price(system.annual_budget),
        share(case.advised.bound[-1]),
        system.horizon,
    )
    if (least := live_budget(case)) is not None:
        yield Message("Keeping {} takes at least {} a year.", share(case.target), money(least))


def warnings(case: Case) -> Iterator[str]:
    system = case.system
    if system.demand_mean and system.annual_budget <= system.demand_mean:
        yield Message(
            "The budget is not above the {} that fails in an average year, so the stock keeps "
            "running down.",
            money(system.demand_mean),
        )
    over_budget = [
        part.part
        for part in system.parts
        if part.failures_per_year and part.purchase_price > system.annual_budget > 0
    ]
    if over_budget:
        others = f" (and {len(over_budget) - 1:,} more)" if len(over_budget) > 1 else ""
        yield (
            f"{over_budget[0]}{others} costs more than a year's budget, so it is never rebought: "
            "once its spares are gone, its next failure stops the system for good."
        )
    if (gap := case.cheapest.gap or 0) >= 0.005:
        yield Message(
            "The system is too large to prove this stock the cheapest: another could cost up "
            "to {} less.",
            money(gap),
        )
    if case.out_of_reach:
        yield Message(
            "No budget keeps {} with a stock that starts at {}: raise Minimum availability, or "
            "lower Availability to keep.",
            share(case.target),
            share(case.cheapest.availability),
        )
    if case.values["method"] == "two-moment":
        yield (
            "The two-moment bound is too hopeful for a tight budget, and far too low if a few "
            "dear parts dominate: compare 'exact'."
        )
    if case.has_stock and (empty := sum("stock" not in row for row in case.values["parts"])):
        yield f"Stock is empty for {empty:,} of the parts; today's order takes it as none."
    if case.has_stock and case.cash > system.annual_budget:
        yield "Cash left is more than a whole year's budget."
