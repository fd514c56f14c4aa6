"""Demand that changes over time, as the fleet shrinks or grows and its parts age."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from lastbuy._errors import refusal
from lastbuy._inputs import Inputs, Intervals, OneOrMany, Rate


class _Trend(Inputs):
    demand: OneOrMany[Rate]
    horizon: Intervals
    final_installed_base: Rate
    ageing: OneOrMany[Annotated[float, Field(gt=-1)]]


def demand_over_time(
    demand: float | Sequence[float],
    horizon: int,
    *,
    final_installed_base: float = 1.0,
    ageing: float | Sequence[float] = 0.0,
) -> tuple[float, ...]:
    """Return the mean failures for each interval, as the fleet changes and ages.

    The fleet's size and age are both taken at the middle of an interval.

    Parameters
    ----------
    demand : float or a sequence
        Failures per interval, of today's installed base at today's age.
    horizon : int
        The number of intervals.
    final_installed_base : float
        The installed base at the horizon, as a multiple of today's. It changes in a straight line.
    ageing : float or a sequence
        The growth of the failure rate in each interval, as a fraction above -1.

    Returns
    -------
    tuple of float
        The `demand` of a `Part`.

    Raises
    ------
    InputError
        If an argument is out of its range, or a sequence is not as long as the horizon.

    Examples
    --------
    >>> demand_over_time(4, 2, final_installed_base=0)
    (3.0, 1.0)
    """
    trend = _Trend(
        demand=demand, horizon=horizon, final_installed_base=final_installed_base, ageing=ageing
    )
    for key in "demand", "ageing":
        if isinstance(values := getattr(trend, key), tuple) and len(values) not in (1, horizon):
            raise refusal(key, f"has {len(values)} values for {horizon} intervals")
    middles = np.arange(horizon) + 0.5
    installed = 1 + (final_installed_base - 1) * middles / horizon
    growth = np.log1p(ageing)
    grown = growth.cumsum() - growth / 2 if growth.size > 1 else middles * growth
    aged = np.exp(np.minimum(grown, 100))
    return tuple((np.asarray(demand) * installed * aged).tolist())
