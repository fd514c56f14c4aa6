"""The currency in which amounts are worded. It is that of the study whose results are asked for."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

CURRENCY_KEY, EURO = "currency", "EUR"
_current = ContextVar("currency", default=EURO)


def currency() -> str:
    return _current.get()


@contextmanager
def in_currency(code: str) -> Iterator[None]:
    token = _current.set(code)
    try:
        yield
    finally:
        _current.reset(token)


def sign(code: str | None = None) -> str:
    """Return what stands before an amount. Other currencies share their signs, so get a code."""
    code = code or currency()
    return "€" if code == EURO else code
