"""The quantities of a history, which are whole unless a part is counted in metres or such."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from lastbuy_excel.reading.cells import is_blank
from lastbuy_excel.reading.inputs.records import Floats, coded
from lastbuy_excel.reading.refusal import Unreadable
from lastbuy_excel.reading.text.number_formats import is_foreign
from lastbuy_excel.reading.text.numbers import decimal_mark, number_in, parse_number

_LARGEST = 1_000_000


def count_in(value: object, mark: str | None, whole: bool = False) -> float:
    """Return a number of parts, which may be negative, or NaN for an empty cell."""
    if is_blank(value):
        return math.nan
    number, percent = figure_in(value, mark)
    if percent or (whole and number % 1):
        raise Unreadable(
            "is not a whole number of parts; for a rate, use Demand, and for metres or litres, "
            "add a column Unit"
        )
    if abs(number) > _LARGEST:
        raise Unreadable(f"is too large; the limit is {_LARGEST:,}")
    return number


def figure_in(value: object, mark: str | None) -> tuple[float, bool]:
    """Return the number in a filled cell, and whether it is a percentage."""
    if isinstance(value, str):
        if is_foreign(value):
            raise Unreadable("is an amount of money")
        dash = value.strip() in ("-", "\u2013")  # Accountants write a zero so.
        return (0.0, False) if dash else parse_number(value, mark)
    if (found := number_in(value)) is None:
        raise Unreadable("is not a number")
    return found, False


def counts_in(values: Sequence[object], mark: str | None) -> tuple[Floats, str | None]:
    """Return the quantities as `Records` has them, and the decimal mark that they were read by."""
    distinct, codes = coded(values)
    mark = decimal_mark(distinct) or _always_three_decimals(distinct) or mark
    numbers = []
    for value in distinct:
        try:
            numbers.append(count_in(value, mark))
        except Unreadable:
            numbers.append(math.inf)
    return np.array(numbers)[codes], mark


def _always_three_decimals(values: Iterable[object]) -> str | None:
    """Return the decimal mark if every quantity is such as 1,000 or 2.000, as SAP may print."""
    texts = [value for value in values if isinstance(value, str) and value.strip()]
    marks = {match and match[1] for match in (re.search(r"([.,])000\D*$", text) for text in texts)}
    return marks.pop() if len(marks) == 1 else None
