"""Kernels for the parts that are lost on the shelf, backwards and forwards on the grid.

A loss lowers the position and leaves the queue alone, so it stays within a row.
"""

import numpy as np
from numpy import uint64

from lastbuy._counts import fill_binomial, total, trim
from lastbuy._jit import Floats, Integers, inner, kernel
from lastbuy.buy.engines.grid._boxes import Box
from lastbuy.buy.engines.grid._forward_kernels import trimmed
from lastbuy.buy.engines.grid._move_kernels import copy_row


@inner
def _laws(most: int, chance: float, tail: float) -> tuple[Floats, Integers]:
    """Return the law of the parts lost among 0 to `most`, and the span of each."""
    laws, spans = np.zeros((most + 1, most + 1)), np.zeros((most + 1, 2), np.int64)
    for held in range(most + 1):
        law = laws[held]
        fill_binomial(law, held, chance)
        first, last = trim(law, 0, held, tail)
        kept = total(law, first, last)
        for count in range(first, last + 1):
            law[count] /= kept
        spans[held, 0], spans[held, 1] = first, last
    return laws, spans


@kernel
def before_loss(
    later: Floats, outer: Box, box: Box, empty: int, chance: float, tail: float
) -> Floats:
    """Return each state's mean of the values after the loss. The shelf is `empty` at that position.

    The two boxes have the same rows.
    """
    top = box.first_total + box.columns - 1
    laws, spans = _laws(max(top - box.first_failed - empty, 0), chance, tail)
    lowest = min(box.first_total, empty)
    line = np.zeros(top + 1 - lowest)
    values = np.zeros((len(later), later.shape[1], box.rows, box.columns))
    for date in range(len(later)):
        for outlook in range(later.shape[1]):
            for row in range(box.rows):
                copy_row(later[date, outlook, row], lowest - outer.first_total, line)
                for column in range(box.columns):
                    at = box.first_total + column - lowest
                    held, mean = max(at + lowest - box.first_failed - row - empty, 0), 0.0
                    for count in range(spans[held, 0], spans[held, 1] + 1):
                        mean += laws[held, uint64(count)] * line[uint64(at - count)]
                    values[date, outlook, row, column] = mean
    return values


@kernel
def after_loss(
    before: Floats, box: Box, empty: int, chance: float, tail: float
) -> tuple[Floats, Box]:
    """Return the chances of the states after the loss."""
    top = box.first_total + box.columns - 1
    laws, spans = _laws(max(top - box.first_failed - empty, 0), chance, tail)
    lowest = min(box.first_total, empty + box.first_failed)
    chances = np.zeros((len(before), box.rows, top + 1 - lowest))
    for outlook in range(len(before)):
        for row in range(box.rows):
            for column in range(box.columns):
                mass = before[outlook, row, column]
                if mass:
                    at = box.first_total + column - lowest
                    held = max(at + lowest - box.first_failed - row - empty, 0)
                    for count in range(spans[held, 0], spans[held, 1] + 1):
                        chances[outlook, row, uint64(at - count)] += mass * laws[held, count]
    wider = Box(box.first_failed, lowest, box.rows, top + 1 - lowest, box.cap)
    return trimmed(chances, wider, tail)
