"""A history cut in two: the forecasts from before the cut, and the demand that came after."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lastbuy._errors import refusal
from lastbuy._jit import Floats
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._trend import demand_over_time
from lastbuy.history._estimate import estimate
from lastbuy.history._result import Estimate

Forecast = float | tuple[float, ...]
"""The mean demand per interval, or that of each interval."""


class Trial(NamedTuple):
    """One part to play: what was expected before the cut, and its demand in each interval after."""

    position: int
    part: Part
    found: Estimate
    expected: Forecast
    plain: Forecast
    """The forecast by the plain mean per installed unit."""
    demands: list[int]


def trials_of(
    parts: Sequence[Part], counts: Floats, installed: Floats, seen: int, lengths: Floats
) -> list[Trial]:
    """Cut after `seen` periods. Each part's interval is one of the `lengths` periods long."""
    past, later = counts[:, :seen], np.isfinite(counts[:, seen:])
    horizons = (later.sum(axis=1) / lengths + 1e-9).astype(np.int64)
    rows = np.flatnonzero(np.isfinite(past).any(axis=1) & (horizons > 0))
    if not len(rows):
        raise refusal("counts", "no part has a history before the cut and a whole interval after")
    found = estimate(
        past[rows], horizon=(horizons * lengths)[rows], installed=installed[rows, :seen]
    )
    units, draws, trials = np.nan_to_num(installed, nan=1.0), np.random.default_rng(0), []
    for row, each, rise in zip(rows.tolist(), found.parts, found.rises, strict=True):
        length, horizon = float(lengths[row]), int(horizons[row])
        before, after = units[row, :seen], units[row, seen:][later[row]]
        exposure = _exposure(after, length, horizon)
        expected = _scaled(exposure, each.demand / before[-1])
        if rise:
            ageing = rise._replace(intervals=rise.intervals / length).ageing(horizon)
            expected = demand_over_time(expected, horizon, ageing=ageing)
        plain = _scaled(exposure, each.total / before[np.isfinite(past[row])].sum())
        came = counts[row, seen:][later[row]].astype(np.int64)
        demands = _by_interval(came, length, horizon, draws)
        trials.append(Trial(row, parts[row], each, expected, plain, demands))
    return trials


def _exposure(installed: Floats, length: float, horizon: int) -> Floats:
    """Return the installed units times periods in each interval; one figure if all are alike."""
    if not np.ptp(installed):
        return installed[:1] * length
    ends, so_far = length * np.arange(horizon + 1), np.append(0, installed.cumsum())
    return np.asarray(np.diff(np.interp(ends, np.arange(len(so_far)), so_far)))


def _scaled(exposure: Floats, rate: float) -> Forecast:
    return tuple((exposure * rate).tolist()) if len(exposure) > 1 else float(exposure[0] * rate)


def _by_interval(
    counts: ArrayLike, length: float, horizon: int, draws: np.random.Generator
) -> list[int]:
    """Turn counts per period into demand per interval. A period that is cut is split at random."""
    left, demands, now = np.array(counts).tolist(), [0] * horizon, 0.0
    for interval in range(horizon):
        end = (interval + 1) * length
        while now < end - 1e-9 and (period := int(now + 1e-9)) < len(left):
            share = (end - now) / (period + 1 - now)
            taken = left[period] if share > 1 - 1e-9 else int(draws.binomial(left[period], share))
            demands[interval] += taken
            left[period] -= taken
            now = min(end, period + 1)
    return demands
