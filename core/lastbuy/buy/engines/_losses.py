"""Kernels for the parts that are lost on the shelf, in a function of the position or in its law.

With a lead time, a position stands for the shelf of a later interval, and so takes that interval's
loss. The failures in between are then taken at their mean.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from lastbuy._counts import binomial_law, trim
from lastbuy._jit import Floats, inlined, inner, leaf
from lastbuy.buy.problem._arrays import Flow, Forecast

_GOLDEN = 0.6180339887498949


class Shelf(NamedTuple):
    """How many parts a position has on the shelf, with the position counted from 0."""

    empty: int
    """The highest position that has none."""
    queue: int = 0
    """What the position counts of failed parts, as long as none was repaired."""
    level: int = 0
    """The parts that repairs keep on the shelf, as far as they can."""
    used: int = 0
    """The parts that have failed since those repairs."""


@inlined
def _held(shelf: Shelf, position: int) -> int:
    parts = position - shelf.empty
    return max(parts - shelf.queue, min(parts, shelf.level) - shelf.used, 0)


@inlined
def whole(mean: float, interval: int) -> int:
    """Round up in some intervals and down in others, so that the mean over time is right."""
    return int(mean + interval * _GOLDEN % 1)


@inlined
def mean_failures(forecast: Forecast, row: int) -> float:
    mean = 0.0
    for count in range(forecast.spans[row, 0], forecast.spans[row, 1] + 1):
        mean += count * forecast.laws[row, count]
    return mean


@inlined
def hits(flow: Flow, interval: int) -> tuple[int, int]:
    """Return the range of intervals whose loss is taken off the position at this one's start."""
    stop = min(interval + flow.lead, len(flow.losses)) if interval else 0
    return (1 if interval == 1 else interval + flow.lead - 1), stop


@inlined
def empty_shelf(flow: Flow, interval: int, hit: int, failures: float) -> int:
    """Return the position that leaves nothing for a loss to `hit`, at this mean of `failures`."""
    used = whole((hit - interval) * failures, hit) if flow.losses[hit] < 1 else 0
    return int(flow.tolerated + flow.to_come[hit - 1] + flow.withheld[hit - 1] + used)


@inner
def loss_laws(flow: Flow, most: int) -> Floats:
    """Return the law of what storage loses of 0 to `most` parts. A row ends with its length."""
    chance = 0.0
    for loss in flow.losses:
        chance = max(chance, loss if loss < 1 else 0.0)
    most = max(most, 0) if chance else 0
    width = trim(binomial_law(most, chance), 0, most, flow.tail / 100)[1] + 1
    laws = np.zeros((most + 1, width + 1))
    laws[0, 0], laws[0, width], last = 1.0, 1.0, 0
    for held in range(1, most + 1):
        fewer, law = laws[held - 1], laws[held]
        last += last + 1 < width and fewer[last] * chance > flow.tail / 1e4
        for count in range(last + 1):
            law[count] += fewer[count] * (1 - chance)
            law[min(count + 1, last)] += fewer[count] * chance
        law[width] = last + 1
    return laws


@leaf
def expect_loss(
    line: Floats, zero: int, stop: int, shelf: Shelf, loss: float, laws: Floats
) -> None:
    """Replace the values up to `stop` by their mean after the `loss`. Position 0 is at `zero`."""
    for index in range(stop - 1, max(zero + shelf.empty, 0), -1) if loss else range(0, 0, -1):
        held = _held(shelf, index - zero)
        if loss == 1:
            line[index] = line[max(index - held, 0)]
            continue
        law, mean = laws[min(held, len(laws) - 1)], 0.0
        for count in range(min(int(law[-1]), index + 1)):
            mean += law[uint64(count)] * line[uint64(index - count)]
        line[index] = mean


@leaf
def spread_loss(
    law: Floats, low: int, high: int, top: int, shelf: Shelf, loss: float, laws: Floats
) -> int:
    """Move a law on by the `loss`, and return its new `high`. Index k is the position `top` - k."""
    end = high
    for index in range(min(high, top - shelf.empty), low - 1, -1) if loss else range(0, 0, -1):
        held, chance = _held(shelf, top - index), law[index]
        law[index] = 0.0
        if loss == 1:
            law[index + held] += chance
            end = max(end, index + held)
            continue
        lost = laws[held]
        for count in range(int(lost[-1])):
            law[uint64(index + count)] += chance * lost[uint64(count)]
        end = max(end, index + int(lost[-1]) - 1)
    return end
