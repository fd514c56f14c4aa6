"""The rows of a table, kept by column. A cell becomes an `Entry` only when it is asked for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, overload

from lastbuy_excel.reading.cells import Cell, Grid, is_blank, lone_cell
from lastbuy_excel.reading.inputs.given import Entry
from lastbuy_excel.reading.inputs.scalars import as_text


class InputColumn(NamedTuple):
    """The values of one input in a table, and the column of the grid that they came from."""

    entry: Entry
    """What its entries share: all but their cell."""
    at: int
    values: list[object]


@dataclass(eq=False)
class TableRows(Sequence[Mapping[str, Entry]]):
    """A table's rows, each of which maps the keys of its inputs to their entries."""

    grid: Grid
    lines: Sequence[int]
    """For each row, the row of the grid that it came from."""
    columns: dict[str, InputColumn] = field(default_factory=dict)
    changed: dict[str, dict[int, Entry]] = field(default_factory=dict)
    """The entries that are more than their cell, such as a sum, by key and row."""

    def __len__(self) -> int:
        return len(self.lines)

    @overload
    def __getitem__(self, index: int) -> Mapping[str, Entry]: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Mapping[str, Entry]]: ...
    def __getitem__(self, index: int | slice) -> object:
        found = range(len(self))[index]
        return _Row(self, found) if isinstance(found, int) else [_Row(self, at) for at in found]

    def __iter__(self) -> Iterator[Mapping[str, Entry]]:
        return (_Row(self, index) for index in range(len(self)))

    def entry(self, index: int, key: str) -> Entry:
        if key in self.changed and index in self.changed[key]:
            return self.changed[key][index]
        shared, at, values = self.columns[key]
        make = tuple.__new__  # A named tuple's own constructor takes twice as long.
        cell = make(Cell, (values[index], self.grid, self.lines[index], at))
        return make(Entry, (shared.field, (cell,), *shared[2:]))

    def cell(self, index: int, key: str) -> Cell:
        return self.entry(index, key).cells[0]

    def put(self, index: int, key: str, value: object) -> None:
        """Give a cell another value. A solved copy will not put its formula back."""
        if value is None and index not in self.changed.get(key, ()):
            self.columns[key].values[index] = None  # This is many times cheaper to read.
        else:
            entry = self.entry(index, key)
            self.change(index, entry._replace(cells=(lone_cell(value, entry.cells[0].place),)))

    def bare(self, key: str, indices: Sequence[int]) -> list[object]:
        """Return the values of some cells, with None for those that are changed."""
        values, changed = self.columns[key].values, self.changed.get(key, ())
        if not changed:
            return [values[index] for index in indices]
        return [None if index in changed else values[index] for index in indices]

    def filled(self, key: str) -> list[int]:
        """Return the rows in which an input is not blank."""
        values = self.columns[key].values if key in self.columns else ()
        return [index for index, value in enumerate(values) if not is_blank(value)]

    def texts(self, key: str) -> list[str]:
        return [
            value if type(value) is str else as_text(self.entry(index, key).cells[0])
            for index, value in enumerate(self.columns[key].values)
        ]

    def change(self, index: int, entry: Entry) -> None:
        key = entry.field.key
        self.changed.setdefault(key, {})[index] = entry
        self.columns[key].values[index] = entry.cells[0].value

    def keep(self, indices: Sequence[int]) -> None:
        """Drop all rows but these, and number them anew."""
        new = {old: at for at, old in enumerate(indices)}
        self.lines = [self.lines[at] for at in indices]
        self.columns = {
            key: column._replace(values=[column.values[at] for at in indices])
            for key, column in self.columns.items()
        }
        self.changed = {
            key: {new[at]: entry for at, entry in entries.items() if at in new}
            for key, entries in self.changed.items()
        }


class _Row(Mapping[str, Entry]):
    __slots__ = ("_index", "_rows")

    def __init__(self, rows: TableRows, index: int) -> None:
        self._rows, self._index = rows, index

    def __getitem__(self, key: str) -> Entry:
        return self._rows.entry(self._index, key)

    def __contains__(self, key: object) -> bool:
        return key in self._rows.columns

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows.columns)

    def __len__(self) -> int:
        return len(self._rows.columns)
