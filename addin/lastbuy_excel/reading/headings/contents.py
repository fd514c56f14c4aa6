"""What a column holds, judged by some of its filled cells."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from itertools import pairwise

from lastbuy_excel.reading.cells import without_blanks
from lastbuy_excel.reading.inputs.readings import shown
from lastbuy_excel.reading.inputs.scalars import flag_in
from lastbuy_excel.reading.text.measures import is_unit
from lastbuy_excel.reading.text.number_formats import is_only_a_currency
from lastbuy_excel.reading.text.numbers import PACKS, means_nothing, number_in, pieces_in
from lastbuy_excel.reading.text.periods import period_in
from lastbuy_excel.reading.text.units import is_unit_word
from lastbuy_excel.reading.text.words import words

SAMPLE = 200
_LONGEST = 100
_DATE = re.compile(r"\d\d?([-./])\d\d?\1(?:\d\d){1,2}(?: [\d:]+)?")
_IN_A_CODE = re.compile(r"[^\W\d][-_]?\d|^[\d\W]*$")
_A_WORD = re.compile(r"(?:^|\s)[^\W\d]{4,}(?:$|[\s,])")
_PAIRS = re.compile(r"\d\+? ?[:=@] ?\D{0,4}\d|^[<>≤≥~±]=? ?\d")
_OF_QUANTITY = {
    *PACKS.split("|"),
    *words("st stk stuk stuks stuck pc pcs piece pieces ea x k usd gbp van of a zu pro je"),
    *words("min minimaal minimum max maximaal maximum ca circa about from vanaf ab tot until bis"),
}

Filled = Sequence[object]


def sample_of(values: Sequence[object]) -> list[object]:
    """Return some filled cells of a whole column, also if its top is empty."""
    return (without_blanks(values[: 5 * SAMPLE]) or without_blanks(values))[:SAMPLE]


def mostly(test: Callable[[object], object], values: Filled) -> bool:
    """Say whether a test holds for more than half of the values."""
    return 2 * sum(bool(test(value)) for value in values) > len(values)


def may_be_numbers(values: Filled) -> bool:
    """Say whether at least half of the values are numbers, or there are none.

    Errors and amounts with a slip count too: they are to be refused, not left aside.
    """
    return 2 * sum(map(_starts_as_number, values)) >= len(values)


def are_numbers(values: Filled) -> bool:
    told = [value for value in values if not means_nothing(value)]
    return 2 * sum(number_in(value) is not None for value in told) >= len(told) > 0


def are_words(values: Filled) -> bool:
    """Say whether there are several values, and hardly any is a number or stands for none."""
    told = [value for value in values if not means_nothing(value)]
    others = sum(_starts_as_number(value) or isinstance(value, date) for value in told)
    return len(told) > 1 and 10 * others < len(told)


def are_counts(values: Filled) -> bool:
    return may_be_numbers([pieces_in(value) or value for value in values])


def are_currencies(values: Filled) -> bool:
    return mostly(lambda value: is_only_a_currency(str(value)), values)


def are_units(values: Filled) -> bool:
    return mostly(is_unit, values)


def are_dates(values: Filled) -> bool:
    return mostly(lambda value: number_in(value) is None and _is_a_date(value), values)


def is_code(value: object) -> bool:
    """Say whether a value is such as KL-1001, and not such as "Pump 24V"."""
    text = shown(value)[:_LONGEST]
    return any(map(str.isdigit, text)) and not _A_WORD.search(text)


def counts_rows(values: Filled) -> bool:
    """Say whether a column only numbers the rows, as 1, 2, 3 or 10, 20, 30."""
    numbers = [number_in(value) for value in values[:5]]
    steps = {after - before for before, after in pairwise(filter(None, numbers))}
    return steps in ({1}, {10}) and numbers[0] in steps


def may_be_an_input(values: Filled) -> bool:
    """Say whether a column holds numbers, dates, marks or quantities, and not names or codes."""
    told = [value for value in values if not means_nothing(value)]
    return are_numbers(told) or 2 * sum(map(_is_no_name, told)) >= len(told) > 0


def _starts_as_number(value: object) -> bool:
    text = str(value)
    return number_in(value) is not None or (text.strip()[:1] in "#0123456789" and "-" not in text)


def _is_a_date(value: object) -> bool:
    return isinstance(value, date) or bool(_DATE.fullmatch(str(value).strip()) or period_in(value))


def _is_no_name(value: object) -> bool:
    if len(text := str(value).strip()) > _LONGEST:
        return False
    if _is_a_date(value) or flag_in(text) is not None or _PAIRS.search(text):
        return True
    others = [word for word in words(text) if not word.isdecimal()]
    counted = len(others) < len(words(text)) and not _IN_A_CODE.search(text)
    return counted and all(word in _OF_QUANTITY or is_unit_word(word) for word in others)
