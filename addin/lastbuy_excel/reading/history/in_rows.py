"""A history with a row for each goods movement, failure or period."""

import math
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from lastbuy.support import Period, quoted
from lastbuy_excel.declaration.history import HISTORY
from lastbuy_excel.reading.cells import Grid, is_blank, without_blanks
from lastbuy_excel.reading.headings.history_headings import HOW_TO_NAME
from lastbuy_excel.reading.history.installed import add_installed, remark_on_others
from lastbuy_excel.reading.history.layout import FIELDS, Layout, tidy_column
from lastbuy_excel.reading.history.observations import Observations
from lastbuy_excel.reading.history.overlap import check_repeats, without_repeated_postings
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.inputs.records import Integers, coded
from lastbuy_excel.reading.inputs.scalars import as_text
from lastbuy_excel.reading.inputs.table_rows import TableRows
from lastbuy_excel.reading.text.numbers import decimal_mark, number_in
from lastbuy_excel.reading.text.periods import period_in, periods_in, why_no_period, with_years
from lastbuy_excel.reading.text.total_labels import is_total

_SAMPLE = 200
_HOW = 'The installed base is one column "Installed", with the number in use in the whole fleet.'


def read_rows(grid: Grid, layout: Layout, given: GivenTable) -> TableRows:
    """Give the table its records, and return its rows as a solved copy has them."""
    at, lines = dict(layout.columns), range(layout.heading + 1, len(grid.rows))
    values = {key: grid.column(column, lines) for key, column in at.items()}
    values = {key: found for key, found in values.items() if not all(map(is_blank, found))}
    if not (when := _when(grid, layout, values)):
        if values:
            given.complaints.append(f"{given.place}: no row has a Date or a Period.")
        return TableRows(grid, [])
    key, cells = when
    at[key] = at.get(key, at.get("year", 0))
    days = "movement_type" in values or "quantity" not in values
    times = _TimeColumn.of(cells, at[key], days)
    kept = without_repeated_postings(
        grid, lines, _data_rows(values, times.period, cells), at, given
    )
    rows = TableRows(grid, (kept + lines.start).tolist())
    if len(kept) < len(lines):
        taken = kept.tolist()
        values = {name: [found[index] for index in taken] for name, found in values.items()}
    times = times._replace(codes=times.codes[kept])
    _check_times(times, "quantity" in values, given)
    if "installed" in values and _holds_no_counts(values["installed"]):
        del values["installed"], at["installed"]
    _add_records(rows, values, at, times, given)
    assert given.history
    if layout.heading >= 0:
        others = enumerate(grid.rows[layout.heading])
        remark_on_others(
            (name for column, name in others if column not in at.values()), given, _HOW
        )
    check_repeats(given.history, rows, layout.columns, given)
    if layout.heading >= 0 and len(rows) <= HISTORY.most_rows:
        used = {column.at for column in rows.columns.values()}
        used |= {column for name, column in at.items() if name in FIELDS}
        given.extras = [
            (heading, grid.column(column, rows.lines))
            for column, heading in enumerate(grid.rows[layout.heading])
            if column not in used and not is_blank(heading)
        ]
    return rows


class _TimeColumn(NamedTuple):
    """The column that says when. Each distinct cell is read once."""

    at: int
    texts: list[object]
    periods: list[Period | None]
    codes: Integers
    """Each row's index in `texts` and `periods`."""

    @classmethod
    def of(cls, cells: Sequence[object], at: int, days: bool) -> "_TimeColumn":
        texts, codes = coded(cells)
        return cls(at, texts, periods_in(texts, days), codes)

    @property
    def period(self) -> Integers:
        """Each row's index in `periods`, or -1 for a cell that cannot be read."""
        known = np.array([found is not None for found in self.periods])
        return np.where(known[self.codes], self.codes, -1)

    @property
    def key(self) -> str:
        return "period" if any(found and found.months for found in self.periods) else "date"

    def tidy(self) -> list[object]:
        shown = [
            text if found is None else str(found) if found.months else found.start
            for text, found in zip(self.texts, self.periods, strict=True)
        ]
        return [shown[code] for code in self.codes.tolist()]


def _check_times(times: _TimeColumn, counted: bool, given: GivenTable) -> None:
    known = {found for found in times.periods if found}
    if len({bool(found.months) for found in known}) > 1:
        given.complaints.append(f"{given.place}: give dates or periods, not some of each.")
    if not counted and times.key == "period" and len(known) == len(times.codes) > 2:
        given.complaints.append(f'{given.place}: the column "Quantity" is missing. {HOW_TO_NAME}')


def _add_records(
    rows: TableRows,
    values: dict[str, list[object]],
    at: dict[str, int],
    times: _TimeColumn,
    given: GivenTable,
) -> None:
    """Give the table its records, and the rows their tidy columns."""
    grid, key = rows.grid, times.key

    def why_undated(record: int) -> str:
        text = times.texts[times.codes[record]]
        reason = "is missing" if is_blank(text) else f"{quoted(text)} {why_no_period(text)}"
        return f"{grid.place(rows.lines[record], times.at)} ({FIELDS[key].label}): {reason}."

    found = Observations(
        None,
        np.zeros(len(rows), np.int64),
        [each or Period(date.min) for each in times.periods],
        times.period,
        values.get("quantity") or [1] * len(rows),
        lambda record: grid.cell(rows.lines[record], at["quantity"]),
        why_undated,
    )
    rows.columns[key] = tidy_column(key, times.at, times.tidy())
    if "part" in values:
        names, part = _texts(rows, "part", at["part"], values["part"])
        found = found._replace(names=names, part=part)
    if "movement_type" in values:
        kinds, kind = _texts(rows, "movement_type", at["movement_type"], values["movement_type"])
        found = found._replace(kinds=kinds, kind=kind)
    top = (enumerate(grid.rows[line]) for line in rows.lines[:_SAMPLE])
    others = (value for cells in top for column, value in cells if column not in at.values())
    # A date by itself is one failure, but a goods movement must say how many.
    empty = math.nan if key == "period" else math.inf if "movement_type" in values else 1
    mark = decimal_mark(others)
    given.history, tidy = found.read(given.place, mark, empty)
    if "quantity" in values:
        rows.columns["quantity"] = tidy_column("quantity", at["quantity"], tidy)
    if "installed" in values:
        found = found._replace(
            values=values["installed"],
            cell=lambda record: grid.cell(rows.lines[record], at["installed"]),
        )
        tidy = add_installed(found, given, mark)
        rows.columns["installed"] = tidy_column("installed", at["installed"], tidy)


def _holds_no_counts(cells: Sequence[object]) -> bool:
    """Say whether a column Installed tells when or whether a part was fitted, not how many."""
    filled = without_blanks(cells)[:_SAMPLE]
    if not any(letter.isdigit() for cell in filled for letter in str(cell)):
        return True
    return all(number_in(cell) is None and period_in(cell) for cell in filled)


def _when(
    grid: Grid, layout: Layout, values: dict[str, list[object]]
) -> tuple[str, list[object]] | None:
    """Return the key of the column to name in a complaint, and each row's date or else period."""
    periods = values.get("period") or values.get("year")
    if "period" in values and "year" in values:
        heading = grid.cell(layout.heading, layout.columns["period"]).value
        periods = with_years(heading, values["period"], values["year"])
    if "date" not in values:
        return ("period", periods) if periods else None
    if periods and "movement_type" not in values:
        pairs = zip(values["date"], periods, strict=True)
        return "date", [period if is_blank(day) else day for day, period in pairs]
    return "date", values["date"]


def _data_rows(
    values: dict[str, list[object]], period: Integers, cells: Sequence[object]
) -> Integers:
    """Return the rows that are no title, repeated heading or total."""
    keep = period >= 0
    for index in np.flatnonzero(~keep).tolist():
        part, quantity, kind = (
            values[key][index] if key in values else None
            for key in ("part", "quantity", "movement_type")
        )
        if is_total(part) or is_total(cells[index]):
            continue
        figure = number_in(quantity) is not None
        if is_blank(cells[index]):
            telling = kind if "movement_type" in values else part if "part" in values else quantity
            keep[index] = figure and not is_blank(telling)
        else:
            alone = is_blank(quantity) and not str(cells[index])[:1].isalpha()
            keep[index] = figure or (alone and any(map(str.isdigit, str(cells[index]))))
    return np.flatnonzero(keep)


def _texts(
    rows: TableRows, key: str, at: int, values: Sequence[object]
) -> tuple[list[str], Integers]:
    """Return a column's distinct texts and each row's index in them, and add it to the rows."""
    codes = coded(values)[1]
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1)).tolist()
    texts, merged = coded([as_text(rows.grid.cell(rows.lines[row], at)).strip() for row in firsts])
    rows.columns[key] = tidy_column(key, at, np.array(texts, object)[merged[codes]].tolist())
    return texts, merged[codes]
