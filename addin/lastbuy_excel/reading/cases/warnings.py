"""The remarks on how the inputs were read, gathered as the warnings that the user sees."""

from collections.abc import Iterable, Iterator

from lastbuy.support import background, first_few, kind_of, quoted
from lastbuy_excel.declaration.form import Form
from lastbuy_excel.declaration.headings import IGNORE, KINDS, TABS
from lastbuy_excel.reading.cases.overview import PARTS_KEY, all_readings, unused_choices
from lastbuy_excel.reading.headings.history_headings import chosen_key
from lastbuy_excel.reading.headings.meanings import Meaning, Names, Role
from lastbuy_excel.reading.inputs.choices import COMMAND_LINE
from lastbuy_excel.reading.inputs.given import Given, GivenTable
from lastbuy_excel.reading.inputs.readings import Reading, printable

_MOST_REMARKS, _MOST_GUESSES = 12, 12


def reading_warnings(form: Form, given: Given) -> list[str]:
    """Return the guesses in one line, and then the other remarks, cut off if they are many."""
    tables = {
        table: given.tables[table.key] for table in form.input_tables if table.key in given.tables
    }
    used = [read for read in tables.values() if read.rows or read.complaints]
    readings = [*given.tabs, *(each for read in used for each in read.readings.values())]
    found = [*_guesses(readings, used), *_about_unused_choices(form, given)]
    for table, read in tables.items():
        found += read.remarks
        if not table.raw:
            found += [each for each in read.skipped if kind_of(each) == "totals row"]
    found = by_weight([*found, *given.remarks, *_left_aside(readings)])
    if (more := len(found) - _MOST_REMARKS) > 1:
        found[_MOST_REMARKS:] = [background(f"... and {more:,} more about the reading.")]
    return found


def by_weight(warnings: Iterable[str]) -> list[str]:
    """Return each warning once, with those that can change the order first."""
    return sorted(dict.fromkeys(warnings), key=lambda each: kind_of(each) == "background")


def _guesses(readings: list[Reading], tables: list[GivenTable]) -> Iterator[str]:
    alike: dict[str, list[str]] = {}
    for reading in (each for each in readings if each.guesses):
        alike.setdefault(" and ".join(reading.guesses), []).append(quoted(reading.name))
    clauses = [
        f"{'each of ' if names[1:] else ''}{first_few(names)} {guess}"
        for guess, names in alike.items()
    ]
    clauses += [clause for table in tables for clause in table.guesses]
    if (more := len(clauses) - _MOST_GUESSES) > 1:
        clauses[_MOST_GUESSES:] = [f"and {more:,} more"]
    if clauses:
        yield printable(
            f"Guessed: {'; '.join(clauses)}. Check that on the Reading tab, or with lastbuy read."
        )


def _left_aside(readings: list[Reading]) -> Iterator[str]:
    if names := [quoted(each.name) for each in readings if each.is_worth_naming]:
        yield background(printable(f"These columns are left aside: {first_few(names)}."))


def _about_unused_choices(form: Form, given: Given) -> Iterator[str]:
    """Point out a choice for a column that is not there, unless its input is read from another."""
    parts = next((table for table in form.input_tables if table.key == PARTS_KEY), None)
    everywhere = (each for table in given.tables.values() for each in table.readings.values())
    readings = [*all_readings(given), *everywhere]
    read = {each.key for each in readings} - {""}
    for choice in unused_choices(given, readings):
        found = Names(parts.columns).target(choice.meaning) if parts else None
        keys = {found.field.key if isinstance(found, Meaning) else "", chosen_key(choice.meaning)}
        name, is_typed = quoted(choice.as_answer.name), choice.name.place == COMMAND_LINE
        if choice.found_in == KINDS:
            missed = f"the history has no kind of transaction {name}" if is_typed else ""
        elif choice.found_in == TABS:
            missed = f"there is no tab {name}" if is_typed or given.tabs else ""
        else:  # A saved choice for a column of no consequence may lie idle.
            is_idle = (
                choice.meaning == IGNORE or isinstance(found, Role) or not read.isdisjoint(keys)
            )
            missed = f"the table has no column {name}" if is_typed or not is_idle else ""
        if missed:
            yield f"{choice.name.place}: {missed}."
