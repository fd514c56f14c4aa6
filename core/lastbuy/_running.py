"""Long runs: their limits of size and time, their threads, progress and interruption.

work      The size of a run, counted in vectorised multiply-adds.
progress  A small array that a kernel shares with the thread that waits for it. The kernel counts
          its steps in `progress[DONE]`, and returns early once `progress[STOP]` is set.
"""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

import numpy as np

from lastbuy import _stopwatch
from lastbuy._errors import Fault, TooLargeError
from lastbuy._jit import Integers

# A core does a few billion multiply-adds a second.
_WORK_PER_SECOND = 3e9
WORK_LIMIT = 3e11
MEMORY_LIMIT = 2e9
_WORTH_A_THREAD = 2e7

DONE, STOP = 0, 1

Watcher = Callable[[str, float], None]
_Result = TypeVar("_Result")
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)
_tallies: ContextVar[tuple[list[float], ...]] = ContextVar("tallies", default=())
_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


class OutOfTime(BaseException):
    """The work would outlast `time_allowed`.

    Like Ctrl+C it is no `Exception`, so that no caller goes on with a lesser answer.
    """


@contextmanager
def time_allowed(seconds: float) -> Iterator[None]:
    """Raise `OutOfTime` as soon as the work in this block is known to take over `seconds`.

    The time that it takes to load or compile kernels does not count.
    """
    token = _deadline.set(_stopwatch.now() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)


def check_time(work_ahead: float) -> None:
    """Raise `OutOfTime` if this much more work would outlast the time that is allowed."""
    deadline = _deadline.get()
    if deadline is not None and _stopwatch.now() + work_ahead / _WORK_PER_SECOND > deadline:
        raise OutOfTime


@contextmanager
def watch(watcher: Watcher) -> Iterator[None]:
    """Call `watcher(task, fraction_done)` during long runs started inside this block.

    Parameters
    ----------
    watcher : callable
        Takes the name of the task and the fraction done, from 0 to 1. It is called on the calling
        thread, and an exception that it raises stops the run.

    Yields
    ------
    None

    Examples
    --------
    >>> with watch(print):
    ...     report("Solving", 0.5)
    Solving 0.5
    """
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def report(task: str, fraction: float) -> None:
    """Tell the watcher, if there is one, that `fraction` (0 to 1) of `task` is done."""
    check_time(0)
    if watcher := _watcher.get():
        watcher(task, fraction)


def thread_count() -> int:
    """Return the number of threads to use: `LASTBUY_THREADS`, or else one for each core."""
    chosen = os.environ.get("LASTBUY_THREADS", "")
    return int(chosen) if chosen.isdecimal() and int(chosen) else os.cpu_count() or 1


def threads_for(work: float) -> int:
    """Return how many jobs of this size are worth running side by side."""
    return 1 if work < _WORTH_A_THREAD else thread_count()


def check_size(key: str, work: float, memory: float, advice: str) -> None:
    """Refuse, before anything is allocated, a run of more work or bytes than the limits."""
    _check_limits(key, work, memory, advice)
    check_time(work)


def _check_limits(key: str, work: float, memory: float, advice: str) -> None:
    if work > WORK_LIMIT:
        excess = f"about {work:.0e} steps (the limit is {WORK_LIMIT:.0e})"
    elif memory > MEMORY_LIMIT:
        excess = f"about {memory / 1e9:,.1f} GB (the limit is {MEMORY_LIMIT / 1e9:.0f} GB)"
    else:
        return
    raise TooLargeError([Fault(key, f"the case is too large: it needs {excess}. {advice}")])


@contextmanager
def first_of(count: float, key: str, advice: str) -> Iterator[None]:
    """Measure the first of `count` similar solves, and refuse the rest if all would be too much."""
    tally: list[float] = []
    token = _tallies.set((*_tallies.get(), tally))
    try:
        yield
    finally:
        _tallies.reset(token)
    _check_limits(key, count * sum(tally), 0, advice)
    check_time(max(count - 1, 0) * sum(tally))


def count_work(work: float, threads: int = 1) -> None:
    """Announce work that is about to be done, to the time limit and every `first_of` around it."""
    check_time(work / threads)
    for tally in _tallies.get():
        tally.append(work)


def run(
    task: str, jobs: Sequence[Callable[[Integers], _Result]], steps: int, work: float
) -> list[_Result]:
    """Run jobs of `steps` steps and about `work` each, and return their results in order.

    Each job gets a progress array for its kernel. Large runs use worker threads, which leaves
    this thread free to report progress and to receive Ctrl+C.
    """
    total = work * len(jobs)
    count_work(total, min(len(jobs), threads_for(total)) or 1)
    counters = np.zeros((len(jobs), 8), np.int64)  # Each gets a cache line of its own.
    if total < _WORTH_A_THREAD:
        return [job(counters[0]) for job in jobs]
    with ThreadPoolExecutor(thread_count()) as pool:
        try:
            futures = [
                pool.submit(job, progress) for job, progress in zip(jobs, counters, strict=True)
            ]
            while wait(futures, timeout=0.1).not_done:
                report(task, min(counters[:, DONE].mean() / max(steps, 1), 1))
            report(task, 1.0)
        except BaseException:
            counters[:, STOP] = 1
            pool.shutdown(cancel_futures=True)
            raise
    return [future.result() for future in futures]
