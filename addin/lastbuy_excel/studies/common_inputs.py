"""Inputs that several studies have."""

from lastbuy_excel.declaration.currency import CURRENCY_KEY
from lastbuy_excel.declaration.inputs import COUNT, NUMBER, TEXT, Exported, Field

PRICE = "purchase_price"
PART = Field(
    "part",
    "Part",
    TEXT,
    "Its name or number.",
)
FAILURES = (
    "failure rate, storingen, storingsfrequentie, faalfrequentie, uitval, vraag, verbruik, usage"
)
"""Other names of a failure rate, separated by commas."""
OPERATING_HOURS = Field(
    "operating_hours",
    "Operating hours",
    NUMBER.within(0, 8784),
    "Of each installed part; goes with MTBF.",
    "hours per year",
    measure="rate",
)
CURRENCY = Field(
    CURRENCY_KEY,
    "Currency",
    TEXT,
    "Of all amounts, such as GBP. Empty: that of the list, or else EUR. Nothing is converted.",
    aliases=("valuta",),
)
OWN_QUANTITY = Field(
    "quantity",
    "Quantity",
    COUNT,
    "Evaluate this order instead of the best.",
    "parts",
    ("order quantity", "bestelhoeveelheid"),
)

# Exports write these in the same way for every study that has them.
AS_PRICE = Exported(price="main", zero_means="the part is free")
AS_STOCK = Exported(adds_up=True, stands_for="stock")
AS_FAILURES = Exported(gives_demand=True, counts_failures=True)
AS_OPTIONAL = Exported(dash_is_empty=True)
AS_REPAIRABLE = Exported(
    opposite=r"consumable|expendable|(verbruiks|verbrauchs|wegwerp)(artikel|deel|goed|materiaal|"
    r"material|teil)|(not|non|niet|nicht|on|ir)(repai?rable|repareerbaar|herstelbaar|reparierbar)"
)
