"""The kernel that prepares and solves one plain part in a single call.

A plain part that may be modified has the same inputs in every interval. So the last n intervals of
its horizon are a bridge of n intervals, and one backward pass prices every moment to modify.
"""

from typing import NamedTuple

import numpy as np

from lastbuy._counts import compiled_upper_count, total
from lastbuy._jit import Flags, Floats, Integers, inner, kernel, leaf
from lastbuy.buy.curves._choice import ROUNDING, TIE
from lastbuy.buy.curves._curves import add_up
from lastbuy.buy.engines.levels._follow_kernels import follow
from lastbuy.buy.engines.levels._sweep_kernels import BEST, GIVEN, sweep
from lastbuy.buy.problem._arrays import (
    BACKORDER,
    ENDING,
    HOLDING,
    REPAIR,
    STOCK_OUT,
    Charges,
    Flow,
    Forecast,
)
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
from lastbuy.buy.problem._rules import NEVER, no_purchases
from lastbuy.buy.problem._sizes import SHORTEST_CURVE

# A part is these inputs, the place of its fleet plan (-1 for none), whether its method is the
# thesis's, and then its modification: the most intervals before it (-1 for none), whether it is
# forced, its investment, its upkeep and its availability.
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
    "delivery_time",
    "extension",
    "extension_chance",
    "availability_basis",
)
# The columns of such a row.
HORIZON, FAILURES, VARIANCE_TO_MEAN, PRICE, _HOLDING, _REPAIR, _BACKORDER = range(7)
_REPAIR_YIELD, _RETURN_YIELD, _SALVAGE, _INTEREST, STOCK, _FAILED, _LEAD = range(7, 14)
_TOLERATED, _INSTALLED, UNCERTAINTY, TARGET, _MINIMUM, _PACK = range(14, 20)
DELIVERY, EXTENSION, _CHANCE, IS_LOWEST, FLEET = range(20, 25)
IS_THESIS, LAST, _FORCED, INVESTMENT, _UPKEEP, _AFTER = range(25, 31)
OF_DEMAND = (HORIZON, FAILURES, VARIANCE_TO_MEAN, UNCERTAINTY, EXTENSION, _CHANCE, FLEET)
# The rows of a fleet plan are each interval's demand as a share of the mean, and its fleet.
SHARES, INSTALLED = range(2)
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
    delivery: int
    weights: Floats
    """What each interval's risk counts for against the minimum availability."""


@kernel
def solve_one(part: Floats) -> tuple[int, float, float]:
    """Return the optimum's opening, cost and availability; the opening is -1 if not proven."""
    progress = np.zeros(2, np.int64)
    solved, proven = solve_plain(part, np.zeros((0, 0, 0)), np.zeros((0, 0, 0)), progress)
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
    purchases, as_it_is = no_purchases(), (np.zeros(0), np.zeros((0, 3, 0)))
    for interval in range(solved.delivery):
        flow.withheld[interval] = max(opening - solved.stock, 0)
    return follow(
        forecast, cover, flow, levels, purchases, as_it_is, opening, most_demand, progress
    )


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
def _series(part: Floats, fleets: Floats) -> tuple[Floats, Integers]:
    """Return the figures by interval as `prepare` has them, and the installed base."""
    certain, fleet, chance = int(part[HORIZON]), int(part[FLEET]), part[_CHANCE]
    horizon = certain + (int(part[EXTENSION]) if chance > 0 else 0)
    series, installed = np.zeros((DISCOUNT + 1, horizon)), np.zeros(horizon, np.int64)
    complete(series, part[_HOLDING], 0.0, 1 / (1 + part[_INTEREST]))
    for interval in range(horizon):
        share, base, served = 1.0, part[_INSTALLED], 1.0 if interval < certain else chance
        if fleet >= 0:
            share = fleets[fleet, SHARES, min(interval, certain - 1)]
            base = fleets[fleet, INSTALLED, min(interval, certain - 1)]
        series[REPAIR, interval] = served * max(part[_REPAIR], 0)
        series[BACKORDER, interval] = served * max(part[_BACKORDER], 0)
        series[HOLDING, interval] *= served
        series[DEMAND, interval] = part[FAILURES] * share
        series[RATIO, interval] = part[VARIANCE_TO_MEAN]
        series[RETURNED, interval] = part[_RETURN_YIELD]
        installed[interval] = np.ceil(base - 1e-9)
    if horizon > certain:
        series[ENDING, certain - 1], series[ENDING, horizon - 1] = 1 - chance, chance
    return series, installed


@inner
def _weights(part: Floats, horizon: int) -> Floats:
    """Return the weights of the minimum. Without repair, the last interval is the worst."""
    weights = np.zeros(horizon)
    for interval in range(horizon - 1 if part[IS_LOWEST] else int(part[DELIVERY]), horizon):
        weights[interval] = 1.0 if interval < part[HORIZON] else part[_CHANCE]
    return weights / total(weights, 0, horizon - 1)


@inner
def solve_plain(
    part: Floats, fleets: Floats, cover: Floats, progress: Integers
) -> tuple[Solved, bool]:
    """Solve a part by its optimal rule, and say whether that rule is proven to be optimal.

    `cover` is that of a part with the same uncertain demand, or else empty.
    """
    (series, installed), stock, ratio = (
        _series(part, fleets),
        int(part[STOCK]),
        part[VARIANCE_TO_MEAN],
    )
    horizon, discount, peak = len(installed), 1 / (1 + part[_INTEREST]), part[FAILURES]
    failures = total(series[DEMAND], 0, horizon - 1)
    for interval in range(horizon):
        peak = max(peak, series[DEMAND, interval])
    uncertain = part[UNCERTAINTY] > LEAST_UNCERTAINTY and failures > 0
    lead, delivery = horizon if uncertain else int(part[_LEAD]), int(part[DELIVERY])
    charges, nothing = (
        Charges(series[:DEMAND], part[_SALVAGE], discount),
        np.zeros(horizon, np.int64),
    )
    # With many keywords, Python builds a call in a way that numba cannot follow.
    way = horizon, lead, 0, part[_REPAIR_YIELD], False, horizon, 0, False
    held = int(part[_FAILED]), int(part[_TOLERATED]), nothing, nothing, 0, 1.0, installed
    tail = UNCERTAIN_TAIL if uncertain else TAIL
    flow = Flow(*(way + held + (tail, nothing.copy(), 0, 0, np.zeros(0), False)))
    if uncertain:
        if not len(cover):
            factors, chances = gamma_nodes(part[UNCERTAINTY] ** -2, failures / ratio)
            mixture = Mixture(series[DEMAND], series[RATIO], factors, chances)
            cover = opening_cover(mixture, flow, most_failures(mixture, flow.tail))
        forecast, window, most_demand = no_forecast(series), 1, cover.shape[2] - 1
    else:
        window = compiled_upper_count(peak * min(lead + 1, horizon), ratio, TAIL) + 1
        most_demand = compiled_upper_count(failures, ratio, TAIL)
        width = compiled_upper_count(peak, ratio, TAIL) + 1
        forecast = known_forecast(series, flow.repair_yield, width, TAIL)
        cover = known_cover(forecast, flow, lead, window)

    minimum, pack = int(part[_MINIMUM]), int(part[_PACK])
    openings = stock + max(most_demand + window - stock, SHORTEST_CURVE, minimum) + pack
    costs = np.zeros((horizon + 1 if part[LAST] >= 0 else 1, openings))
    levels, outlays = np.full(max(horizon - lead, 0), NEVER), np.zeros(openings)
    proven = sweep(forecast, cover, flow, charges, BEST, levels, no_purchases(), costs, progress)
    if delivery:  # Nothing is decided in the wait, and only today's stock is on the shelf.
        waiting, unsold = np.zeros((1, openings)), Charges(charges.rates, 0.0, discount)
        wait = shortened(flow, delivery)
        sweep(forecast, cover, wait, unsold, GIVEN, levels, no_purchases(), waiting, progress)
        for opening in range(stock + 1, openings):
            costs[0, opening] += waiting[0, stock] - waiting[0, opening]
    weights = _weights(part, horizon)
    orders, reaches = np.zeros(openings, np.int64), np.ones(openings, np.bool_)
    for opening in range(openings):
        order = -(-max(opening - stock, minimum) // pack) * pack if opening > stock else 0
        disposed, orders[opening] = stock + order - opening, order
        outlays[opening] = discount * (order * part[PRICE] - disposed * part[_SALVAGE])
    if part[TARGET] != EMPTY:
        risks, rates = np.zeros((1, openings)), np.zeros((DEMAND, horizon))
        for interval in range(horizon):
            rates[STOCK_OUT, interval] = weights[interval]
        stock_outs = Charges(rates, salvage=0.0, discount=1.0)
        sweep(forecast, cover, flow, stock_outs, GIVEN, levels, no_purchases(), risks, progress)
        for opening in range(openings):
            reaches[opening] = 1 - risks[0, opening] >= part[TARGET] - ROUNDING
        proven = reaches[openings - pack]
    modifying, exact = _modifying(part, series[DISCOUNT]), np.ones(costs.shape, np.bool_)
    prices = levels, costs, exact, orders, outlays, reaches, modifying
    rest = most_demand, stock, part[_AFTER], False, delivery, weights
    return Solved(*((forecast, cover, flow, charges) + prices + rest)), proven  # noqa: RUF005


@inner
def shortened(flow: Flow, horizon: int) -> Flow:
    """Return the flow with another horizon, its first field. numba has no `_replace`."""
    return Flow(horizon, *flow[1:])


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
