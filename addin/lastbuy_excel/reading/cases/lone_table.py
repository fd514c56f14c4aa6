"""A file that holds one table for a case in another file: its history, or its fleet."""

from collections.abc import Callable

from lastbuy_excel.declaration.form import Form
from lastbuy_excel.declaration.headings import OF_HISTORY
from lastbuy_excel.declaration.history import HISTORY
from lastbuy_excel.declaration.inputs import InputTable
from lastbuy_excel.reading.cases.json_case import check_json, grid_in_file
from lastbuy_excel.reading.cases.tab_choice import Sheets, chosen_tab, note_tabs, which_tab
from lastbuy_excel.reading.cells import Grid, line_place
from lastbuy_excel.reading.files.delimited import read_delimited, split_again
from lastbuy_excel.reading.files.text_file import check_lines, decode, opening
from lastbuy_excel.reading.inputs.given import Given
from lastbuy_excel.reading.refusal import Refusal

Score = Callable[[Grid], int]
"""How much a sheet looks like the table."""


def lone_table(content: bytes, table: InputTable, form: Form, score: Score, given: Given) -> Grid:
    """Return the cells of the table, from a workbook, a JSON file or a text.

    `given` has the user's choice of a tab, and gets the remarks.
    """
    from lastbuy_excel.reading.files.workbook_file import WorkbookFile, is_workbook

    if is_workbook(content):
        book = WorkbookFile(content)
        if area := book.area(table.range_name):
            return book.sheet(area.sheet)
        given.remarks += book.remarks
        sheets = {name: book.sheet(name) for name in book.sheet_names}
        name = chosen_tab(sheets, given, OF_HISTORY, must_exist=True) if table is HISTORY else None
        name = name or _best_tab(sheets, book.hidden, table, score)
        if table is HISTORY:
            note_tabs(sheets, {name: OF_HISTORY}, given)
        return Grid([], line_place) if name is None else split_again(sheets[name], score)
    if opening(content).lstrip().startswith((b"{", b"[")):
        check_json(content)
        return grid_in_file(table, decode(content, given.remarks), form)
    check_lines(content)
    return read_delimited(decode(content, given.remarks), score)


def _best_tab(sheets: Sheets, hidden: set[str], table: InputTable, score: Score) -> str | None:
    shown = [name for name in sheets if name not in hidden] or list(sheets)
    scores = {name: score(sheets[name]) for name in shown}
    best = [name for name in shown if scores[name] == max(scores.values())]
    if best[1:] and scores[best[0]] and table is not HISTORY:
        raise Refusal(f'the tabs "{best[0]}" and "{best[1]}" both hold a {table.key}. Join them.')
    if best[1:] and scores[best[0]]:
        why = "more than one tab holds a history. If they belong together, join them."
        raise which_tab(sheets, best, OF_HISTORY, why)
    return max(best, key=lambda name: len(sheets[name].rows), default=None)
