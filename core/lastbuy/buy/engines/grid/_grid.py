"""The recursion on the full grid of states.

It serves where one dimension is not enough: batch repair, a second source, a modification in
reserve, an optimum that is no level rule, and the tables of state probabilities and costs to go.
It also serves parts that are lost on the shelf. A state is that at an interval's start, after its
loss and its harvest.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lastbuy._jit import Floats, Integers
from lastbuy._running import report
from lastbuy.buy.engines.grid._backward_kernels import actions_of, settle, start_where_cheaper
from lastbuy.buy.engines.grid._boxes import (
    UNCAPPED,
    Box,
    boxes_for,
    empty_rule,
    levels_from,
    reachable,
)
from lastbuy.buy.engines.grid._handover_kernels import follow_by_levels, values_by_levels
from lastbuy.buy.engines.grid._loss_kernels import before_loss
from lastbuy.buy.engines.grid._move_kernels import ENDS, FAILURES, HARVEST, expect
from lastbuy.buy.engines.grid._trace_kernel import NO_RESERVE, advance
from lastbuy.buy.problem._arrays import MODIFYING, TRACE_COLUMNS, Charges, Flow
from lastbuy.buy.problem._cover import add_opening, open_trace
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._rules import CARRY_ON, COLUMNS, FIRST_TOTAL, OUTLOOKS, ROWS, START, Rule


class Grid(NamedTuple):
    """A value or a chance for each state in a box."""

    cells: Floats
    box: Box


def applies(problem: Problem) -> bool:
    """Say whether the position and the failed parts waiting are the whole state."""
    flow = problem.flow
    return flow.return_lead == 0 and not (
        (flow.lead > 1 and flow.batch) or problem.expires_under_way
    )


def best_rule(problem: Problem, charges: Charges) -> tuple[Rule, Floats]:
    """Return the best rule, and its sum of the charges for each opening, the order left out."""
    boxes = reachable(problem, rule=None)
    rule = empty_rule(problem, boxes)
    return rule, _by_opening(problem, charges, backward(problem, rule, charges, boxes, choose=True))


def totals(problem: Problem, rule: Rule, charges: Charges) -> Floats:
    """Return the sum of the charges for each opening, the order left out."""
    boxes = reachable(problem, rule)
    return _by_opening(problem, charges, backward(problem, rule, charges, boxes, choose=False))


def trace(problem: Problem, rule: Rule, opening: int) -> Floats:
    flow = problem.flow
    result = open_trace(problem.early_cover, flow, flow.lead - 1, opening + problem.lowest)
    caps = np.array([box.cap for box in boxes_for(problem, rule)], np.int64)
    report("Following every state", 0.0)
    last = _advance(problem, rule, _opened(problem, opening), caps, 0, len(caps), result)[0]
    if levels_from(problem, rule) is not None:
        rest = problem.forecast, problem.charged_cover, flow, problem.most_demand, result
        follow_by_levels(last.cells, last.box, rule, *rest)
    return result


def backward(
    problem: Problem, rule: Rule, charges: Charges, boxes: Sequence[Box], choose: bool
) -> Iterator[Grid]:
    """Yield each interval's values, the last first. If `choose`, fill in the rule's tables."""
    flow, reserve = problem.flow, problem.reserve

    def by_levels(interval: int, until: Flow) -> Floats:
        covers = problem.charged_cover, _cover_of(problem, interval)
        start = boxes[interval], rule, choose, problem.forecast
        return values_by_levels(*start, *covers, until, charges, interval, reserve is not None)

    # `later` holds the values of all end dates, and `places` says where those of each date are.
    later, places = Grid(np.zeros((0, 0, 0, 0)), Box(0, 0, 0, 0, 0)), dict[int, int]()
    for interval in reversed(range(len(boxes))):
        report("Valuing every state", 1 - interval / len(boxes))
        box, outlooks = boxes[interval], problem.outlooks[interval]
        if interval + 1 == len(boxes) and interval == levels_from(problem, rule):
            later, places = Grid(by_levels(interval, flow)[None], box), {flow.horizon: 0}
            continue
        dates, cover = _end_dates(problem, interval), _cover_of(problem, interval)
        lefts = np.array([_left(flow, kept, interval) for kept in dates], np.int64)
        layers = np.array([_layer(flow, kept, interval) for kept in dates], np.int64)
        sources = [places[kept] if _left(flow, kept, interval) > 1 else ENDS for kept in dates]
        is_own = _is_own(rule, interval, box, outlooks)
        if max(sources, default=ENDS) != ENDS:
            later = _before_harvest(problem, later, interval + 1)
            later = _before_loss(problem, later, box, interval + 1)
        cleared = is_own and flow.clears_backlog and not flow.batch
        values = _mean(problem, later, sources, box, interval, charges.discount, cleared=cleared)
        settle(values, lefts, layers, box, rule, is_own, choose, cover, flow, charges, interval)
        places = {kept: at for at, kept in enumerate(dates)}
        if reserve and (due := interval + reserve.preparation) <= reserve.last:
            if due in places:
                started = values[places[due]]
            else:
                started = by_levels(interval, flow._replace(horizon=due))
            cost = charges.rates[MODIFYING, due] * charges.discount**reserve.preparation
            flags = actions_of(rule, interval, START, box, outlooks, is_own)
            if flow.horizon in places:
                start_where_cheaper(values[-1], started, cost, flags, choose)
            else:
                values, flags[:] = np.concatenate([values, started[None] + cost]), 1
                places[flow.horizon] = len(dates)
        later = Grid(values, box)
        if flow.horizon in places:
            yield Grid(values[-1], box)


def forward(problem: Problem, rule: Rule, opening: int, cap: int) -> Iterator[tuple[Grid, Box]]:
    """Yield each interval's chances, with their box after the repairs. No reserve is followed."""
    horizon, grid = problem.flow.horizon, _opened(problem, opening)
    caps, trace = np.full(horizon, cap), np.zeros((horizon, TRACE_COLUMNS))
    for interval in range(horizon):
        report("Following every state", interval / horizon)
        before, acted, grid = _advance(problem, rule, grid, caps, interval, interval + 1, trace)
        yield before, acted


def _opened(problem: Problem, opening: int) -> Grid:
    failed = problem.flow.failed
    return Grid(np.ones((1, 1, 1)), Box(failed, opening + problem.lowest + failed, 1, 1, UNCAPPED))


def _advance(
    problem: Problem, rule: Rule, grid: Grid, caps: Integers, first: int, stop: int, trace: Floats
) -> tuple[Grid, Box, Grid]:
    given = problem.forecast, problem.early_cover, problem.flow, problem.reserve or NO_RESERVE
    found = advance(grid.cells, grid.box, rule, *given, caps, first, stop, trace)
    return Grid(*found[:2]), found[2], Grid(*found[3:])


def _left(flow: Flow, kept: int, interval: int) -> int:
    """Return how many intervals are kept, from the last that repairs now are too late for."""
    return kept - (interval + flow.lead - 1)


def _layer(flow: Flow, kept: int, interval: int) -> int:
    """Return the layer of the rule's tables that holds the actions for this end date."""
    return CARRY_ON if kept == flow.horizon else START + _left(flow, kept, interval) - 1


def _end_dates(problem: Problem, interval: int) -> list[int]:
    """List for how many intervals the part may be kept, as far as this interval settles that."""
    flow, reserve = problem.flow, problem.reserve
    if not reserve:
        return [flow.horizon]
    due = interval + reserve.preparation
    soonest = min(interval + flow.lead, due)
    started = range(max(soonest, reserve.preparation), min(due, reserve.last) + 1)
    if problem.starts_by_levels:
        started = range(0)
    may_wait = due < reserve.last or not reserve.forced
    return [*started, flow.horizon] if may_wait else list(started)


def _cover_of(problem: Problem, interval: int) -> Floats:
    return problem.early_cover[problem.flow.lead - 1 + problem.forecast.starts[interval] :]


def _before_harvest(problem: Problem, grid: Grid, interval: int) -> Grid:
    if not (count := int(problem.flow.harvest[interval])):
        return grid
    first = max(grid.box.first_failed - count, 0)
    box = grid.box._replace(first_failed=first, rows=grid.box.first_failed + grid.box.rows - first)
    return Grid(_mean(problem, grid, range(len(grid.cells)), box, interval, over=HARVEST), box)


def _loses(flow: Flow, interval: int) -> bool:
    """Say whether any loss may be taken off the position at this interval's start."""
    charged = interval + flow.lead - 1
    return (
        interval > 0 and charged < len(flow.losses) and (interval == 1 or flow.losses[charged] > 0)
    )


def _before_loss(problem: Problem, grid: Grid, earlier: Box, interval: int) -> Grid:
    """Return the values before the loss, as far up as the `earlier` interval's states go."""
    if not _loses(problem.flow, interval):
        return grid
    columns = max(earlier.first_total + earlier.columns - grid.box.first_total, grid.box.columns)
    box = grid.box._replace(columns=columns)
    return Grid(before_loss(*grid, box, problem.forecast, problem.flow, interval), box)


def _mean(
    problem: Problem,
    later: Grid,
    sources: Sequence[int],
    box: Box,
    interval: int,
    discount: float = 1.0,
    *,
    over: bool = FAILURES,
    cleared: bool = False,
) -> Floats:
    """Return the mean of the `later` values `over` the interval's failures or its harvest."""
    forecast, flow, places = problem.forecast, problem.flow, np.array(sources, np.int64)
    return expect(*later, places, box, forecast, flow, interval, over, discount, cleared)


def _is_own(rule: Rule, interval: int, box: Box, outlooks: int) -> bool:
    """Say whether the rule has a table of just this shape."""
    if interval >= len(rule.boxes) or box.first_failed:
        return False
    own = rule.boxes[interval].tolist()
    shape = box.first_total, box.rows, box.columns, outlooks
    return (own[FIRST_TOTAL], own[ROWS], own[COLUMNS], own[OUTLOOKS]) == shape


def _by_opening(problem: Problem, charges: Charges, grids: Iterator[Grid]) -> Floats:
    flow, first = problem.flow, None
    for first in grids:  # noqa: B007 (only the last is kept, so that the others are freed)
        pass
    values = np.zeros(problem.openings)
    if first is not None:
        box = Box(flow.failed, problem.lowest + flow.failed, 1, problem.openings, UNCAPPED)
        later = Grid(first.cells[None], first.box)
        values = _mean(problem, later, [0], box, interval=0, over=HARVEST)[0, 0, 0]
    add_opening(problem.early_cover, flow, charges, flow.lead - 1, flow.horizon, values)
    return values
