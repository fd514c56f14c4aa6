"""The value of having started a modification, for a grid on which only that choice needs two sides.

From then on the date is fixed, so levels are best, and the value splits in two as in `sweep`.
"""

import numpy as np

from lastbuy._counts import add_scaled
from lastbuy._jit import Floats, kernel
from lastbuy.buy.engines.grid._backward_kernels import charge, one_more
from lastbuy.buy.engines.grid._boxes import Box
from lastbuy.buy.engines.levels._sweep_kernels import BEST, GIVEN, last_intervals
from lastbuy.buy.problem._arrays import Charges, Flow, Forecast
from lastbuy.buy.problem._rules import Rule


@kernel
def started_values(
    box: Box,
    rule: Rule,
    choose: bool,
    forecast: Forecast,
    cover: Floats,
    early_cover: Floats,
    flow: Flow,
    charges: Charges,
    interval: int,
) -> Floats:
    """Return the value of each state in `box`, if the modification is started in this interval.

    `flow` ends when the modification is due. If `choose`, fill in the rule's levels.
    """
    starts, rows = forecast.starts, forecast.starts[-1]
    levels, purchases = np.zeros(rows, np.int64), np.zeros((rows, 2), np.int64)
    lowest, count = box.first_total - box.rows + 1, box.rows + box.columns - 1
    for turn in range(2):  # The levels are taken from the rule, and then put back.
        for now in range(interval, flow.horizon - flow.lead):
            own = (flow.horizon - flow.lead - 1 - now) * rows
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
