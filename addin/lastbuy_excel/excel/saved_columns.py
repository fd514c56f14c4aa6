"""Which columns the tables of a saved workbook have, so that a button fills just those."""

import json
from collections.abc import Sequence
from pathlib import Path

from lastbuy_excel.declaration.outputs import AnyTable, Scalar
from lastbuy_excel.reading.cells import Book
from lastbuy_excel.writing.tabs.about_tab import COLUMNS_NAME


def saved_columns(book: Book, study_key: str) -> dict[str, list[str]]:
    """Return the column keys of each table. A workbook that does not list them is of format 1."""
    if area := book.area(COLUMNS_NAME):
        listed = {str(row[0]): str(row[1]) for row in book.grid(area).rows}
    else:
        first_format = json.loads(Path(__file__).with_name("format_1_columns.json").read_bytes())
        listed = first_format.get(study_key, {})
    return {table: keys.split() for table, keys in listed.items()}


def in_columns(
    table: AnyTable, block: list[Sequence[Scalar]], keys: Sequence[str]
) -> list[Sequence[Scalar]]:
    """Return the block with these columns, in this order. A matrix keeps its further columns."""
    places = {column.key: at for at, column in enumerate(table.columns)}
    if list(keys) == list(places):
        return block
    remark, *rows = block
    rows = [
        [*(row[places[key]] if key in places else None for key in keys), *row[len(places) :]]
        for row in rows
    ]
    return [[remark[0], *[None] * (len(rows[0]) - 1)], *rows]
