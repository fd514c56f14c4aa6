import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import lastbuy
from tests.core.buy.cases import field_parts, parts

CHOPPER = lastbuy.examples.brake_chopper()
METHODS = st.sampled_from(["thesis", "base-stock", "optimal"])


@given(parts(longest=20), st.integers(0, 12))
def test_optimal_never_costs_more(part, quantity):
    optimum = lastbuy.evaluate(part, quantity, "optimal").cost
    for method in "thesis", "base-stock":
        assert optimum <= lastbuy.evaluate(part, quantity, method).cost + 1e-7


@given(parts(longest=20), METHODS)
def test_cost_kinds_add_up(part, method):
    plan = lastbuy.optimise(part, method)
    backward_pass = plan.states().cost_to_go[0] + plan.quantity * part.purchase_price
    assert sum(plan.costs) == approx(plan.cost, abs=1e-7)
    assert sum(plan.costs) == approx(backward_pass / (1 + part.interest_rate), abs=1e-6)


@given(parts(longest=12), METHODS)
def test_probabilities_sum_to_one_and_give_the_profile(part, method):
    plan = lastbuy.optimise(part, method)
    states = plan.states()
    served = stats.poisson.cdf(states.stock, plan.profile.demand[states.interval - 1])
    assert np.bincount(states.interval - 1, states.probability) == approx(1, abs=1e-6)
    availability = np.bincount(states.interval - 1, states.probability * served)
    assert plan.profile.availability == approx(availability, abs=1e-6)


@given(
    parts(longest=8),
    st.sampled_from(["thesis", "base-stock"]),
    st.sampled_from([None, 50, 400, 900]),
    st.sampled_from([None, 0.7, 0.99]),
)
def test_search_equals_trying_every_quantity(part, method, budget, target):
    plans = [lastbuy.evaluate(part, quantity, method) for quantity in range(35)]
    chosen = lastbuy.optimise(part.replace(budget=budget, min_availability=target), method)
    affordable = [plan for plan in plans if plan.cost <= (budget or math.inf)]
    fitting = [plan for plan in affordable if plan.availability >= (target or 0)]
    assert chosen.feasible == bool(fitting)
    if affordable and budget and (not target or not fitting):
        assert chosen.availability >= max(plan.availability for plan in affordable) - 2e-9
        assert chosen.cost <= budget
    else:
        assert chosen.cost == approx(min(plan.cost for plan in fitting or plans), abs=1e-6)


@settings(max_examples=60)
@given(parts(longest=12) | field_parts(), st.sampled_from(["base-stock", "optimal"]))
def test_simulation_agrees_with_the_exact_passes(part, method):
    plan = lastbuy.optimise(part, method)
    risk = plan.simulate(40_000, seed=1)
    error = math.hypot(risk.standard_error, plan.standard_error)
    assert risk.mean_cost == approx(plan.cost, abs=4.5 * error + 0.01)
    assert 1 - risk.stock_outs.mean() / part.horizon == approx(plan.availability, abs=0.01)


def test_simulation_of_the_thesis_caps():
    plan = lastbuy.evaluate(CHOPPER, 1)
    risk = plan.simulate()
    assert risk.mean_cost == approx(156_227.29, abs=4 * risk.standard_error)
    assert (
        risk.costs.tolist()
        == plan.simulate().costs.tolist()
        != plan.simulate(seed=1).costs.tolist()
    )


def test_risk_without_repair_is_that_of_total_demand():
    part = CHOPPER.replace(repair_yield=0)
    risk = lastbuy.evaluate(part, 6, "optimal").simulate()
    assert risk.chance_of_stock_out == approx(stats.poisson.sf(6, 5.5), abs=0.005)
    assert risk.chance_of_left_over == approx(stats.poisson.cdf(5, 5.5), abs=0.005)
    assert risk.chance_above(risk.percentile(0.9)) == approx(0.1, abs=0.002)


def test_fill_rate_without_repair_is_that_of_total_demand():
    plan = lastbuy.evaluate(CHOPPER.replace(repair_yield=0), 4, "optimal")
    assert plan.fill_rate == approx(stats.poisson(5.5).expect(lambda d: np.minimum(d, 4)) / 5.5)


def test_flat_curve_takes_the_smallest_quantity():
    part = CHOPPER.replace(salvage_value=CHOPPER.purchase_price, holding_cost=0, interest_rate=0)
    plan = lastbuy.optimise(part, "optimal")
    lowest = lastbuy.evaluate(part, 80, "optimal").cost
    assert (
        plan.cost <= lowest * (1 + 1e-9) < lastbuy.evaluate(part, plan.quantity - 1, "optimal").cost
    )


def test_pointless_repairs_are_kept_and_warned_of():
    plan = lastbuy.optimise(CHOPPER.replace(repair_yield=0), "base-stock")
    assert plan.costs.repair > 0
    assert "cannot earn" in plan.warnings[0]


def test_unreachable_targets_name_the_nearest_plan():
    plan = lastbuy.optimise(CHOPPER.replace(budget=100_000, min_availability=0.99))
    assert not plan.feasible
    assert "buys 3, costs 97,569.46 and is 97.52% available" in plan.warnings[0]


def test_repairs_to_start():
    plan = lastbuy.optimise(CHOPPER)  # the published levels: 1 up to interval 42, then 0
    cases = {
        (1, 1, 1): 0,
        (1, 0, 2): 1,
        (5, -2, 2): 2,
        (43, 0, 2): 0,
        (43, -1, 2): 1,
        (44, -1, 2): 0,
    }
    assert {state: plan.repairs(*state) for state in cases} == cases


@pytest.mark.parametrize(
    ("changes", "keys"),
    [
        ({"horizon": 44.5, "holding_cost": -1}, ["horizon", "holding_cost"]),
        ({"demand": math.nan, "repair_cost": math.inf}, ["demand", "repair_cost"]),
        ({"demand": [1, 2], "salvage_value": 1e6}, ["salvage_value", "demand"]),
        ({"demand": [-1] + [1] * 43}, ["demand.0"]),
        ({"colour": "red"}, ["colour"]),
        ({"repair_lead_time": 2, "return_yield": 0.5}, ["return_yield", "repair_lead_time"]),
        ({"demand": 1e12}, ["demand"]),
        ({"stock": 10**9}, ["stock"]),
    ],
)
def test_refusals_name_every_key(changes, keys):
    with pytest.raises(lastbuy.InputError) as refusal:
        lastbuy.optimise(CHOPPER.replace(**changes), "thesis")
    assert [fault.key for fault in refusal.value.faults] == keys


def test_planning_midway_takes_the_rest_of_each_schedule():
    part = CHOPPER.replace(
        horizon=4,
        demand=[9, 9, 0.5, 0.25],
        backorder_cost=[1, 1, 70, 900],
        repair_until=3,
        harvest=[5, 0, 0, 0],
    )
    rest = lastbuy.from_interval(part.replace(repair_yield=0, interest_rate=0), 3)
    assert lastbuy.evaluate(rest, 0, "optimal").cost == approx(70 * 0.5 + 900 * 0.75)
    assert lastbuy.from_interval(part, 3).repair_until == 1


@pytest.mark.parametrize(("backorder_cost", "repairs"), [(224, 0), (226, 1)])
def test_a_repair_must_earn_its_cost_after_a_discounted_lead_time(backorder_cost, repairs):
    # Paid in interval 2, it ends one backorder in interval 4: at 50%, it takes 100 * 1.5^2 = 225.
    part = CHOPPER.replace(
        horizon=4,
        demand=[0.01, 0, 0, 0],
        repair_lead_time=2,
        interest_rate=0.5,
        repair_cost=100,
        repair_yield=1,
        backorder_cost=backorder_cost,
    )
    plan = lastbuy.evaluate(part, 0, "optimal")
    assert plan.repairs(2, -1, 1) == repairs
    assert plan.curve[0].cost == approx(plan.cost)


def test_the_standard_error_is_that_of_a_poisson_count():
    part = CHOPPER.replace(horizon=1, demand=4, backorder_cost=10, interest_rate=0)
    assert lastbuy.evaluate(part, 0).simulate(40_000).standard_error == approx(20 / 200, rel=0.02)


@pytest.mark.parametrize(
    "keys", [{"ageing": -2}, {"final_installed_base": -1}, {"ageing": math.nan}]
)
def test_a_trend_out_of_range_is_refused(keys):
    with pytest.raises(lastbuy.InputError, match=next(iter(keys))):
        lastbuy.demand_over_time(1, 4, **keys)
