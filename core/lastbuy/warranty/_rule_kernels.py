"""When to swap one product.

Times are whole intervals, and `hazard[k]` is the expected number of failures up to age k. A unit
that is new with w to go is repaired up to age `first[w]` and swapped at its next failure;
`first[w] == w` means never. A swap falls in the middle of its interval.
"""

import numpy as np

from lastbuy._jit import Floats, Integers, kernel
from lastbuy._running import DONE, STOP


@kernel
def _best_ages(
    left: int,
    hazard: Floats,
    survival: Floats,
    after: Floats,
    repair: float,
    swap: float,
    unused: float,
    window: bool,
    youngest: int,
) -> tuple[float, int, int]:
    """Return the lowest cost of a new unit with `left` to go, and its first and last age to swap.

    `after[w]` is the cost once it is swapped with w to go; `unused` is due if it never is. Going
    down in age, `waiting` is the cost from that age on, so one pass tries every pair of ages: the
    cost is not convex in them.
    """
    best, first, last = repair * hazard[left] + unused, left, left
    waiting, end = unused, left
    for age in range(left - 1, youngest - 1, -1):
        swapped = swap + (after[left - age - 1] + after[left - age]) / 2
        waiting = swapped + survival[age] * (waiting - swapped)
        repairing = repair * (hazard[left] - hazard[age]) + unused
        if window and repairing <= waiting:
            waiting, end = repairing, age
            continue
        cost = repair * hazard[age] + waiting
        if cost < best:
            first, last = age, end
        best = min(best, cost)
    return best, first, last


@kernel
def unlimited_rule(
    hazard: Floats, survival: Floats, repair: float, swap: float
) -> tuple[Floats, Integers]:
    """Return the cost and the first swap age by warranty left, if a spare can always be bought."""
    costs, first = np.zeros(len(hazard)), np.zeros(len(hazard), np.int64)
    unused, window, youngest = 0.0, False, 1
    for left in range(1, len(hazard)):
        # Only a swap from age 0 can lead back to this same cost, which is still 0 in `costs`.
        later, age, _ = _best_ages(
            left, hazard, survival, costs, repair, swap, unused, window, youngest
        )
        at_once = 0.0
        for step in range(left - 1, -1, -1):
            swapped = swap + (costs[left - step - 1] + costs[left - step]) / 2
            at_once = swapped + survival[step] * (at_once - swapped)
        at_once /= (1 + survival[0]) / 2
        costs[left], first[left] = (at_once, 0) if at_once < later else (later, age)
    return costs, first


@kernel
def own_spares(
    hazard: Floats,
    survival: Floats,
    repair: float,
    swap: float,
    unused: float,
    most: int,
    window: bool,
    progress: Integers,
) -> tuple[Floats, Integers, Integers]:
    """Return the cost and the first and last swap age, each (spares 0..most, warranty left)."""
    shape = (most + 1, len(hazard))
    costs, first, last = np.zeros(shape), np.zeros(shape, np.int64), np.zeros(shape, np.int64)
    for left in range(len(hazard)):
        costs[0, left], first[0, left], last[0, left] = repair * hazard[left], left, left
    for spares in range(1, most + 1):
        for left in range(len(hazard)):
            costs[spares, left], first[spares, left], last[spares, left] = _best_ages(
                left, hazard, survival, costs[spares - 1], repair, swap, spares * unused, window, 0
            )
        progress[DONE] += 1
        if progress[STOP]:
            break
    return costs, first, last


@kernel
def swap_tails(chances: Floats, most: int) -> Floats:
    """Return the chance that a new product asks for more than k swaps, for k = 0..most."""
    size = len(chances)
    tails, fewer = np.zeros(most + 1), np.ones(size)
    for count in range(most + 1):
        more = np.zeros(size)
        for left in range(1, size):
            for age in range(1, left + 1):
                more[left] += chances[left, age] * fewer[left - age]
        tails[count], fewer = more[-1], more
    return tails


@kernel
def optimal_rule(hazard: Floats, repair: float, swap: float) -> tuple[float, Integers]:
    """Return the cost of deciding at every failure, and the first age to swap by warranty left.

    An age of -1 means never. The cost to go by age is found by Heun's method, for which an interval
    must hold well under one failure.
    """
    steps = len(hazard) - 1
    costs, guess, slope = np.zeros(steps + 1), np.zeros(steps), np.zeros(steps)
    first = np.full(steps + 1, -1, np.int64)
    for left in range(1, steps + 1):
        ages, renewed = steps - left + 1, swap + costs[0]
        for age in range(ages):
            failures = hazard[age + 1] - hazard[age]
            slope[age] = failures * min(repair, renewed - costs[age + 1])
            guess[age] = costs[age + 1] + slope[age]
        renewed = swap + guess[0]
        for age in range(ages):
            failures = hazard[age + 1] - hazard[age]
            costs[age] = (
                guess[age] + (failures * min(repair, renewed - guess[age]) - slope[age]) / 2
            )
        for age in range(ages):
            if swap + costs[0] - costs[age] < repair:
                first[left] = age
                break
    return costs[0], first
