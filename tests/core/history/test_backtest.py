from math import nan

import numpy as np
import pytest
from pytest import approx

import lastbuy
from lastbuy import InputError, Part
from lastbuy.history import backtest
from lastbuy.history._cut import _by_interval
from lastbuy.history._play import play

PART = Part(
    horizon=8, demand=0.6, purchase_price=100, holding_cost=2, backorder_cost=150, repair_yield=0
)
REPAIRED = PART.replace(repair_yield=0.7, repair_cost=30, salvage_value=10, interest_rate=0.02)


def test_the_rule_of_thumb_by_hand():
    # Mean 0.5, four periods, 25% more: 3 parts. The stock runs 1, 1, -1, -1.
    found = backtest([PART.replace(stock=9)], [[1, 0, 1, 0, 2, 0, 2, 0]]).outcomes[-1]
    assert found == ("rule-of-thumb", 3, 300, None, 0.5, None, 300 + 2 * 2 + 2 * 150, None)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"demand_uncertainty": 0.7},
        {"repair_mode": "batch"},
        {"repair_lead_time": 2, "return_lead_time": 1, "return_yield": 0.8},
        {"tolerated_shortage": 1},
    ],
)
def test_playing_the_models_own_demand_gives_its_exact_figures(changes):
    part = REPAIRED.replace(**changes)
    plan, draw = lastbuy.optimise(part, "optimal"), np.random.default_rng(1)
    shape = 1 / max(part.demand_uncertainty**2, 1e-9)
    demands = draw.poisson(0.6 * draw.gamma(shape, 1 / shape, (5000, 1)), (5000, 8)).tolist()
    played = np.array(
        [play(part, plan.quantity, plan, row, 1, at) for at, row in enumerate(demands)]
    )
    errors = played.std(axis=0) / len(played) ** 0.5
    assert (abs(played.mean(axis=0) - (plan.cost, plan.availability)) < 3.5 * errors).all()


def test_history_keeps_its_promise_where_the_plain_rate_does_not():
    draw = np.random.default_rng(2)
    counts = draw.poisson(draw.gamma(1, 0.15, (500, 1)), (500, 48))
    ours, plain, _ = backtest([PART] * 500, counts).outcomes
    assert ours.delivered == approx(ours.promised, abs=3 * ours.standard_error)
    assert plain.delivered < plain.promised - 0.04
    assert ours.delivered_cost < plain.delivered_cost


def test_the_plan_never_sees_what_is_played():
    one, other = (backtest([PART], [[1, 0, 2, last, last]], seen=3) for last in (0, 9))
    assert [each[:4] for each in one.outcomes] == [each[:4] for each in other.outcomes]
    assert (one.outcomes[0].delivered, other.outcomes[0].delivered) == (1, 0)


def test_periods_become_intervals():
    draw = np.random.default_rng(0)
    assert _by_interval([1, 2, 3, 4, 5, 6, 7], 3, 2, draw) == [6, 15]
    spread = _by_interval([4000, 0], 0.25, 8, draw)
    assert (sum(spread[:4]), spread[4:]) == (4000, [0] * 4)
    assert spread[:4] == approx([1000] * 4, abs=100)


def test_what_cannot_be_played():
    assert backtest([PART] * 2, [[nan, nan, 1, 0], [1, 0, 1, 0]]).played == (1,)
    for counts, options, reason in (
        ([[1, 0]], {}, "too short"),
        ([[1, 0, 1]], {"seen": 3}, "from 2 to 2"),
        ([[1, 0, 1]] * 2, {}, "2 rows for 1 parts"),
        ([[1, 0, 1, 1]], {"periods_per_interval": 3}, "a whole interval"),
    ):
        with pytest.raises(InputError, match=reason):
            backtest([PART], counts, **options)
