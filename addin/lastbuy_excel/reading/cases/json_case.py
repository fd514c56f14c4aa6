"""Reading a case from JSON, or from the same structure in Python."""

import json
from collections.abc import Mapping
from functools import cache
from itertools import starmap

from lastbuy.support import quoted
from lastbuy_excel.declaration.form import Form
from lastbuy_excel.declaration.headings import HEADINGS
from lastbuy_excel.declaration.history import HISTORY
from lastbuy_excel.declaration.inputs import InputTable
from lastbuy_excel.reading.cases.labelled import names_of
from lastbuy_excel.reading.cases.series import add_table
from lastbuy_excel.reading.cells import Grid, Several, check_size, lone_cell
from lastbuy_excel.reading.inputs.given import Entry, Given
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.reading.tables.reader import read_table
from lastbuy_excel.reading.text.pairs import Pair, pair_in


def check_json(content: bytes) -> None:
    """Refuse too large a file before parsing, which takes many times the memory."""
    objects = content.count(b"{")  # A row of a table may hold an object of its own.
    check_size("the file", objects // 2, cells=content.count(b",") + content.count(b"["))


def parse_json(text: str) -> dict[str, object]:
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise Refusal(
            f"line {error.lineno}, column {error.colno}: not JSON ({error.msg})."
        ) from None
    except (RecursionError, ValueError):
        raise Refusal("the JSON is nested too deeply, or a number in it is too long.") from None
    if not isinstance(document, dict):
        raise Refusal('the JSON must be one object of inputs, such as {"horizon": 44, ...}.')
    return document


def read_document(document: Mapping[str, object], form: Form, given: Given | None = None) -> Given:
    """Read the inputs in parsed JSON, and add them to `given` if there is one."""
    given, tables = given or Given(), []
    names = names_of(form)
    for key, value in _flattened(document, form):
        if (match := names.find(key)) is None:
            given.complaints.append(f"{quoted(key)} {names.unknown(key)}.")
        elif isinstance(match.named, InputTable):
            tables.append((match.named, key, value))
        elif isinstance(value, list | Mapping) and value:
            check_size(f"the list {quoted(key)}", len(value))
            listed = value if isinstance(value, list) else [*starmap(Pair.of, value.items())]
            cells = (
                lone_cell(_scalar(item), f"{key}[{index + 1}]") for index, item in enumerate(listed)
            )
            given.add(Entry(match.named, tuple(cells), match.unit, listed=True))
        else:
            cell = lone_cell(None if value in ([], {}) else _scalar(value), key)
            given.add(Entry(match.named, (cell,), match.unit))
    given.settle_marks()
    for table, key, value in sorted(tables, key=lambda found: found[0] is not HEADINGS):
        if (grid := _table_grid(table, key, value, form)) is None:
            given.complaints.append(f"{key}: must be a list of rows, each an object.")
            continue
        found = read_table(grid, table, given, by_key=True)
        if not table.raw:  # JSON has no room for notes, so an unknown key is a mistake.
            found.complaints += [
                f"{key}: {quoted(name)} is not a column." for name, *_ in found.extras
            ]
        add_table(given, form, table, found)
    return given


def grid_in_file(table: InputTable, text: str, form: Form) -> Grid:
    """Return the grid of a JSON file that holds what the key of a table may."""
    value = parse_json(f'{{"{table.key}":{text}}}')[table.key]
    value = value.get(table.key, value) if isinstance(value, dict) else value
    if (grid := _table_grid(table, table.key, value, form)) is None:
        raise Refusal("must be a list of rows, each an object.")
    return grid


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    document: dict[str, object] = {}
    for key, value in pairs:
        if key in document:
            raise Refusal(f"{quoted(key)} is given twice.")
        document[key] = value
    return document


@cache
def _groups(form: Form) -> set[str]:
    columns = (field.key for table in form.input_tables for field in table.columns)
    return {key.split(".")[0] for key in (*form.fields, *columns) if "." in key}


def _flattened(document: Mapping[str, object], form: Form) -> list[tuple[str, object]]:
    """Return the keys and values, with those of a nested group under dotted keys."""
    groups = _groups(form)
    pairs: list[tuple[str, object]] = []
    for key, value in document.items():
        if key.strip().lower() in groups and isinstance(value, Mapping | None):
            pairs += [(f"{key}.{inner}", item) for inner, item in (value or {}).items()]
        else:
            pairs.append((key, value))
    return pairs


def _scalar(value: object) -> object:
    return pair_in(value) or (json.dumps(value) if isinstance(value, bool | list | dict) else value)


def _table_grid(table: InputTable, key: str, value: object, form: Form) -> Grid | None:
    """Return a table in JSON as a grid with a heading, or None if it has another shape."""
    if table is HISTORY and isinstance(value, Mapping):
        # It is such as {"2024-03": 2, ...}, or has that for each part.
        by_part = all(isinstance(row, Mapping) for row in value.values())
        value = [{"part": part, **row} for part, row in value.items()] if by_part else [value]
    elif table is HISTORY and isinstance(value, list):  # It may hold bare dates.
        value = [{"date": row} if isinstance(row, str) else row for row in value]
    elif isinstance(value, Mapping) and (len(table.columns) == 2 or table is HEADINGS):
        # It is such as {"harbour": 0.125, ...}.
        first, second = (field.key for field in table.columns[:2])
        value = [{first: name, second: item} for name, item in value.items()]
    elif value is None:
        value = []
    if not isinstance(value, list) or not all(isinstance(row, Mapping) for row in value):
        return None
    check_size(f"the list {quoted(key)}", len(value))
    rows = [dict(_flattened(row, form)) for row in value]
    headings = list(dict.fromkeys(name for row in rows for name in row))
    check_size(f"the list {quoted(key)}", len(rows), len(headings))

    def cell(item: object) -> object:
        return (Several(map(_scalar, item)) or None) if isinstance(item, list) else _scalar(item)

    def place(row: int, column: int) -> str:
        return f"{key}[{row}].{headings[column]}" if row else key

    return Grid([headings, *([cell(row.get(name)) for name in headings] for row in rows)], place)
