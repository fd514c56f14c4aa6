"""Probability laws of counts, and the vector loops that the kernels build on.

A *law* is an array of probabilities for 0, 1, 2, ...; its *span* is the first and the last count
that it keeps. scipy.stats is not used here: importing it takes longer than most answers.
"""

import math

import numpy as np
from numpy import uint64

from lastbuy._jit import Floats, Integers, inlined, kernel, leaf

# At 8 kB of doubles, a block's source and target both stay in the first-level cache.
_BLOCK = 1024
OVERHANG = 3


def upper_count(mean: float, variance_to_mean: float, tail: float) -> int:
    """Bound a sum of Poisson or negative binomial counts, with a chance under `tail` of more.

    The bound is Bernstein's inequality. `variance_to_mean` is the largest among the terms.
    """
    if mean == 0:
        return 0
    surprise = -math.log(tail)
    if variance_to_mean == 1:
        return math.ceil(mean + surprise / 3 + math.sqrt(surprise**2 / 9 + 2 * mean * surprise))
    spread = math.sqrt(2 * mean * variance_to_mean * surprise)
    return math.ceil(mean + spread + variance_to_mean * surprise)


compiled_upper_count = kernel(upper_count)


@kernel
def count_laws(
    means: Floats, variance_to_mean: Floats, width: int, tail: float
) -> tuple[Floats, Integers]:
    """Return a law for each mean, as (n, width), and the span of each, as (n, 2).

    A law is Poisson, or negative binomial where the ratio is above 1. Each end loses at most
    `tail`, and the rest is scaled to sum to one.
    """
    laws = np.zeros((len(means), width))
    spans = np.zeros((len(means), 2), np.int64)
    _fill_laws(means, variance_to_mean, tail, laws, spans)
    return laws, spans


@leaf
def _fill_laws(
    means: Floats, variance_to_mean: Floats, tail: float, laws: Floats, spans: Integers
) -> None:
    width = laws.shape[1]
    for row in range(len(means)):
        mean, ratio, law = means[row], variance_to_mean[row], laws[row]
        if row and mean == means[row - 1] and ratio == variance_to_mean[row - 1]:
            first, last = spans[row - 1, 0], spans[row - 1, 1]
            add_scaled(law, first, laws[row - 1], first, last + 1 - first, 1.0)
        else:
            # Going outwards from the mean, nothing overflows or underflows on the way.
            base, growth, middle = mean / ratio, 1 - 1 / ratio, int(mean)
            law[middle] = 1.0
            for count in range(middle, width - 1):
                law[count + 1] = law[count] * (base + growth * count) / (count + 1)
            for count in range(middle, 0, -1):
                law[count - 1] = law[count] * count / (base + growth * (count - 1))
            first, last = trim(law, 0, width - 1, tail * total(law, 0, width - 1))
            scale = 1 / total(law, first, last)
            for count in range(first, last + 1):
                law[count] *= scale
        spans[row, 0], spans[row, 1] = first, last


@leaf
def fill_law(law: Floats, mean: float, variance_to_mean: float, cut: float) -> tuple[int, int]:
    """Write a Poisson or negative binomial law down to terms of about `cut`; return its span."""
    base, growth = mean / variance_to_mean, 1 - 1 / variance_to_mean
    first = last = min(int(mean), len(law) - 1)
    law[first] = mass = 1.0
    while first > 0 and law[first] > cut * mass:
        law[first - 1] = law[first] * (first / (base + growth * (first - 1)))
        first -= 1
        mass += law[first]
    while last + 1 < len(law) and law[last] * variance_to_mean > cut * mass:
        law[last + 1] = law[last] * ((base + growth * last) / (last + 1))
        last += 1
        mass += law[last]
    scale = 1 / mass
    for count in range(first, last + 1):
        law[uint64(count)] *= scale
    return first, last


@kernel
def binomial_law(trials: int, chance: float) -> Floats:
    law = np.zeros(trials + 1)
    fill_binomial(law, trials, chance)
    return law


@leaf
def fill_binomial(law: Floats, trials: int, chance: float) -> None:
    middle = min(int((trials + 1) * chance), trials)
    law[middle] = 1.0
    for count in range(middle, trials):
        law[count + 1] = law[count] * (trials - count) / (count + 1) * chance / (1 - chance)
    for count in range(middle, 0, -1):
        law[count - 1] = law[count] * count / (trials - count + 1) * (1 - chance) / chance
    scale = 1 / total(law, 0, trials)
    for count in range(trials + 1):
        law[count] *= scale


@inlined
def total(values: Floats, first: int, last: int) -> float:
    result = 0.0
    for index in range(first, last + 1):
        result += values[uint64(index)]
    return result


@inlined
def largest(values: Integers, at_least: int) -> int:
    """Return the largest of the values and `at_least`."""
    # A kernel that calls numpy's `max`, `any` or `all` imports scipy.linalg when it is loaded.
    for value in values:
        at_least = max(at_least, value)
    return at_least


@inlined
def clear(values: Floats, first: int, last: int) -> None:
    for index in range(first, last + 1):
        values[uint64(index)] = 0.0


@inlined
def trim(law: Floats, first: int, last: int, tail: float) -> tuple[int, int]:
    """Zero up to `tail` of probability at each end, and return the span that is left."""
    dropped = 0.0
    while first < last and dropped + abs(law[uint64(first)]) <= tail:
        dropped += abs(law[uint64(first)])
        law[uint64(first)] = 0.0
        first += 1
    dropped = 0.0
    while first < last and dropped + abs(law[uint64(last)]) <= tail:
        dropped += abs(law[uint64(last)])
        law[uint64(last)] = 0.0
        last -= 1
    return first, last


@inlined
def add_scaled(
    target: Floats, at: int, source: Floats, start: int, count: int, weight: float
) -> None:
    """Add weight * source[start:start+count] to target[at:at+count]."""
    # Unsigned indices spare numba the test for negative ones, which would stop vectorisation.
    for step in range(count):
        target[uint64(at + step)] += weight * source[uint64(start + step)]


@leaf
def convolve(
    source: Floats,
    law: Floats,
    first: int,
    last: int,
    scale: float,
    target: Floats,
    start: int,
    stop: int,
) -> None:
    """Set target[i] = scale * sum of law[d] * source[i - d] over the span, for start <= i < stop.

    The source is read up to `OVERHANG` places further down than the span reaches.
    """
    for block in range(start, stop, _BLOCK):
        sums = target[block : min(block + _BLOCK, stop)]
        clear(sums, 0, len(sums) - 1)
        for shift in range(first, last + 1, 4):  # Four terms share each load and store.
            one = scale * law[shift]
            two = scale * law[shift + 1] if shift + 1 <= last else 0.0
            three = scale * law[shift + 2] if shift + 2 <= last else 0.0
            four = scale * law[shift + 3] if shift + 3 <= last else 0.0
            # Offsets into a slice let the compiler see one stream, which it then vectorises.
            terms = source[block - shift - OVERHANG :]
            for step in range(len(sums)):
                sums[step] = (
                    sums[step]
                    + one * terms[step + 3]
                    + two * terms[step + 2]
                    + three * terms[step + 1]
                    + four * terms[step]
                )


@leaf
def add_count(
    source: Floats, low: int, high: int, law: Floats, span: Integers, target: Floats, tail: float
) -> tuple[int, int]:
    """Move the law in source[low..high], with an independent count added, to the empty `target`.

    Leave `source` empty, and return the new span.
    """
    last = span[1]
    for shift in range(span[0], last + 1, 4):  # Four terms share each load and store.
        one = law[shift]
        two = law[shift + 1] if shift + 1 <= last else 0.0
        three = law[shift + 2] if shift + 2 <= last else 0.0
        four = law[shift + 3] if shift + 3 <= last else 0.0
        sums, terms = target[low + shift : high + shift + 4], source[low : high + 1]
        count, second, third, fourth = min(len(terms), len(sums)), 0.0, 0.0, 0.0
        for step in range(count):
            first = terms[step]
            sums[step] = sums[step] + one * first + two * second + three * third + four * fourth
            second, third, fourth = first, second, third
        for step in range(count, len(sums)):
            sums[uint64(step)] += two * second + three * third + four * fourth
            second, third, fourth = 0.0, second, third
    clear(source, low, high)
    return trim(target, low + span[0], min(high + span[1], len(target) - 1), tail)
