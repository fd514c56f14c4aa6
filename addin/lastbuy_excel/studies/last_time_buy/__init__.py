"""The last time buy of one part, with repair and modification."""

from collections.abc import Callable, Iterable

from lastbuy import Timing
from lastbuy_excel.declaration.history import HISTORY
from lastbuy_excel.declaration.inputs import COUNT, Field, Kind
from lastbuy_excel.declaration.outputs import Figure, FirstScreen, Panel, Scalar, Variant
from lastbuy_excel.studies.history.tabs import demand_tabs
from lastbuy_excel.studies.last_time_buy import (
    advice,
    availability_tab,
    inputs,
    option_tabs,
    plan_tabs,
    report_tables,
    risk_tabs,
    rule_tabs,
    sensitivity_tabs,
    state_tab,
    warnings,
)
from lastbuy_excel.studies.last_time_buy.case import Case
from lastbuy_excel.studies.last_time_buy.inputs.missions import BY_INTERVAL, MISSION_TYPES
from lastbuy_excel.studies.last_time_buy.inputs.supply import RETIRED_SHIPS
from lastbuy_excel.study import Study


def _of_timing(key: str, label: str, style: str, read: Callable[[Timing], Scalar]) -> Figure[Case]:
    """Declare a figure that only a case with a modification has."""
    return Figure(key, label, style, lambda case: read(case.timing) if case.timing else None)


def _keys(figures: Iterable[Figure[Case]]) -> tuple[str, ...]:
    return tuple(figure.key for figure in figures)


_STATE = (
    Field("interval", "Interval", COUNT.within(1), "", required=True),
    Field("stock", "Stock", Kind("whole", "count", -1e9, 1e9), "", required=True),
    Field("failed", "Failed parts", COUNT.within(0, 1e9), "", required=True),
)

_KEEPING: tuple[Figure[Case], ...] = (
    Figure("quantity", "Quantity to buy", "count", lambda case: case.plan.quantity, "LTB_QUANTITY"),
    Figure("cost", "Expected cost", "money", lambda case: case.plan.cost, "LTB_COST"),
    Figure(
        "availability",
        "Availability",
        "percent",
        lambda case: case.plan.availability,
        "LTB_AVAILABILITY",
    ),
    Figure("fill_rate", "Fill rate", "percent", lambda case: case.plan.fill_rate),
)

_MODIFYING: tuple[Figure[Case], ...] = (
    Figure(
        "modify_at",
        "Modify in interval",
        "count",
        lambda case: case.timing and case.calendar.number(case.timing.best.modify_at),
        "LTB_MODIFY_AT",
    ),
    _of_timing(
        "bridge_quantity",
        "Quantity to buy until then",
        "count",
        lambda timing: timing.best.quantity,
    ),
    _of_timing("total", "Expected total cost", "money", lambda timing: timing.best.total),
    _of_timing("saving", "Saving on modifying at once", "money", lambda timing: timing.saving),
    _of_timing(
        "availability_before",
        "Availability before",
        "percent",
        lambda timing: timing.best.availability_before,
    ),
    _of_timing(
        "availability_after",
        "Availability after",
        "percent",
        lambda timing: timing.best.availability_after,
    ),
)

_ADVICE: tuple[Figure[Case], ...] = (
    Figure("advice_quantity", "Buy now", "count", lambda case: case.advice.quantity),
    Figure(
        "advice_dispose", "Dispose of now", "count", lambda case: case.advice.best.dispose or None
    ),
    Figure(
        "advice_modify_at",
        "Modify in interval",
        "count",
        lambda case: case.modified_in(case.advice.best),
    ),
    Figure("advice_cost", "Expected total cost", "money", lambda case: case.advice.cost),
    Figure("advice_availability", "Availability", "percent", lambda case: case.advice.availability),
    Figure(
        "lowest_availability",
        "In the worst interval",
        "percent",
        lambda case: case.advice.best.lowest_availability,
    ),
    Figure(
        "units_up", "Installed parts that work", "percent", lambda case: case.advice.best.units_up
    ),
)

_FIGURES: tuple[Figure[Case], ...] = (
    Figure("part", "Part", "text", lambda case: case.values.get("part")),
    Figure("method", "Method", "text", lambda case: case.method),
    Figure("horizon", "Horizon in intervals", "count", lambda case: case.calendar.last_interval),
    *_KEEPING,
    Figure("feasible", "Meets the targets", "text", lambda case: case.plan.feasible),
    Figure("simulated", "Simulated", "text", lambda case: case.plan.simulated),
    Figure(
        "standard_error",
        "Standard error of the cost",
        "money",
        lambda case: case.plan.standard_error,
    ),
    *_MODIFYING,
    *_ADVICE,
    Figure(
        "repairs",
        "How many repairs to start now, given the interval, the net stock and the failed parts",
        "count",
        Case.repairs,
        "LTB_REPAIRS",
        _STATE,
    ),
)

_VARIANTS = (
    Variant("Your inputs"),
    *(
        Variant(heading, (("method", method), ("quantity", ""), ("levels", "")))
        for heading, method in (("Thesis", "thesis"), ("Optimum", "optimal"))
    ),
)

_FIRST = (
    *("part", "end_date", "horizon", "failures_observed", "observed_years", "demand"),
    *("purchase_price", "stock", "backorder_cost", "min_availability"),
    *("repairable", "repair_cost", "repair_yield"),
)

_NEW_PART = {
    "investment": 100_000,
    "latest": 17,
    "demand": 0.125,
    "replacement_cost": 15_000,
    "holding_cost of price per year": 0.15,
    "backorder_cost per year": 50_000,
    "lead_time": 1,
}
_EXAMPLE = {
    "part": "Brake chopper",
    "interval_months": 3,
    "horizon": 44,
    "demand": 0.125,
    "purchase_price": 14898.97,
    "holding_cost of price per year": 0.15,
    "repair_cost of price": 0.40,
    "repair_yield": 5 / 6,
    "backorder_cost per year": 50_000,
    "salvage_value of price": 0.10,
    "interest_rate per year": 0.05,
    "consider_modification": True,
    "modification": _NEW_PART,
    "failures_observed": 6,
    "observed_years": 12,
    "mission_types": {"Harbour": 0.125, "Humanitarian": 0.25, "Piracy": 0.375},
    "sweep_input": "Repair yield",
}

_ABOUT = (
    (
        "The question",
        "The supplier takes one final order. Failed parts can be repaired, though not every "
        "repair works. The model finds how many to buy and when to repair for the lowest "
        "expected cost, and when to modify instead.",
    ),
    (
        "The advice",
        "Every option is priced with the best repair rule, on the same demand, targets and stock. "
        "The advice is the cheapest that meets the targets; a budget is a ceiling. With a count of "
        "failures or a demand uncertainty, it allows for not knowing the rate. Tables that "
        "follow your Method, and not the advice, say so.",
    ),
    (
        "Costs",
        "Purchase, holding, repairs and backorders, less salvage, each counted at the end of its "
        "interval and discounted to today. A backlog that is left at the horizon costs nothing "
        "more.",
    ),
    (
        "Availability",
        "The chance that no part is missing at the end of an interval, averaged over the "
        "intervals. The fill rate is the share of failures that finds a spare on the shelf.",
    ),
    (
        "Thesis and optimum",
        "The method 'thesis' gives the figures of the VBA tool. It repairs up to a level that "
        "assumes that repairs always work, and it drops failed parts beyond the number ever "
        "held. The method 'optimal' allows for failed repairs and drops nothing, so it never "
        "costs more. 'base-stock' is the thesis's rule without the dropping.",
    ),
    (
        "Limits",
        "Failures are independent, and a repaired part is as good as new. With batch repair and "
        "lead times together no exact method exists: the answer is then simulated, and says so. "
        "The thesis's mission examples are 0.1 to 0.7% dearer than this tool finds; the cause is "
        "unknown.",
    ),
    (
        "Sources",
        "L. Hellegers (2017), A quantitative comparison of obsolescence strategies for "
        "electrotechnical systems in the maritime sector, master's thesis, TU Eindhoven; the "
        "brake chopper is its example. Field conditions after Behfard, van der Heijden, Al "
        "Hanbali and Zijm (2015), Last time buy and repair decisions for spare parts.",
    ),
)

STUDY: Study[Case] = Study(
    key="last-time-buy",
    title="Last time buy",
    question="A part goes out of production: how many to buy, when to repair, and when to modify?",
    sections=inputs.SECTIONS,
    input_tables=(MISSION_TYPES, RETIRED_SHIPS, BY_INTERVAL, HISTORY),
    case=Case,
    varied_case=Case,
    recommendation=advice.recommendation,
    warnings=warnings.warnings,
    calendar=lambda case: case.calendar,
    first_screen=FirstScreen(_FIRST, report_tables.CHOICES.key, report_tables.COST_CHART),
    one_of=(
        ("end_date", "horizon"),
        ("failures_observed", "demand", "mtbf_hours", "mission_schedule", HISTORY.key),
        ("backorder_cost", "min_availability"),
    ),
    blank={**inputs.BLANK, "repairable": False},
    figures=_FIGURES,
    panels=(
        Panel("The advice", _keys(_ADVICE)),
        Panel("Keeping the part", _keys(_KEEPING), _VARIANTS),
        Panel("With modification", _keys(_MODIFYING), _VARIANTS),
    ),
    tabs=(
        rule_tabs.BASE_STOCK_TAB,
        state_tab.COST_MATRIX_TAB,
        availability_tab.AVAILABILITY_TAB,
        option_tabs.OPTIONS_TAB,
        plan_tabs.MODIFICATION_TAB,
        risk_tabs.RISK_TAB,
        sensitivity_tabs.SENSITIVITY_TAB,
        *demand_tabs(1),
    ),
    csv_table="curve",
    example=_EXAMPLE,
    about=_ABOUT,
    other_kernels=(
        {
            "method": "optimal",
            "repair_mode": "batch",
            "second_source_price": 50_000,
            "modification": {**_NEW_PART, "preparation": 2},
            "failures_observed": None,
            "observed_years": None,
        },
        {"min_availability": 0.95, "modification": {**_NEW_PART, "preparation": 2}},
        {"method": "optimal", "repairable": False},
    ),
)
