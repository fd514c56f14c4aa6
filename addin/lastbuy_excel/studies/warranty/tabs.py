"""The result tabs of a last buy under warranty."""

from lastbuy import warranty
from lastbuy.support import Message
from lastbuy_excel.declaration.outputs import Chart, Column, Content, Rows, Series, Tab, Table
from lastbuy_excel.declaration.wording import in_brief, money
from lastbuy_excel.studies.common_columns import COST, QUANTITY, brief_table
from lastbuy_excel.studies.warranty.case import Case

_LONGEST_CURVE, _LONGEST_RULE, _MOST_OWN_SPARES, _MOST_POINTS = 600, 3000, 200, 25

_FILL_RATE = Column("fill_rate", "Fill rate", "percent")
_NO_STOCK_OUT = Column("no_stock_out", "Chance of no stock-out", "percent")
_POINT = (QUANTITY, COST, _FILL_RATE, _NO_STOCK_OUT)
_FROM_AGE = Column("from_age", "Swap from age (years)", "number")


def _curve(case: Case) -> Content:
    curve = case.plan.curve
    notes = (
        "Simulated." * (case.method == "simulation"),
        "Some quantities are skipped." * (curve[-1].quantity >= len(curve)),
    )
    return Content(curve, " ".join(notes).strip())


def _chosen(case: Case) -> list[warranty.Point]:
    return [point for point in case.plan.curve if point.quantity == case.plan.quantity]


def _swap_ages(case: Case) -> Content:
    ages = case.plan.swap_ages
    return Content(ages, "" if ages else "Never swap: repair every failure.")


def _comparison(case: Case) -> Rows:
    planned = {point.quantity: point for point in case.plan.curve}
    return [
        (
            quantity,
            planned[quantity].cost,
            found.cost,
            found.cost_error,
            planned[quantity].fill_rate,
            found.fill_rate,
            found.fill_rate_error,
            planned[quantity].no_stock_out,
            found.no_stock_out,
            found.no_stock_out_error,
        )
        for quantity, found in case.simulated.items()
    ]


def _own_spares(case: Case) -> Rows:
    alone = case.fleet.one_product()
    by_age, by_window = (
        warranty.optimise(alone, rule).curve for rule in ("swap-age", "swap-window")
    )
    costs = {point.quantity: point.cost for point in by_window}
    return [(point.quantity, point.cost, costs.get(point.quantity)) for point in by_age]


def _rules(case: Case) -> Content:
    found = case.unlimited
    rows = [
        ("repair only", found.repair_only),
        ("swap-age", found.swap_age),
        ("swap-window", found.swap_window),
        ("optimal", found.optimal),
    ]
    too_fast = "Old units fail too fast to find the optimum." * (found.optimal is None)
    return Content(rows, too_fast)


def _compared(column: Column) -> tuple[Column, ...]:
    simulated = f"{column.label}, simulated"
    return (
        column,
        Column(f"simulated_{column.key}", simulated, column.style),
        Column(
            f"{column.key}_error", "Standard error", "number" if column is COST else column.style
        ),
    )


def _choices(case: Case) -> Rows:
    plan, curve = case.plan, case.plan.curve
    at = [point.quantity for point in curve].index(plan.quantity)
    # Where two names fall on one point, the later one stands.
    named = {max(at - 1, 0): "Fewer", min(at + 1, len(curve) - 1): "More", 0: "Repair only"}
    named[at] = "\u25ba " + ("Your plan" if "quantity" in case.values else "Advised")
    return [(name, *curve[index]) for index, name in sorted(named.items())]


def _points(case: Case) -> Rows:
    """Few enough for the first screen."""
    curve = case.plan.curve
    return sorted({*curve[:: len(curve) // (_MOST_POINTS - 1) + 1], *_chosen(case)})


def _money(case: Case) -> Rows:
    purchase = case.plan.quantity * case.fleet.purchase_price
    rest = case.plan.cost - purchase
    return [
        ("Purchase, now", purchase),
        ("Repairs, swaps and scrap", rest),
        ("Total", case.plan.cost),
    ]


def _risks(case: Case) -> Rows:
    return [
        ("Ever running out", in_brief(1 - case.plan.no_stock_out, "percent")),
        ("Swaps that find no spare", in_brief(1 - case.plan.fill_rate, "percent")),
    ]


def _swap_finding(case: Case) -> str:
    if (age := case.plan.swap_age) is not None:
        return f"Swap a failed unit from the age of {age:.3g} years; repair a younger one."
    return "The age from which to swap is in the table." if case.plan.swap_ages else "Never swap."


def _simulation_finding(case: Case) -> str:
    found = case.simulated[case.plan.quantity]
    return Message(
        "Simulated, the plan costs {} against {}.", money(found.cost), money(case.plan.cost)
    )


COST_CHART = Chart(
    "Total cost against quantity",
    "Spares bought now",
    "Euros",
    (
        Series("points", "quantity", "cost"),
        Series("chosen", "quantity", "cost", "highlight", "The plan"),
    ),
    report=True,
)

COST_TAB: Tab[Case] = Tab(
    "Cost",
    "What each quantity costs until the last warranty ends, and how well it covers the swaps.",
    (
        Table("curve", "Cost and service by quantity", _POINT, _curve, _LONGEST_CURVE, "LTB_CURVE"),
        Table("chosen", "The plan", _POINT, _chosen, 1, json=False),
        Table("points", "Some quantities", _POINT, _points, _MOST_POINTS, json=False),
        Table(
            "choices",
            "The options",
            (
                Column("option", "Option", "text"),
                QUANTITY._replace(label="Buy"),
                COST._replace(label="Total cost"),
                _FILL_RATE,
                _NO_STOCK_OUT._replace(label="No stock-out"),
            ),
            _choices,
            4,
            json=False,
            hidden=True,
        ),
        brief_table("by_kind", "Money by kind", ("Kind", "Cost"), _money, 3),
        brief_table("risks", "The risk", ("Until the last warranty ends", ""), _risks, 2),
    ),
    (
        COST_CHART,
        Chart(
            "Service against quantity",
            "Quantity",
            "Service",
            (
                Series("curve", "quantity", "fill_rate"),
                Series("curve", "quantity", "no_stock_out"),
                Series("chosen", "quantity", "fill_rate", "highlight", "The plan"),
            ),
            report=True,
        ),
    ),
    finding=lambda case: Message(
        "Buying {:,} costs {} in all, against {} for repairing only.",
        case.plan.quantity,
        money(case.plan.cost),
        money(case.repair_only),
    ),
)

SWAP_TAB: Tab[Case] = Tab(
    "Swap ages",
    "For the workshop. Find the warranty that the failed unit had left when it was new. Swap it "
    "between the two ages, if there is a spare; otherwise, or if it has no row, repair it.",
    (
        Table(
            "swap_ages",
            "When to swap",
            (
                Column("warranty_left", "Warranty left when new (years)", "number"),
                _FROM_AGE,
                Column("until_age", "Until age (years)", "number"),
                Column("spares", "Spares in stock, if it matters", "count"),
            ),
            _swap_ages,
            _LONGEST_RULE,
        ),
    ),
    (
        Chart(
            "The ages between which to swap",
            "Warranty left when new (years)",
            "Age (years)",
            (
                Series("swap_ages", "warranty_left", "from_age", "points", "Swap from"),
                Series("swap_ages", "warranty_left", "until_age", "points", "Swap until"),
            ),
        ),
    ),
    finding=_swap_finding,
)

SIMULATION_TAB: Tab[Case] = Tab(
    "Simulation",
    "A check on the Cost tab: the same rule, played failure by failure without intervals.",
    (
        Table(
            "simulation",
            "The Cost tab beside the simulation",
            (QUANTITY, *_compared(COST), *_compared(_FILL_RATE), *_compared(_NO_STOCK_OUT)),
            _comparison,
            50,
            optional=True,
        ),
    ),
    tuple(
        Chart(
            f"{column.label} against quantity",
            "Quantity",
            column.label,
            (
                Series("simulation", "quantity", column.key, name="The Cost tab"),
                Series("simulation", "quantity", f"simulated_{column.key}", "points", "Simulated"),
            ),
        )
        for column in (COST, _NO_STOCK_OUT)
    ),
    finding=_simulation_finding,
)

ONE_PRODUCT_TAB: Tab[Case] = Tab(
    "One product",
    "One new product by itself: what spares of its own cost, and how near the two simple rules "
    "come to the optimum.",
    (
        Table(
            "own_spares",
            "With its own spares",
            (
                QUANTITY,
                Column("swap_age", "Cost, swap-age", "money"),
                Column("swap_window", "Cost, swap-window", "money"),
            ),
            _own_spares,
            _MOST_OWN_SPARES,
            optional=True,
        ),
        Table(
            "unlimited",
            "If spares never ran out",
            (Column("rule", "Rule", "text"), COST),
            _rules,
            4,
            optional=True,
        ),
        Table(
            "optimal_ages",
            "The optimal rule",
            (Column("warranty_left", "Warranty left at the failure (years)", "number"), _FROM_AGE),
            lambda case: case.unlimited.optimal_ages,
            1001,
            optional=True,
        ),
    ),
    (
        Chart(
            "Cost of one product against its spares",
            "Quantity",
            "Expected cost",
            (
                Series("own_spares", "quantity", "swap_age", "line", "swap-age"),
                Series("own_spares", "quantity", "swap_window", "points", "swap-window"),
            ),
        ),
        Chart(
            "The optimal rule: swap above the line",
            "Warranty left at the failure (years)",
            "Age (years)",
            (Series("optimal_ages", "warranty_left", "from_age"),),
        ),
    ),
    finding=lambda case: Message(
        "With spares at hand, one new product costs {}, against {} for repairing only.",
        money(case.unlimited.swap_window),
        money(case.unlimited.repair_only),
    ),
)
