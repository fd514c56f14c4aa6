"""The way to a plan: the search for its quantity, and then its swap ages and its warnings."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from lastbuy._jit import Integers
from lastbuy.warranty._inputs import MOST_INTERVALS, ONE_PRODUCT_METHODS, Fleet, Method
from lastbuy.warranty._problem import Problem
from lastbuy.warranty._result import Plan, Point, SwapAge, meets
from lastbuy.warranty._simulation import simulated_curve, usual_runs

_POINTS, _CLOSER_POINTS = 300, 40
_TIE = 1e-9
_VALUES, _SHORTER = 5, 10
_NONE = np.zeros(1, np.int64)
_SMALL_DEMAND, _FEW_RUNS = 5, 1000
_INTERVALS_PER_LIFE, _INTERVALS_PER_WARRANTY = 20, 50


def plan_for(fleet: Fleet, method: Method, quantity: int | None) -> Plan:
    """Return the plan that buys `quantity`, or the best plan if that is None."""
    problem = Problem(fleet)
    curve = _search(problem, method, quantity)
    best = _best(fleet, curve.values())
    for freer in _freer(problem, method, best) if fleet.stock and not best.quantity else ():
        if _beats(fleet, (priced := _search(freer, method, quantity))[0], best):
            problem, curve = freer, priced
            break
    point = _best(fleet, curve.values()) if quantity is None else curve[quantity]
    ages = tuple(_swap_ages(problem, method, point.quantity + fleet.stock))
    whole = ages and ages[0].warranty_left == fleet.warranty_years
    repairs = curve[0].cost
    if fleet.stock:
        repairs = _points(Problem(fleet.replace(stock=0)), method, _NONE)[0].cost
    return Plan(
        fleet,
        method,
        *point,
        feasible=meets(fleet, point),
        demand=problem.demand,
        swap_age=ages[0].from_age if whole else None,
        swap_ages=ages,
        curve=tuple(sorted(curve.values())),
        warnings=tuple(_warnings(problem, method)),
        repair_only=repairs + fleet.stock * fleet.scrap_cost,
        spare_value=problem.spare_value,
    )


def _freer(problem: Problem, method: Method, best: Point) -> list[Problem]:
    """Return the problems whose swap ages seem to use an ample stock better, the cheapest first.

    A spare that is held anyway is worth less than its price, and at least what scrapping brings.
    A short simulation is enough to rank them, since the one that is taken is priced in full.
    """
    fleet, costs = problem.fleet, {}
    if method in ONE_PRODUCT_METHODS:  # Their rule follows the stock already.
        return []
    runs = usual_runs(_SHORTER * fleet.size)
    for value in np.linspace(fleet.purchase_price, -fleet.scrap_cost, _VALUES + 1)[1:].tolist():
        (point,) = _points(other := Problem(fleet, value), method, _NONE, runs)
        if _beats(fleet, point, best):
            costs[other] = point.cost
    return sorted(costs, key=costs.__getitem__)


def _beats(fleet: Fleet, point: Point, best: Point) -> bool:
    return meets(fleet, point) and point.cost < best.cost - _TIE * abs(best.cost)


def _search(problem: Problem, method: Method, given: int | None) -> dict[int, Point]:
    """Price every quantity or, if there are very many, a selection that closes in on the best."""
    curve: dict[int, Point] = {}
    fleet, most = problem.fleet, problem.most
    if method == "simulation":  # Its demand differs a little from that on the grid.
        most += int(2 * problem.demand / fleet.intervals)
    most = max(most - fleet.stock, 3)
    wanted = _between(0, most, _POINTS)
    if given is not None:
        wanted |= {max(given - 1, 0), given, given + 1}
    while wanted:
        points = _points(problem, method, np.array(sorted(wanted), np.int64))
        curve |= {point.quantity: point for point in points}
        best = _best(fleet, curve.values()).quantity
        below = max((other for other in curve if other < best), default=best)
        above = min((other for other in curve if best < other <= most), default=best)
        wanted = _between(below, above, _CLOSER_POINTS) - curve.keys()
    return curve


def _points(
    problem: Problem, method: Method, quantities: Integers, runs: int | None = None
) -> list[Point]:
    if method == "normal":
        return problem.normal_curve(quantities)
    if method == "simulation":
        estimates = simulated_curve(problem, method, runs=runs, seed=0, quantities=quantities)
        return [Point(at.quantity, at.cost, at.fill_rate, at.no_stock_out) for at in estimates]
    return problem.own_curve(quantities, window=method == "swap-window")


def _between(low: int, high: int, steps: int) -> set[int]:
    return {*range(low, high, max(math.ceil((high - low) / steps), 1)), high}


def _best(fleet: Fleet, points: Iterable[Point]) -> Point:
    """Return the smallest of the cheapest points that meet the targets, or else the largest."""
    ordered = sorted(points)
    allowed = [point for point in ordered if meets(fleet, point)] or ordered[-1:]
    lowest = min(point.cost for point in allowed)
    return next(point for point in allowed if point.cost <= lowest + _TIE * abs(lowest))


def _swap_ages(problem: Problem, method: Method, quantity: int) -> Iterator[SwapAge]:
    whole = problem.fleet.intervals
    years = np.linspace(0, problem.fleet.warranty_years, whole + 1).tolist()
    rules: list[tuple[int | None, list[int], list[int]]] = []
    if method in ONE_PRODUCT_METHODS:
        _, first, last = problem.own_rule(window=method == "swap-window")
        for spares in range(min(quantity, len(first) - 1), 0, -1):
            rules.append((spares, first[spares].tolist(), last[spares].tolist()))
    elif quantity:
        rules.append((None, problem.first.tolist(), list(range(whole + 1))))
    for stock, begins, ends in rules:
        for left in range(whole, 0, -1):
            if begins[left] < left:
                yield SwapAge(years[left], years[begins[left]], years[ends[left]], stock)


def _warnings(problem: Problem, method: Method) -> Iterator[str]:
    fleet = problem.fleet
    if method == "normal" and 0 < problem.demand < _SMALL_DEMAND:
        yield (
            f"Only {problem.demand:.2g} swaps are expected, too few for the normal approximation: "
            "use the method 'simulation'."
        )
    # Rounding to intervals shifts the demand by a share of the order of one interval.
    if method == "normal" and problem.demand / fleet.intervals > problem.deviation[-1] > _TIE:
        yield (
            "With this many products, rounding to intervals matters as much as chance does: "
            "compare the simulation, or use more intervals."
        )
    if method == "simulation" and (runs := usual_runs(fleet.size)) < _FEW_RUNS:
        yield f"The chance of no stock-out is rough: it rests on {runs} simulated fleets."
    advised = math.ceil(_INTERVALS_PER_LIFE * fleet.warranty_years / fleet.weibull_scale - _TIE)
    if fleet.intervals < (advised := max(advised, _INTERVALS_PER_WARRANTY)):
        yield (
            "The intervals are long, which makes the figures rough: use "
            f"{min(advised, MOST_INTERVALS):,} intervals."
        )
