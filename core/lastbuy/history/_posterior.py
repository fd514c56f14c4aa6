"""What a part's counts say of its rate and its bursts, given what the whole list says.

Demand comes in *bursts*, a Poisson stream of geometric sizes. That law has two figures: the mean
per period (the rate) and the ratio of variance to mean, which is 1 if every burst is one unit.
Both lie on one fixed grid of *cells*. A *prior* gives each cell a weight. A period's bursts are in
proportion to its *exposure*, which is 0 if it was not observed; rates are for an exposure of 1.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lastbuy._jit import Flags, Floats, Integers

HIGHEST_RATIO = 1000.0
FEWEST_PARTS = 20
"""The number of parts with demand that a list needs to say anything of its parts."""

_STEP = 0.15
_RATES = np.exp(np.arange(-66, 38) * _STEP)
_RATIOS = 1 + np.append(0.0, np.geomspace(0.125, HIGHEST_RATIO - 1, 14))
_RATE, _RATIO = (each.ravel() for each in np.meshgrid(_RATES, _RATIOS, indexing="ij"))
_MORE = (_RATIO - 1) / (_RATIO + 1)  # With this chance, a burst takes one more unit.
_BURSTS = _RATE * (1 - _MORE)  # A period has this many bursts on average.
# The grid holds no higher mean, or count, in a period. Such a part is judged by its own moments.
_FASTEST, _LARGEST = 50, 1000
_ROUNDS = 80
_BLOCK = 1000  # Products of fewer parts would wait for BLAS's threads on a busy machine.
# A likelihood below this counts as 0, which spares its exponential and slow subnormal numbers.
_NEGLIGIBLE = np.log(1e-20)
_VAGUE = 0.1  # This weight, in parts, keeps every cell possible.
# The prior is smoothed over this many steps of the rate, divided by the root of the parts' number.
_SMOOTHING = 20.0


class Posterior(NamedTuple):
    """Each part's expected rate, its ratio of variance to mean, and the rate's uncertainty."""

    rate: Floats
    ratio: Floats
    squared_cv: Floats
    """The squared coefficient of variation of the rate."""


def prior_of(counts: Floats, exposure: Floats) -> Floats | None:
    """Fit the law that explains the list best, by smoothed EM; None if there are too few parts."""
    slow = _on_grid(counts, exposure)
    counts, exposure = counts[slow], exposure[slow]
    active = int((np.nansum(counts, axis=1) > 0).sum())
    if active < FEWEST_PARTS:
        return None
    seen = np.isfinite(counts)
    likelihood = np.empty((len(counts), len(_RATE)), np.float32)
    for rows, block in _likelihoods(counts, exposure, seen * 1.0):
        likelihood[rows] = block
    empty = np.exp(-_BURSTS * np.median(exposure.sum(axis=1)))
    width = _SMOOTHING / np.sqrt(active)
    over_rates, over_ratios = _blur(len(_RATES), width), _blur(len(_RATIOS), width / 4)
    vague = _ratio_prior() / _ratio_prior().sum()
    # The counts cannot tell a tiny rate from none, so EM would keep whatever it started with there.
    prior = _jeffreys() / _jeffreys().sum()
    for _ in range(_ROUNDS):
        shares = (1 / (likelihood @ prior.astype(np.float32))) @ likelihood
        if active == len(counts):  # The list may leave out the parts that had no demand.
            shares = shares + active * empty / max(1 - float(prior @ empty), 0.5)
        parts = (over_rates @ (prior * shares).reshape(len(_RATES), -1) @ over_ratios.T).ravel()
        prior = (parts + _VAGUE * vague) / (parts.sum() + _VAGUE)
    return np.asarray(prior)


def posterior_of(
    counts: Floats, exposure: Floats, prior: Floats | None, half_life: float
) -> Posterior:
    """Return each part's posterior, in which a period counts for half after `half_life` periods.

    Without a prior, Jeffreys' is taken for the rate of bursts.
    """
    seen = np.isfinite(counts)
    ages = np.cumsum(seen[:, ::-1], axis=1)[:, ::-1] - 1
    weights, values = seen * 0.5 ** (ages / half_life), np.nan_to_num(counts)
    exposed, total = (weights * exposure).sum(axis=1), (weights * values).sum(axis=1)
    mean = total / exposed
    ratio = _own_ratio(values, exposure, weights, mean)
    rate, squared_cv = mean.copy(), ratio / np.maximum(total, 1e-9)

    law = _jeffreys() if prior is None else prior
    moments = law * np.array([np.ones_like(_RATE), _RATE, _RATE**2, _RATE * _RATIO])
    slow = np.flatnonzero(_on_grid(counts, exposure))
    for span, block in _likelihoods(counts[slow], exposure[slow], weights[slow]):
        rows, (mass, first, second, variance) = slow[span], moments @ block.T
        rate[rows], ratio[rows] = first / mass, variance / first
        squared_cv[rows] = np.maximum(second * mass / first**2 - 1, 0.0)
    # Without any demand, remote cells of huge, rare bursts would rule the mean ratio. Such a part
    # gets the ratio that goes with the expected size of its first burst.
    if len(idle := np.flatnonzero(total == 0)):
        spans, kinds = np.unique(np.log(exposed[idle]).round(2), return_inverse=True)
        chances = law * np.exp(-np.outer(np.exp(spans), _BURSTS))
        ratio[idle] = (2 * (chances @ _RATE) / (chances @ _BURSTS) - 1)[kinds]
    # A posterior that is narrower than the grid's step is the part's own mean.
    sharp = total * (0.6 * _STEP) ** 2 > ratio
    rate[sharp], squared_cv[sharp] = mean[sharp], ratio[sharp] / total[sharp]
    if prior is None:  # Nothing suggests bursts, so n failures count as n + 1/2.
        single = values.max(axis=1) <= 1
        shape = total[single] + 0.5
        rate[single], ratio[single], squared_cv[single] = shape / exposed[single], 1.0, 1 / shape
    return Posterior(rate, ratio.clip(1, HIGHEST_RATIO), squared_cv)


def _own_ratio(values: Floats, exposure: Floats, weights: Floats, mean: Floats) -> Floats:
    """Return the ratio of variance to mean that each part's own counts show."""
    squares = (weights * (values - mean[:, None] * exposure) ** 2).sum(axis=1)
    weighed = weights * exposure
    exposed = weighed.sum(axis=1)
    # The mean was fitted to these same counts, which makes the squares this much smaller.
    overlap = (weighed * exposure).sum(axis=1) * (weighed * weights).sum(axis=1) / exposed
    freedom = exposed - (2 * (weighed**2).sum(axis=1) - overlap) / exposed
    return np.asarray(np.maximum(squares / np.maximum(freedom * mean, 1e-9), 1.0))


def _on_grid(counts: Floats, exposure: Floats) -> Flags:
    periods = np.minimum(np.isfinite(counts).sum(axis=1), exposure.sum(axis=1))
    slow = np.nansum(counts, axis=1) <= _FASTEST * periods
    return np.asarray(slow & (np.nanmax(counts, axis=1) <= _LARGEST))


def _jeffreys() -> Floats:
    return np.asarray(np.sqrt(_BURSTS) * _ratio_prior())


def _ratio_prior() -> Floats:
    """Weigh the cells: Poisson is as likely as not, and large bursts less likely than small."""
    bursty = 1 / _RATIOS[1:]
    return np.tile(np.append(1.0, bursty / bursty.sum()), len(_RATES))


def _blur(size: int, width: float) -> Floats:
    """Return the matrix that smooths `size` values with a bell this wide, mirrored at both ends."""
    reach = int(4 * width + 0.5)
    bell = np.exp(-0.5 * (np.arange(-reach, reach + 1) / width) ** 2)
    mirrored = np.pad(np.eye(size), ((reach, reach), (0, 0)), "symmetric")
    return np.asarray(sliding_window_view(mirrored, len(bell), axis=0) @ (bell / bell.sum()))


def _likelihoods(
    counts: Floats, exposure: Floats, weights: Floats
) -> Iterator[tuple[slice, Floats]]:
    """Yield likelihoods in blocks of (parts, cells), with 1 for each part's likeliest cell."""
    whole = np.nan_to_num(counts).astype(np.int64)
    # Rounding up to a power of two lets most calls share a table.
    odds = _log_odds(min(1 << int(whole.max(initial=0)).bit_length(), _LARGEST))
    exposed = (weights * exposure).sum(axis=1)
    for start in range(0, len(counts), _BLOCK):
        rows = slice(start, start + _BLOCK)
        logs = _summed_odds(odds, whole[rows], exposure[rows], weights[rows])
        logs -= np.outer(exposed[rows], _BURSTS)
        logs -= logs.max(axis=1, keepdims=True)
        yield rows, np.exp(logs, out=np.zeros_like(logs), where=logs > _NEGLIGIBLE)


def _summed_odds(odds: Floats, counts: Integers, exposure: Floats, weights: Floats) -> Floats:
    """Add up the log odds of each part's periods with demand, as (parts, cells).

    An exposure moves a period along the grid of rates, so one table of odds serves them all. A
    period between two steps of the grid is shared between them, which is exact without bursts.
    """
    parts, periods = np.nonzero(counts)
    sizes, weight = counts[parts, periods], weights[parts, periods]
    moved = (np.log(exposure[parts, periods]) / _STEP).round(9)
    logs = np.zeros((len(counts), len(_RATE)))
    for steps in np.union1d(np.floor(moved), np.ceil(moved)).astype(np.int64).tolist():
        share = 1 - np.abs(moved - steps)
        near = share > 0
        rows, row_of = np.unique(parts[near], return_inverse=True)
        found, size_of = np.unique(sizes[near], return_inverse=True)
        tally = np.zeros((len(rows), len(found)))
        np.add.at(tally, (row_of, size_of), (weight * share)[near])
        logs[rows] += tally @ _moved(odds[found], steps)
    return logs


def _moved(odds: Floats, steps: int) -> Floats:
    """Return the log odds at rates this many steps higher. Beyond the grid they go straight on."""
    if not steps:
        return odds
    by_rate, wanted = odds.reshape(len(odds), len(_RATES), -1), np.arange(len(_RATES)) + steps
    below = wanted.clip(0, len(_RATES) - 2)
    low, high = by_rate[:, below], by_rate[:, below + 1]
    return np.asarray(low + (wanted - below)[:, None] * (high - low)).reshape(odds.shape)


@cache
def _log_odds(largest: int) -> Floats:
    """Return log P(count) / P(0) as (counts, cells), by the recurrence of the Polya-Aeppli law."""
    steps = np.ones((largest + 1, len(_RATE)))  # Each is P(count) / P(count - 1).
    for count in range(largest):
        back = _MORE**2 * max(count - 1, 0) / steps[count]
        steps[count + 1] = (2 * _MORE * count + _BURSTS * (1 - _MORE) - back) / (count + 1)
    return np.log(steps).cumsum(axis=0)
