"""Rows that give the mean, the median or an extreme of other rows."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lastbuy.support import Message, quoted
from lastbuy_excel.reading.cells import Grid
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.inputs.records import Floats
from lastbuy_excel.reading.text.total_labels import AVERAGE, Label
from lastbuy_excel.reading.text.words import words

_FARTHEST, _MOST_CHECKED, _TAIL = 2000, 200, 6


def find_summaries(
    grid: Grid,
    rows: list[int],
    table: Floats,
    names: Sequence[object],
    labels: list[Label],
    given: GivenTable,
) -> tuple[set[int], dict[int, str]]:
    """Return the indices of the summaries to skip, and doubts about rows that look like one.

    A row with the label STATISTIC that is no summary gets the label NONE.
    """
    found, doubts, plain = set(), {}, ~np.array(labels, bool)
    for count, at in enumerate(np.flatnonzero(~plain).tolist()):
        place, name = grid.place(rows[at], 0), words(str(names[at]))
        if labels[at] is not Label.STATISTIC and not any(map(AVERAGE.fullmatch, name)):
            continue
        affordable = count < _MOST_CHECKED or at >= len(rows) - _TAIL
        if affordable and _summarises(table, plain, at, named=True):
            found.add(at)
            given.skipped.append(
                Message(
                    "{}: skipped, a totals row: {}.", place, quoted(names[at]), kind="totals row"
                )
            )
            if name[1:]:  # It may be a part that happens to fit.
                given.remarks.append(f"{place}: {quoted(names[at])} is skipped as a summary.")
        elif labels[at] is Label.STATISTIC:
            labels[at], plain[at] = Label.NONE, True
            if len(name) == 1:
                given.remarks.append(
                    f"{place}: {quoted(names[at])} does not follow from other rows, so it is read "
                    "as a part."
                )
    for at in range(max(len(rows) - _TAIL, 0), len(rows)):
        unlike = plain[at] and not has_digits(names[at]) and has_digits(names[0])
        if unlike and _summarises(table, plain, at, named=False):
            plain[at] = False
            doubts[rows[at]] = (
                f"{grid.place(rows[at], 0)}: this row is the mean, the median or an extreme of "
                "those above it. Remove it, or move it up if it is a part."
            )
    return found, doubts


def has_digits(name: object) -> bool:
    return any(map(str.isdigit, str(name)))


def _summarises(table: Floats, plain: NDArray[np.bool_], at: int, named: bool) -> bool:
    """Say whether a row is a statistic of the `plain` rows above or below it, or of its group.

    Unless it is `named` as one, chance must be ruled out.
    """
    above, below = np.flatnonzero(plain[:at]), at + 1 + np.flatnonzero(plain[at + 1 :])
    if not named:
        block, own = table[above], table[at]
        if len(above) < 3 or ((np.ptp(block, axis=0) > 0) & (own != 0)).sum() < 2:
            return False
        return not (block == own).all(axis=1).any() and _is_statistic(own, block)
    last = np.split(above[-_FARTHEST:], np.flatnonzero(np.diff(above[-_FARTHEST:]) > 1) + 1)[-1]
    groups = (last, above, *([] if len(above) else [below]))
    return any(len(rows) > 1 and _is_statistic(table[at], table[rows]) for rows in groups)


def _is_statistic(own: Floats, block: Floats) -> bool:
    """Say whether a row's figures are all the mean, the median or one extreme of a block.

    An empty cell is a 0 here, which Excel's functions leave out.
    """
    figures = [(float(figure), block[:, at]) for at, figure in enumerate(own) if figure]
    return bool(figures) and any(
        all(
            any(
                len(values) and _shown_as(float(statistic(values)), figure)
                for values in (column, column[column != 0])
            )
            for figure, column in figures
        )
        for statistic in (np.mean, np.max, np.min, np.median)
    )


def _shown_as(exact: float, figure: float) -> bool:
    decimals = next((count for count in range(6) if round(figure, count) == figure), 6)
    return abs(exact - figure) <= 0.5001 / 10.0**decimals
