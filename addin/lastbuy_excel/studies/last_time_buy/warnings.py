"""What to keep in mind about one part's inputs and its answer, a sentence each."""

from collections.abc import Iterator

from lastbuy.support import DOUBTFUL, Message, is_quick, ordering, share
from lastbuy_excel.declaration.wording import money
from lastbuy_excel.reading.inputs.values import Values
from lastbuy_excel.studies.last_time_buy.advice import NOTICEABLE, action
from lastbuy_excel.studies.last_time_buy.case import Case
from lastbuy_excel.studies.last_time_buy.harvest import in_every_interval
from lastbuy_excel.studies.last_time_buy.model import Setting, too_late_to_modify


def warnings(case: Case) -> list[str]:
    return [
        *(case.history.warnings if case.history else ()),
        *likely_slips(case.values, case.setting),
        *_about_the_answer(case),
        *_inputs_not_used(case),
    ]


def likely_slips(values: Values, setting: Setting) -> Iterator[str]:
    """Point out inputs that are allowed, but more often a mistake."""
    if values["purchase_price"] == 0:
        yield "The purchase price is zero."
    if values.get("second_source_price") == 0:
        yield "The second source price is zero, so its parts are free. Empty means none."
    yield from setting.demand.warnings
    if too_late_to_modify(values, setting.calendar):
        yield "The preparation would outlast the horizon, so modifying is left out."
    if count := in_every_interval(values):
        yield f"Harvest is taken as {count} in every interval; for once, say when: 20: {count}"
    prices = [values["purchase_price"], *(each.second for each in values.listed("price_breaks"))]
    if prices != sorted(prices, reverse=True):
        yield "A price break raises the price. Each is for one part, not for the order."


def _about_the_answer(case: Case) -> Iterator[str]:
    best, plan = case.advice.best, case.plan
    yield from (advised := case.advice.warnings_from(case.calendar.current_interval))
    if case.own_plan or case.method != "optimal":
        own = [*plan.warnings, *(case.timing.warnings if case.timing else ())]
        whose = "Your plan" if case.own_plan else f"By the method '{case.method}'"
        yield from (Message("{}: {}", whose, each) for each in own if each not in advised)
    if (up := best.units_up) is not None and best.availability < up - NOTICEABLE:
        yield Message(
            "Availability is the chance that not one part is missing. On average, {} of the "
            "installed parts work.",
            share(up),
        )
    if (cheapest := case.cheapest).cost < plan.cost and not case.own_plan and plan.feasible:
        yield Message(
            "The figures for keeping the part spend the budget on availability ({}). The cheapest "
            "is to {}, for {} at {}.",
            ordering(plan.quantity),
            ordering(cheapest.quantity),
            money(cheapest.cost),
            share(cheapest.availability),
        )
    if otherwise := case.if_uncertain:
        yield Message(
            "Demand is taken as certain. If it could be {}, the advice would {} to {}: give "
            "Failures observed or Demand uncertainty.",
            f"off by {DOUBTFUL:.0%}" if is_quick(case.scenario) else f"{DOUBTFUL:.0%} higher",
            "still be" if action(case, otherwise) == action(case, best) else "be",
            action(case, otherwise),
        )


def _inputs_not_used(case: Case) -> Iterator[str]:
    values = case.values
    repair_given = values.get("repair_yield") or "repair_cost" in values
    if values.get("repairable") is False and repair_given:
        yield "Repairable is no, so the repair cost and yield are not used."
    if "levels" in values and case.levels is None:
        yield (
            "The method 'optimal' finds its own repair rule, so your base-stock level is not used."
        )
    if overruled := [
        entry.field.label
        for entry in values.given.overruled.values()
        if not entry.blank and isinstance(values.get(entry.field.key), tuple)
    ]:
        yield f"The Missions tab replaces: {', '.join(overruled)}."
    if "start_date" not in values and values.keys() & {"end_date", "retired_ships"}:
        horizon, today = case.part.horizon, case.calendar.today
        yield f"Without a Start date, the {horizon} intervals count from {today}."
