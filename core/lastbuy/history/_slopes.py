"""Fitting a rate that grows by the same share in each period, to each row of a table.

`values` and `exposure` are by row and period, and both are 0 where a row was not observed. `times`
has the time of each period, which is 0 for the last and below 0 before it.
"""

from typing import NamedTuple

import numpy as np

from lastbuy._jit import Flags, Floats

CLEAR_GAIN = 4  # A gain of this many times the noise is two standard errors.

_STEEPEST = 12.0  # Over a row's history, the logarithm of its rate moves by no more than this.
_ROUNDS = 12
_TINY = 1e-12


class Fit(NamedTuple):
    """A trend for each row, and how well it stands out."""

    slope: Floats
    """The growth of the logarithm of the rate in a unit of time."""
    gain: Floats
    """The Poisson deviance that the trend explains."""
    noise: Floats
    """The ratio of variance to mean around the trend, so that a rise does not count as bursts."""

    @property
    def stands_out(self) -> Flags:
        """Whether each slope lies more than two standard errors from 0."""
        return self.gain > CLEAR_GAIN * self.noise


def times_of(values: Floats) -> Floats:
    """Return the times of evenly spaced periods."""
    return np.arange(1.0 - values.shape[1], 1)


def fit(values: Floats, exposure: Floats, times: Floats) -> Fit:
    """Fit a trend to rows that have some demand."""
    slope, periods = slopes(values, exposure, times), (exposure > 0).sum(axis=1)
    trend = spread_over(values, exposure * np.exp(np.outer(slope, times)))
    left = _deviance(values, trend)
    # The deviance understates rare bursts, and the squares understate noise in the quiet periods.
    squares = periods * ((values - trend) ** 2).sum(axis=1) / values.sum(axis=1)
    noise = np.maximum(np.maximum(left, squares) / np.maximum(periods - 2, 1), 1)
    return Fit(slope, _deviance(values, spread_over(values, exposure)) - left, noise)


def slopes(values: Floats, exposure: Floats, times: Floats) -> Floats:
    """Return each row's likeliest slope, at which the trend has the mean time of the counts."""
    steepest = _STEEPEST / np.maximum((exposure > 0).sum(axis=1), _STEEPEST / 2)
    steepest = np.minimum(steepest, 100 / len(times))  # The exponentials then stay in range.
    wanted, slope = values @ times / np.maximum(values.sum(axis=1), _TINY), np.zeros(len(values))
    for _ in range(_ROUNDS):
        weights = exposure * np.exp(np.outer(slope, times))
        weights /= weights.sum(axis=1, keepdims=True)
        step = (wanted - weights @ times) / np.maximum(information(weights, times), 1e-9)
        slope = (slope + step.clip(-steepest / 4, steepest / 4)).clip(-steepest, steepest)
    return slope


def information(expected: Floats, times: Floats) -> Floats:
    """Return one over the variance of a slope, for Poisson counts with these means."""
    total = np.maximum(expected.sum(axis=1), _TINY)
    return np.asarray(np.maximum(expected @ times**2 - (expected @ times) ** 2 / total, _TINY))


def spread_over(values: Floats, weights: Floats) -> Floats:
    """Spread each row's total over its periods, in proportion to the weights."""
    return np.asarray(weights * (values.sum(axis=1) / weights.sum(axis=1))[:, None])


def _deviance(values: Floats, expected: Floats) -> Floats:
    ratios = np.divide(values, expected, out=np.ones_like(values), where=values > 0)
    return np.asarray(2 * (values * np.log(ratios)).sum(axis=1))
