"""Headings that are periods, above the columns of a history."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from lastbuy.support import Period, quoted
from lastbuy_excel.reading.cells import Cell
from lastbuy_excel.reading.text.dates import is_either_way
from lastbuy_excel.reading.text.numbers import number_in
from lastbuy_excel.reading.text.periods import periods_in, why_no_period


def period_headings(
    headings: Mapping[int, Cell], samples: Sequence[Sequence[object]], complaints: list[str]
) -> tuple[dict[int, Period], list[int]]:
    """Return the periods by position, oldest first, and the positions of those that sum others."""
    periods = periods_in([cell.value for cell in headings.values()])
    found = {at: period for at, period in zip(headings, periods, strict=True) if period}
    for at, cell in headings.items():
        if at not in found and is_either_way(cell.value):
            complaints.append(f"{cell.place}: {quoted(cell.value)} {why_no_period(cell.value)}.")
    totals: list[int] = []
    shortest = min((period.months for period in found.values()), default=0)
    for at in [at for at, period in found.items() if period.months > shortest]:
        inside = [
            samples[other]
            for other, period in found.items()
            if period.months == shortest and found[at].start <= period.start <= found[at].end
        ]
        if len(inside) > 1 and _sums(samples[at], inside):
            totals.append(at)
    found = {at: found[at] for at in sorted(found, key=found.__getitem__) if at not in totals}
    for (before, earlier), (at, period) in pairwise(found.items()):
        if period.start <= earlier.end:
            complaints.append(
                f"{headings[at].place}: the period {period} overlaps {earlier} in "
                f"{headings[before].place}, so its demand would count twice. Remove one of them."
            )
            break
    return found, totals


def period_reading(period: Period, of_installed: bool = False) -> str:
    """Word what a column of one period is read as."""
    return f"History: the {'installed base' if of_installed else 'demand'} in {period}"


def _sums(total: Sequence[object], columns: Sequence[Sequence[object]]) -> bool:
    return all(
        (number_in(own) or 0) == sum(number_in(cell) or 0 for cell in cells)
        for own, *cells in zip(total, *columns, strict=True)
    )
