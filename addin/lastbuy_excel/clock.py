"""Today's date. Nothing else asks the system for it, so that it can be fixed in one place."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

_fixed: list[date] = []


def today() -> date:
    return _fixed[-1] if _fixed else date.today()


@contextmanager
def as_of(day: date) -> Iterator[None]:
    """Fix today's date, so that a template is the same on whichever day it is built."""
    _fixed.append(day)
    try:
        yield
    finally:
        _fixed.pop()
