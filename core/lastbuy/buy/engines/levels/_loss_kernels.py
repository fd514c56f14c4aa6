"""Losses on the shelf, for level rules.

A loss lowers both I and X of `_sweep_kernels`, by a count that depends on I. For I that is exact.
For X the shelf is estimated: until repairs start it is X less the failures so far that a repair
would mend, and after that it is what the level leaves. Without repair, X plays no part.
"""

import numpy as np

from lastbuy._counts import OVERHANG, fill_binomial, trim
from lastbuy._jit import Floats, Integers, inlined, kernel, leaf
from lastbuy.buy.engines._losses import (
    Shelf,
    empty_shelf,
    expect_loss,
    hits,
    loss_laws,
    mean_failures,
    spread_loss,
    whole,
)
from lastbuy.buy.engines.levels._function_kernels import expect_failures, expect_harvest
from lastbuy.buy.problem._arrays import Flow, Forecast
from lastbuy.buy.problem._cover import CHANCE


@inlined
def _shelf_of_position(forecast: Forecast, flow: Flow, interval: int, hit: int, row: int) -> Shelf:
    return Shelf(empty_shelf(flow, interval, hit, mean_failures(forecast, row)), 0, 0, 0)


@leaf
def _shelf_of_ceiling(
    forecast: Forecast, flow: Flow, interval: int, hit: int, row: int, level: int
) -> Shelf:
    failures = mean_failures(forecast, row)
    empty = empty_shelf(flow, interval, hit, failures) + whole(flow.return_lead * failures, hit)
    failed = flow.failed + forecast.return_yield[interval] * forecast.seen[row]
    failed += (1 - flow.harvest_yield) * (flow.harvested - flow.to_come[interval - 1])
    # No repair is started for the interval in which the stock expires.
    used = whole((1 + (flow.losses[hit] == 1)) * failures, hit)
    return Shelf(empty, whole(flow.repair_yield * failed, hit), max(level - empty, 0), used)


@inlined
def _level(forecast: Forecast, levels: Integers, interval: int, outlook: int) -> int:
    starts = forecast.starts
    row = min(starts[interval] + outlook, starts[interval + 1] - 1)
    return int(levels[row]) if row < len(levels) else 0


@leaf
def expect_losses(
    value: Floats,
    scarcity: Floats,
    zero: int,
    forecast: Forecast,
    flow: Flow,
    levels: Integers,
    interval: int,
    runs_out: bool,
    laws: Floats,
) -> None:
    """Turn both functions into those before the loss at the interval's start."""
    starts, known = forecast.starts, max(interval - flow.return_lead, 0)
    (first, stop), size = hits(flow, interval), value.shape[1] - 1
    for hit in range(stop - 1, first - 1, -1):
        for row in range(starts[interval], starts[interval + 1]):
            shelf = _shelf_of_position(forecast, flow, interval, hit, row)
            expect_loss(value[row - starts[interval]], zero, size, shelf, flow.losses[hit], laws)
        for outlook in range(starts[known + 1] - starts[known] if runs_out else 0):
            level = _level(forecast, levels, interval, outlook)
            shelf = _shelf_of_ceiling(forecast, flow, interval, hit, starts[known] + outlook, level)
            expect_loss(scarcity[outlook], zero, size, shelf, flow.losses[hit], laws)


@leaf
def add_losses(
    position: Floats,
    ceiling: Floats,
    spans: Integers,
    top: int,
    forecast: Forecast,
    flow: Flow,
    levels: Integers,
    interval: int,
    raising: bool,
    laws: Floats,
) -> None:
    """Move both laws on by the loss at the interval's start. `spans` has those of each.

    While levels are `raising`, that of this interval is not known yet.
    """
    starts, known = forecast.starts, max(interval - flow.return_lead, 0)
    first, stop = hits(flow, interval)
    for hit in range(first, stop):
        loss = flow.losses[hit]
        for outlook in range(starts[interval + 1] - starts[interval]):
            shelf = _shelf_of_position(forecast, flow, interval, hit, starts[interval] + outlook)
            _spread(position[outlook], spans[0, outlook], top, shelf, loss, laws, flow.tail)
        for outlook in range(starts[known + 1] - starts[known] if flow.repair_yield else 0):
            settled = max(interval - raising * (1 + (loss == 1)), 0)
            level = _level(forecast, levels, settled, outlook)
            shelf = _shelf_of_ceiling(forecast, flow, interval, hit, starts[known] + outlook, level)
            _spread(ceiling[outlook], spans[1, outlook], top, shelf, loss, laws, flow.tail)


@inlined
def _spread(
    law: Floats, span: Integers, top: int, shelf: Shelf, loss: float, laws: Floats, tail: float
) -> None:
    high = spread_loss(law, span[0], span[1], top, shelf, loss, laws)
    span[0], span[1] = trim(law, span[0], high, tail / 100)


@kernel
def risks_with_losses(forecast: Forecast, early_cover: Floats, flow: Flow, most: int) -> Floats:
    """Return a cover with the chance of a stock-out alone, which counts the loss in its window.

    No interval has more than `most` outlooks.
    """
    starts, lead = forecast.starts, flow.lead
    zero = 1 if forecast.learns else forecast.laws.shape[1] + OVERHANG + 1
    width = early_cover.shape[2] + forecast.laws.shape[1] + flow.harvested
    cover = np.zeros((lead + starts[max(flow.horizon - lead, 0)], 3, width))
    later, now = np.zeros((most + 2, zero + width + 1)), np.zeros((most + 2, zero + width + 1))
    laws, unusable = loss_laws(flow, width), np.zeros(flow.harvested + 1)
    for interval in range(1, flow.horizon - lead + 1):
        charged, count = interval + lead - 1, flow.harvest[interval]
        for row in range(starts[interval], starts[interval + 1]):
            line, risks = later[row - starts[interval]], early_cover[lead - 1 + row, CHANCE]
            line[zero - 1] = 1.0
            for position in range(width):
                line[zero + position] = risks[position] if position < len(risks) else 0.0
        if count:
            fill_binomial(unusable, count, 1 - flow.harvest_yield)
            expect_harvest(later, unusable[: count + 1], zero)
        first, stop = hits(flow, interval)
        for hit in range(stop - 1, first - 1, -1):
            for row in range(starts[interval], starts[interval + 1]):
                empty = _shelf_of_position(forecast, flow, interval, hit, row).empty
                shelf, line = (
                    Shelf(empty - flow.withheld[charged], 0, 0, 0),
                    later[row - starts[interval]],
                )
                expect_loss(line, zero, zero + width, shelf, flow.losses[hit], laws)
        expect_failures(later, forecast, interval - 1, 1.0, 1.0, now, zero, zero + width)
        for row in range(starts[interval - 1], starts[interval]):
            for position in range(width):
                cover[lead + row, CHANCE, position] = now[
                    row - starts[interval - 1], zero + position
                ]
    return cover
