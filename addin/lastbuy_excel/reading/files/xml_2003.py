"""Reading the format XML Spreadsheet 2003."""

import io
from datetime import datetime

from lastbuy_excel.reading.cells import UNCALCULATED, check_size
from lastbuy_excel.reading.files.tabs import Attributes, Sheet, Tabs, count_tags, parse_xml
from lastbuy_excel.reading.files.text_file import narrowed

_NAMED_FORMATS = {"Percent": "0.00%", "Euro Currency": '#,##0.00 "€"', "Scientific": "0.00E+00"}


def read(content: bytes) -> Tabs:
    rows, cells = (count_tags(narrowed(content), tag, b"ss:" + tag) for tag in (b"Row", b"Data"))
    check_size("the file", rows, cells=cells)
    reader = _Reader()
    parse_xml(io.BytesIO(content), reader.start, reader.end, reader.text)
    return reader.tabs


class _Reader:
    """The handlers that build the tabs while the XML is parsed."""

    def __init__(self) -> None:
        self.tabs, self._sheet = Tabs(), Sheet("")
        self._formats: dict[str, str] = {}
        self._struck: set[str] = set()
        self._column_styles: dict[int, str] = {}
        self._row = self._column = self._rows = self._width = 0
        self._style = self._row_style = ""
        self._cell: Attributes = {}
        self._kind: str | None = None
        self._words: list[str] = []
        self._listening = self._in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "Cell":
            self._column = int(attributes.get("Index", self._column + 1)) - 1
            self._cell, self._kind, self._words = attributes, None, []
        elif tag == "Comment":
            self._in_comment = True
        elif tag in ("Data", "Visible") and not self._in_comment:
            self._kind, self._words, self._listening = attributes.get("Type", ""), [], True
        elif tag in ("Sup", "Sub") and "".join(self._words[-1:])[-1:].isdecimal():
            self.text("^")
        elif tag == "Font" and attributes.get("StrikeThrough") == "1":
            self._struck.add(self._style)
        elif tag == "Row":
            self._row, self._column = int(attributes.get("Index", self._row + 1)) - 1, 0
            self._rows = int(attributes.get("Span", 0)) + 1
            self._row_style = attributes.get("StyleID", "")
            if attributes.get("Hidden") == "1":
                self._sheet.hide_rows(self._row, self._rows)
        elif tag == "Column":
            first = int(attributes.get("Index", self._width + 1)) - 1
            self._width = first + int(attributes.get("Span", 0)) + 1
            check_size(self._sheet.what, 0, max(self._width, -first))
            style = attributes.get("StyleID", "")
            self._column_styles |= dict.fromkeys(range(first, self._width), style)
            if attributes.get("Hidden") == "1":
                self._sheet.hide_columns(first, self._width - first)
        elif tag == "Worksheet":
            self._sheet, self._column_styles = Sheet(attributes.get("Name", "")), {}
            self._row = self._width = 0
            self.tabs.read[self._sheet.name] = self._sheet.grid
        elif tag == "Style":
            self._style = attributes.get("ID", "")
            self._formats[self._style] = self._formats.get(attributes.get("Parent", ""), "")
        elif tag == "NumberFormat":
            code = attributes.get("Format", "")
            has_digits = "0" in code or "#" in code
            self._formats[self._style] = code if has_digits else _NAMED_FORMATS.get(code, "")

    def text(self, text: str) -> None:
        if self._listening:
            self._words.append(text)

    def end(self, tag: str) -> None:
        if tag == "Data":
            self._listening = False
        elif tag == "Comment":
            self._in_comment = False
        elif tag == "Visible":
            self._listening = False
            if "Hidden" in "".join(self._words):
                self.tabs.hidden.add(self._sheet.name)
        elif tag == "Row":
            self._row += self._rows
        elif tag == "Cell":
            self._end_cell()

    def _end_cell(self) -> None:
        height, width = (int(self._cell.get(way, 0)) + 1 for way in ("MergeDown", "MergeAcross"))
        self._sheet.merge(self._row, self._column, height, width)
        if (value := self._value()) is not None:
            inherited = self._row_style or self._column_styles.get(self._column, "")
            style = self._cell.get("StyleID") or inherited
            self._sheet.put(self._row, self._column, value, self._formats.get(style, ""))
            if style in self._struck:
                self._sheet.struck.add((self._row, self._column))
        self._column += width

    def _value(self) -> object:
        text = "".join(self._words)
        if self._kind is None:
            return UNCALCULATED if "Formula" in self._cell else None
        try:
            if self._kind == "Number":
                return float(text)
            if self._kind == "DateTime":
                return datetime.fromisoformat(text)
        except ValueError:
            pass  # As text, it is understood or refused with its cell.
        return {"1": "TRUE", "0": "FALSE"}.get(text) if self._kind == "Boolean" else text or None
