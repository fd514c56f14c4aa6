"""Lists solved in batches, the watch list, groups, and what a shared budget pays for."""

import math
import random
from itertools import product

import pytest
from pytest import approx
from scipy import stats

import lastbuy
from lastbuy.parts import _batch_table, _split
from lastbuy.support import PartTable, Variant

CHOPPER = lastbuy.examples.brake_chopper()
NEW = lastbuy.examples.brake_chopper_modification()


def plain(draw):
    method = draw.choice(["thesis", "optimal", "advice"])
    part = CHOPPER.replace(
        horizon=(horizon := draw.choice([1, 2, 9, 20])),
        demand=draw.choice([0, 0.03, 0.125, 0.7]),
        repair_yield=draw.choice([0, 0.4, 0.9]),
        backorder_cost=draw.choice([900, 12_500]),
        stock=draw.choice([0, 0, 2, 9]),
        failed_stock=draw.choice([0, 2]),
        installed_base=draw.choice([None, 2]),
    )
    if method != "thesis":
        part = part.replace(
            repair_lead_time=draw.choice([1, 3]),
            return_yield=draw.choice([1, 0.7]),
            variance_to_mean=draw.choice([1, 2]),
            tolerated_shortage=draw.choice([0, 1]),
        )
    part = part.replace(minimum_order=draw.choice([0, 0, 4]), pack_size=draw.choice([1, 1, 3]))
    if method != "thesis" and not part.repair_yield and draw.random() < 0.8:
        target = draw.choice([None, 0.7, 0.98])
        part = part.replace(
            min_availability=target,
            backorder_cost=draw.choice([900, None if target else 12_500]),
            demand_uncertainty=draw.choice([0, 0.4, 1.2]),
        )
        counted = part.replace(demand=part.demand + 0.01, demand_uncertainty=0.7)
        if target and draw.random() < 0.7:
            dates = {
                "availability_basis": draw.choice(["mean", "lowest"]),
                "delivery_time": draw.randint(0, horizon // 2),
                **draw.choice([{}, {"extension": 3, "extension_chance": 0.4}]),
            }
            part, counted = part.replace(**dates), counted.replace(**dates)
        return lastbuy.Scenario(part, None, method, None, draw.choice([None, counted]))
    new = NEW.replace(
        investment=draw.choice([3000, 30_000]),
        lead_time=draw.choice([1, 3]),
        latest=draw.choice([None, draw.randint(1, horizon)]),
    )
    return lastbuy.Scenario(part, draw.choice([None, new]), method)


def near(value):
    return approx(value, rel=1e-8, abs=1e-6) if isinstance(value, float) else value


def flat(row):
    return [item for each in row for item in (each if isinstance(each, tuple) else [each])]


@pytest.mark.parametrize(
    ("budget", "pays"), [(None, False), (40_000, False), (250_000, False), (900_000, True)]
)
def test_a_batch_gives_what_each_part_gives_alone(monkeypatch, budget, pays):
    draw = random.Random(1)
    scenarios = [plain(draw) for _ in range(40 if budget else 200)]
    assert _batch_table.tables_of(PartTable.of(scenarios)).plain.mean() > 0.8
    batch = lastbuy.plan_parts(scenarios, budget, pays_modifications=pays)
    monkeypatch.setattr(_batch_table, "_row", lambda *scenario: None)
    alone = lastbuy.plan_parts(scenarios, budget, pays_modifications=pays)
    assert (batch.cost, batch.advised.cost) == approx((alone.cost, alone.advised.cost))
    if budget is None:  # under a budget, equal parts may swap places
        for one, other in zip(batch.plans + batch.advice, alone.plans + alone.advice, strict=True):
            assert flat(one) == [near(each) for each in flat(other)]


@pytest.mark.parametrize(
    "changes",
    [
        {"demand": 0.4, "stock": 3, "purchase_price": 9000},
        {"demand": 12},  # too large for a batch
        {"horizon": 20},
        {"repair_yield": 0.5},  # without a repair cost
        {"repair_yield": 0.5, "repair_cost": 100},
        {"stock": 1.5},
        {"demand": -1},
        {"holding_cost": math.inf},
        {"purchase_price": 10},  # below the salvage value
    ],
)
def test_a_variant_is_planned_or_refused_as_its_own_part(changes):
    like = CHOPPER.replace(repair_yield=0, repair_cost=None)
    variant = Variant(lastbuy.Scenario(like), tuple(changes), tuple(changes.values()))
    _, plan = lastbuy.plan_parts([like, variant]).plans
    try:
        alone = lastbuy.optimise(like.replace(**changes), "optimal")
    except lastbuy.InputError as error:
        assert plan.faults == error.faults
    else:
        assert plan.kept == approx((alone.quantity, alone.cost, alone.availability))


@pytest.mark.parametrize("target", [None, 0.6])
def test_the_watch_list_follows_the_stock_running_out(target):
    part = CHOPPER.replace(repair_yield=0, stock=3, min_availability=target)
    (row,) = lastbuy.plan_parts([lastbuy.Scenario(part, method="optimal")]).advice
    assert row.at_risk_from == next(
        at for at in range(1, 45) if stats.poisson.cdf(3, 0.125 * at) < (target or 0.9)
    )


def test_the_cost_of_missing_the_last_order():
    (row,) = lastbuy.plan_parts([CHOPPER]).advice
    assert row.cost_of_missing == approx(291_927.38 - 91_256.71, abs=0.05)


def test_a_group_pays_one_investment():
    later = lastbuy.Scenario(CHOPPER, NEW.replace(latest=30), "optimal")
    scenarios = [lastbuy.Scenario(CHOPPER, NEW, "optimal"), later, later, later]
    found = lastbuy.plan_parts(scenarios, groups=["cabinet"] * 3 + [None])
    assert found.groups == (("cabinet", 2, approx(341_673.54, abs=0.05)),)
    assert [row.modify_at for row in found.advice] == [2, 2, 2, 30]
    assert sum(row.investment for row in found.advice[:3]) == approx(100_000)
    assert sum(plan.total for plan in found.plans[:3]) == approx(341_673.54, abs=0.05)


def test_a_group_that_disagrees_is_refused_and_the_rest_is_solved():
    scenarios = [lastbuy.Scenario(CHOPPER, NEW.replace(investment=each)) for each in (1, 2, 3)]
    one, two, other, bare = lastbuy.plan_parts(
        [*scenarios, CHOPPER], groups=["a", "a", "b", "b"]
    ).plans
    assert 'differs within the group "a" (1 and 2)' in str(one) == str(two)
    assert other.modify_at and "needs the inputs of its new part" in str(bare)


@pytest.mark.parametrize("pays", [False, True])
@pytest.mark.parametrize("budget", [0, 20_000, 45_000, 70_000])
@pytest.mark.parametrize("most", [1000, 1])
def test_a_budget_over_a_group_and_order_terms_against_trying_everything(
    monkeypatch, budget, pays, most
):
    monkeypatch.setattr(_split, "_MOST_CHOICES", most)
    short, new = CHOPPER.replace(horizon=8, demand=0.4), NEW.replace(investment=31_000, latest=None)
    pair = [short, short.replace(purchase_price=5000, pack_size=2)]
    single = short.replace(price_breaks=[(3, 4000)])

    def costs(part, horizon):
        """(order, cost) of keeping the part for that long."""
        if not horizon:
            return [(0, 0)]
        orders = range(0, 7, part.pack_size)
        prices = [
            q * (4000 if part.price_breaks and q >= 3 else part.purchase_price) for q in orders
        ]
        return list(
            zip(
                prices,
                (
                    lastbuy.evaluate(part.replace(horizon=horizon), q, "optimal").cost
                    for q in orders
                ),
                strict=True,
            )
        )

    least = math.inf
    for kept in range(9):
        weights = [(1 + short.interest_rate) ** -at for at in range(kept + 1, 9)]
        modifying = 31_000 * sum(weights[:1]) + 2 * 2429.4326 * sum(weights)
        for plans in product(*(costs(part, kept) for part in pair), costs(single, 8)):
            if sum(order for order, _ in plans) + 31_000 * (pays and kept < 8) <= budget:
                least = min(least, modifying + sum(cost for _, cost in plans))
    scenarios = [*(lastbuy.Scenario(part, new, "optimal") for part in pair), single]
    found = lastbuy.plan_parts(scenarios, budget, groups=["g", "g", None], pays_modifications=pays)
    assert found.advised.cost * (1 - found.advice_gap) - 0.01 <= least <= found.advised.cost + 0.01
    assert found.advice_gap == 0 or most == 1


def test_a_budget_that_pays_for_modifications_may_have_to_do_without():
    scenario = lastbuy.Scenario(CHOPPER, NEW.replace(latest=None), "optimal")
    (row,) = lastbuy.plan_parts([scenario], 10_000, pays_modifications=True).advice
    assert (row.option, row.cost) == ("no-buy", approx(291_927.38, abs=0.05))


def test_a_budget_that_only_the_method_finds_too_small_is_still_advised_on():
    found = lastbuy.plan_parts([CHOPPER.replace(min_availability=0.99)], 50_000)
    assert (found.advice[0].quantity, found.plans[0].quantity) == (3, 5)


@pytest.mark.parametrize(
    "own", [{"budget": 1000}, {"min_availability": 0.999, "purchase_limit": 2e4}]
)
def test_a_part_that_cannot_meet_its_own_target_competes_for_the_money(own):
    parts = [CHOPPER.replace(**own), CHOPPER]
    assert lastbuy.plan_parts(parts, 10_000).advised.purchase == 0
    assert lastbuy.plan_parts(parts, 1e6).advice[0] == lastbuy.plan_parts(parts).advice[0]


def test_the_aim_availability_sees_a_larger_order_that_costs_less():
    slow = CHOPPER.replace(demand=0.02, price_breaks=[(10, 2000)])
    rows = lastbuy.plan_parts([slow, CHOPPER], 65_000, "availability").advice
    assert [row.quantity for row in rows] == [10, 3]


def test_the_aim_availability_buys_nothing_that_does_not_show():
    (row,) = lastbuy.plan_parts([CHOPPER.replace(stock=14)], 100_000, "availability").advice
    assert (row.quantity, f"{row.availability:.2%}") == (0, "100.00%")


def test_a_share_of_the_investment_counts_against_a_parts_own_budget():
    scenarios = [lastbuy.Scenario(CHOPPER.replace(budget=100_000), NEW, "optimal")] * 3
    for row in lastbuy.plan_parts(scenarios, groups=["g"] * 3).advice:
        assert row.cost > 100_000 and not row.feasible and "exceeds its budget" in row.warnings[0]


def test_a_part_that_retires_first_pays_no_share():
    short = CHOPPER.replace(horizon=10)
    scenarios = [lastbuy.Scenario(CHOPPER, NEW), lastbuy.Scenario(short, NEW.replace(latest=None))]
    first, second = lastbuy.plan_parts(scenarios, groups=["g", "g"]).advice
    assert (first.modify_at, first.cost) == (17, approx(169_005.51, abs=0.05))
    assert (second.investment, second.cost) == (0, approx(lastbuy.optimise(short, "optimal").cost))


def test_the_cost_of_missing_counts_a_parts_share_of_the_investment():
    scenarios = [lastbuy.Scenario(CHOPPER, NEW, "optimal")] * 3
    for row in lastbuy.plan_parts(scenarios, groups=["g"] * 3).advice:
        assert row.cost_of_missing == approx(291_927.38 - 341_673.54 / 3, abs=0.05)
