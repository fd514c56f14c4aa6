"""The inputs of a parts list: those of the last time buy, as columns and as defaults."""

from dataclasses import replace

from lastbuy_excel.declaration.fleet import FLEET
from lastbuy_excel.declaration.headings import HEADINGS
from lastbuy_excel.declaration.history import HISTORY
from lastbuy_excel.declaration.inputs import (
    FLAG,
    MONEY,
    TEXT,
    Field,
    InputTable,
    Section,
    choice,
)
from lastbuy_excel.studies.common_inputs import AS_OPTIONAL, CURRENCY, PART
from lastbuy_excel.studies.history.inputs import INTRODUCED, LIST_HISTORY_SECTION
from lastbuy_excel.studies.last_time_buy.inputs import MODEL_SECTIONS
from lastbuy_excel.studies.last_time_buy.inputs.supply import LAST_ORDER_DATE

MOST_PARTS = 150_000
_FIELDS = [
    field
    for section in MODEL_SECTIONS
    for field in section.fields
    if not field.in_table_only and field is not CURRENCY  # A list has one currency.
]

SHARED = Section(
    "One budget for all parts",
    (
        Field(
            "shared_budget",
            "Shared budget",
            MONEY,
            "The most that the orders together may cost.",
            aliases=("budget", "purchase budget", "inkoopbudget", "gezamenlijk budget"),
        ),
        Field(
            "aim",
            "Spread it for",
            choice(cost=("kosten",), availability=("beschikbaarheid",)),
            "The lowest cost, or the highest system availability.",
            aliases=("goal", "objective", "doel"),
            default="cost",
        ),
        Field(
            "budget_pays_modifications",
            "Modifications paid from it",
            FLAG,
            "Whether their investments count against the budget.",
            aliases=("modificaties uit budget",),
            default=False,
        ),
    ),
    optional=True,
)

GROUP = Field(
    "modification.group",
    "Modification group",
    TEXT,
    "Parts with the same name here are replaced by one modification.",
    aliases=("modificatiegroep",),
    exported=AS_OPTIONAL,
)
# Outside the range Defaults, which the formulas of a single last time buy must understand.
LIST_DEFAULTS = Section("Defaults: group", (GROUP,), optional=True)

# On this tab "Budget" means the shared one; a part's own budget can only be a column.
DEFAULTS = tuple(
    Section(
        f"Defaults: {section.topic[0].lower()}{section.topic[1:]}",
        tuple(field for field in section.fields if field.key not in (PART.key, "budget")),
        range_name="Defaults",
        row_defaults=True,
        optional=section.optional,
        remark=section.remark,
    )
    for section in MODEL_SECTIONS
)

PARTS = InputTable(
    "parts",
    "Parts",
    "Parts",
    "One row per part. Any input of the Input tab can be a column, named as there; add columns "
    "to the right, or paste your own table with its headings over this one. A unit in a heading "
    "holds for its column; without one, rates and costs are per interval. An empty cell takes "
    "the default. Columns such as 2024-03 are the part's history.",
    (
        *(replace(field, required=field is PART) for field in _FIELDS),
        GROUP,
        INTRODUCED,
    ),
    MOST_PARTS,
    aliases=("onderdelen",),
    required=True,
    raw=True,
    lists_parts=True,
    takes_history=True,
    shown=(
        "part",
        "demand",
        "purchase_price",
        "repair_yield",
        "backorder_cost",
        "stock",
        LAST_ORDER_DATE.key,
    ),
)

SECTIONS = (SHARED, *DEFAULTS, LIST_DEFAULTS, LIST_HISTORY_SECTION)
TABLES = (PARTS, FLEET, HISTORY, HEADINGS)
