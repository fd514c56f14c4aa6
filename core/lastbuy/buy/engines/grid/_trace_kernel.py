"""The kernel that takes the chances of the states through the intervals.

A modification in reserve splits them by the interval in which it is due. The part is kept for that
many intervals, and the states in which it has not been started are kept to the horizon.
"""

from lastbuy._jit import Floats, Integers, kernel
from lastbuy.buy.engines.grid._boxes import Box
from lastbuy.buy.engines.grid._forward_kernels import act, note, spread, take_started, trimmed
from lastbuy.buy.engines.grid._loss_kernels import after_loss
from lastbuy.buy.engines.grid._move_kernels import FAILURES, HARVEST
from lastbuy.buy.problem._arrays import MODIFIED, Flow, Forecast
from lastbuy.buy.problem._problem import Reserve
from lastbuy.buy.problem._rules import CARRY_ON, START, Rule

NO_RESERVE = Reserve(0, -1, False)


@kernel
def advance(
    chances: Floats,
    box: Box,
    rule: Rule,
    forecast: Forecast,
    early_cover: Floats,
    flow: Flow,
    reserve: Reserve,
    caps: Integers,
    first: int,
    stop: int,
    trace: Floats,
) -> tuple[Floats, Box, Box, Floats, Box]:
    """Add the intervals from `first` to `stop` to the trace.

    Return the chances at the start of the last with their box, the box after its repairs, and the
    chances at its end with their box.
    """
    grids, before, acted = [(flow.horizon, chances, box)], (chances, box), box
    for interval in range(first, stop):
        charged, due = interval + flow.lead - 1, interval + reserve.preparation
        cover, later = early_cover[flow.lead - 1 + forecast.starts[interval] :], grids[:0]
        loses = interval > 0 and charged < len(flow.losses)
        done, carried = 0, len(grids)
        while done < len(grids):
            (kept, chances, box), done = grids[done], done + 1
            if done <= carried:  # What is split off below has had its loss and its harvest.
                if loses and (interval == 1 or flow.losses[charged] > 0):
                    chances, box = after_loss(chances, box, forecast, flow, interval)
                if flow.harvest[interval]:
                    cap = caps[interval]
                    chances, box = spread(chances, box, forecast, flow, interval, HARVEST, cap)
            if kept == flow.horizon and due <= reserve.last:
                started = take_started(chances, box, rule, interval)
                for chance in started.reshape(-1):  # `sum` would make numba load scipy.linalg.
                    trace[due, MODIFIED] += chance
                if trace[due, MODIFIED] > flow.tail:
                    started, within = trimmed(started, box, flow.tail)
                    grids.append((due, started, within))
                if due == reserve.last and reserve.forced:
                    continue
            left, before, acted = kept - charged, (chances, box), box
            note(chances, box, cover, flow, interval, left, trace)
            if left > 1 and interval + 1 < len(caps):
                layer = CARRY_ON if kept == flow.horizon else START + left - 1
                chances, acted = act(chances, box, rule, flow, interval, layer, trace[interval])
                cap = caps[interval + 1]
                chances, box = spread(chances, acted, forecast, flow, interval, FAILURES, cap)
                later.append((kept, chances, box))
        grids = later
    return before[0], before[1], acted, chances, box
