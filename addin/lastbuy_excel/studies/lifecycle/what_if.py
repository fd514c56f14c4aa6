"""The inputs that pick a strategy and describe a world that turns out otherwise."""

from lastbuy.lifecycle import Part, Strategy
from lastbuy_excel.declaration.inputs import Field, Section, choice
from lastbuy_excel.declaration.model_inputs import ModelInputs
from lastbuy_excel.studies.lifecycle.inputs import UNITS
from lastbuy_excel.studies.lifecycle.supply import LIFE

_ACTUAL = ModelInputs(Part, "actual.")

NAMES: dict[Strategy, str] = {
    "rmb": "Buy everything now",
    "monitor_ltb": "Monitor and last buy",
    "monitor_redesign": "Redesign on notice",
    "planned_redesign": "Planned redesign",
    "unrestricted": "Decide each year",
}
_DUTCH = (
    "alles nu kopen",
    "bewaken en laatste koop",
    "herontwerp na melding",
    "gepland herontwerp",
    "elk jaar beslissen",
)
# The workbook's list offers the names; the keys of the model are understood as well.
_STRATEGY = choice(
    **{name: (key, dutch) for (key, name), dutch in zip(NAMES.items(), _DUTCH, strict=True)}
)

WHAT_IF = Section(
    "What if (optional)",
    (
        Field(
            "strategy",
            "Strategy to show",
            _STRATEGY,
            "Empty shows the best one.",
            aliases=("strategie", "method"),
        ),
        _ACTUAL.field(
            "life",
            "Actual final order year",
            "werkelijk laatste besteljaar",
            optional=True,
            narrowed=LIFE,
            help="If supply ends in another year than planned.",
        ),
        _ACTUAL.field(
            "miss_probability",
            "Actual chance of missing the notice",
            "werkelijke kans op gemiste melding",
            optional=True,
            help="100% means that nobody saw it.",
        ),
        Field(
            "actual.future_sales",
            "Actual future systems",
            UNITS,
            "If the forecast is wrong.",
            aliases=("werkelijke toekomstige systemen",),
        ),
        _ACTUAL.field(
            "failure_rate",
            "Actual failure rate",
            "werkelijke faalfrequentie",
            optional=True,
            help="Of one part in use.",
            measure="rate",
        ),
        _ACTUAL.field(
            "installed_base",
            "Actual installed base",
            "werkelijk in gebruik",
            optional=True,
            help="One value, or one for each year: 6; 7; 7",
        ),
        _ACTUAL.field(
            "fixed_demand",
            "Actual fixed demand",
            "werkelijke vaste vraag",
            optional=True,
            help="One value, or one for each year: 0; 2; 0",
        ),
        Field(
            "replan_year",
            "Year of the new plan",
            UNITS,
            "When you find out; empty means never.",
            aliases=("jaar van herplannen",),
        ),
        Field(
            "replan_strategy",
            "Strategy of the new plan",
            _STRATEGY,
            "Empty means Decide each year.",
            aliases=("strategie na herplannen",),
        ),
    ),
)
