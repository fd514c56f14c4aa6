"""The inputs that play no part beside the others. Each gets a warning, so that none is lost."""

from collections.abc import Iterable, Iterator

from lastbuy_excel.reading.inputs.values import Values
from lastbuy_excel.reading.text.units import parse_unit
from lastbuy_excel.studies.common_inputs import PRICE
from lastbuy_excel.studies.common_sentences import given_among
from lastbuy_excel.studies.history.inputs import HISTORY_SECTION
from lastbuy_excel.studies.last_time_buy.inputs.modification import MODIFICATION
from lastbuy_excel.studies.last_time_buy.inputs.supply import ORDER_TERMS
from lastbuy_excel.studies.last_time_buy.model import Setting, too_late_to_modify

Idle = dict[str, str]
"""The key of each input that plays no part, with the reason."""

_OF_REPAIR = (
    *("repair_cost", "repair_yield", "repair_mode", "repair_until"),
    *("return_yield", "return_lead_time", "failed_stock", "levels"),
)
_NEW_PART = [field.key for field in MODIFICATION.fields if field.key != "consider_modification"]
_OF_AGE = "modification.weibull_shape", "modification.planned_cost"
_OF_THE_ORDER = [field.key for field in ORDER_TERMS.fields]
OF_THE_HISTORY = [field.key for field in HISTORY_SECTION.fields]
NO_HISTORY = "there is no history"


def idle_inputs(values: Values, setting: Setting, by_history: bool) -> Idle:
    """Return the inputs of one part that are given, and play no part in the advice."""
    count = given_among(values, ["failures_observed", "observed_years"] if by_history else [])
    found = dict.fromkeys(count, "there is a history")
    for reason, keys in (*_on_demand(values, setting), *_on_supply(values, setting)):
        for key in given_among(values, keys):
            found.setdefault(key, reason)
    return found


def _on_demand(values: Values, setting: Setting) -> Iterator[tuple[str, Iterable[str]]]:
    demand = setting.demand
    if demand.mission_schedule is None:
        yield "there is no mission schedule", ["mission_types"]
    else:
        yield "the mission schedule sets the demand", ["operating_hours"]
    if demand.mtbf_hours is None:
        yield "there is no MTBF", ["operating_hours"]
    if "failures_observed" not in values:
        yield "there is no Failures observed", ["observed_years"]
    elif demand.is_stated and "demand_uncertainty" in values:
        yield "the demand and its uncertainty are given", ["failures_observed", "observed_years"]
    elif demand.is_stated:
        reason = "the demand is given, and Failures observed only says how sure it is"
        yield reason, ["observed_years"]


def _on_supply(values: Values, setting: Setting) -> Iterator[tuple[str, Iterable[str]]]:
    scenario, calendar, _ = setting
    part, new = scenario.part, scenario.modification
    if not part.repair_yield or part.repair_until == 0:
        reason = "no repair may start any more" if part.repair_yield else "the Repair yield is 0"
        reason = "Repairable is no" if values.get("repairable") is False else reason
        # A second source is as quick as a repair.
        lead = ["repair_lead_time"] if part.second_source_price is None else []
        yield reason, [key for key in (*_OF_REPAIR, *lead) if values.get(key)]
    for key in "repair_until", "second_source_until":
        if values.get(key, 0) >= calendar.last_interval:
            yield f"the horizon has only {calendar.last_interval:,} intervals", [key]
    if part.second_source_until == 0:
        yield "the second source takes no more orders", ["second_source_price"]
    if not part.harvest:
        yield "nothing is harvested", ["harvest_yield"]
    if scenario.quantity is not None and not values.get("quantity"):
        price = [] if _has_share_of_price(values) else [PRICE]
        yield "the last order is past", [*price, *_OF_THE_ORDER]
    if values.get("consider_modification") is False:
        yield "Consider modification is no", _NEW_PART
    elif new is None and not too_late_to_modify(values, calendar):
        yield "there is no modification", _NEW_PART
    elif new and new.policy != "age":
        yield f"the Policy is '{new.policy}'", _OF_AGE


def _has_share_of_price(values: Values) -> bool:
    entries = (each for each in values.given.entries.values() if each.field.share_of == PRICE)
    units = (parse_unit(each.unit, each.field) for each in entries if not each.blank)
    return any(unit and unit.of_price for unit in units)
