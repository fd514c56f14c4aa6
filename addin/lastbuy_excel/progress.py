"""A progress bar for the terminal."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import lastbuy


@contextmanager
def progress_bar(delay: float = 0.5) -> Iterator[None]:
    """Show the models' progress on a terminal, once a run has taken `delay` seconds."""
    started, bar = time.monotonic(), None
    with ExitStack() as stack:

        def watcher(task: str, fraction: float) -> None:
            nonlocal bar
            if not sys.stderr.isatty() or time.monotonic() - started < delay:
                return
            if bar is None:
                from rich.console import Console
                from rich.progress import Progress

                bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
                bar.add_task(task, total=1)
            bar.update(bar.task_ids[0], description=task, completed=fraction)

        with lastbuy.watch(watcher):
            yield
