"""What a history of demand says."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np


class Estimate(NamedTuple):
    """One part's demand. The first three fields are the inputs of `lastbuy.Part` of those names.

    Attributes
    ----------
    demand : float
        The expected demand, in parts per interval, at the end of the history. Above 0, also if
        there has been none.
    variance_to_mean : float
        The ratio of variance to mean of the demand at a known rate, from 1 (one part at a time) to
        1,000 (large bursts).
    demand_uncertainty : float
        The coefficient of variation of the rate over the horizon, drift included; at most 3.
    total : int
        The demand that was counted, in parts.
    occasions : int
        The periods with demand.
    periods : int
        The periods in which the part was observed.
    """

    demand: float
    variance_to_mean: float
    demand_uncertainty: float
    total: int
    occasions: int
    periods: int


class Rise(NamedTuple):
    """Wear-out: how a rate per installed unit that has clearly risen is projected to go on.

    Attributes
    ----------
    growth : float
        The share by which the rate grows in the end, against today's.
    intervals : float
        How fast it levels off: 63% of the growth has come after this many intervals.
    """

    growth: float
    intervals: float

    def ageing(self, horizon: int) -> tuple[float, ...]:
        """Return the growth in each of `horizon` intervals, as `lastbuy.Demand` takes it."""
        wanted = 1 - self.growth * np.expm1(-np.arange(horizon + 1) / self.intervals)
        # A rate may at most double in an interval. What is left of a steeper rise follows later.
        reached = accumulate(wanted.tolist(), lambda last, rate: min(rate, 2 * last))
        return tuple(after / before - 1 for before, after in pairwise(reached))


@dataclass(frozen=True)
class Estimates:
    """The estimates of a list, and what was learnt from it as a whole.

    Attributes
    ----------
    parts : tuple of Estimate
        An estimate for each row of the counts.
    drift : float
        The coefficient of variation by which rates change over the horizon (the median horizon,
        if they differ). It is part of each `demand_uncertainty`.
    half_life : float or None
        The age, in periods, at which a period counts for half. None if all count alike.
    notes : tuple of str
        A sentence for each default that stood in for what the history could not tell, and
        for a trend in the list that is not projected.
    installed : tuple of float or None
        For each part, the installed base that its `demand` is for: the last in its history that is
        above 0. None if its history has none.
    rises : tuple of Rise or None
        For each part, the wear-out to project on top of its `demand`, if there is any.
    """

    parts: tuple[Estimate, ...]
    drift: float
    half_life: float | None
    notes: tuple[str, ...]
    installed: tuple[float | None, ...] = ()
    rises: tuple[Rise | None, ...] = ()


class Band(NamedTuple):
    """The total demand in a span of time.

    Attributes
    ----------
    intervals : float
        The length of the span, in intervals.
    mean : float
        The expected demand, in parts.
    low, high : int
        The band's ends, in parts. Both belong to it.
    """

    intervals: float
    mean: float
    low: int
    high: int
