"""Bounds and first guesses that tell a search where to look."""

import numpy as np

from lastbuy.buy.part._order import order_cost
from lastbuy.buy.problem._arrays import HOLDING, REPAIR
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._sizes import deviation


def worth_searching(problem: Problem, cost: float) -> int:
    """Return the largest order that could cost less than this.

    Its bound leaves out repairs, which only add to what is held.
    """
    horizon, part = problem.flow.horizon, problem.part
    orders = np.arange(problem.most_quantity + 1.0)
    discounts, failures = problem.discounts[:horizon], np.cumsum(problem.demand[:horizon])
    holding = discounts * problem.charges.rates[HOLDING, :horizon]
    holding[: part.delivery_time] = 0.0
    failures += max(-part.stock, 0)
    if len(problem.flow.losses):
        left = np.maximum(np.cumprod(1 - problem.flow.losses[:horizon]), 1e-100)
        holding, failures = holding * left, failures / left
    openings = orders + problem.stock
    lasting = np.searchsorted(failures, openings)
    held = openings * np.append(0, holding.cumsum())[lasting]
    held -= np.append(0, (holding * failures).cumsum())[lasting]
    owned = openings + problem.flow.failed + problem.lowest
    sold = max(part.salvage_value, 0) * discounts[min(part.horizon, horizon) - 1] * owned
    paid = order_cost(part, orders)
    if part.price_breaks:  # A larger order may cost less, and its surplus may be sold.
        sales = max(part.salvage_value, 0) * orders
        paid = np.minimum.accumulate((paid - sales)[::-1])[::-1] + sales
    least = problem.charges.discount * paid + held - sold
    return int(np.flatnonzero(least <= cost).max(initial=0))


def least_risk_unrepaired(problem: Problem, opening: int) -> float:
    """Bound from below the chance of a stock-out, if nothing is repaired or bought."""
    forecast, horizon = problem.forecast, problem.flow.horizon
    beyond = np.where(forecast.seen >= opening + problem.lowest, forecast.beyond, 0.0)
    by_interval = np.maximum.reduceat(beyond, forecast.starts[:-1])[1 : horizon + 1]
    if problem.minimum.in_every_interval:
        return float(by_interval[problem.minimum.weights > 0].max())
    return float(by_interval @ problem.minimum.weights)


def likely_price(problem: Problem, target: float | None) -> float:
    """Return the first price of a stock-out to try. A backorder cost may need none."""
    if not target or problem.part.backorder_cost is not None:
        return 0.0
    return price_scale(problem) / (1 - target)


def highest_price(problem: Problem) -> float:
    """Return a price of a stock-out beside which no cost counts."""
    return 1e6 * (price_scale(problem) + float(problem.charges.rates.sum()))


def price_scale(problem: Problem) -> float:
    """Return the rough cost of cutting the risk to a third: half a standard deviation in parts."""
    horizon, part = problem.flow.horizon, problem.part
    lost = 1 - problem.forecast.return_yield[:horizon] * problem.flow.repair_yield
    mean = float(problem.demand[:horizon] @ lost)
    spread = deviation(part, mean, problem.variance_to_mean[0])
    each = part.purchase_price + part.holding_cost * horizon / 2 + problem.charges.rates[REPAIR, 0]
    return float(max(each, 1e-9) * (0.3 + 0.4 * spread))
