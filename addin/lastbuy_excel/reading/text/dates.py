"""Dates as cells, serial numbers or text."""

import re
from datetime import date, datetime, timedelta

from lastbuy_excel.reading.refusal import Unreadable
from lastbuy_excel.reading.text.words import words

_EPOCH = date(1899, 12, 30)
_SERIALS = (20_000, 110_000)  # These are 1954 to 2201, so a bare year is no serial number.
_YEAR_FIRST = re.compile(r"(\d{4})[-./]?(\d\d)[-./]?(\d\d)(?:[T ][\d:.]+Z?)?")
_YEAR_LAST = re.compile(r"(\d\d?)([-./])(\d\d?)\2(\d{4})(?: [\d:]+)?")
_NAMED_MONTH = re.compile(r"(\d\d?)[-. ]+([^\W\d_]{3})[^\W\d_]*[-., ]+(\d{4})")
_MONTHS = (
    "january januari",
    "february februari",
    "march maart marz mrt mrz",
    "april",
    "may mei mai",
    "june juni",
    "july juli",
    "augustus",
    "september",
    "october oktober",
    "november",
    "december dezember",
)


def month_named(name: str) -> int | None:
    """Return the number of a month in English, Dutch or German, from three letters or more."""
    start = "".join(words(name))
    for number, names in enumerate(_MONTHS, 1):
        if len(start) >= 3 and any(whole.startswith(start) for whole in names.split()):
            return number
    return None


def parse_date(value: object) -> date:
    """Return the date in a cell, a serial number or a text, or raise `Unreadable`."""
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    if isinstance(value, float):
        text, serial = f"{value:.0f}", value
    else:
        text = str(value).strip()
        serial = int(text) if text.isdecimal() and len(text) < 9 else 0
    if _SERIALS[0] <= serial <= _SERIALS[1]:
        return _EPOCH + timedelta(days=int(serial))
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = map(int, match.groups())
    elif match := _YEAR_LAST.fullmatch(text):
        day, month, year = int(match[1]), int(match[3]), int(match[4])
        if match[2] == "/" and day != month and max(day, month) <= 12:
            raise Unreadable("could have the day or the month first; write it as 2035-12-31")
        if match[2] == "/" and month > 12:
            day, month = month, day
    elif (match := _NAMED_MONTH.fullmatch(text)) and (named := month_named(match[2])):
        day, month, year = int(match[1]), named, int(match[3])
    else:
        raise Unreadable("is not a date; write it as 2035-12-31")
    try:
        return date(year, month, day)
    except ValueError:
        raise Unreadable("is not a day in the calendar") from None
