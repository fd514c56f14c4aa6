"""The stock ladder: spares in the order in which they are worth their price."""

import heapq
import math
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from lastbuy._jit import Floats, Integers, kernel
from lastbuy._running import check_size
from lastbuy.resupply._cheapest import cheapest_stock
from lastbuy.resupply._inputs import System
from lastbuy.resupply._kernels import UNLIMITED
from lastbuy.resupply._result import Plan


@lru_cache(maxsize=4)
def optimise(system: System) -> Plan:
    """Add spares one by one until the availability reaches `min_availability`.

    With N the Poisson number of failures in a lead time, a part starts at ceil(E[N] - 2), from
    where each further spare helps less. A rung adds the part with the largest
    P(N = stock + 1) / price, and the first of equals.

    Parameters
    ----------
    system : System
        The parts and the target. The budget and the horizon are not used.

    Returns
    -------
    Plan
        The ladder. Its `cheapest` is the stock to buy.

    Raises
    ------
    TooLargeError
        If it would take too much time or memory.

    Examples
    --------
    >>> from lastbuy.resupply import example
    >>> plan = optimise(example())
    >>> plan.investment, plan.cheapest_investment
    (87720.0, 87600.0)
    """
    means = system.rates * system.lead_time_years
    rungs = float((10 * np.sqrt(means) + 10).sum())
    check_size("parts", 1000 * rungs, 200 * rungs, "Split the system.")
    first = np.maximum(np.ceil(means - 2 - 1e-9), 0).astype(np.int64)
    plan = _ladder(system, first, np.full_like(first, UNLIMITED), math.log(system.min_availability))
    return replace(plan, _cheapest=partial(_cheapest, system))


def plan_of(system: System, cheapest: bool) -> Plan:
    """Return the ladder that the budget is spent along."""
    return _cheapest(system) if cheapest else optimise(system)


def _cheapest(system: System) -> Plan:
    # Edits and searches try many budgets, and the stock is the same for all of them.
    return _cheapest_ladder(system.replace(annual_budget=0, horizon=1))


@lru_cache(maxsize=4)
def _cheapest_ladder(system: System) -> Plan:
    plan = optimise(system)
    stock, gap = cheapest_stock(system)
    saving = plan.investment - float(stock @ system.prices)
    if saving <= 1e-12 * plan.investment:
        return replace(plan, gap=max(gap + saving, 0.0) if gap else 0.0, _cheapest=None)
    return replace(_ladder(system, np.minimum(plan.first_stock, stock), stock, math.inf), gap=gap)


def _ladder(system: System, first: Integers, most: Integers, goal: float) -> Plan:
    """Climb from `first` until the log availability reaches `goal`, or the stock is `most`."""
    means, prices = system.rates * system.lead_time_years, system.prices
    added, logs = _climb(means, prices, first, most, covered(system, first), goal)
    investments = np.cumsum(np.append(first @ prices, prices[added]))
    arrays = first, added, investments, np.exp(logs)
    for array in arrays:
        array.flags.writeable = False  # The cache hands the same plan to every caller.
    return Plan(*arrays)


def covered(system: System, stock: Integers, parts: Integers | slice = slice(None)) -> Floats:
    """Return for each part the chance that its stock covers the failures of one lead time."""
    from scipy.special import pdtr

    chances = pdtr(np.maximum(stock, 0), system.rates[parts] * system.lead_time_years)
    return np.where(stock < 0, 0.0, chances)


@kernel
def _climb(
    means: Floats, prices: Floats, first: Integers, most: Integers, start: Floats, goal: float
) -> tuple[Integers, Floats]:
    """Return the part that each rung adds, and log availabilities, as a product would underflow."""
    stock, chances = first.copy(), start.copy()
    logs, added = [np.log(chances).sum()], [0]
    queue = [
        (math.log(prices[part]) - _log_poisson(means[part], stock[part] + 1), part)
        for part in range(len(means))
        if stock[part] < most[part]
    ]
    heapq.heapify(queue)
    while queue and logs[-1] < goal:
        part = queue[0][1]
        stock[part] += 1
        gain = math.exp(_log_poisson(means[part], stock[part]))
        logs.append(min(logs[-1] + math.log1p(gain / chances[part]), 0.0))
        added.append(part)
        chances[part] += gain
        rank = math.log(prices[part]) - _log_poisson(means[part], stock[part] + 1)
        if stock[part] < most[part]:
            heapq.heapreplace(queue, (rank, part))
        else:
            heapq.heappop(queue)
    return np.array(added)[1:], np.array(logs)


@kernel
def _log_poisson(mean: float, count: int) -> float:
    return count * math.log(mean) - mean - math.lgamma(count + 1) if mean else -math.inf
