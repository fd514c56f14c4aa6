"""What a user added to a workbook, carried into its solved copy.

The copy is a new workbook, since openpyxl would lose the buttons and charts. Tabs of the user's own
keep their values and formulas; cells added to ours are listed on one tab.
"""

import zlib
from collections.abc import Iterator
from datetime import date
from functools import cache
from itertools import count
from pathlib import Path

from lastbuy_excel.declaration.form import INPUTS_NAME
from lastbuy_excel.reading.cells import UNCALCULATED, Area, is_blank
from lastbuy_excel.reading.files.workbook_file import WorkbookFile
from lastbuy_excel.writing.shared.button_texts import report_room_name
from lastbuy_excel.writing.shared.canvas import WORKINGS_TAB, Canvas, result_name
from lastbuy_excel.writing.shared.formats import TEAL, put
from lastbuy_excel.writing.shared.live_answer import ANSWER_NAME, QUESTIONS_NAME
from lastbuy_excel.writing.shared.long_tables import head_of
from lastbuy_excel.writing.shared.tally import noted_name
from lastbuy_excel.writing.solved_copy.kept_formulas import FormulaMover, is_template_formula
from lastbuy_excel.writing.tabs.about_tab import COLUMNS_NAME
from lastbuy_excel.writing.tabs.slices import PICK_NAME

TAB = "Your notes"
_HEADING_ROW = 3


def carry_over(canvas: Canvas, source: WorkbookFile) -> None:
    """Give the copy the user's own tabs and formulas, and list their notes on a tab."""
    copied = _users_tabs(canvas, source)
    mover = FormulaMover(canvas, source, copied)
    notes: list[tuple[object, ...]] = [*mover.keep_input_formulas()]
    for name in source.sheet_names:
        if name in copied:
            notes += _copy_tab(canvas, source, name, copied[name], mover)
        elif name == TAB:
            earlier = source.sheet(name).rows[_HEADING_ROW + 1 :]
            notes += [tuple(row[:2]) for row in earlier if len(row) > 1]
        elif name != WORKINGS_TAB:
            notes += _added_cells(canvas, source, name)
    if notes:
        _write_notes(canvas, notes)


def _write_notes(canvas: Canvas, notes: list[tuple[object, ...]]) -> None:
    intro = "What you had added to the other tabs of the original workbook, and where."
    sheet = canvas.workbook.add_worksheet(TAB)
    canvas.prepare(sheet, TEAL, TAB, intro)
    sheet.set_column(0, 0, 24)
    sheet.set_column(1, 1, 100)
    for row, values in enumerate([("Was in", "Content"), *notes], _HEADING_ROW):
        role = "heading" if row == _HEADING_ROW else "plain"
        for column, value in enumerate(values):
            style = "date" if isinstance(value, date) else "text"
            put(sheet, row, column, value, canvas.formats(role, style, align="left"))


def _users_tabs(canvas: Canvas, source: WorkbookFile) -> dict[str, str]:
    """Return the user's own tabs, each with its name in the copy.

    Our tabs are those with our ranges, whatever they are called.
    """
    tables = (table.range_name for table in canvas.study.input_tables)
    names = [INPUTS_NAME, report_room_name("headline"), *tables, *_written_names(canvas)]
    ours = {area.sheet for area in map(source.area, names) if area} | {TAB}
    taken, found = {sheet.name.casefold() for sheet in canvas.workbook.worksheets()}, {}
    used = taken | {name.casefold() for name in source.sheet_names}
    for name in (name for name in source.sheet_names if name not in ours):
        others = (f"{name[:20]} (yours{f' {number}' if number > 1 else ''})" for number in count(1))
        free = next(other for other in others if other.casefold() not in used)
        found[name] = free if name.casefold() in taken else name
    return found


def _written_names(canvas: Canvas) -> list[str]:
    """Return the names of the ranges that hold nothing of the user's."""
    study = canvas.study
    return [
        *(COLUMNS_NAME, ANSWER_NAME, QUESTIONS_NAME, PICK_NAME),
        *map(result_name, study.tables.values()),
        *(action.range_name for action in study.actions),
        *map(noted_name, study.actions),
    ]


def _our_areas(canvas: Canvas, source: WorkbookFile) -> Iterator[Area]:
    """Yield the source's ranges that hold no notes: results, stamps and input tables."""
    yield from filter(None, map(source.area, _written_names(canvas)))
    for table in canvas.study.input_tables:
        if area := source.area(table.range_name):
            # In a table of series, a value that was not read is a note. Its row numbers are ours.
            yield area if table.series_from is None else area._replace(width=1)


def _added_cells(canvas: Canvas, source: WorkbookFile, name: str) -> list[tuple[object, ...]]:
    """Return the place and content of each cell that the user added to one of our tabs."""
    grid = source.sheet(name)
    taken = [area for area in _our_areas(canvas, source) if area.sheet == name]
    given = canvas.solved.given
    read = {
        cell.place
        for entry in (*given.entries.values(), *given.overruled.values())
        for cell in entry.cells
    }
    written = canvas.workbook.str_table.string_table
    # In an earlier copy of values, the answers of then stand where the formulas would.
    of_values = source.area(COLUMNS_NAME) is not None and source.area(ANSWER_NAME) is None
    added: list[tuple[object, ...]] = []
    for row, values in enumerate(grid.rows):
        if any(area.holds(row, 0) and area.holds(row, len(values) - 1) for area in taken):
            continue  # This is a quick way past the rows of a long table.
        for column, value in enumerate(values):
            formula = source.formulas[name].get((row, column))
            if is_blank(value) or any(area.holds(row, column) for area in taken):
                continue
            place = Area(name, 0, 0).place(row, column)
            ours = formula in canvas.formulas if formula else value in written
            if of_values and not formula and (name, row, column) in canvas.calculated:
                continue
            if place not in read and not ours and not _was_ours(formula or value):
                added.append((place, formula or value))
    return added


def _was_ours(content: object) -> bool:
    """Say whether another release wrote this text or formula."""
    text = str(content)
    return (
        is_template_formula(text)
        or f"{zlib.crc32(text.encode(errors='replace')):08x}" in _released()
    )


@cache
def _released() -> set[str]:
    """Return the checksums of the own texts and formulas of the released templates."""
    return set((Path(__file__).parents[1] / "released_texts.txt").read_text("ascii").split())


def _copy_tab(
    canvas: Canvas, source: WorkbookFile, name: str, new_name: str, mover: FormulaMover
) -> list[tuple[str, str]]:
    """Copy a tab, and return the place and text of each formula that had to become its value."""
    sheet, grid = canvas.workbook.add_worksheet(new_name), source.sheet(name)
    width, formulas, dropped = max(map(len, grid.rows), default=0), source.formulas[name], []
    sheet.set_column(0, width, 16)
    head = len(grid.rows) if formulas else head_of(len(grid.rows))
    looks = [canvas.formats()] * width
    for cell in grid.part(0, 0, head, width).cells():
        pattern = "yyyy-mm-dd" if isinstance(cell.value, date) else cell.number_format or "General"
        look, formula = canvas.formats(num_format=pattern), formulas.get((cell.row, cell.column))
        stored = "#N/A" if cell.value == UNCALCULATED else cell.value
        if formula and mover.uses_lost_cell(formula, name):
            dropped.append((cell.place, formula))
            formula = None
        if formula and formula.startswith("=") and not isinstance(stored, date):
            formula = mover.moved(formula, name, new_name)
            stored = " " if stored is None else stored
            sheet.write_formula(cell.row, cell.column, formula, look, stored)
        elif stored is not None:
            put(sheet, cell.row, cell.column, stored, look)
            looks[cell.column] = looks[cell.column] if isinstance(stored, date) else look
    if rest := grid.rows[head:]:  # A long list keeps the formats of its upper rows.
        canvas.add_tail(sheet, head, len(rest), rest, looks)
    return dropped
