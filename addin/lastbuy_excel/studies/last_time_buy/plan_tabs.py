"""The costs by the chosen method, and the tab on the moment to modify."""

from collections.abc import Iterable

from lastbuy import Method, Point
from lastbuy.support import Message
from lastbuy_excel.declaration.outputs import Chart, Column, Content, Rows, Series, Tab, Table
from lastbuy_excel.declaration.wording import money
from lastbuy_excel.studies.common_columns import (
    COST,
    DISPOSE,
    KIND,
    MODIFY_AT,
    POINT,
    QUANTITY,
    TOTAL,
)
from lastbuy_excel.studies.last_time_buy.advice import action
from lastbuy_excel.studies.last_time_buy.case import Case
from lastbuy_excel.studies.last_time_buy.inputs.essentials import LONGEST_HORIZON

INTERVAL = Column("interval", "Interval", "count")


def worth_charting(points: Iterable[Point], best: float) -> list[Point]:
    """Drop the points that are so dear that they would flatten the rest of a chart."""
    return [point for point in points if best <= 0 or point.cost <= 3 * best]


def _curve(case: Case) -> Content:
    notes = ["Simulated."] * case.plan.simulated
    if case.is_advice and (case.part.repair_yield or case.scenario.modification):
        notes.append(
            "Orders further from the advice keep its repair rule and its date to modify. For the "
            "best plan with one of them, type it as Quantity."
        )
    return Content(case.curve, " ".join(notes))


def _charted(case: Case) -> Rows:
    """Return the curve, with the plan's own point again in two further columns."""
    plan, rows = case.plan, []
    for point in worth_charting(case.curve, plan.cost):
        chosen = point.quantity == plan.quantity
        marker = (point.cost, point.availability) if chosen else (None, None)
        rows.append((*point, *marker))
    return rows


def _methods(case: Case) -> Rows:
    if case.is_advice:
        return [(case.method, case.advice.quantity, case.advice.cost, case.advice.availability)]
    methods: dict[Method, None] = {case.simple_method: None, "optimal": None}
    return [
        (plan.method, plan.quantity, plan.cost, plan.availability)
        for plan in map(case.best, methods)
    ]


def _costs(case: Case) -> dict[str, float]:
    costs = case.plan.costs._asdict()
    return costs | {"modification": case.course.modification_cost} if case.is_advice else costs


def _timing(case: Case) -> Content:
    if (timing := case.solver.timing_table) is None:
        return Content([], "No modification is considered: see the Input tab.")
    rows = [
        (
            case.calendar.study_interval(moment.modify_at),
            moment.quantity,
            moment.ltb_cost,
            moment.modification_cost,
            moment.total,
            moment.availability_before,
            moment.availability_after,
            moment.dispose or None,
        )
        for moment in timing.moments
    ]
    return Content(rows, "" if timing.moments[-1].upkeep else "The last row means never modifying.")


def _best_moment(case: Case) -> Rows:
    if case.timing is None:
        return []
    best = case.timing.best
    moment = case.calendar.study_interval(best.modify_at), best.total
    if (kept := best.upkeep) is None:
        return [(*moment, None, None, None, None)]
    order = "on failure" if kept.order_time == float("inf") else kept.order_time
    return [(*moment, kept.cost, order, kept.replacement_age, kept.spares)]


def _timing_finding(case: Case) -> str:
    if case.timing is None:
        return "No modification is considered: fill in that group on the Input tab."
    best = case.timing.best
    if case.is_advice:
        steps = action(case, case.advice.best)
        return Message("The advice is to {}, for a total of {}.", steps, money(best.total))
    step = Message("modify {}", case.when(best.modify_at)) if best.upkeep else "never modify"
    return Message(
        "By your Method, the cheapest is to {}, for a total of {}.", step, money(best.total)
    )


COST_TABLES: tuple[Table[Case], ...] = (
    Table(
        "methods",
        "The best plan of each method",
        (Column("method", "Method", "text"), *POINT),
        _methods,
        most_rows=2,
        optional=True,
    ),
    Table(
        "costs",
        "Cost by kind, by your Method",
        (KIND, COST),
        lambda case: list(_costs(case).items()),
        most_rows=6,
        json=_costs,
    ),
    Table(
        "curve",
        "Cost and availability by quantity, by your Method",
        POINT,
        _curve,
        most_rows=120,
        function="LTB_CURVE",
    ),
    Table(
        "charted",
        "Chart data",
        (
            *POINT,
            Column("plan_cost", "Cost of the plan", "money"),
            Column("plan_availability", "Availability of the plan", "percent"),
        ),
        _charted,
        most_rows=120,
        json=False,
        hidden=True,  # The charts of format 1 read it.
    ),
)

DECISION = (
    MODIFY_AT,
    QUANTITY,
    Column("ltb_cost", "Cost until then", "money"),
    Column("modification_cost", "Cost from then on", "money"),
    TOTAL,
)

MODIFICATION_TAB: Tab[Case] = Tab(
    "Modification",
    "The cost of modifying at the start of each interval, with the best last time buy to bridge "
    "the time before.",
    (
        Table(
            "best_moment",
            "The best moment, and the new part's upkeep",
            (
                MODIFY_AT,
                TOTAL,
                Column("upkeep", "Upkeep per interval", "money"),
                Column("order_time", "Order a spare at age", "number"),
                Column("replacement_age", "Replace at age", "number"),
                Column("spares", "Spares to buy", "count"),
            ),
            _best_moment,
            most_rows=1,
        ),
        Table(
            "timing",
            "Cost by moment of modification",
            (
                *DECISION,
                Column("availability_before", "Availability before", "percent"),
                Column("availability_after", "Availability after", "percent"),
                DISPOSE,
            ),
            _timing,
            LONGEST_HORIZON + 1,
            "LTB_TIMING",
        ),
    ),
    (
        Chart(
            "Cost against the moment of modification",
            "Modify in interval",
            "Euros",
            (
                Series("timing", "modify_at", "total", "marked line"),
                Series("best_moment", "modify_at", "total", "highlight", "The best moment"),
            ),
        ),
    ),
    finding=_timing_finding,
)
