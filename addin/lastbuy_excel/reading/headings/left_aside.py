"""Columns that are no input: they are kept, and pointed out if they look like one."""

import re
from collections.abc import Sequence
from datetime import date

from lastbuy.support import quoted
from lastbuy_excel.reading.cells import Grid, without_blanks
from lastbuy_excel.reading.headings.columns import HOW_TO_MAP, Columns
from lastbuy_excel.reading.headings.meanings import APPLIED, Role
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.inputs.scalars import flag_in
from lastbuy_excel.reading.refusal import some
from lastbuy_excel.reading.text.numbers import PACKS, number_in
from lastbuy_excel.reading.text.periods import period_in
from lastbuy_excel.reading.text.units import is_unit_word
from lastbuy_excel.reading.text.words import words

_SAMPLE, _LONGEST = 200, 100
_DATE = re.compile(r"\d\d?([-./])\d\d?\1(?:\d\d){1,2}(?: [\d:]+)?")
_CODE = re.compile(r"[^\W\d][-_]?\d|^[\d\W]*$")
_PAIRS = re.compile(r"\d\+? ?[:=@] ?\D{0,4}\d|^[<>≤≥~±]=? ?\d")
_OF_QUANTITY = {
    *PACKS.split("|"),
    *words("st stk stuk stuks stuck pc pcs piece pieces ea x k usd gbp van of a zu pro je"),
    *words("min minimaal minimum max maximaal maximum ca circa about from vanaf ab tot until bis"),
}


def keep_aside(grid: Grid, lines: Sequence[int], columns: Columns, given: GivenTable) -> None:
    """Keep the other columns as extras, and note those that may hold an input."""
    by_kind: dict[str, list[str]] = {}
    for at, heading in columns.headings.items():
        role = columns.roles.get(at)
        if at in columns.inputs or at in columns.periods or role in (Role.REFUSED, Role.HISTORY):
            continue
        values = grid.column(at, lines)
        name = f"{heading.value} {APPLIED}" if role is Role.PRICE_UNIT else heading.value
        given.extras.append((name, values))
        if role is None and holds_numbers(values):
            given.unused.append(str(name))
        elif role is None and (kind := _what_it_holds(values)):
            by_kind.setdefault(kind, []).append(quoted(name))
    given.remarks += [
        f"The {kind} under {some(names)} are left aside. If a column is an input, say so "
        f"{HOW_TO_MAP}."
        for kind, names in by_kind.items()
    ]


def holds_numbers(values: Sequence[object]) -> bool:
    """Say whether at least half of a sample of the filled cells are numbers."""
    filled = _sample(values)
    return 2 * sum(number_in(value) is not None for value in filled) >= len(filled) > 0


def _sample(values: Sequence[object]) -> list[object]:
    return without_blanks(values[: 5 * _SAMPLE]) or without_blanks(values)[: 5 * _SAMPLE]


def _what_it_holds(values: Sequence[object]) -> str | None:
    """Word what at least half of a column holds, or return None for descriptions and codes."""
    kinds = [_kind(value) for value in _sample(values)[:_SAMPLE] if str(value).strip("- ")]
    return next((kind for kind in kinds if kind and 2 * kinds.count(kind) >= len(kinds)), None)


def _kind(value: object) -> str | None:
    if len(text := str(value).strip()) > _LONGEST:
        return None
    if isinstance(value, date) or _DATE.fullmatch(text) or period_in(text):
        return "dates"
    if flag_in(text) is not None:
        return "yes and no"
    others = [word for word in words(text) if not word.isdecimal()]
    counted = len(others) < len(words(text)) and not _CODE.search(text)
    known = all(word in _OF_QUANTITY or is_unit_word(word) for word in others)
    return "quantities" if (counted and known) or _PAIRS.search(text) else None
