"""Finding how a history is laid out: with a row for each record, or a column for each period."""

from collections.abc import Sequence
from typing import NamedTuple

from lastbuy_excel.declaration.history import HISTORY
from lastbuy_excel.reading.cells import Grid, is_blank
from lastbuy_excel.reading.headings.heading_rows import with_years_above
from lastbuy_excel.reading.headings.history_headings import columns_in, installed_period
from lastbuy_excel.reading.inputs.given import Entry, Given
from lastbuy_excel.reading.inputs.table_rows import InputColumn
from lastbuy_excel.reading.text.periods import period_in

FIELDS = {field.key: field for field in HISTORY.columns}
_DEPTH, _BREADTH = 50, 1500


class Layout(NamedTuple):
    """Where a history's heading and columns are, and whether it has a column for each period."""

    heading: int
    """The row of the heading, or -1 for bare dates."""
    columns: dict[str, int]
    in_columns: bool = False

    @property
    def score(self) -> int:
        if self.heading < 0:
            return 1
        return len(self.columns) + (2 if self.in_columns else 0)


def layout_of(grid: Grid, outer: Given | None = None) -> Layout | None:
    """Return the layout under the row that heads a history best, or None if there is none."""
    found = []
    for row in range(min(len(grid.rows), _DEPTH)):
        values = with_years_above(grid, row)[:_BREADTH]
        columns = columns_in(values, outer)
        periods = {period for period in map(period_in, values) if period}
        labels = sum(_is_label(value) for value in values)
        if len(periods) > 1 and ("part" in columns or (labels <= 1 and len(periods) > 2)):
            named = {key: at for key, at in columns.items() if key == "part"}
            found.append(Layout(row, named, in_columns=True))
        elif columns.keys() & {"date", "period", "year"} and not periods:
            found.append(Layout(row, columns))
    filled = [values for values in grid.rows[:_DEPTH] if not all(map(is_blank, values))]
    if not found and filled and all(period_in(values[0]) for values in filled):
        return Layout(-1, {"date": 0, "quantity": 1})
    return max(found, key=lambda layout: ("part" in layout.columns, layout.score), default=None)


def _is_label(value: object) -> bool:
    return not is_blank(value) and not period_in(value) and not installed_period(value)


def tidy_column(key: str, at: int, values: Sequence[object]) -> InputColumn:
    """Return one of the history's columns as a solved copy has it."""
    return InputColumn(Entry(FIELDS[key], ()), at, [*values])
