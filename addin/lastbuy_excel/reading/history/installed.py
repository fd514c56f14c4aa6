"""The installed base of a history: a column Installed, or columns such as "Installed 2024"."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from lastbuy.support import Period, quoted
from lastbuy_excel.declaration.history import INSTALLED
from lastbuy_excel.reading.cells import Cell, is_blank
from lastbuy_excel.reading.headings.history_headings import installed_period, is_about_installed
from lastbuy_excel.reading.history.counts import figure_in
from lastbuy_excel.reading.history.observations import Observations
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.inputs.readings import Reading
from lastbuy_excel.reading.inputs.records import coded
from lastbuy_excel.reading.refusal import Unreadable, some
from lastbuy_excel.reading.text.numbers import decimal_mark

_LARGEST = 1_000_000_000


def add_installed(found: Observations, given: GivenTable, mark: str | None) -> list[object]:
    """Give the table's records these cells as their installed base, and return them tidied."""
    assert given.history
    distinct, codes = coded(found.values)
    mark, reasons, numbers = decimal_mark(distinct) or mark, dict[int, str](), []
    for code, value in enumerate(distinct):
        try:
            numbers.append(_installed_in(value, mark))
        except Unreadable as reason:
            numbers.append(math.inf)
            reasons[code] = f"{quoted(value)} {reason}"

    def explain(record: int) -> str:
        cell = found.cell(record)
        other = f"{quoted(cell.value)} differs from an earlier row of the same part and period"
        reason = reasons.get(codes[record], f"{other}. Give the number in the whole fleet")
        return f"{cell.place} ({INSTALLED.label}): {reason}."

    installed = replace(
        given.history,
        part=found.part,
        periods=found.periods,
        period=found.period,
        quantity=np.array(numbers)[codes],
        explain=explain,
    )
    given.history = replace(given.history, installed=installed)
    tidy = [
        value if math.isinf(number) else None if math.isnan(number) else number
        for value, number in zip(distinct, numbers, strict=True)
    ]
    return [tidy[code] for code in codes.tolist()]


def _installed_in(value: object, mark: str | None) -> float:
    """Return a number of installed parts, or NaN for an empty cell. A mean need not be whole."""
    if is_blank(value):
        return math.nan
    number, percent = figure_in(value, mark)
    if percent:
        raise Unreadable("is a percentage; give the number of parts in use")
    if not 0 <= number <= _LARGEST:
        raise Unreadable(f"is out of range. Allowed: 0 to {_LARGEST:,} parts in use")
    return number


def installed_headings(headings: Mapping[int, Cell], complaints: list[str]) -> dict[int, Period]:
    """Return the period of each heading such as "Installed 2024-03", by its position."""
    found: dict[Period, int] = {}
    for at, cell in headings.items():
        if (period := installed_period(cell.value)) and (
            first := found.setdefault(period, at)
        ) != at:
            complaints.append(
                f"{cell.place}: the installed base of {period} is also in "
                f"{headings[first].place}. Remove one of them."
            )
    return {at: period for period, at in sorted(found.items())}


def remark_on_others(readings: Iterable[Reading], given: GivenTable, advice: str) -> None:
    """Point out the columns that are not read, though they seem to be about the installed base."""
    unread = (each for each in readings if each.values and not each.choice)
    if named := [quoted(each.name) for each in unread if is_about_installed(each.name)]:
        given.remarks.append(f"In the history, {some(named)} is not used. {advice}")
