"""Kernels for one interval forwards on the full grid: the chances of the states, cut to a box."""

import math

import numpy as np
from numpy import uint64

from lastbuy._counts import add_scaled, binomial_law, largest
from lastbuy._jit import Floats, inlined, inner
from lastbuy.buy.engines.grid._boxes import Box
from lastbuy.buy.engines.grid._move_kernels import moves, reach
from lastbuy.buy.problem._arrays import ATTEMPTS, BOUGHT, LEFT, SALVAGED, Flow, Forecast
from lastbuy.buy.problem._cover import means, record
from lastbuy.buy.problem._rules import COLUMNS, FIRST_TOTAL, NEVER, START, UP_TO, Rule, action

_NOTHING = 1e-8  # A chance below this share of the tail is not acted on.


@inner
def note(
    chances: Floats, box: Box, cover: Floats, flow: Flow, interval: int, left: int, trace: Floats
) -> None:
    """Add to the trace what `_backward_kernels.settle` charges for."""
    charged, top = interval + flow.lead - 1, box.first_total + box.columns - 1 - box.first_failed
    held = trace[charged, LEFT]
    for outlook in range(len(chances)):
        law = np.zeros(box.rows + box.columns - 1)
        for row in range(box.rows):
            first, stop = _span(chances[outlook, row])
            for column in range(first, stop):
                law[row + box.columns - 1 - column] += chances[outlook, row, column]
        if left:
            record(cover[outlook], flow, charged, law, 0, len(law) - 1, top, trace[charged])
        else:
            on_shelf = top - flow.tolerated - flow.withheld[max(charged - 1, 0)]
            before = means(cover[outlook], law, 0, len(law) - 1, on_shelf)[4]
            trace[max(charged - 1, 0), SALVAGED] += before
    if left == 1:
        trace[charged, SALVAGED] += trace[charged, LEFT] - held


@inner
def take_started(chances: Floats, box: Box, rule: Rule, interval: int) -> Floats:
    """Take the states in which the modification starts out of `chances`."""
    started = np.zeros(chances.shape)
    for outlook in range(len(chances)):
        for row in range(box.rows):
            waiting = box.first_failed + row
            for column in range(box.columns):
                chance, position = chances[outlook, row, column], box.first_total + column - waiting
                if chance and action(rule, interval, outlook, START, position, waiting):
                    started[outlook, row, column], chances[outlook, row, column] = chance, 0.0
    return started


@inner
def act(
    before: Floats, box: Box, rule: Rule, flow: Flow, interval: int, layer: int, to: Floats
) -> tuple[Floats, Box]:
    """Return the chances after the repairs and purchases, whose means go `to` a trace's row."""
    most, surprise = box.first_failed + box.rows - 1, -math.log(flow.tail)
    mean = most * (1 - flow.repair_yield)
    scrapped = 1 + min(most, int(mean + surprise + math.sqrt(2 * mean * surprise)))
    if not len(rule.boxes) and largest(rule.levels, NEVER) == NEVER:
        scrapped = 1
    first, stop = box.first_total - scrapped, box.first_total + box.columns
    buys = interval < flow.source_until
    if buys and interval >= len(rule.boxes):
        for level in rule.purchases[rule.starts[interval] : rule.starts[interval + 1], UP_TO]:
            stop = max(stop, level + most + 1)
    elif buys:
        stop = max(stop, rule.boxes[interval, FIRST_TOTAL] + rule.boxes[interval, COLUMNS] + most)
    chances = np.zeros((len(before), most + 1, stop - first))
    for outlook in range(len(before)):
        plane = chances[outlook]
        # Most of a plane is empty, so each row has a span, which the attempts below it widen.
        lows, highs = np.full(most + 1, stop - first), np.zeros(most + 1, np.int64)
        for row in range(box.rows):
            low, high = _span(before[outlook, row])
            if low < high:
                waiting = box.first_failed + row
                add_scaled(
                    plane[waiting], scrapped + low, before[outlook, row], low, high - low, 1.0
                )
                lows[waiting], highs[waiting] = scrapped + low, scrapped + high
        for turn in range(most + 1):
            # A single attempt moves to a row that is still to come, and a batch to one that is not.
            row = turn if flow.batch else most - turn
            for column in range(max(lows[row], 1), stop - first if buys else highs[row]):
                chance = plane[row, column]
                if abs(chance) < flow.tail * _NOTHING:
                    continue
                count = action(rule, interval, outlook, layer, first + column - row, row)
                if count < 0 and column + 1 < stop - first:
                    plane[row, column] = 0.0
                    plane[row, column + 1] += chance
                    to[BOUGHT] += chance
                elif count > 0 and flow.batch:
                    plane[row, column] = 0.0
                    size, successes = min(count, column) + 1, binomial_law(count, flow.repair_yield)
                    at, start = column + 1 - size, count + 1 - size
                    add_scaled(plane[row - count], at, successes, start, size, chance)
                    to[ATTEMPTS] += chance * count
                elif count > 0:
                    plane[row, column] = 0.0
                    plane[row - 1, column] += flow.repair_yield * chance
                    plane[row - 1, column - 1] += (1 - flow.repair_yield) * chance
                    to[ATTEMPTS] += chance
                    lows[row - 1] = min(lows[row - 1], column - 1)
                    highs[row - 1] = max(highs[row - 1], column + 1)
    return trimmed(chances, Box(0, first, most + 1, stop - first, box.cap), flow.tail)


@inner
def spread(
    before: Floats,
    box: Box,
    forecast: Forecast,
    flow: Flow,
    interval: int,
    harvest: bool,
    cap: int,
) -> tuple[Floats, Box]:
    """Return the chances after the interval's failures, or else its harvest."""
    down, margin = reach(forecast, flow, interval, harvest, cap)
    starts, most = forecast.starts, box.first_failed + box.rows - 1 + down
    vanished, first_failed = max(most - cap, 0), min(box.first_failed, cap)
    rows, columns = min(most, cap) + 1 - first_failed, box.columns + margin + vanished
    outlooks = len(before) if harvest else starts[interval + 2] - starts[interval + 1]
    chances = np.zeros((outlooks, rows, columns))
    for outlook in range(len(before)):
        first, stop = _span(before[outlook].ravel())
        if first == stop:
            continue
        found, weights = moves(forecast, flow, interval, outlook, harvest, cap)
        for row in range(box.rows):
            source = before[outlook, row]
            first, stop = _span(source)
            for move in range(len(found) if first < stop else 0):
                waiting = box.first_failed + row + found[move, 1]
                at = first + margin + vanished - found[move, 2] - max(waiting - cap, 0)
                target = chances[found[move, 0], min(waiting, cap) - first_failed]
                add_scaled(target, at, source, first, stop - first, weights[move])
    grown = Box(first_failed, box.first_total - margin - vanished, rows, columns, cap)
    return trimmed(chances, grown, flow.tail)


@inner
def trimmed(chances: Floats, box: Box, tail: float) -> tuple[Floats, Box]:
    """Cut to the rows and columns that hold probability, or else to one cell."""
    top, bottom, left, right = box.rows - 1, 0, box.columns - 1, 0
    for outlook in range(len(chances)):
        for row in range(box.rows):
            line, kept = chances[outlook, row], 0
            for column in range(box.columns):
                holds = abs(line[column]) > tail / 1e4
                line[column], kept = line[column] if holds else 0.0, kept + holds
            if kept:
                first, stop = _span(line)
                top, bottom = min(top, row), max(bottom, row)
                left, right = min(left, first), max(right, stop - 1)
    bottom, right = max(bottom, top), max(right, left)
    cut = chances[:, top : bottom + 1, left : right + 1].copy()
    first_failed, first_total = box.first_failed + top, box.first_total + left
    return cut, Box(first_failed, first_total, cut.shape[1], cut.shape[2], box.cap)


@inlined
def _span(line: Floats) -> tuple[int, int]:
    """Return the first place that is not zero, and the place after the last."""
    first, stop = 0, len(line)
    while first < stop and line[uint64(first)] == 0:
        first += 1
    while first < stop and line[uint64(stop - 1)] == 0:
        stop -= 1
    return first, stop
