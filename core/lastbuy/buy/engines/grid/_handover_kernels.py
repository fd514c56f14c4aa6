"""Kernels for the interval in which levels take over from the grid.

That is once a modification is started, or the last order is past. From then on levels are best, and
both a value and a law split in two as in `sweep`.
"""

import numpy as np

from lastbuy._counts import add_scaled, trim
from lastbuy._jit import Floats, kernel
from lastbuy.buy.engines.grid._backward_kernels import charge, one_more
from lastbuy.buy.engines.grid._boxes import Box
from lastbuy.buy.engines.levels._follow_kernels import new_walk, walk_on
from lastbuy.buy.engines.levels._sweep_kernels import BEST, GIVEN, last_intervals
from lastbuy.buy.problem._arrays import Charges, Flow, Forecast
from lastbuy.buy.problem._rules import Rule


@kernel
def values_by_levels(
    box: Box,
    rule: Rule,
    choose: bool,
    forecast: Forecast,
    cover: Floats,
    early_cover: Floats,
    flow: Flow,
    charges: Charges,
    interval: int,
    is_started: bool,
) -> Floats:
    """Return the value of each state in `box`, if levels hold from this interval on.

    If a modification `is_started`, `flow` ends when that is due. If `choose`, fill in the levels.
    """
    starts, rows = forecast.starts, forecast.starts[-1]
    levels, purchases = np.zeros(rows, np.int64), np.zeros((rows, 2), np.int64)
    lowest, count = box.first_total - box.rows + 1, box.rows + box.columns - 1
    for turn in range(2):  # The levels are taken from the rule, and then put back.
        for now in range(interval, flow.horizon - flow.lead):
            own = (flow.horizon - flow.lead - 1 - now) * rows * is_started
            for row in range(starts[now], starts[now + 1]):
                if turn:
                    rule.levels[own + row] = levels[row]
                levels[row] = rule.levels[own + row]
                for side in range(2 if flow.source_until else 0):
                    if turn:
                        rule.purchases[own + row, side] = purchases[row, side]
                    purchases[row, side] = rule.purchases[own + row, side]
        if not turn:
            choice = BEST if choose else GIVEN
            lines = last_intervals(
                forecast, cover, flow, charges, choice, levels, purchases, interval, lowest, count
            )

    values = np.empty((lines.shape[1], box.rows, box.columns))
    for outlook in range(len(values)):
        plane = values[outlook]
        for column in range(box.columns):
            plane[0, column] = lines[1, outlook, box.rows - 1 + column]
        for row in range(1, box.rows):  # Each waiting part's fate is averaged into the scarcity.
            one_more(plane[row - 1], 0.0, flow.repair_yield, plane[row])
        for row in range(box.rows):
            add_scaled(plane[row], 0, lines[0, outlook], box.rows - 1 - row, box.columns, 1.0)
    left = flow.horizon - (interval + flow.lead - 1)
    charge(values, box, early_cover, flow, charges, interval, left)
    return values


@kernel
def follow_by_levels(
    chances: Floats,
    box: Box,
    rule: Rule,
    forecast: Forecast,
    cover: Floats,
    flow: Flow,
    most_demand: int,
    trace: Floats,
) -> None:
    """Fill in the rest of the trace, from the `chances` in the first interval without a table."""
    top, most = box.first_total + box.columns - 1, box.first_failed + box.rows - 1
    walk = new_walk(forecast, flow, rule.purchases, top, box.first_total - most, most_demand)
    first, last = walk.top - top, walk.top - box.first_total + most
    for outlook in range(len(chances)):
        position, ceiling = walk.laws[0, outlook], walk.laws[1, outlook]
        # Horner's scheme: before each shorter queue is added, one more part is tried.
        for waiting in range(most, -1, -1):
            for index in range(last, first - 1, -1):
                scrapped = ceiling[index - 1] if index > first else 0.0
                ceiling[index] += (1 - flow.repair_yield) * (scrapped - ceiling[index])
            for column in range(box.columns if waiting >= box.first_failed else 0):
                chance = chances[outlook, waiting - box.first_failed, column]
                index = walk.top - box.first_total - column
                ceiling[index] += chance
                position[index + waiting] += chance
        for kind in range(2):
            span = walk.spans[kind, outlook]
            span[0], span[1] = trim(walk.laws[kind, outlook], first, last, flow.tail / 100)
    limits, progress = (np.zeros(0), np.zeros((0, 3, 0))), np.zeros(2, np.int64)
    start = len(rule.boxes)
    walk_on(
        forecast, cover, flow, rule.levels, rule.purchases, limits, progress, walk, start, trace
    )
