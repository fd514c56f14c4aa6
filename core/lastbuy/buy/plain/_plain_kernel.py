"""The kernel that prepares and solves one plain part in a single call.

A plain part has the same inputs in every interval, so the last n intervals of its horizon are a
bridge of n intervals, and one backward pass prices every moment to modify.
"""

from typing import NamedTuple

import numpy as np

from lastbuy._counts import compiled_upper_count
from lastbuy._jit import Floats, Integers, inner, kernel, leaf
from lastbuy.buy.curves._choice import ROUNDING, TIE
from lastbuy.buy.curves._curves import add_up
from lastbuy.buy.engines.levels._backward_kernels import BEST, GIVEN, sweep
from lastbuy.buy.engines.levels._forward_kernels import follow
from lastbuy.buy.problem._arrays import BACKORDER, REPAIR, STOCK_OUT, Charges, Flow, Forecast
from lastbuy.buy.problem._cover import known_cover, opening_cover
from lastbuy.buy.problem._forecast import Mixture, gamma_nodes, most_failures
from lastbuy.buy.problem._prepare import (
    DEMAND,
    DISCOUNT,
    LEAST_UNCERTAINTY,
    RATIO,
    RETURNED,
    TAIL,
    UNCERTAIN_TAIL,
    complete,
    known_forecast,
    no_forecast,
)
from lastbuy.buy.problem._problem import SHORTEST_CURVE
from lastbuy.buy.problem._rules import NEVER, no_purchases

# A part is these inputs, then whether its method is the thesis's, and then its modification: the
# most intervals before it (-1 for none), whether it is forced, its investment, its upkeep and its
# availability.
NO_MODIFICATION = (-1, False, 0.0, 0.0, 0.0)
KEYS = (
    "horizon",
    "demand",
    "variance_to_mean",
    "purchase_price",
    "holding_cost",
    "repair_cost",
    "backorder_cost",
    "repair_yield",
    "return_yield",
    "salvage_value",
    "interest_rate",
    "stock",
    "failed_stock",
    "repair_lead_time",
    "tolerated_shortage",
    "installed_base",
    "demand_uncertainty",
    "min_availability",
    "minimum_order",
    "pack_size",
)
_TOLERATED, _INSTALLED, UNCERTAINTY, TARGET, _MINIMUM, _PACK = range(14, 20)
IS_THESIS, LAST, _FORCED, INVESTMENT, _UPKEEP, _AFTER = range(20, 26)
OF_DEMAND = (0, 1, 2, UNCERTAINTY)
EMPTY = -1.0
"""Stands for an input that is not given."""


class Solved(NamedTuple):
    forecast: Forecast
    cover: Floats
    flow: Flow
    charges: Charges
    levels: Integers
    outlays: Floats
    """By opening: infinite where the order terms or the target rule it out."""
    modifying: Floats
    """By the intervals kept: infinite where that is not allowed."""
    most_demand: int
    stock: int
    after: float
    capped: bool


@kernel
def solve_one(part: Floats) -> tuple[int, float, float]:
    """The optimum's opening, cost and availability; the opening is -1 if it is not proven."""
    pulse = np.zeros(2, np.int64)
    solved, costs, proven = solve_plain(part, np.zeros((0, 0, 0)), pulse)
    opening = solved.stock + cheapest(costs[0, solved.stock :], solved.outlays[solved.stock :])
    trace = follow(
        solved.forecast,
        solved.cover,
        solved.flow,
        solved.levels,
        no_purchases(),
        opening,
        solved.most_demand,
        pulse,
    )
    _, holding, repair, backorder, salvage, _, availability = add_up(trace, solved.charges)
    cost = solved.outlays[opening] + (holding + repair + backorder + salvage)
    return (opening if proven else -1), cost, availability


@leaf
def cheapest(totals: Floats, outlays: Floats) -> int:
    """The first of those that tie."""
    lowest = np.inf
    for index in range(len(totals)):
        lowest = min(lowest, totals[index] + outlays[index])
    index = 0
    while totals[index] + outlays[index] > lowest + TIE * abs(lowest):
        index += 1
    return index


@inner
def solve_plain(part: Floats, cover: Floats, pulse: Integers) -> tuple[Solved, Floats, bool]:
    """The optimum; its cost by the intervals kept and the opening; and whether it is proven.

    `cover` is that of a part with the same uncertain demand, or else empty.
    """
    demand, ratio, price, holding, repair, backorder, repair_yield, returned, salvage, interest = (
        part[1:11]
    )
    horizon, stock, failed, lead = int(part[0]), int(part[11]), int(part[12]), int(part[13])
    series, discount = np.zeros((DISCOUNT + 1, horizon)), 1 / (1 + interest)
    nothing, installed = np.zeros(horizon, np.int64), np.zeros(horizon, np.int64)
    for interval in range(horizon):
        series[REPAIR, interval], series[BACKORDER, interval] = max(repair, 0), max(backorder, 0)
        series[DEMAND, interval], series[RATIO, interval] = demand, ratio
        series[RETURNED, interval], installed[interval] = returned, np.ceil(part[_INSTALLED] - 1e-9)
    complete(series, holding, 0.0, discount)
    charges = Charges(series[:DEMAND], salvage, discount)
    uncertain = part[UNCERTAINTY] > LEAST_UNCERTAINTY and demand > 0
    lead = horizon if uncertain else lead
    flow = Flow(
        horizon=horizon,
        lead=lead,
        return_lead=0,
        repair_yield=repair_yield,
        batch=False,
        repair_until=horizon,
        source_until=0,
        clears_backlog=False,
        failed=failed,
        tolerated=int(part[_TOLERATED]),
        harvest=nothing,
        to_come=nothing,
        harvest_yield=1.0,
        installed=installed,
        tail=UNCERTAIN_TAIL if uncertain else TAIL,
    )
    if uncertain:
        if not len(cover):
            factors, chances = gamma_nodes(part[UNCERTAINTY] ** -2, demand * horizon / ratio)
            mixture = Mixture(series[DEMAND], series[RATIO], factors, chances)
            cover = opening_cover(mixture, flow, most_failures(mixture, flow.tail))
        forecast, window, most_demand = no_forecast(series), 1, cover.shape[2] - 1
    else:
        window = compiled_upper_count(demand * min(lead + 1, horizon), ratio, TAIL) + 1
        most_demand = compiled_upper_count(demand * horizon, ratio, TAIL)
        width = compiled_upper_count(demand, ratio, TAIL) + 1
        forecast = known_forecast(series, repair_yield, width, TAIL)
        cover = known_cover(forecast, flow, lead, window)

    minimum, pack = int(part[_MINIMUM]), int(part[_PACK])
    openings = stock + max(most_demand + window - stock, SHORTEST_CURVE, minimum) + pack
    costs = np.zeros((horizon + 1 if part[LAST] >= 0 else 1, openings))
    levels, outlays = np.full(max(horizon - lead, 0), NEVER), np.zeros(openings)
    proven = sweep(forecast, cover, flow, charges, BEST, levels, no_purchases(), costs, pulse)
    for opening in range(openings):
        order = opening - stock
        outlays[opening] = discount * order * (price if order > 0 else salvage)
        if order > 0 and (order < minimum or order % pack):
            outlays[opening] = np.inf
    if part[TARGET] != EMPTY:
        risks, stock_outs = np.zeros((1, openings)), np.zeros((DEMAND, horizon))
        for interval in range(horizon):
            stock_outs[STOCK_OUT, interval] = 1 / horizon
        sweep(
            forecast,
            cover,
            flow,
            Charges(stock_outs, 0.0, 1.0),
            GIVEN,
            levels,
            no_purchases(),
            risks,
            pulse,
        )
        for opening in range(openings):
            if 1 - risks[0, opening] < part[TARGET] - ROUNDING:
                outlays[opening] = np.inf
        proven = 1 - risks[0, openings - pack] >= part[TARGET] - ROUNDING
    modifying, upkeep = np.full(horizon + 1, np.inf), 0.0
    modifying[horizon] = np.inf if part[_FORCED] else 0.0
    for kept in range(horizon - 1, -1, -1):
        upkeep += part[_UPKEEP] * series[DISCOUNT, kept]
        if kept <= part[LAST]:
            modifying[kept] = upkeep + part[INVESTMENT] * series[DISCOUNT, kept]
    solved = Solved(
        forecast,
        cover,
        flow,
        charges,
        levels,
        outlays,
        modifying,
        most_demand,
        stock,
        part[_AFTER],
        False,
    )
    return solved, costs, proven
