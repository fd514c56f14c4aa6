"""How a study declares its results. `Case` is the study's own solved object."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Generic, Literal, NamedTuple, TypeVar, overload

from lastbuy_excel.declaration.currency import currency, in_currency
from lastbuy_excel.declaration.inputs import Field

Case = TypeVar("Case")
_Item = TypeVar("_Item")
Scalar = float | int | str | bool | date | None
Rows = Sequence[Sequence[Scalar]]

MATRIX_COLUMNS, SLICE_SIDE = 100, 10
MOST_ROOM = 1500
"""The rows that a table may grow to if another stands below it."""


@dataclass(frozen=True, eq=False)
class Figure(Generic[Case]):
    """One result: a JSON key, a name for `LTB_RESULT`, and maybe a function of its own.

    None means that it does not apply to this case.
    """

    key: str
    label: str
    style: str
    compute: Callable[..., Scalar]
    """A function of the case, and then of the `arguments`."""
    function: str | None = None
    arguments: tuple[Field, ...] = ()
    """What a formula has to give. A figure with arguments is only a worksheet function."""


class Column(NamedTuple):
    """One column of a table: its JSON key, its heading, and a key of `styles.STYLES`."""

    key: str
    label: str
    style: str


class Streamed(Sequence[Sequence[Scalar]], Generic[_Item]):
    """The rows of a long table, each made from its item when it is asked for, and not kept."""

    def __init__(self, row: Callable[[_Item], Sequence[Scalar]], items: Sequence[_Item]) -> None:
        self._make, self._items, self._currency = row, items, currency()

    def _row(self, item: _Item) -> Sequence[Scalar]:
        if self._currency == currency():
            return self._make(item)
        with in_currency(self._currency):  # The row is made long after its table was asked for.
            return self._make(item)

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[Sequence[Scalar]]:
        return map(self._row, self._items)

    @overload
    def __getitem__(self, index: int) -> Sequence[Scalar]: ...
    @overload
    def __getitem__(self, index: slice) -> Rows: ...
    def __getitem__(self, index: int | slice) -> object:
        if isinstance(index, slice):
            return Streamed(self._row, self._items[index])
        return self._row(self._items[index])


class Content(NamedTuple):
    """Rows, with a remark above them and, for a matrix, the headings of its further columns."""

    rows: Rows
    note: str = ""
    headings: Sequence[Scalar] = ()


@dataclass(frozen=True, eq=False)
class Table(Generic[Case]):
    """A table of results: its columns, how its rows follow from a case, and where it shows."""

    key: str
    title: str
    columns: tuple[Column, ...]
    compute: Callable[[Case], Rows | Content]
    most_rows: int
    """The rows that charts look at. A longer table is cut, and says so."""
    function: str | None = None
    matrix: str | None = None
    """The style of the further columns, if the table is a matrix."""
    json: bool | Callable[[Case], object] = True
    """What the JSON holds. True gives a list of rows by column key, without empty cells."""
    terminal: bool | tuple[str, ...] = False
    """Whether the command's summary shows it, or the keys of the columns that it shows."""
    optional: bool = False
    """Whether the reason takes the table's place if the model refuses it, as too large, say."""
    report: bool | tuple[str, ...] = False
    """Whether the Report shows its first rows, or the keys of the columns that it shows."""
    hidden: bool = False
    """Whether it is kept off its tab, and only there for charts, the Report, formulas and JSON."""
    before_solving: bool = False
    """Whether `compute` takes the given inputs and not the case, so that it shows if they fail."""

    def place(self, key: str) -> int:
        """Return the position of the column with this key."""
        return [column.key for column in self.columns].index(key)

    @property
    def reported(self) -> dict[int, Column]:
        """The columns that the Report shows, by their place."""
        keys = (
            self.report if isinstance(self.report, tuple) else [each.key for each in self.columns]
        )
        return {self.place(key): self.columns[self.place(key)] for key in keys}


class Series(NamedTuple):
    """One line or set of bars in a chart, given by the keys of a table and two of its columns."""

    table: str
    x: str
    y: str
    look: Literal["line", "dashed line", "marked line", "points", "highlight"] = "line"
    name: str | None = None
    """The name in the legend. The default is the y column's label."""


@dataclass(frozen=True, eq=False)
class Chart:
    """A chart of some columns of tables.

    An XY chart skips empty cells, so it follows a table of any length. Bars get one slot for each
    of the table's `most_rows`: use them for tables of fixed length.
    """

    title: str
    x_title: str | None
    """The title of the x axis. None takes the first table's remark, which depends on the case."""
    y_title: str
    series: tuple[Series, ...]
    kind: Literal["xy", "bars", "tornado"] = "xy"
    report: bool = False
    """Whether the Report shows it too. Two fit."""
    hidden: bool = False
    """Whether it is kept off its tab, and only there for the Report."""

    @property
    def has_legend(self) -> bool:
        """Whether it needs a legend. One line with a highlighted point does not: that is named."""
        return sum(series.look != "highlight" for series in self.series) > 1


class Action(NamedTuple):
    """A button. It fills the tabs that name it."""

    key: str
    caption: str

    @property
    def macro(self) -> str:
        return f"LTB_{self.key.title()}"

    @property
    def range_name(self) -> str:
        return f"lastbuy_solved_{self.key}"


OPTIMISE = Action("optimise", "Optimise")
PDF = Action("report", "Report as PDF")
"""The button that every study has. It does what Optimise does, and saves the Report."""


class Slices(NamedTuple):
    """A three-way result, of which the user picks one slice to see as rectangles.

    Its `table` is a hidden matrix with three columns of its own: the choices, the slice that a row
    is of, and that slice's caption. A slice has a row with its two axes, a row for each layer with
    the rectangle line by line, and a row with 1 for each cell to mark.
    """

    table: str
    pick: str
    down: str
    across: str
    layers: tuple[tuple[str, str], ...]
    """The title and style of each rectangle."""
    mark: str


@dataclass(frozen=True, eq=False)
class Tab(Generic[Case]):
    """The answer to one question: first in a sentence, then in charts, then in tables.

    Tabs of the same name stand one below the other, each with its own button.
    """

    name: str
    intro: str
    tables: tuple[Table[Case], ...]
    charts: tuple[Chart, ...] = ()
    action: Action = OPTIMISE
    finding: Callable[[Case], str] | None = None
    slices: Slices | None = None

    @property
    def drawn(self) -> list[Chart]:
        """The charts that stand on the tab."""
        return [chart for chart in self.charts if not chart.hidden]

    @property
    def shown(self) -> list[Table[Case]]:
        """The tables on the tab from top to bottom, with a very long one last.

        A table that only feeds a chart is left out.
        """
        charted = {series.table for chart in self.charts for series in chart.series}
        tables = [
            table
            for table in self.tables
            if not table.hidden and (table.json or table.terminal or table.key not in charted)
        ]
        return sorted(tables, key=lambda table: max(table.most_rows, MOST_ROOM))


class FirstScreen(NamedTuple):
    """What the Input tab shows without scrolling. The other inputs are in folded groups."""

    inputs: tuple[str, ...]
    """The keys of the inputs that it shows, at most 13."""
    table: str
    """The key of a table of the Report, with a text, at most three figures and maybe a remark."""
    chart: Chart | None = None


class Variant(NamedTuple):
    """A column of the live answer: the inputs with some overridden."""

    heading: str
    changes: tuple[tuple[str, Scalar], ...] = ()


class Panel(NamedTuple):
    """A block of live figures, in full, further down the Input tab and in the terminal."""

    title: str
    figures: tuple[str, ...]
    variants: tuple[Variant, ...] = (Variant(""),)
    unless: tuple[str, str] | None = None
    """An input's key and a choice, with which the panel is left out."""


AnyFigure = Figure[Any]
AnyTable = Table[Any]
AnyTab = Tab[Any]
