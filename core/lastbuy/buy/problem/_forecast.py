"""Kernels that forecast failures whose rate is uncertain.

One gamma factor multiplies the demand of every interval. It is integrated over a few dozen nodes,
and an outlook weighs those by how well each explains the number of failures seen. For Poisson
failures that number says all there is to know. With bursts their pattern says a little more; the
law of the total so far is still exact. Where there would be too many outlooks, only some are kept,
and the numbers between them are interpolated.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy import uint64

from lastbuy._counts import add_scaled, clear, compiled_upper_count, fill_law, total, trim
from lastbuy._jit import Floats, Integers, inlined, inner, kernel, leaf

_STEP = 0.6  # With this step, the error of the trapezium rule is near 1e-9.
_NEGLIGIBLE = 1e-13


class Mixture(NamedTuple):
    """Demand by interval, and the factors on it with their chances."""

    demand: Floats
    variance_to_mean: Floats
    factors: Floats
    chances: Floats


@kernel
def gamma_nodes(shape: float, evidence: float) -> tuple[Floats, Floats]:
    """Return factors of mean 1 and their chances, fine enough for `evidence` expected failures.

    Every posterior is equally wide in the root of the factor, so the nodes are even in that root,
    and even in its logarithm near zero. Those too small to cause a failure become one.
    """
    scale = 1 / (2 * math.sqrt(shape + evidence) * _STEP)
    middle = 1 / scale + math.log(-math.expm1(-1 / scale))
    factors, chances = [0.0], [0.0]
    for direction in (-1, 1):
        step = min(direction, 0)
        while True:
            point = middle + step * _STEP
            softplus = max(point, 0.0) + math.log1p(math.exp(-abs(point)))
            log_root = math.log(scale) + (point if point < -30 else math.log(softplus))
            factor = math.exp(2 * log_root)
            chance = math.exp((2 * shape - 1) * log_root - shape * (factor - 1) + point - softplus)
            if chance < _NEGLIGIBLE * -math.expm1(-1 / scale):
                break
            if factor * max(evidence, 1.0) < 1e-4:
                factors[0] += chance * factor
                chances[0] += chance
            else:
                factors.append(factor)
                chances.append(chance)
            step += direction
    factors[0] /= max(chances[0], 1e-300)
    weights = np.array(chances)
    return np.array(factors), weights / total(weights, 0, len(weights) - 1)


@leaf
def _so_far(mixture: Mixture, count: int) -> tuple[float, float]:
    """Return the mean and the variance to mean of the first `count` intervals, at factor 1."""
    mean = variance = 0.0
    for interval in range(count):
        mean += mixture.demand[interval]
        variance += mixture.demand[interval] * mixture.variance_to_mean[interval]
    return mean, (max(variance / mean, 1.0) if mean else 1.0)


@kernel
def total_law(
    mixture: Mixture, count: int, law: Floats, spare: Floats, tail: float
) -> tuple[int, int]:
    """Fill the empty `law` for all failures of the first `count` intervals, and return its span."""
    mean, ratio = _so_far(mixture, count)
    low, high = len(law), 0
    for node in range(len(mixture.factors)):
        chance = mixture.chances[node]
        if chance > 0:
            first, last = fill_law(spare, mean * mixture.factors[node], ratio, tail / 100 / chance)
            add_scaled(law, first, spare, first, last + 1 - first, chance)
            low, high = min(low, first), max(high, last)
    return trim(law, low, high, tail)


@inner
def room_for(mixture: Mixture, tail: float) -> int:
    """Return a length that holds the law of all failures together."""
    mean, ratio, factor = _so_far(mixture, len(mixture.demand))[0], 1.0, 0.0
    for each in mixture.variance_to_mean:
        ratio = max(ratio, each)
    for each in mixture.factors:
        factor = max(factor, each)
    return compiled_upper_count(mean * factor, ratio, tail) + 1


@kernel
def most_failures(mixture: Mixture, tail: float) -> int:
    """Return a count that all failures together exceed with a chance below the tail."""
    room = room_for(mixture, tail)
    return total_law(mixture, len(mixture.demand), np.zeros(room), np.zeros(room), tail)[1]


@kernel
def outlooks(
    mixture: Mixture, most: int, width: int, longest: int, tail: float
) -> tuple[Integers, Integers, Floats, Floats, Integers]:
    """Return the `starts`, `seen`, `beyond`, `laws` and `spans` of a forecast.

    An interval gets at most `most` rows. No interval's failures reach `width`, and their sum stays
    below `longest`.
    """
    horizon, nodes = len(mixture.demand), len(mixture.factors)
    starts, seen = np.zeros(horizon + 2, np.int64), np.zeros(most * (horizon + 1), np.int64)
    law, spare, beyond = np.zeros(longest), np.zeros(longest), np.zeros(len(seen))
    for interval in range(horizon + 1):
        low, high = total_law(mixture, interval, law, spare, tail)
        start, count = starts[interval], min(high + 1 - low, most)
        step = (math.sqrt(high) - math.sqrt(low)) / max(count - 1, 1)
        for row in range(count):
            spread = int((math.sqrt(low) + row * step) ** 2 + 0.5)
            earlier = seen[start + row - 1] if row else low - 1
            seen[start + row] = min(max(spread, earlier + 1), high + 1 - count + row)
        starts[interval + 1] = start + count
        for row in range(start + count - 2, start - 1, -1):
            beyond[row] = beyond[row + 1] + total(law, seen[row] + 1, seen[row + 1])
        clear(law, low, high)

    laws, spans = np.zeros((starts[horizon], width)), np.zeros((starts[horizon], 2), np.int64)
    own, own_spans = np.zeros((nodes, width)), np.zeros((nodes, 2), np.int64)
    _fill_outlooks(mixture, starts, seen, tail, laws, spans, own, own_spans, spare)
    return starts, seen[: starts[-1]], beyond[: starts[-1]], laws, spans


@leaf
def _fill_outlooks(
    mixture: Mixture,
    starts: Integers,
    seen: Integers,
    tail: float,
    laws: Floats,
    spans: Integers,
    own: Floats,
    own_spans: Integers,
    spare: Floats,
) -> None:
    """Fill `laws` and `spans`. The last three arguments are room to work in."""
    for interval in range(len(mixture.demand)):
        mean, ratio = _so_far(mixture, interval)
        demand, burst = mixture.demand[interval], mixture.variance_to_mean[interval]
        repeats = interval > 0 and demand == mixture.demand[interval - 1]
        for node in range(len(own)):
            factor, chance = mixture.factors[node], mixture.chances[node]
            if chance == 0:
                continue
            if not (repeats and burst == mixture.variance_to_mean[interval - 1]):
                cut = tail / 100 / chance
                own_spans[node, 0], own_spans[node, 1] = fill_law(
                    own[node], demand * factor, burst, cut
                )
            low, high = fill_law(spare, mean * factor, ratio, tail / 1e4 / chance)
            first, last = own_spans[node, 0], own_spans[node, 1]
            for row in range(starts[interval], starts[interval + 1]):
                if low <= seen[row] <= high:
                    weight = chance * spare[seen[row]]
                    add_scaled(laws[row], first, own[node], first, last + 1 - first, weight)
                    spans[row, 1] = max(spans[row, 1], last)
        for row in range(starts[interval], starts[interval + 1]):
            spans[row, 0], spans[row, 1] = _normalise(laws[row, : spans[row, 1] + 1], tail)


@leaf
def _normalise(law: Floats, tail: float) -> tuple[int, int]:
    """Scale `law` to one, and return its span.

    It still holds the chance of its outlook, so an unlikely one is cut the shortest.
    """
    mass = total(law, 0, len(law) - 1)
    if mass == 0:
        law[0] = 1.0
        return 0, 0
    return shorten(law, 0, len(law) - 1, min(tail / 10 / mass, 1e-3))


@leaf
def shorten(law: Floats, first: int, last: int, share: float) -> tuple[int, int]:
    """Cut this share off either end and scale the rest to one; a slight tilt restores the mean."""
    mass, mean, _ = _moments(law, first, last)
    first, last = trim(law, first, last, share * mass * min(mean, 1.0))
    mass, left, variance = _moments(law, first, last)
    tilt = (mean - left) / variance if variance > 0 else 0.0
    for count in range(first, last + 1):
        law[uint64(count)] *= (1 + tilt * (count - left)) / mass
    return first, last


@inlined
def _moments(law: Floats, first: int, last: int) -> tuple[float, float, float]:
    mass = once = twice = 0.0
    for count in range(first, last + 1):
        chance = law[uint64(count)]
        mass, once, twice = mass + chance, once + chance * count, twice + chance * count * count
    return mass, once / mass, twice / mass - (once / mass) ** 2


@kernel
def nearest(seen: Integers, count: int) -> int:
    """Return the outlook, among those of one interval, that is nearest to `count` failures."""
    low, high = 0, len(seen) - 1
    if 0 <= count - seen[0] <= high and seen[count - seen[0]] == count:
        return int(count - seen[0])
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if seen[middle] <= count else (low, middle)
    return low if count - seen[low] <= seen[high] - count else high


@kernel
def link(
    starts: Integers, seen: Integers, laws: Floats, spans: Integers
) -> tuple[Floats, Integers]:
    """Return the `onward` and `onward_from` of a forecast."""
    onward_from, used = np.zeros(len(laws), np.int64), 0
    for row in range(len(laws)):
        onward_from[row] = used - spans[row, 0]
        used += spans[row, 1] + 1 - spans[row, 0]
    onward = np.empty((used, 4))
    _link(starts, seen, laws, spans, onward, onward_from)
    return onward, onward_from


@leaf
def _link(
    starts: Integers,
    seen: Integers,
    laws: Floats,
    spans: Integers,
    onward: Floats,
    onward_from: Integers,
) -> None:
    """Fill `onward`, sharing a count that has no outlook of its own among three that are near.

    A parabola keeps the mean and the variance of the count; a straight line would add spread.
    """
    for interval in range(len(starts) - 2):
        following = seen[starts[interval + 1] : starts[interval + 2]]
        last = len(following) - 1
        for row in range(starts[interval], starts[interval + 1]):
            near = nearest(following, seen[row] + spans[row, 0])
            for count in range(spans[row, 0], spans[row, 1] + 1):
                sum_, chance = seen[row] + count, laws[row, count]
                to = onward[onward_from[row] + count]
                while near < last and following[near + 1] - sum_ < sum_ - following[near]:
                    near += 1
                if following[near] == sum_ or not following[0] < sum_ < following[last]:
                    to[0], to[1], to[2], to[3] = near, chance, 0.0, 0.0
                    continue
                at = min(max(near, 1), last - 1) - 1
                one, two, three = following[at], following[at + 1], following[at + 2]
                low = (sum_ - two) * (sum_ - three) / ((one - two) * (one - three))
                high = (sum_ - one) * (sum_ - two) / ((three - one) * (three - two))
                middle = 1 - low - high
                to[0], to[1], to[2], to[3] = at, chance * low, chance * middle, chance * high
