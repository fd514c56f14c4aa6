"""Recognising the name of an input, whatever its case, language or trailing unit."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from lastbuy_excel.declaration.inputs import Field, InputTable
from lastbuy_excel.reading.text.units import looks_like_unit, parse_unit
from lastbuy_excel.reading.text.words import words

Named = Field | InputTable
LONGEST_LABEL = 200


class Match(NamedTuple):
    """The input or table that a label names."""

    named: Named
    unit: str
    """The words after the name."""


class Vocabulary:
    """The names of some inputs."""

    def __init__(self, inputs: Iterable[Named]) -> None:
        self._names: dict[str, Named] = {}
        for named in inputs:
            for name in (named.key, named.label, *named.aliases):
                if self._names.setdefault("".join(words(name)), named) is not named:
                    raise ValueError(f"two inputs are called {name!r}")
        self.find = lru_cache(maxsize=1024)(self._find)

    def _find(self, label: str) -> Match | None:
        """Match the longest name that the label starts with, if what follows is meant as a unit.

        "Stock location" is no input, but "Holding cost per fortnight" is, with a bad unit.
        """
        if len(label) > LONGEST_LABEL:
            return None
        found = words(label)
        bracketed = len(words(re.split(r"[(\[]", unicodedata.normalize("NFKC", label))[0]))
        for count in range(min(len(found), 8), 0, -1):
            if (named := self._names.get("".join(found[:count]))) is None:
                continue
            unit = " ".join(found[count:])
            if not unit:
                return Match(named, "")
            if not isinstance(named, Field) or not named.kind.numeric:
                continue
            if count == bracketed or parse_unit(unit, named) or looks_like_unit(found[count]):
                return Match(named, unit)
        return None

    def called(self, name: str) -> Named | None:
        """Return the input that has exactly this name."""
        return self._names.get("".join(words(name)))

    def mentioned(self, label: str) -> Named | None:
        """Return an input whose name stands somewhere in the label."""
        found = words(label[:LONGEST_LABEL])[:12]
        spans = (
            "".join(found[start : start + count])
            for count in (3, 2, 1)
            for start in range(len(found))
        )
        return next(filter(None, map(self._names.get, spans)), None)

    def nearest(self, label: str, cutoff: float = 0.0) -> Named | None:
        """Return the input whose name is most like the label, if as alike as `cutoff` (0 to 1)."""
        found = words(label[:LONGEST_LABEL])
        while len(found) > 1 and (looks_like_unit(found[-1]) or found[-1] == "eur"):
            found = found[:-1]
        close = difflib.get_close_matches("".join(found)[:80], self._names, 1, cutoff)
        return self._names[close[0]] if close else None

    def unknown(self, label: str) -> str:
        """Word why a label is refused, and name the nearest input."""
        nearest = self.nearest(label)
        return "is not an input" + (f'; the nearest is "{nearest.label}"' if nearest else "")


@lru_cache(maxsize=64)
def vocabulary(*inputs: Named) -> Vocabulary:
    return Vocabulary(inputs)
