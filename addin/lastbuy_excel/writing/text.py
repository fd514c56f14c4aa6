"""Results as terminal text, JSON and CSV."""

import codecs
import csv
import io
import json
import math
import textwrap
from collections.abc import Sequence
from functools import cache
from itertools import zip_longest

from lastbuy import __version__
from lastbuy_excel.declaration.outputs import Action, AnyTable, Panel
from lastbuy_excel.declaration.styles import TEXT_STYLES, show
from lastbuy_excel.reading.inputs.readings import printable
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.solving import AnySolved

_TERMINAL_ROWS, _WIDTH, _AT_A_TIME = 30, 100, 2000
_FORMULA = "=", "+", "-", "@"


def summary(solved: AnySolved, actions: Sequence[Action]) -> str:
    """Return the answer for a terminal: sentences, panels, short tables and warnings."""
    study = solved.study
    sentences = "\n".join(textwrap.fill(sentence, _WIDTH) for sentence in solved.sentences)
    parts = [printable(solved.said("title")), sentences]
    parts += [_panel(solved, panel) for panel in solved.panels]
    parts += [_table(solved, table) for table in study.tables_of(actions) if table.terminal]
    parts += [textwrap.fill(f"Keep in mind: {text}", _WIDTH) for text in solved.warnings_for_people]
    return "\n\n".join(part for part in parts if part)


def as_json(solved: AnySolved, actions: Sequence[Action]) -> str:
    study = solved.study
    document: dict[str, object] = {
        "model": study.key,
        "lastbuy_version": __version__,
        "recommendation": solved.recommendation,
        "warnings": list(solved.warnings),
        "currency": solved.currency,
    }
    for figure in study.figures:
        if not figure.arguments:
            document[figure.key] = _finite(solved.figure(figure.key))
    for table in study.tables_of(actions):
        if callable(table.json):
            document[table.key] = solved.ask(table.json)
        elif table.json:
            keys = [column.key for column in table.columns]
            document[table.key] = [
                {
                    key: _finite(value)
                    for key, value in zip(keys, row, strict=True)
                    if value is not None
                }
                for row in solved.content(table).rows
            ]
    return json.dumps(document, indent=2, allow_nan=False, default=lambda number: number.item())


def as_csv(solved: AnySolved) -> bytes:
    """Return the study's main table as CSV, with the JSON keys as headings."""
    table, file = solved.study.main_table, io.BytesIO()
    rows = solved.content(table).rows
    file.write(codecs.BOM_UTF8)  # Without this mark, Excel assumes Windows-1252.
    with io.TextIOWrapper(file, "utf-8", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(column.key for column in table.columns)
        for first in range(0, len(rows), _AT_A_TIME):
            columns = zip_longest(*rows[first : first + _AT_A_TIME])
            written = cache(_written)  # Columns repeat each other, and a float is slow to write.
            cells = (
                written(each) if {*map(type, each)} == {float} else _never_formulas(each)
                for each in columns
            )
            writer.writerows(zip(*cells, strict=True))
        stream.flush()
        return file.getvalue()


def _written(numbers: tuple[object, ...]) -> Sequence[object]:
    return [*map(repr, numbers)]


def _never_formulas(column: Sequence[object]) -> Sequence[object]:
    """Put an apostrophe before each text that starts like a formula.

    CSV cannot mark text as text, and Excel would run it.
    """
    if not any(issubclass(kind, str) for kind in set(map(type, column))):
        return column
    return [
        f"'{value}" if isinstance(value, str) and value.lstrip().startswith(_FORMULA) else value
        for value in column
    ]


def _finite(value: object) -> object:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _panel(solved: AnySolved, panel: Panel) -> str:
    rows = [[panel.title, *(variant.heading for variant in panel.variants)]]
    for key in panel.figures:
        figure = solved.study.figures_by_key[key]
        cells = [show(solved.figure(key), figure.style)]
        for variant in panel.variants[1:]:
            try:
                cells.append(show(solved.varied(variant.changes).figure(key), figure.style))
            except Refusal:
                cells.append("-")
        if cells[0]:
            rows.append([figure.label, *cells])
    return aligned(rows, [False, *[True] * len(panel.variants)]) if rows[1:] else ""


def _table(solved: AnySolved, table: AnyTable) -> str:
    if not (content := solved.content(table).rows):
        return ""
    keys = table.terminal if isinstance(table.terminal, tuple) else None
    shown = {at: each for at, each in enumerate(table.columns) if not keys or each.key in keys}
    rows = [[column.label for column in shown.values()]]
    for row in content[:_TERMINAL_ROWS]:
        rows.append([show(row[at], column.style) for at, column in shown.items()])
    right = [column.style not in TEXT_STYLES for column in shown.values()]
    lines = [table.title, aligned(rows, right)]
    if (hidden := len(content) - _TERMINAL_ROWS) > 0:
        lines.append(f"... and {hidden:,} more rows; --out and --json give them all.")
    return "\n".join(lines)


def aligned(rows: list[list[str]], right: list[bool]) -> str:
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.rjust(width) if flush else cell.ljust(width)
            for cell, width, flush in zip(row, widths, right, strict=True)
        ).rstrip()
        for row in rows
    )
