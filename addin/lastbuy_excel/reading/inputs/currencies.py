"""The one currency of a study. Nothing is ever converted."""

from collections.abc import Iterator, Mapping

from lastbuy.support import quoted
from lastbuy_excel.declaration.currency import CURRENCY_KEY, EURO
from lastbuy_excel.declaration.inputs import Field
from lastbuy_excel.reading.cells import lone_cell
from lastbuy_excel.reading.inputs.given import Entry, Given
from lastbuy_excel.reading.inputs.scalars import as_text
from lastbuy_excel.reading.text.number_formats import currency_code, currency_in


def currency_of(given: Given) -> str:
    """Return the currency that was typed, or else that of a table, or else the euro."""
    stated = (table.currency for table in given.tables.values())
    return _typed(given) or next(filter(None, stated), EURO)


def with_currency(given: Given, fields: Mapping[str, Field]) -> Given:
    """Return the inputs with a table's currency as if typed, so that a copy or a row keeps it."""
    code, typed = currency_of(given), given.entries.get(CURRENCY_KEY)
    if code == EURO or CURRENCY_KEY not in fields or (typed and not typed.blank):
        return given
    entry = Entry(fields[CURRENCY_KEY], (lone_cell(code, "the table"),))
    remark = f"The table's currency is {code}, so all other amounts are taken to be in {code} too."
    return given.overridden(Given({CURRENCY_KEY: entry}, remarks=[remark]))


def other_currencies(given: Given) -> Iterator[str]:
    """Yield a complaint about each table and each amount that states another currency."""
    typed, code = given.entries.get(CURRENCY_KEY), currency_of(given)
    if typed and not typed.blank and _typed(given) is None:
        yield typed.complaint(
            f"{quoted(typed.cells[0].value)} is no currency. Give a code such as GBP"
        )
    for table in given.tables.values():
        if table.currency not in (None, code):
            yield (
                f"{table.place}: this table is in {table.currency}, and the study's Currency is "
                f"{code}. Make them the same; nothing is converted."
            )
    for entry in given.entries.values():
        kind = entry.field.kind
        for cell in (
            entry.cells if (kind.sides.second if kind.sides else kind).style == "money" else ()
        ):
            if isinstance(cell.value, str) and currency_in(cell.value) not in (None, code):
                reason = f"is in another currency than the study's, {code}; convert it first"
                yield entry.complaint(f"{quoted(cell.value)} {reason}", cell)


def _typed(given: Given) -> str | None:
    entry = given.entries.get(CURRENCY_KEY)
    return currency_code(as_text(entry.cells[0])) if entry else None
