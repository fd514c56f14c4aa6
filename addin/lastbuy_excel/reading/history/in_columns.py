"""A history with a column for each period, by itself or inside a table of parts."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from lastbuy.support import Period, quoted
from lastbuy_excel.declaration.headings import OF_PARTS
from lastbuy_excel.declaration.history import INSTALLED, PART
from lastbuy_excel.reading.cells import Cell, Grid, is_blank
from lastbuy_excel.reading.headings.heading_rows import with_years_above
from lastbuy_excel.reading.headings.meanings import DEMAND_SENSES, MONEY_SENSES, senses_in
from lastbuy_excel.reading.headings.period_headings import period_headings, period_reading
from lastbuy_excel.reading.history.assignment import HistoryColumns
from lastbuy_excel.reading.history.installed import (
    add_installed,
    installed_headings,
    remark_on_others,
)
from lastbuy_excel.reading.history.layout import tidy_column
from lastbuy_excel.reading.history.observations import Observations
from lastbuy_excel.reading.inputs.given import Extra, GivenTable
from lastbuy_excel.reading.inputs.readings import Reading, ask_which, some_values
from lastbuy_excel.reading.inputs.scalars import as_text
from lastbuy_excel.reading.inputs.table_rows import TableRows
from lastbuy_excel.reading.text.number_formats import currency_in
from lastbuy_excel.reading.text.total_labels import is_total
from lastbuy_excel.reading.text.words import words

_VALUE = re.compile(r"\b(?:values?|amounts?|\w*(?:waarden?|werte?|bedrag|bedragen|betrage?))\b")
_HOW = 'Beside columns of periods, give the installed base in columns such as "Installed 2024-03".'
_SAMPLE, _MOST_NOTES, _LONGEST = 50, 200, 500


class PeriodColumn(NamedTuple):
    """The demand of each row in one period."""

    period: Period
    values: Sequence[object]
    cell: Callable[[int], Cell]
    """The function that gives a row's cell."""


def period_columns(
    grid: Grid, lines: Sequence[int], periods: Mapping[int, Period]
) -> list[PeriodColumn]:
    def cell(at: int, index: int) -> Cell:
        return grid.cell(lines[index], at)

    return [
        PeriodColumn(period, grid.column(at, lines), partial(cell, at))
        for at, period in periods.items()
    ]


def add_history(
    columns: Sequence[PeriodColumn],
    installed: Sequence[PeriodColumn],
    given: GivenTable,
    mark: str | None,
    names: list[str] | None = None,
) -> None:
    """Give the table its records, and the columns as a solved copy has them."""
    given.history, tidy = _observations(columns, names).read(given.place, mark)
    found_in = next((each.found_in for each in given.readings.values()), OF_PARTS)
    _add_extras(columns, "", tidy, given, found_in)
    if installed:
        tidy = add_installed(_observations(installed, names), given, mark)
        _add_extras(installed, f"{INSTALLED.label} ", tidy, given, found_in)


def _observations(columns: Sequence[PeriodColumn], names: list[str] | None) -> Observations:
    height = len(columns[0].values)
    return Observations(
        names,
        np.tile(np.arange(height), len(columns)),
        [column.period for column in columns],
        np.repeat(np.arange(len(columns)), height),
        [*chain.from_iterable(column.values for column in columns)],
        lambda record: columns[record // height].cell(record % height),
        in_columns=True,
    )


def _add_extras(
    columns: Sequence[PeriodColumn],
    prefix: str,
    tidy: list[object],
    given: GivenTable,
    found_in: str,
) -> None:
    height = len(columns[0].values)
    for at, (period, _, _) in enumerate(columns):
        values, heading = tidy[at * height : (at + 1) * height], f"{prefix}{period}"
        reading = Reading(heading, given.place, some_values(values), found_in)
        reading.read_as = period_reading(period, of_installed=bool(prefix))
        given.extras.append(Extra(heading, values, reading))


def read_columns(grid: Grid, top: int, columns: HistoryColumns, given: GivenTable) -> TableRows:
    """Read a table that is nothing but a history, with its heading in the row `top`."""
    named, headings = columns.at.get(PART.key), with_years_above(grid, top)
    cells = {
        at: grid.cell(top, at)._replace(value=headings[at])
        for at, reading in columns.readings.items()
        if at < len(headings) and not reading.choice
    }
    lines = [
        row
        for row in range(top + 1, len(grid.rows))
        if grid.rows[row] != grid.rows[top]
        and not all(map(is_blank, grid.rows[row]))
        and (named is None or not is_total(grid.cell(row, named).value))
    ]
    samples = [grid.column(at, lines[:_SAMPLE]) for at in range(len(headings))]
    periods, totals = period_headings(cells, samples, given.complaints)
    titles = (" ".join(map(str, filter(None, values))) for values in grid.rows[:top])
    remark_on_history([*titles], given)
    installed = installed_headings(cells, given.complaints)
    for at, period in (periods | installed).items():
        columns.readings[at].read_as = period_reading(period, at in installed)
    taken = [*periods, *totals, *installed, *columns.at.values()]
    others = [reading for at, reading in columns.readings.items() if at not in taken]
    rows, names = TableRows(grid, lines), None
    if named is not None:
        names = [as_text(grid.cell(row, named)).strip() for row in lines]
        rows.columns[PART.key] = tidy_column(PART.key, named, names)
    elif len(lines) > 1:
        why = 'the column "Part" is missing.'
        asked = ask_which(given.place, PART.label, why, others[:3]) if others else None
        given.complaints.append(asked or f"{given.place}: {why}")
    remark_on_others(others, given, _HOW)
    columns.name_the_rest(taken)
    if lines and periods:
        demand, base = (period_columns(grid, lines, each) for each in (periods, installed))
        add_history(demand, base, given, None, names)
    return rows


def remark_on_history(titles: Sequence[str], given: GivenTable) -> None:
    """Remark on a title about stock or money, as columns of periods are read as parts used."""
    for title in titles[:_MOST_NOTES]:
        about = senses_in(title := title[:_LONGEST])
        used = about & DEMAND_SENSES
        money = about & MONEY_SENSES or _VALUE.search(" ".join(words(title)))
        if money or currency_in(title) or ("stock" in about and not used):
            given.remarks.insert(
                0,
                "The columns of periods are read as the number of parts used, in spite of "
                f"{quoted(title)}. If they hold stock or money, the advice is wrong: remove them.",
            )
            return
