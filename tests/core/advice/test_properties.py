"""What must hold for the advice, whatever features meet."""

import math
from statistics import fmean

from pytest import approx

import lastbuy
from tests.core.advice.brute_force import can_order
from tests.core.advice.drawn import case, seeds, with_calendar

CASES = seeds(40, 32, 200)


def drawn(seed):
    return case(seed, 5 + seed % 9, (0.1, 0.3, 0.9), exact=False)


def half_with_calendar(seed):
    part, new = drawn(seed)
    return with_calendar(part, seed, exact=False) if seed % 2 else part, new


@CASES
def test_it_meets_its_targets_and_no_allowed_plan_is_cheaper(seed):
    part, new = half_with_calendar(seed)
    advice = lastbuy.advise(part, new)
    best, slack = advice.best, 1e-6 * abs(advice.cost) + 8 * advice.best.standard_error + 1e-6
    assert best.allowed and can_order(part, best.quantity)
    assert sum(best.costs) + best.modification_cost == approx(best.cost)
    if best.feasible:
        served = best.profile.availability[part.delivery_time :]
        chances = ([1] * part.horizon + [part.extension_chance] * part.extension)[-len(served) :]
        is_lowest = part.availability_basis == "lowest" and not part.shelf_life
        reached = min(served) if is_lowest else fmean(served, chances)
        assert reached >= (part.min_availability or 0) - 1e-7
        assert best.cost <= (part.budget or math.inf)
    else:
        assert "No option meets the targets" in " ".join(advice.warnings[:2])

    rivals = [option for option in advice.options if option.allowed]
    if not (new and new.latest and new.latest <= part.horizon) and not best.simulated:
        for quantity in filter(lambda each: can_order(part, each), range(8)):
            rivals.append(lastbuy.evaluate(part, quantity, "optimal"))
            if "base-stock" in lastbuy.methods_for(part) and not rivals[-1].simulated:
                rivals += [
                    lastbuy.evaluate(part, quantity, "base-stock", levels=levels)
                    for levels in (None, 0, 1, 2, 3)
                ]
    for rival in rivals:
        if rival.feasible and not rival.simulated:
            assert best.feasible and best.cost <= rival.cost + slack


@CASES
def test_each_option_matches_a_simulation_of_its_own_rule(seed):
    part, new = half_with_calendar(seed)
    if part.storage_loss and (part.repair_yield or part.repair_lead_time > 1):
        part = part.replace(storage_loss=0.002)  # A high one is approximate, with a warning.
    for option in lastbuy.advise(part, new).options:
        risk = option.simulate(20_000, seed)
        error = math.hypot(risk.standard_error, option.standard_error)
        # With bursts and an uncertain rate together, the figures are an approximation.
        rough = 0.01 * (part.demand_uncertainty > 0 and part.variance_to_mean > 1)
        assert risk.mean_cost == approx(option.cost, abs=4.5 * error + 0.2, rel=rough), (
            option.option
        )
        if option.modify_at is None:
            delivered = 1 - risk.stock_outs.mean() / (
                part.horizon + part.extension * (part.extension_chance or 0)
            )
            assert delivered == approx(option.availability, abs=0.012)
