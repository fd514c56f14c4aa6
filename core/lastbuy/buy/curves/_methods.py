"""The rule of each method, with the curve that prices it."""

import math

from lastbuy._jit import Floats, Integers
from lastbuy.buy.curves._curves import Curve, ThesisCurve
from lastbuy.buy.curves._simulated_curves import SimulatedCurve
from lastbuy.buy.engines.grid import _grid
from lastbuy.buy.engines.levels import _levels
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._method import Method
from lastbuy.buy.problem._arrays import Charges
from lastbuy.buy.problem._estimates import highest_price
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._rules import Rule


def finds_its_own_rule(part: Part, method: Method) -> bool:
    """Say whether the method searches for the best rule, and does not follow base-stock levels.

    A part that cannot be repaired has no use for such levels under `base-stock` either.
    """
    return method == "optimal" or (method == "base-stock" and part.repair_cost is None)


def curve_for(problem: Problem, method: Method, levels: Integers | None = None) -> Curve:
    """Return the method's rule, priced in the fastest way that is exact, or else simulated."""
    is_free = levels is None and finds_its_own_rule(problem.part, method)
    if is_free and (curve := optimal_curve(problem)):
        return curve
    rule = _levels.thesis_rule(problem) if levels is None else _levels.given_rule(problem, levels)
    if method == "thesis":
        return ThesisCurve(problem, rule)
    if method != "optimal" and (_levels.applies(problem, rule) or _grid.applies(problem)):
        return Curve(problem, rule)
    return SimulatedCurve(problem, rule)


def optimal_curve(problem: Problem, price: float = 0.0) -> Curve | None:
    """Return the best rule when a point of availability is worth price / 100; None if not exact.

    An infinite price gives the rule that spares no cost.
    """
    if price == math.inf:
        return _most_available(problem)
    found = best_rule(problem, problem.priced(price) if price else problem.charges, bool(price))
    return found and Curve(problem, *found, price)


def best_rule(problem: Problem, charges: Charges, is_priced: bool) -> tuple[Rule, Floats] | None:
    """Return the best rule for these charges and its totals; None if there is no exact one."""
    if not problem.on_grid:
        rule, totals, proven = _levels.best_rule(problem, charges)
        # A priced rule need only be good: it is evaluated exactly, and a level is easy to follow.
        # Between thinned-out outlooks values are interpolated, which can fake a second valley.
        thinned = problem.forecast.learns and problem.forecast.seen.max() >= max(problem.outlooks)
        # With a return lead time no other engine could do better.
        will_do = proven or is_priced or thinned or problem.is_coarse or not _grid.applies(problem)
        if will_do and _levels.applies(problem, rule):
            return rule, totals
    if (problem.repairs or problem.expires_under_way) and not _grid.applies(problem):
        return None
    return _grid.best_rule(problem, charges)


def _most_available(problem: Problem) -> Curve | None:
    # Repairing all at once is not the best that can be done if parts are then lost on the shelf.
    if problem.flow.source_until or problem.reserve or len(problem.flow.losses):
        found = optimal_curve(problem, highest_price(problem))
        return found and Curve(problem, found.rule)  # Such a price would drown the cost.
    rule = _levels.repair_all(problem)
    exact = _levels.applies(problem, rule) or _grid.applies(problem)
    return Curve(problem, rule) if problem.repairs and exact else None
