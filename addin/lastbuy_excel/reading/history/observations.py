"""What each layout of a history comes down to, and the one place where that becomes `Records`."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from lastbuy.support import Period, quoted
from lastbuy_excel.reading.cells import Cell
from lastbuy_excel.reading.history.counts import count_in, counts_in
from lastbuy_excel.reading.inputs.records import Integers, Records
from lastbuy_excel.reading.refusal import Unreadable
from lastbuy_excel.reading.text.numbers import number_in


class Observations(NamedTuple):
    """The cells of a history, each with its part and its period, as in `Records`."""

    names: list[str] | None
    part: Integers
    periods: list[Period]
    period: Integers
    values: Sequence[object]
    cell: Callable[[int], Cell]
    """The function that gives the cell that holds a record's quantity."""
    why_undated: Callable[[int], str] = str
    in_columns: bool = False
    kinds: Sequence[str] = ()
    kind: Integers | None = None

    def read(
        self, place: str, mark: str | None, empty: float = math.nan
    ) -> tuple[Records, list[object]]:
        """Return the records, and their quantities as a solved copy has them.

        `mark` is the decimal mark of the other columns. An empty cell counts as `empty`.
        """
        quantity, mark = counts_in(self.values, mark)
        tidy = quantity.astype(object)
        tidy[np.isnan(quantity)] = None
        for record in np.flatnonzero(np.isinf(quantity)).tolist():
            value = self.values[record]  # A copy must not tidy "2%" into a figure that is read.
            tidy[record] = value if number_in(value) is None else f"{value} (?)"
        quantity[np.isnan(quantity)] = empty
        period, cell, why_undated = self.period, self.cell, self.why_undated

        def explain(record: int) -> str:
            return _why_no_count(cell(record), mark) if period[record] >= 0 else why_undated(record)

        where = self.names, self.part, self.periods, period
        records = Records(place, *where, quantity, explain, self.in_columns, self.kinds, self.kind)
        return records, tidy.tolist()


def _why_no_count(cell: Cell, mark: str | None) -> str:
    try:
        count_in(cell.value, mark, whole=True)
    except Unreadable as reason:
        return f"{cell.place} (History): {quoted(cell.value)} {reason}."
    return f"{cell.place} (History): the quantity is missing."
