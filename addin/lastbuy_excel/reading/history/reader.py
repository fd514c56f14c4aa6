"""Reading the table History: goods movements, dates of failures, or counts per period."""

from lastbuy_excel.reading.cells import Grid, is_blank
from lastbuy_excel.reading.headings.heading_rows import unmerged
from lastbuy_excel.reading.headings.history_headings import HOW_TO_NAME
from lastbuy_excel.reading.history.in_columns import read_columns
from lastbuy_excel.reading.history.in_rows import read_rows
from lastbuy_excel.reading.history.layout import layout_of
from lastbuy_excel.reading.inputs.given import Given, GivenTable


def read_history(grid: Grid, outer: Given | None = None) -> GivenTable:
    """Read a history in any layout. `outer` may map its headings."""
    grid = unmerged(grid)[0]
    if (layout := layout_of(grid, outer)) is None:
        given = GivenTable(grid.place(0, 0))
        if any(not is_blank(value) for values in grid.rows for value in values):
            given.complaints.append(
                f"{given.place}: this is no history; expected a column Date or Period, or a column "
                f"for each period. {HOW_TO_NAME}"
            )
        return given
    given = GivenTable(grid.place(max(layout.heading, 0), 0))
    rows = (read_columns if layout.in_columns else read_rows)(grid, layout, given)
    given.rows, given.units = rows, dict.fromkeys(rows.columns, "")
    return given
