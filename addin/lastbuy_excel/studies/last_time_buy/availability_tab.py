"""The tab on availability: through the years, and what more of it would cost."""

from lastbuy.support import Message, on_time_axis, share
from lastbuy_excel.declaration.dates_in_words import time_axis
from lastbuy_excel.declaration.outputs import Chart, Column, Content, Rows, Series, Tab, Table
from lastbuy_excel.studies.common_columns import AVAILABILITY, POINT
from lastbuy_excel.studies.last_time_buy.case import Case
from lastbuy_excel.studies.last_time_buy.inputs.essentials import LONGEST_HORIZON
from lastbuy_excel.studies.last_time_buy.model import takes_rate_as_certain
from lastbuy_excel.studies.last_time_buy.plan_tabs import INTERVAL
from lastbuy_excel.studies.last_time_buy.report_tables import periods

_NOT_MIDWAY = Content([], "Not when planning again midway.")
_FLOWS = tuple(
    Column(key, key.title(), "number") for key in ("demand", "stock", "backorders", "repairs")
)


def _finding(case: Case) -> str:
    best = case.advice.best
    return Message(
        "With the advice, no part is missing {} of the time. {} is lowest, at {}, {}.",
        share(best.availability),
        "It" if best.wait_availability is None else "After delivery it",
        share(best.lowest_availability),
        case.when(best.lowest_at),
    )


def _profile(case: Case) -> Rows:
    columns = (
        getattr(case.plan.profile, column.key).tolist() for column in (AVAILABILITY, *_FLOWS)
    )
    return list(zip(case.intervals, *columns, strict=True))


def _advice_profile(case: Case) -> Rows:
    profile = case.advice.best.profile
    columns = profile.availability.tolist(), profile.stock.tolist()
    return list(zip(case.intervals, *columns, strict=True))


def _over_time(case: Case) -> Content:
    columns = (each.profile.availability.tolist() for each in (case.advice.best, case.plan))
    ends = (on_time_axis(case.calendar, number + 1) for number in case.intervals)
    rows = zip(ends, *columns, strict=True)
    return Content(list(rows), time_axis(case.calendar))


def _by_year(case: Case) -> Content:
    profile = case.advice.best.profile
    rows = [
        (
            name,
            float(profile.availability[run].mean()),
            float(profile.demand[run].sum()),
            float(profile.stock[run].mean()),
            float(profile.backorders[run].mean()),
            float(profile.repairs[run].sum()),
        )
        for name, run in periods(case)
    ]
    return Content(rows, "Availability counts a new part too; the rest is of the old one.")


def _frontier(case: Case) -> Content:
    if case.midway:
        return _NOT_MIDWAY
    if case.is_advice:
        return Content(case.frontier("advice"), "The advice, and that for other minimums.")
    note = "Keeping the part, with quantity and repair rule varied."
    certain = " The rate is taken as certain." if takes_rate_as_certain(case.scenario) else ""
    return Content(case.frontier("optimal"), note + certain)


def _quantity_frontier(case: Case) -> Content:
    if case.midway or case.is_advice:
        return _NOT_MIDWAY if case.midway else Content([], "Not with the method 'advice'.")
    return Content(case.frontier(case.simple_method), f"Method: {case.simple_method}.")


AVAILABILITY_TAB: Tab[Case] = Tab(
    "Availability",
    "Availability is the chance that no part is missing. More of it is had by buying more, and "
    "more cheaply by also repairing sooner.",
    (
        Table(
            "availability_by_year",
            "The advice, by year",
            (Column("year", "Year", "text"), AVAILABILITY, *_FLOWS),
            _by_year,
            most_rows=12,
            json=False,
        ),
        Table(
            "frontier",
            "The least that each availability costs",
            POINT,
            _frontier,
            most_rows=25,
            function="LTB_FRONTIER",
            optional=True,
        ),
        Table(
            "availability_profile",
            "Availability by interval, by your Method",
            (INTERVAL, AVAILABILITY, *_FLOWS),
            _profile,
            LONGEST_HORIZON,
            "LTB_AVAILABILITY_PROFILE",
        ),
        Table(
            "advice_profile",
            "The advice, by interval",
            (INTERVAL, AVAILABILITY, Column("stock", "Stock", "number")),
            _advice_profile,
            LONGEST_HORIZON,
            hidden=True,
        ),
        Table(
            "over_time",
            "Availability over time",
            (
                Column("time", "Time", "year"),
                Column("advice", "The advice", "percent"),
                Column("plan", "By your Method", "percent"),
            ),
            _over_time,
            LONGEST_HORIZON,
            json=False,
        ),
        Table(
            "quantity_frontier",
            "Only the quantity varied",
            POINT,
            _quantity_frontier,
            most_rows=25,
            optional=True,
            hidden=True,
        ),
        Table(
            "plan",
            "The plan",
            POINT,
            lambda case: [(case.plan.quantity, case.plan.cost, case.plan.availability)],
            most_rows=1,
            json=False,
        ),
    ),
    (
        Chart(
            "Availability over the years",
            None,
            "",
            (
                Series("over_time", "time", "advice"),
                Series("over_time", "time", "plan", "dashed line"),
            ),
        ),
        Chart(
            "What more availability costs",
            "Availability",
            "Euros",
            (
                Series("frontier", "availability", "cost", "marked line", "At best"),
                Series(
                    "quantity_frontier", "availability", "cost", "dashed line", "Only buying more"
                ),
                Series("plan", "availability", "cost", "highlight", "Your Method"),
            ),
        ),
        Chart(
            "Availability over the years",
            None,
            "",
            (Series("over_time", "time", "advice"),),
            report=True,
            hidden=True,
        ),
    ),
    finding=_finding,
)
