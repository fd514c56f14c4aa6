"""Numbers as people type them and SAP prints them, in Dutch or English."""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lastbuy_excel.reading.refusal import Unreadable
from lastbuy_excel.reading.text.number_formats import without_currency

_TIDY = str.maketrans("\xa0\u202f\u2009\u2007\t\u2212\u2013\u2019", "     --'", "\u200b\ufeff")
_PIECES = re.compile(
    r"(?<=[0-9-]) *(?:st|stk|stuks?|stück|pcs?|pce|pieces?|ea|each|units?)\.?$", re.IGNORECASE
)
# Three decimals after 1 to 999 are not plain, because they could be thousands.
_PLAIN = re.compile(r"(?![1-9][0-9]{0,2}[.,][0-9]{3}$)[0-9]{1,15}(?:([.,])[0-9]{1,20})?")
_NOT_PLAIN = re.compile(rf"\n(?!{_PLAIN.pattern}$).*", re.MULTILINE)
# Among lines of only digits and points, this finds each that is not plain but for its length.
_ODD_DIGITS = re.compile(r"\.(?:(?<=\n\.)|\n|[0-9]{3}\n(?<!\n0\.....)|[0-9]*+\.)")
_GROUPED = re.compile(r"[.,][0-9]{3}[.,]")
PACKS = "doos|dozen|box|pak|pack|zak|zakje|bag|karton|carton|rol|reel|tray|set|packung|beutel"
_SO_MANY = re.compile(
    rf"(?:(?:per|pro|je|/) ?)?(?:(?:{PACKS}) ?(?:van|of|à|a|zu|mit)? ?(?=\d))?(.*)", re.IGNORECASE
)
_NOTHING = re.compile(
    r"[-\u2013\u2014]+|n[./]?a\.?|n\.?v\.?t\.?|k\.?a\.?|none|geen|keine?|entfällt"
    r"|00([-./]?)00\1(?:00)?00|0000-00-00",
    re.IGNORECASE,
)
# English writes £8,200, and nobody counts rupiah or dong in thousandths.
_IN_THOUSANDS = re.compile(r"[£$]\d+,\d{3}|(?:Rp\.?|IDR|VND|₫) ?[\d.,]+|[\d.,]+ ?(?:IDR|VND|₫)")
_NUMBERS = (float, int, Decimal)
_WHOLE_EUROS = re.compile(r"(?<=\d)([.,]) ?--?$")
_BODY = {
    mark: re.compile(
        rf"(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?P<group>[{group} '])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*)"
        rf"(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][+-]?[0-9]{{1,3}})?"
    )
    for mark, group in (".,", ",.")
}


class Readings(NamedTuple):
    """What a text means if the decimal mark is a point, and if it is a comma."""

    point: float | None
    comma: float | None
    percent: bool

    def only_with(self, mark: str) -> bool:
        """Say whether the text is a number with this decimal mark, and none with the other."""
        own, other = (self.point, self.comma) if mark == "." else (self.comma, self.point)
        return own is not None and other is None


@lru_cache(maxsize=4096)
def readings(text: str) -> Readings:
    """Read a text as a number with each decimal mark. A reading that fails is None."""
    if plain := _PLAIN.fullmatch(text):  # Most cells of a long list are plain.
        value = float(text.replace(",", "."))
        return Readings(
            None if plain[1] == "," else value, None if plain[1] == "." else value, False
        )
    body = _PIECES.sub("", without_currency(text.translate(_TIDY), most=1).strip())
    body = _WHOLE_EUROS.sub(r"\g<1>0", body)
    sign = 1
    if body.startswith("(") and body.endswith(")"):
        sign, body = -1, body[1:-1].strip()
    elif body.endswith("-"):
        sign, body = -1, body[:-1].strip()
    elif body.startswith(("-", "+")):
        sign, body = (-1 if body[0] == "-" else 1), body[1:].strip()
    percent = body.endswith("%")
    body = body.removesuffix("%").strip()
    point, comma = (_value(body, mark, "e-2" if percent else "") for mark in ".,")
    return Readings(point and sign * point, comma and sign * comma, percent)


def _value(body: str, mark: str, exponent: str) -> float | None:
    terms: list[float] = []
    for term in body.split("/"):
        if not (match := _BODY[mark].fullmatch(term.strip())):
            return None
        digits = match[0].replace(match["group"] or " ", "").replace(mark, ".")
        if exponent and (terms or "e" in digits.lower()):
            return None
        terms.append(float(digits + exponent))  # As text, 83.3% becomes exactly 0.833.
    if len(terms) > 2 or 0 in terms[1:]:
        return None
    value = terms[0] / terms[1] if terms[1:] else terms[0]
    return value if math.isfinite(value) else None


def decimal_mark(values: Iterable[object]) -> str | None:
    """Return the mark on which the unambiguous numbers agree, if there are any and they do."""
    texts = [value for value in values if isinstance(value, str)]
    joined = ";".join(texts)
    possible = ".," if _GROUPED.search(joined) else [mark for mark in ".," if mark in joined]
    marks = [mark for mark in possible if any(_only_with(mark, text) for text in texts)]
    return marks[0] if len(marks) == 1 else None


def _only_with(mark: str, text: str) -> bool:
    if mark not in text and not _GROUPED.search(text):
        return False
    return any(readings(item).only_with(mark) for item in text.split(";"))


def parse_number(text: str, mark: str | None) -> tuple[float, bool]:
    """Return the number in a text, and whether it was written as a percentage."""
    point, comma, percent = readings(text)
    if point is not None and comma is not None and point != comma:
        if mark is None and _IN_THOUSANDS.fullmatch(text.strip()):
            return max(point, comma), percent
        if mark is None:
            raise Unreadable(
                f"is ambiguous: it could be {point:.12g} or {comma:.12g}, and the other numbers do "
                "not settle it. Leave out the thousands separator, or add a decimal"
            )
        return (point if mark == "." else comma), percent
    value = comma if point is None else point
    if value is None:
        raise Unreadable("is not a number")
    return value, percent


def plain_numbers(values: Sequence[Any]) -> NDArray[np.float64]:
    """Return each value that is a number or a plain text as a float, and NaN for the others."""
    kinds = set(map(type, values))
    if kinds == {float}:
        return np.array(values)
    texts = values if kinds == {str} else [each if type(each) is str else "" for each in values]
    if (lines := "\n".join(texts)).count("\n") >= len(values):
        lines = "\n".join(["" if "\n" in text else text for text in texts])
    lines = f"\n{lines}\n".replace(",", ".")
    digits = lines.isascii() and not lines.encode().translate(None, b"0123456789.\n")
    if not digits or "\n\n" in lines or _ODD_DIGITS.search(lines):
        lines = _NOT_PLAIN.sub("\nnan", lines[:-1])
    found = np.fromiter(map(float, lines.split()), np.float64, len(values))
    for at, value in enumerate(values) if kinds & {float, int} else ():
        if type(value) in (float, int) and -1e300 < value < 1e300:
            found[at] = value
    return found


def number_in(value: object, mark: str | None = None) -> float | None:
    """Return a cell's number or None, to judge the cell by but never to read it.

    Without a `mark`, an ambiguous text gets its larger meaning.
    """
    if not isinstance(value, str):
        return float(value) if isinstance(value, _NUMBERS) and -1e300 < value < 1e300 else None
    if _PLAIN.fullmatch(value):
        return float(value.replace(",", "."))
    point, comma, _ = readings(value)
    if point is None or comma is None:
        return comma if point is None else point
    return {".": point, ",": comma, None: max(point, comma)}[mark]


def numbers_in(values: Sequence[object], mark: str | None = None) -> NDArray[np.float64]:
    """Return what `number_in` gives for each value of a column, with NaN for None."""
    found = plain_numbers(values)
    odd = np.flatnonzero(~np.isfinite(found)).tolist()
    numbers = {value: number_in(value, mark) for value in {values[at] for at in odd}}
    found[odd] = np.array([numbers[values[at]] for at in odd], np.float64)
    return found


def pieces_in(value: object) -> float | None:
    """Return the count in "10", "per 100", "per stuk" or "box of 10"."""
    if isinstance(value, str) and (match := _SO_MANY.fullmatch(value.strip())):
        value = 1 if _PIECES.fullmatch(f"1{match[1]}", 1) else match[1]
    number = number_in(value)
    return number if number and number >= 1 and number == int(number) else None


def means_nothing(value: object) -> bool:
    """Say whether a value is such as "-" or "n/a", which exports write for an empty cell."""
    return isinstance(value, str) and bool(_NOTHING.fullmatch(value.strip()))


def only_ambiguous(values: Sequence[object], mark: str) -> bool:
    """Say whether each value is such as 8,200, so that only other columns settle the mark."""
    pattern = re.compile(rf"\D*[1-9][0-9]{{0,2}}[{mark}][0-9]{{3}}\D*")
    return any(values) and all(
        isinstance(text, str) and pattern.fullmatch(text) for text in values if text
    )


def odd_decimals(values: Sequence[object], mark: str) -> list[int]:
    """Return where values have three decimals and the others do not: 14,900 among 8200,00."""
    pattern = re.compile(rf"[{mark}][0-9]{{3}}")
    if not pattern.search(" ".join([text for text in values if isinstance(text, str)])):
        return []
    found = {
        at: text for at, text in enumerate(values) if isinstance(text, str) and pattern.search(text)
    }
    if any(None in readings(text)[:2] for text in found.values()):
        return []  # One of them has three decimals for certain.
    others = (value for at, value in enumerate(values) if at not in found)
    return list(found) if any(map(number_in, others)) else []


def list_item(value: object) -> str:
    """Write a value as a text that reads the same with either decimal mark."""
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    # 1.125 could be read back as a thousand and more; 1.1250 cannot.
    ambiguous = isinstance(value, float) and len(text.partition(".")[2]) == 3 and abs(value) >= 1
    return text + "0" if ambiguous else text
