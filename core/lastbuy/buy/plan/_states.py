"""The probability and the cost to go of each state that a plan can reach."""

from dataclasses import dataclass

import numpy as np

from lastbuy._errors import refusal
from lastbuy._jit import Floats, Integers
from lastbuy._running import check_size
from lastbuy.buy.engines.grid import _grid
from lastbuy.buy.engines.grid._boxes import UNCAPPED, Box
from lastbuy.buy.engines.levels import _levels
from lastbuy.buy.part._service import in_service, supply_lead
from lastbuy.buy.plan._workshop import Workshop
from lastbuy.buy.problem._coarse import adapted, thinned
from lastbuy.buy.problem._delivery import Awaiting, awaited
from lastbuy.buy.problem._prepare import prepare
from lastbuy.buy.problem._problem import SMALLER, Problem
from lastbuy.buy.problem._rules import NEVER, Rule

# The tail is far below any listed state, so that the edge of the grid does not show in its cost.
_TAIL = 1e-22
_SMALLEST, _SMALLEST_IF_UNCERTAIN = 1e-9, 1e-6
_LARGE, _FEW_OUTLOOKS = 5e9, 12
_LESS_IF_UNCERTAIN = 20  # With an uncertain rate, the table gets this much less of the size limit.


@dataclass(frozen=True, eq=False)
class States:
    """The states at the start of an interval, as five arrays of one length.

    Those with a chance below 1e-9 are left out; with an uncertain rate, below 1e-6.

    Attributes
    ----------
    interval : ndarray
        The interval, from 1.
    stock : ndarray
        Usable parts less backorders.
    failed_stock : ndarray
        Failed parts that wait for repair.
    probability : ndarray
        The chance of starting that interval in that state.
    cost_to_go : ndarray
        The expected cost from that interval on, in money of that interval's end.
    complete : bool
        False if some interval had more states than were asked for; its likeliest are kept.
    """

    interval: Integers
    stock: Integers
    failed_stock: Integers
    probability: Floats
    cost_to_go: Floats
    complete: bool


def list_states(solved: Problem, rule: Rule, opening: int, cap: int | None, most: int) -> States:
    part, horizon = solved.part, solved.flow.horizon
    if supply_lead(part) > 1 or part.return_lead_time > 0:
        key = "repair_lead_time" if part.repair_lead_time > 1 else "return_lead_time"
        key = key if getattr(part, key) else "delivery_time"
        raise refusal(key, "with parts under way, stock and failed parts are not the whole state")
    if solved.reserve:
        reason = "with a modification in reserve, stock and failed parts are not the whole state"
        raise refusal("modification.preparation", reason)
    problem, rule = _for_listing(solved, rule)
    smallest = _SMALLEST_IF_UNCERTAIN if problem.forecast.learns else _SMALLEST
    cap = UNCAPPED if cap is None else cap
    boxes, found, complete = [], [], True
    for (by_outlook, box), after in _grid.forward(problem, rule, opening, cap):
        boxes.append(_enclosing(box, after, cap))
        chances = by_outlook.sum(axis=0)
        rows, columns = np.nonzero(chances >= smallest)
        complete = complete and len(rows) <= most
        kept = np.sort(np.argsort(-chances[rows, columns], kind="stable")[:most])
        rows, columns = rows[kept], columns[kept]
        failed, totals = rows + box.first_failed, columns + box.first_total
        found.append((failed, totals, by_outlook[:, rows, columns]))

    listed = []
    values = _grid.backward(problem, rule, problem.charges, boxes, choose=False)
    for interval, (cells_to_go, box) in zip(reversed(range(horizon)), values, strict=True):
        failed, totals, by_outlook = found[interval]
        to_go = cells_to_go[:, failed - box.first_failed, totals - box.first_total]
        chances = by_outlook.sum(axis=0)
        stock = totals - failed - Workshop(problem, rule).offset(interval)
        costs = (to_go * (by_outlook / chances)).sum(axis=0) / in_service(part)[interval]
        listed.append((np.full(len(stock), interval + 1), stock, failed, chances, costs))
    intervals, stock, failed, chances, costs = map(np.concatenate, zip(*listed[::-1], strict=True))
    return States(intervals, stock, failed, chances, costs, complete)


def _for_listing(solved: Problem, rule: Rule) -> tuple[Problem, Rule]:
    """Return the problem and the rule to list the states of, or refuse if there are too many."""
    problem = solved
    if not solved.forecast.learns:
        problem = Awaiting(awaited(solved))(prepare(solved.part, tail=_TAIL))
        problem = problem.until(solved.flow.horizon)
    if solved.flow.lead > 1:  # It was solved without a rule.
        rule = _levels.given_rule(problem, np.full(problem.decisions, NEVER))
    if problem.forecast.learns and _work(problem) > _LARGE:
        fewer = thinned(problem, _FEW_OUTLOOKS, 10 * _SMALLEST_IF_UNCERTAIN)
        problem, rule = fewer, adapted(rule, problem.forecast, fewer.forecast)
    cells = 100.0 * (problem.most_demand + problem.flow.failed)
    work = _work(problem) * (_LESS_IF_UNCERTAIN if problem.forecast.learns else 1)
    check_size("demand", work, 200 * cells * max(problem.outlooks), SMALLER)
    return problem, rule


def _work(problem: Problem) -> float:
    rows = problem.most_demand + problem.flow.failed
    return 2.0 * problem.terms * rows * (max(rows, 100) if problem.flow.source_until else 100)


def _enclosing(one: Box, other: Box, cap: int) -> Box:
    first_failed = min(one.first_failed, other.first_failed)
    first_total = min(one.first_total, other.first_total)
    rows = max(box.first_failed + box.rows for box in (one, other)) - first_failed
    columns = max(box.first_total + box.columns for box in (one, other)) - first_total
    return Box(first_failed, first_total, rows, columns, cap)
