"""Months, quarters and years, as people and SAP write them."""

import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache

from lastbuy.support import Period, month_number, months_on
from lastbuy_excel.reading.cells import is_blank
from lastbuy_excel.reading.refusal import Unreadable
from lastbuy_excel.reading.text.dates import (
    DayOrder,
    full_year,
    is_either_way,
    month_named,
    parse_date,
    settled_dates,
)
from lastbuy_excel.reading.text.units import time_in
from lastbuy_excel.reading.text.words import words

_YEAR, _ANY_YEAR = r"(?P<year>(?:19[5-9]|20\d)\d)", r"(?P<year>(?:19|20)?\d\d)"
_COUNT = r"(?P<count>\d{1,3})"
_NAME = r"(?P<name>[a-z]+)"
_FORMS = tuple(
    re.compile(form.replace(" ", " ?"))
    for form in (
        _YEAR,
        rf"{_YEAR}\s{_COUNT}",
        rf"{_YEAR}(?P<count>0?\d\d)",
        rf"{_COUNT}\s{_YEAR}",
        r"(?P<count>0\d|1[0-2])\s(?P<year>\d\d)",
        rf"{_NAME} {_ANY_YEAR}",
        rf"{_YEAR} {_NAME}",
        r"(?P<year>\d\d) (?P<name>[a-z]{3,})",
        rf"{_NAME} {_COUNT}\s{_ANY_YEAR}",
        rf"(?:fy)? {_ANY_YEAR} {_NAME} {_COUNT}",
        rf"{_COUNT}(?:e|st|nd|rd|th)? {_NAME} {_ANY_YEAR}",
    )
)
_WEEK = 0
_LENGTHS = {
    word: months
    for months, names in (
        (1, "m p month maand monat mnd period periode"),
        (3, "q k qtr quarter kwartaal kwart kwt kw quartal"),
        (6, "h hj half halfjaar halbjahr"),
        (12, "fy cy year jaar jahr boekjaar gj"),
        (_WEEK, "w wk week woche"),
    )
    for word in names.split()
}
_DEMAND = (
    r"(?:demand|usage|consumption|issues|failures|qty|quantity|verbruik|vraag|afname|storingen|"
    r"aantal|verbrauch|bedarf|menge|total|totaal|sum of|som van)"
)
_BESIDE = re.compile(rf"^(?:{_DEMAND}[\s_:(-]*)+(?:in )?|[\s_(-]+(?:{_DEMAND}|st|pcs)\)?$|\)$")
_FINANCIAL = re.compile(r"(?:FY|GJ|BOEKJAAR)? ?((?:19|20)?\d\d) ?[-/\u2013] ?((?:19|20)?\d\d)")
_SHORT_YEAR = re.compile(r"(\d\d?([-. ])\w{1,9}\2)(\d\d)")


@lru_cache(maxsize=4096)
def period_in(value: object) -> Period | None:
    """Return the period or the day in a value, or None if it is neither or could be two."""
    if isinstance(value, float) and value % 1 and 0 < value < 2100:  # Excel made 03.2024 a number.
        value = f"{value:.4f}" if value < 13 else f"{value:.2f}"
    text = f"{value:.0f}" if isinstance(value, float) else str(value).strip()
    if value is None or len(text) > 50 or not any(map(str.isdigit, text)):
        return None
    text = _BESIDE.sub("", text.lower()).upper()
    if (year := _financial_year(text)) and int(text[-2:]) > 12:  # 2011-12 may be a month.
        return year
    if short := _SHORT_YEAR.fullmatch(text):
        text = f"{short[1]}{full_year(short[3])}"
    with suppress(Unreadable):
        day = parse_date(value if isinstance(value, date) else text)
        return Period(day) if 1950 <= day.year < 2200 else None
    if re.fullmatch(r"[\d\W]*", text) and "," in text and not re.fullmatch(r"\d\d,\d{4}", text):
        return None  # It is an amount.
    plain = " ".join(word for word in words(text) if word != "per")  # A slash is read as "per".
    for form in _FORMS:
        if (match := form.fullmatch(plain)) and (found := _period(**match.groupdict())):
            return found
    return None


def _financial_year(text: str) -> Period | None:
    """Return a year such as 2021-22, which counts as the calendar year in which it starts."""
    if match := _FINANCIAL.fullmatch(_BESIDE.sub("", text.lower()).upper()):
        first, second = map(full_year, match.groups())
        if second == first + 1 and (len(match[1]) > 2 or 2010 < first < 2040):
            return Period(date(first, 1, 1), 12)
    return None


def _period(year: str, name: str = "", count: str = "") -> Period | None:
    months = _LENGTHS.get(name) if name else 1 if count else 12
    if not count:
        if month := month_named(name):
            return Period(date(full_year(year), month, 1), 1)
        return Period(date(full_year(year), 1, 1), 12) if months == 12 else None
    if months == _WEEK:
        with suppress(ValueError):
            return Period(date.fromisocalendar(full_year(year), int(count), 4))
    if not months or not 1 <= int(count) <= 12 // months:
        return None
    return Period(date(full_year(year), (int(count) - 1) * months + 1, 1), months)


def periods_in(
    values: Sequence[object], days: bool = False, order: DayOrder | None = None
) -> list[Period | None]:
    """Return the periods of values that belong together, and so settle what each means.

    Unless they are known to be `days`, dates that are whole months apart stand for periods.
    """
    found = [period_in(value) for value in values]
    texts = [str(value).strip().lower() for value in values]
    if any(re.search(r"kw\W*(0?[5-9]|[1-5]\d)\b", text) for text in texts):  # KW is a German week.
        found = [period_in(text.replace("kw", "w")) for text in texts]
    years = {at: year for at, text in enumerate(texts) if (year := _financial_year(text))}
    if len(set(years.values())) > 1 and all(at in years for at, each in enumerate(found) if each):
        found = [years.get(at) for at in range(len(found))]
    for at, day in settled_dates(texts, order).items():
        found[at] = Period(day) if day else None
    dated = {period.start for period in found if period and not period.months}
    if days or not dated or not (months := _spacing(dated, found)):
        return found
    back = 1 - months if all(map(_ends_month, dated)) else 0
    return [
        Period(months_on(period.start, back), months) if period and not period.months else period
        for period in found
    ]


def _ends_month(day: date) -> bool:
    return (day + timedelta(1)).day == 1


def _spacing(days: set[date], found: Iterable[Period | None]) -> int:
    """Return the months in the periods that these days stand for, or 0 if they are just days."""
    if len({day.day for day in days}) > 1 and not all(map(_ends_month, days)):
        return 0
    if any(period and period.months == 1 for period in found):  # Excel made dates of some.
        return 1
    first = month_number(min(days))
    step = math.gcd(*(month_number(day) - first for day in days))
    return step and math.gcd(step, 12)


def why_no_period(value: object) -> str:
    if is_either_way(value):
        return "could have the day or the month first; write it as 2024-12-31"
    return "is no date or period; write it as 2024-12-31, 2024-12, 2024-Q4 or 2024"


def with_years(heading: object, values: Sequence[object], years: Sequence[object]) -> list[object]:
    """Join months or quarters to their years, which stand in another column."""
    letter = {"quarter": "Q", "week": "W"}.get(time_in(str(heading)) or "", "")

    def text(value: object) -> str:
        return f"{value:g}" if isinstance(value, float) else str(value).strip()

    def joined(value: object, year: object) -> object:
        if is_blank(value) or is_blank(year) or period_in(value):
            return value
        prefix = letter if text(value).isdecimal() else ""
        return f"{prefix}{text(value)} {text(year)}"

    return [joined(value, year) for value, year in zip(values, years, strict=True)]
