"""What the workshop is told, followed to the letter by a plain recursion, costs what is stated."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import lastbuy
from tests.core.advice.brute_force import BruteForce, _binomial, at
from tests.core.advice.drawn import case, seeds

CHOPPER = lastbuy.examples.brake_chopper()


class Follower(BruteForce):
    def __init__(self, part, new, step):
        super().__init__(part, new)
        self.step = step

    def decide(self, now, stock, waiting, coming, seen, kept, plan):
        return self.act(now, stock, waiting, coming, 0, seen, kept, plan)

    def act(self, now, stock, waiting, coming, sent, seen, kept, plan):
        part, weight, known = self.part, self.discount ** (now + 1), (seen, kept, plan)
        reserve = kept is not None and self.new and self.new.preparation is not None
        started = kept - self.new.preparation + 1 if reserve else None
        step = self.step(now + 1, stock + sum(coming) + sent, waiting, seen, started=started)
        if step.modify:
            due = now + self.new.preparation
            if due > now:
                until_then = self.act(now, stock, waiting, coming, sent, seen, due, plan)
                return self.modifying(due) + until_then
            sold = max(stock, 0) * part.salvage_value * self.discount ** max(now, 1)
            return self.modifying(due) - sold
        if step.purchases:
            bought = self.act(now, stock, waiting, coming, sent + 1, *known)
            return weight * part.second_source_price + bought
        if not step.repairs:
            return self.finish(now, stock, waiting, coming, sent, *known)
        if part.repair_mode == "batch":
            return self.batch(now, stock, waiting, sent, known, step.repairs)
        return weight * at(part.repair_cost, now) + sum(
            chance * self.act(now, stock, waiting - 1, coming, sent + worked, *known)
            for worked, chance in _binomial(1, part.repair_yield)
        )


def taken(option):
    """The harvest of each interval, without what is left in the ships."""
    return option.plan and tuple(option.plan._curve.problem.flow.harvest.tolist())


@seeds(0, 20, 40)
def test_each_step(seed):
    part, new = case(seed, 4, (0.15, 0.3))
    for option in lastbuy.advise(part, new).options:
        kept = option.modify_at - 1 if option.modify_at else part.horizon
        kept = None if option.option == "modify-when-needed" else kept
        follower = Follower(part, new, option.step)
        followed = follower.cost(option.quantity, option.dispose, kept, taken(option))
        # Asking again after a failed repair may start the modification an interval sooner.
        gain = 0.01 * abs(option.cost) * (kept is None)
        assert option.cost - gain - 1e-3 <= followed <= option.cost + 1e-3, option.option


@pytest.mark.parametrize("more", [{}, {"demand_uncertainty": 0.6}, {"second_source_price": 2e4}])
def test_the_printed_levels(more):
    keys = {"horizon": 4, "demand": 0.3, "tolerated_shortage": 1, "harvest": (0, 0, 1, 0)}
    part = CHOPPER.replace(**keys, **more, backorder_cost=60_000)
    best = lastbuy.advise(part).best

    def printed(interval, stock, waiting, seen, started=None):
        (row,) = (
            row
            for row in best.instructions
            if row.first <= interval <= row.last
            and (row.failures_from or 0) <= seen
            and (row.failures_to is None or seen <= row.failures_to)
        )
        repairs = bool(waiting and stock < row.repair_below)
        return lastbuy.Step(repairs, not waiting and stock < row.buy_below, False)

    followed = Follower(part, None, printed).cost(best.quantity, best.dispose, part.horizon)
    assert followed == approx(best.cost, rel=2e-4)  # the table leaves out unlikely counts


def test_the_states_count_real_stock_beside_redundancy_and_a_harvest():
    part = CHOPPER.replace(horizon=4, repair_yield=0, tolerated_shortage=2, harvest=(0, 0, 3, 0))
    states = lastbuy.evaluate(part, 1, "optimal").states()
    means = np.bincount(states.interval, states.probability * states.stock)[1:]
    assert means == approx([1, 0.875, 3.75, 3.625], abs=1e-6)


def test_the_fill_rate_without_repair():
    plan = lastbuy.evaluate(CHOPPER.replace(repair_yield=0), 4, "optimal")
    assert plan.fill_rate == approx(stats.poisson.sf(range(4), 5.5).sum() / 5.5)
    assert lastbuy.optimise(CHOPPER.replace(demand=0)).fill_rate == 1


def test_an_order_may_cost_exactly_the_limit():
    part = CHOPPER.replace(purchase_price=0.1, salvage_value=0, purchase_limit=0.3)
    assert lastbuy.advise(part).quantity == lastbuy.advise(part, quantity=3).quantity == 3


def test_demand_follows_the_fleet_and_its_age_at_the_middle_of_each_interval():
    found = lastbuy.demand_over_time(2, 2, final_installed_base=0.2, ageing=3)
    assert found == approx((2 * 0.8 * 2, 2 * 0.4 * 8))


def test_a_long_curve_is_thinned_out_except_around_the_order():
    plan = lastbuy.optimise(CHOPPER.replace(demand=25, repair_yield=0), "optimal")
    shown = [point.quantity for point in plan.curve]
    assert shown[0] == 0 and len(shown) < plan.quantity / 2
    assert set(range(plan.quantity - 10, plan.quantity + 11)) <= set(shown)


def test_the_range_of_a_counted_rate_is_that_of_its_gamma_law():
    found = lastbuy.uncertain_rate(CHOPPER.replace(horizon=4), 6, 48)
    for point in found.across:
        assert point[1] == approx(stats.gamma.ppf(point[0], 6.5, scale=1 / 48))


def test_a_price_break_far_beyond_the_need_is_taken_if_the_order_then_costs_less():
    part = CHOPPER.replace(holding_cost=0, salvage_value=0, price_breaks=[(400, 10)])
    assert lastbuy.advise(part).quantity == 400


def test_a_cheap_part_with_a_very_uncertain_rate_is_not_too_large():
    keys = {"purchase_price": 5, "holding_cost": 0.1875, "salvage_value": 0, "repair_cost": 2000}
    part = CHOPPER.replace(**keys, demand=1.125, demand_uncertainty=1.04, backorder_cost=50_000)
    plan = lastbuy.optimise(part, "optimal")
    assert plan.cost <= lastbuy.optimise(part.replace(repair_yield=0), "optimal").cost * 1.001
    risk = plan.simulate(50_000)
    assert risk.mean_cost == approx(plan.cost, abs=4 * risk.standard_error)
