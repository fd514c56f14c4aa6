"""The forward pass for level rules: the law of J follows from those of I and X alone.

`_sweep_kernels` says why. A law here has a row for each outlook, is indexed by how far a
position lies below all that is owned, and comes with the span of each row.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from lastbuy._counts import add_count, add_scaled, clear, fill_binomial, trim
from lastbuy._jit import Floats, Integers, inner, kernel, leaf
from lastbuy._running import DONE, STOP
from lastbuy.buy.engines._losses import loss_laws
from lastbuy.buy.engines.levels._loss_kernels import add_losses
from lastbuy.buy.engines.levels._raise_kernels import raise_levels, risk_without_repair
from lastbuy.buy.engines.levels._sweep_kernels import most_outlooks
from lastbuy.buy.problem._arrays import ATTEMPTS, BOUGHT, LEFT, SALVAGED, Flow, Forecast
from lastbuy.buy.problem._cover import open_trace, record
from lastbuy.buy.problem._rules import DOWN_TO, NEVER, UP_TO

_HOPELESS = 1e-4  # No level is raised for a risk below this share of what is allowed.
AS_IT_IS = np.zeros(0), np.zeros((0, 3, 0))
"""The `limits` that leave the levels alone."""


class Walk(NamedTuple):
    """The laws of I and X and three to work in, their spans, and the position at index 0."""

    laws: Floats
    spans: Integers
    top: int
    lost: Floats
    """The laws of what storage loses."""


@kernel
def follow(
    forecast: Forecast,
    cover: Floats,
    flow: Flow,
    levels: Integers,
    purchases: Integers,
    limits: tuple[Floats, Floats],
    opening: int,
    most_demand: int,
    progress: Integers,
) -> Floats:
    """Return the trace of one opening. The `cover` is that of `sweep`.

    `limits` are the risk that each interval may have, and a cover that tells the risk. Where the
    `levels` give more, they are raised.
    """
    position, failed = opening + flow.tolerated + flow.harvested, flow.failed
    trace = open_trace(cover, flow, flow.lead - (len(flow.losses) > 0), position)
    walk = new_walk(forecast, flow, purchases, position + failed, position, most_demand)
    laws, spans, at = walk.laws, walk.spans, walk.top - position
    laws[0, 0, at], spans[0, 0, 0], spans[0, 0, 1] = 1.0, at, at
    fill_binomial(laws[1, 0, at - failed :], failed, 1 - flow.repair_yield)
    spans[1, 0, 0], spans[1, 0, 1] = trim(laws[1, 0], at - failed, at, flow.tail)
    walk_on(forecast, cover, flow, levels, purchases, limits, progress, walk, 0, trace)
    return trace


@inner
def new_walk(
    forecast: Forecast, flow: Flow, purchases: Integers, top: int, lowest: int, most_demand: int
) -> Walk:
    """Return empty laws, for a start from positions between `top` and `lowest`."""
    for level in purchases[:, UP_TO]:
        top = max(top, level)
    most, lowest = most_outlooks(forecast, flow), min(lowest, 0) if len(flow.losses) else lowest
    size = top - lowest + flow.harvested + most_demand + forecast.laws.shape[1] + 1
    size = max(size, 2 * most)  # The last law is also room for `raise_levels`.
    laws, spans = np.zeros((5, most, size)), np.zeros((4, most, 2), np.int64)
    return Walk(laws, spans, top, loss_laws(flow, top))


@leaf
def walk_on(
    forecast: Forecast,
    cover: Floats,
    flow: Flow,
    levels: Integers,
    purchases: Integers,
    allowances: tuple[Floats, Floats],
    progress: Integers,
    walk: Walk,
    start: int,
    trace: Floats,
) -> None:
    """Fill the trace: all of it, or else from the repairs of a later interval `start` on."""
    starts, lead, tail, loses = forecast.starts, flow.lead, flow.tail, len(flow.losses) > 0
    (laws, spans, owned, lost_laws), (allowed, risks) = walk, allowances
    position, ceiling, reachable, spare, scratch = laws[0], laws[1], laws[2], laws[3], laws[4, 0]
    held, limits, reached, most = spans[0], spans[1], spans[2], laws.shape[1]

    for interval in range(start, flow.horizon - lead + loses):
        first, known = starts[interval], interval - flow.return_lead
        outlooks, is_whole = starts[interval + 1] - first, interval > start or not start
        if loses and is_whole:
            raising = len(allowed) > 0
            add_losses(
                position,
                ceiling,
                spans,
                owned,
                forecast,
                flow,
                levels,
                interval,
                raising,
                lost_laws,
            )
        count = flow.harvest[interval]
        if count != 0 and is_whole:
            unusable = 1 - flow.harvest_yield
            _add_harvest(position, held, count, unusable, spare[0], scratch, spans[3, 0], tail)
            scrap = unusable * (1 - flow.repair_yield)
            _add_harvest(ceiling, limits, count, scrap, spare[0], scratch, spans[3, 0], tail)
        charged = interval + lead
        for outlook in range(outlooks if loses and is_whole else 0):
            rows, low, high = cover[lead - 1 + first + outlook], held[outlook, 0], held[outlook, 1]
            record(rows, flow, charged - 1, position[outlook], low, high, owned, trace[charged - 1])
        if charged == flow.horizon:
            break
        ahead = risks[lead + first : lead + first + outlooks]
        top, excess = owned - flow.withheld[charged], 0.0
        if len(allowed) and allowed[charged] < 1:
            excess = risk_without_repair(ahead, position, held, top) - allowed[charged]
        repairs = excess > 0
        for outlook in range(outlooks):
            repairs = repairs or owned - levels[first + outlook] < held[outlook, 1]
        if repairs:
            for outlook in range(most):
                near, far = limits[outlook, 0], limits[outlook, 1]
                add_scaled(reachable[outlook], near, ceiling[outlook], near, far + 1 - near, 1.0)
                reached[outlook, 0], reached[outlook, 1] = near, far
            for underway in range(max(known, 0), interval):
                _add_failures(reachable, reached, forecast, underway, 1.0, spare, tail, spans[3])
                reachable, spare = spare, reachable
        if excess > 0:
            own, shift = levels[first : first + outlooks], flow.withheld[charged]
            least = allowed[charged] * _HOPELESS
            raise_levels(ahead, position, held, reachable, top, own, shift, excess, least, scratch)
        successes = 0.0
        for outlook in range(outlooks):
            law, low, high = position[outlook], held[outlook, 0], held[outlook, 1]
            level, far = max(owned - levels[first + outlook], 0), reached[outlook, 1]
            if repairs and level < high:
                moved = 0.0
                for index in range(level + 1, max(high, far) + 1):
                    change = law[uint64(index)] - reachable[outlook, uint64(index)]
                    moved += change
                    successes += change * (index - level)
                    law[uint64(index)] = reachable[outlook, uint64(index)]
                law[level] += moved
                low, high = min(low, level), max(far, level)
                held[outlook, 0], held[outlook, 1] = low, high
            if repairs:
                clear(reachable[outlook], reached[outlook, 0], far)
            if interval < flow.source_until and purchases[first + outlook, UP_TO] != NEVER:
                band = purchases[first + outlook]
                level, deepest = owned - band[UP_TO], owned - band[DOWN_TO]
                trace[interval, BOUGHT] += _top_up(law, held[outlook], level, deepest)
                _top_up(ceiling[outlook], limits[outlook], level, deepest)
                low, high = held[outlook, 0], held[outlook, 1]
            if not loses:
                rows = cover[lead + first + outlook]
                record(rows, flow, charged, law, low, high, owned, trace[charged])
        if successes > 0:
            trace[interval, ATTEMPTS] = successes / flow.repair_yield
        _add_failures(position, held, forecast, interval, 1.0, spare, tail, spans[3])
        position, spare = spare, position
        if known >= 0 and flow.repair_yield:
            lost = 1 - forecast.return_yield[known] * flow.repair_yield
            _add_failures(ceiling, limits, forecast, known, lost, spare, tail, spans[3])
            ceiling, spare = spare, ceiling
        progress[DONE] += 1
        if progress[STOP]:
            break
    trace[-1, SALVAGED] = trace[-1, LEFT]


@leaf
def _top_up(law: Floats, span: Integers, level: int, deepest: int) -> float:
    """Move what lies beyond `level`, as far as `deepest`, to it. Return the mean parts added."""
    added = 0.0
    for index in range(max(level + 1, span[0]), min(span[1], deepest) + 1):
        added += law[index] * (index - level)
        law[level], law[index] = law[level] + law[index], 0.0
    if span[1] > level:
        span[0], span[1] = min(span[0], level), span[1] if span[1] > deepest else level
    return added


@leaf
def _add_harvest(
    laws: Floats,
    spans: Integers,
    count: int,
    chance: float,
    spare: Floats,
    law: Floats,
    span: Integers,
    tail: float,
) -> None:
    """Add a binomial count to each row, in place. `spare`, `law` and `span` are room to work in."""
    fill_binomial(law, count, chance)
    span[0], span[1] = 0, count
    for row in range(len(laws)):
        low, high = add_count(laws[row], spans[row, 0], spans[row, 1], law, span, spare, tail)
        add_scaled(laws[row], low, spare, low, high + 1 - low, 1.0)
        clear(spare, low, high)
        spans[row, 0], spans[row, 1] = low, high


@leaf
def _add_failures(
    source: Floats,
    spans: Integers,
    forecast: Forecast,
    interval: int,
    chance: float,
    target: Floats,
    tail: float,
    bounds: Integers,
) -> None:
    """Move the law to the empty `target`, adding each failure with this `chance`.

    Leaves `source` empty, and the new spans in `spans`. `bounds` is room to work in.
    """
    if not forecast.learns:
        law = forecast.laws[interval] if chance == 1 else forecast.loss_laws[interval]
        span = forecast.spans[interval] if chance == 1 else forecast.loss_spans[interval]
        spans[0, 0], spans[0, 1] = add_count(
            source[0], spans[0, 0], spans[0, 1], law, span, target[0], tail
        )
        return
    starts, onward, size = forecast.starts, forecast.onward, source.shape[1]
    lows, highs = bounds[:, 0], bounds[:, 1]
    for outlook in range(len(spans)):
        lows[outlook], highs[outlook] = size - 1, 0
    for row in range(starts[interval], starts[interval + 1]):
        outlook = row - starts[interval]
        own, low, high = uint64(outlook), spans[outlook, 0], spans[outlook, 1]
        fewest, most = forecast.spans[row, 0], forecast.spans[row, 1]
        for count in range(most + 1 if low < high or source[own, low] else 0):
            # Each count moves the law on by one more failure, which may or may not count.
            to = uint64(forecast.onward_from[row] + max(count, fewest))
            at, scale = int(onward[to, 0]), 1.0 if count >= fewest else 0.0
            one, two, three = uint64(at), uint64(at + 1), uint64(at + 2)
            a, b, c = scale * onward[to, 1], scale * onward[to, 2], scale * onward[to, 3]
            moves, below = chance if count else 0.0, 0.0
            high = min(high + (count > 0), size - 1)
            if b == 0:
                for index in range(low, high + 1):
                    place = uint64(index)
                    here = source[own, place]
                    source[own, place] = moved = here + moves * (below - here)
                    target[one, place], below = target[one, place] + a * moved, here
            else:
                for index in range(low, high + 1):
                    place = uint64(index)
                    here = source[own, place]
                    source[own, place] = moved = here + moves * (below - here)
                    target[one, place], below = target[one, place] + a * moved, here
                    target[two, place] += b * moved
                    target[three, place] += c * moved
            if moves == 1 and low < high:
                source[own, low], low = 0.0, low + 1
            for each in range(at, at + (3 if b else 1)):
                lows[each], highs[each] = min(lows[each], low), max(highs[each], high)
        clear(source[outlook], low, high)
    for outlook in range(len(spans)):
        low, high = min(lows[outlook], highs[outlook]), highs[outlook]
        spans[outlook, 0], spans[outlook, 1] = trim(target[outlook], low, high, tail / 100)
