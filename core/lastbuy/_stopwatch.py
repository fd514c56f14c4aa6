"""The stopwatch for limits on time. It knows nothing of dates.

It stands still while kernels are loaded or compiled, which only a first call does.
"""

import threading
from time import monotonic

_lock = threading.Lock()
_holds, _held_since, _skipped = 0, 0.0, 0.0


def now() -> float:
    """Return the stopwatch's reading, in seconds from an arbitrary start."""
    with _lock:
        return (_held_since if _holds else monotonic()) - _skipped


def hold() -> None:
    """Stop the stopwatch until `release`. Holds may nest, and overlap between threads."""
    global _holds, _held_since
    with _lock:
        if not _holds:
            _held_since = monotonic()
        _holds += 1


def release() -> None:
    """End one `hold`. The stopwatch runs again once all have ended."""
    global _holds, _skipped
    with _lock:
        if _holds == 1:
            _skipped += monotonic() - _held_since
        _holds = max(_holds - 1, 0)  # Another thread may have been compiling before we listened.
