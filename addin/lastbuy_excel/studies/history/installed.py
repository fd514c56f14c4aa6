"""The step from a history's cells of Installed to each part's installed base in each period."""

from collections.abc import Sequence

import numpy as np

from lastbuy.support import Period
from lastbuy_excel.reading.inputs.records import Floats, Integers, Records, coded


def installed_by_period(
    found: Records, rows: Integers, size: int, periods: Sequence[Period]
) -> tuple[Floats, dict[int, str]]:
    """Return the mean installed base by row and period, and the fault of each row that has one.

    `rows` has for each of the records' parts its row, or -1. A period without a figure is NaN.
    """
    distinct, codes = coded(found.periods)
    starts = np.array([each.start for each in periods], "datetime64[D]")
    own_starts, own_ends = np.array([(each.start, each.end) for each in distinct], starts.dtype).T
    firsts = np.maximum(np.searchsorted(starts, own_starts, "right") - 1, 0)
    lasts = np.asarray(np.searchsorted(starts, own_ends, "right")) - 1
    lasts[own_starts > np.datetime64(periods[-1].end)] = -1
    row, when = rows[found.part], codes[found.period]
    used = np.flatnonzero(
        (row >= 0) & (found.period >= 0) & (lasts[when] >= 0) & ~np.isnan(found.quantity)
    )
    row, when, figures = row[used], when[used], found.quantity[used]

    # Each row gives the whole fleet's figure, so the rows of one part and period must agree.
    _, leaders, group = np.unique(
        row * len(distinct) + when, return_index=True, return_inverse=True
    )
    is_period = np.array([bool(each.months) for each in distinct])[when]
    wrong = np.isinf(figures) | (is_period & (figures != figures[leaders][group]))
    faulty, first_wrong = np.unique(row[wrong], return_index=True)
    reasons = map(found.explain, used[wrong][first_wrong].tolist())

    sums, counts = np.zeros((2, size, len(periods)))
    row, when, figures = (each[~wrong] for each in (row, when, figures))
    for step in range(int((lasts - firsts).max()) + 1):  # A year may cover twelve periods.
        covers = firsts[when] + step <= lasts[when]
        cells = row[covers], firsts[when[covers]] + step
        np.add.at(sums, cells, figures[covers])
        np.add.at(counts, cells, 1)
    means = np.divide(sums, counts, out=np.full_like(sums, np.nan), where=counts > 0)
    return means, dict(zip(faulty.tolist(), reasons, strict=True))
