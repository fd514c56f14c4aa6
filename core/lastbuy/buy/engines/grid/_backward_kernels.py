"""Kernels for one interval backwards on the full grid of states.

A grid is (outlooks, failed parts N, M = position + N). Demand leaves M alone unless a part is not
returned, so its mean is a weighted sum of whole blocks, and a repair looks one row back. Both run
along contiguous memory. Below M = 0 values are a straight line, which is how a grid goes on there.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy import uint64

from lastbuy._counts import add_scaled, binomial_law, clear, largest, total
from lastbuy._jit import Floats, Integers, inlined, inner, kernel, leaf
from lastbuy.buy.problem._arrays import REPAIR, SOURCE, Charges, Flow, Forecast
from lastbuy.buy.problem._cover import AT_START, add_charge, add_linear
from lastbuy.buy.problem._rules import OFFSET, TIE, Actions, Rule, action

FAILURES, HARVEST = False, True
"""The two kinds of move, as values of the argument `harvest`."""
ENDS = -1
"""Stands for the place of later values that do not exist, since the part is no longer kept."""


class Box(NamedTuple):
    """A rectangle of states. Failed parts beyond `cap` vanish, which leaves the position alone."""

    first_failed: int
    first_total: int
    rows: int
    columns: int
    cap: int


@inner
def moves(
    forecast: Forecast, flow: Flow, interval: int, outlook: int, harvest: bool, cap: int
) -> tuple[Integers, Floats]:
    """What the interval's failures, or else its harvest, can do to a state, and the chances.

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
    kept = total(chances, 0, used - 1) if splits else 1.0  # a coarse cut would leak probability
    return found[:used], chances[:used] / kept


@leaf
def reach(
    forecast: Forecast, flow: Flow, interval: int, harvest: bool, cap: int
) -> tuple[int, int]:
    """The most rows and the most columns that any of those moves crosses."""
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
    courses: Integers,
    box: Box,
    forecast: Forecast,
    flow: Flow,
    interval: int,
    harvest: bool,
    discount: float,
    cleared: bool,
) -> Floats:
    """For each state in `box`, the mean over the interval's moves of these `courses` of `later`.

    A course of -1 ends here, and gets zeros. If a backlog is always `cleared`, no interval starts
    out with both a backlog and a queue, and those states get zeros too.
    """
    down, margin = reach(forecast, flow, interval, harvest, outer.cap)
    rows, width = box.rows + down, box.columns + margin
    outlooks = forecast.starts[interval + 1] - forecast.starts[interval]
    values = np.zeros((len(courses), outlooks, box.rows, box.columns))
    if largest(courses, ENDS) == ENDS:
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
    for course in range(len(courses)):
        if courses[course] != ENDS:
            _widen(later[courses[course]], outer, box, margin, wide)
            for outlook in range(outlooks):
                offsets, weights = terms[outlook]
                _combine(
                    wide.ravel(), width, offsets, weights, box, cleared, values[course, outlook]
                )
    return values


@leaf
def _widen(later: Floats, outer: Box, box: Box, margin: int, wide: Floats) -> None:
    """Copy the values to a grid that has every state that a move from `box` can reach."""
    for outlook in range(len(later)):
        for row in range(wide.shape[1]):
            excess = max(box.first_failed + row - outer.cap, 0)
            at = box.first_failed + row - excess - outer.first_failed
            source = later[outlook, min(max(at, 0), outer.rows - 1)]
            _copy(source, box.first_total - margin - excess - outer.first_total, wide[outlook, row])


@inlined
def _copy(source: Floats, start: int, target: Floats) -> None:
    """target[i] = source[start + i], going on in a straight line below, and level above."""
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
    """Add the weighted sum of `source` at the offsets from each state. The last three only pad."""
    for row in range(box.rows):
        first = max(box.first_failed + row - box.first_total, 0) if cleared and row else 0
        sums, start = target[row, first:], row * width + first
        for at in range(0, len(offsets) - 3 if len(sums) else 0, 4):  # four terms for each store
            one, two = source[start + offsets[at] :], source[start + offsets[at + 1] :]
            three, four = source[start + offsets[at + 2] :], source[start + offsets[at + 3] :]
            a, b, c, d = weights[at], weights[at + 1], weights[at + 2], weights[at + 3]
            for step in range(len(sums)):
                sums[step] += a * one[step] + b * two[step] + c * three[step] + d * four[step]


@kernel
def settle(
    values: Floats,
    lefts: Integers,
    layers: Integers,
    box: Box,
    rule: Rule,
    is_own: bool,
    choose: bool,
    cover: Floats,
    flow: Flow,
    charges: Charges,
    interval: int,
) -> None:
    """Turn each course's values of doing nothing into those of the rule, and add the charge."""
    for course in range(len(values)):
        if lefts[course] > 1 and (box.rows > 1 or interval < flow.source_until):
            actions = actions_of(rule, interval, layers[course], box, values.shape[1], is_own)
            _decide(values[course], box, actions, choose, flow, charges, interval)
        charge(values[course], box, cover, flow, charges, interval, lefts[course])


@inner
def charge(
    values: Floats,
    box: Box,
    cover: Floats,
    flow: Flow,
    charges: Charges,
    interval: int,
    left: int,
) -> None:
    """Add the charge of the last interval that this interval's repairs are too late for.

    `cover` has this interval's outlooks. With `left` 1, the part is kept to the end of that
    interval; with 0 only to its start.
    """
    lowest = box.first_total - (box.first_failed + box.rows - 1)
    charged, weight = interval + flow.lead - 1, charges.discount ** (flow.lead - 1)
    line = np.zeros(box.rows + box.columns - 1)
    for outlook in range(len(values)):
        clear(line, 0, len(line) - 1)
        if left:
            add_charge(cover[outlook], flow, charges, charged, weight, left == 1, lowest, line)
        else:  # sold at the end of the interval before, and never before the end of the first
            income = charges.salvage * weight / (charges.discount if charged else 1.0)
            add_linear(cover[outlook], AT_START, -income, 0.0, 0.0, lowest - flow.tolerated, line)
        for row in range(box.rows):
            add_scaled(values[outlook, row], 0, line, box.rows - 1 - row, box.columns, 1.0)


@kernel
def actions_of(
    rule: Rule, interval: int, layer: int, box: Box, outlooks: int, is_own: bool
) -> Actions:
    """If the box `is_own`, this is the rule's own table, so that writing to it changes the rule."""
    if is_own:
        size = outlooks * box.rows * box.columns
        start = rule.boxes[interval, OFFSET] + layer * size
        return rule.tables[start : start + size].reshape(outlooks, box.rows, box.columns)
    actions = np.empty((outlooks, box.rows, box.columns), np.int16)
    for outlook in range(outlooks):
        for row in range(box.rows):
            waiting = box.first_failed + row
            for column in range(box.columns):
                position = box.first_total + column - waiting
                found = action(rule, interval, outlook, layer, position, waiting)
                actions[outlook, row, column] = found
    return actions


@inner
def _decide(
    values: Floats,
    box: Box,
    actions: Actions,
    choose: bool,
    flow: Flow,
    charges: Charges,
    interval: int,
) -> None:
    """Turn the values of doing nothing into those of the actions; if `choose`, find the best."""
    cost, price = charges.rates[REPAIR, interval], charges.rates[SOURCE, interval]
    buys, trying = interval < flow.source_until, np.zeros(box.columns)
    for outlook in range(len(values)):
        plane, chosen = values[outlook], actions[outlook]
        if flow.batch:
            _batches(plane, box, chosen, choose, flow, cost)
        for row in range(box.rows):
            best, acts = plane[row], chosen[row]
            if row and not flow.batch:
                backlog = box.first_failed + row - box.first_total if flow.clears_backlog else 0
                one_more(plane[row - 1], cost, flow.repair_yield, trying)
                _repair(best, trying, acts, chosen[row - 1], choose, backlog)
            for column in range(box.columns - 2 if buys else -1, -1, -1):
                buying = price + best[column + 1]
                if choose and buying < best[column] - TIE * abs(best[column]):
                    acts[column] = min(acts[column + 1], 0) - 1
                if acts[column] < 0:
                    best[column] = buying


@inlined
def _repair(
    best: Floats, trying: Floats, acts: Actions, fewer: Actions, choose: bool, backlog: int
) -> None:
    """One row of `_decide`; `fewer` are the actions with one failed part less."""
    if not choose:
        for column in range(len(best)):
            best[column] = trying[column] if acts[column] > 0 else best[column]
        return
    for column in range(len(best)):
        value, lowest = trying[column], best[column]
        gains = (value < lowest - TIE * abs(lowest)) | (column < backlog)
        best[column] = value if gains else lowest
        acts[column] = max(fewer[column], 0) + 1 if gains else 0


@inlined
def one_more(before: Floats, cost: float, repair_yield: float, target: Floats) -> None:
    """The value of one attempt, given the values `before` of the row with one part fewer."""
    slope = before[1] - before[0] if len(before) > 1 else 0.0
    target[0] = cost + before[0] - (1 - repair_yield) * slope
    for column in range(1, len(before)):
        worked, failed = before[uint64(column)], before[uint64(column - 1)]
        target[uint64(column)] = cost + repair_yield * worked + (1 - repair_yield) * failed


@inner
def _batches(
    values: Floats, box: Box, actions: Actions, choose: bool, flow: Flow, cost: float
) -> None:
    """The repairs of `_decide`, for a number of attempts that is fixed in advance."""
    # Sizes are held as floats, so that one loop over a row is all of a kind and vectorises.
    sizes, below = np.zeros(box.columns), np.zeros((box.rows, box.columns))
    above = below.copy()
    for row in range(box.rows):
        for column in range(box.columns):
            sizes[column] = 0 if choose else actions[row, column]
        backlog = box.first_failed + row - box.first_total if flow.clears_backlog else 0
        _batch_row(below, above, row, values[row], sizes, choose, backlog, cost, flow.repair_yield)
        for column in range(box.columns if choose else 0):
            actions[row, column] = sizes[column] if sizes[column] else actions[row, column]
        below, above = above, below


@leaf
def _batch_row(
    before: Floats,
    trying: Floats,
    waiting: int,
    best: Floats,
    sizes: Floats,
    choose: bool,
    backlog: int,
    cost: float,
    repair_yield: float,
) -> None:
    """`trying` gets this row's value for each size; `before` has those of the row before."""
    _copy(best, 0, trying[0])
    for size in range(1, waiting + 1):
        values, forced = trying[size], max(backlog + 1 - size, 0)
        one_more(before[size - 1], cost, repair_yield, values)
        if not choose:
            for column in range(len(best)):
                best[column] = values[column] if sizes[column] == size else best[column]
            continue
        for column in range(len(best)):
            value, lowest = values[column], best[column]
            gains = (value < lowest - TIE * abs(lowest)) | (column < forced)
            best[column] = value if gains else lowest
            sizes[column] = size if gains else sizes[column]


@kernel
def start_where_cheaper(
    values: Floats, started: Floats, cost: float, flags: Actions, choose: bool
) -> None:
    """Turn the values of waiting into those of the flags; if `choose`, set the best flags.

    A flag is what starting gains, in small shares of `cost`, so that it can be interpolated.
    """
    waiting, starting, chosen = values.ravel(), started.ravel(), flags.ravel()
    scale = 1e4 / max(abs(cost), 1e-9)
    for index in range(len(waiting) if choose else 0):
        gain = waiting[index] - TIE * abs(waiting[index]) - starting[index] - cost
        chosen[index] = math.ceil(min(max(gain * scale, -32_000.0), 32_000.0))
    for index in range(len(waiting)):
        waiting[index] = starting[index] + cost if chosen[index] > 0 else waiting[index]
