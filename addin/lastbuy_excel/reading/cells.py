"""Cells as every source hands them over."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache, reduce
from typing import NamedTuple, Protocol

from lastbuy_excel.reading.refusal import Refusal

MOST_ROWS = 200_000
MOST_COLUMNS = 16_384
MOST_CELLS = 6_000_000

# What a formula holds in a file that no spreadsheet has calculated.
UNCALCULATED = "#UNCALCULATED"

_CORNER = re.compile(r"\$?([A-Z]{0,3})\$?([0-9]*)")
_LAST_ROW = 1_048_576


class Limits(NamedTuple):
    """The largest file that is read."""

    rows: int = MOST_ROWS
    cells: int = MOST_CELLS
    file_bytes: int = 100_000_000


HISTORY_LIMITS = Limits(2_000_000, 40_000_000, 300_000_000)
_limits = ContextVar("limits", default=Limits())  # noqa: B039


def limits() -> Limits:
    """Return the limits that hold now."""
    return _limits.get()


@contextmanager
def within(other: Limits) -> Iterator[None]:
    """Read files with other limits in this block."""
    token = _limits.set(other)
    try:
        yield
    finally:
        _limits.reset(token)


def check_size(what: str, rows: int, columns: int = 0, cells: int = 0) -> None:
    """Refuse a grid beyond the limits. `what` is the subject of the complaint."""
    most = limits()
    if rows > most.rows or columns > MOST_COLUMNS or max(cells, rows * columns) > most.cells:
        raise Refusal(
            f"{what} is too large; the limit is {most.rows:,} rows, {MOST_COLUMNS:,} columns and "
            f"{most.cells:,} cells, empty ones between the others included."
        )


def check_bytes(what: str, size: int, most: int) -> None:
    """Refuse a size above `most`. `what` has the subject and the verb of the complaint."""
    if size > most:
        raise Refusal(f"{what} {size / 1e6:,.0f} MB; the limit is {most / 1e6:,.0f} MB.")


@cache
def column_letters(column: int) -> str:
    """Return the letters of a column, where 0 is A."""
    more, letter = divmod(column, 26)
    return (column_letters(more - 1) if more else "") + chr(ord("A") + letter)


def sheet_prefix(sheet: str) -> str:
    """Return what stands before an address on this sheet, such as "Input!"."""
    plain = sheet.isalpha()
    return (sheet if plain else "'" + sheet.replace("'", "''") + "'") + "!"


class Area(NamedTuple):
    """A rectangle on a sheet; rows and columns count from 0."""

    sheet: str
    row: int
    column: int
    height: int = 1
    width: int = 1

    def reference(self) -> str:
        return sheet_prefix(self.sheet) + self.address()

    def address(self) -> str:
        first = f"${column_letters(self.column)}${self.row + 1}"
        last = f"${column_letters(self.column + self.width - 1)}${self.row + self.height}"
        return first if first == last else f"{first}:{last}"

    def holds(self, row: int, column: int) -> bool:
        return 0 <= row - self.row < self.height and 0 <= column - self.column < self.width

    def place(self, row: int, column: int) -> str:
        """Return the address of a cell that is counted from this area's corner."""
        cell = f"{column_letters(self.column + column)}{self.row + row + 1}"
        return sheet_prefix(self.sheet) + cell


def area_at(sheet: str, address: str) -> Area:
    """Return the area at an address such as $A$7:$C$70, B2, $A:$C or $1:$3."""
    corners = [_CORNER.fullmatch(corner) for corner in address.upper().split(":")]
    first, last = corners[0], corners[-1]
    if first is None or last is None:
        raise ValueError(f"{address} is not one block of cells")
    top, bottom = int(first[2] or 1), int(last[2] or _LAST_ROW)
    left, right = (
        reduce(lambda number, letter: 26 * number + ord(letter) - ord("A") + 1, letters, 0)
        for letters in (first[1] or "A", last[1] or "XFD")
    )
    return Area(sheet, top - 1, left - 1, bottom - top + 1, right - left + 1)


def line_place(row: int, column: int) -> str:
    """Word where a cell is in a file without tabs."""
    return f"row {row + 1}, column {column_letters(column)}"


def _no_format(row: int, column: int) -> str:
    return ""


@dataclass(frozen=True, eq=False, slots=True)
class Grid:
    """Rows of values, maybe ragged: None, text, a number or a date. Errors are their text."""

    rows: Sequence[Sequence[object]]
    place: Callable[[int, int], str]
    number_format: Callable[[int, int], str] = _no_format
    split_text: bool = False
    """Whether the rows were split from lines of text, where a stray separator shifts cells."""
    merged: Sequence[Area] = ()
    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()
    struck: Collection[tuple[int, int]] = ()
    """The row and column of each cell that is struck through."""
    shows_units: bool = False
    """Whether any number format may state a scale or a period."""

    def cell(self, row: int, column: int) -> "Cell":
        values = self.rows[row]
        return Cell(values[column] if column < len(values) else None, self, row, column)

    def column(self, at: int, rows: Sequence[int]) -> list[object]:
        """Return a column's bare values in these rows, which is many times cheaper than cells."""
        lines = self.rows
        try:
            return [lines[row][at] for row in rows]
        except IndexError:
            return [lines[row][at] if at < len(lines[row]) else None for row in rows]

    def cells(self) -> "list[Cell]":
        return [
            Cell(value, self, row, column)
            for row, values in enumerate(self.rows)
            for column, value in enumerate(values)
        ]

    def part(self, row: int, column: int, height: int, width: int) -> "Grid":
        """Return a rectangle as a grid of its own, whose cells keep their places."""
        return Grid(
            [values[column : column + width] for values in self.rows[row : row + height]],
            lambda down, across: self.place(row + down, column + across),
            lambda down, across: self.number_format(row + down, column + across),
            merged=[
                area._replace(row=area.row - row, column=area.column - column)
                for area in self.merged
                if area.row >= row and area.column >= column
            ],
            hidden_rows={at - row for at in self.hidden_rows},
            hidden_columns={at - column for at in self.hidden_columns},
            struck={(down - row, across - column) for down, across in self.struck},
            shows_units=self.shows_units,
        )


class Cell(NamedTuple):
    """A value, with the grid and the position that it came from."""

    value: object
    grid: Grid
    row: int
    column: int

    @property
    def place(self) -> str:
        return self.grid.place(self.row, self.column)

    @property
    def number_format(self) -> str:
        return self.grid.number_format(self.row, self.column)


class Several(tuple[object, ...]):
    """A list that a case file has in one cell of a table."""

    def __str__(self) -> str:
        return "; ".join(map(str, self))


def lone_cell(value: object, place: str) -> Cell:
    """Return a cell that stands in no sheet, and that complaints call `place`."""
    return Grid(((value,),), lambda row, column: place).cell(0, 0)


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def without_blanks(values: Iterable[object]) -> list[object]:
    return [value for value in values if not is_blank(value)]


class Book(Protocol):
    """A workbook, open in Excel or on disk."""

    def area(self, name: str) -> Area | None:
        """Return where a defined name points, if it exists and still points at cells."""

    def grid(self, area: Area) -> Grid:
        """Return the area's cells, as far as the sheet is used."""
