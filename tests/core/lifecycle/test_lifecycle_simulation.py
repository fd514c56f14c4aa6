"""The recursion against a simulation that reads only the decision table, and against itself."""

import numpy as np
import pytest

from lastbuy import lifecycle
from lastbuy.lifecycle._search import problems_of


def _random_part(seed):
    draw = np.random.default_rng(seed)
    return lifecycle.Part(
        horizon=6,
        installed_base=draw.integers(0, 9, 7).tolist(),
        fixed_demand=draw.integers(0, 3, 7).tolist(),
        failure_rate=0.15,
        initial_stock=int(draw.integers(4)),
        purchase_price=100,
        order_cost=draw.uniform(0, 200),
        moq=int(draw.integers(4)),
        max_order=[None, 5][seed % 2],
        holding_rate=0.2,
        backorder_cost=draw.uniform(100, 600),
        disposal_cost=draw.uniform(-50, 50),
        monitoring_cost=9,
        repairable=seed % 3 > 0,
        repair_cost=30,
        repair_yield=0.7,
        repair_window=1,
        life={0: 0.1, 2: 0.6, 9: 0.3},
        life_after_redesign={0: 0.3, 2: 0.7},
        miss_probability=0.3,
        unplanned_redesign_cost=250,
        planned_redesign_cost=80,
        planned_years=2,
        redesign_lead_time=1 + seed % 2,
        interest_rate=0.06,
    )


def _live_once(part, table, draw, surplus):
    """One life cycle under `unrestricted`; lives are drawn whole, not by hazard."""

    def design(born, life):
        last = born + draw.choice(list(life), p=list(life.values()))
        return born, last, last > 0 and draw.random() < part.miss_probability

    born, last, missed = design(0, part.life)
    stock, failed, ready, total = (
        part.initial_stock - surplus,
        0,
        None,
        surplus * part.disposal_cost,
    )
    for year in range(part.horizon + 1):
        if year == ready:
            (born, last, missed), ready = design(year, part.life_after_redesign), None
        supply = "open" if year < last else "last_call" if year == last and not missed else "closed"
        clock = year - born if supply == "open" else min(year - last, part.repair_window + 1)
        rows = table[year, supply, clock, born == 0, ready - year if ready else 0, failed]
        [rule] = [row for row in rows if row.stock_from <= stock <= row.stock_to]
        order = 0 if rule.order_up_to is None else rule.order_up_to - stock
        assert order == 0 or (supply != "closed" and part.moq <= order <= (part.max_order or order))
        tried = failed * (
            part.repairable and year < part.horizon and year - last <= part.repair_window
        )
        tried *= not rule.skip_repair
        failed = draw.poisson(part.failure_rate * part.installed_base[year])
        stock -= part.fixed_demand[year] + failed
        cost = (
            part.order_cost * (order > 0) + part.purchase_price * order + part.repair_cost * tried
        )
        cost += part.monitoring_cost * (supply != "closed") + part.backorder_cost * max(-stock, 0)
        cost += part.holding_rate * part.purchase_price * max(stock, 0)
        if rule.redesign:
            ready = year + part.redesign_lead_time
            cost += (
                part.planned_redesign_cost
                if year == part.planned_years
                else part.unplanned_redesign_cost
            )
        total += cost / (1 + part.interest_rate) ** year
        stock += order + draw.binomial(tried, part.repair_yield)
    return total + part.disposal_cost * max(stock, 0) / (1 + part.interest_rate) ** (
        part.horizon + 1
    )


@pytest.mark.parametrize("seed", range(4))
def test_simulation(seed):
    part, table, draw = _random_part(seed), {}, np.random.default_rng(seed)
    plan = lifecycle.evaluate(part, "unrestricted")
    if seed == 3:
        part = part.replace(initial_stock=25, holding_rate=0.5, repairable=True, repair_cost=70)
        plan = lifecycle.advise(part).plans["unrestricted"]
        assert plan.surplus and plan.repairs and any(row.skip_repair for row in plan.decisions())
    for row in plan.decisions(0):
        table.setdefault(row[:6], []).append(row)
    totals = np.array([_live_once(part, table, draw, plan.surplus) for _ in range(6000)])
    assert plan.objective == pytest.approx(totals.mean(), abs=4 * totals.std() / len(totals) ** 0.5)


@pytest.mark.parametrize("seed", range(12))
def test_both_passes_agree_and_freedom_never_costs(seed):
    part = _random_part(seed)
    plans = lifecycle.optimise(part).plans
    for name, problem in problems_of(part, part.strategies).items():
        assert plans[name].objective == pytest.approx(
            problem.solve(part.backorder_cost)[1], rel=1e-9
        )
        assert name == "rmb" or plans["unrestricted"].objective <= plans[name].objective * (
            1 + 1e-7
        )


@pytest.mark.parametrize("strategy", lifecycle.STRATEGIES)
@pytest.mark.parametrize("life", [1, 8])
def test_a_surprise_never_pays(strategy, life):
    part = _random_part(1).replace(life=3, monitoring_cost=0)
    regrets = [
        lifecycle.what_if(part, strategy, part.replace(life=life), year).regret
        for year in (0, 3, 99)
    ]
    assert regrets[0] == pytest.approx(0, abs=1e-6)
    assert -1e-4 <= regrets[1] <= regrets[2] + 1e-4
