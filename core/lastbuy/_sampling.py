"""Seeded simulation in chunks, for every model that simulates."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

import numpy as np

from lastbuy._errors import refusal
from lastbuy._running import run

_Result = TypeVar("_Result")


def check_sample(key: str, count: int, seed: int) -> None:
    """Refuse a negative seed, or too few runs for a standard error. `key` names the count."""
    if count < 2:
        raise refusal(key, f"must be at least 2, not {count}")
    if seed < 0:
        raise refusal("seed", f"must be 0 or more, not {seed}")


def run_chunks(
    play: Callable[..., _Result],
    arguments: Sequence[object],
    *,
    count: int,
    size: int,
    seed: int,
    work: float,
    steps_each: int = 1,
) -> list[_Result]:
    """Call `play(generator, lifetimes, *arguments, progress)` for `count` lifetimes, in chunks.

    Each chunk has `size` lifetimes and a random stream of its own, so the number of threads changes
    nothing. `work` is that of all chunks, and `steps_each` the steps of progress in one lifetime.
    """
    jobs = [
        partial(
            play, np.random.default_rng([seed, first // size]), min(size, count - first), *arguments
        )
        for first in range(0, count, size)
    ]
    return run("Simulating", jobs, min(size, count) * steps_each, work / len(jobs))
