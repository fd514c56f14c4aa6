"""The tab on how sure the answer is."""

from collections.abc import Callable

from lastbuy import RateUncertainty
from lastbuy.support import Message, share
from lastbuy_excel.declaration.outputs import Chart, Column, Content, Rows, Series, Tab, Table
from lastbuy_excel.declaration.wording import money
from lastbuy_excel.studies.common_columns import COST, POINT
from lastbuy_excel.studies.last_time_buy.case import Case
from lastbuy_excel.studies.last_time_buy.plan_tabs import worth_charting

_SHARES = (0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99)


def _percentiles(case: Case) -> Content:
    return Content(
        [(chance, case.risk.percentile(chance)) for chance in _SHARES],
        f"{len(case.risk.costs):,} lifetimes of {'your plan' if case.own_plan else 'the advice'}.",
    )


def _risk(case: Case) -> Rows:
    risk, budget = case.risk, case.part.budget
    over_budget = None if budget is None else risk.chance_above(budget)
    return [
        (
            risk.chance_of_stock_out,
            risk.chance_of_left_over,
            over_budget,
            risk.chance_above(case.course.cost + 0.005),
            risk.mean_cost,
            risk.standard_error,
        )
    ]


def _uncertain(
    rows: Callable[[Case, RateUncertainty], Rows | Content],
) -> Callable[[Case], Rows | Content]:
    """Make a table's rows depend on the uncertain rate, with a remark where there is none."""

    def compute(case: Case) -> Rows | Content:
        if case.uncertainty is None:
            return Content(
                [], "Not when planning again midway." if case.midway else "Needs Failures observed."
            )
        return rows(case, case.uncertainty)

    return compute


def _rate_summary(case: Case, found: RateUncertainty) -> Content:
    apart = not found.low <= case.todays_demand <= found.high
    note = (
        f"Your demand, {case.todays_demand:.3g}, lies outside this range: check Failures observed."
    )
    apart_from_advice = (
        "Not the advice: this keeps part and stock, and repairs as if it knew the rate."
    )
    usual = "" if case.is_advice else apart_from_advice
    return Content([(found.low, found.high, *found.best)], note if apart else usual)


def _finding(case: Case) -> str:
    return Message(
        "With {}, the chance of ever running out is {}. With bad luck, one time in ten, the total "
        "is above {}, against {} on average.",
        "your plan" if case.own_plan else "the advice",
        share(case.risk.chance_of_stock_out),
        money(case.risk.percentile(0.9)),
        money(case.course.cost),
    )


RISK_TAB: Tab[Case] = Tab(
    "Risk",
    "The expected cost is a mean. Here the advice, or your own plan, is played out many "
    "times to show the spread, a new part included. The last three tables show how much a few "
    "observed failures leave open, by your Method and with rates per interval.",
    (
        Table(
            "cost_percentiles",
            "Cost percentiles",
            (
                Column("share", "Share of lifetimes", "percent"),
                COST._replace(label="Costs at most"),
            ),
            _percentiles,
            len(_SHARES),
            optional=True,
        ),
        Table(
            "risk",
            "Chances over the whole horizon",
            (
                Column("stock_out", "Ever running out", "percent"),
                Column("left_over", "Stock left over", "percent"),
                Column("over_budget", "Exceeding the budget", "percent"),
                Column("over_expected", "Exceeding the expected cost", "percent"),
                Column("mean_cost", "Simulated mean cost", "money"),
                Column("standard_error", "Its standard error", "money"),
            ),
            _risk,
            most_rows=1,
            function="LTB_RISK",
            optional=True,
        ),
        Table(
            "uncertain_demand",
            "The likely range of demand (90%), and the best quantity on average",
            (Column("low", "Demand from", "number"), Column("high", "Demand to", "number"), *POINT),
            _uncertain(_rate_summary),
            most_rows=1,
            function="LTB_UNCERTAIN_DEMAND",
            optional=True,
        ),
        Table(
            "by_rate",
            "The best plan for each rate",
            (
                Column("share", "Chance of a lower rate", "percent"),
                Column("demand", "Demand", "number"),
                *POINT,
            ),
            _uncertain(lambda case, found: found.across),
            most_rows=7,
            optional=True,
        ),
        Table(
            "averaged_curve",
            "Averaged over the rate",
            POINT,
            _uncertain(lambda case, found: worth_charting(found.curve, found.best.cost)),
            most_rows=9,
            optional=True,
        ),
    ),
    (
        Chart(
            "The spread of the total cost",
            "Total cost",
            "Chance of at most that",
            (Series("cost_percentiles", "cost", "share", "marked line"),),
        ),
        Chart(
            "The best quantity for each rate",
            "Demand per interval",
            "Quantity",
            (Series("by_rate", "demand", "quantity", "marked line"),),
        ),
    ),
    finding=_finding,
)
