"""How much each part could fail in each period, given its installed base and its wear."""

from typing import NamedTuple

import numpy as np

from lastbuy._jit import Floats

_POWERS = np.linspace(0, 1, 5)
_WIDEST = 100.0  # A fleet counts as at most this many times larger or smaller than a typical one.


class Exposure(NamedTuple):
    """A history on the scale on which its parts are pooled: a typical fleet at its mean age."""

    past: Floats
    """The exposure by part and period; 0 where the part was not observed."""
    today: Floats
    """The exposure in one period of each part's last installed base, at today's age."""


def exposure_of(counts: Floats, installed: Floats, wear: Floats) -> Exposure:
    """Return the exposure, given the logarithm of each period's rate against the last one's.

    A part whose `installed` base is NaN has the same fleet throughout.
    """
    seen = np.isfinite(counts)
    worn, periods = np.nan_to_num(installed, nan=1.0) * np.exp(wear), seen.sum(axis=1)
    sizes = np.where(seen, installed, 0).sum(axis=1) / periods
    weights = _weights(np.nansum(counts, axis=1), periods, sizes)
    worn *= (weights * periods / (worn * seen).sum(axis=1))[:, None]
    return Exposure(worn * seen, worn[:, -1])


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
