"""Wear-out: whether the rate per installed unit has clearly risen, and how far that may go on.

A rate is fitted that grows by the same share in each period, its *slope*. The list gets a slope
first, and a part departs from that only as far as its own counts clearly say so.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lastbuy._jit import Floats

FEWEST_PERIODS = 4
LASTING = 1 / 3
"""The share of the history's length for which a rise is expected to go on."""

# Chance alone passes the test this often. A list has many parts, so each needs more evidence.
_LIST_ALARMS, _PART_ALARMS = 0.01, 0.002
_FEWEST_PARTS = 3
_STEEPEST = 12.0  # Over a whole history, the logarithm of a rate moves by no more than this.
_ROUNDS = 12
# A rise is rounded to one of these, so that the parts of a long list share a few shapes of demand.
_RISES = np.geomspace(0.05, 4, 24)
_ENDS = -np.log1p(-(np.arange(32) + 0.5) / 32)  # These stand for an exponential law with mean 1.


class Rises(NamedTuple):
    """How the rates of a list have risen, and what is projected of that."""

    slope: Floats
    """The growth of the logarithm of each part's rate in a period of the history; 0 or more."""
    rise: Floats
    """The share by which each rate is projected to grow in the end."""
    lasting: float
    """The periods for which the growth is expected to go on."""

    def so_far(self, periods: int) -> Floats:
        """Return each part's rate in the periods of the history, against that in the last."""
        return np.exp(np.outer(self.slope, np.arange(1 - periods, 1)))

    def squared_cv(self, ahead: Floats) -> Floats:
        """Return how uncertain the mean rate over these periods is, as the rise may end any time."""
        found, rising = np.zeros(len(ahead)), self.rise > 0
        span = ahead[rising, None] / self.lasting
        ends = np.minimum(_ENDS, span)
        means = 1 + self.rise[rising, None] * (ends - ends**2 / (2 * span))
        found[rising] = means.var(axis=1) / means.mean(axis=1) ** 2
        return found


def grown(rise: ArrayLike, lasting: float, time: ArrayLike) -> Floats:
    """Return the projected rate after some time, against today's.

    This is the mean of a straight line that levels off at a random time, which is a damped trend.
    """
    return np.asarray(1 - np.multiply(rise, np.expm1(-np.divide(time, lasting))))


def rises_of(counts: Floats, installed: Floats) -> Rises:
    """Find the rises in a list. Both tables are by part and period; NaN counts were not seen."""
    seen = np.isfinite(counts)
    values, exposure = np.nan_to_num(counts), np.where(seen, installed, 0.0)
    periods, spans = int(seen.any(axis=0).sum()), seen.sum(axis=1)
    shared, going_on = _of_the_list(values, exposure)
    slope, pace = np.full(len(counts), shared), np.full(len(counts), going_on * periods)
    expected = exposure * np.exp(shared * _times(values))
    if len(rows := np.flatnonzero(_may_depart(values, expected) & (spans >= FEWEST_PERIODS))):
        own, own_going_on = _of_parts(values[rows], expected[rows])
        slope[rows] += own
        pace[rows] += own_going_on * spans[rows]
    return Rises(slope.clip(0), _rounded(LASTING * pace * (slope > 0)), LASTING * periods)


def _rounded(rises: Floats) -> Floats:
    nearest = np.searchsorted(np.sqrt(_RISES[1:] * _RISES[:-1]), rises)
    return np.where(rises < _RISES[0], 0.0, _RISES[nearest])


def _of_the_list(values: Floats, exposure: Floats) -> tuple[float, float]:
    """Return the slope that the parts clearly share, and how much of it still goes on."""
    active = values.any(axis=1) & ((exposure > 0).sum(axis=1) > 1)
    values, exposure = values[active], exposure[active]
    periods = int(exposure.any(axis=0).sum())
    if len(values) < _FEWEST_PARTS or periods < FEWEST_PERIODS:
        return 0.0, 0.0
    level = _fitted(values, exposure, 0.0)
    # Each part counts by its bursts and not by its pieces, or one part would speak for the list.
    scale = np.maximum(((values - level) ** 2).sum(axis=1) / values.sum(axis=1), 1)[:, None]
    values, level = values / scale, level / scale
    leads = (values - level) @ _times(values)
    if leads.sum() <= 0:
        return 0.0, 0.0
    among_parts = len(leads) * leads.mean() ** 2 / max(leads.var(ddof=1), 1e-12)
    totals, flat = values.sum(axis=0)[None], level.sum(axis=0)[None]
    slope = _slopes(totals, flat)
    # A hard winter hits all parts at once, so the rise must stand out among the periods too.
    gain, noise = _evidence(totals, flat, slope)
    belief = np.minimum(
        _belief(gain / noise, periods - 2, _LIST_ALARMS),
        _belief(among_parts, len(leads) - 1, _LIST_ALARMS),
    )
    return (belief * slope).item(), (belief * _going_on(totals, flat, slope, noise)).item()


def _may_depart(values: Floats, expected: Floats) -> np.typing.NDArray[np.bool_]:
    """Pick the parts that are worth a fit: few of a steady list lean this far to either end."""
    level, times = _fitted(values, expected, 0.0), _times(values)
    total = np.maximum(values.sum(axis=1), 1)
    spread = level @ times**2 - (level @ times) ** 2 / total
    return np.asarray((((values - level) @ times) ** 2 > 4 * spread) & ((values > 0).sum(1) > 1))


def _of_parts(values: Floats, expected: Floats) -> tuple[Floats, Floats]:
    """Return the slope that each part clearly adds to the list's, and how much of it goes on."""
    observed = expected > 0
    # One burst is no trend, so the highest period is cut down to the next as evidence.
    rates = np.divide(values, expected, out=np.zeros_like(values), where=observed)
    cut = np.minimum(values, np.partition(rates, -2, axis=1)[:, -2:-1] * expected)
    gain, noise = _evidence(cut, expected, cut_slope := _slopes(cut, expected))
    slope = _slopes(values, expected)
    belief = _belief(gain / noise, observed.sum(axis=1) - 2, _PART_ALARMS) * (slope * cut_slope > 0)
    return belief * slope, belief * _going_on(values, expected, slope, noise)


def _going_on(values: Floats, exposure: Floats, slope: Floats, noise: Floats) -> Floats:
    """Lower each slope to what the later half of its periods allows, since a rise may be over."""
    count = (exposure > 0).cumsum(axis=1)
    late = count > count[:, -1:] // 2
    values, exposure, times = values * late, exposure * late, _times(values)
    recent = _slopes(values, exposure)
    fitted = _fitted(values, exposure, recent)
    spread = fitted @ times**2 - (fitted @ times) ** 2 / np.maximum(fitted.sum(axis=1), 1e-12)
    allowed = recent + np.sqrt(noise / np.maximum(spread, 1e-12))
    return np.minimum(slope, allowed.clip(0))


def _belief(evidence: ArrayLike, freedom: ArrayLike, alarms: float) -> Floats:
    """Return the share of a slope to keep: none up to the test's limit, and all far beyond it.

    `evidence` is the square of a Student's t with this many degrees of freedom.
    """
    from scipy.special import stdtrit

    limit = stdtrit(freedom, alarms) ** 2
    return np.asarray(1 - limit / np.maximum(evidence, limit))


def _evidence(values: Floats, exposure: Floats, slope: Floats) -> tuple[Floats, Floats]:
    """Return the Poisson deviance that each slope explains, and the noise that it leaves.

    The noise is a ratio of variance to mean around the trend, so a rise does not count as bursts.
    """
    fitted, periods = _fitted(values, exposure, slope), (exposure > 0).sum(axis=1)
    left = _deviance(values, fitted)
    # The deviance understates rare bursts, and the squares understate noise in the quiet periods.
    squares = periods * ((values - fitted) ** 2).sum(axis=1) / values.sum(axis=1)
    noise = np.maximum(np.maximum(left, squares) / (periods - 2), 1)
    return _deviance(values, _fitted(values, exposure, 0.0)) - left, noise


def _deviance(values: Floats, fitted: Floats) -> Floats:
    ratios = np.divide(values, fitted, out=np.ones_like(values), where=values > 0)
    return np.asarray(2 * (values * np.log(ratios)).sum(axis=1))


def _slopes(values: Floats, exposure: Floats) -> Floats:
    """Return each row's likeliest slope, at which the fit has the mean time of the counts."""
    times = _times(values)
    # Only a row's own periods count, or a short history could not have a steep slope.
    steepest = _STEEPEST / np.maximum((exposure > 0).sum(axis=1), _STEEPEST / 2)
    steepest = np.minimum(steepest, 100 / len(times))  # The exponentials then stay in range.
    wanted, slope = values @ times / np.maximum(values.sum(axis=1), 1e-12), np.zeros(len(values))
    for _ in range(_ROUNDS):
        weights = exposure * np.exp(np.outer(slope, times))
        total = weights.sum(axis=1)
        mean = weights @ times / total
        step = (wanted - mean) / np.maximum(weights @ times**2 / total - mean**2, 1e-9)
        slope = (slope + step.clip(-steepest / 4, steepest / 4)).clip(-steepest, steepest)
    return slope


def _fitted(values: Floats, exposure: Floats, slope: Floats | float) -> Floats:
    """Spread each row's total over its periods, by their exposure and the slope."""
    weights = exposure * np.exp(np.outer(slope, _times(values)))
    return np.asarray(weights * (values.sum(axis=1) / weights.sum(axis=1))[:, None])


def _times(values: Floats) -> Floats:
    return np.arange(1.0 - values.shape[1], 1)
