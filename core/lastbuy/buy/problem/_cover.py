"""Kernels for a cover: what each position means at the end of its window.

The position after the repairs of interval t is all that can be on the shelf in interval t + l, with
l the repair lead time. A cover is (rows, 3, positions from 0). The first l rows judge the opening,
and row l + r judges the position of outlook r.
"""

import numpy as np
from numpy import uint64

from lastbuy._counts import add_count, add_scaled, clear, fill_binomial
from lastbuy._jit import Floats, Integers, inlined, kernel, leaf
from lastbuy.buy.problem._arrays import (
    BACKORDER,
    ENDING,
    HOLDING,
    LEFT,
    MISSING,
    OVER,
    RISK,
    SALVAGED,
    SHORT,
    STOCK_OUT,
    TRACE_COLUMNS,
    UNMET,
    Charges,
    Flow,
    Forecast,
)
from lastbuy.buy.problem._forecast import Mixture, room_for, total_law

# A cover holds the mean backorders at the end of the window's last interval and at its start, and
# the chance of one at its end. At position 0 the first two are the mean need.
AT_END, AT_START, CHANCE = range(3)


@kernel
def known_cover(forecast: Forecast, flow: Flow, lead: int, width: int) -> Floats:
    """Return the cover of `width` positions for a known rate."""
    laws, spans = forecast.laws, forecast.spans
    cover = np.zeros((len(laws), 3, width))
    law, spare = np.zeros(width), np.zeros(width)
    need = np.zeros((2, width + flow.harvested))
    interval = 0
    while interval < len(laws):
        law[0], low, high = 1.0, 0, 0
        for member in range(max(interval - lead, 0), interval + 1):
            if member == interval:
                _fill(law[: high + 1], flow, interval, lead, cover[interval], AT_START, need)
            low, high = add_count(law, low, high, laws[member], spans[member], spare, flow.tail)
            law, spare = spare, law
        _fill(law[: high + 1], flow, interval, lead, cover[interval], AT_END, need)
        clear(law, low, high)
        interval = interval + 1 if flow.harvested else _repeat(laws, cover, interval, lead)
    return cover


@kernel
def learning_cover(forecast: Forecast, flow: Flow, lead: int, width: int) -> Floats:
    """Return the cover of `width` positions for a forecast that learns.

    Windows grow by an interval at a time: an outlook's own failures, then the next outlook's.
    """
    starts, horizon = forecast.starts, len(forecast.starts) - 2
    lead = min(lead, horizon)
    cover = np.zeros((lead + starts[horizon - lead], 3, width))
    shorter, ends = np.ones((len(forecast.seen), 1)), np.zeros(len(forecast.seen), np.int64)
    need = np.zeros((2, width + flow.harvested + forecast.laws.shape[1]))
    for length in range(1, min(lead + 1, horizon) + 1):
        if length == 1:
            longer, new_ends = forecast.laws, forecast.spans[:, 1].copy()
        else:
            longer, new_ends = np.zeros((len(ends), width)), np.zeros(len(ends), np.int64)
            _lengthen(forecast, length, width - flow.to_come[0], shorter, ends, longer, new_ends)
        _fill_windows(starts, flow, lead, length, shorter, ends, AT_START, need, cover)
        _fill_windows(starts, flow, lead, length, longer, new_ends, AT_END, need, cover)
        shorter, ends = longer, new_ends
    return cover


@leaf
def _lengthen(
    forecast: Forecast,
    length: int,
    room: int,
    shorter: Floats,
    ends: Integers,
    longer: Floats,
    new_ends: Integers,
) -> None:
    """Fill the laws of each outlook's window of this `length`, from those that are one shorter.

    `ends` and `new_ends` hold the last count of each law.
    """
    starts, spans, onward = forecast.starts, forecast.spans, forecast.onward
    for interval in range(len(starts) - 1 - length):
        for row in range(starts[interval], starts[interval + 1]):
            for count in range(spans[row, 0], spans[row, 1] + 1):
                to = uint64(forecast.onward_from[row] + count)
                one = starts[interval + 1] + int(onward[to, 0])
                a, b, c = onward[to, 1], onward[to, 2], onward[to, 3]
                two, three = (one + 1, one + 2) if b else (one, one)
                size = min(max(ends[one], ends[two], ends[three]) + 1, room - count)
                for index in range(size):
                    at = uint64(index)
                    later = a * shorter[one, at] + b * shorter[two, at] + c * shorter[three, at]
                    longer[row, uint64(count + index)] += later
                new_ends[row] = max(new_ends[row], count + size - 1)


@leaf
def _fill_windows(
    starts: Integers,
    flow: Flow,
    lead: int,
    length: int,
    laws: Floats,
    ends: Integers,
    kind: int,
    need: Floats,
    cover: Floats,
) -> None:
    """Fill the cover of each window that is whole at this length: all, or only the opening's."""
    for interval in range(len(starts) - 1 - length if length == lead + 1 else 1):
        last = interval + length - 1
        for row in range(starts[interval], starts[interval + 1]):
            _fill(laws[row, : ends[row] + 1], flow, last, lead, cover[row + length - 1], kind, need)


@kernel
def opening_cover(mixture: Mixture, flow: Flow, most_demand: int) -> Floats:
    """Return the cover of a part that nothing replenishes, whose windows all start today."""
    width, longest = most_demand + 1 + flow.harvested, room_for(mixture, flow.tail)
    cover = np.zeros((flow.horizon, 3, width))
    law, spare, need = np.zeros(longest), np.zeros(longest), np.zeros((2, longest + width))
    law[0], high = 1.0, 0
    for interval in range(flow.horizon):
        _fill(law[: high + 1], flow, interval, flow.horizon, cover[interval], AT_START, need)
        clear(law, 0, high)
        high = total_law(mixture, interval + 1, law, spare, flow.tail)[1]
        _fill(law[: high + 1], flow, interval, flow.horizon, cover[interval], AT_END, need)
    return cover


@leaf
def _repeat(laws: Floats, cover: Floats, done: int, lead: int) -> int:
    """Copy the cover of `done` to the next intervals with its window; return the first other."""
    if done < lead:
        return done + 1
    for interval in range(done - lead + 1, len(laws)):
        differences = 0
        for count in range(laws.shape[1]):
            differences += laws[interval, count] != laws[interval - 1, count]
        if differences:
            return max(interval, done + 1)
        for row in range(3 if interval > done else 0):
            add_scaled(cover[interval, row], 0, cover[done, row], 0, cover.shape[2], 1.0)
    return len(laws)


@inlined
def _fill(
    law: Floats, flow: Flow, interval: int, lead: int, rows: Floats, row: int, room: Floats
) -> None:
    """Fill one row of a cover from the need, and with AT_END the row of chances too.

    The need is the failures in `law`, and harvest that proves unusable or has yet to come.
    """
    count = 0
    for member in range(max(interval - lead + 1, 0), interval + 1):
        count += flow.harvest[member]
    need = law
    if count:
        unusable, need = room[0, : count + 1], room[1, : len(law) + count]
        fill_binomial(unusable, count, 1 - flow.harvest_yield)
        clear(need, 0, len(need) - 1)
        for more in range(count + 1):
            add_scaled(need, more, law, 0, len(law), unusable[more])
    shift, chance, short = flow.to_come[interval], 0.0, 0.0
    # The sums start at the far end, so that small tails are not lost in a subtraction.
    for position in range(len(need) + shift - 2, -1, -1):
        chance += need[position + 1 - shift] if position + 1 >= shift else 0.0
        short += chance
        if position < rows.shape[1]:
            rows[row, position] = short
            if row == AT_END:
                rows[CHANCE, position] = chance


@inlined
def add_charge(
    rows: Floats,
    flow: Flow,
    charges: Charges,
    interval: int,
    weight: float,
    last: bool,
    lowest: int,
    target: Floats,
) -> None:
    """Add the interval's mean charge at positions lowest, lowest + 1, ... to `target`.

    `rows` is that interval's cover. In the `last` interval, what is left is salvaged.
    """
    if interval < flow.uncharged:
        return
    sold, lowest = charges.rates[ENDING, interval] or 1.0 * last, lowest - flow.withheld[interval]
    holding = weight * (charges.rates[HOLDING, interval] - sold * charges.salvage)
    if flow.tolerated:
        add_linear(rows, AT_END, holding, 0.0, 0.0, lowest - flow.tolerated, target)
        holding = 0.0
    backorder, price = charges.rates[BACKORDER, interval], charges.rates[STOCK_OUT, interval]
    add_linear(rows, AT_END, holding, weight * backorder, weight * price, lowest, target)


@inlined
def add_linear(
    rows: Floats,
    row: int,
    holding: float,
    backorder: float,
    price: float,
    lowest: int,
    target: Floats,
) -> None:
    """Add these rates on the parts left, the parts short and the chance of a stock-out."""
    mean, size = rows[row, 0], len(target)
    zero = min(max(-lowest, 0), size)
    safe = min(max(rows.shape[1] - lowest, 0), size)
    for index in range(zero):
        target[uint64(index)] += backorder * (mean - lowest - index) + price
    for index in range(zero, safe):
        position = uint64(lowest + index)
        short = rows[row, position]
        left = lowest + index - mean + short
        target[uint64(index)] += holding * left + backorder * short + price * rows[CHANCE, position]
    for index in range(safe, size):
        target[uint64(index)] += holding * (lowest + index - mean)


@inlined
def without_backlog(flow: Flow, interval: int) -> int:
    """Return the lowest position that leaves no part missing at this interval's start."""
    return int(flow.withheld[interval] + flow.to_come[interval])


@kernel
def add_opening(
    cover: Floats, flow: Flow, charges: Charges, count: int, horizon: int, values: Floats
) -> None:
    """Add the first `count` intervals to the values of each opening, and discount to today."""
    lowest = flow.tolerated + flow.harvested
    for interval in range(min(count, horizon)):
        weight, last = charges.discount**interval, interval == horizon - 1
        add_charge(cover[interval], flow, charges, interval, weight, last, lowest, values)
    for index in range(len(values)):
        values[index] *= charges.discount


@inlined
def means(
    rows: Floats, law: Floats, low: int, high: int, top: int
) -> tuple[float, float, float, float, float]:
    """Return the cover's three means, and the parts left at the end and at the start.

    Position top - k has the chance law[k].
    """
    at_end = at_start = risk = left = before = 0.0
    for index in range(low, high + 1):
        chance, position = law[uint64(index)], top - index
        if position < 0:
            at_end += chance * (rows[AT_END, 0] - position)
            at_start += chance * (rows[AT_START, 0] - position)
            risk += chance
            continue
        short = backlog = 0.0
        if position < rows.shape[1]:
            short, backlog = rows[AT_END, uint64(position)], rows[AT_START, uint64(position)]
            risk += chance * rows[CHANCE, uint64(position)]
        at_end += chance * short
        at_start += chance * backlog
        left += chance * (position - rows[AT_END, 0] + short)
        before += chance * (position - rows[AT_START, 0] + backlog)
    return at_end, at_start, risk, left, before


@inlined
def record(
    rows: Floats, flow: Flow, interval: int, law: Floats, low: int, high: int, top: int, to: Floats
) -> None:
    """Add to an interval's row of a trace. Position top - k has the chance law[k]."""
    if interval < flow.uncharged:
        return
    top -= flow.withheld[interval]
    short, backlog, risk, left, _ = means(rows, law, low, high, top)
    to[SHORT] += short
    to[RISK] += risk
    if flow.tolerated:
        short, backlog, _, left, _ = means(rows, law, low, high, top - flow.tolerated)
    to[LEFT] += left
    to[MISSING] += short
    to[UNMET] += short - backlog
    if flow.installed[interval] >= 0:
        to[OVER] += means(rows, law, low, high, top - flow.tolerated + flow.installed[interval])[2]


@kernel
def open_trace(cover: Floats, flow: Flow, count: int, position: int) -> Floats:
    """Return a trace with the first `count` intervals filled from the opening position."""
    trace, certain = np.zeros((flow.horizon, TRACE_COLUMNS)), np.ones(1)
    for interval in range(min(count, flow.horizon)):
        record(cover[interval], flow, interval, certain, 0, 0, position, trace[interval])
    trace[-1, SALVAGED] = trace[-1, LEFT]  # It is nil unless these were all the intervals.
    return trace
