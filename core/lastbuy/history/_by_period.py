"""A history that is given per period: which periods were observed, and how long they are."""

import math
from collections.abc import Sequence
from datetime import timedelta

import numpy as np

from lastbuy._errors import refusal
from lastbuy._jit import Flags, Floats, Integers
from lastbuy._periods import Period, month_number, month_start
from lastbuy.history._movements import Movements


def in_whole_periods(
    found: Movements, lengths: Integers, columns: Sequence[Period] | None, notes: list[str]
) -> Movements:
    """Fit the window to whole periods, and mark those that were not observed.

    Each movement is the demand in `lengths` months from its day on, or NaN if its cell is empty.
    Periods of several lengths become the longest. `columns` has the periods of a table with a
    column for each; other periods were then not observed.
    """
    months = math.lcm(*set(lengths.tolist()))
    starts = found.days.astype("datetime64[M]").astype(np.int64) + 12 * 1970
    _refuse_overlap(found.rows, starts, lengths)
    if lengths.min() < months:
        notes.append(f"Shorter periods are added up to the longest, of {months} months.")
    first, width = _window(found, starts, lengths, months, columns is not None, notes)
    headed = np.ones(width, np.bool_) if columns is None else _headed(columns, first, months, width)
    if len(gaps := np.flatnonzero(~headed)):
        period = Period(month_start(first + int(gaps[0]) * months), months)
        notes.append(
            f"Periods without a column are taken as missing, not as without demand: {len(gaps):,}, "
            f"the first being {period}."
        )
    places, quantities = (starts - first) // months, np.nan_to_num(found.quantities)
    filled = found.added_up(lengths * ~np.isnan(found.quantities), places, width) >= months
    return found._replace(
        quantities=quantities,
        start=month_start(first),
        end=month_start(first + width * months) - timedelta(1),
        months=months,
        unobserved=_unobserved(found.added_up(quantities, places, width), filled, headed, notes),
    )


def _window(
    found: Movements,
    starts: Integers,
    lengths: Integers,
    months: int,
    in_columns: bool,
    notes: list[str],
) -> tuple[int, int]:
    """Return the first month of the first whole period, and the number of whole periods."""
    earliest, latest = int(starts.min()), int((starts + lengths).max())
    low = month_number(found.start) + (found.start.day > 1) if found.start else earliest
    high = month_number(found.end + timedelta(1)) if found.end else latest
    if in_columns:
        low, high = max(low, earliest), min(high, latest)
    first = low + (int(starts[lengths.argmax()]) - low) % months
    width, rest = divmod(high - first, months)
    if rest:
        notes.append("The last period is incomplete, and is left out.")
    if width <= 0:
        raise refusal("start", "no whole period lies in the window that is set")
    return first, width


def _headed(columns: Sequence[Period], first: int, months: int, width: int) -> Flags:
    """Say of each period whether the table's columns cover all of it."""
    covered = np.zeros(width, np.int64)
    for column in columns:
        if 0 <= (place := (month_number(column.start) - first) // months) < width:
            covered[place] += column.months
    return covered >= months


def _unobserved(counts: Floats, filled: Flags, headed: Flags, notes: list[str]) -> Flags:
    """Mark each part's periods that were not observed.

    An empty cell is no demand, unless the table writes its zeros and so means something else.
    """
    empty = ~filled & headed
    after_the_first = empty & (filled.cumsum(axis=1) > 0)
    writes_zeros = max(int(after_the_first.sum()), 1) <= (filled & headed & (counts == 0)).sum()
    if shown := int(empty[filled.any(axis=1)].sum()):
        meaning = (
            "not observed, since the history writes 0 for no demand."
            if writes_zeros
            else "without demand. For a part that came into use later, say when."
        )
        notes.append(f"Empty periods ({shown:,}) are taken as {meaning}")
    return np.asarray(~headed | (empty & writes_zeros))


def _refuse_overlap(rows: Integers, starts: Integers, lengths: Integers) -> None:
    if lengths.min() == lengths.max():
        return
    order = np.lexsort((-lengths, starts, rows))
    rows, starts, lengths = rows[order], starts[order], lengths[order]
    inside = (starts[1:] < (starts + lengths)[:-1]) & (lengths[1:] != lengths[:-1])
    if len(found := np.flatnonzero(inside & (rows[1:] == rows[:-1]) & (rows[1:] >= 0))):
        one, other = (
            Period(month_start(int(starts[at])), int(lengths[at])) for at in found[0] + (0, 1)
        )
        reason = f"the period {other} overlaps {one}, so its demand would count twice"
        raise refusal("dates", f"{reason}. Remove one of them")
