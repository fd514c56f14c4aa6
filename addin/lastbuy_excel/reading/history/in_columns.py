"""A history with a column for each period, by itself or inside a table of parts."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from lastbuy.support import Period, quoted
from lastbuy_excel.declaration.history import INSTALLED
from lastbuy_excel.reading.cells import Cell, Grid, is_blank
from lastbuy_excel.reading.headings.heading_rows import with_years_above
from lastbuy_excel.reading.headings.history_headings import HOW_TO_NAME
from lastbuy_excel.reading.headings.meanings import DEMAND_SENSES, MONEY_SENSES, senses_in
from lastbuy_excel.reading.headings.period_headings import period_headings
from lastbuy_excel.reading.history.installed import (
    add_installed,
    installed_headings,
    remark_on_others,
)
from lastbuy_excel.reading.history.layout import Layout, tidy_column
from lastbuy_excel.reading.history.observations import Observations
from lastbuy_excel.reading.inputs.given import GivenTable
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
    _add_extras(columns, "", tidy, given)
    if installed:
        tidy = add_installed(_observations(installed, names), given, mark)
        _add_extras(installed, f"{INSTALLED.label} ", tidy, given)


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
    columns: Sequence[PeriodColumn], prefix: str, tidy: list[object], given: GivenTable
) -> None:
    height = len(columns[0].values)
    given.extras += [
        (f"{prefix}{column.period}", tidy[at * height : (at + 1) * height])
        for at, column in enumerate(columns)
    ]


def read_columns(grid: Grid, layout: Layout, given: GivenTable) -> TableRows:
    """Read a table that is nothing but a history."""
    top, named = layout.heading, layout.columns.get("part")
    cells = [
        grid.cell(top, at)._replace(value=value)
        for at, value in enumerate(with_years_above(grid, top))
    ]
    lines = [
        row
        for row in range(top + 1, len(grid.rows))
        if grid.rows[row] != grid.rows[top]
        and not all(map(is_blank, grid.rows[row]))
        and (named is None or not is_total(grid.cell(row, named).value))
    ]
    samples = [grid.column(at, lines[:_SAMPLE]) for at in range(len(cells))]
    periods = period_headings(dict(enumerate(cells)), samples, given.complaints)[0]
    titles = (" ".join(map(str, filter(None, values))) for values in grid.rows[:top])
    remark_on_history([*titles], given)
    rows, names = TableRows(grid, lines), None
    if named is not None:
        names = [as_text(grid.cell(row, named)).strip() for row in lines]
        rows.columns["part"] = tidy_column("part", named, names)
    elif len(lines) > 1:
        given.complaints.append(f'{given.place}: the column "Part" is missing. {HOW_TO_NAME}')
    installed = installed_headings(dict(enumerate(cells)), given.complaints)
    remark_on_others(
        (cell.value for at, cell in enumerate(cells) if at not in installed), given, _HOW
    )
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
