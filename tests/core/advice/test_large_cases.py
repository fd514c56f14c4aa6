"""Cases that are searched on a coarse forecast: against the search in full, and a simulation.

The search in full is held to a plain recursion in `test_against_brute_force`.
"""

import math
import random

import pytest
from pytest import approx

import lastbuy
from lastbuy.advice import _dates
from lastbuy.buy.engines.levels import _levels
from lastbuy.buy.search import _search, _thresholds
from tests.core.advice.drawn import seeds

PART = lastbuy.Part(
    horizon=28,
    demand=0.5,
    demand_uncertainty=0.5,
    purchase_price=1000,
    holding_cost=37.5,
    interest_rate=0.01,
    repair_cost=400,
    repair_yield=0.7,
    min_availability=0.95,
)
NEW = lastbuy.Modification(
    investment=6000,
    demand=0.2,
    replacement_cost=700,
    holding_cost=25,
    backorder_cost=2000,
    lead_time=1,
    policy="base-stock",
)


def drawn(seed):
    draw = random.Random(seed)

    def maybe(chance, **keys):
        return keys if draw.random() < chance else {}

    part = PART.replace(
        horizon=draw.choice([22, 28]),
        demand=draw.choice([0.15, 0.3, 0.5]),
        demand_uncertainty=draw.choice([0.25, 0.5]),
        variance_to_mean=draw.choice([1, 1.4]),
        stock=draw.choice([0, 0, 3]),
        min_availability=draw.choice([0.9, 0.95, 0.98]),
        **maybe(0.25, repair_yield=0, repair_cost=None),
        **maybe(0.3, repair_lead_time=2),
        **maybe(0.2, return_yield=0.85),
        **maybe(0.3, minimum_order=6),
        **maybe(0.35, second_source_price=3000),
        **maybe(0.2, tolerated_shortage=1),
        **maybe(0.2, backorder_cost=300),
    )
    investment = 1000 * part.demand * part.horizon * draw.uniform(0.2, 0.8)
    new = NEW.replace(investment=investment, **maybe(0.5, preparation=3))
    if new.preparation and part.repair_yield:  # in full, that grid takes up to a minute
        part = part.replace(horizon=22, demand=min(part.demand, 0.2), return_yield=1)
    return part, new if draw.random() < 0.7 else None


def in_full(monkeypatch):
    monkeypatch.setattr(_search.Search, "is_small", lambda self, goal: True)
    monkeypatch.setattr(_dates, "_WORK", math.inf)


def agrees_with_a_simulation(option, horizon):
    risk = option.simulate(40_000, 7)
    error = math.hypot(risk.standard_error, option.standard_error)
    assert risk.mean_cost == approx(option.cost, abs=4 * error, rel=0.004), option.option
    if option.modify_at is None:
        assert 1 - risk.stock_outs.mean() / horizon == approx(option.availability, abs=0.004)


@seeds(0, 10, 60)
def test_the_advice_meets_its_target_for_at_most_half_a_percent_more(seed, monkeypatch):
    part, new = drawn(seed)
    advice = lastbuy.advise(part, new)
    assert advice.best.feasible and advice.availability >= part.min_availability - 1e-9
    agrees_with_a_simulation(advice.best, part.horizon)
    in_full(monkeypatch)
    assert advice.cost <= 1.005 * lastbuy.advise(part, new).cost


def test_dates_that_are_tried_in_steps_give_the_best_of_all(monkeypatch):
    part, new = PART.replace(horizon=60, demand=1), NEW.replace(investment=120_000, latest=60)
    monkeypatch.setattr(_dates, "_WORK", 1)
    best = lastbuy.advise(part, new).best
    in_full(monkeypatch)
    totals = [moment.total for moment in lastbuy.time_modification(part, new, "optimal").moments]
    assert 1 < best.modify_at < 60 and best.cost <= 1.005 * min(totals)


def test_a_fast_mover_whose_draft_overrates_it_still_meets_its_target(monkeypatch):
    """With three outlooks for 400 failures, the draft's best order cannot reach the target."""
    monkeypatch.setattr(_search, "outlooks_for", lambda problem: 3)
    part = PART.replace(horizon=40, demand=10, variance_to_mean=1.3, min_availability=0.98)
    best = lastbuy.advise(part).best
    assert best.feasible
    agrees_with_a_simulation(best, part.horizon)


@pytest.mark.parametrize("source", [None, 3000])
def test_a_budget_is_spent_to_within_half_a_percent(source, monkeypatch):
    part = PART.replace(min_availability=None, backorder_cost=300, second_source_price=source)
    budget = 1.2 * lastbuy.optimise(part).cost
    plan = lastbuy.optimise(part.replace(budget=budget))
    in_full(monkeypatch)
    assert plan.cost <= budget
    assert plan.availability >= lastbuy.optimise(part.replace(budget=0.995 * budget)).availability


@pytest.mark.parametrize("target", [0.95, None])
@pytest.mark.parametrize("new", [None, NEW.replace(investment=9000, preparation=2)])
def test_parts_under_way_beside_a_second_source_or_a_reserve(new, target):
    part = PART.replace(
        return_lead_time=1,
        second_source_price=None if new else 3000,
        min_availability=target,
        backorder_cost=None if target else 2000,
    )
    option = lastbuy.advise(part, new).options[-1]
    assert option.simulated and option.feasible
    assert 0 < option.standard_error <= 0.003 * option.cost
    agrees_with_a_simulation(option, part.horizon)
    assert option.cost < lastbuy.optimise(part.replace(second_source_price=None)).cost


def test_a_row_of_a_list_and_the_timing_table_agree_with_the_single_answer():
    part = PART.replace(stock=2)
    advice, plan = lastbuy.advise(part, NEW), lastbuy.optimise(part)
    found = lastbuy.plan_parts([PART, lastbuy.Scenario(part, NEW)])
    assert (found.advice[1].quantity, found.advice[1].cost) == (advice.quantity, advice.cost)
    assert found.advice[0].for_uncertainty == lastbuy.advise(PART).for_uncertainty
    assert found.plans[1].kept.cost == plan.cost == advice.options[1].cost
    timing = lastbuy.time_modification(part, NEW)
    assert timing.best.total == approx(advice.cost) and timing.best in timing.moments


def test_most_dates_need_one_pass_and_no_search(monkeypatch):
    passes, sweep = [], _levels.sweep
    monkeypatch.setattr(_levels, "sweep", lambda *given: passes.append(1) or sweep(*given))
    part = PART.replace(horizon=56, demand=0.125, second_source_price=3000)
    assert (
        lastbuy.advise(part, NEW.replace(investment=2000, demand=0.03)).best.option == "modify-now"
    )
    assert len(passes) < 3 * part.horizon


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("room", [1.005, 100])
def test_a_budget_that_the_best_plan_fits_changes_nothing(room, large, monkeypatch):
    part = PART.replace(
        horizon=20, demand=0.187, demand_uncertainty=1, stock=2, failed_stock=5, repair_cost=200
    )
    with monkeypatch.context() as patch:
        in_full(patch)
        least = lastbuy.advise(part).cost
    monkeypatch.setattr(_thresholds, "SMALL", 0 if large else _thresholds.SMALL)
    delicate = 0 if large else _thresholds.SMALL_IF_DELICATE
    monkeypatch.setattr(_thresholds, "SMALL_IF_DELICATE", delicate)
    best = lastbuy.advise(part.replace(budget=room * least)).best
    assert best.feasible and best.cost <= 1.005 * least


def test_parts_that_cost_nothing_are_bought_until_none_is_short():
    free = PART.replace(purchase_price=0, holding_cost=0, backorder_cost=1000, demand=0.15)
    assert lastbuy.advise(free.replace(demand_uncertainty=1)).cost == approx(0, abs=0.01)


def test_an_option_that_is_left_out_is_also_left_out_for_a_certain_rate(monkeypatch):
    """Or the parts that it saves there would be put down to not knowing the rate."""
    new = NEW.replace(preparation=2)
    assert lastbuy.advise(PART, new).certain.options[-1].option == "modify-when-needed"
    monkeypatch.setattr(_search.Search, "is_too_large", lambda self, goal: self.problem.uncertain)
    advice = lastbuy.advise(PART, new)
    assert "Modifying when needed is left out" in advice.warnings[-1]
    assert advice.options[-1].option == advice.certain.options[-1].option == "bridge"
    row = lastbuy.plan_parts([lastbuy.Scenario(PART, new)]).advice[0]
    assert row.for_uncertainty == advice.for_uncertainty


def test_modifying_when_needed_meets_a_target_that_keeping_the_part_meets():
    """Ordering nothing just meets it in a draft, which knows of no parts under way."""
    part = lastbuy.Part(
        horizon=24,
        demand=0.834,
        stock=3,
        minimum_order=10,
        purchase_price=8877,
        holding_cost=333,
        interest_rate=0.01,
        repair_cost=3551,
        repair_yield=0.9,
        return_lead_time=1,
        min_availability=0.95,
    )
    _, kept, *_, reserve = lastbuy.advise(
        part, NEW.replace(investment=52_000, preparation=4)
    ).options
    assert kept.feasible and reserve.feasible and reserve.cost <= kept.cost


UNDER_WAY = PART.replace(
    horizon=60,
    demand=0.07,
    stock=1,
    holding_cost=12.5,
    repair_lead_time=2,
    return_lead_time=1,
    second_source_price=3000,
)


def test_a_long_simulated_timing_table_has_every_date_and_each_meets_the_target():
    timing = lastbuy.time_modification(UNDER_WAY, NEW)
    assert [moment.modify_at for moment in timing.moments] == list(range(1, 62))
    assert all(moment.availability_before >= 0.95 - 1e-9 for moment in timing.moments[1:])
    # The new part's cost does not depend on how the old one is kept, so a plain part gives it.
    plain = lastbuy.time_modification(UNDER_WAY.replace(second_source_price=None), NEW)
    for moment, other in zip(timing.moments, plain.moments, strict=True):
        assert moment.modification_cost == approx(other.modification_cost)
    for date in 40, 50, 58:
        alone = lastbuy.optimise(UNDER_WAY.replace(horizon=date))
        assert timing.moments[date].ltb_cost == approx(alone.cost, rel=0.15)


def test_a_short_bridge_keeps_the_stock_that_meets_its_target():
    part = UNDER_WAY.replace(demand_uncertainty=0.785, return_yield=0.85, minimum_order=10)
    # Keeping the one part meets the target for its holding and the repairs.
    for moment in lastbuy.time_modification(part, NEW.replace(latest=6)).moments[3:5]:
        assert moment.dispose == 0 and moment.ltb_cost < 4 * (12.5 + 0.07 * 400 / 0.7)


def test_a_high_target_is_not_met_with_one_part_too_many(monkeypatch):
    part = PART.replace(
        horizon=48,
        demand=1.1475,
        demand_uncertainty=0.536,
        variance_to_mean=1.104,
        repair_yield=0.8,
        min_availability=0.995,
    )
    plan = lastbuy.optimise(part)
    in_full(monkeypatch)
    best = lastbuy.optimise(part)
    assert plan.feasible and plan.quantity == best.quantity and plan.cost <= 1.005 * best.cost


def test_a_reserve_that_is_too_large_for_the_last_buy_is_searched_from_the_bridge(monkeypatch):
    new = NEW.replace(preparation=2)
    _, last_buy, _, bridge, when_needed = lastbuy.advise(PART, new).options
    assert bridge.quantity < last_buy.quantity
    monkeypatch.setattr(
        _search.Search,
        "is_too_large",
        lambda self, goal: self.problem.last_quantity >= last_buy.quantity + 3,
    )
    option = lastbuy.advise(PART, new).options[-1]
    assert option.option == "modify-when-needed"
    assert option.feasible and option.cost == approx(when_needed.cost, rel=0.005)
