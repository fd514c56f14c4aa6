"""How exports write "none" and "no": with a zero, a dash, or a cell without a cross."""

import re
from collections.abc import Callable, Iterable
from typing import cast

from lastbuy.support import background, quoted
from lastbuy_excel.reading.cells import is_blank
from lastbuy_excel.reading.headings.columns import Columns
from lastbuy_excel.reading.headings.meanings import is_opposite
from lastbuy_excel.reading.inputs.choices import WHOLE_STOCK
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.inputs.scalars import as_text, flag_in
from lastbuy_excel.reading.inputs.table_rows import TableRows
from lastbuy_excel.reading.refusal import some
from lastbuy_excel.reading.text.numbers import means_nothing, number_in, pieces_in

_ZERO_LINE = re.compile(r"\n[^\d\n]*+0[^1-9\n]*+\n")


def settle_empties(rows: TableRows, columns: Columns, given: GivenTable) -> None:
    """Empty the cells that stand for an empty one, and point out zeros that may."""
    for key, (entry, at, values) in rows.columns.items():
        heading, exported = columns.quoted_heading(at), entry.field.exported
        if exported.dash_is_empty:
            found = _where(values, _is_nothing_or_zero if exported.zero_is_empty else means_nothing)
            if found:
                empty = f"{quoted(values[found[0]])} is read as an empty cell"
                said = f"Under {heading}, {empty}{_for(rows, columns, found)}."
                given.remarks.append(background(said) if means_nothing(values[found[0]]) else said)
            for index in found:
                rows.put(index, key, None)
        is_own = columns.manners.get(at) != WHOLE_STOCK  # No stock has no value, at any price.
        if (
            exported.zero_means
            and is_own
            and _may_hold_zero(values)
            and (found := _where(values, _is_zero))
        ):
            given.remarks.append(
                f'"{entry.field.label}" is 0{_for(rows, columns, found)}, so '
                f"{exported.zero_means}. If the export writes 0 for an empty cell, empty it or "
                "fill it in."
            )
        if exported.in_packs:
            for index in _where(values, lambda value: number_in(value) is None):
                if count := pieces_in(values[index]):
                    rows.put(index, key, count)


def settle_flags(rows: TableRows, columns: Columns) -> None:
    """Write yes or no in a column of crosses, and in one with the opposite heading.

    Crosses leave the other cells empty, and "Consumable" says the opposite of its input.
    """
    for key, (entry, at, values) in rows.columns.items():
        if entry.field.kind.shape != "flag":
            continue
        marks = {str(value).strip().upper() for value in set(values) if not is_blank(value)}
        crossed, heading = marks == {"X"}, str(columns.headings[at].value)
        opposite = is_opposite(heading, entry.field) and not columns.readings[at].choice
        if not crossed and not opposite:
            continue
        for index, value in enumerate(values):
            flag = not is_blank(value) if crossed else flag_in(as_text(rows.cell(index, key)))
            if flag is not None:
                rows.put(index, key, "no" if flag == opposite else "yes")
        reading = f"The opposite of {entry.field.label}" if opposite else entry.field.label
        marked = ": X is yes, and an empty cell no" if crossed else ""
        columns.readings[at].read_as = reading + marked


def _where(values: list[object], test: Callable[[object], bool]) -> list[int]:
    found = set(filter(test, set(values)))
    return [index for index, value in enumerate(values) if value in found] if found else []


def _may_hold_zero(values: list[object]) -> bool:
    """Say whether a column may have a zero, without a step of Python for each cell."""
    texts = cast(Iterable[str], filter(str.__instancecheck__, values))
    return 0 in values or bool(_ZERO_LINE.search("\n".join(["", *texts, ""])))


def _is_zero(value: object) -> bool:
    return number_in(value) == 0


def _is_nothing_or_zero(value: object) -> bool:
    return means_nothing(value) or _is_zero(value)


def _for(rows: TableRows, columns: Columns, indices: list[int]) -> str:
    """Word which parts a remark is about, as in " for A-1, B-2"."""
    if columns.name_column is None:
        return ""
    key = columns.inputs[columns.name_column].key
    return " for " + some([as_text(rows.cell(index, key)).strip() for index in indices[:10]])
