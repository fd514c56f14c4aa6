"""Reading the table History: goods movements, dates of failures, or counts per period."""

from lastbuy_excel.declaration.history import PART
from lastbuy_excel.reading.cells import Grid, is_blank
from lastbuy_excel.reading.headings.heading_rows import any_heading, unmerged
from lastbuy_excel.reading.headings.history_headings import columns_in
from lastbuy_excel.reading.headings.meanings import Names
from lastbuy_excel.reading.history.assignment import HistoryColumns
from lastbuy_excel.reading.history.in_columns import read_columns
from lastbuy_excel.reading.history.in_rows import read_rows
from lastbuy_excel.reading.history.layout import Layout, history_choices, layout_of
from lastbuy_excel.reading.inputs.given import Given, GivenTable


def read_history(grid: Grid, outer: Given | None = None) -> GivenTable:
    """Read a history in any layout. `outer` has the user's choices, and the parts to plan."""
    grid = unmerged(grid)[0]
    if all(is_blank(value) for values in grid.rows for value in values):
        return GivenTable(grid.place(0, 0))
    layout = layout_of(grid, outer) or _unknown_layout(grid, outer)
    given = GivenTable(grid.place(max(layout.heading, 0), 0))
    columns = HistoryColumns(grid, layout, outer, given)
    if layout.in_columns:
        columns.settle_part()
        rows = read_columns(grid, layout.heading, columns, given)
    else:
        columns.settle_rows()
        if given.complaints:
            return given
        rows = read_rows(grid, layout.heading, columns, given)
    given.rows, given.units = rows, dict.fromkeys(rows.columns, "")
    return given


def _unknown_layout(grid: Grid, outer: Given | None) -> Layout:
    """Return a layout without a known date. Its columns can be shown, and asked about."""
    heading = any_heading(grid, Names((PART,)))
    if heading is None:
        return Layout(-1, {})
    return Layout(
        heading.rows.start, columns_in(grid.rows[heading.rows.start], history_choices(outer))
    )
