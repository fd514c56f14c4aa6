"""The tab on the states that a plan passes through: the cost to go of each, and its chance."""

import math

import numpy as np
from numpy.typing import NDArray

from lastbuy import Option, Plan, States
from lastbuy.support import Message, ordering
from lastbuy_excel.declaration.dates_in_words import period
from lastbuy_excel.declaration.outputs import (
    MATRIX_COLUMNS,
    SLICE_SIDE,
    Column,
    Content,
    Scalar,
    Slices,
    Tab,
    Table,
)
from lastbuy_excel.declaration.wording import money
from lastbuy_excel.studies.last_time_buy.advice import METHODS, action
from lastbuy_excel.studies.last_time_buy.case import Case, repairs_of
from lastbuy_excel.studies.last_time_buy.plan_tabs import INTERVAL

FAILED = Column("failed_stock", "Failed parts", "count")
_MATRIX_ROWS, _MOST_SLICES, _UNLIKELY = 1500, 120, 0.001


def _finding(case: Case) -> str:
    plan, _ = case.plan_with_states
    if isinstance(plan, Option):
        cost = Message("{} costs {}", action(case, plan), money(plan.cost))
    else:
        rule = "your plan" if case.own_plan else METHODS[plan.method].lower()
        order = ordering(plan.quantity)
        cost = Message("{} and keep the part costs {} by {}", order, money(plan.cost), rule)
    return Message("To {}. Pick an interval to see what is still to pay from each state.", cost)


def _slices(case: Case) -> Content:
    """Return the rows that `Slices` describes. A long horizon gets intervals at equal steps."""
    plan, states = case.plan_with_states
    horizon, rows = len(case.intervals), list[list[Scalar]]()
    steps = range(1, horizon + 1, math.ceil(horizon / _MOST_SLICES))
    intervals = [each for each in steps if (states.interval == each).any()]
    for interval in intervals:
        number = case.calendar.study_interval(interval)
        caption = f"Interval {number}. {period(case.calendar, number, number)}".strip()
        axes, *rectangles = _slice(plan, states, interval)
        rows.append([None, number, caption, *axes])
        rows += [[None, number, None, *rectangle] for rectangle in rectangles]
    # The first column lists the intervals that the user can pick from.
    for row, interval in zip(rows, intervals, strict=False):
        row[0] = case.calendar.study_interval(interval)
    return Content(rows, "", range(SLICE_SIDE**2))


def _slice(plan: Plan | Option, states: States, interval: int) -> list[list[Scalar]]:
    """Return one interval's axes, costs to go, chances, and marks for where to repair."""
    here = states.interval == interval
    stock, failed, chance = states.stock[here], states.failed_stock[here], states.probability[here]
    stocks = [-each for each in _axis(-stock, chance, least=-math.inf)]
    queues = _axis(failed, chance, least=0)
    pairs = zip(failed.tolist(), stock.tolist(), strict=True)
    places = {state: at for at, state in enumerate(pairs)}
    cells = [(queue, held) for queue in queues for held in stocks]
    found = [places.get(cell) for cell in cells]
    axes: list[Scalar] = [
        *(each if each >= stock.min() else None for each in stocks),
        *(each if each <= failed.max() else None for each in queues),
        *[None] * (len(cells) - 2 * SLICE_SIDE),
    ]
    layers: list[list[Scalar]] = [
        [None if at is None else float(values[at]) for at in found]
        for values in (states.cost_to_go[here], chance)
    ]
    marks: list[Scalar] = [
        1 if at is not None and queue and repairs_of(plan, interval, held, queue) else None
        for at, (queue, held) in zip(found, cells, strict=True)
    ]
    return [axes, *layers, marks]


def _axis(values: NDArray[np.int64], chances: NDArray[np.float64], least: float) -> list[int]:
    """Return the values along one side of a rectangle: equal steps over the likely ones."""
    order = np.argsort(values)
    shares = chances[order].cumsum() / chances.sum()
    low, high = values[order][np.searchsorted(shares, [_UNLIKELY, 1 - _UNLIKELY])].tolist()
    step = max(math.ceil((high - low) / (SLICE_SIDE + 2)), 1)
    low = max(min(low, high - step * (SLICE_SIDE - 1)), int(values.min()), least)
    # The steps pass through the likeliest state: without repair, all states lie on one diagonal.
    low += (int(values[chances.argmax()]) - low) % step
    return [int(low) + step * count for count in range(SLICE_SIDE)]


def _matrix(case: Case, cells: NDArray[np.float64]) -> Content:
    """Return a row per interval and number of failed parts. Of too many, keep the likeliest."""
    states = case.states
    top = int(states.stock.max())
    mass = np.bincount(top - states.stock, states.probability)
    width = min(len(mass), MATRIX_COLUMNS)
    top -= int(np.convolve(mass, np.ones(width), "valid").round(9).argmax())
    inside = (states.stock <= top) & (states.stock > top - width)
    keys, row_of = np.unique(
        np.column_stack([states.interval, states.failed_stock])[inside], axis=0, return_inverse=True
    )
    row_of = row_of.ravel()
    table = np.full((len(keys), width), None, object)
    table[row_of, top - states.stock[inside]] = cells[inside].tolist()
    kept = np.sort(
        np.argsort(-np.bincount(row_of, states.probability[inside]), kind="stable")[:_MATRIX_ROWS]
    )
    rows = [
        (case.calendar.study_interval(int(keys[row, 0])), int(keys[row, 1]), *table[row])
        for row in kept
    ]
    whole = states.complete and inside.all() and len(kept) == len(keys)
    stocks = range(top, top - width, -1)
    shown = f"the likeliest {len(kept):,} rows, for a net stock of {stocks[-1]} to {top}"
    return Content(rows, "" if whole else f"Shown in part: {shown}.", stocks)


COST_MATRIX_TAB: Tab[Case] = Tab(
    "Cost matrix",
    "A state is the stock and the failed parts at the start of an interval; negative stock is a "
    "backlog. R marks where to repair, and an empty cell does not occur. The full tables by your "
    "Method, as in the thesis, follow below.",
    (
        Table(
            "cost_matrix",
            "Cost to go, in all intervals, by net stock (across)",
            (INTERVAL, FAILED),
            lambda case: _matrix(case, case.states.cost_to_go),
            _MATRIX_ROWS,
            "LTB_COST_MATRIX",
            matrix="money",
            json=False,
            optional=True,
        ),
        Table(
            "probabilities",
            "State probabilities, in all intervals, by net stock (across)",
            (INTERVAL, FAILED),
            lambda case: _matrix(case, case.states.probability),
            _MATRIX_ROWS,
            matrix="chance",
            json=False,
            optional=True,
        ),
        Table(
            "slices",
            "The states of each interval, as rectangles",
            (Column("choice", "Choice", "count"), INTERVAL, Column("caption", "Caption", "text")),
            _slices,
            4 * _MOST_SLICES,
            matrix="general",
            json=False,
            optional=True,
            hidden=True,
        ),
    ),
    finding=_finding,
    slices=Slices(
        table="slices",
        pick="Interval",
        down="Failed parts",
        across="Stock",
        layers=(
            ("The expected cost from here to the end", "money"),
            ("Probabilities: the chance of being here", "percent"),
        ),
        mark="R",
    ),
)
