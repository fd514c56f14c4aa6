"""Last time buys for a whole list of parts."""

from collections.abc import Iterator
from operator import attrgetter

from lastbuy_excel.declaration.outputs import Figure, FirstScreen
from lastbuy_excel.studies import last_time_buy
from lastbuy_excel.studies.history.tabs import demand_tabs
from lastbuy_excel.studies.parts_list import advice, inputs, outlook, tabs
from lastbuy_excel.studies.parts_list.case import Case
from lastbuy_excel.studies.parts_list.reading_tab import READING_TAB
from lastbuy_excel.studies.parts_list.single import single_study
from lastbuy_excel.study import Study

_HEADINGS = (
    "Part",
    "Demand (per year)",
    "Purchase price (per part)",
    "Repair yield",
    "Backorder cost (per year)",
    "Stock (parts)",
    "Last order date",
)
_PARTS = (
    ("Brake chopper", 0.5, 14898.97, 5 / 6, None, 0, "2027-02-28"),
    ("Rectifier module", 1.2, 8450, 0.7, None, 1, "2027-03-31"),
    ("Control card", 2.5, 2310, 0.9, None, 2, "2027-06-30"),
    ("Cooling pump", 0.8, 5600, 0.5, 20_000, 0, "2027-06-30"),
    ("Power supply", 3, 940, 0.6, 20_000, 4, "2027-09-30"),
    ("Operator panel", 0.3, 11_200, 0.6, 8000, 0, "2027-12-31"),
    ("Speed sensor", 1.5, 480, 0.4, None, 0, "2028-03-31"),
    ("Main contactor", 0.2, 3900, 0.8, None, 1, "2028-06-30"),
)

_TOTALS = (
    ("purchase", "Purchase now", "money"),
    ("cost", "Expected total cost", "money"),
    ("availability", "System availability", "percent"),
)

_ABOUT = (
    (
        "The question",
        "An obsolescence notice hits many parts. Each row is solved as in the study Last time "
        "buy, whose About tab explains the model. A row that cannot be read gets its own error "
        "and does not stop the others.",
    ),
    (
        "Demand",
        "Give it per interval or per year; or as MTBF with Operating hours and Installed base; "
        "or as Failures observed with Time observed; or as history, in a column for each period or "
        "on the History tab. Demand is for the whole fleet: it is not multiplied by Installed "
        "base.",
    ),
    (
        "Shared budget",
        "It caps the sum of the orders, and is spread for the lowest total cost or the highest "
        "system availability, which is the product of the parts' availabilities. A part that can "
        "meet its own targets still does. The split is the best possible, unless the answer says "
        "how far "
        "from the best it can be.",
    ),
    (
        "Beside the table",
        "The formulas of the study Last time buy can be filled down: give the defaults, the row "
        "of headings and the row of the part, as in "
        "=LTB_QUANTITY(Defaults,Parts!$A$5:$F$5,Parts!A6:F6). They take no account of a shared "
        "budget.",
    ),
    (
        "Example and source",
        "The brake chopper and the model are from L. Hellegers (2017), A quantitative comparison "
        "of obsolescence strategies for electrotechnical systems in the maritime sector, "
        "master's thesis, TU Eindhoven. The other parts are made up.",
    ),
)


def _totals(path: str, prefix: str = "", suffix: str = "") -> Iterator[Figure[Case]]:
    """Declare the totals that the case holds at `path`. Keys get `prefix`, and labels `suffix`."""
    for key, label, style in _TOTALS:
        yield Figure(prefix + key, label + suffix, style, attrgetter(f"{path}.{key}"))


STUDY: Study[Case] = Study(
    key="parts-list",
    title="Parts list",
    question="Many parts go out of production: how many of each to buy, maybe within one budget?",
    sections=inputs.SECTIONS,
    input_tables=inputs.TABLES,
    case=Case,
    recommendation=advice.recommendation,
    warnings=advice.warnings,
    failures=lambda case: len(case.failed),
    first_screen=FirstScreen(
        (
            *("shared_budget", "aim", "end_date", "horizon", "backorder_cost", "min_availability"),
            *("repairable", "repair_cost", "repair_yield", "holding_cost", "salvage_value"),
            *("interest_rate", "interval_months"),
        ),
        "urgent",
        outlook.SPEND_CHART,
    ),
    blank=last_time_buy.inputs.BLANK,
    figures=(
        Figure("solved", "Parts solved", "count", lambda case: len(case.plan.solved)),
        Figure("failed", "Parts that failed", "count", lambda case: len(case.failed)),
        *_totals("plan"),
        Figure(
            "gap", "The most that another split could gain", "percent", lambda case: case.plan.gap
        ),
        *_totals("plan.advised", prefix="advice_", suffix=", as advised"),
        Figure(
            "investment",
            "Investment in modifications",
            "money",
            lambda case: sum(row.investment for row in case.plan.advice if row),
        ),
    ),
    panels=(),
    tabs=(
        *tabs.TABS,
        READING_TAB,
        *demand_tabs(inputs.MOST_PARTS),
    ),
    example={
        "interval_months": 3,
        "start_date": "2027-01-01",
        "horizon years": 11,
        "holding_cost of price per year": 0.15,
        "repair_cost of price": 0.40,
        "backorder_cost per year": 50_000,
        "salvage_value of price": 0.10,
        "interest_rate per year": 0.05,
        "parts": [dict(zip(_HEADINGS, part, strict=True)) for part in _PARTS],
    },
    about=_ABOUT,
    live=False,
    csv_table="parts",
    one_row=lambda case, names: (last_time_buy.STUDY, single_study(case, names)),
    borrowed=(last_time_buy.STUDY,),
)
