"""Typed inputs beside a history: which estimates they override, and how the others join them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from lastbuy.support import STATED_DEMAND
from lastbuy_excel.declaration.history import HISTORY
from lastbuy_excel.declaration.inputs import Field
from lastbuy_excel.reading.cells import lone_cell
from lastbuy_excel.reading.inputs.given import Entry, Given, override
from lastbuy_excel.reading.inputs.values import Values, read_values

ESTIMATED = {"demand": "demand", "variance_to_mean": "bursts", "demand_uncertainty": "uncertainty"}
"""The inputs that a history estimates, each with the word by which a sentence calls it."""

AGEING = "ageing"
"""The input as which a rise in the history is projected."""

OWN_DEMAND = STATED_DEMAND | {"failures_observed"}
"""The inputs of which any one lets a part be planned without a history."""


def typed_keys(entries: Iterable[Entry], shown_defaults: bool = True) -> set[str]:
    """Return the keys of the estimates that these entries override.

    With `shown_defaults`, a default does not count: an Input tab shows those, though nobody typed
    them.
    """
    keys = {
        entry.field.key
        for entry in entries
        if not entry.blank and not (shown_defaults and _is_shown_default(entry))
    }
    return (keys & {*ESTIMATED, AGEING}) | ({"demand"} if keys & STATED_DEMAND else set())


def _is_shown_default(entry: Entry) -> bool:
    cell = entry.cells[0]
    default = entry.field.default
    plain = isinstance(default, float | int) and cell.value in (default, f"{default:g}")
    return plain and not entry.listed and len(cell.grid.rows) > 1


def as_typed(values: Values, inputs: Mapping[str, object]) -> Given:
    """Return the given inputs, as if the history's had been typed among them."""
    fields = values.form.fields
    entries = {key: _entry(fields[key], value) for key, value in inputs.items()}
    tables = {key: table for key, table in values.given.tables.items() if key != HISTORY.key}
    given = values.given
    return replace(given, entries=override(given.entries, entries), tables=tables)


def _entry(field: Field, value: object) -> Entry:
    listed = value if isinstance(value, tuple) else (value,)
    cells = tuple(lone_cell(each, "the history") for each in listed)
    return Entry(field, cells, field.unit, listed=listed is value, open_ended=listed is value)


def with_inputs(values: Values, inputs: Mapping[str, object]) -> Values:
    """Return the values of `as_typed`, where possible without reading them all again."""
    has_list = tuple in map(type, values.values())
    replaces_demand = "demand" in values and "demand" in inputs  # Its unit has to go too.
    if replaces_demand or "mtbf_hours" in values or "observed_years" in values or has_list:
        return read_values(values.form, as_typed(values, inputs))
    found = Values(values.form, values.given)
    found.update(values, **inputs)
    return found
