"""What the Report says, for its tab and for the web page alike."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from lastbuy import __version__
from lastbuy.support import counted
from lastbuy_excel.declaration.currency import in_currency, sign
from lastbuy_excel.declaration.dates_in_words import day_in_words
from lastbuy_excel.declaration.inputs import Field
from lastbuy_excel.declaration.outputs import AnyTable
from lastbuy_excel.declaration.styles import show
from lastbuy_excel.declaration.wording import in_brief
from lastbuy_excel.reading.inputs.given import Entry
from lastbuy_excel.reading.inputs.values import as_given
from lastbuy_excel.reading.text.units import unit_name
from lastbuy_excel.solving import AnySolved

MOST_ROWS = 12
SIGNATURES = ("Prepared by", "Approved by", "Date")
_LONGEST_LIST = 6


class PageTable(NamedTuple):
    """A table as the Report shows it, with its figures rounded."""

    title: str
    rows: list[list[str]]
    """The text of each cell. A table without figures has one cell, which says why."""


def bands(solved: AnySolved) -> list[list[AnyTable]]:
    """Group the Report's tables into bands: up to three of two columns, or one wider one."""
    found: list[list[AnyTable]] = []
    study = solved.study
    marked = (table for table in study.tables_of(study.actions[:1]) if table.report)
    for table in dict.fromkeys([study.tables[study.first_screen.table], *marked]):
        last = found[-1] if found else []
        if 0 < len(last) < 3 and len(last[0].reported) == len(table.reported) == 2:
            last.append(table)
        else:
            found.append([table])
    return found


def page_table(solved: AnySolved, table: AnyTable) -> PageTable:
    rows, note, _ = solved.content(table)
    with in_currency(solved.currency):
        cells = [
            [in_brief(row[at], column.style) for at, column in table.reported.items()]
            for row in rows[:MOST_ROWS]
        ]
    cut = f" (the first {MOST_ROWS} of {len(rows):,})" if len(rows) > MOST_ROWS else ""
    return PageTable(table.title + cut, cells or [[note or "None."]])


def inputs_in_use(solved: AnySolved) -> Iterator[tuple[str, str]]:
    """Yield each section's name with its inputs that are not at their default, as they were given.

    Each input table with rows follows, with their number.
    """
    study, given = solved.study, solved.given
    for section in study.sections:
        entries = (given.entries.get(field.key) for field in section.fields)
        if found := [
            text for entry in entries if entry and (text := _as_given(entry, solved.currency))
        ]:
            yield section.topic, "; ".join(found) + "."
    for table in study.input_tables:
        if count := len(given.tables[table.key].rows) if table.key in given.tables else 0:
            yield table.label, f"{counted(count, 'row')} on the tab {table.tab}."


def footer(solved: AnySolved, day: date | None) -> str:
    made = f" on {day_in_words(day)}" if day else ""
    return (
        f"Made with lastbuy {__version__}{made}, from {solved.fingerprint}. Costs are expected "
        "values, rounded."
    )


def _as_given(entry: Entry, currency: str) -> str:
    field = entry.field
    if entry.blank or (parsed := as_given(entry, [])) is None or parsed[0] == [field.default]:
        return ""
    values, unit = parsed
    if len(values) > _LONGEST_LIST:
        return f"{field.label} {len(values):,} values"
    listed = ", ".join(_value(value, field, unit.of_price, currency) for value in values)
    name = unit_name(unit, field)
    if name in field.label.lower():
        name = ""
    elif listed == "1":
        name = name.removesuffix("s")
    return f"{field.label} {listed} {name}".strip()


def _value(value: object, field: Field, of_price: bool, currency: str) -> str:
    if isinstance(value, date):
        return day_in_words(value)
    if isinstance(value, bool) or not isinstance(value, float | int):
        return " ".join(show(value, "text").split())
    if of_price or field.kind.style == "percent":
        return f"{100 * value:.4g}%"
    if field.kind.style == "money":
        return f"{sign(currency)} {value:,.2f}".removesuffix(".00")
    return f"{value:,.0f}" if abs(value) >= 1e5 else f"{value:,.6g}"
