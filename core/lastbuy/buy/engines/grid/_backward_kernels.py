"""Kernels for one interval backwards on the grid: the decisions in each state, and its charge.

A repair looks one row back, so it runs along contiguous memory.
"""

import math

import numpy as np
from numpy import uint64

from lastbuy._counts import add_scaled, clear
from lastbuy._jit import Floats, Integers, inlined, inner, kernel, leaf
from lastbuy.buy.engines.grid._boxes import Box
from lastbuy.buy.engines.grid._move_kernels import copy_row
from lastbuy.buy.problem._arrays import REPAIR, SOURCE, Charges, Flow
from lastbuy.buy.problem._cover import AT_START, add_charge, add_linear, without_backlog
from lastbuy.buy.problem._rules import OFFSET, TIE, Actions, Rule, action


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
    """Turn each end date's values of doing nothing into those of the rule, and add the charge."""
    for date in range(len(values)):
        if lefts[date] > 1 and (box.rows > 1 or interval < flow.source_until):
            actions = actions_of(rule, interval, layers[date], box, values.shape[1], is_own)
            _decide(values[date], box, actions, choose, flow, charges, interval)
        charge(values[date], box, cover, flow, charges, interval, lefts[date])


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
            on_shelf = lowest - flow.tolerated - flow.withheld[max(charged - 1, 0)]
            add_linear(cover[outlook], AT_START, -income, 0.0, 0.0, on_shelf, line)
        for row in range(box.rows):
            add_scaled(values[outlook, row], 0, line, box.rows - 1 - row, box.columns, 1.0)


@kernel
def actions_of(
    rule: Rule, interval: int, layer: int, box: Box, outlooks: int, is_own: bool
) -> Actions:
    """Return the rule's action in each state of the box.

    If the box `is_own`, this is the rule's own table, so that writing to it changes the rule.
    """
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
    buys, trying = flow.source_from <= interval < flow.source_until, np.zeros(box.columns)
    # In the first row, this many columns have a backlog that must be repaired.
    missing = box.first_failed - box.first_total + without_backlog(flow, interval + flow.lead)
    missing = missing if flow.clears_backlog else -box.rows
    for outlook in range(len(values)):
        plane, chosen = values[outlook], actions[outlook]
        if flow.batch:
            _batches(plane, box, chosen, choose, missing, flow, cost)
        for row in range(box.rows):
            best, acts = plane[row], chosen[row]
            if row and not flow.batch:
                one_more(plane[row - 1], cost, flow.repair_yield, trying)
                _repair(best, trying, acts, chosen[row - 1], choose, missing + row)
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
    """Decide on the repairs of one row; `fewer` are the actions with one failed part less."""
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
    """Fill `target` with the value of one attempt, from the row `before` with one part fewer."""
    slope = before[1] - before[0] if len(before) > 1 else 0.0
    target[0] = cost + before[0] - (1 - repair_yield) * slope
    for column in range(1, len(before)):
        worked, failed = before[uint64(column)], before[uint64(column - 1)]
        target[uint64(column)] = cost + repair_yield * worked + (1 - repair_yield) * failed


@inner
def _batches(
    values: Floats, box: Box, actions: Actions, choose: bool, missing: int, flow: Flow, cost: float
) -> None:
    """Decide on repairs whose number of attempts is fixed in advance."""
    # Sizes are held as floats, so that one loop over a row is all of a kind and vectorises.
    sizes, below = np.zeros(box.columns), np.zeros((box.rows, box.columns))
    above = below.copy()
    for row in range(box.rows):
        for column in range(box.columns):
            sizes[column] = 0 if choose else actions[row, column]
        backlog = missing + row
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
    """Decide on the batches of one row.

    `trying` gets this row's value for each size; `before` has those of the row before.
    """
    copy_row(best, 0, trying[0])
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
