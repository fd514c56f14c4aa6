"""A table of parts with a row for each part and period."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from functools import partial

from lastbuy.support import Period, months_on, quoted
from lastbuy_excel.reading.cells import Cell, is_blank, lone_cell
from lastbuy_excel.reading.headings.columns import Columns
from lastbuy_excel.reading.headings.history_headings import history_key
from lastbuy_excel.reading.headings.meanings import Role
from lastbuy_excel.reading.history.counts import count_in
from lastbuy_excel.reading.history.in_columns import PeriodColumn
from lastbuy_excel.reading.inputs.given import Entry, GivenTable
from lastbuy_excel.reading.inputs.records import coded
from lastbuy_excel.reading.inputs.scalars import number_of
from lastbuy_excel.reading.inputs.table_rows import TableRows
from lastbuy_excel.reading.refusal import Unreadable
from lastbuy_excel.reading.text.periods import periods_in, with_years
from lastbuy_excel.reading.text.units import split_scale, time_in
from lastbuy_excel.reading.text.words import words

_MOST_FILLED = 1200
_BASE = "installed_base"
_TIMES = {1: "month", 3: "quarter", 12: "year"}
_PERIOD = re.compile(r"(?:.*\D)?(?:19[89]|20[0-4])\d(?:[01]\d|\D.*)?")


def are_periods(heading: object, values: Sequence[object]) -> bool:
    is_named = history_key(str(heading)) in ("period", "date") or words(str(heading))[1:] == ()
    return bool(is_named and time_in(str(heading))) or all(
        isinstance(value, date) or _PERIOD.fullmatch(str(value).strip()[:30]) for value in values
    )


class PeriodRows:
    """The rows of a table that has one for each part and period.

    Their demand becomes a history or, for a study that takes none, the mean per year.
    """

    def __init__(
        self, rows: TableRows, periods: list[Period | None], at: int, columns: Columns, unit: str
    ) -> None:
        self._rows, self._periods, self._at, self._unit = rows, periods, at, unit
        self._places = columns.having(Role.LOCATION)
        self._all = {period for period in periods if period}
        self._counts: dict[int, dict[Period, Cell]] = {}
        self._installed: dict[int, dict[Period, Cell]] = {}
        self._mean_of: str | None = None

    @classmethod
    def find(
        cls,
        rows: TableRows,
        groups: list[list[int]],
        columns: Columns,
        given: GivenTable,
        as_history: bool,
    ) -> "PeriodRows | None":
        """Return such rows if any part has several periods and there is a column of demand."""
        keys = {at: history_key(str(columns.headings[at].value)) for at in columns.others}
        demand = [at for at, each in columns.inputs.items() if each.exported.counts_failures]
        demand.sort(key=lambda at: columns.inputs[at].measure != "rate")
        demand += [at for at, key in keys.items() if key == "quantity" and as_history]
        if columns.periods or "movement_type" in keys.values() or not demand:
            return None
        if (found := _periods(rows, groups, columns, keys)) is None:
            return None
        used, periods = found
        at, field = demand[0], columns.inputs.get(demand[0])
        made = cls(rows, periods, at, columns, given.units[field.key] if field else "")
        if as_history:
            if field:
                del rows.columns[field.key]
            for column in (at, *used):
                what = "demand" if column == at else "period"
                columns.set_role(column, Role.HISTORY, f"History: the {what}")
        elif field:
            made._mean_of = field.key
            columns.set_input(at, field, "per year")
        given.remarks.append(
            f"The table has a row for each {quoted(columns.headings[used[0]].value)}: demand is "
            f"{'estimated from that history' if as_history else 'the mean over those'}, and the "
            "other inputs are the latest."
        )
        return made

    def joined(self, group: list[int]) -> tuple[list[int], dict[str, Entry]]:
        """Note a part's demand, and return its rows of its last period and its latest inputs."""
        rows, by_period = self._rows, dict[Period, list[int]]()
        for index in group:
            if (period := self._periods[index]) is None:
                raise Unreadable("as history, but once without a period that can be read")
            by_period.setdefault(period, []).append(index)
        times = {_TIMES.get(period.months) for period in by_period}
        if times - {time_in(self._unit)} and time_in(self._unit) not in (None, "interval"):
            raise Unreadable(f"as history, but its demand is {self._unit} and its periods are not")
        if split_scale(self._unit)[0] != 1:
            raise Unreadable("as history, which takes whole parts without a scale")
        self._counts[group[0]] = {key: self._count(key, at) for key, at in by_period.items()}
        if _BASE in rows.columns:
            self._installed[group[0]] = {key: self._base(key, at) for key, at in by_period.items()}
        ordered = [index for period in sorted(by_period) for index in by_period[period]]
        latest = {
            key: next((at for at in reversed(ordered) if not is_blank(column.values[at])), group[0])
            for key, column in rows.columns.items()
        }
        entries = {key: rows.entry(index, key) for key, index in latest.items()}
        last = by_period[max(by_period)]
        return last[:1] if self._mean_of else last, entries

    def mean(self, group: list[int]) -> dict[str, Entry]:
        """Return the entry of a part's mean demand per year, if the study takes no history."""
        if (key := self._mean_of) is None:
            return {}
        months = sum(period.months for period in self._all)
        span = (max(self._all).end - min(self._all).start).days
        if len(self._counts[group[0]]) < len(self._all) or span > 31 * months or self._places:
            raise Unreadable(
                "as history, but not with one row for each period. Give one without demand a 0"
            )
        entries = [self._rows.entry(index, key) for index in group]
        place = f"the mean up to {entries[-1].cells[0].place}"
        cell = lone_cell(12 * sum(map(number_of, entries)) / months, place)
        return {key: entries[-1]._replace(cells=(cell,), unit="per year")}

    def columns(self, kept: list[int]) -> tuple[list[PeriodColumn], list[PeriodColumn]]:
        """Return the demand and the installed base of the rows that are kept, as their history.

        An installed base that never changes, or that has a value for each interval, is about the
        years ahead and no history.
        """
        counts = [self._counts.get(index, {}) for index in kept]
        if not any(counts) or self._mean_of:
            return [], []
        bases = [self._installed.get(index, {}) for index in kept]
        bases = [{} if any(map(_is_plan, cells.values())) else cells for cells in bases]
        filled = (
            {cell.value for cell in cells.values() if not is_blank(cell.value)} for cells in bases
        )
        return _pivoted(counts), _pivoted(bases) if any(len(each) > 1 for each in filled) else []

    def _base(self, period: Period, indices: list[int]) -> Cell:
        cells = [self._rows.cell(index, _BASE) for index in indices]
        filled = [cell for cell in cells if not is_blank(cell.value)]
        if len({cell.value for cell in filled}) > 1:
            raise Unreadable(f"as history, but with more than one installed base for {period}")
        return (filled or cells)[0]

    def _count(self, period: Period, indices: list[int]) -> Cell:
        grid, lines = self._rows.grid, [self._rows.lines[index] for index in indices]
        cells = [grid.cell(line, self._at) for line in lines]
        if len(cells) == 1:
            return cells[0]
        where = {tuple(grid.cell(line, at).value for at in self._places) for line in lines}
        if len(where) < len(lines):
            raise Unreadable(f"as history, but twice for {period}")
        try:
            total = sum(count_in(cell.value, None) for cell in cells if not is_blank(cell.value))
        except Unreadable as reason:
            raise Unreadable(f"as history, but its demand in {period} {reason}") from None
        return lone_cell(total, f"the sum from {cells[0].place}")


def _periods(
    rows: TableRows, groups: list[list[int]], columns: Columns, keys: dict[int, str]
) -> tuple[list[int], list[Period | None]] | None:
    """Return the columns that say when, and each row's period."""
    grid, years = rows.grid, columns.having(Role.YEAR)[:1]
    named = [at for at, key in keys.items() if key in ("period", "date")]
    for at in (*named, *years, *(at for at in keys if at not in named)):
        values, used = grid.column(at, rows.lines), [at]
        if at in named and years:
            heading = columns.headings[at].value
            values = with_years(heading, values, grid.column(years[0], rows.lines))
            used += years
        elif at not in (*named, *years) and not all(isinstance(each, str) for each in values[:20]):
            continue
        periods = _periods_of(values)
        # Under another heading, a bare 2000 may be an amount.
        shortest = (1, 3, 6, 12) if at in (*named, *years) else (1, 3, 6)
        whole = sum(bool(period and period.months in shortest) for period in periods)
        if whole >= 0.8 * len(periods) and any(
            len({periods[index] for index in group}) > 1 for group in groups
        ):
            return used, periods
    return None


def _is_plan(cell: Cell) -> bool:
    return isinstance(cell.value, tuple) or ";" in str(cell.value)


def _pivoted(counts: Sequence[Mapping[Period, Cell]]) -> list[PeriodColumn]:
    """Make columns of each part's cells by period. A period without any row gets empty cells."""
    periods = {period for cells in counts for period in cells}
    first, last, empty = min(periods), max(periods), lone_cell(None, "")
    if first.months and all(period.months == first.months for period in periods):
        steps = range(0, _MOST_FILLED * first.months, first.months)
        later = (Period(months_on(first.start, step), first.months) for step in steps)
        periods |= {period for period in later if period < last}

    def cell(period: Period, index: int) -> Cell:
        return counts[index].get(period, empty)

    return [
        PeriodColumn(
            period, [cells.get(period, empty).value for cells in counts], partial(cell, period)
        )
        for period in sorted(periods)
    ]


def _periods_of(values: Sequence[object]) -> list[Period | None]:
    distinct, codes = coded(values)
    found = periods_in(distinct)
    return [found[code] for code in codes.tolist()]
