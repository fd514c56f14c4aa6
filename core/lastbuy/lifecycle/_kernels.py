"""The recursion back from the horizon, and the pass that carries probabilities forward.

States are (node, failed parts, stock level). A decision is ORDER * order + NO_REPAIR if the failed
parts are dropped + 1 if a redesign starts.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lastbuy._counts import add_scaled
from lastbuy._jit import Floats, Integers, kernel, leaf
from lastbuy._running import DONE, STOP
from lastbuy.lifecycle._stock import Stock
from lastbuy.lifecycle._supply import MOST_SUCCESSORS, Network

Policy = NDArray[np.int32]

ORDER, NO_REPAIR = 4, 2
_TIE = 1e-9
# The columns of the forward pass; its last row holds the two stock figures after the horizon.
_COLUMNS = 9
SERVED, ON_HAND, BACKORDERS, ORDERS, QUANTITY, REPAIRS, REDESIGNS, REDESIGN_COST, MONITORING = (
    range(_COLUMNS)
)


class Terms(NamedTuple):
    """The costs, the repair yield, a year's discount factor, and the limits of the plan."""

    price: float
    order_cost: float
    holding: float
    backorder: float
    disposal: float
    repair_cost: float
    repair_yield: float
    discount: float
    smallest: int
    largest: int
    last_repair: int
    may_drop: bool
    """Whether failed parts may be dropped while repair is possible."""


@kernel
def backward_pass(
    network: Network, stock: Stock, terms: Terms, depth: int, progress: Integers
) -> tuple[Policy, Floats]:
    """Return the best decision in every state, and the values of year 0.

    `depth` is the number of counts of failed parts to solve for. Averaging over the next status,
    the failures and then one repair at a time leaves a function of stock plus order alone.
    """
    years, levels = stock.served.shape
    policy = np.zeros((network.first[years], depth, levels), np.int32)
    later = np.empty((1, depth, levels))
    for level in range(levels):
        later[0, :, level] = terms.disposal * max(stock.lowest + level, 0)
    ahead, queue = np.empty(levels + depth), np.empty(levels, np.int64)
    costs, orders = np.empty(levels), np.empty(levels, np.int64)
    for year in range(years - 1, -1, -1):
        first, last = network.first[year], network.first[year + 1]
        values = np.empty((last - first, depth, levels))
        stock_costs = terms.holding * stock.on_hand[year] + terms.backorder * stock.backorders[year]
        for node in range(first, last):
            if progress[STOP]:
                return policy, values
            repairs = network.may_repair[node] and year <= terms.last_repair
            largest = terms.largest if network.may_order[node] else 0
            for redesign in range(2):
                if not network.allowed[node, redesign]:
                    continue
                ahead[:] = 0.0
                for slot in range(MOST_SUCCESSORS):
                    chance = network.chances[node, redesign, slot]
                    if chance > 0:
                        after = later[network.successors[node, redesign, slot]]
                        _expect(after, stock, year, terms.discount * chance, ahead)
                must_compare = redesign == 1 and network.allowed[node, 0]
                for failed in range(depth if repairs else 1):
                    fixed = network.monitoring[node] + redesign * network.redesign_cost[node]
                    fixed += terms.repair_cost * failed
                    if failed:
                        for level in range(len(ahead) - 1):
                            ahead[level] += terms.repair_yield * (ahead[level + 1] - ahead[level])
                    _best_orders(ahead, terms, largest, queue, costs, orders)
                    best, decisions = values[node - first, failed], policy[node, failed]
                    for level in range(levels):
                        value = fixed + stock_costs[level] + costs[level]
                        if not must_compare or value < best[level] - _TIE * abs(value):
                            best[level], decisions[level] = value, ORDER * orders[level] + redesign
            if terms.may_drop or not repairs:
                _drop_failed(values[node - first], policy[node], repairs)
            if network.may_repair[node] and not repairs:
                policy[node, 1:] += NO_REPAIR
        later = values
        progress[DONE] += 1
    return policy, later


@leaf
def _drop_failed(values: Floats, decisions: Policy, repairs: bool) -> None:
    """Do as if nothing had failed in each state of a node where repair is impossible or dearer."""
    none, decided = values[0], decisions[0]
    for failed in range(1, len(values)):
        row, choices = values[failed], decisions[failed]
        for level in range(len(row)):
            if not repairs:
                row[level], choices[level] = none[level], decided[level]
            elif none[level] < row[level] - _TIE * abs(none[level]):
                row[level], choices[level] = none[level], decided[level] + NO_REPAIR


@leaf
def _expect(values: Floats, stock: Stock, year: int, weight: float, ahead: Floats) -> None:
    """Add the mean of next year's values, by this year's stock plus arrivals."""
    top = values.shape[1] - 1
    for failures in range(stock.spans[year, 0], stock.spans[year, 1] + 1):
        share, taken = weight * stock.laws[year, failures], stock.fixed[year] + failures
        row, inside = values[failures], min(taken + top, len(ahead))
        for level in range(taken):
            ahead[level] += share * row[0]
        add_scaled(ahead, taken, row, 0, inside - taken, share)
        for level in range(inside, len(ahead)):
            ahead[level] += share * row[top]


@leaf
def _best_orders(
    ahead: Floats, terms: Terms, largest: int, queue: Integers, costs: Floats, orders: Integers
) -> None:
    """Find the best order at every level, in linear time, as a minimum over a sliding window."""
    levels = len(costs)
    for level in range(levels):
        costs[level], orders[level] = ahead[level], 0
    if largest < terms.smallest:
        return
    head = tail = 0
    for level in range(levels - 1 - terms.smallest, -1, -1):
        nearest = level + terms.smallest
        while tail > head:
            further = ahead[queue[tail - 1]] + terms.price * (queue[tail - 1] - nearest)
            if further < ahead[nearest] - _TIE * abs(further):
                break
            tail -= 1
        queue[tail] = nearest
        tail += 1
        if queue[head] > level + largest:
            head += 1
        order = queue[head] - level
        cost = terms.order_cost + terms.price * order + ahead[level + order]
        if cost < costs[level] - _TIE * abs(cost):
            costs[level], orders[level] = cost, order


@kernel
def forward_pass(
    network: Network,
    stock: Stock,
    policy: Policy,
    repair_yield: float,
    opening: int,
    progress: Integers,
) -> tuple[Floats, Floats]:
    """Return the expected figures, shaped (years + 1, columns), and the chance of every state."""
    years, levels = stock.served.shape
    nodes, depth = policy.shape[0], policy.shape[1]
    figures = np.zeros((years + 1, _COLUMNS))
    chances = np.zeros((nodes + 1, depth, levels))  # The extra node follows the horizon.
    chances[: len(network.start), 0, opening] = network.start
    supplied, held = np.empty((ORDER, levels + depth)), np.empty(levels)
    for year in range(years):
        row = figures[year]
        for node in range(network.first[year], network.first[year + 1]):
            if progress[STOP]:
                return figures, chances
            supplied[:], held[:] = 0.0, 0.0
            repairs = network.may_repair[node]
            orders = quantity = attempts = 0.0
            # Horner's rule: what is added for n failed parts passes n repair attempts.
            for failed in range(depth - 1, -1, -1):
                law, decisions = chances[node, failed], policy[node, failed]
                add_scaled(held, 0, law, 0, levels, 1.0)
                for level in range(levels):
                    if law[level] > 0:
                        order, rest = decisions[level] // ORDER, decisions[level] % ORDER
                        supplied[rest, level + order] += law[level]
                        orders += law[level] * (order > 0)
                        quantity += law[level] * order
                        attempts += law[level] * failed * (rest < NO_REPAIR)
                for redesign in range(2 if repairs and failed else 0):
                    if network.allowed[node, redesign]:
                        _attempt_repair(supplied[redesign], repair_yield)
            redesigns = supplied[1].sum() + supplied[NO_REPAIR + 1].sum()
            for level in range(levels):
                row[SERVED] += held[level] * stock.served[year, level]
                row[ON_HAND] += held[level] * stock.on_hand[year, level]
                row[BACKORDERS] += held[level] * stock.backorders[year, level]
            row[ORDERS] += orders
            row[QUANTITY] += quantity
            row[REPAIRS] += attempts * repairs
            row[REDESIGNS] += redesigns
            row[REDESIGN_COST] += redesigns * network.redesign_cost[node]
            row[MONITORING] += held.sum() * network.monitoring[node]
            for redesign in range(2):
                for level in range(levels):
                    supplied[redesign, level] += supplied[NO_REPAIR + redesign, level]
                for slot in range(MOST_SUCCESSORS):
                    chance = network.chances[node, redesign, slot]
                    if chance > 0:
                        after = network.first[year + 1] + network.successors[node, redesign, slot]
                        _spread(supplied[redesign], stock, year, chance, chances[after])
        progress[DONE] += 1
    for level in range(levels):
        chance = chances[nodes, :, level].sum()
        figures[years, ON_HAND] += chance * max(stock.lowest + level, 0)
        figures[years, BACKORDERS] += chance * max(-stock.lowest - level, 0)
    return figures, chances


@leaf
def _attempt_repair(law: Floats, repair_yield: float) -> None:
    """Move the law of the stock on by one repair attempt."""
    below = 0.0
    for level in range(len(law)):
        law[level], below = (1 - repair_yield) * law[level] + repair_yield * below, law[level]


@leaf
def _spread(supplied: Floats, stock: Stock, year: int, weight: float, chances: Floats) -> None:
    """Add the chances of next year's states after this year's demand: `_expect`, transposed."""
    top = chances.shape[1] - 1
    for failures in range(stock.spans[year, 0], stock.spans[year, 1] + 1):
        share, taken = weight * stock.laws[year, failures], stock.fixed[year] + failures
        row, inside = chances[failures], min(taken + top, len(supplied))
        for level in range(taken):
            row[0] += share * supplied[level]
        add_scaled(row, 0, supplied, taken, inside - taken, share)
        for level in range(inside, len(supplied)):
            row[top] += share * supplied[level]
