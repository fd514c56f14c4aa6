"""The brake chopper with one change. The figures are from a plain dynamic programme over the whole
state, made apart from lastbuy; those of a part without repair follow from the law of its demand.
"""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import lastbuy

CHOPPER = lastbuy.examples.brake_chopper()
NEW = lastbuy.examples.brake_chopper_modification()
BROKER = 3 * CHOPPER.purchase_price


@pytest.mark.parametrize(
    ("changes", "change", "cost", "availability"),
    [
        ({}, 2, 91_256.71, 0.9486),
        ({"price_breaks": [{"from": 3, "price": 11_000}]}, 3, 84_997.32, 0.9767),
        ({"purchase_limit": 20_000}, 1, 126_258.48, 0.8458),
        ({"second_source_price": BROKER}, 2, 85_092.42, 0.9708),
        ({"second_source_price": BROKER, "second_source_until": 20}, 2, 86_758.15, 0.9630),
        ({"repair_until": 20}, 4, 145_787.76, 0.9487),
        ({"harvest": [0] * 19 + [2] + [0] * 24, "harvest_yield": 0.5}, 1, 78_506.38, 0.9474),
        ({"tolerated_shortage": 1}, 1, 62_419.12, 0.9486),
        ({"stock": 14}, -11, 36_207.22, 0.9767),
        ({"demand": 6.5 / 48, "demand_uncertainty": 6.5**-0.5}, 2, 104_512.92, 0.9321),
        ({"demand_uncertainty": 0.5}, 2, 100_815.49, 0.9386),
        ({"demand_uncertainty": 1}, 3, 122_711.72, 0.9604),
    ],
)
def test_one_change(changes, change, cost, availability):
    best = lastbuy.advise(CHOPPER.replace(**changes)).best
    assert (best.option, best.quantity - best.dispose) == ("last-buy", change)
    assert (best.cost, best.availability) == (
        approx(cost, abs=0.05),
        approx(availability, abs=5e-5),
    )


@pytest.mark.parametrize(
    ("changes", "order", "keeping_all"),
    [({"minimum_order": 5}, 5, 136_428.19), ({"pack_size": 4}, 4, 113_919.60)],
)
def test_the_advice_disposes_of_what_the_terms_add_to_an_order(changes, order, keeping_all):
    part = CHOPPER.replace(**changes)
    plan, best = lastbuy.optimise(part), lastbuy.advise(part).best
    assert (plan.quantity, plan.cost) == (order, approx(keeping_all, abs=0.05))
    # Three parts cost 96,552.43. Each further one is bought, and sold at once.
    loss = (part.purchase_price - part.salvage_value) / (1 + part.interest_rate)
    assert (best.quantity, best.dispose) == (order, order - 3)
    assert best.cost == approx(96_552.43 + (order - 3) * loss, abs=0.05)
    assert lastbuy.optimise(part, "advice").cost == best.cost


@pytest.mark.parametrize(
    ("changes", "option", "quantity", "cost"),
    [
        ({}, "bridge", 1, 169_005.51),
        ({"preparation": 0}, "modify-when-needed", 1, 163_325.36),
        ({"preparation": 0, "latest": None}, "modify-when-needed", 2, 86_826.26),
        ({"preparation": 4, "latest": None}, "modify-when-needed", 2, 88_143.31),
    ],
)
def test_modifying(changes, option, quantity, cost):
    best = lastbuy.advise(CHOPPER, NEW.replace(**changes)).best
    assert (best.option, best.quantity, best.cost) == (option, quantity, approx(cost, abs=0.05))


@pytest.mark.parametrize(
    ("uncertainty", "costs"),
    [
        (0.5, [136_968.08, 100_815.49, 103_969.00, 120_793.83]),
        (1, [161_197.93, 124_463.65, 122_711.72, 136_155.45]),
    ],
)
def test_the_curve_of_an_uncertain_rate(uncertainty, costs):
    plan = lastbuy.optimise(CHOPPER.replace(demand_uncertainty=uncertainty))
    assert [point.cost for point in plan.curve[1:5]] == approx(costs, abs=0.05)


@pytest.mark.parametrize(
    ("demand", "ratio", "uncertainty"), [(0.2, 1, 2), (3, 9, 0.7), (40, 2, 0.1)]
)
def test_without_repair_only_the_law_of_total_demand_counts(demand, ratio, uncertainty):
    part = CHOPPER.replace(
        horizon=6,
        demand=demand,
        variance_to_mean=ratio,
        demand_uncertainty=uncertainty,
        repair_yield=0,
        backorder_cost=1e5,
    )
    plan, factor = lastbuy.optimise(part), stats.gamma(uncertainty**-2, scale=uncertainty**2)

    def served(share):
        means = max(factor.ppf(share), 1e-12) * demand * np.arange(1, 7)
        law = stats.poisson(means) if ratio == 1 else stats.nbinom(means / (ratio - 1), 1 / ratio)
        return law.cdf(plan.quantity)

    expected = integrate.quad_vec(served, 0, 1, epsabs=1e-6)[0]
    assert plan.profile.availability == approx(expected, abs=1e-5)


@pytest.mark.parametrize("changes", [{"demand": 6}, {"demand": 1, "variance_to_mean": 5}])
def test_many_failures_or_bursts_cost_what_their_simulation_does(changes):
    plan = lastbuy.optimise(CHOPPER.replace(horizon=30, demand_uncertainty=0.5, **changes))
    risk = plan.simulate(200_000)
    assert risk.mean_cost == approx(plan.cost, rel=0.01)
    assert 1 - risk.stock_outs.mean() / 30 == approx(plan.availability, abs=0.003)


def follow(option, part, preparation, draw):
    """One lifetime by the printed instructions alone: when it modifies, if it does."""
    rows = {at: row for row in option.instructions for at in range(row.first, row.last + 1)}
    stock, failed, due = option.quantity, 0, math.inf
    for interval in range(1, part.horizon + 1):
        row = rows[interval]
        if due == math.inf and row.modify_below and stock < row.modify_below[min(failed, 3)]:
            due = interval + preparation
        if interval == due:
            return due
        repaired = 0
        while failed and stock + repaired < row.repair_below:
            failed, repaired = failed - 1, repaired + (draw.random() < part.repair_yield)
        count = draw.poisson(part.demand)
        stock, failed = stock + repaired - count, failed + count
    return None


def test_a_workshop_that_follows_the_printed_trigger_modifies_as_often_as_promised():
    best = lastbuy.advise(CHOPPER, NEW.replace(preparation=0, latest=None)).best
    draw = np.random.default_rng(1)
    dates = list(filter(None, (follow(best, CHOPPER, 0, draw) for _ in range(6000))))
    assert len(dates) / 6000 == approx(best.chance_of_modifying, abs=0.012)
    assert np.median(dates) == approx(best.modify_at, abs=2)


def test_the_rule_says_when_to_turn_to_the_second_source():
    best = lastbuy.advise(CHOPPER.replace(second_source_price=BROKER, second_source_until=20)).best
    assert best.step(5, -2, 0).purchases >= 2  # a backlog for years costs far more than the broker
    assert best.step(21, -2, 0) == best.step(5, 4, 0) == (0, 0, False)


def test_a_second_source_alone_supplies_every_failure_but_the_last():
    part = CHOPPER.replace(
        repair_yield=0,
        purchase_price=1e6,
        holding_cost=1e5,
        second_source_price=100,
        salvage_value=0,
    )
    # Holding is too dear, so each failure is bought for afterwards; that takes an interval.
    assert lastbuy.advise(part).best.second_source_parts == approx(0.125 * (44 - 2))


def test_modifying_at_once_sells_the_stock():
    part = CHOPPER.replace(stock=4)
    sold = 4 * part.salvage_value / (1 + part.interest_rate)
    at_once = lastbuy.advise(part, NEW).options[2]
    assert (at_once.dispose, at_once.cost) == (4, approx(181_005.25 - sold, abs=0.05))
    assert lastbuy.time_modification(part, NEW).moments[0].total == approx(at_once.cost)


def test_a_target_alone_still_clears_a_backlog():
    for changes in {}, {"repair_mode": "batch"}:
        part = CHOPPER.replace(backorder_cost=None, min_availability=0.9, **changes)
        best = lastbuy.advise(part).best
        assert best.feasible and best.costs.backorder == 0
        assert best.step(43, -2, 2).repairs == 2


def test_the_nearest_plan_is_not_beaten_on_both_targets():
    new, part = NEW.replace(preparation=0, latest=None), CHOPPER.replace(budget=95_000)
    loose = lastbuy.advise(part, new)
    strict = lastbuy.advise(part.replace(min_availability=0.99), new)
    assert strict.cost <= 95_000 and strict.availability >= loose.availability
