"""Adding a table to a study's inputs. One with a row for each interval or year becomes lists."""

from lastbuy.support import quoted
from lastbuy_excel.declaration.form import Form
from lastbuy_excel.declaration.headings import HEADINGS
from lastbuy_excel.declaration.inputs import InputTable
from lastbuy_excel.reading.inputs.given import Given, GivenTable


def add_table(given: Given, form: Form, table: InputTable, found: GivenTable) -> None:
    """Add a table to the inputs. Of a series, each filled column becomes its field's list."""
    if table is HEADINGS and table.key in given.tables:  # The command's come last, and so win.
        found.rows = [*found.rows, *given.tables[table.key].rows]
    if table.series_from is None:
        given.tables[table.key] = found
        return
    given.complaints += [*found.complaints, *found.doubts.values()]
    unused = (each for each in found.readings.values() if each.is_worth_naming or each.guesses)
    given.remarks += found.remarks + [
        f"The column {quoted(each.name)} {' and '.join(each.guesses) or 'is left aside'}."
        for each in unused
    ]
    counter, *columns = table.columns
    for index, entries in enumerate(found.rows):
        entry, expected = entries.get(counter.key), table.series_from + index
        if entry and not entry.blank and entry.cells[0].value not in (expected, str(expected)):
            reason = f"is out of order: this row is number {expected}"
            given.complaints.append(entry.complaint(f"{quoted(entry.cells[0].value)} {reason}"))
            return
    for column in columns:
        listed = [entries[column.key] for entries in found.rows if column.key in entries]
        while listed and listed[-1].blank:
            listed.pop()
        if listed:
            cells = tuple(entry.cells[0] for entry in listed)
            if column.key in given.entries:
                given.overruled[column.key] = given.entries[column.key]
            given.entries[column.key] = listed[0]._replace(
                field=form.fields[column.key], cells=cells, listed=True, open_ended=True
            )
