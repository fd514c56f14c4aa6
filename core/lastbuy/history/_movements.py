"""The records of a history, on their way to being counted."""

from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lastbuy._errors import refusal
from lastbuy._jit import Flags, Floats, Integers

Days = NDArray[np.datetime64]
_MOST_CELLS = 20_000_000


class Movements(NamedTuple):
    """The demand for some parts on some days, and the window in which it is to be counted."""

    days: Days
    quantities: Floats
    rows: Integers
    """The row of each movement's part, or -1 for a part that is not listed."""
    part_count: int
    start: date | None = None
    end: date | None = None
    months: int = 1
    """The length in months of the periods in which the movements are counted."""
    unobserved: Flags | None = None
    """Each part's periods that were not observed, if the history says so itself."""

    def added_up(self, values: ArrayLike, columns: Integers, width: int) -> Floats:
        """Sum a value of each movement by part and period, given each movement's period."""
        if self.part_count * width > _MOST_CELLS:
            raise refusal("dates", f"{self.part_count:,} parts by {width:,} periods is too much")
        used = (self.rows >= 0) & (columns >= 0) & (columns < width)
        cells = self.rows[used] * width + columns[used]
        sums = np.bincount(cells, np.asarray(values)[used], self.part_count * width)
        return sums.astype(np.float64).reshape(self.part_count, width)
