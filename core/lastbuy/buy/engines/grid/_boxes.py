"""The states that the grid has to hold in each interval."""

from typing import NamedTuple

import numpy as np

from lastbuy._running import check_size, count_work
from lastbuy.buy.problem._arrays import BACKORDER, REPAIR
from lastbuy.buy.problem._problem import SMALLER, Problem
from lastbuy.buy.problem._rules import NEVER, NO_BATCH, START, Rule

UNCAPPED = 2**60
_STRAIGHT = -2  # In the two columns below 0, every value is a straight line.


class Box(NamedTuple):
    """A rectangle of states. Failed parts beyond `cap` vanish, which leaves the position alone."""

    first_failed: int
    first_total: int
    rows: int
    columns: int
    cap: int


def reachable(problem: Problem, rule: Rule | None) -> list[Box]:
    """Return the boxes of `boxes_for`, or refuse if the grid is too large."""
    boxes = boxes_for(problem, rule)
    work, memory = _size(problem, boxes)
    batch = problem.flow.batch
    advice = f"{SMALLER} Sequential repair handles far larger cases." if batch else SMALLER
    check_size("demand", work, memory, advice)
    count_work(work)
    return boxes


def grid_work(problem: Problem) -> float:
    """Estimate the work of the backward pass for the best rule."""
    return _size(problem, boxes_for(problem, None))[0]


def boxes_for(problem: Problem, rule: Rule | None) -> list[Box]:
    """Return a box for each interval, for this rule or else for the best one."""
    flow, reserve = problem.flow, problem.reserve
    count = max(flow.horizon - flow.lead + 1, 0)
    if reserve and reserve.forced:
        count = min(count, max(reserve.last - flow.lead, reserve.last - reserve.preparation) + 1)
    if (start := levels_from(problem, rule)) is not None:
        count = start + 1
    given = rule is not None and not len(rule.boxes)
    harvested = np.cumsum(flow.harvest[:count]).tolist()
    failures = problem.most_failures()
    top, cap = _limits(problem)
    losses = problem.most_failures(lost=True) if reserve else failures

    boxes = []
    for interval in range(count):
        repairs = interval < flow.repair_until and (given or flow.repair_yield > 0)
        most = (UNCAPPED if given else cap) if repairs else 0
        rows = min(flow.failed + harvested[interval] + failures[interval], most) + 1
        lowest = _STRAIGHT
        if reserve:  # A modification ends a backlog, so its value bends.
            gone = (losses if repairs else failures)[interval] + harvested[interval]
            if problem.is_coarse:  # A rule that modifies does so long before such a backlog.
                gone = min(gone, (problem.window + top // 4) // (2 if problem.repairs else 1))
            lowest += min(problem.lowest - gone, 0)
        boxes.append(Box(0, lowest, rows, top + 1 - lowest, most))
    return boxes


def levels_from(problem: Problem, rule: Rule | None) -> int | None:
    """Return the interval in which levels take over from the tables, in this rule or the best."""
    if rule is None:
        return problem.levels_from
    stays_on_grid = problem.reserve or problem.loses_on_grid or not len(rule.levels)
    return None if stays_on_grid else len(rule.boxes) or None


def _size(problem: Problem, boxes: list[Box]) -> tuple[float, float]:
    """Estimate the work and the bytes of a backward pass."""
    flow = problem.flow
    cells = [
        float(size) * box.rows * box.columns
        for size, box in zip(problem.outlooks, boxes, strict=False)
    ]
    terms = problem.terms / sum(problem.outlooks[: flow.horizon])
    terms = terms**2 / 2 if problem.repairs and problem.forecast.return_yield.min() < 1 else terms
    if flow.clears_backlog and problem.repairs and not flow.batch:
        terms /= 3  # Most states have both a backlog and a queue, and need no mean.
    if len(flow.losses):
        terms += (8 + problem.part.storage_loss * problem.highest * 4) * bool(
            problem.part.storage_loss
        )
    batches = [3 * flow.batch * box.rows for box in boxes]
    work = _layers(problem) * sum(
        size * (terms + 30 + more) for size, more in zip(cells, batches, strict=True)
    )
    if problem.starts_by_levels:  # The levels cost about as much as ten rows for each interval.
        lines = sum(size / box.rows for size, box in zip(cells, boxes, strict=True))
        work = work / 2 + 10 * _layers_once_started(problem) * lines * (terms + 30)
    if problem.levels_from:
        work += 2 * problem.terms * problem.highest
    memory = _layers(problem) * (2 * sum(cells) + 40 * max(cells, default=0))
    if max((box.rows for box in boxes), default=0) > 30_000:  # An action has 16 bits.
        memory = max(memory, 1e10)
    return work, memory


def empty_rule(problem: Problem, boxes: list[Box]) -> Rule:
    """Return a rule that does nothing, with tables for these boxes for a pass to fill in."""
    boxes = boxes[: problem.levels_from]
    shapes, used = np.zeros((max(len(boxes), 1), 5), np.int64), 0
    for interval, box in enumerate(boxes):
        shapes[interval] = box.first_total, box.rows, box.columns, used, problem.outlooks[interval]
        used += _layers(problem) * problem.outlooks[interval] * box.rows * box.columns
    starts = problem.forecast.starts
    planes = np.arange(float(starts[-1])) - np.repeat(starts[:-1], problem.outlooks)
    level_layers = _layers_once_started(problem) if problem.starts_by_levels else 0
    levels = np.full((1 if problem.levels_from else level_layers) * starts[-1], NEVER)
    purchases = np.full((len(levels) if problem.flow.source_until else 0, 2), NEVER)
    return Rule(starts, levels, purchases, NO_BATCH, shapes, np.zeros(used, np.int16), planes)


def _layers(problem: Problem) -> int:
    """Return the number of layers in each of the rule's tables."""
    if not problem.reserve:
        return 1
    return START + 1 + (0 if problem.starts_by_levels else _layers_once_started(problem))


def _layers_once_started(problem: Problem) -> int:
    return max(problem.reserve.preparation - problem.flow.lead, 0) if problem.reserve else 0


def _limits(problem: Problem) -> tuple[int, int]:
    """Return the highest M, and the queue beyond which a failed part is of no use.

    With steady costs, a backlog that is not worth repairing now never will be. So a queue only
    matters as far as the parts held, and one window's failures, can fill it.
    """
    flow, rates, top = problem.flow, problem.charges.rates, problem.highest
    steady = not np.ptp(rates[[REPAIR, BACKORDER]], axis=1).any()
    if flow.source_until:
        if problem.buying_wins and problem.repairs:  # The queue then grows beside the parts bought.
            return top + flow.failed + problem.most_demand, UNCAPPED
        top += problem.window
    queue = problem.window // 4 + 1 if problem.is_coarse else problem.window
    return top, top + queue if steady else UNCAPPED
