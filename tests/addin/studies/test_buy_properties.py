"""What must hold for a last time buy and for a list, whatever features meet."""

import math
from random import Random
from statistics import fmean

import pytest
from pytest import approx

from tests.addin.studies.drawn_cases import case, in_full, new_part, solved
from tests.core.advice.drawn import seeds


def advised(keys):
    return solved(keys).case.advice.best


def without(keys, *names):
    return {key: value for key, value in keys.items() if key not in names}


def kinder(keys, draw):
    """Yields the case with each extra option, more stock, and each looser limit."""
    new, target = keys.get("modification"), keys.get("min_availability")
    yield "stock", keys | {"stock": keys["stock"] + draw.choice([1, 4])}
    yield "redundancy", keys | {"tolerated_shortage": keys.get("tolerated_shortage", 0) + 1}
    if "second_source_price" not in keys:
        yield "a second source", keys | {"second_source_price": draw.choice([1300, 3100])}
    if "price_breaks" not in keys:
        yield "a price break", keys | {"price_breaks": "6: 700"}
    if keys.get("repairable") is False:
        repair = {"repair_cost": draw.choice([130, 1170]), "repair_yield": 0.7}
        yield "repair", without(keys, "repairable") | repair
    if "harvest" not in keys:
        yield "a harvest", keys | {"harvest": "3: 9"}
    if "last_order_date" not in keys:
        yield "a later deadline", keys | {"last_order_date": "2028-12-31"}
    limits = "minimum_order", "pack_size", "purchase_limit", "budget", "second_source_until"
    for key in limits:
        if key in keys:
            yield key, without(keys, key)
    # The interval in which the stock expires counts in the mean, but not at the lowest.
    if "availability_basis" in keys and "shelf_life" not in keys:
        yield "a minimum on average", without(keys, "availability_basis")
    # Without a backorder cost, a missing part has to be repaired for as long as that is possible.
    if "repair_until" in keys and "backorder_cost" in keys:
        yield "repair_until", without(keys, "repair_until")
    if target:
        yield "a lower minimum", keys | {"min_availability": target - 0.04}
    if target and "backorder_cost" in keys:
        yield "no minimum", without(keys, "min_availability")
    if not new:
        yield "a modification", keys | {"modification": new_part(draw, 6) | {"latest": None}}
        return
    if new["latest"]:
        yield "no deadline", keys | {"modification": new | {"latest": None}}
    if new["preparation"] is None:
        yield "a reserve", keys | {"modification": new | {"preparation": 0}}


_BY_PRICES = "a price for each interval gives only a good rule"
_DECLINED = "in a large case, the search for the harvest to take is rough"
DEARER = {
    11: f"41 dearer: {_DECLINED}",
    12: f"1.3% dearer: {_DECLINED}",
    22: f"0.6% dearer: {_BY_PRICES}",
    40: f"3.2% dearer: {_BY_PRICES}",
    75: "9% dearer: at a certain rate, a modification in reserve keeps more of the stock",
    94: f"1.2% dearer: {_BY_PRICES}",
    124: f"42 dearer: {_DECLINED}",
    268: "0.54% dearer: no price of a stock-out gives a rule near the minimum",
}


@seeds(0, 10, 300, DEARER)
def test_an_option_more_stock_or_a_looser_limit_is_never_dearer(seed):
    keys = case(seed)
    before, dearer = advised(keys), {}
    for name, changed in kinder(keys, Random(seed)):
        after = advised(changed)
        # Where the rate is certain, stock may stay that it would pay to dispose of.
        if not before.feasible or (after.plan and after.plan._spared):
            continue
        noise = 3 * math.hypot(before.standard_error, after.standard_error)
        if not after.feasible or after.cost > before.cost + 0.005 * abs(before.cost) + noise + 1e-6:
            dearer[name] = before.cost, after.cost, after.feasible
    assert not dearer


@seeds(300, 8, 200)
def test_every_figure_is_on_the_terms_of_the_advice(seed):
    keys = case(seed) | {"lifetimes": 20_000}
    result = in_full(keys)
    advice = result["advice"]
    point = {key: approx(advice[key]) for key in ("quantity", "cost", "availability")}
    assert {key: result[key] for key in point} == point
    for table in "curve", "frontier":
        assert point in result[table], table
    assert all(
        row["cost"] >= advice["cost"] or row["availability"] < advice["availability"]
        for row in result["frontier"]
    )
    assert math.fsum(result["costs"].values()) == approx(advice["cost"], abs=1e-6)
    profile = [row["availability"] for row in result["availability_profile"]]
    chances = [1] * keys["horizon"] + [keys.get("extension_chance")] * keys.get("extension", 0)
    assert fmean(profile, chances) == approx(advice["availability"])
    assert result["total"] in (None, approx(advice["cost"]))
    (risk,) = result["risk"]
    error = 5 * math.hypot(risk["standard_error"], advice["standard_error"])
    # With bursts and an uncertain rate together, the figures are an approximation.
    assert risk["mean_cost"] == approx(advice["cost"], abs=error + 0.01, rel=0.01)

    own = solved(keys | {"quantity": advice["quantity"]})
    assert {key: own.figure(key) for key in point} == point
    for row in result["neighbours"] if advice["feasible"] and not advice["dispose"] else ():
        if row["feasible"]:  # No neighbour beats the advice, and typing it does as well as its row.
            slack = 0.005 * abs(advice["cost"]) + 4 * advice["standard_error"]
            typed = solved(keys | {"quantity": row["quantity"]})
            assert advice["cost"] - slack <= typed.figure("cost") <= row["cost"] + slack


@seeds(500, 6, 100)
def test_an_own_plan_is_priced_as_the_advice_under_every_method(seed):
    keys = without(case(seed), "minimum_order", "pack_size", "purchase_limit") | {"quantity": 3}
    found = solved(keys).case
    for method in None, "optimal":
        other = solved(keys | {"method": method}).case
        assert other.advice.cost == approx(found.advice.cost)
        assert (other.course.cost, other.course.availability) == approx(
            (found.plan.cost, found.plan.availability)
        )


_NOT_IN_A_ROW = {"history", "mission_schedule", "Usage last 48 months", "fleet"}


def listed(seed):
    """A list of three of those parts. Its rows take no table, and its budget is the shared one."""
    drawn = (case(10 * seed + at) for at in range(20))
    rows = [each for each in drawn if not each.keys() & _NOT_IN_A_ROW][:3]
    return [without(row, "method") | {"part": f"P{at}"} for at, row in enumerate(rows)]


@seeds(600, 3, 60)
def test_a_list_has_the_advice_of_each_part_and_their_totals(seed):
    rows = listed(seed)
    result = in_full({"method": "advice", "parts": rows})
    alone = [advised(row | {"method": "advice"}) for row in rows]
    for row, best in zip(result["parts"], alone, strict=True):
        assert (row["quantity"], row["cost"], row["total"], row["availability"]) == approx(
            (best.quantity, best.cost, best.cost, best.availability)
        )
    total = approx(math.fsum(best.cost for best in alone))
    assert result["cost"] == result["advice_cost"] == total
    assert math.fsum(result["costs"].values()) == total
    assert result["budget_curve"] == result["advice_curve"]


@pytest.mark.parametrize("aim", ["cost", "availability"])
@seeds(700, 1, 25)
def test_any_shared_budget_is_answered_and_more_of_it_never_does_worse(seed, aim):
    rows = [without(row, "return_lead_time", "repair_mode") for row in listed(seed)]
    keys, last = {"method": "advice", "aim": aim, "parts": rows}, None
    for budget in 0, 3000, 9000, 40_000:
        found = solved(keys | {"shared_budget": budget})
        plan = found.case.plan
        assert len(found.case.solved) == len(rows) and plan.advised.purchase <= budget
        for row, free in zip(found.case.solved, plan.without_budget, strict=True):
            if free.feasible and not row.advice.feasible:
                assert budget < plan.needed and row.listed.name in found.recommendation
        if last and last[0] >= plan.needed and aim == "cost":
            assert plan.advised.cost <= last[1].cost + 0.005 * abs(last[1].cost)
        if last and last[0] >= plan.needed and aim == "availability":
            is_cheaper = plan.advised.cost < last[1].cost  # It may spare a dear modification.
            assert plan.advised.availability >= last[1].availability - 0.005 or is_cheaper
        last = budget, plan.advised
