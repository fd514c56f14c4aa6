"""How much each part could fail in each period, given its installed base and its wear."""

from typing import NamedTuple

import numpy as np

from lastbuy._jit import Floats
from lastbuy.history._rise import Rises, rises_of

_POWERS = np.linspace(0, 1, 5)
_WIDEST = 100.0  # No fleet counts for more than this many typical ones, or for less than one in so many.


class Exposure(NamedTuple):
    """A history on the scale on which its parts are pooled: a typical fleet at its mean age."""

    past: Floats
    """The exposure by part and period."""
    per_unit: Floats
    """The exposure of one installed unit of each part, at today's age."""
    rises: Rises


def exposure_of(counts: Floats, installed: Floats) -> Exposure:
    """Return the exposure. A part whose `installed` base is NaN has a fleet of 1 throughout."""
    seen, units = np.isfinite(counts), np.nan_to_num(installed, nan=1.0)
    rises, periods = rises_of(counts, units), seen.sum(axis=1)
    worn = np.where(seen, units * rises.so_far(counts.shape[1]) if rises.slope.any() else units, 0)
    sizes = np.where(seen, installed, 0).sum(axis=1) / periods
    per_unit = _weights(np.nansum(counts, axis=1), periods, sizes) * periods / worn.sum(axis=1)
    return Exposure(worn * per_unit[:, None], per_unit, rises)


def _weights(totals: Floats, periods: Floats, sizes: Floats) -> Floats:
    """Return for how many typical fleets each part's counts, when the parts learn from each other.

    Among like items, twice the fleet has twice the failures. Between bolts and radars the size of
    the fleet says nothing. So the power of the size is taken that explains the list's totals best.
    """
    weights, known = np.ones(len(sizes)), np.isfinite(sizes)
    if not totals[known].any():
        return weights
    relative = (sizes[known] / np.median(sizes[known])).clip(1 / _WIDEST, _WIDEST)
    totals, periods = totals[known], periods[known]

    def fit(power: float) -> float:
        """Score a geometric law for the totals, which is wide enough for unlike parts."""
        exposure = periods * relative**power
        means = exposure * totals.sum() / exposure.sum()
        for _ in range(10):
            means *= (totals / (1 + means)).sum() / (means / (1 + means)).sum()
        return float((totals * np.log(means) - (totals + 1) * np.log1p(means)).sum())

    weights[known] = relative ** max(_POWERS, key=fit)
    return weights
