"""A file that holds one table for a case in another file: its history, or its fleet."""

from collections.abc import Callable

from lastbuy_excel.declaration.form import Form
from lastbuy_excel.declaration.inputs import InputTable
from lastbuy_excel.reading.cases.json_case import check_json, grid_in_file
from lastbuy_excel.reading.cells import Grid, line_place
from lastbuy_excel.reading.files.text_file import check_lines, decode, opening, read_delimited
from lastbuy_excel.reading.refusal import Refusal

Score = Callable[[Grid], int]
"""How much a sheet looks like the table."""


def lone_table(
    content: bytes, table: InputTable, form: Form, score: Score, remarks: list[str]
) -> Grid:
    """Return the cells of the table, from a workbook, a JSON file or a text."""
    from lastbuy_excel.reading.files.workbook_file import WorkbookFile, is_workbook

    if is_workbook(content):
        book = WorkbookFile(content)
        if area := book.area(table.range_name):
            return book.sheet(area.sheet)
        shown = [name for name in book.sheet_names if name not in book.hidden] or book.sheet_names
        scores = {name: score(book.sheet(name)) for name in shown}
        best = [name for name in shown if scores[name] == max(scores.values())]
        if best[1:] and scores[best[0]]:
            raise Refusal(
                f'the tabs "{best[0]}" and "{best[1]}" both hold a {table.key}. Join them.'
            )
        remarks += book.remarks
        return book.sheet(best[0]) if best else Grid([], line_place)
    if opening(content).lstrip().startswith((b"{", b"[")):
        check_json(content)
        return grid_in_file(table, decode(content, remarks), form)
    check_lines(content)
    return read_delimited(decode(content, remarks), score)
