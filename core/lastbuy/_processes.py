"""Many small jobs on all cores. They spend their time in Python, where threads would not help."""

import os
import signal
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import TypeVar

from lastbuy._running import report, thread_count

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_WORTH_A_PROCESS = 1.5  # This many seconds of work must be left. A start takes about half.
_CHUNK = 0.1  # A chunk of jobs takes about this many seconds.
_MOST_WORKERS = 16  # Each loads numba, at some 150 MB.


def map_all(
    task: str, job: Callable[[_Item], _Result], items: Sequence[_Item], processes: bool
) -> list[_Result]:
    """Return the result of `job` for each item, in order.

    The work starts in this process. With `processes`, others join in once it proves long.
    """
    results = list(map(job, items[:1]))  # The first is not timed: it may have to load the kernels.
    started = time.perf_counter()
    while len(results) < len(items):
        report(task, len(results) / len(items))
        results.append(job(items[len(results)]))
        spent = time.perf_counter() - started
        each, left = spent / len(results), len(items) - len(results)
        if processes and spent > _CHUNK and each * left > _WORTH_A_PROCESS and thread_count() > 1:
            return results + _shared(task, job, items[len(results) :], max(int(_CHUNK / each), 1))
    return results


def _shared(
    task: str, job: Callable[[_Item], _Result], items: Sequence[_Item], size: int
) -> list[_Result]:
    """Do a chunk at a time in this process, and keep a few more waiting for each worker."""
    from concurrent.futures import Future, ProcessPoolExecutor
    from concurrent.futures.process import BrokenProcessPool
    from multiprocessing import get_context

    chunks = [items[start : start + size] for start in range(0, len(items), size)]
    waiting, workers = deque(range(len(chunks))), min(thread_count() - 1, _MOST_WORKERS)
    done: dict[int, list[_Result]] = {}
    away: dict[int, Future[list[_Result]]] = {}
    with ExitStack() as stack:
        pool = None
        while waiting or away:
            report(task, len(done) / len(chunks))
            try:
                while len(waiting) > 1 and len(away) < 3 * workers:
                    pool = pool or stack.enter_context(
                        ProcessPoolExecutor(workers, get_context("spawn"), _start_worker)
                    )
                    away[waiting[-1]] = pool.submit(_each, job, chunks[waiting[-1]])
                    waiting.pop()
            except (OSError, NotImplementedError, BrokenProcessPool):
                workers = 0  # A managed PC may forbid or end processes. The work is then done here.
            if waiting:
                index = waiting.popleft()
                done[index] = _each(job, chunks[index])
            for index in [index for index, future in away.items() if future.done() or not waiting]:
                try:
                    done[index] = away.pop(index).result()
                except BrokenProcessPool:
                    waiting.append(index)
    return [result for index in range(len(chunks)) for result in done[index]]


def _each(job: Callable[[_Item], _Result], items: Sequence[_Item]) -> list[_Result]:
    return list(map(job, items))


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent handles Ctrl+C.
    os.environ["LASTBUY_THREADS"] = "1"
