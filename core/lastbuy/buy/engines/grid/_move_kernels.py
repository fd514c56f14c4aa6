"""Kernels for the moves that chance makes on the grid, and for the mean of values over them.

Demand leaves M alone unless a part is not returned, so its mean is a weighted sum of whole blocks,
which runs along contiguous memory.
"""

import numpy as np
from numpy import uint64

from lastbuy._counts import binomial_law, largest, total
from lastbuy._jit import Floats, Integers, inlined, inner, kernel, leaf
from lastbuy.buy.engines.grid._boxes import Box
from lastbuy.buy.problem._arrays import Flow, Forecast

FAILURES, HARVEST = False, True
"""The two kinds of move, as values of the argument `harvest`."""
ENDS = -1
"""The place of later values that do not exist, since the part is no longer kept."""


@inner
def moves(
    forecast: Forecast, flow: Flow, interval: int, outlook: int, harvest: bool, cap: int
) -> tuple[Integers, Floats]:
    """Return what the interval's failures, or else its harvest, can do to a state, with chances.

    A move is (next outlook, parts that join the queue, parts that do not).
    """
    row = forecast.starts[interval] + outlook
    if harvest:
        law, back = binomial_law(flow.harvest[interval], 1 - flow.harvest_yield), 1.0
        first, last = 0, len(law) - 1
    else:
        law, back = forecast.laws[row], forecast.return_yield[interval] if cap else 0.0
        first, last = forecast.spans[row, 0], forecast.spans[row, 1]
    splits = 0 < back < 1
    most = (3 if forecast.learns else 1) * (last + 1 - first) * (last + 1 if splits else 1)
    found, chances, used = np.zeros((most, 3), np.int64), np.zeros(most), 0
    for count in range(first, last + 1):
        at, weights = outlook, (law[count], 0.0, 0.0)
        if forecast.learns and not harvest:
            to = forecast.onward[forecast.onward_from[row] + count]
            at, weights = int(to[0]), (to[1], to[2], to[3])
        shares = binomial_law(count, back) if splits else law[:1]
        for returned in range(0 if back < 1 else count, count + 1 if back else 1):
            share = shares[returned] if splits else 1.0
            for offset in range(3):
                if weights[offset] and share * law[count] > splits * flow.tail / most:
                    found[used, 0], found[used, 1] = at + offset, returned
                    found[used, 2], chances[used] = count - returned, share * weights[offset]
                    used += 1
    kept = total(chances, 0, used - 1) if splits else 1.0  # A coarse cut would leak probability.
    return found[:used], chances[:used] / kept


@leaf
def reach(
    forecast: Forecast, flow: Flow, interval: int, harvest: bool, cap: int
) -> tuple[int, int]:
    """Return the most rows and the most columns that any move of the interval crosses."""
    if harvest:
        return flow.harvest[interval], 0
    most, back = 0, forecast.return_yield[interval] if cap else 0.0
    for row in range(forecast.starts[interval], forecast.starts[interval + 1]):
        most = max(most, forecast.spans[row, 1])
    return (most if back > 0 else 0), (most if back < 1 else 0)


@kernel
def expect(
    later: Floats,
    outer: Box,
    sources: Integers,
    box: Box,
    forecast: Forecast,
    flow: Flow,
    interval: int,
    harvest: bool,
    discount: float,
    cleared: bool,
) -> Floats:
    """Return each state's mean, over the interval's moves, of the grids `sources` of `later`.

    A source of ENDS gets zeros. If a backlog is always `cleared`, no interval starts out with both
    a backlog and a queue, and those states get zeros too.
    """
    down, margin = reach(forecast, flow, interval, harvest, outer.cap)
    rows, width = box.rows + down, box.columns + margin
    outlooks = forecast.starts[interval + 1] - forecast.starts[interval]
    values = np.zeros((len(sources), outlooks, box.rows, box.columns))
    if largest(sources, ENDS) == ENDS:
        return values
    terms = []
    for outlook in range(outlooks):
        found, chances = moves(forecast, flow, interval, outlook, harvest, outer.cap)
        offsets, weights = np.zeros(len(found) + 3, np.int64), np.zeros(len(found) + 3)
        for move in range(len(found)):
            offsets[move] = (found[move, 0] * rows + found[move, 1]) * width
            offsets[move] += margin - found[move, 2]
            weights[move] = discount * chances[move]
        terms.append((offsets, weights))
    wide = np.empty((later.shape[1], rows, width))
    for date in range(len(sources)):
        if sources[date] != ENDS:
            _widen(later[sources[date]], outer, box, margin, wide)
            for outlook in range(outlooks):
                offsets, weights = terms[outlook]
                _combine(wide.ravel(), width, offsets, weights, box, cleared, values[date, outlook])
    return values


@leaf
def _widen(later: Floats, outer: Box, box: Box, margin: int, wide: Floats) -> None:
    """Copy the values to a grid that has every state that a move from `box` can reach."""
    for outlook in range(len(later)):
        for row in range(wide.shape[1]):
            excess = max(box.first_failed + row - outer.cap, 0)
            at = box.first_failed + row - excess - outer.first_failed
            source = later[outlook, min(max(at, 0), outer.rows - 1)]
            copy_row(
                source, box.first_total - margin - excess - outer.first_total, wide[outlook, row]
            )


@inlined
def copy_row(source: Floats, start: int, target: Floats) -> None:
    """Set target[i] = source[start + i], going on in a straight line below, and level above."""
    below = min(max(-start, 0), len(target))
    inside = max(min(len(source) - start, len(target)), below)
    slope = source[1] - source[0] if len(source) > 1 else 0.0
    for index in range(below):
        target[index] = source[0] + slope * (start + index)
    for index in range(below, inside):
        target[uint64(index)] = source[uint64(start + index)]
    for index in range(inside, len(target)):
        target[index] = source[-1]


@leaf
def _combine(
    source: Floats,
    width: int,
    offsets: Integers,
    weights: Floats,
    box: Box,
    cleared: bool,
    target: Floats,
) -> None:
    """Add the weighted sum of `source` at the offsets from each state. The last three just pad."""
    for row in range(box.rows):
        first = max(box.first_failed + row - box.first_total, 0) if cleared and row else 0
        sums, start = target[row, first:], row * width + first
        for at in range(0, len(offsets) - 3 if len(sums) else 0, 4):  # Four terms share each store.
            one, two = source[start + offsets[at] :], source[start + offsets[at + 1] :]
            three, four = source[start + offsets[at + 2] :], source[start + offsets[at + 3] :]
            a, b, c, d = weights[at], weights[at + 1], weights[at + 2], weights[at + 3]
            for step in range(len(sums)):
                sums[step] += a * one[step] + b * two[step] + c * three[step] + d * four[step]
