"""A workbook that is open in Excel, as the values that the add-in's VBA sends: see reading.bas."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple, cast

from lastbuy_excel.excel.vba_source import CELLS, NEEDS
from lastbuy_excel.reading.cells import MOST_CELLS, MOST_ROWS, Area, Grid
from lastbuy_excel.reading.refusal import Refusal

Rows = tuple[tuple[object, ...], ...]
_Place = tuple[str, float, float, float, float]

_ERROR_BASE = -2146828288
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
}
_MISSING_ARGUMENT = -2147352572


def cleaned(values: object) -> Rows:
    """Turn a value, a list or a list of rows into rows that can be a cache key."""
    if not isinstance(values, list | tuple):
        values = ((values,),)
    elif not values or not isinstance(values[0], list | tuple):
        values = (values,)
    return tuple(
        tuple([value if type(value) not in (int, bool) else _whole(value) for value in row])
        for row in values
    )


def _whole(value: int) -> object:
    """Interpret an int or a truth value. COM gives numbers as floats, and errors as ints."""
    if isinstance(value, bool):
        return str(value).upper()
    if value == _MISSING_ARGUMENT:
        return None
    code = value - _ERROR_BASE
    return _ERRORS.get(code, "#ERROR!") if 2000 <= code < 2100 else value


def is_range(value: object) -> bool:
    return isinstance(value, tuple) and value[:1] == (CELLS,)


class Cells:
    """The place, values and number formats of one range that the add-in sent."""

    def __init__(self, sent: object) -> None:
        _, place, blocks, exact, typed, formats = cast(tuple[object, ...], sent)
        self.area = _area(cast(_Place, place))
        if blocks != 1:
            raise Refusal(f"the range from {self.area.place(0, 0)} must be one block of cells.")
        if exact is None:
            raise Refusal(
                f"{self.area.reference()} is too large; the limit is {MOST_ROWS:,} rows and "
                f"{MOST_CELLS:,} cells."
            )
        self._starts, rows = cast(Rows, formats), cleaned(exact)
        if typed is not None and typed != exact:
            rows = tuple(
                tuple([day if isinstance(day, date) else value for value, day in zip(*pair)])  # noqa: B905
                for pair in zip(rows, cleaned(typed), strict=True)
            )
        self.grid = Grid(rows, self.area.place, lambda row, column: self._formats[column][row])
        self.key = self.area, rows, self._starts

    @cached_property
    def _formats(self) -> list[list[str]]:
        """Each column's number formats, row by row. One that was sent holds until the next."""
        columns = []
        for starts in zip(*self._starts, strict=True):
            shown = ""
            columns.append([shown := str(start or shown) for start in starts])
        return columns


class Needs(Exception):
    """A request for named ranges. Its text is the reply that makes the add-in call again."""


class _Named(NamedTuple):
    full_name: str
    area: Area
    filtered: bool


class LiveBook:
    """The named ranges that came with a call."""

    def __init__(self, sent: object = None) -> None:
        self._names: dict[str, _Named | None] = {}
        self._tabs: dict[str, Cells] = {}
        self._asked: list[str] = []
        for asked, *found in cast(Sequence[Sequence[object]], sent or ()):
            self._asked.append(str(asked))
            named = None
            if found:
                full_name, place, filtered, tab = found
                named = _Named(str(full_name), _area(cast(_Place, place)), bool(filtered))
                if tab and named.area.sheet not in self._tabs:
                    self._tabs[named.area.sheet] = Cells(tab)
            self._names[str(asked).removeprefix("+")] = named

    @property
    def key(self) -> object:
        return *self._names.items(), *(tab.key for tab in self._tabs.values())

    def require(self, with_cells: Iterable[str], places: Iterable[str] = ()) -> None:
        """Raise `Needs` unless these names were asked for, with their cells or just as places."""
        wanted = [*(f"+{name}" for name in with_cells), *places]
        if not set(wanted) <= set(self._asked):
            raise Needs(NEEDS + " ".join(wanted))

    def area(self, name: str) -> Area | None:
        named = self._names.get(name)
        return named.area if named else None

    def grid(self, area: Area) -> Grid:
        return self._tabs[area.sheet].grid.part(*area[1:])

    def is_filtered(self, name: str) -> bool:
        named = self._names.get(name)
        return named is not None and named.filtered

    def is_copied(self, name: str) -> bool:
        """Say whether a copied tab's own name hides the workbook's, as it can when active."""
        named = self._names.get(name)
        return named is not None and "!" in named.full_name


def _area(place: _Place) -> Area:
    sheet, row, column, height, width = place
    return Area(sheet, int(row) - 1, int(column) - 1, int(height), int(width))
