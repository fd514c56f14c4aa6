"""Which columns of a table are those of a history."""

import re
from collections.abc import Sequence
from itertools import takewhile

from lastbuy.support import Period
from lastbuy_excel.declaration.history import DOCUMENT, INSTALLED, PART, RECORD_COLUMNS
from lastbuy_excel.reading.headings.meanings import MAPPED, Meaning, Names, Role
from lastbuy_excel.reading.headings.vocabulary import vocabulary
from lastbuy_excel.reading.inputs.given import Given
from lastbuy_excel.reading.text.periods import period_in
from lastbuy_excel.reading.text.words import words

HOW_TO_NAME = (
    'If it has another heading, rename it, or say so with --column, such as "Bew=Movement type".'
)
_INSTALLED = re.compile(
    r"nstall(?:ed|eerd|iert)|populati|\bin[ _](?:use|service|gebruik)\b|fleet[ _]?size",
    re.IGNORECASE,
)
_TABLES = ("mseg", "mkpf", "matdoc")


def history_key(heading: str) -> str:
    """Return the key of the history's column that a heading names, or else ""."""
    return _ranked(heading)[1]


def _ranked(heading: str) -> tuple[int, str]:
    """Return a heading's place among the names of a history's column, and that column's key."""
    found = [word for word in words(heading.partition("(")[0]) if word not in _TABLES]
    whole = "".join(found)
    for name in whole, "".join(takewhile("per".__ne__, found)):
        field = vocabulary(*RECORD_COLUMNS, DOCUMENT, INSTALLED).called(name)
        if field and (name == whole or field is not INSTALLED):  # "Installed per ship" is no total.
            return ["".join(words(each)) for each in field.aliases].index(name), field.key
    return 0, ""


def columns_in(headings: Sequence[object], outer: Given | None) -> dict[str, int]:
    """Return the position of each of a history's columns by key, with `year` for years."""
    names, ranked = Names((PART,), outer), list[tuple[int, int, str]]()
    for at, heading in enumerate(headings):
        if not isinstance(heading, str) or _is_no_name(heading):
            continue
        mapped, meaning = names.mapped.get(words(heading)), names.find(heading)
        rank, key = _ranked(str(mapped[1].value) if mapped else heading)
        if key:
            ranked.append((MAPPED if mapped else rank, at, key))
        elif isinstance(meaning, Meaning):
            ranked.append((meaning.rank, at, "part"))
        elif meaning is Role.YEAR:
            ranked.append((0, at, "year"))
    return {key: at for _, at, key in sorted(ranked, reverse=True)}


def is_about_installed(heading: object) -> bool:
    return isinstance(heading, str) and bool(_INSTALLED.search(heading))


def installed_period(heading: object) -> Period | None:
    """Return the period of a heading such as "Installed 2024-03", or None for any other."""
    if not is_about_installed(heading) or _is_no_name(text := str(heading)):
        return None
    pieces = text.replace("_", " ").split()
    for at in range(1, len(pieces)):
        head, tail = " ".join(pieces[:at]), " ".join(pieces[at:])
        for name, when in (head, tail), (tail, head):
            if history_key(name) == INSTALLED.key and (period := period_in(when)):
                return period
    return None


def _is_no_name(text: str) -> bool:
    return len(text) > 100 or not any(map(str.isalpha, text))
