"""The remarks on how the inputs were read, gathered as the warnings that the user sees."""

from lastbuy.support import kind_of, quoted
from lastbuy_excel.declaration.form import Form
from lastbuy_excel.declaration.inputs import InputTable
from lastbuy_excel.reading.headings.columns import HOW_TO_MAP
from lastbuy_excel.reading.headings.vocabulary import vocabulary
from lastbuy_excel.reading.inputs.given import Given, GivenTable
from lastbuy_excel.reading.refusal import some

_MOST_NAMED, _MOST_REMARKS, _ALIKE = 8, 20, 0.75


def reading_warnings(form: Form, given: Given) -> list[str]:
    """Return the remarks on a study's inputs, cut off if they are many."""
    found = []
    for table in form.input_tables:
        if (read := given.tables.get(table.key)) is not None:
            found += [*_left_aside(table, read, given), *read.remarks]
            if not table.raw:
                found += [each for each in read.skipped if kind_of(each) == "totals row"]
    found = list(dict.fromkeys([*found, *given.remarks]))
    if (more := len(found) - _MOST_REMARKS) > 0:
        found[_MOST_REMARKS:] = [f"... and {more:,} more about the reading."]
    return found


def _left_aside(table: InputTable, read: GivenTable, given: Given) -> list[str]:
    """Return remarks on columns of numbers that are not used while some inputs have no column."""
    found, unknown, names = [], [], vocabulary(*table.columns)
    lacking = [
        field for field in table.columns if field.kind.numeric and field.key not in read.units
    ]
    for heading in read.unused:
        likely = (names.mentioned(heading), names.nearest(heading, _ALIKE))
        if named := next((each for each in likely if each in lacking), None):
            found.append(
                f'The column {quoted(heading)} is left aside; if it is "{named.label}", call it '
                "that."
            )
        else:
            unknown.append(quoted(heading))
    if not unknown or not lacking:
        return found
    filled = {key for key, entry in given.entries.items() if not entry.blank}
    shared = [field for field in lacking if field.key in filled]
    unset = [field for field in lacking if field not in shared]
    unset = [field for field in unset if field.exported.is_usual] or unset
    clauses = (
        f"these {what}: {', '.join(field.label for field in fields[:_MOST_NAMED])}"
        for what, fields in (("take their default", unset), ("are the same for all rows", shared))
        if fields
    )
    return [
        *found,
        f"The numbers under {some(unknown)} are left aside, while {'; and '.join(clauses)}. If a "
        f"column is an input, say so {HOW_TO_MAP}.",
    ]
