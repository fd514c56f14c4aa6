"""The cheapest stock that reaches the minimum availability.

Minus the log of the availability, here called *risk*, is a sum over the parts, and each further
spare of a part takes less of it away. So start from ample stock and leave spares out: a knapsack
in which a spare's price is its value, and the risk that it adds is its weight.
"""

import math

import numpy as np

from lastbuy._jit import Flags, Floats, Integers
from lastbuy.resupply._inputs import System, common_cents

_MOST_WORK = 5_000_000  # This many states take about half a second.


def cheapest_stock(system: System) -> tuple[Integers, float]:
    """Return the cheapest stock, and the most that another could save.

    That saving is 0 unless the search was cut off.
    """
    from scipy.special import pdtrc

    means, allowed = system.rates * system.lead_time_years, -math.log(system.min_availability)
    spread = 10 * np.sqrt(means)
    ample = (means + spread + 20).astype(np.int64)
    sizes = ample - np.maximum(means - spread, 0).astype(np.int64)
    parts = np.repeat(np.arange(len(means)), sizes)
    without = np.arange(len(parts)) + (ample - sizes.cumsum())[parts]
    with np.errstate(divide="ignore"):
        risks = -np.log1p(-pdtrc(without, means[parts]))
    weights = risks - np.where(without + 1 == ample[parts], 0.0, np.roll(risks, -1).clip(0, 1e300))
    possible = np.flatnonzero(risks <= allowed)
    parts, weights = parts[possible], weights[possible]
    order = np.argsort(weights / system.prices[parts], kind="stable")
    parts, weights = parts[order], weights[order]
    least = _least_saving(system.prices)
    left_out, gap = _knapsack(system.prices[parts], weights, allowed, least)
    return ample - np.bincount(parts[left_out], minlength=len(means)), gap


def _least_saving(prices: Floats) -> float:
    """Return just under the least by which the prices of two stocks can differ, if it is known."""
    cents = common_cents(prices)
    return 0.999 * cents / 100 if cents else 1e-6


def _knapsack(values: Floats, weights: Floats, room: float, least: float) -> tuple[Flags, float]:
    """Return the most valuable items that fit, and the most that another choice could gain.

    The items come in order of value for weight, and a gain below `least` is not searched for.

    Items are decided dearest first, for all undominated states at once. Filling a state greedily
    gives a solution, and adding a fraction of the next item a bound. The items still open are the
    cheap ones, so that bound is tight even where prices differ by orders of magnitude.
    """
    fitting = int(np.searchsorted(weights.cumsum(), room, "right"))
    greedy = np.arange(len(values)) < fitting
    if greedy.all():
        return greedy, 0.0
    rate = values[fitting] / weights[fitting]
    room -= weights[greedy].sum()
    # Weights and values count from the greedy solution, and a penalty is what leaving it costs.
    signs, penalties = np.where(greedy, -1.0, 1.0), np.abs(values - rate * weights)
    open_items, loads, gains = np.arange(len(values)), np.zeros(1), np.zeros(1)
    best, changed, bounds, work = 0.0, [], np.array([rate * room]), 0.0
    history: list[tuple[int, int, Integers]] = []
    while len(loads) and work <= _MOST_WORK:
        open_items = open_items[penalties[open_items] <= rate * room - best - least]
        if not len(open_items):
            bounds = bounds[:0]
            break
        item = int(open_items[values[open_items].argmax()])
        open_items, count = open_items[open_items != item], len(loads)
        loads = np.append(loads, loads + signs[item] * weights[item])
        gains = np.append(gains, gains + signs[item] * values[item])
        work += len(loads) + len(open_items) / 4 + 500

        held = int(greedy[open_items].sum())
        more_load, more_gain = (
            np.append(0.0, each[open_items].cumsum()) for each in (weights, values)
        )
        more_load, more_gain = more_load - more_load[held], more_gain - more_gain[held]
        # A state is dropped if a lighter one gains as much, or if it can no longer fit.
        kept = np.argsort(loads, kind="stable")
        kept = kept[gains[kept] > np.maximum.accumulate(np.append(-np.inf, gains[kept]))[:-1]]
        kept = kept[loads[kept] + more_load[0] <= room]
        taken = np.searchsorted(more_load, room - loads[kept], "right").clip(1) - 1
        filled = gains[kept] + more_gain[taken]
        if filled.max(initial=0.0) > best:
            top = int(filled.argmax())
            best, (low, high) = float(filled[top]), sorted((held, int(taken[top])))
            changed = [*open_items[low:high], *_changes([*history, (item, count, kept)], top)]
        bounds = gains[kept] + np.interp(room - loads[kept], more_load, more_gain)
        kept = kept[bounds >= best + least]
        loads, gains, bounds = loads[kept], gains[kept], bounds[bounds >= best + least]
        history.append((item, count, kept))
    greedy[changed] ^= True
    return greedy, float(bounds.max(initial=best)) - best


def _changes(history: list[tuple[int, int, Integers]], state: int) -> list[int]:
    """Return the items in which a state of the last round differs from the greedy solution."""
    items = []
    for item, count, kept in reversed(history):
        flipped, state = divmod(int(kept[state]), count)
        items += [item] * flipped
    return items
