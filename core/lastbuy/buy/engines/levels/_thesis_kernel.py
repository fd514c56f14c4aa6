"""The forward pass of the thesis's method, whose cap on failed parts ties I and N together.

The state is (gone, N), where gone = owned - I - N counts the parts scrapped or lost to the cap.
Demand keeps a state in its row and a failed repair moves it to the next, so one pass over the
rows does a whole interval, and only the row in hand needs to be in the cache. Rows are stored end
to end, each cut to the span that holds probability.
"""

import numpy as np
from numpy import uint64

from lastbuy._counts import add_scaled, clear, trim
from lastbuy._jit import Floats, Integers, kernel, leaf
from lastbuy._running import DONE, STOP
from lastbuy.buy.problem._arrays import ATTEMPTS, LEFT, SALVAGED, Flow, Forecast
from lastbuy.buy.problem._cover import open_trace, record

# The index of the packed store has each row's place, and the first and last count of its span.
_AT, _FIRST, _LAST = 0, 1, 2


@kernel
def follow_capped(
    forecast: Forecast,
    cover: Floats,
    flow: Flow,
    levels: Integers,
    opening: int,
    most_demand: int,
    progress: Integers,
) -> Floats:
    """Return the trace of one opening, with failed parts beyond all that it owns vanishing."""
    laws, spans, failed, tail = forecast.laws, forecast.spans, flow.failed, flow.tail
    owned, repair_yield = opening + failed, flow.repair_yield
    trace = open_trace(cover, flow, 1, opening)
    width = laws.shape[1]
    depth = failed + most_demand + 1  # Neither `gone` nor N gets this far, but for `tail`.
    columns = min(owned + 1, depth) + width
    row, carry, spread = np.zeros(columns), np.zeros(columns), np.zeros(columns)
    spill, position = np.zeros(depth + width), np.zeros(depth + columns)
    index = np.zeros((depth, 3), np.int64)
    store, next_store = np.zeros(4 * columns), np.zeros(4 * columns)
    store[0], index[0, _FIRST], index[0, _LAST] = 1.0, failed, failed
    first_row = last_row = 0
    cap = columns - width - 1

    for interval in range(len(levels)):
        law, fewest, most = laws[interval], spans[interval, 0], spans[interval, 1]
        slack = owned - min(levels[interval], owned)  # Repairs go on while gone + N is above this.
        attempts, used = 0.0, 0
        carry_first, carry_last, spill_last = columns, -1, -1
        nearest, farthest, next_first, next_last = len(position), 0, -1, -1
        gone = first_row
        while gone < depth and (gone <= max(last_row, spill_last) or carry_last >= 0):
            first, last = carry_first, carry_last
            row, carry = carry, row
            if gone <= last_row and index[gone, _LAST] >= 0:
                start, stop = index[gone, _FIRST], index[gone, _LAST]
                add_scaled(row, start, store, index[gone, _AT], stop + 1 - start, 1.0)
                first, last = min(first, start), max(last, stop)

            floor = max(slack - gone, 0)
            carry_first, carry_last = columns, -1
            if last > floor:
                tried = 0.0
                for waiting in range(last, floor, -1):
                    tried = row[uint64(waiting)] + repair_yield * tried
                    row[uint64(waiting)] = 0.0
                    attempts += tried
                    carry[uint64(waiting - 1)] = (1 - repair_yield) * tried
                row[floor] += repair_yield * tried
                carry_first, carry_last = _cut(carry, floor, last - 1, tail)
                first, last = min(first, floor), floor

            if last >= 0:
                nearest, farthest = min(nearest, gone + first), max(farthest, gone + last)
                for waiting in range(first, last + 1):
                    chance = row[uint64(waiting)]
                    if chance > 0:
                        row[uint64(waiting)] = 0.0
                        position[uint64(gone + waiting)] += chance
                        add_scaled(spread, waiting + fewest, law, fewest, most + 1 - fewest, chance)
                first, last = first + fewest, last + most
                if last > cap:
                    add_scaled(spill, gone + 1, spread, cap + 1, last - cap, 1.0)
                    clear(spread, cap + 1, last)
                    spill_last = max(spill_last, gone + last - cap)
                    first, last = min(first, cap), cap
            if spill[gone] > 0:
                spread[cap] += spill[gone]
                spill[gone] = 0.0
                first, last = min(first, cap), cap

            first, last = _cut(spread, first, last, tail)
            index[gone, _AT], index[gone, _FIRST], index[gone, _LAST] = used, first, last
            if last >= 0:
                if used + columns > len(next_store):
                    larger = np.zeros(2 * len(next_store))
                    add_scaled(larger, 0, next_store, 0, used, 1.0)
                    next_store = larger
                for waiting in range(first, last + 1):
                    next_store[uint64(used + waiting - first)] = spread[uint64(waiting)]
                clear(spread, first, last)
                used += last + 1 - first
                next_first, next_last = (gone if next_first < 0 else next_first), gone
            gone += 1

        clear(carry, carry_first, carry_last)
        trace[interval, ATTEMPTS] = attempts
        charged = interval + 1
        record(cover[charged], flow, charged, position, nearest, farthest, owned, trace[charged])
        clear(position, nearest, farthest)
        store, next_store = next_store, store
        first_row, last_row = next_first, next_last
        progress[DONE] += 1
        if progress[STOP]:
            break
    trace[-1, SALVAGED] = trace[-1, LEFT]
    return trace


@leaf
def _cut(row: Floats, first: int, last: int, tail: float) -> tuple[int, int]:
    """Trim a row; one that holds next to nothing becomes the empty span (length, -1)."""
    share = tail / 100  # An interval has hundreds of rows.
    if last >= 0:
        first, last = trim(row, first, last, share)
        if first < last or row[first] > share:
            return first, last
        row[first] = 0.0
    return len(row), -1
