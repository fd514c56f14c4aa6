"""The result tabs of the resupply study."""

from lastbuy import resupply
from lastbuy.resupply import MOST_PARTS, STRATEGIES
from lastbuy.support import Message, share
from lastbuy_excel.declaration.outputs import (
    Action,
    Chart,
    Column,
    Series,
    Tab,
    Table,
)
from lastbuy_excel.declaration.wording import price
from lastbuy_excel.studies.common_columns import AVAILABILITY, COST, PART, YEAR, brief_table
from lastbuy_excel.studies.resupply import contents
from lastbuy_excel.studies.resupply.case import Case

LONGEST_HORIZON = int(resupply.System.describe()["horizon"].high)
_INVESTMENT = Column("investment", "Investment", "money")
_STRATEGY = Column("strategy", "Strategy", "text")
_STOCK = (PART, Column("stock", "Stock", "count"), _INVESTMENT)


_BOUNDS = (
    Column("cheapest_availability", "Advised stock", "percent"),
    AVAILABILITY._replace(label="Ladder's stock"),
)


BOUND_CHART = Chart(
    "Availability at year end",
    "Year",
    "",
    (
        Series("bound_points", "year", "simulated"),
        Series("bound_points", "year", "availability", name="Upper bound"),
    ),
    report=True,
    hidden=True,
)


_BY_YEAR = (
    YEAR,
    *(Column(name, name.title(), "percent") for name in STRATEGIES),
    Column("standard_error", "Standard error (the largest)", "percent"),
)


TABS: tuple[Tab[Case], ...] = (
    Tab(
        "Stock",
        "Start with the cheapest stock that reaches the minimum availability. The paper's ladder "
        "adds the spare that does most for its price, rung by rung, and may overshoot.",
        (
            Table(
                "cheapest_stock",
                "Stock to buy",
                _STOCK,
                lambda case: contents.stock(case, case.cheapest),
                MOST_PARTS,
                json=lambda case: case.cheapest.stock,
                terminal=True,
            ),
            Table(
                "stock",
                "Top of the ladder",
                _STOCK,
                contents.ladder_stock,
                MOST_PARTS,
                json=lambda case: case.ladder.plan.stock,
                hidden=True,
            ),
            Table(
                "curve",
                "The ladder",
                (
                    Column("rung", "Rung", "count"),
                    Column("part", "Adds one", "text"),
                    _INVESTMENT,
                    AVAILABILITY,
                ),
                contents.ladder,
                contents.MOST_RUNGS,
                "LTB_CURVE",
                hidden=True,
            ),
            Table(
                "outlook",
                "The stock to start with",
                (
                    Column("stock", "Stock", "text"),
                    Column("quantity", "Spares", "count"),
                    _INVESTMENT,
                    Column("availability", "At first", "percent"),
                    Column("final_bound", "Upper bound", "percent"),
                    Column("final_availability", "At the end", "percent"),
                ),
                contents.both_stocks,
                most_rows=2,
                json=False,
                report=(
                    "stock",
                    "quantity",
                    "investment",
                    "availability",
                    "final_availability",
                    "final_bound",
                ),
                hidden=True,
            ),
            brief_table("money", "Money", ("Kind", "Amount"), contents.by_kind, most_rows=5),
            brief_table(
                "dearest", "The dearest spares", ("Spares", "Cost"), contents.dearest, most_rows=10
            ),
            brief_table(
                "risks",
                "The risk",
                ("Way of spending", "Worst year"),
                contents.worst_years,
                most_rows=3,
            ),
        ),
        (
            Chart(
                "Availability against investment",
                "Investment in stock",
                "Availability",
                (Series("curve", "investment", "availability"),),
                report=True,
            ),
        ),
        finding=lambda case: Message(
            "{:,} spares, for {}, give {} availability.",
            case.cheapest.quantity,
            price(case.cheapest.investment),
            share(case.cheapest.availability),
        ),
    ),
    Tab(
        "Strategies",
        "Monthly releases a twelfth of the budget each month. Immediate rebuys until the money "
        "is gone. Balanced rations the money by part.",
        (
            Table(
                "cheapest_strategies",
                "Availability over the horizon, with the advised stock",
                (_STRATEGY, *contents.MEASURES),
                lambda case: contents.strategies(case.advised.outcomes),
                len(STRATEGIES),
                json=lambda case: contents.strategies_by_name(case.advised.outcomes),
                terminal=True,
            ),
            Table(
                "strategies",
                "With the ladder's stock",
                (_STRATEGY, *contents.MEASURES),
                lambda case: contents.strategies(case.ladder.outcomes),
                len(STRATEGIES),
                json=lambda case: contents.strategies_by_name(case.ladder.outcomes),
            ),
            Table(
                "averages",
                "Average of each year, with the ladder's stock",
                _BY_YEAR,
                contents.averages,
                LONGEST_HORIZON,
            ),
        ),
        (
            Chart(
                "Average availability, with the ladder's stock",
                "Year",
                "Availability",
                tuple(Series("averages", "year", name) for name in STRATEGIES),
            ),
        ),
        finding=contents.strategy_finding,
    ),
    Tab(
        "Year end",
        "Stock is lowest when the year's money has run out. The upper bound is the most that any "
        "way of spending can expect then.",
        (
            Table(
                "bound",
                "Upper bound",
                (YEAR, *_BOUNDS),
                contents.bounds,
                LONGEST_HORIZON + 1,
                json=lambda case: case.ladder.bound,
            ),
            Table(
                "year_ends",
                "Simulated, with the ladder's stock",
                _BY_YEAR,
                contents.year_ends,
                LONGEST_HORIZON + 1,
            ),
            Table(
                "bound_points",
                "With the advised stock and your strategy",
                (
                    YEAR,
                    AVAILABILITY._replace(label="Upper bound"),
                    Column("simulated", "Simulated", "percent"),
                ),
                contents.bound_points,
                contents.MOST_POINTS,
                json=False,
            ),
        ),
        (
            Chart(
                "Availability at year end, with the ladder's stock",
                "Year",
                "Availability",
                (
                    *(Series("year_ends", "year", name) for name in STRATEGIES),
                    Series("bound", "year", "availability", name="Upper bound"),
                ),
            ),
            BOUND_CHART,
        ),
        finding=contents.year_end_finding,
    ),
    Tab(
        "Order",
        "What the chosen strategy orders at the start of this month, for each part that is below "
        "the advised stock.",
        (
            Table(
                "order",
                "Order today",
                (
                    PART,
                    Column("stock", "Stock now", "count"),
                    Column("full_stock", "Full stock", "count"),
                    Column("quantity", "Order", "count"),
                    COST,
                ),
                contents.order,
                MOST_PARTS,
                terminal=True,
            ),
        ),
        finding=lambda case: (
            Message(
                "Order {:,} spares today, for {}.",
                sum(case.order.quantities),
                price(case.order.cost),
            )
            if case.order
            else "To see what to order today, fill in Stock on the Parts tab."
        ),
    ),
    Tab(
        "Budget",
        "The smallest budget that gives Availability to keep. The bound's is a floor; those of "
        "the strategies are simulated, so their last digits vary with the seed.",
        (
            Table(
                "budgets",
                "Smallest budget",
                (
                    _STRATEGY,
                    Column("cheapest_budget", "Per year, advised stock", "money"),
                    Column("budget", "Per year, ladder's stock", "money"),
                    Column("factor", "Times the yearly failures", "number"),
                ),
                contents.budgets,
                len(STRATEGIES) + 1,
                terminal=True,
            ),
            Table(
                "budget_curve",
                "Upper bound in the last year",
                (Column("budget", "Budget per year", "money"), *_BOUNDS),
                contents.budget_curve,
                most_rows=16,
            ),
        ),
        (
            Chart(
                "Upper bound against budget",
                "Budget per year",
                "Availability",
                tuple(
                    Series("budget_curve", "budget", column.key, "marked line")
                    for column in _BOUNDS
                ),
            ),
        ),
        Action("budget", "Find budget"),
        finding=contents.budget_finding,
    ),
)
