"""The tab that says how the parts table was understood."""

from lastbuy_excel.declaration.outputs import Column, Tab, Table
from lastbuy_excel.studies.common_columns import PART
from lastbuy_excel.studies.parts_list.case import Case

READING_TAB: Tab[Case] = Tab(
    "Reading",
    "How the parts table was understood. Check this before you rely on the results; the table "
    "Headings overrules it.",
    (
        Table(
            "columns",
            "How each column was read",
            (Column("column", "Column", "name"), Column("read_as", "Read as", "name")),
            lambda case: case.listed.readings,
            most_rows=200,
            terminal=True,
        ),
        Table(
            "skipped",
            "Rows that were skipped",
            (Column("row", "Row", "name"),),
            lambda case: [(line,) for line in case.listed.table.skipped],
            most_rows=1000,
            json=lambda case: case.listed.table.skipped,
            terminal=True,
        ),
        Table(
            "errors",
            "Parts that failed",
            (PART, Column("error", "Error", "sentence")),
            lambda case: [(row.listed.name, row.error) for row in case.failed],
            most_rows=1000,
            json=False,
            terminal=True,
        ),
    ),
)
