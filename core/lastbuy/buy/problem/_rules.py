"""A rule: what to repair, buy or start in each state."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lastbuy._jit import Floats, Integers, inlined, inner, kernel

Actions = NDArray[np.int16]
"""Actions: above 0 the repairs to start, and below 0 the parts to buy before looking again."""

NEVER = -(2**60)
ALWAYS = 2**60

# Values this close, relatively, are a tie, and a tie does nothing.
TIE = 1e-12

# The layers of a rule's tables. With a modification in reserve, START is above 0 for "start it",
# and START + n holds the actions for when it is due after n more intervals in which repairs start.
CARRY_ON, START = 0, 1

FIRST_TOTAL, ROWS, COLUMNS, OFFSET, OUTLOOKS = range(5)  # The columns of `Rule.boxes`.
UP_TO, DOWN_TO = range(2)  # The columns of `Rule.purchases`.

NO_BATCH = -1.0
NO_PURCHASES = np.zeros((0, 2), np.int64)
_NO_PLANES = np.zeros(0)
_NO_BOXES, _NO_TABLES = np.zeros((0, 5), np.int64), np.zeros(0, np.int16)


class Rule(NamedTuple):
    """Either a level to repair up to for each outlook, or a table for each interval."""

    starts: Integers
    """The first row of each interval, as in the forecast."""
    levels: Integers
    """The positions to repair up to, or `NEVER` or `ALWAYS`. Beside tables, they replace the layers
    after START, with a level for every row of the forecast in each; or, without a modification in
    reserve, they hold in the intervals that have no table."""
    purchases: Integers = NO_PURCHASES
    """The second source's range beside each level: once the queue is empty, buy UP_TO one position,
    from those DOWN_TO another."""
    batch_yield: float = NO_BATCH
    """For levels and batch repair, the yield by which the shortfall is scaled up."""
    boxes: Integers = _NO_BOXES
    """For each interval, the shape of its table and its place in `tables`."""
    tables: Actions = _NO_TABLES
    """All tables end to end. Each is (layers, outlooks, failed parts N, position + N)."""
    planes: Floats = _NO_PLANES
    """For tables, the outlook in them that each row of the forecast follows; it may lie between."""


@inner
def no_purchases() -> Integers:
    """Return `NO_PURCHASES` for use in a kernel.

    numba would take the constant for an array of another type, and compile its callees again.
    """
    return np.zeros((0, 2), np.int64)


@inlined
def purchase(band: Integers, position: int) -> int:
    """Return the parts to buy at this position, given a row of `Rule.purchases`."""
    return int(band[UP_TO] - position) if band[DOWN_TO] <= position < band[UP_TO] else 0


@kernel
def action(rule: Rule, interval: int, outlook: int, layer: int, position: int, waiting: int) -> int:
    """Return what the rule does in a state, as in `Actions`; in the layer START, 1 for starting.

    A state outside the tables counts as the nearest inside with the same position.
    """
    if interval >= len(rule.boxes) or (layer > START and len(rule.levels)):
        at = rule.starts[interval] + outlook
        at += (layer - START - 1) * rule.starts[-1] if layer > START and len(rule.boxes) else 0
        wanted = max(float(rule.levels[at]) - position, 0.0)
        if len(rule.purchases) and not (wanted and waiting):
            return -purchase(rule.purchases[at], position)
        if rule.batch_yield >= 0:  # A half rounds up.
            wanted = wanted / rule.batch_yield + 0.5 + 1e-9 if rule.batch_yield else 0.0
        return int(min(wanted, waiting))
    rows, columns = rule.boxes[interval, ROWS], rule.boxes[interval, COLUMNS]
    column = position - rule.boxes[interval, FIRST_TOTAL]
    row = max(min(waiting, rows - 1, columns - 1 - column), 0)
    below, column = max(-column - row, 0), min(max(column + row, 0), columns - 1)
    outlook_at, size = rule.planes[rule.starts[interval] + outlook], rows * columns
    at = rule.boxes[interval, OFFSET] + layer * rule.boxes[interval, OUTLOOKS] * size
    at += row * columns + column
    if layer == START:
        share = outlook_at % 1
        at += int(outlook_at) * size
        gain = rule.tables[at] * (1 - share) + (rule.tables[at + size] * share if share else 0.0)
        return int(gain > 0)
    found = int(rule.tables[at + int(outlook_at + 0.5) * size])
    return found - below if found < 0 else found
