"""What a history of demand says."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from lastbuy.history._rise import grown


class Estimate(NamedTuple):
    """One part's demand. The first three fields are the inputs of `lastbuy.Part` of those names.

    Attributes
    ----------
    demand : float
        The expected demand, in parts per interval, at today's age. Above 0, also if there has been
        none.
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
    installed : float or None
        The installed base that `demand` is for: the last in the history that is above 0. None if
        the history has none.
    rise : float
        The share by which the rate per unit is projected to grow in the end; 0 without wear-out.
    rise_intervals : float
        How fast it does so: 63% of the rise has come after this many intervals.
    """

    demand: float
    variance_to_mean: float
    demand_uncertainty: float
    total: int
    occasions: int
    periods: int
    installed: float | None = None
    rise: float = 0.0
    rise_intervals: float = 0.0

    def ageing(self, horizon: int, length: float = 1.0) -> tuple[float, ...]:
        """Return the projected rise as the `ageing` of `lastbuy.Demand`.

        That is the growth in each of `horizon` intervals, which are `length` times as long as
        those of the estimate.
        """
        if not self.rise:
            return (0.0,) * horizon
        wanted = grown(self.rise, self.rise_intervals, length * np.arange(horizon + 1))
        # A rate may at most double in an interval. What is left of a steeper rise follows later.
        reached = [*accumulate(wanted.tolist(), lambda last, rate: min(rate, 2 * last))]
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
        for a trend in the list.
    """

    parts: tuple[Estimate, ...]
    drift: float
    half_life: float | None
    notes: tuple[str, ...]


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
