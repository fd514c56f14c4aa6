import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import lastbuy
from tests.core.buy.cases import field_parts, parts
from tests.core.buy.transcription import Transcription

METHODS = st.sampled_from(["thesis", "base-stock", "optimal"])
QUANTITIES = st.integers(0, 4)


@settings(max_examples=150)
@given(parts(), METHODS, QUANTITIES)
def test_cost_and_availability(part, method, quantity):
    cost, availability = Transcription(part, method, quantity).solve()
    plan = lastbuy.evaluate(part, quantity, method)
    for result in plan, plan.curve[quantity]:
        assert result.cost == approx(cost, rel=1e-9, abs=1e-7)
        assert result.availability == approx(availability, abs=1e-9)


@settings(max_examples=150)
@given(field_parts(), st.sampled_from(["base-stock", "optimal"]), st.integers(0, 2))
def test_field_conditions(part, method, quantity):
    plan = lastbuy.evaluate(part, quantity, method)
    cost, availability = Transcription(
        part, "base-stock" if plan.simulated else method, quantity
    ).solve()
    if plan.simulated and method == "optimal":  # Its levels are searched, so it may do better.
        assert plan.cost <= cost + 0.005 * abs(cost) + 1e-7 + 4.5 * plan.standard_error
        return
    assert plan.cost == approx(cost, rel=1e-9, abs=1e-7 + 4.5 * plan.standard_error)
    assert plan.availability == approx(availability, abs=0.01 if plan.simulated else 1e-9)
    if part.return_lead_time == 0 and (
        part.repair_mode == "sequential" or part.repair_lead_time == 1
    ):
        assert not plan.simulated


@given(parts(), st.sampled_from(["thesis", "base-stock"]), QUANTITIES, st.data())
def test_given_levels(part, method, quantity, data):
    level = st.sampled_from([-np.inf, 0, 1, 2, 5, np.inf])
    levels = data.draw(st.lists(level, min_size=part.horizon, max_size=part.horizon))
    plan = lastbuy.evaluate(part, quantity, method, levels=levels)
    expected = Transcription(part, method, quantity, levels).solve()
    assert (plan.cost, plan.availability) == approx(expected, rel=1e-9, abs=1e-7)


@settings(max_examples=50)
@given(parts(longest=4), METHODS, QUANTITIES)
def test_cost_matrix(part, method, quantity):
    states = lastbuy.evaluate(part, quantity, method).states()
    literal = Transcription(part, method, quantity)
    keys = zip(
        states.interval.tolist(), states.stock.tolist(), states.failed_stock.tolist(), strict=True
    )
    expected = [literal.value(*key, (), ())[1] for key in keys]
    assert states.cost_to_go == approx(expected, rel=1e-7, abs=1e-4)


def test_priced_rule_is_as_good_as_pricing_every_state():
    part = lastbuy.examples.brake_chopper().replace(horizon=6)
    for price in 2e4, 1e5, 1e6:
        cost, availability = Transcription(part, "optimal", 2, price=price).solve()
        plan = lastbuy.evaluate(part.replace(min_availability=availability - 1e-9), 2, "optimal")
        assert plan.feasible
        assert plan.cost == approx(cost, rel=1e-8)


@pytest.mark.parametrize("method", ["thesis", "base-stock", "optimal"])
def test_search_goes_past_the_mean_demand(method):
    part = lastbuy.examples.brake_chopper().replace(horizon=2, backorder_cost=5e7)
    costs = [Transcription(part, method, quantity).solve()[0] for quantity in range(8)]
    assert lastbuy.optimise(part, method).quantity == np.argmin(costs) > 1
