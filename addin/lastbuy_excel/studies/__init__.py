"""The studies. Each is a package here that declares `STUDY`, and one entry in `KEYS`."""

from importlib import import_module

from lastbuy_excel.reading.text.words import words
from lastbuy_excel.study import AnyStudy

KEYS = ("last-time-buy", "parts-list", "lifecycle", "resupply", "warranty")


def find(name: str) -> AnyStudy | None:
    """Imported on request, so that one study does not wait for the others."""
    for key in KEYS:
        if "".join(words(key)) == "".join(words(name)):
            return _load(key)
    return None


def every() -> list[AnyStudy]:
    return [_load(key) for key in KEYS]


def default() -> AnyStudy:
    return _load(KEYS[0])


def for_tables() -> AnyStudy:
    """The study of a file that holds a table and names no study."""
    return _load("parts-list")


def _load(key: str) -> AnyStudy:
    study: AnyStudy = import_module(f"{__name__}.{key.replace('-', '_')}").STUDY
    return study
