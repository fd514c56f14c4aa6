"""Which parts need attention first, what to order, and what is surplus."""

from collections.abc import Callable
from datetime import date
from functools import partial

from lastbuy.support import NEAR_DAYS, Message, joined
from lastbuy_excel.declaration.dates_in_words import day_in_words
from lastbuy_excel.declaration.outputs import (
    Column,
    Content,
    Scalar,
    Streamed,
    Tab,
    Table,
)
from lastbuy_excel.declaration.wording import price
from lastbuy_excel.studies.common_columns import DISPOSE, PART, QUANTITY
from lastbuy_excel.studies.last_time_buy.over_time import about
from lastbuy_excel.studies.parts_list.advice import later_orders
from lastbuy_excel.studies.parts_list.case import Case, FailedRow, Row, SolvedRow
from lastbuy_excel.studies.parts_list.inputs import MOST_PARTS

_Cells = Callable[[Case, Row], tuple[Scalar, ...]]
_URGENT = 10
_NAME = Column("name", "Name", "name")
_DEADLINE = Column("last_order_date", "Last order date", "date")
_STATUS = Column("deadline", "Deadline", "alert")
_WATCH = (
    PART,
    _NAME,
    _DEADLINE,
    _STATUS,
    Column("at_risk_date", "At risk from", "date"),
    Column("at_risk_from", "In interval", "count"),
    Column("cost_of_missing", "Cost of missing it", "money"),
    Column("action", "Advice", "name"),
)
_ORDERS = (
    PART,
    _NAME,
    QUANTITY._replace(label="Order now"),
    Column("unit_price", "Unit price", "money"),
    Column("amount", "Amount", "money"),
    _DEADLINE,
    _STATUS,
    Column("order_at_deadline", "Expect to order at the deadline", "number"),
    Column("amount_at_deadline", "Expected amount then", "money"),
)


def _watch_cells(case: Case, row: Row) -> tuple[Scalar, ...]:
    listed = row.listed
    start = listed.name, listed.description or None, listed.last_order_date, case.status(row)
    if isinstance(row, FailedRow):
        return *start, None, None, None, "Not solved: see Reading"
    action = row.advice.action.capitalize() + (": budget cut" if row.uncut else "")
    if row.orders_later:
        action += f"; {about(row.advice.order_at_deadline)} then"
    return *start, *case.at_risk(row), row.advice.cost_of_missing, action


def _shown_cells(case: Case, row: Row) -> tuple[Scalar, ...]:
    """Return a row of the watch list for people, who get words where missing is not an option."""
    *start, cost, action = _watch_cells(case, row)
    unpriced = isinstance(row, SolvedRow) and row.is_a_must
    return *start, "not an option" if unpriced else cost, action


def _watch(case: Case, cells: _Cells = _shown_cells) -> Content:
    dated = any(row.listed.last_order_date for row in case.watched[:1])
    note = (
        f"Near is within {NEAR_DAYS} days of {case.today}."
        if dated
        else "Add a column Last order date to sort by deadline."
    )
    return Content(Streamed(partial(cells, case), case.watched), note)


def _orders(case: Case) -> Content:
    def cells(row: SolvedRow) -> tuple[Scalar, ...]:
        advice, later = row.advice, case.amount_at_deadline(row)
        each = (
            advice.purchase / advice.quantity
            if advice.quantity
            else later / advice.order_at_deadline
        )
        return (
            row.listed.name,
            row.listed.description or None,
            advice.quantity,
            round(each, 9),
            advice.purchase,
            row.listed.last_order_date,
            case.status(row),
            *((advice.order_at_deadline, later) if row.is_on_sale else (None, None)),
        )

    ordered = [row for row in case.by_urgency if row.advice.quantity or row.orders_later]
    return Content(Streamed(cells, ordered), "" if ordered else "Nothing to order.")


def _surplus(case: Case) -> Content:
    # A part that is also ordered or modified shows no saving, as that is not the disposal's alone.
    rows = [
        (
            row.listed.name,
            row.listed.description or None,
            case.scenario(row).part.stock,
            row.advice.dispose,
            None if row.advice.modify_at or row.advice.quantity else row.advice.cost_of_missing,
        )
        for row in case.by_urgency
        if row.surplus
    ]
    rows.sort(key=lambda row: -(row[-1] or 0))
    return Content(rows, "" if rows else "No part has a surplus.")


def _json(
    columns: tuple[Column, ...], content: Callable[[Case], Content]
) -> Callable[[Case], object]:
    """Make a table's JSON, which has dates as text and keeps the empty cells."""
    return lambda case: [
        {
            column.key: str(value) if isinstance(value, date) else value
            for column, value in zip(columns, row, strict=True)
        }
        for row in content(case).rows
    ]


def _needing_action(case: Case) -> list[Row]:
    """Return the rows that need something done. A deadline that can still be met comes first."""
    rows = [
        row
        for row in case.watched
        if isinstance(row, FailedRow)
        or any((row.advice.quantity, row.advice.modify_at, row.uncut, row.orders_later))
    ]
    dated = sum(row.listed.last_order_date is not None for row in rows)
    passed = sum(case.status(row) == "passed" for row in rows[:dated])
    return [*rows[passed:dated], *rows[:passed], *rows[dated:]]


def _urgent(case: Case) -> Content:
    rows = [_shown_cells(case, row) for row in _needing_action(case)[:_URGENT]]
    shown = [
        (part, name, status if status == "passed" else deadline, status, *rest)
        for part, name, deadline, status, *rest in rows
    ]
    return Content(shown, "" if rows else "No part needs an order.")


def _most_urgent(case: Case) -> str:
    orders = (
        row for row in _needing_action(case) if isinstance(row, SolvedRow) and row.advice.quantity
    )
    first = "No part needs an order."
    if row := next(orders, None):
        day = row.listed.last_order_date
        word = "whose last day was" if case.status(row) == "passed" else "by"
        by = " now" if row.is_on_sale else f", {word} {day_in_words(day)}" if day else ""
        first = f"First order {row.advice.quantity:,} of {row.listed.name}{by}."
    at_risk = sum(row.advice.at_risk_from is not None for row in case.solved)
    return (
        f"{first} With nothing bought, {at_risk:,} of {len(case.solved):,} parts would be at "
        f"risk.{_left_out(case)}"
    )


def _left_out(case: Case) -> str:
    return f" {len(case.failed):,} could not be solved: see Reading." if case.failed else ""


def _to_order(case: Case) -> str:
    count = sum(row.advice.quantity > 0 for row in case.solved)
    amount = price(case.plan.advised.purchase)
    now = Message("Order {:,} of the parts, for {} in all.", count, amount)
    return Message("{}{}", joined(" ", [now, *later_orders(case)]), _left_out(case))


WATCH_TAB: Tab[Case] = Tab(
    "Watch list",
    "By deadline, then by what missing it would cost; that is not an option where it would break a "
    "target. At risk is when, with nothing bought, availability falls under its minimum, or else "
    "under 90%.",
    (
        Table(
            "watch_list",
            "Every part",
            _WATCH,
            _watch,
            MOST_PARTS,
            json=_json(_WATCH, partial(_watch, cells=_watch_cells)),
        ),
        Table(
            "urgent",
            "The ten most urgent",
            _WATCH,
            _urgent,
            _URGENT,
            json=False,
            terminal=True,
            hidden=True,
            report=("part", "last_order_date", "cost_of_missing", "at_risk_date", "action", "name"),
        ),
    ),
    finding=_most_urgent,
)

ORDER_TAB: Tab[Case] = Tab(
    "Order list",
    "What to order, by deadline. A part whose deadline is over a year away stays on sale: order a "
    "few now, more as they fail, and the last ones at the deadline.",
    (Table("order_list", "Orders", _ORDERS, _orders, MOST_PARTS, json=_json(_ORDERS, _orders)),),
    finding=_to_order,
)

SURPLUS_TAB: Tab[Case] = Tab(
    "Surplus",
    "Parts that cost more to keep than they will save: stock, or what the supplier's terms add to "
    "an order. Disposing is final; Results names the risk for each part.",
    (
        Table(
            "surplus",
            "Stock to dispose of",
            (
                PART,
                _NAME,
                Column("stock", "Stock", "count"),
                DISPOSE,
                Column("saving", "Saving on keeping all", "money"),
            ),
            _surplus,
            MOST_PARTS,
        ),
    ),
)
