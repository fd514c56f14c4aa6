"""Kernels for the parts that are lost on the shelf, backwards and forwards on the grid.

A loss lowers the position and leaves the queue alone, so it stays within a row.
"""

import numpy as np

from lastbuy._jit import Floats, inner, kernel
from lastbuy.buy.engines._losses import (
    Shelf,
    empty_shelf,
    expect_loss,
    hits,
    loss_laws,
    mean_failures,
    spread_loss,
)
from lastbuy.buy.engines.grid._boxes import Box
from lastbuy.buy.engines.grid._forward_kernels import trimmed
from lastbuy.buy.engines.grid._move_kernels import copy_row
from lastbuy.buy.problem._arrays import Flow, Forecast


@kernel
def before_loss(
    later: Floats, outer: Box, box: Box, forecast: Forecast, flow: Flow, interval: int
) -> Floats:
    """Return each state's mean of the values after the loss at the interval's start.

    The two boxes have the same rows.
    """
    top, lowest = box.first_total + box.columns - 1, min(box.first_total, 0)
    laws, line = loss_laws(flow, top), np.zeros(top + 1 - lowest)
    values = np.zeros((len(later), later.shape[1], box.rows, box.columns))
    first, stop = hits(flow, interval)
    for outlook in range(later.shape[1]):
        failures = mean_failures(forecast, forecast.starts[interval] + outlook)
        for date in range(len(later)):
            for row in range(box.rows):
                copy_row(later[date, outlook, row], lowest - outer.first_total, line)
                for hit in range(stop - 1, first - 1, -1):
                    shelf = Shelf(empty_shelf(flow, interval, hit, failures), 0, 0, 0)
                    zero = box.first_failed + row - lowest
                    expect_loss(line, zero, len(line), shelf, flow.losses[hit], laws)
                copy_row(line, box.first_total - lowest, values[date, outlook, row])
    return values


@inner
def after_loss(
    before: Floats, box: Box, forecast: Forecast, flow: Flow, interval: int
) -> tuple[Floats, Box]:
    """Return the chances of the states after the loss at the interval's start."""
    top, lowest = box.first_total + box.columns - 1, min(box.first_total, box.first_failed)
    laws, law = loss_laws(flow, top), np.zeros(top + 1 - lowest)
    chances = np.zeros((len(before), box.rows, len(law)))
    first, stop = hits(flow, interval)
    for outlook in range(len(before)):
        failures = mean_failures(forecast, forecast.starts[interval] + outlook)
        for row in range(box.rows):
            low, high = box.columns, -1
            for index in range(box.columns):
                law[index] = before[outlook, row, box.columns - 1 - index]
                if law[index]:
                    low, high = min(low, index), index
            for hit in range(first, stop):
                shelf = Shelf(empty_shelf(flow, interval, hit, failures), 0, 0, 0)
                position = top - box.first_failed - row
                high = spread_loss(law, low, high, position, shelf, flow.losses[hit], laws)
            for index in range(low, high + 1):
                chances[outlook, row, len(law) - 1 - index], law[index] = law[index], 0.0
    wider = Box(box.first_failed, lowest, box.rows, len(law), box.cap)
    return trimmed(chances, wider, flow.tail)
