"""The result tabs of a parts list."""

import heapq
import math
from operator import attrgetter

from lastbuy import Costs
from lastbuy_excel.declaration.outputs import (
    Chart,
    Column,
    Content,
    Rows,
    Scalar,
    Series,
    Streamed,
    Tab,
    Table,
)
from lastbuy_excel.declaration.styles import TEXT_STYLES
from lastbuy_excel.studies.common_columns import (
    ADVICE,
    AVAILABILITY,
    COST,
    KIND,
    MODIFY_AT,
    PART,
    POINT,
    TOTAL,
)
from lastbuy_excel.studies.parts_list import outlook
from lastbuy_excel.studies.parts_list.advice import for_part, recommendation, warnings
from lastbuy_excel.studies.parts_list.case import Case, FailedRow, Row, SolvedRow
from lastbuy_excel.studies.parts_list.inputs import MOST_PARTS
from lastbuy_excel.studies.parts_list.watch_tabs import ORDER_TAB, SURPLUS_TAB, WATCH_TAB

_PURCHASE = Column("purchase", "Purchase now", "money")
_OUTCOME = (_PURCHASE, COST, AVAILABILITY._replace(label="System availability"))
_MOST_DEAREST = 10
_COLUMNS = (
    PART,
    *POINT,
    MODIFY_AT,
    Column("bridge_quantity", "Quantity until then", "count"),
    _PURCHASE,
    TOTAL,
    Column("recommendation", "Recommendation", "sentence"),
    Column("error", "Error", "sentence"),
)
_OF_THE_ADVICE = (Column("option", "Option", "text"), *ADVICE, _PURCHASE)
_ADVISED = tuple(
    Column(f"advice_{key}", f"Advice: {label.lower()}", style)
    for key, label, style in _OF_THE_ADVICE
)
_advised = attrgetter(*(column.key for column in _OF_THE_ADVICE))
_NO_FIGURES = (None,) * sum(column.style not in TEXT_STYLES for column in _COLUMNS)


def _by_method(row: Row) -> tuple[Scalar, ...]:
    if isinstance(row, FailedRow):
        return (row.listed.name, *_NO_FIGURES, "Not solved.", row.error)
    plan = row.plan
    modified = (plan.modify_at, plan.quantity) if plan.modify_at else (None, None)
    return (row.listed.name, *plan.kept, *modified, plan.purchase, plan.total, for_part(row), None)


def _in_results(row: Row) -> tuple[Scalar, ...]:
    advised = _advised(row.advice) if isinstance(row, SolvedRow) else (None,) * len(_ADVISED)
    return _by_method(row) + advised


def _parts(case: Case) -> Content:
    note = " ".join([*recommendation(case), *warnings(case)])
    return Content(Streamed(_in_results, case.rows), note)


def _parts_json(case: Case) -> object:
    keys, found = [column.key for column in _COLUMNS], []
    for row in case.rows:
        pairs = zip(keys, _by_method(row), strict=True)
        cells: dict[str, object] = {key: value for key, value in pairs if value is not None}
        if isinstance(row, SolvedRow):
            advice = row.advice._asdict() | {"allowed": True}
            del advice["action"], advice["warnings"]
            cells |= {key: advice.pop(key) for key in ("at_risk_from", "cost_of_missing")}
            cells["advice"] = advice
        found.append(cells)
    return found


def _by_kind(case: Case) -> list[tuple[str, float]]:
    solved = case.plan.solved
    kinds = [
        (kind, math.fsum(plan.costs[index] for plan in solved))
        for index, kind in enumerate(Costs._fields)
    ]
    return [*kinds, ("modification", math.fsum(plan.modification_cost for plan in solved))]


def _dearest(case: Case) -> Rows:
    totals = ((row.listed.name, row.plan.total) for row in case.solved)
    return heapq.nlargest(_MOST_DEAREST, totals, key=lambda pair: pair[1])


def _curve(points: Rows) -> Content:
    return Content(points, "" if points else "Give a Shared budget.")


def _advised_totals(case: Case) -> Rows:
    return [case.plan.advised]


RESULTS_TAB: Tab[Case] = Tab(
    "Results",
    "Up to Total cost, the figures are by your Method; the recommendation and what follows it are "
    "the advice. Unless the Method is advice, the first three figures are for keeping the part.",
    (
        Table(
            "parts",
            "The plan for each part",
            (*_COLUMNS, *_ADVISED),
            _parts,
            MOST_PARTS,
            json=_parts_json,
            terminal=("part", "recommendation"),
        ),
    ),
)

_BY_KIND: Table[Case] = Table(
    "costs",
    "Cost by kind, by your Method",
    (KIND, COST),
    _by_kind,
    most_rows=6,
    json=lambda case: dict(_by_kind(case)),
    terminal=True,
)
_DEAREST: Table[Case] = Table(
    "dearest", "The dearest parts, by your Method", (PART, COST), _dearest, _MOST_DEAREST
)

TOTALS_TAB: Tab[Case] = Tab(
    "Totals",
    "When the money is due, and where it goes. Costs are in today's money.",
    (
        *outlook.TABLES,
        _BY_KIND,
        Table(
            "groups",
            "Parts that are modified together",
            (
                Column("group", "Group", "text"),
                MODIFY_AT,
                TOTAL,
            ),
            lambda case: case.plan.groups,
            MOST_PARTS,
            json=lambda case: [group._asdict() for group in case.plan.groups],
            terminal=True,
        ),
        _DEAREST,
        Table(
            "totals",
            "All parts, as advised",
            _OUTCOME,
            _advised_totals,
            most_rows=1,
            json=False,
            report=True,
        ),
    ),
    (
        *outlook.CHARTS,
        outlook.bar_chart(_BY_KIND, "Expected cost"),
        outlook.bar_chart(_DEAREST, "Expected cost"),
    ),
)

BUDGET_TAB: Tab[Case] = Tab(
    "Budget",
    "What each purchase budget achieves when it is spread as well as can be. System availability "
    "is the chance that no part at all is missing.",
    (
        Table(
            "budget_curve",
            "Result by budget",
            _OUTCOME,
            lambda case: _curve(case.with_curves.curve),
            most_rows=60,
        ),
        Table(
            "advice_curve",
            "The same for the advice",
            _OUTCOME,
            lambda case: _curve(case.with_curves.advice_curve),
            most_rows=60,
        ),
        Table(
            "budget_plan",
            "The advice",
            _OUTCOME,
            _advised_totals,
            most_rows=1,
            json=False,
        ),
    ),
    tuple(
        Chart(
            f"{title} against budget",
            "Purchase budget",
            title,
            (
                Series("advice_curve", "purchase", key, "marked line"),
                Series("budget_plan", "purchase", key, "highlight", "The advice"),
            ),
        )
        for key, title in (("cost", "Expected cost"), ("availability", "System availability"))
    ),
)

TABS = (WATCH_TAB, ORDER_TAB, SURPLUS_TAB, RESULTS_TAB, TOTALS_TAB, BUDGET_TAB)
