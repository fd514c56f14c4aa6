"""Wear-out: whether the rate per installed unit has clearly risen, and how far that may go on.

A rate is fitted that grows by the same share in each period, its *slope*: throughout, from
halfway, or until it levelled off. The list gets a slope first, and a part departs from that only as
far as its own counts clearly say so. *Wear* is the logarithm of a period's rate against that of the
last period.
"""

from typing import NamedTuple

import numpy as np

from lastbuy._jit import Flags, Floats, Integers
from lastbuy.history._slopes import CLEAR_GAIN, fit, information, slopes, spread_over, times_of

FEWEST_PERIODS = 4

_LASTING = 1 / 2  # A rise is expected to go on for this share of the history's length.
# Chance alone passes the test this often. A list has many parts, so each needs more evidence.
_ALARMS, _FEWEST_ALARMS = 0.05, 0.0005
_FEWEST_PARTS = 3
_FEWEST_FOR_A_TREND, _FEWEST_FLAT = 3, 2  # These count periods.
# A growth is rounded to one of these, so that a long list has only a few shapes of demand.
_GROWTHS = np.geomspace(0.05, 4, 24)
_MOST_UNCERTAIN = 0.5  # This is also the drift that a short history gets.


class Rises(NamedTuple):
    """How the rates of a list have risen, and what is projected of that."""

    shared: Floats
    """The list's wear, by period."""
    wear: Floats
    """The wear by part and period."""
    growth: Floats
    """The share by which each rate is projected to grow in the end."""
    lasting: float
    """The periods for which the growth is expected to go on."""

    def uncertainty(self, ahead: Floats) -> Floats:
        """Return the coefficient of variation that the rise gives the mean rate of these periods.

        The rise may be over, or go on undamped. So it is as uncertain as a straight line would add.
        """
        return np.minimum(self.growth * ahead / (2 * self.lasting), _MOST_UNCERTAIN)


class _Trend(NamedTuple):
    """The part of each row's trend that is clear."""

    wear: Floats
    going_on: Floats
    """The slope at the end of the history."""


def rises_of(counts: Floats, installed: Floats) -> Rises:
    """Find the rises in a list, from tables by part and period. NaN is not known."""
    seen = np.isfinite(counts)
    values, exposure = np.nan_to_num(counts), seen * np.nan_to_num(installed, nan=1.0)
    periods, spans = int(seen.any(axis=0).sum()), seen.sum(axis=1)
    shared = _of_the_list(values, exposure)
    wear = np.repeat(shared.wear, len(counts), axis=0)
    pace, expected = np.repeat(shared.going_on * periods, len(counts)), exposure * np.exp(wear)
    if len(rows := np.flatnonzero(_may_depart(values, expected) & (spans >= FEWEST_PERIODS))):
        alarms = max(_ALARMS / len(counts), _FEWEST_ALARMS)
        own = _of_parts(values[rows], expected[rows], alarms)
        real = np.isfinite(installed[rows, -1]) | ~_is_a_start(values[rows], expected[rows])
        rows = rows[real]
        wear[rows] += own.wear[real]
        pace[rows] += own.going_on[real] * spans[rows]
    # A fall is never projected, and old periods never count for less because of one.
    growth = _rounded(_LASTING * pace * (wear[:, 0] < 0))
    return Rises(shared.wear[0], wear.clip(max=0), growth, _LASTING * periods)


def _rounded(growth: Floats) -> Floats:
    nearest = np.searchsorted(np.sqrt(_GROWTHS[1:] * _GROWTHS[:-1]), growth)
    return np.where(growth < _GROWTHS[0], 0.0, _GROWTHS[nearest])


def _of_the_list(values: Floats, exposure: Floats) -> _Trend:
    """Return the rise that the parts clearly share, as one row."""
    none = _Trend(np.zeros((1, values.shape[1])), np.zeros(1))
    active = values.any(axis=1) & ((exposure > 0).sum(axis=1) > 1)
    values, exposure = values[active], exposure[active]
    if len(values) < _FEWEST_PARTS or exposure.any(axis=0).sum() < FEWEST_PERIODS:
        return none
    level = spread_over(values, exposure)
    # Each part counts by its bursts and not by its pieces, or one part would speak for the list.
    scale = np.maximum(((values - level) ** 2).sum(axis=1) / values.sum(axis=1), 1)[:, None]
    values, level = values / scale, level / scale
    leads = (values - level) @ times_of(values)
    if leads.sum() <= 0:
        return none
    evidence = len(leads) * leads.mean() ** 2 / max(leads.var(ddof=1), 1e-12)
    among_parts = _belief(evidence, len(leads) - 1, _ALARMS)
    # A hard winter hits all parts at once, so the rise must stand out among the periods too.
    totals = values.sum(axis=0)[None]
    found = _clear(totals, totals, level.sum(axis=0)[None], _ALARMS / 2, among_parts)
    return found if found.wear[0, 0] < 0 else none


def _may_depart(values: Floats, expected: Floats) -> Flags:
    """Pick the parts that are worth a fit: few of a steady list lean this far to either end."""
    level, times = spread_over(values, expected), times_of(values)
    leaning = ((values - level) @ times) ** 2 / information(level, times)
    return np.asarray((leaning > 3) & ((values > 0).sum(axis=1) > 1))


def _of_parts(values: Floats, expected: Floats, alarms: float) -> _Trend:
    """Return the trend that each part clearly adds to the list's."""
    tested = _without_a_burst(values, expected)
    return _clear(values, tested, expected, alarms, np.ones(len(values)))


def _without_a_burst(values: Floats, expected: Floats) -> Floats:
    """Cut the highest period down to the next, or to the others' trend: one burst is no trend."""
    rates = np.divide(values, expected, out=np.zeros_like(values), where=expected > 0)
    others, times = rates < rates.max(axis=1, keepdims=True), times_of(values)
    most = np.partition(rates, -2, axis=1)[:, -2:-1] * expected
    rows = ((values > 0) & others).sum(axis=1) >= _FEWEST_FOR_A_TREND
    rest, among = (values * others)[rows], others[rows]
    trend = expected[rows] * np.exp(np.outer(slopes(rest, expected[rows] * among, times), times))
    trend *= (rest.sum(axis=1) / (trend * among).sum(axis=1))[:, None]
    most[rows] = np.maximum(most[rows], trend)
    return np.asarray(np.minimum(values, most))


def _is_a_start(values: Floats, expected: Floats) -> Flags:
    """Say of each part whether it may just have come into use: no trend since its first demand."""
    since = fit(values, expected * (values.cumsum(axis=1) > 0), times_of(values))
    return ~since.stands_out


def _clear(values: Floats, tested: Floats, exposure: Floats, alarms: float, most: Floats) -> _Trend:
    """Keep as much of each trend as the counts in `tested` make clear, and at `most` that share."""
    throughout, freedom = times_of(values), (exposure > 0).sum(axis=1) - 2
    from_halfway = np.maximum(throughout, -(values.shape[1] // 2))
    count = (exposure > 0).cumsum(axis=1)
    later_half = count > count[:, -1:] // 2
    found = _Trend(np.zeros_like(values), np.zeros(len(values)))
    strongest, gain = np.zeros((2, len(values)))
    for times in throughout, from_halfway:
        slope, test = slopes(values, exposure, times), fit(tested, exposure, times)
        evidence = test.gain / test.noise * (slope * test.slope > 0)
        belief = np.minimum(_belief(evidence, freedom, alarms), most)
        better, strongest = evidence > strongest, np.maximum(evidence, strongest)
        going_on = np.minimum(slope, _at_most(values, exposure, later_half, test.noise))
        found.wear[better] = np.outer(belief * slope, times)[better]
        found.going_on[better], gain[better] = (belief * going_on)[better], test.gain[better]
    # A rise that has levelled off would otherwise be taken far above today's rate.
    for flat in values.shape[1] // 4, values.shape[1] // 2:
        if flat < _FEWEST_FLAT:
            continue
        times = np.minimum(throughout + flat, 0)
        slope, test = slopes(values, exposure, times), fit(tested, exposure, times)
        over = (found.wear[:, 0] < 0) & (slope > 0) & (exposure[:, -flat:] > 0).all(axis=1)
        over &= test.gain > gain + CLEAR_GAIN * test.noise
        belief = np.minimum(_belief(test.gain / test.noise, freedom, alarms), most)
        found.wear[over], gain[over] = np.outer(belief * slope, times)[over], test.gain[over]
        since = _at_most(values[over], exposure[over], times == 0, test.noise[over])
        found.going_on[over] = np.minimum(found.going_on[over], since)
    return found


def _at_most(values: Floats, exposure: Floats, late: Flags, noise: Floats) -> Floats:
    """Return the steepest rise that the `late` periods allow: their slope and a standard error."""
    values, exposure, times = values * late, exposure * late, times_of(values)
    recent = slopes(values, exposure, times)
    trend = spread_over(values, exposure * np.exp(np.outer(recent, times)))
    return np.asarray((recent + np.sqrt(noise / information(trend, times))).clip(0))


def _belief(evidence: Floats | float, freedom: Integers | int, alarms: float) -> Floats:
    """Return the share of a slope to keep: none up to the test's limit, and all far beyond it.

    `evidence` is the square of a Student's t with this many degrees of freedom.
    """
    from scipy.special import stdtrit

    limit = stdtrit(freedom, alarms) ** 2
    return np.asarray(1 - (limit / np.maximum(evidence, limit)) ** 2)
