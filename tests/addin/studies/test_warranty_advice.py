"""What the warranty's advice must hold to, whatever features are combined."""

import pytest
from pytest import approx

from lastbuy_excel.studies.warranty import STUDY
from tests import figures
from tests.addin.studies.properties import (
    Draw,
    check_answered,
    check_every_input,
    no_dearer,
    solved,
)
from tests.addin.studies.test_warranty import TEN
from tests.core.advice.drawn import seeds

POOL = {
    row["stock"]: row
    for row in figures.read("warranty_recomputed_pool")
    if row["installed_base"] == 10
}


def study(case):
    return solved("warranty", case)


def test_one_fewer_and_one_more_are_priced_and_a_tie_is_called_one():
    fewer, more = (POOL[at]["trc_approximation"] - POOL[12]["trc_approximation"] for at in (11, 13))
    said = study(TEN).recommendation
    assert f"Buying 11 costs about the same (€ {fewer:.2f} more)" in said
    assert f"Buying 13 costs € {more:.2f} more" in said


@pytest.mark.parametrize("method", ["normal", "simulation"])
def test_spares_already_held_are_not_bought_again(method):
    found = study(TEN | {"stock": 5, "method": method})
    assert found.figure("quantity") == 12 - 5
    assert found.figure("cost") == approx(26.98 - 5 * 1.5, rel=0.02)  # The published cost of 12.
    assert "on top of the 5 in stock" in found.recommendation


def test_one_product_uses_the_spares_already_held():
    found = study(TEN | {"products": 1, "purchase_price": 2, "intervals": 250, "stock": 3})
    assert (found.figure("quantity"), found.figure("cost")) == approx((0, 6.521 - 3 * 2), abs=1e-3)


@pytest.mark.parametrize("method", ["normal", "simulation"])
def test_an_ample_stock_is_used_for_every_failure(method):
    # At this price no swap ever paid, so each product is as old as its warranty has run.
    case = TEN | {"purchase_price": 50, "stock": 500, "swap_cost": 0.01, "method": method}
    rows = [{"warranty_left": 0.03, "count": 100}]
    found = study(case | {"known_products": rows, "products": None, "intervals": 300})
    assert found.case.plan.repair_only == approx(100 * (3**2 - 2.97**2), rel=0.02)
    new = study(case | {"spread": "new"})
    # Renewals of a Weibull life with shape 2: t / mean + (cv^2 - 1) / 2, for t = 3.
    swaps = 10 * (3 / 0.8862 + (0.2732 - 1) / 2)
    assert (new.figure("quantity"), new.figure("cost")) == approx((0, 0.01 * swaps), rel=0.02)


def test_the_past_follows_the_old_swap_ages_when_the_stock_changes_them():
    case = TEN | {"products": 100, "stock": 1000, "swap_cost": 0.1}
    found = study(case)
    simulated = found.case.simulated[0]
    assert found.case.plan.spare_value < 1.5
    assert found.figure("cost") == approx(simulated.cost, rel=0.02)
    assert found.case.plan.repair_only == approx(study(case | {"stock": 0}).case.plan.curve[0].cost)


def drawn(seed):
    draw = Draw(seed)
    listed = [
        {"warranty_left": draw.one(0, 0.4, 1.1), "count": draw.randint(1, 9)}
        | draw.maybe(0.5, age=draw.one(0.1, 0.8))
        for _ in range(draw.randint(1, 3))
    ]
    many = {"products": draw.one(2, 10, 60, 900)}
    shared = draw.maybe(0.15, method="simulation")
    return draw, {
        "weibull_scale": draw.one(0.7, 1.5, 4),
        "weibull_shape": draw.one(1.3, 2, 3.5),
        "warranty_years": draw.one(2, 3),
        "repair_cost": 100,
        "purchase_price": draw.one(61, 153, 410),
        "intervals": draw.one(30, 60),
        "runs": 100,
        **draw.one(
            {"products": 1} | draw.maybe(0.5, method="swap-age"),
            many | shared | {"spread": draw.one("even", "new")},
            many | shared | {"remaining_warranty": [0.5, 0.2, 0.3]},
            shared | {"known_products": listed},
        ),
        **draw.maybe(0.5, swap_cost=draw.one(13, 130)),
        **draw.maybe(0.5, scrap_cost=draw.one(-47, 11)),
        **draw.maybe(0.6, stock=draw.one(1, 4, 15, 200)),
        **draw.maybe(0.3, min_fill_rate=draw.one(0.8, 0.99)),
        **draw.maybe(0.3, min_no_stock_out=draw.one(0.5, 0.95)),
    }


@seeds(0, 4, 400)
def test_more_stock_or_a_lower_target_never_makes_the_advice_dearer(seed):
    draw, case = drawn(seed)
    cost = study(case).figure("cost")
    for more in 1, draw.one(3, 20, 500):
        after = study(case | {"stock": case.get("stock", 0) + more}).figure("cost")
        assert no_dearer(after - more * max(case.get("scrap_cost", 0), 0), cost), more
    for target in {"min_fill_rate", "min_no_stock_out"} & case.keys():
        assert no_dearer(study(case | {target: case[target] - 0.1}).figure("cost"), cost)


@seeds(1000, 3, 300)
def test_a_case_is_answered_with_figures_on_the_same_terms(seed):
    draw, case = drawn(seed)
    found = study(case)
    check_answered(found)
    best = found.case.best
    assert best.feasible
    assert no_dearer(best.cost, best.repair_only) or {"min_fill_rate", "min_no_stock_out"} & {*case}
    never_swaps = not (best.quantity or best.swap_ages or best.demand)
    assert (f"Buying {best.quantity + 1:,} costs" in found.recommendation) != never_swaps
    own = study(case | {"quantity": max(best.quantity + draw.one(-1, 0, 1), 0)}).case.plan
    assert own.cost == approx({each.quantity: each.cost for each in best.curve}[own.quantity])
    assert not own.feasible or no_dearer(best.cost, own.cost)


LISTED = {"products": None, "known_products": [{"warranty_left": 2, "count": 6}]}
DATED = {"warranty_end": "2032-01-01", "count": 6}
SMALL = TEN | {"intervals": 20, "runs": 20}
PROBES = {
    "weibull_scale": (0.8, 1.1),
    "weibull_shape": (2, 3),
    "warranty_years": (2.5, 3.5),
    "purchase_price": (1.2, 1.7),
    "repair_cost": (1.1, 1.3),
    "swap_cost": (0.1, 0.2),
    "scrap_cost": (-0.3, 0.2),
    "products": (1, 7),
    "spread": ("even", "new"),
    "remaining_warranty": ([0.2, 0.8], [0.7, 0.3]),
    "stock": (1, 2),
    "buy_date": ("2030-01-01", "2031-01-01"),
    "min_fill_rate": (0.5, 0.999),
    "min_no_stock_out": (0.5, 0.999),
    "quantity": (1, 3),
    "method": ("normal", "simulation"),
    "intervals": (20, 30),
    "runs": (20, 30),
}


def results(found):
    plan = found.case.plan
    return plan.quantity, plan.cost, plan.feasible, found.case.simulated[plan.quantity].cost


@pytest.mark.parametrize(
    "mode",
    [
        SMALL,
        SMALL | LISTED,
        *(
            pytest.param(SMALL | more, marks=pytest.mark.slow)
            for more in (
                {"products": 1},
                {"spread": "new", "stock": 4},
                {"remaining_warranty": [0.5, 0.5]},
                LISTED | {"known_products": [DATED], "buy_date": "2030-06-01"},
                {"quantity": 14},
                {"method": "simulation"},
            )
        ),
    ],
)
def test_every_input_changes_the_answer_or_is_said_not_to(mode):
    check_every_input("warranty", mode, PROBES, results)


def test_every_column_of_the_products_changes_the_answer():
    probes = {
        "warranty_left": ({"warranty_left": 1}, {"warranty_left": 2}),
        "warranty_end": (DATED, DATED | {"warranty_end": "2031-01-01"}),
        "age": (DATED | {"age": 0.1}, DATED | {"age": 0.9}),
        "count": (DATED, DATED | {"count": 7}),
    }
    assert probes.keys() == {column.key for column in STUDY.input_tables[0].columns} - {"name"}
    for key, rows in probes.items():
        case = SMALL | {"buy_date": "2030-01-01"}
        one, other = (results(study(case | {"known_products": [row]})) for row in rows)
        assert one != other, key


def test_a_target_is_said_to_be_idle_if_no_swap_pays_but_a_default_is_not():
    case = {key: each.default for key, each in STUDY.fields.items()} | TEN | {"purchase_price": 50}
    assert study(case).warnings == []
    (warning,) = study(case | {"min_fill_rate": 0.9}).warnings
    assert warning.startswith("Minimum fill rate is not used")
