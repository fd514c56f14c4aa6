"""Parts that are counted in metres, litres or the like. They are planned in whole ones."""

import math
from typing import cast

import numpy as np

from lastbuy.support import background
from lastbuy_excel.reading.headings.columns import Columns
from lastbuy_excel.reading.headings.meanings import Role
from lastbuy_excel.reading.inputs.scalars import as_text
from lastbuy_excel.reading.inputs.table_rows import TableRows
from lastbuy_excel.reading.refusal import some
from lastbuy_excel.reading.text.measures import (
    MEASURES,
    PIECE,
    is_divisible,
    split_measure,
    unit_in,
)
from lastbuy_excel.reading.text.numbers import numbers_in, readings
from lastbuy_excel.reading.text.words import words


def units_by_line(rows: TableRows, columns: Columns) -> tuple[dict[int, str], dict[int, str]]:
    """Return the unit of each line that states one, and doubts about those that state two.

    A unit after a figure, as in "12,5 m", is taken off it.
    """
    units, doubts = dict[int, str](), {}
    for at in columns.having(Role.UNIT)[:1]:
        found = map(unit_in, rows.grid.column(at, rows.lines))
        units = {line: unit for line, unit in zip(rows.lines, found, strict=True) if unit}
    for key in columns.keys_where(lambda exported: exported.adds_up or exported.counts_failures):
        entry, _, values = rows.columns[key]
        for unit in MEASURES.intersection(words(entry.unit)):
            units = dict.fromkeys(rows.lines, unit_in(unit)) | units
        for index in np.flatnonzero(np.isnan(numbers_in(values))).tolist():
            figure, unit = (
                split_measure(text) if isinstance(text := values[index], str) else ("", "")
            )
            if unit and units.setdefault(rows.lines[index], unit) != unit:
                doubts[index] = f"{rows.cell(index, key).place}: this row has two units."
            elif unit:
                values[index] = figure
    return units, doubts


def round_counts(rows: TableRows, columns: Columns, units: dict[int, str]) -> None:
    """Round a stock down and a count of failures up, unless the part is counted in pieces."""
    given, name = columns.given, columns.inputs[cast(int, columns.name_column)].key
    given.measures = [units.get(line, "") for line in rows.lines] if units else None

    def part(index: int) -> str:
        return as_text(rows.cell(index, name)).strip()

    for key in columns.keys_where(lambda exported: exported.adds_up or exported.counts_failures):
        entry, _, values = rows.columns[key]
        if entry.field.kind.shape != "whole":
            continue
        numbers, rounded = np.nan_to_num(numbers_in(values, entry.mark)).round(9), []
        way, whole = ("down", math.floor) if entry.field.exported.adds_up else ("up", math.ceil)
        for index in np.flatnonzero((numbers > 0) & (numbers % 1 > 0)).tolist():
            unit, number = units.get(rows.lines[index], ""), float(numbers[index])
            if (is_divisible(unit) or not unit) and _is_plain(rows, index, key):
                rows.put(index, key, whole(number))
                rounded.append(
                    f"{part(index)} from {f'{number:,.12g} {unit}'.strip()} to {whole(number):,}"
                )
        if rounded:
            given.remarks.append(
                f"{entry.field.label} is rounded {way} to whole units: {some(rounded)}."
            )
    if others := [
        (index, unit) for index, unit in enumerate(given.measures or ()) if unit not in ("", PIECE)
    ]:
        named = some([f"{part(index)} ({unit})" for index, unit in others[:10]])
        given.remarks.append(
            background(f"Not counted in pieces, so the order and the price are per unit: {named}.")
        )


def _is_plain(rows: TableRows, index: int, key: str) -> bool:
    """Say whether a fraction is certainly one. An ambiguous 1,250 is refused, and not rounded."""
    entry = rows.entry(index, key)
    if not isinstance(text := entry.cells[0].value, str):
        return True
    point, comma, percent = readings(text)
    return not percent and "/" not in text and (bool(entry.mark) or None in (point, comma))
