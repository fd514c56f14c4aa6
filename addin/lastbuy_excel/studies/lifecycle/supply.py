"""The inputs on the end of supply, redesign and repair."""

from lastbuy_excel.declaration.inputs import SHARE, Section, Sides, pairs
from lastbuy_excel.studies.common_inputs import AS_REPAIRABLE, PRICE
from lastbuy_excel.studies.lifecycle.inputs import MODEL, UNITS

_YEAR = UNITS.within(0, 999)  # Years count from now, so a calendar year is refused.
LIFE = pairs(
    Sides(
        _YEAR,
        SHARE,
        "a whole number of years from now (not a calendar year), or different years with their "
        "chances, as in 3: 25%; 5: 75%",
        "first",
    )
)

SUPPLY = Section(
    "Supply and redesign",
    (
        MODEL.field("life", "Final order year", "laatste besteljaar", narrowed=LIFE),
        MODEL.field("miss_probability", "Chance of missing the notice", "kans op gemiste melding"),
        MODEL.field("monitoring_cost", "Monitoring cost", "bewakingskosten", measure="rate"),
        MODEL.field(
            "unplanned_redesign_cost",
            "Unplanned redesign cost",
            "kosten ongepland herontwerp",
            optional=True,
        ),
        MODEL.field(
            "planned_redesign_cost",
            "Planned redesign cost",
            "kosten gepland herontwerp",
            optional=True,
        ),
        MODEL.field("planned_years", "Planned years", "geplande jaren", narrowed=_YEAR),
        MODEL.field(
            "redesign_lead_time",
            "Redesign lead time",
            "doorlooptijd herontwerp",
            measure="duration",
        ),
        MODEL.field(
            "life_after_redesign", "Life after redesign", "levensduur na herontwerp", narrowed=LIFE
        ),
    ),
)

REPAIR = Section(
    "Repair",
    (
        MODEL.field(
            "repairable",
            "Repairable",
            "repareerbaar",
            optional=True,
            help="Empty: yes if a repair cost is given.",
            exported=AS_REPAIRABLE,
        ),
        MODEL.field("repair_cost", "Repair cost", share_of=PRICE),
        MODEL.field("repair_yield", "Repair yield"),
        MODEL.field("repair_window", "Repair window", "reparatietermijn", measure="duration"),
        MODEL.field(
            "last_repair_year", "Last repair year", "laatste reparatiejaar", narrowed=_YEAR
        ),
    ),
)
