"""The supplier's terms: what an order costs, and which orders are possible."""

from functools import partial
from typing import TypeVar

import numpy as np

from lastbuy._jit import Floats, Integers
from lastbuy.buy.part._inputs import Part

HALF_A_CENT = 0.005  # Sums and products of prices are not exact in binary.
_Amount = TypeVar("_Amount", float, Floats)


def order_cost(part: Part, quantity: _Amount) -> _Amount:
    """Return the amount of the order, not discounted."""
    cost = quantity * part.purchase_price
    for start, price in part.price_breaks:
        cost = cost * (quantity < start) + quantity * price * (quantity >= start)
    return cost


def possible(part: Part, last: int) -> Integers:
    """Return the orders up to `last` that the terms allow, from 0 up."""
    orders = np.arange(0, last + 1, part.pack_size)
    if part.minimum_order > 1:
        orders = orders[(orders == 0) | (orders >= part.minimum_order)]
    if part.purchase_limit is not None:
        cost = order_cost(part, orders.astype(np.float64))
        orders = orders[cost <= part.purchase_limit + HALF_A_CENT]
    return orders


def objection(part: Part, quantity: int) -> str | None:
    """Say why the terms do not allow this order, or return None if they do."""
    if 0 < quantity < part.minimum_order:
        return f"{quantity:,} is below the minimum order of {part.minimum_order:,}"
    if quantity % part.pack_size:
        return f"{quantity:,} is not a multiple of the pack size, {part.pack_size:,}"
    cost, limit = order_cost(part, float(quantity)), part.purchase_limit
    if limit is not None and cost > limit + HALF_A_CENT:
        return f"{quantity:,} would cost {cost:,.2f}, above the purchase limit of {limit:,.2f}"
    return None


def cheapest_covering(part: Part, last: int) -> Integers:
    """Return, for a need of 0 to `last` parts, the cheapest order that meets it; -1 if none does.

    What an order holds beyond the need is disposed of, for its salvage value.
    """
    at_breaks = (_rounded(part, start) for start, _ in part.price_breaks)
    beyond = [each for each in (_rounded(part, last), *at_breaks) if not objection(part, each)]
    orders = np.union1d(possible(part, last), np.array(beyond, np.int64))
    net = order_cost(part, orders.astype(np.float64)) - orders * part.salvage_value
    worthwhile = orders[net <= np.minimum.accumulate(net[::-1])[::-1] + HALF_A_CENT]
    return np.append(worthwhile, -1)[np.searchsorted(worthwhile, np.arange(last + 1))]


def _rounded(part: Part, quantity: int) -> int:
    """Round an order up to the minimum, and to whole packs."""
    return -(-max(quantity, part.minimum_order) // part.pack_size) * part.pack_size


def largest_of_use(part: Part, enough: int) -> int:
    """Return the last order to search, if a part beyond `enough` only adds price and holding."""
    rounded = partial(_rounded, part)

    def net(quantity: int) -> float:
        return order_cost(part, float(quantity)) - quantity * max(part.salvage_value, 0)

    largest = rounded(enough)
    for start, _ in part.price_breaks:
        limited = part.purchase_limit is not None and objection(part, largest)
        if rounded(start) > largest and not objection(part, rounded(start)):
            largest = rounded(start) if limited or net(rounded(start)) < net(largest) else largest
    return enough if largest > enough and objection(part, largest) else largest
