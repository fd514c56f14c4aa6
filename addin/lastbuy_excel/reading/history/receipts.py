"""The receipts in a ledger without kinds of transaction: told by their column, or by their sign."""

import numpy as np

from lastbuy_excel.reading.cells import Grid, is_blank
from lastbuy_excel.reading.history.assignment import HistoryColumns
from lastbuy_excel.reading.inputs.choices import ISSUES_BELOW
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.inputs.records import Floats, Integers, coded
from lastbuy_excel.reading.text.numbers import numbers_in


def without_receipts(
    grid: Grid, lines: range, kept: Integers, columns: HistoryColumns, given: GivenTable
) -> Integers:
    """Return `kept` without the rows that are no demand, or ask if the signs leave that open."""
    if (at := columns.at.get("quantity")) is None or columns.is_typed:
        return kept

    def figures(column: int) -> Floats:
        distinct, codes = coded(grid.column(column, lines))
        return np.nan_to_num(numbers_in(distinct))[codes][kept]

    own, is_kept = figures(at), np.ones(len(kept), np.bool_)
    if columns.manner(at) == ISSUES_BELOW:
        is_kept = own <= 0
    elif _are_two_sided(own):
        why = "So many are negative that the others may be receipts, and no column says which."
        given.complaints.append(columns.readings[at].ask(why, f"Quantity, {ISSUES_BELOW}"))
    for other in columns.other_counts if (own == 0).any() else ():
        is_empty = np.array([*map(is_blank, grid.column(at, lines))])[kept]
        is_filled = figures(other) != 0
        if (is_filled & is_empty).any() and 2 * (is_filled & (own != 0)).sum() < (own != 0).sum():
            columns.readings[other].guess("is no demand, and nor are the rows that have only that")
            is_kept &= ~(is_filled & is_empty)
    return kept[is_kept] if is_kept.any() else kept


def _are_two_sided(quantities: Floats) -> bool:
    """Say whether too much has either sign for one of them to be mere returns."""
    below, above = -quantities[quantities < 0], quantities[quantities > 0]
    least, most = sorted((float(below.sum()), float(above.sum())))
    return len(below) > 2 and (2 * least > most or len(above) < len(below) <= 9 * len(above))
