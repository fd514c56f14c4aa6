"""Headings with two meanings, which only the values and the columns beside them can settle."""

import re
from datetime import date
from statistics import median

from lastbuy_excel import clock
from lastbuy_excel.declaration.headings import IGNORE
from lastbuy_excel.declaration.inputs import INTERVAL_KEY
from lastbuy_excel.reading.headings import contents
from lastbuy_excel.reading.headings.columns import Columns
from lastbuy_excel.reading.headings.meanings import Names, Role
from lastbuy_excel.reading.inputs.choices import WHOLE_STOCK
from lastbuy_excel.reading.inputs.readings import shown
from lastbuy_excel.reading.text.dates import settled_dates
from lastbuy_excel.reading.text.number_formats import without_currency
from lastbuy_excel.reading.text.numbers import number_in
from lastbuy_excel.reading.text.periods import period_in
from lastbuy_excel.reading.text.units import convert, parse_unit
from lastbuy_excel.reading.text.words import words

OF_A_SELLER = re.compile(
    r"distribut|seller|\b(?:web)?shop\b|broker|supplier|vendor|leverancier|lieferant|factory|"
    r"mouser|digi ?key|farnell|\bmarket"
)
_OF_A_CART = re.compile(r"mouser|digi ?key|farnell|avnet|\bcart\b|ext(?:ended)? price")
_OF_A_SHOP = re.compile(
    rf"{_OF_A_CART.pattern}|distribut|seller|webshop|broker|(?:supplier|vendor) (?:part|sku|item)"
)
_OF_A_MAKER = re.compile(
    r"manufactur|\bmf[rg]\b|\boem\b|fabrikant|hersteller|vendor|life ?cycle|\bpcn\b|\bpdn\b|"
    r"last (?:time )?ship|end of sale"
)
_ANYBODYS = re.compile(r"avail|\bavl|beschikb|verfugb")
_OWN = re.compile(r"hand|\bown\b|\bour\b|eigen|unrestr|\bvrij|\bfrei|labst|clabs")
MAKERS_END = re.compile(r"end of (?:life|support|service)|\beo[ls]\b|einde levensduur")
_VALUE = re.compile(
    r"(?:stock|inventory|total|total stock|unrestricted) value"
    r"|value (?:of )?(?:unrestr[\w ]*|stock)"
    r"|voorraadwaarde|(?:waarde vrij|wert frei)[\w ]*|bestandswert|gesamtwert|salk3|wlabs"
)
_LONG_COVER = 20  # This is in years of demand.
_SMALL_STOCK, _LARGE_STOCK = 20, 100  # A large one needs no demand to compare it with.
_SOON, _SOON_FOR_A_MAKER = 3, 8  # These are years after the last order.


def look_again(columns: Columns, names: Names) -> None:
    """Guess, or ask, where a known heading may mean something else in this table."""
    for what, look in ("stock", _whose_stock), ("end", _whose_end):
        at = columns.standing_for(what)
        if at is not None and not columns.readings[at].choice and columns.filled[at]:
            look(at, columns)
    _price_from_value(columns, names)


def _plain(at: int, columns: Columns) -> str:
    return " ".join(words(columns.readings[at].name))


def _beside(pattern: re.Pattern[str], columns: Columns) -> str:
    """Return the quoted heading of the first column that matches, or else ""."""
    found = (at for at in columns.headings if pattern.search(_plain(at, columns)))
    return next(map(columns.quoted_heading, found), "")


def of_a_shop(columns: Columns) -> str:
    """Return the quoted heading of a column that a shop's list would have, or else ""."""
    return _beside(_OF_A_SHOP, columns)


def _whose_stock(at: int, columns: Columns) -> None:
    """Tell the user's own stock from what a seller has on its shelf."""
    heading, label = _plain(at, columns), columns.inputs[at].label
    shop, is_anybodys = of_a_shop(columns), bool(_ANYBODYS.search(heading))
    if _OWN.search(heading):
        return
    is_large = _is_large(at, columns)
    if not (shop or is_anybodys or (is_large and _beside(OF_A_SELLER, columns))):
        return
    signs = bool(shop) + bool(_beside(_OF_A_CART, columns)) + is_anybodys + is_large
    if columns.having(Role.LOCATION) or signs < 2:
        columns.readings[at].guess(f"is your own {label}")
    else:
        why = f"Beside {shop}, it" if shop else "It is so much that it"
        columns.ask(at, f"{why} may be what a seller has, and not your own.", IGNORE, label)


def _is_large(at: int, columns: Columns) -> bool:
    def middle(column: int) -> float:
        return median([*filter(None, map(number_in, columns.filled[column]))] or [0])

    for column, field in columns.inputs.items():
        unit = parse_unit(columns.given.units[field.key], field)
        if field.exported.counts_failures and field.measure == "rate" and unit:
            yearly = convert(middle(column) * unit.scale, unit, field, {INTERVAL_KEY: 12})
            return middle(at) > max(_LONG_COVER * yearly, _SMALL_STOCK)
    return middle(at) >= _LARGE_STOCK


def _whose_end(at: int, columns: Columns) -> None:
    """Tell the last day that the part is needed from the day on which its maker gives it up."""
    if not MAKERS_END.search(_plain(at, columns)) or not (end := _middle_day(at, columns)):
        return
    label, deadline = columns.inputs[at].label, columns.standing_for("deadline")
    last_order = None if deadline is None else _middle_day(deadline, columns)
    years = (end - max(last_order or date.min, clock.today())).days / 365.25
    if years >= (_SOON_FOR_A_MAKER if _beside(_OF_A_MAKER, columns) else _SOON):
        columns.readings[at].guess(f"is the {label}, until which you need the part")
    else:
        why = f"It may be when the maker stops. The {label} is the last day that you need the part."
        columns.ask(at, why, IGNORE, label)


def _middle_day(at: int, columns: Columns) -> date | None:
    values = columns.filled[at]
    settled = settled_dates([shown(value).strip() for value in values], "day first")
    periods = map(period_in, values)
    days = (settled.get(index) or (each and each.start) for index, each in enumerate(periods))
    found = sorted(filter(None, days))
    return found[len(found) // 2] if found else None


def _price_from_value(columns: Columns, names: Names) -> None:
    """Take the price from the value of the stock, if nothing else gives one. MB52 has no price."""
    price = next((field for field in names.fields if field.exported.price == "main"), None)
    if price is None or price.key in columns.given.units or names.is_given(price):
        return
    for at in columns.others if columns.standing_for("stock") is not None else ():
        heading = without_currency(_plain(at, columns)).strip()
        if _VALUE.fullmatch(heading) and contents.are_numbers(columns.filled[at]):
            columns.manners[at] = WHOLE_STOCK
            columns.set_input(at, price, "")
            columns.readings[at].guess(f"divided by the stock is the {price.label}")
            return
