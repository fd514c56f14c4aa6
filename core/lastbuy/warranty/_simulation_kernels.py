"""Products played in continuous time, which is counted in intervals.

Failures that are repaired whatever happens count by their expectation.
"""

import numpy as np

from lastbuy._jit import Floats, Integers, kernel
from lastbuy._running import DONE, STOP

# The sums over the runs have these rows, and a column for each quantity.
ROWS = 8
COST, COST_SQUARED, ALL_SERVED, SERVED, SERVED_SQUARED, SERVED_BY_DEMAND = range(6)
DEMAND, DEMAND_SQUARED = 6, 7


@kernel
def _doubled(values: Floats) -> Floats:
    longer = np.empty(2 * len(values))
    for index in range(len(values)):
        longer[index] = values[index]
    return longer


@kernel
def _add_run(
    sums: Floats, quantities: Integers, costs: Floats, demand: int, price: float, scrap: float
) -> None:
    """Add one simulated fleet to the sums of every quantity.

    `costs[k]` is what the failures cost if the first k swaps find a spare.
    """
    for index in range(len(quantities)):
        quantity = quantities[index]
        served = min(quantity, demand)
        cost = costs[served] + price * quantity + scrap * (quantity - served)
        sums[COST, index] += cost
        sums[COST_SQUARED, index] += cost * cost
        sums[ALL_SERVED, index] += served == demand
        sums[SERVED, index] += served
        sums[SERVED_SQUARED, index] += served * served
        sums[SERVED_BY_DEMAND, index] += served * demand
        sums[DEMAND, index] += demand
        sums[DEMAND_SQUARED, index] += demand * demand


@kernel
def play_shared(
    random: np.random.Generator,
    runs: int,
    quantities: Integers,
    products: int,
    cumulative: Floats,
    lefts: Floats,
    ages: Floats,
    hazard: Floats,
    first: Integers,
    past: Integers,
    scale: float,
    shape: float,
    rates: tuple[float, float, float, float],
    progress: Integers,
) -> Floats:
    """Simulate `runs` fleets that share a stock, and return the sums, shaped (ROWS, quantities).

    The warranty left is drawn from `cumulative` or, if that is empty, taken from `lefts`. An age
    below zero is unknown, and the product is then played from its sale by the rule `past`.

    Until the stock is gone a fleet behaves as if spares were unlimited. So each swap is noted with
    what serving it adds to the cost, and their running sum in time order prices every quantity.
    """
    repair, swap, price, scrap = rates
    whole, root = len(hazard) - 1, 1 / shape
    sums = np.zeros((ROWS, len(quantities)))
    times, extras = np.empty(1024), np.empty(1024)
    for _ in range(runs):
        demand, unserved = 0, 0.0
        for product in range(products):
            if len(cumulative):
                left, age = np.searchsorted(cumulative, random.random()) + 1 - random.random(), -1.0
            else:
                left, age = lefts[product], ages[product]
            if left <= 0:
                continue
            # The span is the warranty that was left when the unit was new.
            span = float(whole) if age < 0 else left + age
            worn = 0.0 if age <= 0 else (age / scale) ** shape
            current, refusal = True, 0.0
            while True:
                rounded = min(int(span + 0.5), whole)
                youngest = past[rounded] if current and age < 0 else first[rounded]
                swapping, begin, failure, rest = youngest < rounded, 0.0, 0.0, 0.0
                if swapping:
                    begin = max(hazard[youngest], worn)
                    failure = begin + random.standard_exponential()
                    rest = span - scale * failure**root
                if current and age < 0:
                    if rest > left:  # It was swapped before the last buy.
                        span = rest
                        continue
                    worn = ((span - left) / scale) ** shape
                    if youngest != first[rounded]:  # From now on it follows another rule.
                        age = max(span - left, 0.0)
                        continue
                end = (span / scale) ** shape if rest > 0 or not swapping else 0.0
                cost = repair * max((begin if swapping else end) - worn, 0.0) - refusal
                refusal = repair * (1 + end - failure) if rest > 0 else 0.0
                if current:
                    unserved += cost + refusal
                else:
                    extras[demand - 1] = swap + cost + refusal
                if rest <= 0:
                    break
                if demand == len(times):
                    times, extras = _doubled(times), _doubled(extras)
                times[demand] = left - rest
                demand += 1
                span, worn, current = rest, 0.0, False
        order, costs = np.argsort(times[:demand]), np.empty(demand + 1)
        costs[0] = unserved
        for served in range(demand):
            costs[served + 1] = costs[served] + extras[order[served]]
        _add_run(sums, quantities, costs, demand, price, scrap)
        progress[DONE] += 1
        if progress[STOP]:
            break
    return sums


@kernel
def play_own(
    random: np.random.Generator,
    runs: int,
    quantities: Integers,
    hazard: Floats,
    first: Integers,
    last: Integers,
    scale: float,
    shape: float,
    rates: tuple[float, float, float, float],
    progress: Integers,
) -> Floats:
    """Simulate one new product whose rule follows its stock.

    Return the sum of the costs and that of their squares, shaped (2, quantities).
    """
    repair, swap, price, scrap = rates
    sums = np.zeros((2, len(quantities)))
    for _ in range(runs):
        for index in range(len(quantities)):
            span, spares = len(hazard) - 1.0, quantities[index]
            cost = price * spares
            while True:
                rounded, row = int(span + 0.5), min(spares, len(first) - 1)
                begin, until, end = first[row, rounded], last[row, rounded], (span / scale) ** shape
                if begin == rounded:
                    cost += repair * end
                    break
                failure = hazard[begin] + random.standard_exponential()
                closing = end if until == rounded else hazard[until]
                cost += repair * hazard[begin]
                if failure >= closing:
                    cost += repair * (end - closing)
                    break
                cost += swap
                span, spares = max(span - scale * failure ** (1 / shape), 0.0), spares - 1
            cost += scrap * spares
            sums[COST, index] += cost
            sums[COST_SQUARED, index] += cost * cost
        progress[DONE] += 1
        if progress[STOP]:
            break
    return sums
