"""Advice that an engineer would accept when losses, a wait and a minimum at any time meet."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import lastbuy

BATTERY = lastbuy.Part(
    horizon=40,
    demand=1,
    purchase_price=1000,
    holding_cost=37.5,
    interest_rate=0.01,
    repair_yield=0,
    min_availability=0.95,
    availability_basis="lowest",
)
REPAIRED = {"repair_cost": 400, "repair_yield": 0.8}


def played(part, quantity, lifetimes=40_000):
    """The availability by interval of a part that nothing replenishes, played out here."""
    random, found = np.random.default_rng(1), []
    shape = part.demand_uncertainty**-2
    rates = part.demand * random.gamma(shape, 1 / shape, lifetimes)
    stock = np.zeros(lifetimes, int)
    for now in range(part.horizon):
        stock -= random.binomial(np.maximum(stock, 0), part.storage_loss * (now > 0))
        stock += quantity * (now == part.delivery_time) - random.poisson(rates)
        found.append((stock >= 0).mean())
    return np.array(found)


def test_an_awaited_order_that_decays_is_large_enough_for_the_last_interval():
    keys = {"demand": 4, "demand_uncertainty": 0.4, "delivery_time": 4, "storage_loss": 0.0075}
    part = BATTERY.replace(**keys, min_availability=0.98)
    best = lastbuy.advise(part).best
    delivered = played(part, best.quantity)
    assert best.feasible and best.profile.availability == approx(delivered, abs=0.008)
    assert delivered[4:].min() == approx(0.98, abs=0.003)


def test_nothing_is_bought_for_the_years_after_the_shelf_life():
    best = lastbuy.advise(BATTERY.replace(shelf_life=20)).best
    assert best.quantity == stats.poisson.ppf(0.95, 20)
    assert (best.feasible, best.uncovered_from) == (False, 21)


@pytest.mark.parametrize("basis", ["mean", "lowest"])
def test_nor_if_repair_alone_cannot_keep_up_after_it(basis):
    part = BATTERY.replace(**REPAIRED, shelf_life=20, availability_basis=basis)
    assert lastbuy.advise(part).quantity <= stats.poisson.ppf(0.999, 20)


def test_a_second_source_keeps_the_minimum_before_and_after_the_shelf_life():
    part = BATTERY.replace(demand=0.75, stock=1, shelf_life=20, second_source_price=3000)
    advice = lastbuy.advise(part)
    assert np.delete(advice.best.profile.availability, 20).min() >= 0.95
    # Ordering nothing misses the first interval, but is no reason to give up on the later years.
    assert advice.options[0].profile.availability[21:].min() > 0.9


def test_a_storage_loss_beside_an_expiry_and_a_lead_time_is_simulated_without_bias():
    keys = {"horizon": 16, "repair_lead_time": 3, "shelf_life": 12, "storage_loss": 0.005}
    part = BATTERY.replace(**REPAIRED, **keys, min_availability=None, backorder_cost=4000)
    best = lastbuy.advise(part, quantity=25).best
    risk = best.simulate(40_000, 3)
    assert best.simulated
    assert 1 - risk.stock_outs.mean() / 16 == approx(best.availability, abs=0.003)


def test_a_high_storage_loss_beside_a_lead_time_is_called_an_approximation():
    part = BATTERY.replace(**REPAIRED, repair_lead_time=3)
    for loss, is_warned in (0.005, False), (0.03, True):
        warnings = lastbuy.advise(part.replace(storage_loss=loss)).warnings
        assert any("an approximation" in each for each in warnings) == is_warned


def test_a_harvest_that_would_only_be_held_is_left_in_the_ship():
    """After 20 intervals, a Poisson number with mean 20 is still to fail."""
    advice = lastbuy.advise(BATTERY.replace(harvest=[0] * 20 + [90] + [0] * 19))
    assert advice.quantity == stats.poisson.ppf(0.95, 20)
    assert advice.quantity + advice.best.harvest == stats.poisson.ppf(0.95, 40)
    assert f"Harvest only {advice.best.harvest} of the 90 parts" in " ".join(advice.warnings)


def test_the_minimum_holds_in_an_extension_however_small_its_chance():
    part = BATTERY.replace(extension=20, extension_chance=0.05)
    assert lastbuy.advise(part).quantity == stats.poisson.ppf(0.95, 60)


@pytest.mark.parametrize(
    "more",
    [
        {},
        {"delivery_time": 4, "storage_loss": 0.005},
        {"second_source_price": 3000, "repair_lead_time": 2},
        {"on_sale_until": 10, "extension": 12, "extension_chance": 0.4},
        {"second_source_price": 3000, "second_source_until": 34, "shelf_life": 28},
    ],
)
def test_a_large_repaired_case_keeps_its_minimum_and_costs_what_a_simulation_does(more):
    part = BATTERY.replace(**REPAIRED, **more, demand_uncertainty=0.5)
    best = lastbuy.advise(part).best
    served = np.delete(best.profile.availability, [*range(part.delivery_time), 28])
    assert best.feasible and served.min() >= 0.95 - 1e-7
    risk = best.simulate(40_000, 3)
    assert risk.mean_cost == approx(best.cost, abs=4 * risk.standard_error, rel=0.005)
    length = part.horizon + part.extension * (part.extension_chance or 0)
    assert 1 - risk.stock_outs.mean() / length == approx(best.availability, abs=0.004)


@pytest.mark.parametrize("investment", [5_000, 20_000, 40_000])
def test_a_reserve_is_never_dearer_than_a_fixed_date(investment):
    part = BATTERY.replace(demand=3, demand_uncertainty=0.5, second_source_price=3000)
    keys = {"demand": 0.5, "replacement_cost": 700, "holding_cost": 25, "lead_time": 1}
    keys |= {"backorder_cost": 2000, "policy": "base-stock", "preparation": 4}
    new = lastbuy.Modification(**keys, investment=investment)
    *_, bridge, reserve = lastbuy.advise(part, new).options
    assert reserve.feasible and reserve.cost <= bridge.cost
    assert sum(reserve.costs) + reserve.modification_cost == approx(reserve.cost)
    assert reserve.simulate(20_000).mean_cost == approx(reserve.cost, rel=0.01)


def test_enough_is_bought_to_save_the_failed_parts_for_the_years_after_an_expiry():
    """Of 360 failures, 216 can be repaired, and the last 20 intervals need only 120."""
    keys = {"horizon": 60, "demand": 6, "demand_uncertainty": 0.07, "shelf_life": 40}
    leads = {"repair_lead_time": 2, "return_lead_time": 1}
    best = lastbuy.advise(BATTERY.replace(**keys, **leads, repair_cost=400, repair_yield=0.6)).best
    assert best.feasible and np.delete(best.profile.availability, [40, 41]).min() >= 0.95
    assert best.quantity < stats.poisson.ppf(0.95, 240)
