"""All that was read of a study's columns, kinds of transaction and tabs, in one list."""

from collections.abc import Sequence

from lastbuy_excel.declaration.headings import KINDS, TABS
from lastbuy_excel.declaration.history import HISTORY
from lastbuy_excel.reading.history.kinds import kinds_of
from lastbuy_excel.reading.inputs.choices import Choice, all_choices
from lastbuy_excel.reading.inputs.given import Given
from lastbuy_excel.reading.inputs.readings import Reading, name_words
from lastbuy_excel.reading.inputs.scalars import as_text

PARTS_KEY = "parts"
Row = tuple[str, str | None, str, str | None, str | None, str | None]
"""A name, the user's choice, what it was taken for, how sure that is, some values, and where."""


def all_readings(given: Given) -> list[Reading]:
    """Return the readings of the parts, the history, its kinds of transaction and the tabs."""
    tables = (given.tables.get(key) for key in (PARTS_KEY, HISTORY.key))
    used = [table for table in tables if table and (table.rows or table.complaints)]
    return [
        *(each for table in used for each in table.readings.values()),
        *after_the_columns(given),
    ]


def after_the_columns(given: Given) -> list[Reading]:
    table = given.tables.get(HISTORY.key)
    records = table.history if table else None
    kinds = kinds_of(records, given).readings if records and records.kind is not None else []
    return [*kinds, *given.tabs]


def unused_choices(given: Given, readings: Sequence[Reading]) -> list[Choice]:
    """Return the choices that are about none of these readings."""
    names = {(name_words(each.name), each.found_in) for each in readings}
    chosen = {
        name_words(each.name)
        for each in readings
        if each.choice and each.found_in not in (KINDS, TABS)
    }
    return [
        choice
        for choice in all_choices(given)
        if ((name := name_words(as_text(choice.name))), choice.found_in) not in names
        and (choice.found_in or name not in chosen)
    ]


def overview(given: Given, most: int, readings: Sequence[Reading] | None = None) -> list[Row]:
    """Return a row for each reading, and for each choice that is kept for a later file.

    Of more than `most` rows, those that are sure go first: no choice may be lost.
    """
    readings = all_readings(given) if readings is None else readings
    rows: list[Row] = [
        (
            each.name,
            each.choice or None,
            each.read_as,
            each.certainty,
            each.values or None,
            each.found_in,
        )
        for each in readings
    ]
    for name, meaning, found_in in (each.as_answer for each in unused_choices(given, readings)):
        rows.append(
            (name, meaning, "not here; kept for a later file", None, None, found_in or None)
        )
    first = sorted(range(len(rows)), key=lambda at: (not rows[at][1], rows[at][3] == "sure"))
    return [rows[at] for at in sorted(first[:most])]
