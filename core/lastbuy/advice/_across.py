"""The advice across other minimum availabilities, and across the rates that a count allows."""

from lastbuy._running import report
from lastbuy.advice._advise import Advice, choose
from lastbuy.advice._if_uncertain import is_quick
from lastbuy.advice._pricer import Pricer
from lastbuy.advice._scenario import Scenario
from lastbuy.buy._frontier import frontier
from lastbuy.buy._solve import search_for
from lastbuy.buy._uncertain import RatePoint, rates_across
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.plan._figures import Point

_TARGETS = (0.9, 0.95, 0.98, 0.99)


def advised_frontier(scenario: Scenario, advice: Advice) -> tuple[Point, ...]:
    """Return the advice and those for other targets, rising in cost and availability."""
    part, best = scenario.advised_part or scenario.part, advice.best
    if scenario.modification is None:
        points = [*frontier(part, "advice")]
    else:
        points = []
        for done, target in enumerate(_TARGETS):
            report("Tracing the frontier", done / len(_TARGETS))
            if target != part.min_availability:
                other = part.replace(min_availability=target, budget=None)
                points.append(_advised(scenario, other, advice))
    # The searches differ by their tolerance, and the advice is the one that counts.
    own = Point(best.quantity, best.cost, best.availability)
    below = (
        each for each in points if each.cost < own.cost and each.availability < own.availability
    )
    above = (
        each for each in points if each.cost > own.cost and each.availability > own.availability
    )
    found: list[Point] = []
    for point in sorted([*below, own, *above], key=lambda each: each.cost):
        is_new = point is own or abs(point.cost - own.cost) > 1e-6 * abs(own.cost)
        if is_new and (not found or point.availability > found[-1].availability):
            found.append(point)
    return tuple(found)


def advised_by_rate(
    scenario: Scenario, advice: Advice, failures: int, intervals: float, reference: float
) -> tuple[RatePoint, ...]:
    """Return what the advice would be if the rate were known. See `uncertain_rate`."""
    part = (scenario.advised_part or scenario.part).replace(demand_uncertainty=0)
    return tuple(
        RatePoint(share, rate, *_advised(scenario, known, advice))
        for share, rate, known in rates_across(part, failures, intervals, reference)
    )


def _advised(scenario: Scenario, part: Part, advice: Advice) -> Point:
    """Return the advice for a changed part. A large case only keeps a reserve that it advises."""
    may_reserve = advice.best.option == "modify-when-needed" or is_quick(scenario)
    pricer = Pricer(
        search_for(part, "optimal", None), scenario.modification, may_reserve=may_reserve
    )
    best, _ = choose(pricer, None)
    return Point(best.quantity, best.cost, best.availability)
