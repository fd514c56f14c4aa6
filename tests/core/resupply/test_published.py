"""The example of Rustenburg, van Houtum and Zijm (2000)."""

import numpy as np
import pytest
from pytest import approx

from lastbuy import resupply
from tests import figures

SYSTEM = resupply.example()
NAMES = {"CU": "monthly", "IS": "immediate", "BF": "balanced"}


def with_budget(factor, horizon):
    return SYSTEM.replace(annual_budget=round(factor * 50_700), horizon=horizon)


def test_the_parts_and_the_moments_of_demand():
    assert [(part.failures_per_year, part.purchase_price) for part in SYSTEM.parts] == [
        (row["failures_per_year"], row["unit_price_nlg"]) for row in figures.read("resupply_parts")
    ]
    assert (SYSTEM.demand_mean, SYSTEM.demand_variance) == approx((50_700, 48_830_500), rel=1e-9)


def test_the_ladder():
    plan, rows = resupply.optimise(SYSTEM), figures.read("resupply_published_stock")
    assert list(plan.stock_at(0)) == [row["first_stock"] for row in rows]
    assert list(plan.stock) == [row["last_stock"] for row in rows]
    assert plan.investments[[0, 1, -1]].tolist() == [7020, 7270, 87_720]
    assert len(plan.investments) == 128
    assert 100 * plan.availability == approx(97.535, abs=0.001)


@pytest.mark.parametrize(
    ("method", "factor", "year", "recomputed"),
    [
        ("two-moment", 1.10, 1500, 97.02),
        ("two-moment", 1.05, 1500, 95.23),
        ("two-moment", 1.02, 1500, 82.94),
        ("two-moment", 1.02, 30, 87.53),
        ("exact", 1.10, 60, 96.90),
        ("exact", 1.05, 200, 94.18),
        ("exact", 1.02, 800, 78.88),
        ("exact", 1.02, 30, 85.71),
    ],
)
def test_the_recomputed_bound(method, factor, year, recomputed):
    assert 100 * resupply.bound(with_budget(factor, year), method)[-1] == approx(
        recomputed, abs=0.02
    )


def test_the_published_bound():
    for row in figures.read("resupply_published_bound"):
        system = with_budget(row["budget_factor"], int(min(row["year"], 1500)))
        assert 100 * resupply.bound(system, "two-moment")[-1] == approx(row["bound_pct"], abs=0.05)


@pytest.mark.parametrize(
    ("factor", "tolerance"),
    [
        (1.01, 3.7),
        pytest.param(1.02, 2.2, marks=pytest.mark.slow),
        (1.03, 1.5),
        pytest.param(1.04, 1.3, marks=pytest.mark.slow),
        (1.05, 1.0),
        pytest.param(1.07, 0.6, marks=pytest.mark.slow),
        (1.10, 0.3),
        pytest.param(1.15, 0.2, marks=pytest.mark.slow),
    ],
)
def test_the_strategies_in_the_long_run(factor, tolerance):
    outcomes = resupply.simulate(with_budget(factor, 5000), lifetimes=100)
    for table, allowed in ("recomputed", tolerance), ("published", 5 if factor <= 1.03 else 3.5):
        rows = [
            row
            for row in figures.read(f"resupply_{table}_strategies")
            if row["budget_factor"] == factor
        ]
        assert len(rows) == 3
        for row in rows:
            outcome = outcomes[NAMES[row["strategy"]]]
            found = 100 * np.array([outcome.averages, outcome.year_ends])[:, 1000:, 0].mean(axis=1)
            assert found == approx([row["average_pct"], row["end_of_year_pct"]], abs=allowed)
