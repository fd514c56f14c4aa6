"""Products that share one stock, with their total demand taken as normal.

`chances[w, t]` is the chance that a unit that is new with w to go is swapped in its interval t.
A cohort's age is -1 if it is unknown.
"""

import math

import numpy as np

from lastbuy._counts import add_scaled
from lastbuy._jit import Floats, Integers, kernel
from lastbuy._running import DONE, STOP

SMALLEST_DEVIATION = 1e-12


@kernel
def first_swaps(
    hazard: Floats,
    survival: Floats,
    first: Integers,
    past: Integers,
    chances: Floats,
    lefts: Integers,
    ages: Integers,
) -> tuple[Floats, Floats, Floats]:
    """Follow a product of each cohort until its first swap from now.

    Return the chance that this falls in interval t, shaped (cohorts, t); that chance times the
    repairs that refusing the swap brings, (cohorts, t); and the repairs before it, (cohorts,).
    An unknown age follows from the rule so far, which `past` and `chances` describe.
    """
    size = len(hazard)
    # `starts[w]` is the chance that a new unit starts with w to go.
    starts = np.zeros(size)
    starts[-1] = 1.0
    for left in range(size - 1, 0, -1):
        for step in range(1, left + 1):
            starts[left - step] += starts[left] * chances[left, step]
    swaps, refused = np.zeros((len(lefts), size)), np.zeros((len(lefts), size))
    repairs = np.zeros(len(lefts))
    for cohort in range(len(lefts)):
        left, known = lefts[cohort], ages[cohort]
        for age in range(max(known, 0), known + 1 if known >= 0 else size - left):
            begin = max(age, first[left + age])
            weight = 1.0
            if known < 0:
                lasted = math.exp(min(hazard[past[left + age]] - hazard[age], 0.0))
                weight = starts[left + age] * lasted
            repairs[cohort] += weight * (hazard[begin] - hazard[age])
            for at in range(begin + 1, age + left + 1):
                chance = weight * (1 - survival[at - 1])
                weight *= survival[at - 1]
                swaps[cohort, at - age] += chance
                refused[cohort, at - age] += chance * (1 + hazard[age + left] - hazard[at])
    return swaps, refused, repairs


@kernel
def _add_moments(
    chances: Floats, left: int, means: Floats, squares: Floats, mean: Floats, square: Floats
) -> None:
    """Add the moments of the swaps within each time, given the chances of the first one."""
    for step in range(1, left + 1):
        chance = chances[step]
        if chance > 0:
            later, later_square = means[left - step], squares[left - step]
            mean_from, square_from = mean[step:], square[step:]
            for time in range(len(mean_from)):
                mean_from[time] += chance * (1 + later[time])
                square_from[time] += chance * (1 + 2 * later[time] + later_square[time])


@kernel
def demand_moments(
    chances: Floats, swaps: Floats, lefts: Integers, counts: Floats, drawn: bool
) -> tuple[Floats, Floats]:
    """Return the mean and the standard deviation of all swaps within 0, 1, ... intervals.

    If `drawn`, each product's cohort is a matter of chance, which adds to the variance.
    """
    size = len(chances)
    means, squares = np.zeros((size, size)), np.zeros((size, size))
    for left in range(1, size):
        _add_moments(chances[left], left, means, squares, means[left], squares[left])
    total, spread, products = np.zeros(size), np.zeros(size), 0.0
    for cohort in range(len(lefts)):
        mean, square, count = np.zeros(size), np.zeros(size), counts[cohort]
        _add_moments(swaps[cohort], lefts[cohort], means, squares, mean, square)
        products += count
        add_scaled(total, 0, mean, 0, size, count)
        for time in range(size):
            spread[time] += count * (square[time] - (0.0 if drawn else mean[time] ** 2))
    for time in range(size):
        variance = spread[time] - (total[time] ** 2 / products if drawn else 0.0)
        spread[time] = max(math.sqrt(max(variance, 0.0)), SMALLEST_DEVIATION)
    return total, spread


@kernel
def _add_swap(
    costs: Floats,
    chance: float,
    refusal: float,
    in_stock: Floats,
    swap: Floats,
    after: Floats,
    before: Floats,
) -> None:
    """Add by quantity a swap if a spare is left, or else `refusal`, which includes the chance."""
    for index in range(len(costs)):
        served = chance * (swap[index] + (after[index] + before[index]) / 2)
        costs[index] += refusal + in_stock[index] * (served - refusal)


@kernel
def failure_costs(
    quantities: Integers,
    mean: Floats,
    deviation: Floats,
    hazard: Floats,
    first: Integers,
    chances: Floats,
    swaps: Floats,
    refused: Floats,
    repair: float,
    swap: Floats,
    progress: Integers,
) -> Floats:
    """Return by quantity the cost of all products from their first swap on.

    `swaps` and `refused` are those of `first_swaps`, summed over the products by warranty left.
    `swap` is the cost of a swap with its spare, by quantity.
    """
    size, width = len(hazard), len(quantities)
    in_stock, total = np.zeros((size, width)), np.zeros(width)
    for time in range(size):
        for index in range(width):
            if quantities[index]:
                score = (quantities[index] - 0.5 - mean[time]) / deviation[time]
                in_stock[time, index] = math.erfc(-score / math.sqrt(2)) / 2
    # `fresh[w]` is the cost of a unit that is new with w to go, for one warranty end at a time.
    fresh = np.zeros((size, width))
    for end in range(1, size):
        progress[DONE] += 1
        if progress[STOP] or not swaps[end].any():
            continue
        for left in range(1, end + 1):
            costs = fresh[left]
            for index in range(width):
                costs[index] = repair * hazard[first[left]]
            for age in range(first[left] + 1, left + 1):
                chance, rest = chances[left, age], left - age
                refusal = chance * repair * (1 + hazard[left] - hazard[age])
                before = fresh[min(rest + 1, left - 1)]
                _add_swap(costs, chance, refusal, in_stock[end - rest], swap, fresh[rest], before)
        for time in range(1, end + 1):
            chance, refusal, rest = swaps[end, time], repair * refused[end, time], end - time
            _add_swap(total, chance, refusal, in_stock[time], swap, fresh[rest], fresh[rest + 1])
    return total
