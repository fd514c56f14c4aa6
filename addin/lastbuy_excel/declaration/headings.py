"""The table in which a user says what a column, a kind of transaction or a tab is."""

from lastbuy_excel.declaration.inputs import TEXT, Field, InputTable

OF_PARTS, OF_HISTORY, KINDS, TABS = "Parts", "History", "Transactions", "Tabs"
"""What a choice can be about: a column of either table, a kind of transaction, or a tab."""

IGNORE = "Ignore"
COUNTS, CANCELS = "Counts as demand", "Cancels demand"

HEADING = Field(
    "heading",
    "Your heading",
    TEXT,
    "As it stands above the column.",
    aliases=("column",),
    required=True,
)
READ_AS = Field(
    "read_as",
    "Read it as",
    TEXT,
    "An input, maybe with a unit. Or Ignore.",
    aliases=("your choice",),
)
FOUND_IN = Field(
    "table",
    "Found in",
    TEXT,
    f"{OF_PARTS}, {OF_HISTORY}, {KINDS} or {TABS}. Empty: a column of either table.",
)
HEADINGS = InputTable(
    "headings",
    "Headings",
    "Reading",
    "Your choices for the columns that were misread, or that lastbuy asks about.",
    (HEADING, READ_AS, FOUND_IN),
    most_rows=400,
)
