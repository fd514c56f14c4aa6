"""Notes on a trend that is not projected: a fall, or a rise that is over or not clear enough."""

import math

import numpy as np

from lastbuy._jit import Floats
from lastbuy._message import counted
from lastbuy.history._posterior import FEWEST_PARTS
from lastbuy.history._rise import FEWEST_PERIODS, Rises
from lastbuy.history._slopes import fit, times_of

_NOTABLE = 1.25


def note_on_level(rises: Rises) -> list[str]:
    """Say of how many parts the rate is taken at a higher level than before, and no higher."""
    risen = np.exp(rises.wear).mean(axis=1) < 1 / _NOTABLE
    if not (parts := int((risen & (rises.growth == 0)).sum())):
        return []
    whose = f" of {counted(parts, 'part')}" if len(risen) > 1 else ""
    return [
        f"The failure rate{whose} has risen in the history, and then levelled off. The estimate is "
        "for today's level. If you expect it to rise again, give Ageing."
    ]


def note_on_change(counts: Floats, exposure: Floats, per_unit: bool) -> list[str]:
    """Compare the rates in the two halves of the history, unless chance explains the change."""
    half, whole = counts.shape[1] // 2, np.isfinite(counts).all(axis=1)
    alone, counts, exposure = len(counts) == 1, counts[whole], exposure[whole]
    early, late = counts[:, :half].sum(axis=1), counts[:, -half:].sum(axis=1)
    before, after = exposure[:, :half].sum(axis=1), exposure[:, -half:].sum(axis=1)
    weight = np.maximum(early + late, 1)
    early, late = early * after / (before + after), late * before / (before + after)
    # Each part counts for about the same, or one fast mover would speak for the list.
    leads = (late - early) / weight
    if abs(leads.sum()) > 3 * math.sqrt((leads**2).sum()):
        subject, early, late = "A typical part", early / weight, late / weight
    elif len(counts) < FEWEST_PARTS and early.any() and _shows_over_time(counts, exposure):
        subject = "The part" if alone else "The list"
    else:
        return []
    if not early.any() or 1 / _NOTABLE < (change := late.sum() / early.sum()) < _NOTABLE:
        return []
    way, risk = ("more", "too few") if change > 1 else ("less", "too many")
    what = "demand per installed unit" if per_unit else "demand"
    remedy = "Ageing" if per_unit else "Ageing, or the installed base through the years"
    return [
        f"{subject} had {abs(change - 1):.0%} {way} {what} in the second half of the history than "
        f"in the first. No trend is projected, so if this goes on the plan buys {risk}: give "
        f"{remedy}."
    ]


def _shows_over_time(counts: Floats, exposure: Floats) -> bool:
    """Say whether the total of a few parts has a trend, which is enough for a note."""
    if counts.shape[1] < FEWEST_PERIODS:
        return False
    totals, level = counts.sum(axis=0)[None], (counts.sum(axis=1) @ exposure)[None]
    return bool(fit(totals, level, times_of(totals)).stands_out[0])
