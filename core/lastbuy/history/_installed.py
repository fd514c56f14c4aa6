"""The installed base of a history: checked, and with a figure for every period."""

import numpy as np
from numpy.typing import ArrayLike

from lastbuy._description import LARGEST_COUNT
from lastbuy._errors import refusal
from lastbuy._jit import Floats
from lastbuy._message import counted

_LEAST = 1e-6  # A smaller base is none at all.


def with_installed(
    counts: Floats, installed: ArrayLike | None, notes: list[str]
) -> tuple[Floats, Floats]:
    """Return the counts, and each part's installed base: above 0 throughout, or NaN if unknown.

    A period with nothing installed says nothing of the rate, and so becomes not observed. `notes`
    gets a sentence for each kind of figure that is filled in or cannot be used.
    """
    if installed is None:
        return counts, np.full(counts.shape, np.nan)
    given = _checked(installed, counts.shape)
    seen, some, none = np.isfinite(counts), given >= _LEAST, given < _LEAST
    usable = np.reshape(some.any(axis=1) & (seen & (~none | (counts > 0))).any(axis=1), (-1, 1))
    if unused := int((none.any(axis=1) & ~usable[:, 0]).sum()):
        notes.append(
            f"Installed is not used for {counted(unused, 'part')}, since it is never above 0 in "
            "the periods that are counted."
        )
    if gaps := int((usable & seen & np.isnan(given)).sum()):
        notes.append(
            f"Installed is missing in {counted(gaps, 'period')}, and is taken from the periods "
            "before and after."
        )
    if odd := int((usable & none & (counts > 0)).sum()):
        notes.append(
            f"There is demand with nothing installed in {counted(odd, 'period')}. It counts, with "
            "the installed base of the periods before and after."
        )
    if gone := int((usable & none & (counts == 0))[:, -1].sum()):
        notes.append(
            f"Nothing is installed of {counted(gone, 'part')} at the end of the history. Unless "
            "today's installed base is given, the estimate is for the last one above 0."
        )
    base, times = np.where(usable, given, np.nan), np.arange(counts.shape[1])
    for row in np.flatnonzero(usable[:, 0] & ~some.all(axis=1)).tolist():
        base[row] = np.interp(times, times[some[row]], given[row, some[row]])
    return np.where(usable & none & (counts == 0), np.nan, counts), base


def _checked(installed: ArrayLike, shape: tuple[int, ...]) -> Floats:
    try:
        table = np.broadcast_to(np.asarray(installed, np.float64), shape)
    except (TypeError, ValueError):
        raise refusal("installed", "must have a number for each of the counts") from None
    if (wrong := (table < 0) | (table > LARGEST_COUNT)).any():
        part, period = np.argwhere(wrong)[0]
        reason = f"must be from 0 to {LARGEST_COUNT:,}, not {table[part, period]:g}"
        raise refusal(f"installed.{part}.{period}", reason)
    return table
