"""Doubts and remarks about rows whose cells may not mean what they seem to."""

import re
from collections.abc import Sequence

from lastbuy.support import background, quoted
from lastbuy_excel.reading.cells import Grid, is_blank, without_blanks
from lastbuy_excel.reading.headings.columns import Columns
from lastbuy_excel.reading.headings.meanings import Names, Role
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.refusal import some
from lastbuy_excel.reading.text.numbers import number_in
from lastbuy_excel.reading.text.words import words

_E_NOTATION = re.compile(r"\s*\d(?:[.,]\d+)?E\+\d\d\s*", re.IGNORECASE)
_SPECIAL = re.compile(
    r"(specialstock|spstock|specialevoorraad|sonderbestand)(ind|indicator)?|sobkz"
)
_EXACT_DIGITS = 15


def shifted(grid: Grid, heading: int, rows: Sequence[int]) -> dict[int, str]:
    """Return a doubt for each line of text with more or fewer cells than it should have.

    A decimal comma in a comma-separated line shifts its cells, and so does a lost separator.
    """
    width, lengths = len(grid.rows[heading]), [len(grid.rows[row]) for row in rows]
    # Some programs drop or add empty cells at the end of every line.
    few = max(1, len(rows) // 10)
    odd_if_short = sum(length < width for length in lengths) <= few
    odd_if_long = sum(length > width for length in lengths) <= min(few, len(rows) - 1)
    return {
        row: (
            f"{grid.place(row, 0)}: this row has {length} cells and the heading {width}; look for "
            "a stray or missing separator, or a line break in a cell."
        )
        for row, length in zip(rows, lengths, strict=True)
        if (length < width and odd_if_short)
        or (length > width and (odd_if_long or not all(map(is_blank, grid.rows[row][width:]))))
    }


def doubts(grid: Grid, rows: list[int], columns: Columns) -> dict[int, str]:
    """Return doubts by row: lost digits, a figure across inputs, a struck cell or an old doubt."""
    found, named = {}, columns.name_column
    if named is not None:
        found = {
            row: (
                f"{grid.place(row, named)}: {quoted(name)} has lost its last digits to Excel's "
                "scientific notation. Export it again, with this column as text."
            )
            for row, name in zip(rows, grid.column(named, rows), strict=True)
            if _lost_digits(name)
        }
    wanted = set(rows) if grid.merged or grid.struck else set()
    for row, at in sorted(grid.struck, reverse=True):
        if row in wanted and at in columns.inputs and not is_blank(grid.cell(row, at).value):
            found[row] = (
                f"{grid.place(row, at)}: this is struck through. Delete it, or remove the line."
            )
    for _, row, left, _, width in grid.merged:
        spans = sum(left <= at < left + width for at in columns.inputs) if width > 1 else 0
        if spans > 1 and row in wanted and number_in(grid.cell(row, left).value) is not None:
            found[row] = f"{grid.place(row, left)}: one number is merged across several inputs."
    for at in columns.having(Role.REFUSED):
        for row, reason in zip(rows, grid.column(at, rows), strict=True):
            if not is_blank(reason):
                found[row] = f"{grid.place(row, at)}: empty this cell once the row is right."
    return found


def _lost_digits(name: object) -> bool:
    if isinstance(name, float | int):  # It may have been saved as 5.99917E+12 and opened again.
        return name >= 10**_EXACT_DIGITS or (name >= 1e11 and name == float(f"{name:.5e}"))
    return isinstance(name, str) and "+" in name and bool(_E_NOTATION.fullmatch(name))


def remark_on_hidden(grid: Grid, rows: list[int], columns: Columns, given: GivenTable) -> None:
    if hidden := [row for row in rows if row in grid.hidden_rows]:
        given.remarks.append(
            f"{len(hidden):,} of the {len(rows):,} rows are hidden or filtered out, from "
            f"{grid.place(hidden[0], 0)}, and are read too. Delete those that should not count."
        )
    given.remarks += [
        background(f"The column {columns.quoted_heading(at)} is hidden, and is read too.")
        for at in columns.inputs
        if at in grid.hidden_columns
    ]


def remark_on_special_stock(grid: Grid, rows: list[int], columns: Columns) -> None:
    """Point out SAP's special stock, since a supplier's consignment (K) is not the user's yet."""
    for at in columns.having(Role.LOCATION) if columns.standing_for("stock") is not None else ():
        is_special = _SPECIAL.fullmatch("".join(words(columns.readings[at].name)))
        cells = without_blanks(grid.column(at, rows)) if is_special else ()
        if marks := sorted({str(each).strip() for each in cells}):
            columns.given.remarks.append(
                f"Special stock ({some(marks)}) is counted as your own. Remove the rows that are "
                "not, such as a supplier's consignment (K)."
            )


def remark_on_inputs(grid: Grid, heading: int, names: Names, given: GivenTable) -> None:
    """Point out each label with a value above a table: it looks like a default, but is skipped."""
    for row, values in enumerate(grid.rows[:heading]):
        label, value, *_ = *without_blanks(values), None, None
        if number_in(value) is not None and names.exact.find(str(label)):
            given.remarks.append(
                f"{grid.place(row, 0)}: {quoted(label)} stands above the table, and is not read. "
                "Make it a column, or give it on a tab of its own or with --set."
            )
