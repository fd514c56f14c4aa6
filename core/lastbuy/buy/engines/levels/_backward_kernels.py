"""The backward pass for rules that repair, one part after another, up to a level S.

Such a rule needs no two-dimensional state. Let X be the position that repairing every waiting
part would reach. No decision changes X: it falls by one for each failed part that will never work
again. The position after repairs is J = max(I, min(S, X)) with I <= X, so for any function f

    f(J) = f(max(I, S)) + f(min(X, S)) - f(S).

The value of a state therefore splits into a function of I and one of X, the scarcity. An attempt
works with chance y, so a success costs repair_cost / y on average. docs/last-time-buy.md shows
when such a rule is optimal.

A second source tops X up to a level B. While B is at most S, that only happens once the queue is
empty, and every part bought goes to the shelf. The split then still holds. Without repair, the
source simply tops I up.

A function here has a row for each outlook, with position 0 at the index `zero`. Below the index
edge - 1 it is a straight line, whose slope is in the last column: backlogs have no floor. The edge
is position 0, or lower with a second source.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from lastbuy._counts import OVERHANG, add_scaled, binomial_law, clear, convolve, fill_binomial
from lastbuy._jit import Floats, Integers, inlined, inner, kernel, leaf
from lastbuy._running import DONE, STOP
from lastbuy.buy.problem._arrays import BACKORDER, REPAIR, SOURCE, Charges, Flow, Forecast
from lastbuy.buy.problem._cover import add_charge, add_opening
from lastbuy.buy.problem._rules import ALWAYS, DOWN_TO, NEVER, TIE, UP_TO

# How `sweep` treats the levels. The last two find them and leave the totals incomplete; the thesis
# pretends that repairs always work.
GIVEN, BEST, LEVELS, THESIS = range(4)
_RESULTS = 4  # A sweep without totals leaves its two results in the functions from this one on.


class _Room(NamedTuple):
    """Six functions to work in, with their edge and the index of their position 0."""

    work: Floats
    edge: int
    zero: int


@kernel
def sweep(
    forecast: Forecast,
    cover: Floats,
    flow: Flow,
    charges: Charges,
    choice: int,
    levels: Integers,
    purchases: Integers,
    totals: Floats,
    pulse: Integers,
) -> bool:
    """Add up the charges for each opening in the last row of `totals`; fill in levels unless GIVEN.

    `purchases` are as in a `Rule`.

    If all intervals are alike, `totals` may have a row for each horizon from 0 on. Returns whether
    every cost had a single valley, which proves chosen levels optimal.
    """
    positions = flow.tolerated + flow.harvested + totals.shape[1] + flow.failed
    room = _room(forecast, cover, flow, positions)
    losses = binomial_law(flow.failed, 1 - flow.repair_yield)
    proven = _sweep(
        forecast, cover, flow, charges, choice, levels, purchases, totals, pulse, room, losses, 0
    )
    for row in range(len(totals)):
        add_opening(cover, flow, charges, flow.lead, flow.horizon - row, totals[-1 - row])
    return proven


@inner
def last_intervals(
    forecast: Forecast,
    cover: Floats,
    flow: Flow,
    charges: Charges,
    choice: int,
    levels: Integers,
    purchases: Integers,
    start: int,
    lowest: int,
    count: int,
) -> Floats:
    """Sweep back to the interval `start`, and return the value and the scarcity there.

    Each has a row for each outlook, of `count` positions from `lowest` on.
    """
    room = _room(forecast, cover, flow, lowest + count)
    none, pulse, losses = np.zeros((0, 0)), np.zeros(2, np.int64), np.zeros(0)
    _sweep(
        forecast, cover, flow, charges, choice, levels, purchases, none, pulse, room, losses, start
    )
    work, edge, zero = room
    found = np.zeros((2, forecast.starts[start + 1] - forecast.starts[start], count))
    for kind in range(2):
        for outlook in range(found.shape[1]):
            line = work[_RESULTS + kind, outlook]
            for at in range(count):
                index = max(zero + lowest + at, edge - 1)
                found[kind, outlook, at] = line[index] + line[-1] * (zero + lowest + at - index)
    return found


@inner
def _room(forecast: Forecast, cover: Floats, flow: Flow, positions: int) -> _Room:
    edge = zero = 1 if forecast.learns else forecast.laws.shape[1] + OVERHANG + 1
    if flow.source_until:  # it can end a backlog, and go beyond all that is owned
        for row in range(len(forecast.spans)):
            zero = max(zero, edge + 1 + forecast.spans[row, 1] // 2)
        positions = max(positions, flow.tolerated + cover.shape[2])
    rows = max(most_outlooks(forecast, flow), 2 * forecast.learns)
    return _Room(np.zeros((6, rows, zero + positions + 3)), edge, zero)


@leaf
def most_outlooks(forecast: Forecast, flow: Flow) -> int:
    most = 1
    for interval in range(flow.horizon + 1):
        most = max(most, forecast.starts[interval + 1] - forecast.starts[interval])
    return most


@leaf
def _sweep(
    forecast: Forecast,
    cover: Floats,
    flow: Flow,
    charges: Charges,
    choice: int,
    levels: Integers,
    purchases: Integers,
    totals: Floats,
    pulse: Integers,
    room: _Room,
    losses: Floats,
    start: int,
) -> bool:
    """Apart from `sweep`, since counting references would take as long as the arithmetic.

    Without `totals`, it leaves the value and the scarcity in the last two functions of `work`.
    """
    starts, discount, lead = forecast.starts, charges.discount, flow.lead
    (work, edge, zero), lowest = room, flow.tolerated + flow.harvested
    value, after, scarcity, spare = work[0], work[1], work[2], work[3]
    extra, scratch = work[_RESULTS], work[_RESULTS + 1]
    most, size = value.shape[0], value.shape[1] - 1
    reach = size if forecast.learns else zero  # scarcity is nil from this index on
    from_zero, single_valley = choice == THESIS or flow.clears_backlog, True
    repairs = choice == THESIS or (flow.repair_yield > 0 and flow.repair_until > 0)
    runs_out = repairs and choice in (GIVEN, BEST)  # the levels do not depend on scarcity
    for interval in range(flow.horizon - lead - 1, start - 1, -1):
        first, charged = starts[interval], interval + lead
        _expect(value, forecast, interval, 1.0, discount, after, edge, size)
        value, after = after, value

        reach = min(reach + forecast.loss_laws.shape[1], size)
        known = interval - flow.return_lead  # the failures that join the queue in this interval
        if known >= 0 and runs_out:
            lost = 1 - forecast.return_yield[known] * flow.repair_yield
            _expect(scarcity, forecast, known, lost, discount, spare, edge, reach)
            scarcity, spare = spare, scarcity
        elif runs_out:
            for index in range(size + 1):
                scarcity[0, index] *= discount

        unit = charges.rates[REPAIR, interval]
        unit /= 1.0 if choice == THESIS else max(flow.repair_yield, 1e-100)
        buys, price = interval < flow.source_until, charges.rates[SOURCE, interval]
        delay, last, end = discount**lead, charged == flow.horizon - 1, 0
        for outlook in range(starts[interval + 1] - first):
            line, row = value[outlook], first + outlook
            rows, curved = cover[lead + row], line[edge - 1 : -1]
            add_charge(rows, flow, charges, charged, delay, last, edge - 1 - zero, curved)
            line[size] -= delay * charges.rates[BACKORDER, charged]
            if buys and not repairs:
                valley = _buy(line, price, edge, zero, choice, purchases[row], size - 1 - zero)
                single_valley = single_valley and valley
            if choice != GIVEN and repairs and interval < flow.repair_until:
                levels[row], valley = _best_level(line, unit, zero, from_zero)
                single_valley = single_valley and valley
            if repairs and levels[row] != NEVER:
                level = min(zero + levels[row], size - 1)
                for index in range(edge - 1, level):
                    repaired = line[level] + unit * (level - index)
                    extra[outlook, uint64(index)] = line[uint64(index)] - repaired
                    line[uint64(index)] = repaired
                extra[outlook, size], line[size] = line[size] + unit, -unit
                end = max(end, level)

        # What running out of failed parts adds, less those that are still on their way.
        if end and runs_out:
            for underway in range(interval - 1, max(known, 0) - 1, -1):
                end = min(end + forecast.laws.shape[1], size)
                _expect(extra, forecast, underway, 1.0, 1.0, after, edge, end)
                for outlook in range(starts[underway + 1] - starts[underway]):
                    for index in range(edge - 1, end):
                        extra[outlook, index] = after[outlook, index]
                    extra[outlook, size] = after[outlook, size]
            for outlook in range(most):
                add_scaled(
                    scarcity[outlook], edge - 1, extra[outlook], edge - 1, end - edge + 1, 1.0
                )
                scarcity[outlook, size] += extra[outlook, size]
                clear(extra[outlook], edge - 1, end - 1)
                extra[outlook, size] = 0.0
            reach = max(reach, end)
        for row in range(first, starts[interval + 1] if buys and repairs else first):
            line, highest = scarcity[row - first], min(levels[row], size - 1 - zero)
            valley = _buy(line, price - unit, edge, zero, choice, purchases[row], highest)
            single_valley = single_valley and valley

        count = flow.harvest[interval]
        if count != 0:
            unusable, reach = 1 - flow.harvest_yield, min(reach + count, size)
            law = scratch[0, : count + 1]
            fill_binomial(law, count, unusable)
            _expect_harvest(value, law, edge)
            fill_binomial(law, count, unusable * (1 - flow.repair_yield))
            _expect_harvest(scarcity, law, edge)
        # Its tail would otherwise sink into subnormal numbers, which are slow.
        floor = -1.0 if forecast.learns else 1e-30 * abs(scarcity[0, edge - 1])
        while reach > zero and abs(scarcity[0, reach - 1]) <= floor:
            reach -= 1
            scarcity[0, reach] = spare[0, reach] = 0.0
        if len(totals) > 1 or (len(totals) and interval == 0):
            _add_openings(value[0], scarcity[0], losses, zero + lowest, totals[-1 - interval])
        pulse[DONE] += 1
        if pulse[STOP]:
            break

    for outlook in range(0 if len(totals) else most):
        for index in range(size + 1):
            extra[outlook, index] = value[outlook, index]
            scratch[outlook, index] = scarcity[outlook, index]
    return single_valley


@leaf
def _buy(
    line: Floats, unit: float, edge: int, zero: int, choice: int, band: Integers, highest: int
) -> bool:
    """Top up at this unit cost, to at most `highest`. Returns whether no other choice is better."""
    is_best = True
    if choice != GIVEN:
        best, is_best = _best_level(line, unit, zero, False)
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
    """As indices. A stock-out has one price however deep, so a deep one may not be worth ending."""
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


@leaf
def _add_openings(value: Floats, scarcity: Floats, losses: Floats, start: int, to: Floats) -> None:
    """`losses` is the law of the failed stock that will never work again."""
    add_scaled(to, 0, value, start, len(to), 1.0)
    for count in range(len(losses)):
        if losses[count] > 1e-60:
            add_scaled(to, 0, scarcity, start + len(losses) - 1 - count, len(to), losses[count])


@leaf
def _expect(
    source: Floats,
    forecast: Forecast,
    interval: int,
    chance: float,
    discount: float,
    target: Floats,
    zero: int,
    stop: int,
) -> None:
    """target(s) = discount * mean source(s - count), from position -1 up to the index `stop`.

    Each failure of the interval adds to the count with this `chance`.
    """
    if not forecast.learns:
        law = forecast.laws[interval] if chance == 1 else forecast.loss_laws[interval]
        span = forecast.spans[interval] if chance == 1 else forecast.loss_spans[interval]
        for below in range(1, span[1] + OVERHANG + 1):
            source[0, uint64(zero - 1 - below)] = source[0, zero - 1] - source[0, -1] * below
        convolve(source[0], law, span[0], span[1], discount, target[0], zero - 1, stop)
        target[0, -1] = discount * source[0, -1]
        return
    starts, spans, onward = forecast.starts, forecast.spans, forecast.onward
    for row in range(starts[interval], starts[interval + 1]):
        out, slope = uint64(row - starts[interval]), 0.0
        for index in range(zero - 1, stop):
            target[out, uint64(index)] = 0.0
        # Horner's scheme: before each smaller count is added, one more failure is taken off.
        for count in range(spans[row, 1], -1, -1):
            to = uint64(forecast.onward_from[row] + max(count, spans[row, 0]))
            at, scale = int(onward[to, 0]), discount if count >= spans[row, 0] else 0.0
            one, two, three = uint64(at), uint64(at + 1), uint64(at + 2)
            a, b, c = scale * onward[to, 1], scale * onward[to, 2], scale * onward[to, 3]
            below = target[out, uint64(zero - 1)] - slope
            slope += a * source[one, -1]
            if b == 0:
                for index in range(zero - 1, stop):
                    place = uint64(index)
                    here = target[out, place]
                    target[out, place] = here + chance * (below - here) + a * source[one, place]
                    below = here
                continue
            slope += b * source[two, -1] + c * source[three, -1]
            for index in range(zero - 1, stop):
                place = uint64(index)
                here = target[out, place]
                later = a * source[one, place] + b * source[two, place] + c * source[three, place]
                target[out, place], below = here + chance * (below - here) + later, here
        target[out, -1] = slope


@leaf
def _expect_harvest(function: Floats, law: Floats, zero: int) -> None:
    """In place, from the top down: function(s) becomes its mean at s - count."""
    for row in range(len(function)):
        line = function[row]
        edge, slope = line[zero - 1], line[-1]
        for index in range(len(line) - 2, zero - 2, -1):
            mean = 0.0
            for count in range(len(law)):
                above = index - count - (zero - 1)
                mean += law[count] * (line[index - count] if above > 0 else edge + slope * above)
            line[index] = mean


@inlined
def _best_level(after: Floats, unit: float, zero: int, from_zero: bool) -> tuple[int, bool]:
    """The lowest position that minimises unit * s + after(s), and whether it is the only valley."""
    best, size = zero if from_zero else zero - 1, len(after) - 1
    risen = not from_zero and after[size] + unit > TIE * unit
    single_valley, falling = True, False
    end = best  # no minimum lies beyond the last fall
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
    if falling:  # beyond all that can be reached, as when salvage pays for a repair
        return ALWAYS, single_valley
    return (NEVER if best < zero else best - zero), single_valley
