"""Deciding which column is read as which input."""

from collections.abc import Collection, Sequence
from itertools import pairwise

from lastbuy.support import quoted
from lastbuy_excel.declaration.inputs import Field
from lastbuy_excel.reading.cells import Cell, is_blank, without_blanks
from lastbuy_excel.reading.headings.columns import HOW_TO_MAP, Columns, input_reading
from lastbuy_excel.reading.headings.history_headings import history_key
from lastbuy_excel.reading.headings.meanings import APPLIED, BY_WORDS, MAPPED, Meaning, Names, Role
from lastbuy_excel.reading.headings.period_headings import period_headings
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.inputs.scalars import as_text
from lastbuy_excel.reading.text.number_formats import CURRENCIES
from lastbuy_excel.reading.text.numbers import number_in, pieces_in
from lastbuy_excel.reading.text.units import parse_unit
from lastbuy_excel.reading.text.words import words

_ROLE_READINGS = {
    Role.PRICE_UNIT: "Price unit: prices are divided by it",
    Role.CURRENCY: "Currency: must be the same in all rows",
    Role.LOCATION: "Location: a part's stock is added up",
    Role.YEAR: "Year: of a part's history",
    Role.IGNORE: "left aside",
    Role.REFUSED: "rows with a text here are not solved",
}
_CODES = {*CURRENCIES.split(), *"€$£¥"}
_MISSPELT, _MOST_COMPARED = 0.85, 500


def assign(
    headings: Sequence[Cell],
    samples: Sequence[Sequence[object]],
    names: Names,
    given: GivenTable,
    hidden: Collection[int] = (),
) -> Columns:
    """Decide what each column is, from its heading and from some of its values in `samples`.

    `given` gets the units, readings, remarks and complaints. `hidden` has the hidden columns.
    """
    filled = [without_blanks(sample) for sample in samples]
    columns = Columns(_headings_in_use(headings, filled))
    unmapped = {
        at: cell
        for at, cell in columns.headings.items()
        if names.takes_history and words(as_text(cell)) not in names.mapped
    }
    periods, totals = period_headings(unmapped, samples, given.complaints)
    columns.roles |= dict.fromkeys(totals, Role.IGNORE)
    of_history = {*totals, *periods} if len(periods) > 1 else set(totals)
    candidates = _recognise(columns, names, filled, skipped=of_history)
    for meanings in candidates.values():
        _choose(meanings, filled, hidden, columns, given)
    columns.inputs = dict(sorted(columns.inputs.items()))
    has_demand = columns.keys_where(lambda exported: exported.gives_demand)
    if len(periods) > 1 or not has_demand:  # A lone period is then refused as too short.
        columns.periods = {at: each for at, each in periods.items() if at not in columns.inputs}
    for at, cell in columns.headings.items():
        reading = "the total of its periods; left aside" if at in totals else None
        given.readings.append((as_text(cell), reading or _reading(at, columns, given)))
    recognised = {at for meanings in candidates.values() for at in meanings}
    _refuse_misspelt(columns, names, given, {*recognised, *columns.roles, *columns.periods})
    _check_mapped(columns, names, given)
    return columns


def _headings_in_use(headings: Sequence[Cell], filled: list[list[object]]) -> dict[int, Cell]:
    """Return the headings by position. A column needs none if it holds numbers or currencies."""
    found = {}
    for at, cell in enumerate(headings):
        if not is_blank(cell.value):
            found[at] = cell
        elif (len(filled[at]) > 1 and _mostly_numbers(filled[at])) or _are_currencies(filled[at]):
            found[at] = cell._replace(value="(no heading)")
    return found


def _recognise(
    columns: Columns, names: Names, filled: list[list[object]], skipped: set[int]
) -> dict[Field, dict[int, Meaning]]:
    """Give the columns their roles, and return for each input the columns that may hold it."""
    candidates: dict[Field, dict[int, Meaning]] = {}
    for at, cell in columns.headings.items():
        if at in skipped:
            continue
        text = as_text(cell)
        found = names.find(text)
        if mapped := words(text) in names.mapped:
            columns.mapped.add(at)
        if not mapped and not isinstance(found, Meaning) and _are_currencies(filled[at]):
            columns.roles[at] = Role.CURRENCY
        elif isinstance(found, Role):
            if mapped or _suits(found, filled[at]):
                columns.roles[at] = found
        elif found and (found.rank < BY_WORDS or _fits(found.field, filled[at])):
            candidates.setdefault(found.field, {})[at] = found
    return candidates


def _reading(at: int, columns: Columns, given: GivenTable) -> str:
    """Word how a column is read."""
    if field := columns.inputs.get(at):
        return input_reading(field, given.units[field.key])
    if at in columns.periods:
        return f"History: the demand in {columns.periods[at]}"
    return _ROLE_READINGS[columns.roles[at]] if at in columns.roles else "not an input; left aside"


def _mostly_numbers(values: Sequence[object]) -> bool:
    """Say whether at least half of the values are numbers.

    Errors and foreign amounts count too: they are to be refused, not left aside.
    """
    numbers = sum(
        number_in(value) is not None
        or (str(value).lstrip("$£¥ ")[:1] in "#0123456789" and "-" not in str(value))
        for value in values
    )
    return 2 * numbers >= len(values)


def _fits(found: Field, values: Sequence[object]) -> bool:
    """Say whether the values suit an input that their heading only hints at."""
    if found.exported.in_packs:
        return _mostly_counts(values)
    return not found.kind.numeric or _mostly_numbers(values)


def _mostly_counts(values: Sequence[object]) -> bool:
    return _mostly_numbers([pieces_in(value) or value for value in values])


def _are_currencies(values: Sequence[object]) -> bool:
    return 2 * sum(str(value).strip().upper() in _CODES for value in values) > len(values)


def _suits(role: Role, values: Sequence[object]) -> bool:
    """Say whether the values suit a role. A short heading may mislead: "Val." is also a value."""
    if role is Role.PRICE_UNIT:
        return _mostly_counts(values)
    return role is not Role.CURRENCY or not values or not _mostly_numbers(values)


def _counts_rows(values: Sequence[object]) -> bool:
    """Say whether a column only numbers the rows, as 1, 2, 3 or 10, 20, 30."""
    numbers = [number_in(value) for value in values[:5]]
    steps = {after - before for before, after in pairwise(filter(None, numbers))}
    return steps in ({1}, {10}) and numbers[0] in steps


def _choose(
    meanings: dict[int, Meaning],
    values: Sequence[Sequence[object]],
    hidden: Collection[int],
    columns: Columns,
    given: GivenTable,
) -> None:
    """Take the best of the columns for one input, and complain if two are as good."""

    def order(at: int) -> tuple[int, ...]:
        meaning = meanings[at]
        misfit = parse_unit(meaning.unit, meaning.field) is None
        useless = not meaning.field.kind.numeric and (not values[at] or _counts_rows(values[at]))
        return meaning.rank != MAPPED, misfit, useless, at in hidden, meaning.guessed, meaning.rank

    best, *others = sorted(meanings, key=order)
    found, unit, _, guessed = meanings[best]
    heading = columns.headings[best]
    if parse_unit(unit, found) is None:
        given.complaints.append(
            f'{heading.place}: the unit in {quoted(heading.value)} does not fit "{found.label}". '
            f"Correct it, or say what the column is {HOW_TO_MAP}."
        )
        return
    columns.inputs[best], given.units[found.key] = found, unit
    if guessed and found.kind.numeric:
        given.remarks.append(f'The column {quoted(heading.value)} is taken to be "{found.label}".')
    for at in others:
        other = columns.headings[at]
        same = words(str(other.value)) == words(str(heading.value))
        if order(at) == order(best) and (not found.kind.written_out or same):
            given.complaints.append(
                f'{other.place}: {quoted(other.value)} is a second column for "{found.label}", '
                f"beside {quoted(heading.value)}. Say which to read {HOW_TO_MAP}."
            )
        elif found.kind.written_out:
            columns.roles[at] = Role.IGNORE
        elif meanings[best].rank != MAPPED:
            columns.roles[at] = Role.IGNORE
            given.remarks.append(
                f'"{found.label}" is read from {quoted(heading.value)}; {quoted(other.value)} '
                "is left aside."
            )


def _refuse_misspelt(columns: Columns, names: Names, given: GivenTable, known: set[int]) -> None:
    """Complain of misspelt headings, whose inputs would otherwise take their defaults."""
    for at, cell in list(columns.headings.items())[:_MOST_COMPARED]:
        if at in known or names.find(str(cell.value)):
            continue
        nearest = names.exact.nearest(str(cell.value), _MISSPELT)
        if nearest and nearest.key not in given.units:
            given.complaints.append(
                f"{cell.place}: {quoted(cell.value)} is not an input; the nearest is "
                f'"{nearest.label}". Correct it, or say what the column is {HOW_TO_MAP}.'
            )


def _check_mapped(columns: Columns, names: Names, given: GivenTable) -> None:
    """Complain of a heading that is mapped to no input, and remark on one that is not there."""
    present = {words(as_text(cell).removesuffix(APPLIED)) for cell in columns.headings.values()}
    for key, (heading, target) in names.mapped.items():
        found = names.target(str(target.value))
        if history_key(str(target.value)) and not (key in present and isinstance(found, Meaning)):
            continue  # It is meant for the history.
        if key in present:
            if found is None:
                reason = names.exact.unknown(str(target.value))
                given.complaints.append(f"{target.place}: {quoted(target.value)} {reason}.")
        elif not isinstance(found, Meaning) or not any(
            # A solved copy has the input's own name above the column.
            read is found.field and str(columns.headings[at].value).partition(" (")[0] == read.label
            for at, read in columns.inputs.items()
        ):
            given.remarks.append(
                f"{heading.place}: the table has no column {quoted(heading.value)}."
            )
