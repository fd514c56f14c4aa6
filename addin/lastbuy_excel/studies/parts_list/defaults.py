"""The inputs on a list's Input tab that fill the empty cells of its rows."""

from collections.abc import Collection

from lastbuy_excel.reading.inputs.given import Entry
from lastbuy_excel.reading.inputs.table_rows import TableRows
from lastbuy_excel.reading.inputs.values import Values, as_given
from lastbuy_excel.studies.common_sentences import Idle
from lastbuy_excel.studies.last_time_buy.inputs import NEW_DRIFT
from lastbuy_excel.studies.parts_list.inputs import DEFAULTS, GROUP

_KEYS = {field.key for section in DEFAULTS for field in section.fields}


def row_defaults(values: Values) -> dict[str, Entry]:
    """Return the filled defaults that are inputs of a single last time buy."""
    entries = values.given.entries.items()
    return {key: entry for key, entry in entries if key in _KEYS and not entry.blank}


def idle_defaults(values: Values, rows: TableRows, taken: Collection[str]) -> Idle:
    """Return the defaults that somebody typed, and whose keys are not `taken` by any row."""
    entries = row_defaults(values).items()
    idle = [key for key, entry in entries if key not in taken and not _is_shown(entry)]
    if GROUP.key in values and len(rows.filled(GROUP.key)) == len(rows):
        idle.append(GROUP.key)
    return dict.fromkeys(idle, "no part takes that default")


def _is_shown(entry: Entry) -> bool:
    """Say whether a default has a value that a workbook shows though nobody typed it."""
    parsed, field = as_given(entry, []), entry.field
    shown = [[field.default], *([[NEW_DRIFT]] if field.key == "drift" else [])]
    return parsed is not None and parsed[0] in shown
