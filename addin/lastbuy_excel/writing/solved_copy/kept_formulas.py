"""An input that was a formula stays one in a solved copy, where inputs may stand in other cells."""

import re
from collections.abc import Iterator, Mapping
from datetime import date

from lastbuy_excel.declaration.styles import serial
from lastbuy_excel.reading.cells import Area, area_at, sheet_prefix
from lastbuy_excel.reading.files.workbook_file import WorkbookFile
from lastbuy_excel.writing.shared.canvas import Canvas, result_name
from lastbuy_excel.writing.tabs.input_lines import DEFAULT, NEEDED, OR_THIS
from lastbuy_excel.writing.tabs.input_tab import ALSO_IN_USE, IN_USE

_REFERENCE = re.compile(r"(?:(.+)!)?(\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?|[$A-Z]+:[$A-Z]+)")
_MARKS = (
    *(f"lastbuy_{name}" for name in ("answer", "texts_", "tall", "pick", "input_")),
    *(f',"{word}",""),"")' for word in (DEFAULT, NEEDED, OR_THIS)),
    f'"?{IN_USE}"',
    ALSO_IN_USE,
)


def has_formulas(source: WorkbookFile) -> bool:
    """Say whether a workbook has formulas of the user's own."""
    for name in source.sheet_names:
        source.sheet(name)
    texts = (text for tab in source.formulas.values() for text in tab.values())
    return any("lastbuy_" not in text and not is_template_formula(text) for text in texts)


def is_template_formula(text: str) -> bool:
    """Say whether a formula is ours, by its words: its references move when a row is inserted."""
    return any(mark in text for mark in _MARKS)


class FormulaMover:
    """A rewriter of the source's formulas, for the cells of the copy."""

    def __init__(self, canvas: Canvas, source: WorkbookFile, copied: Mapping[str, str]) -> None:
        """Take in `copied` the name that each of the user's own tabs has in the copy."""
        self._canvas, self._source, self._copied = canvas, source, copied

    def keep_input_formulas(self) -> Iterator[tuple[str, str]]:
        """Put back the formulas of inputs, and yield the place and text of each that cannot be."""
        for tab, formulas in list(self._source.formulas.items()):
            for (row, column), formula in formulas.items():
                place = Area(tab, 0, 0).place(row, column)
                if (placed := self._canvas.inputs.get(place)) is None:
                    continue
                area, value, look = placed
                if not self._survives(formula, tab):
                    yield place, formula
                    continue
                stored = serial(value) if isinstance(value, date) else value
                sheet = self._canvas.workbook.get_worksheet_by_name(area.sheet)
                moved = self.moved(formula, tab, area.sheet)
                sheet.write_formula(area.row, area.column, moved, look, stored)

    def moved(self, formula: str, tab: str, new_tab: str) -> str:
        """Return the formula with its references to inputs and results following those cells."""
        pieces = ["="]
        for text, area in _tokens(formula, tab):
            new = self._new_place(area) if isinstance(area, Area) else None
            if new is not None and new != area:
                address = new.address() if "$" in text else new.address().replace("$", "")
                text = address if new.sheet == new_tab else sheet_prefix(new.sheet) + address
            pieces.append(text)
        return "".join(pieces)

    def uses_lost_cell(self, formula: str, tab: str) -> bool:
        """Say whether a formula uses a cell of our tabs that has no counterpart in the copy."""
        return any(
            isinstance(area, Area)
            and area.sheet in self._source.sheet_names
            and area.sheet not in self._copied
            and self._new_place(area) is None
            for _, area in _tokens(formula, tab)
        )

    def _new_place(self, old: Area) -> Area | None:
        if old.sheet in self._copied:
            name = self._copied[old.sheet]
            return None if name == old.sheet else old._replace(sheet=name)
        return _new_area(old, self._canvas) or self._in_results(old) or self._in_input_table(old)

    def _in_results(self, old: Area) -> Area | None:
        """Find cells of a result table in the copy: the same rows, under the same headings."""
        for key, new in self._canvas.results.items():
            table = self._canvas.study.tables[key]
            block = self._source.area(result_name(table))
            if block and block.sheet == old.sheet and block.holds(old.row, old.column):
                across = old.column - block.column
                headings = self._source.grid(block).rows[1][across : across + old.width]
                labels = [column.label for column in table.columns][across : across + old.width]
                if list(headings[: len(labels)]) == labels and across + old.width <= block.width:
                    row = new.row + old.row - block.row
                    return Area(new.sheet, row, new.column + across, old.height, old.width)
        return None

    def _in_input_table(self, old: Area) -> Area | None:
        """Find cells of a tab's first input table, which stays where it is, empty cells and all."""
        study = self._canvas.study
        first = next((each for each in study.input_tables if each.tab == old.sheet), None)
        below_results = any(tab.name == old.sheet for tab in study.tabs)
        block = self._source.area(first.range_name) if first and not below_results else None
        return old if block and old.column + old.width <= block.column + block.width else None

    def _survives(self, formula: str, tab: str) -> bool:
        """Say whether the copy has all that a formula uses, also by way of the user's own tabs."""
        waiting, seen = [(formula, tab)], set[Area]()
        while waiting:
            formula, tab = waiting.pop()
            if "LTB_" in formula.upper() and not self._canvas.macros:
                return False
            for _, area in _tokens(formula, tab):
                if area is False or area in seen:
                    continue
                if area is True or not (
                    area.sheet in self._copied or _new_area(area, self._canvas)
                ):
                    return False
                seen.add(area)
                if area.sheet in self._copied:
                    self._source.sheet(area.sheet)
                    cells = self._source.formulas[area.sheet].items()
                    waiting += [(text, area.sheet) for cell, text in cells if area.holds(*cell)]
        return True


def _tokens(formula: str, tab: str) -> Iterator[tuple[str, Area | bool]]:
    """Yield each piece of a formula with its cells, or else whether it refers to anything."""
    from openpyxl.formula.tokenizer import Tokenizer, TokenizerError

    try:
        tokens = Tokenizer(formula).items
    except TokenizerError:
        yield formula.removeprefix("="), True
        return
    for token in tokens:
        if token.subtype == token.RANGE and (match := _REFERENCE.fullmatch(token.value)):
            sheet = re.sub(r"^'|'$", "", match[1]).replace("''", "'") if match[1] else tab
            yield token.value, area_at(sheet, match[2])
        else:
            yield token.value, token.subtype == token.RANGE or token.type == token.LITERAL


def _new_area(old: Area, canvas: Canvas) -> Area | None:
    """Return where a block of inputs went, if it stayed together."""
    if (corner := canvas.inputs.get(old.place(0, 0))) is None:
        return None
    new = corner.area._replace(height=old.height, width=old.width)
    for row in range(old.height):
        for column in range(old.width):
            placed = canvas.inputs.get(old.place(row, column))
            if placed is None or placed.area.place(0, 0) != new.place(row, column):
                return None
    return new
