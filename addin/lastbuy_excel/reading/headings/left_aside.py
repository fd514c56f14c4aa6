"""Columns that are no input: they are kept, and pointed out if they look like one."""

import re
from collections.abc import Sequence

from lastbuy_excel.declaration.headings import IGNORE
from lastbuy_excel.declaration.inputs import Field
from lastbuy_excel.reading.cells import Grid
from lastbuy_excel.reading.headings import contents
from lastbuy_excel.reading.headings.columns import Columns
from lastbuy_excel.reading.headings.meanings import APPLIED, Meaning, Names, Role, senses_in
from lastbuy_excel.reading.headings.second_look import OF_A_SELLER, of_a_shop
from lastbuy_excel.reading.inputs.given import Extra
from lastbuy_excel.reading.inputs.readings import shown
from lastbuy_excel.reading.text.units import time_in
from lastbuy_excel.reading.text.words import words

_ABSORBED = Role.REFUSED, Role.HISTORY, Role.ADDED
_ALIKE, _MOST_COMPARED = 0.75, 500
_NO_STOCK = {"other", "minimum", "number", "code", "price", "cost", "failed", "repair", "demand"}
_ABOUT_STOCK = re.compile(
    r"cover|turn|\bout|order|target|\bnorm|point|ratio|class|\bup\b|%|\beur\b"
)


def keep_aside(grid: Grid, lines: Sequence[int], columns: Columns, names: Names) -> None:
    """Keep the other columns as extras, and note those that may hold an input."""
    given, others = columns.given, set(columns.others)
    lacking = [each for each in names.fields if each.kind.numeric and each.key not in given.units]
    for at, heading in columns.headings.items():
        role, reading = columns.roles.get(at), columns.readings[at]
        if at in columns.inputs or at in columns.periods or role in _ABSORBED:
            continue
        values = grid.column(at, lines)
        name = f"{heading.value} {APPLIED}" if role is Role.PRICE_UNIT else heading.value
        given.extras.append(Extra(name or reading.name, values, reading))
        if role is Role.DESCRIPTION:
            given.descriptions = [shown(value).strip() for value in values]
        if at not in others or not contents.may_be_an_input(filled := contents.sample_of(values)):
            continue
        if at < _MOST_COMPARED and contents.are_numbers(filled) and not names.by_key:
            _compare(at, lacking, columns, names)
        reading.is_worth_naming = reading.certainty == "sure"


def _compare(at: int, lacking: list[Field], columns: Columns, names: Names) -> None:
    """Ask whether a column of numbers is the stock, or note which other input it resembles.

    Without a column, the stock is none. That changes the order more than any other default.
    """
    reading = columns.readings[at]
    stock = next((each for each in lacking if each.exported.stands_for == "stock"), None)
    # A choice for a column that is gone shows that earlier exports had a stock.
    chosen = (names.target(each.meaning) for each in names.choices.values())
    is_missed = any(isinstance(each, Meaning) and each.field is stock for each in chosen)
    if stock and not names.is_given(stock) and _may_be_stock(reading.name, is_missed):
        if not columns.given.complaints:
            why = f"No column is known to be the {stock.label}, so you would have none."
            meanings = stock.label, IGNORE
            columns.ask(at, why, *(meanings[::-1] if of_a_shop(columns) else meanings))
    elif stock and not names.is_given(stock) and _only_counts(reading.name):
        reading.guess(f"is left aside, so there is no {stock.label}")  # It may mean anything.
    elif "other" not in senses_in(reading.name):
        likely = names.exact.mentioned(reading.name), names.exact.nearest(reading.name, _ALIKE)
        if named := next((each for each in likely if each in lacking), None):
            reading.guess(f"is left aside, and is not {named.label}")


def _may_be_stock(heading: str, is_missed: bool) -> bool:
    plain, senses = " ".join(words(heading)), senses_in(heading)
    if (
        senses & _NO_STOCK
        or time_in(plain)
        or OF_A_SELLER.search(plain)
        or _ABOUT_STOCK.search(plain)
    ):
        return False
    return is_missed or "saldo" in plain or "balance" in plain or bool(senses & {"stock", "free"})


def _only_counts(heading: str) -> bool:
    senses = [senses_in(word) for word in words(heading)]
    return {"count"} in senses and all(each & {"count", "total", "current"} for each in senses)
