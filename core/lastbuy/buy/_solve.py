"""Finding the best last time buy, or pricing a given one.

In interval t, with net stock I and N failed parts waiting, repairs are tried one after another and
arrive at t + 1. With L_t the mean holding and backorder charge, D the demand and y the yield:

    E_t(I, N) = discount * mean V_(t+1)(I - D, N + D)                       stop
    R_t(I, N) = repair_cost + y * W_t(I + 1, N - 1) + (1 - y) * W_t(I, N - 1)   try one more
    V_t(I, N) = L_t(I) + W_t(I, N), with W_t either E_t or R_t, as the method chooses
    cost = discount * (quantity * purchase_price + V_1(stock + quantity, failed_stock))

Each law of demand, and each distribution carried forward, drops at most 1e-15 at either end.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from numbers import Real

import numpy as np

from lastbuy._errors import refusal
from lastbuy._jit import Integers
from lastbuy.buy.curves._choice import Goal
from lastbuy.buy.curves._curves import Curve
from lastbuy.buy.curves._methods import finds_its_own_rule
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._method import Method, checked_method, rule_of
from lastbuy.buy.part._order import objection
from lastbuy.buy.plain._plain import is_plain, plain_inputs
from lastbuy.buy.plain._plain_kernel import EMPTY, NO_MODIFICATION, solve_one
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.problem._prepare import TAIL, prepare
from lastbuy.buy.problem._rules import ALWAYS, NEVER
from lastbuy.buy.search._disposal import AS_ADVISED
from lastbuy.buy.search._search import Search

Levels = float | Sequence[float] | None


def optimise(part: Part, method: Method | None = None, *, levels: Levels = None) -> Plan:
    """Find the best last order for keeping the part to its horizon. `advise` weighs all options.

    That is the cheapest plan that reaches the minimum availability. With only a budget, it is the
    most available plan that fits.

    Parameters
    ----------
    part : Part
        The part, its costs and its targets.
    method : {"thesis", "optimal", "base-stock", "advice"}, optional
        `thesis` reproduces the tool of Hellegers (2017), `base-stock` is its repair rule without
        its two caps, and `optimal` is the exact optimum. `advice` is `optimal` on the terms of
        `advise`: a budget is only a ceiling, and parts may be disposed of. The default is `thesis`,
        or `optimal` for a part with order terms, or with anything that `thesis` lacks.
    levels : int or a sequence, optional
        The stock to repair up to, in place of the base-stock levels: one for all intervals, or one
        for each.

    Returns
    -------
    Plan
        The best plan; if none meets the targets, the nearest, with `feasible` false.

    Raises
    ------
    InputError
        If the method lacks an input that the part uses; `TooLargeError` if it would take too long.

    Examples
    --------
    >>> import lastbuy
    >>> optimise(lastbuy.examples.brake_chopper(), "optimal").summary()
    'Buy 2: expected cost 91,256.71, availability 94.86% (optimal).'
    """
    plan = _plain_optimum(part) if method == "optimal" and levels is None else None
    return plan or solve(part, method, None, levels)


def _plain_optimum(part: Part) -> Plan | None:
    """Solve a plain part in one call of a kernel. Return None if it needs the general search."""
    if part.delivery_time or (inputs := plain_inputs(part)) is None or not is_plain(inputs):
        return None
    opening, cost, availability = solve_one(np.array([*inputs, EMPTY, 0.0, *NO_MODIFICATION]))
    if opening < 0:
        return None
    curve = partial(_optimal_curve, part)
    return Plan("optimal", opening - part.stock, cost, availability, curve, opening)


def _optimal_curve(part: Part) -> Curve:
    return search_for(part, "optimal", None).curve


def evaluate(
    part: Part, quantity: int, method: Method | None = None, *, levels: Levels = None
) -> Plan:
    """Return the plan for a given order.

    Parameters
    ----------
    part, method, levels
        The part, the method and the repair levels, as `optimise` takes them.
    quantity : int
        The parts to order.

    Returns
    -------
    Plan

    Raises
    ------
    InputError
        If `optimise` would raise it, or if the order terms do not allow the quantity.

    Examples
    --------
    >>> import lastbuy
    >>> round(evaluate(lastbuy.examples.brake_chopper(), 3).cost, 2)
    97569.46
    """
    if not _is_count(quantity):
        raise refusal("quantity", f"must be a whole number of 0 or more, not {quantity!r}")
    return solve(part, method, int(quantity), levels)


def solve(
    part: Part, method: Method | None, quantity: int | None, levels: Levels, tail: float = TAIL
) -> Plan:
    search = search_for(part, method, quantity, levels, tail)
    goal = Goal(part.budget, part.min_availability)
    if method == "advice":
        return replace(search.best(goal.as_ceiling(), quantity, AS_ADVISED), method=method)
    return search.best(goal, quantity)


def search_for(
    part: Part,
    method: Method | None,
    quantity: int | None,
    levels: Levels = None,
    tail: float = TAIL,
) -> Search:
    """Check the arguments, and prepare a search that reaches the given quantity and levels."""
    method = rule_of(checked_method(part, method))
    check_order(part, quantity)
    given = None if levels is None else _given_levels(part, method, levels)
    at_least = quantity + 10 if quantity else 0
    if given is not None:
        at_least += int(given[given < ALWAYS].max(initial=0))
    needs_rule = given is not None or not finds_its_own_rule(part, method)
    problem = prepare(part, tail=tail, at_least=at_least, needs_rule=needs_rule)
    if given is not None:  # The user gives stocks, and the kernels take positions.
        given += (np.abs(given) < ALWAYS) * (
            part.tolerated_shortage + (problem.flow.to_come + problem.flow.withheld)[: len(given)]
        )
    return Search(problem, method, given)


def check_order(part: Part, quantity: int | None) -> None:
    """Refuse an order that the supplier's terms do not allow."""
    if quantity and (reason := objection(part, quantity)):
        raise refusal("quantity", reason)


def _is_count(value: object) -> bool:
    return isinstance(value, Real) and 0 <= float(value) < 1e15 and float(value).is_integer()


def _given_levels(part: Part, method: Method, levels: float | Sequence[float]) -> Integers:
    if method == "optimal":
        raise refusal("levels", "the method 'optimal' finds its own rule; choose 'base-stock'")
    count = max(part.horizon - part.repair_lead_time, 0)
    values = list(levels) if isinstance(levels, Sequence | np.ndarray) else [levels] * count
    if not count <= len(values) <= part.horizon:
        reason = f"has {len(values)} values; give one, or one for each of the {count} intervals"
        raise refusal("levels", f"{reason} in which a repair can start")
    endless = {-math.inf: NEVER, math.inf: ALWAYS}
    for value in values:
        if value not in endless and not _is_count(value):
            raise refusal("levels", f"must be whole numbers of 0 or more, not {value!r}")
    return np.array([endless.get(value) or int(value) for value in values[:count]], np.int64)
