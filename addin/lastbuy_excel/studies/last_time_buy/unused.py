"""The inputs that play no part beside the others. Each gets a warning, so that none is lost."""

from collections.abc import Collection, Iterable, Iterator

from lastbuy_excel.reading.inputs.values import Values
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
NO_HISTORY = "There is no history"


def idle_inputs(values: Values, setting: Setting, by_history: bool) -> Idle:
    """Return the inputs of one part that are given, and play no part in the advice."""
    count = given_among(values, ["failures_observed", "observed_years"] if by_history else [])
    found = dict.fromkeys(count, "There is a history")
    for reason, keys in (*_on_demand(values, setting), *_on_supply(values, setting)):
        for key in given_among(values, keys):
            found.setdefault(key, reason)
    return found


def given_among(values: Values, keys: Iterable[str]) -> list[str]:
    """Return the keys that have a value. A workbook shows the defaults, so those do not count."""
    fields = values.form.fields
    return [
        key
        for key in keys
        if key in values and values[key] != getattr(fields.get(key), "default", None)
    ]


def not_used(values: Values, idle: Idle, keys: Collection[str] | None = None) -> Iterator[str]:
    """Word the idle inputs, or those among the `keys`, in a sentence for each reason."""
    tables = {table.key: f"the table {table.label}" for table in values.form.input_tables}
    by_reason: dict[str, list[str]] = {}
    for key, reason in idle.items():
        if keys is None or key in keys:
            by_reason.setdefault(reason, []).append(
                tables.get(key) or values.form.fields[key].label
            )
    for reason, (*others, last) in by_reason.items():
        listed = f"{', '.join(others)} and {last} are" if others else f"{last} is"
        yield f"{reason}, so {listed} not used."


def _on_demand(values: Values, setting: Setting) -> Iterator[tuple[str, Iterable[str]]]:
    demand = setting.demand
    if demand.mission_schedule is None:
        yield "There is no mission schedule", ["mission_types"]
    else:
        yield "The mission schedule sets the demand", ["operating_hours"]
    if demand.mtbf_hours is None:
        yield "There is no MTBF", ["operating_hours"]
    if "failures_observed" not in values:
        yield "There is no Failures observed", ["observed_years"]
    elif demand.is_stated and "demand_uncertainty" in values:
        yield "The demand and its uncertainty are given", ["failures_observed", "observed_years"]
    elif demand.is_stated:
        reason = "Beside a given demand, Failures observed only says how sure that demand is"
        yield reason, ["observed_years"]


def _on_supply(values: Values, setting: Setting) -> Iterator[tuple[str, Iterable[str]]]:
    scenario, calendar, _ = setting
    part, new = scenario.part, scenario.modification
    if not part.repair_yield or part.repair_until == 0:
        reason = "No repair may start any more" if part.repair_yield else "The Repair yield is 0"
        reason = "Repairable is no" if values.get("repairable") is False else reason
        # A second source is as quick as a repair.
        lead = ["repair_lead_time"] if part.second_source_price is None else []
        yield reason, [key for key in (*_OF_REPAIR, *lead) if values.get(key)]
    for key in "repair_until", "second_source_until":
        if values.get(key, 0) >= calendar.last_interval:
            yield f"The horizon has only {calendar.last_interval:,} intervals", [key]
    if part.second_source_until == 0:
        yield "The second source takes no more orders", ["second_source_price"]
    if not part.harvest:
        yield "Nothing is harvested", ["harvest_yield"]
    if scenario.quantity is not None and not values.get("quantity"):
        yield "The last order is past", _OF_THE_ORDER
    if values.get("consider_modification") is False:
        yield "Consider modification is no", _NEW_PART
    elif new is None and not too_late_to_modify(values, calendar):
        yield "There is no modification", _NEW_PART
    elif new and new.policy != "age":
        yield f"The Policy is '{new.policy}'", _OF_AGE
