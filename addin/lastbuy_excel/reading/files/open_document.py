"""Reading .ods without calamine, which loses errors and currencies and writes out every repeat."""

import re
import zipfile
from contextlib import suppress
from datetime import datetime

from lastbuy_excel.reading.cells import UNCALCULATED, area_at, check_size
from lastbuy_excel.reading.files.binary import PASSWORD
from lastbuy_excel.reading.files.tabs import Attributes, Sheet, Tabs, chunks, parse_xml
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.reading.text.number_formats import format_shown

_CELLS = ("table-cell", "covered-table-cell")
_DRAWN = ("annotation", "frame", "custom-shape", "shapes")
_RANGE = re.compile(r"\$?(?:'((?:[^']|'')+)'|([^'.]+))\.([$A-Z0-9]+)(?::.*\.([$A-Z0-9]+))?")


def read(archive: zipfile.ZipFile) -> Tabs:
    manifest = "META-INF/manifest.xml"
    if manifest in archive.namelist() and b"encryption-data" in archive.open(manifest).read(10**6):
        raise Refusal(PASSWORD)
    rows = cells = 0
    for chunk in chunks(archive, "content.xml"):  # Counting is quick, and parsing is not.
        cells += chunk.count(b"</table:table-cell>")
        for at, piece in enumerate(chunk.split(b"</table:table>")):
            rows = (0 if at else rows) + piece.count(b"</table:table-row>")
            check_size("the workbook", rows, cells=cells)
    reader = _Reader()
    parse_xml(archive.open("content.xml"), reader.start, reader.end, reader.text)
    return reader.tabs


class _Reader:
    """The handlers that build the tabs while content.xml is parsed."""

    def __init__(self) -> None:
        self.tabs, self._sheet = Tabs(), Sheet("")
        self._row = self._column = self._columns = self._drawn = self._filled = 0
        self._height, self._style = 1, ""
        self._hidden_styles: set[str] = set()
        self._cell: Attributes = {}
        self._lines: list[list[str]] = []
        self._in_line = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._drawn or tag in _DRAWN:
            self._drawn += 1
        elif tag in _CELLS:
            self._cell, self._lines = attributes, []
        elif tag == "p":
            self._lines.append([])
            self._in_line = True
        elif tag in ("s", "tab", "line-break"):
            self.text(" " * min(int(attributes.get("c", 1)), 100))
        elif tag == "table-row":
            self._column, self._height = 0, max(1, int(attributes.get("number-rows-repeated", 1)))
            if attributes.get("visibility", "visible") != "visible":
                self._sheet.hide_rows(self._row, self._height)
        elif tag == "table-column":
            count = max(1, int(attributes.get("number-columns-repeated", 1)))
            if attributes.get("visibility", "visible") != "visible":
                self._sheet.hide_columns(self._columns, count)
            self._columns += count
        elif tag == "table":
            self._sheet = Sheet(name := attributes.get("name", ""))
            self._row = self._columns = 0
            self.tabs.read[name] = self._sheet.grid
            if attributes.get("style-name") in self._hidden_styles:
                self.tabs.hidden.add(name)
        elif tag == "style":
            self._style = attributes.get("name", "")
        elif tag == "table-properties" and attributes.get("display") == "false":
            self._hidden_styles.add(self._style)
        elif tag == "named-range" and (at := _RANGE.fullmatch(attributes["cell-range-address"])):
            with suppress(ValueError):
                sheet, address = at[2] or at[1].replace("''", "'"), f"{at[3]}:{at[4] or at[3]}"
                self.tabs.names[attributes["name"]] = area_at(sheet, address)

    def text(self, text: str) -> None:
        if self._in_line and self._lines and not self._drawn:
            self._lines[-1].append(text)

    def end(self, tag: str) -> None:
        if self._drawn:
            self._drawn -= 1
        elif tag == "p":
            self._in_line = False
        elif tag == "table-row":
            self._row += self._height
        elif tag in _CELLS:
            width = max(1, int(self._cell.get("number-columns-repeated", 1)))
            if tag == "table-cell":  # What a merged cell covers is not seen.
                self._put(width)
            self._column += width

    def _put(self, width: int) -> None:
        sheet, cell = self._sheet, self._cell
        spans = (int(cell.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
        sheet.merge(self._row, self._column, *spans)
        shown = "\n".join(map("".join, self._lines))
        if (value := _value(cell, shown, len(self._lines))) is None:
            return
        self._filled += self._height * width
        check_size("the workbook", 0, cells=self._filled)
        sheet.reach(self._row + self._height, self._column + width)
        sign = "%" if cell.get("value-type") == "percentage" else cell.get("currency")
        number_format = format_shown(sign or shown, value) if isinstance(value, float) else ""
        for row in range(self._row, self._row + self._height):
            for column in range(self._column, self._column + width):
                sheet.put(row, column, value, number_format)


def _value(cell: Attributes, shown: str, lines: int) -> object:
    if cell.get("value-type") == "error" or ("formula" in cell and shown.startswith(("#", "Err:"))):
        return shown if shown.startswith("#") else "#VALUE!"
    if "value" in cell:
        return float(cell["value"])
    if "date-value" in cell:
        return datetime.fromisoformat(cell["date-value"])
    if "boolean-value" in cell:
        return cell["boolean-value"].upper()
    if "formula" in cell and "value-type" not in cell and not lines:
        return UNCALCULATED
    return cell.get("string-value") or shown or None
