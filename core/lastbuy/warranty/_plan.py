"""The way to a plan: the search for its quantity, and then its swap ages and its warnings."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from lastbuy._jit import Integers
from lastbuy.warranty._inputs import MOST_INTERVALS, ONE_PRODUCT_METHODS, Fleet, Method
from lastbuy.warranty._problem import Problem
from lastbuy.warranty._result import Plan, Point, SwapAge
from lastbuy.warranty._simulation import simulated_curve, usual_runs

_POINTS, _CLOSER_POINTS = 300, 40
_TIE = 1e-9
_SMALL_DEMAND, _FEW_RUNS = 5, 1000
_INTERVALS_PER_LIFE, _INTERVALS_PER_WARRANTY = 20, 50


def plan_for(fleet: Fleet, method: Method, quantity: int | None) -> Plan:
    """Return the plan that buys `quantity`, or the best plan if that is None."""
    problem = Problem(fleet)
    curve = _search(problem, method, quantity)
    point = _best(fleet, curve.values()) if quantity is None else curve[quantity]
    ages = tuple(_swap_ages(problem, method, point.quantity))
    whole = ages and ages[0].warranty_left == fleet.warranty_years
    return Plan(
        fleet,
        method,
        *point,
        feasible=_meets(fleet, point),
        demand=problem.demand,
        swap_age=ages[0].from_age if whole else None,
        swap_ages=ages,
        curve=tuple(sorted(curve.values())),
        warnings=tuple(_warnings(problem, method)),
    )


def _search(problem: Problem, method: Method, given: int | None) -> dict[int, Point]:
    """Price every quantity or, if there are very many, a selection that closes in on the best."""
    curve: dict[int, Point] = {}
    most = problem.most
    if method == "simulation":  # Its demand differs a little from that on the grid.
        most += int(2 * problem.demand / problem.fleet.intervals)
    wanted = _between(0, most, _POINTS) | ({given} if given else set())
    while wanted:
        points = _points(problem, method, np.array(sorted(wanted), np.int64))
        curve |= {point.quantity: point for point in points}
        best = _best(problem.fleet, curve.values()).quantity
        below = max((other for other in curve if other < best), default=best)
        above = min((other for other in curve if best < other <= most), default=best)
        wanted = _between(below, above, _CLOSER_POINTS) - curve.keys()
    return curve


def _points(problem: Problem, method: Method, quantities: Integers) -> list[Point]:
    if method == "normal":
        return problem.normal_curve(quantities)
    if method == "simulation":
        estimates = simulated_curve(problem, method, runs=None, seed=0, quantities=quantities)
        return [Point(at.quantity, at.cost, at.fill_rate, at.no_stock_out) for at in estimates]
    return problem.own_curve(quantities, window=method == "swap-window")


def _between(low: int, high: int, steps: int) -> set[int]:
    return {*range(low, high, max(math.ceil((high - low) / steps), 1)), high}


def _meets(fleet: Fleet, point: Point) -> bool:
    return point.fill_rate >= fleet.min_fill_rate and point.no_stock_out >= fleet.min_no_stock_out


def _best(fleet: Fleet, points: Iterable[Point]) -> Point:
    """Return the smallest of the cheapest points that meet the targets, or else the largest."""
    ordered = sorted(points)
    allowed = [point for point in ordered if _meets(fleet, point)] or ordered[-1:]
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
