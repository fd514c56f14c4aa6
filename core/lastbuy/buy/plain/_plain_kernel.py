"""The kernel that prepares and solves one plain part in a single call.

A plain part has the same inputs in every interval, so the last n intervals of its horizon are a
bridge of n intervals, and one backward pass prices every moment to modify.
"""

from typing import NamedTuple

import numpy as np

from lastbuy._counts import compiled_upper_count
from lastbuy._jit import Flags, Floats, Integers, inner, kernel, leaf
from lastbuy.buy.curves._choice import ROUNDING, TIE
from lastbuy.buy.curves._curves import add_up
from lastbuy.buy.engines.levels._follow_kernels import follow
from lastbuy.buy.engines.levels._sweep_kernels import BEST, GIVEN, sweep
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
# The columns of such a row.
HORIZON, FAILURES, VARIANCE_TO_MEAN, PRICE, _HOLDING, _REPAIR, _BACKORDER = range(7)
_REPAIR_YIELD, _RETURN_YIELD, _SALVAGE, _INTEREST, STOCK, _FAILED, _LEAD = range(7, 14)
_TOLERATED, _INSTALLED, UNCERTAINTY, TARGET, _MINIMUM, _PACK = range(14, 20)
IS_THESIS, LAST, _FORCED, INVESTMENT, _UPKEEP, _AFTER = range(20, 26)
OF_DEMAND = (HORIZON, FAILURES, VARIANCE_TO_MEAN, UNCERTAINTY)
EMPTY = -1.0
"""The value of an input that is not given."""


class Solved(NamedTuple):
    """A plain part with one repair rule, and what each opening and each date to modify costs."""

    forecast: Forecast
    cover: Floats
    flow: Flow
    charges: Charges
    levels: Integers
    costs: Floats
    """The charges by the intervals kept and the opening. The last row is for the whole horizon."""
    exact: Flags
    """Whether each of those costs is exact. The others are lower bounds."""
    orders: Integers
    """The order that leads to each opening. A surplus is disposed of."""
    outlays: Floats
    reaches: Flags
    """Whether each opening has the minimum availability."""
    modifying: Floats
    """The modification's cost by the intervals kept: infinite where that is not allowed."""
    most_demand: int
    stock: int
    after: float
    """The availability once the part is modified."""
    capped: bool
    """Whether the thesis's caps apply."""


@kernel
def solve_one(part: Floats) -> tuple[int, float, float]:
    """Return the optimum's opening, cost and availability; the opening is -1 if not proven."""
    progress = np.zeros(2, np.int64)
    solved, proven = solve_plain(part, np.zeros((0, 0, 0)), progress)
    stock = solved.stock
    totals = np.full(len(solved.outlays), np.inf)
    for opening in range(stock, len(totals)):
        if solved.orders[opening] == opening - stock and solved.reaches[opening]:
            totals[opening] = solved.costs[0, opening] + solved.outlays[opening]
    opening = _cheapest(totals)
    trace = follow_plain(solved, solved.flow, solved.levels, opening, progress)
    _, holding, repair, backorder, salvage, _, availability = add_up(trace, solved.charges)
    cost = solved.outlays[opening] + (holding + repair + backorder + salvage)
    return (opening if proven else -1), cost, availability


@inner
def follow_plain(
    solved: Solved, flow: Flow, levels: Integers, opening: int, progress: Integers
) -> Floats:
    """Return the trace of an opening under these levels, without the thesis's caps."""
    forecast, cover, most_demand = solved.forecast, solved.cover, solved.most_demand
    return follow(forecast, cover, flow, levels, no_purchases(), opening, most_demand, progress)


@leaf
def _cheapest(totals: Floats) -> int:
    """Return the first index whose total ties with the lowest."""
    lowest = np.inf
    for index in range(len(totals)):
        lowest = min(lowest, totals[index])
    index = 0
    while totals[index] > lowest + TIE * abs(lowest):
        index += 1
    return index


@inner
def solve_plain(part: Floats, cover: Floats, progress: Integers) -> tuple[Solved, bool]:
    """Solve a part by its optimal rule, and say whether that rule is proven to be optimal.

    `cover` is that of a part with the same uncertain demand, or else empty.
    """
    horizon, stock = int(part[HORIZON]), int(part[STOCK])
    demand, ratio = part[FAILURES], part[VARIANCE_TO_MEAN]
    uncertain = part[UNCERTAINTY] > LEAST_UNCERTAINTY and demand > 0
    lead = horizon if uncertain else int(part[_LEAD])
    series, discount = np.zeros((DISCOUNT + 1, horizon)), 1 / (1 + part[_INTEREST])
    nothing, installed = np.zeros(horizon, np.int64), np.zeros(horizon, np.int64)
    for interval in range(horizon):
        series[REPAIR, interval] = max(part[_REPAIR], 0)
        series[BACKORDER, interval] = max(part[_BACKORDER], 0)
        series[DEMAND, interval], series[RATIO, interval] = demand, ratio
        series[RETURNED, interval] = part[_RETURN_YIELD]
        installed[interval] = np.ceil(part[_INSTALLED] - 1e-9)
    complete(series, part[_HOLDING], 0.0, discount)
    charges = Charges(series[:DEMAND], part[_SALVAGE], discount)
    # With more keywords than these, Python builds the call in a way that numba cannot follow.
    flow = Flow(
        horizon,
        lead,
        return_lead=0,
        repair_yield=part[_REPAIR_YIELD],
        batch=False,
        repair_until=horizon,
        source_until=0,
        clears_backlog=False,
        failed=int(part[_FAILED]),
        tolerated=int(part[_TOLERATED]),
        harvest=nothing,
        to_come=nothing,
        harvested=0,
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
        forecast = known_forecast(series, flow.repair_yield, width, TAIL)
        cover = known_cover(forecast, flow, lead, window)

    minimum, pack = int(part[_MINIMUM]), int(part[_PACK])
    openings = stock + max(most_demand + window - stock, SHORTEST_CURVE, minimum) + pack
    costs = np.zeros((horizon + 1 if part[LAST] >= 0 else 1, openings))
    levels, outlays = np.full(max(horizon - lead, 0), NEVER), np.zeros(openings)
    proven = sweep(forecast, cover, flow, charges, BEST, levels, no_purchases(), costs, progress)
    orders, reaches = np.zeros(openings, np.int64), np.ones(openings, np.bool_)
    for opening in range(openings):
        order = -(-max(opening - stock, minimum) // pack) * pack if opening > stock else 0
        disposed, orders[opening] = stock + order - opening, order
        outlays[opening] = discount * (order * part[PRICE] - disposed * part[_SALVAGE])
    if part[TARGET] != EMPTY:
        risks, rates = np.zeros((1, openings)), np.zeros((DEMAND, horizon))
        for interval in range(horizon):
            rates[STOCK_OUT, interval] = 1 / horizon
        stock_outs = Charges(rates, salvage=0.0, discount=1.0)
        sweep(forecast, cover, flow, stock_outs, GIVEN, levels, no_purchases(), risks, progress)
        for opening in range(openings):
            reaches[opening] = 1 - risks[0, opening] >= part[TARGET] - ROUNDING
        proven = reaches[openings - pack]
    solved = Solved(
        forecast=forecast,
        cover=cover,
        flow=flow,
        charges=charges,
        levels=levels,
        costs=costs,
        exact=np.ones(costs.shape, np.bool_),
        orders=orders,
        outlays=outlays,
        reaches=reaches,
        modifying=_modifying(part, series[DISCOUNT]),
        most_demand=most_demand,
        stock=stock,
        after=part[_AFTER],
        capped=False,
    )
    return solved, proven


@inner
def _modifying(part: Floats, discounts: Floats) -> Floats:
    """Return the modification's cost for each number of intervals for which the part is kept."""
    horizon = len(discounts)
    modifying, upkeep = np.full(horizon + 1, np.inf), 0.0
    modifying[horizon] = np.inf if part[_FORCED] else 0.0
    for kept in range(horizon - 1, -1, -1):
        upkeep += part[_UPKEEP] * discounts[kept]
        if kept <= part[LAST]:
            modifying[kept] = upkeep + part[INVESTMENT] * discounts[kept]
    return modifying
