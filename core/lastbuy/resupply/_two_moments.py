"""The paper's approximation of the money that is missing, by mixtures of two Erlang laws."""

import math
from collections.abc import Iterator

import numpy as np

from lastbuy._jit import Floats
from lastbuy.resupply._inputs import System

Mixture = tuple[tuple[float, float, float], ...]
"""The weight, phases and rate of each Erlang law in a mixture."""


def chances(system: System, margins: Floats) -> Iterator[Floats]:
    """Yield for each year the chance that the money missing is at most each margin."""
    budget, demand, spread = system.annual_budget, system.demand_mean, system.demand_variance
    mean = variance = 0.0
    for _ in range(system.horizon):
        owed = _fit(mean + demand, variance + spread)
        mean, variance = _excess(owed, budget)
        if mean > 1e-9 * demand:
            yield _cdf(_fit(mean, variance), margins)
        else:
            yield _cdf(owed, margins + budget)


def _fit(mean: float, variance: float) -> Mixture:
    """Return a mixture of two Erlang laws that has this mean and this variance."""
    ratio = max(variance / mean**2, 1e-14)
    if ratio <= 1:
        phases = float(max(2, math.ceil(1 / ratio)))
        root = math.sqrt(max(phases * (1 + ratio - phases * ratio), 0))
        weight = (phases * ratio - root) / (1 + ratio)
        rate = (phases - weight) / mean
        return (weight, phases - 1, rate), (1 - weight, phases, rate)
    fast = 2 / mean * (1 + math.sqrt((ratio - 0.5) / (ratio + 1)))
    slow = max(4 / mean - fast, 1e-16 * fast)
    weight = fast * (slow * mean - 1) / (slow - fast)
    return (weight, 1, fast), (1 - weight, 1, slow)


def _excess(mixture: Mixture, budget: float) -> tuple[float, float]:
    """Return the mean and the variance of what exceeds the budget."""
    from scipy.special import gammaincc

    first = second = 0.0
    for weight, phases, rate in mixture:
        above = gammaincc(phases + np.arange(3), rate * budget).tolist()
        partial = phases / rate * above[1]
        square = phases * (phases + 1) / rate**2 * above[2]
        first += weight * (partial - budget * above[0])
        second += weight * (square - 2 * budget * partial + budget**2 * above[0])
    return max(first, 0.0), max(second - first**2, 0.0)


def _cdf(mixture: Mixture, amounts: Floats) -> Floats:
    from scipy.special import gammainc

    one, other = (weight * gammainc(phases, rate * amounts) for weight, phases, rate in mixture)
    return np.asarray(one + other)
