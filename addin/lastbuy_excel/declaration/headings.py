"""The table in which a user says what a heading means."""

from lastbuy_excel.declaration.inputs import TEXT, Field, InputTable

HEADINGS = InputTable(
    "headings",
    "Headings",
    "Reading",
    "Only if a column was misread or left aside. Give its heading, and "
    'what to read it as: an input such as "Stock" or "Demand per month"; or Price unit, Currency, '
    "Location, Year or Ignore.",
    (
        Field("heading", "Your heading", TEXT, "As it stands above the column.", required=True),
        Field("read_as", "Read it as", TEXT, "An input, maybe with a unit.", required=True),
    ),
    most_rows=200,
)
