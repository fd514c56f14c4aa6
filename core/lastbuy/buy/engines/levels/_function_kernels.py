"""Kernels that take the mean of a function of the position, or find its best level.

A function has a row for each outlook, with position 0 at the index `zero`. Below the index
edge - 1 it is a straight line, whose slope is in the last column: backlogs have no floor. The edge
is position 0, or lower with a second source.
"""

import numpy as np
from numpy import uint64

from lastbuy._counts import OVERHANG, convolve
from lastbuy._jit import Floats, Integers, inlined, leaf
from lastbuy.buy.problem._arrays import Forecast
from lastbuy.buy.problem._rules import ALWAYS, DOWN_TO, NEVER, TIE, UP_TO


@leaf
def expect_failures(
    source: Floats,
    forecast: Forecast,
    interval: int,
    chance: float,
    discount: float,
    target: Floats,
    edge: int,
    stop: int,
) -> None:
    """Set target(s) = discount * mean source(s - count), from the index edge - 1 up to `stop`.

    Each failure of the interval adds to the count with this `chance`.
    """
    if not forecast.learns:
        law = forecast.laws[interval] if chance == 1 else forecast.loss_laws[interval]
        span = forecast.spans[interval] if chance == 1 else forecast.loss_spans[interval]
        for below in range(1, span[1] + OVERHANG + 1):
            source[0, uint64(edge - 1 - below)] = source[0, edge - 1] - source[0, -1] * below
        convolve(source[0], law, span[0], span[1], discount, target[0], edge - 1, stop)
        target[0, -1] = discount * source[0, -1]
        return
    starts, spans, onward = forecast.starts, forecast.spans, forecast.onward
    for row in range(starts[interval], starts[interval + 1]):
        out, slope = uint64(row - starts[interval]), 0.0
        for index in range(edge - 1, stop):
            target[out, uint64(index)] = 0.0
        # Horner's scheme: before each smaller count is added, one more failure is taken off.
        for count in range(spans[row, 1], -1, -1):
            to = uint64(forecast.onward_from[row] + max(count, spans[row, 0]))
            at, scale = int(onward[to, 0]), discount if count >= spans[row, 0] else 0.0
            one, two, three = uint64(at), uint64(at + 1), uint64(at + 2)
            a, b, c = scale * onward[to, 1], scale * onward[to, 2], scale * onward[to, 3]
            below = target[out, uint64(edge - 1)] - slope
            slope += a * source[one, -1]
            if b == 0:
                for index in range(edge - 1, stop):
                    place = uint64(index)
                    here = target[out, place]
                    target[out, place] = here + chance * (below - here) + a * source[one, place]
                    below = here
                continue
            slope += b * source[two, -1] + c * source[three, -1]
            for index in range(edge - 1, stop):
                place = uint64(index)
                here = target[out, place]
                later = a * source[one, place] + b * source[two, place] + c * source[three, place]
                target[out, place], below = here + chance * (below - here) + later, here
        target[out, -1] = slope


@leaf
def expect_harvest(function: Floats, law: Floats, edge: int) -> None:
    """Replace function(s) by its mean at s - count, in place and so from the top down."""
    for row in range(len(function)):
        line = function[row]
        lowest, slope = line[edge - 1], line[-1]
        for index in range(len(line) - 2, edge - 2, -1):
            mean = 0.0
            for count in range(len(law)):
                above = index - count - (edge - 1)
                mean += law[count] * (line[index - count] if above > 0 else lowest + slope * above)
            line[index] = mean


@inlined
def best_level(after: Floats, unit: float, zero: int, from_zero: bool) -> tuple[int, bool]:
    """Return the lowest position that minimises unit * s + after(s).

    Also say whether it lies in the only valley.
    """
    best, size = zero if from_zero else zero - 1, len(after) - 1
    risen = not from_zero and after[size] + unit > TIE * unit
    single_valley, falling = True, False
    end = best  # No minimum lies beyond the last fall.
    for index in range(best + 1, size):
        falls = after[uint64(index)] - after[uint64(index - 1)] + unit < 0
        end = max(end, index if falls else 0)
    for index in range(best + 1, min(end + 2, size)):
        here = after[uint64(index)]
        tie = TIE * (abs(here) + unit)
        falling = here - after[uint64(index - 1)] + unit < -tie
        single_valley = single_valley and not (risen and falling)
        above_best = here - after[uint64(best)] + unit * (index - best)
        if above_best < -tie:
            best = index
        elif above_best > tie:
            risen = True
    if falling:  # The minimum is out of reach, as when salvage pays for a repair.
        return ALWAYS, single_valley
    return (NEVER if best < zero else best - zero), single_valley


@leaf
def buy_up(
    line: Floats, unit: float, edge: int, zero: int, choose: bool, band: Integers, highest: int
) -> bool:
    """Top up at this unit cost, to at most `highest`. Say whether no other choice is better."""
    is_best = True
    if choose:
        best, is_best = best_level(line, unit, zero, False)
        band[UP_TO], band[DOWN_TO] = min(best, highest), NEVER
        is_best = is_best and best <= highest
        if not is_best and highest >= 0:
            _best_band(line, unit, edge, zero + highest, band)
            band[UP_TO] -= zero * (band[UP_TO] != NEVER)
            band[DOWN_TO] -= zero * (band[DOWN_TO] != NEVER)
    if band[UP_TO] != NEVER:
        level = zero + min(band[UP_TO], highest)
        for index in range(max(edge - 1, zero + band[DOWN_TO]), level):
            line[uint64(index)] = line[level] + unit * (level - index)
        if band[DOWN_TO] == NEVER:
            line[-1] = -unit
    return is_best


@leaf
def _best_band(line: Floats, unit: float, edge: int, last: int, band: Integers) -> None:
    """Put the best range in which to buy in `band`, as indices and not as positions.

    A stock-out has one price however deep, so a deep one may not be worth ending.
    """
    band[UP_TO], peak, deepest = NEVER, -np.inf, 0.0
    for index in range(edge - 1, last + 1):
        here = line[index] + unit * index
        peak = max(peak, here)
        if peak - here > deepest + TIE * abs(peak):
            band[UP_TO], deepest = index, peak - here
    if band[UP_TO] != NEVER:
        lowest, floor = band[UP_TO], line[band[UP_TO]] + unit * band[UP_TO]
        while lowest >= edge and line[lowest - 1] + unit * (lowest - 1) >= floor:
            lowest -= 1
        band[DOWN_TO] = NEVER if lowest < edge and line[-1] + unit <= 0 else max(lowest, edge)
