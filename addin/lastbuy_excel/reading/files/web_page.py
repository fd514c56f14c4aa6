"""The tables of a web page, alone or packed as MHTML. Both are often named .xls."""

import binascii
import html
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from lastbuy_excel.reading.cells import Grid, check_size, line_place
from lastbuy_excel.reading.files.tabs import Sheet, Tabs, count_tags
from lastbuy_excel.reading.files.text_file import decode, narrowed
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.reading.text.number_formats import format_shown

# This takes time linear in the length of the page, whatever it holds, and html.parser does not.
_TOKEN = re.compile(
    r"<!--.*?(?:-->|\Z)|<(script|style|title|xml)\b.*?(?:</\1|\Z)[^<>]*>?"
    r"|<(/?[a-z][\w:]*+)([^<>]*+)>|<[!?][^<>]*+>|([^<]+|<)",
    re.DOTALL | re.IGNORECASE,
)
_ATTRIBUTE = re.compile(r"""(?<![\w:-])([\w:-]++)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))""")
_CHARSET = re.compile(rb"""charset\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_BOUNDARY = re.compile(rb"""boundary\s*=\s*(?:"([^"\r\n]+)"|([^\s;]+))""", re.IGNORECASE)
_HIDDEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_STRUCK = re.compile("line-through", re.IGNORECASE)
_BREAKS = {"br", "p", "/p", "div", "/div", "/caption", *(f"/h{level}" for level in range(1, 7))}


def read(content: bytes, packed: bool, remarks: list[str]) -> Tabs:
    """Return a tab for each page. `packed` says that the file is MHTML."""
    tabs, pages = Tabs(), []
    for page, headers in _unpacked(content) if packed else [(content, b"")]:
        tags = narrowed(page).lower()
        check_size("the file", count_tags(tags, b"tr"), cells=count_tags(tags, b"td", b"th"))
        del tags
        stated = _CHARSET.search(headers) or _CHARSET.search(page[:4000])
        pages.append(decode(page, remarks, stated[1].decode() if stated else None))
    for number, text in enumerate(pages, 1):
        name = f"Page {number}" if len(pages) > 1 else ""
        tabs.read[name] = partial(_grid, name, text)
    if not pages:
        raise Refusal("the MHTML file holds no page. Open it in Excel and save it as .xlsx.")
    return tabs


def _unpacked(content: bytes) -> Iterator[tuple[bytes, bytes]]:
    """Yield each page with its headers. The email package would copy the file many times."""
    content = narrowed(content)  # MHTML is ASCII, even if it was saved as UTF-16.
    stated = _BOUNDARY.search(content[:10_000])
    boundary = b"--" + (stated[1] or stated[2]) if stated else None
    if boundary and boundary + b"--" not in content:
        raise Refusal("the MHTML file is cut off. Export it again.")
    for part in content.split(boundary, 1000) if boundary else [content]:
        gap = re.search(rb"\r?\n\r?\n|\r\r", part)
        headers = part[: gap.start()].lower() if gap else b""
        if not gap or not re.search(rb"content-type:\s*text/html", headers):
            continue
        page = part[gap.end() :]
        if b"quoted-printable" in headers:
            page = binascii.a2b_qp(re.sub(rb"=[ \t]*+(?:\r\n?|\n)", b"", page))
        elif b"base64" in headers:
            page = binascii.a2b_base64(page)
        yield page, headers


def _grid(name: str, page: str) -> Grid:
    reader = _Reader(Sheet(name))
    for token in _TOKEN.finditer(page):
        if token[4]:
            reader.words.append(token[4])
        elif token[2]:
            reader.tag(token[2].lower(), token[3])
    if reader.depth > 0:
        raise Refusal("the web page is cut off: its table does not end. Export it again.")
    reader.tag("/tr", "")
    grid = reader.sheet.grid()
    return grid if name else replace(grid, place=line_place)


class _Reader:
    """The builder of one sheet from a page's tags.

    Tables follow each other, as SAP splits a long list. Other text becomes a row of its own.
    """

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.depth = sheet, 0
        self.words: list[str] = []
        self._row = self._column = 0
        self._cell: dict[str, str] | None = None
        self._struck = self._row_struck = False
        self._covered: dict[int, int] = {}
        """For each column, the first row that a cell from above no longer covers."""

    def tag(self, name: str, attributes: str) -> None:
        if name in _BREAKS and self._cell is not None:
            self.words.append(" ")
        elif name in ("sup", "sub") and "".join(self.words[-1:])[-1:].isdecimal():
            self.words.append("^")  # This is a footnote's mark or a power, but no further digit.
        elif name in ("td", "th", "/td", "/th"):
            self._close()
            if name[0] != "/":
                found = _ATTRIBUTE.findall(attributes)
                self._cell = {key.lower(): "".join(values) for key, *values in found}
        elif name in ("tr", "/tr", "table", "/table") or name in _BREAKS:
            self._close()
            self._row, self._column = self._row + (self._column > 0), 0
            self.depth += (name == "table") - (name == "/table")
            if name == "tr" and _HIDDEN.search(attributes):
                self.sheet.hide_rows(self._row)
            self._row_struck = name == "tr" and bool(_STRUCK.search(attributes))
        if name in ("s", "strike", "del") or (attributes and _STRUCK.search(attributes)):
            self._struck = self._cell is not None

    def _close(self) -> None:
        shown = " ".join(html.unescape("".join(self.words)).split())
        cell, self._cell, self.words = self._cell, None, []
        struck, self._struck = self._struck or self._row_struck, False
        if cell is None:
            if shown and not self._column:
                self.sheet.put(self._row, 0, shown)
                self._row += 1
            return
        while self._covered.get(self._column, 0) > self._row:
            self._column += 1
        height, width = (_span(cell.get(way, "")) for way in ("rowspan", "colspan"))
        check_size(self.sheet.what, 0, self._column + width)
        self.sheet.merge(self._row, self._column, height, width)
        if struck:
            self.sheet.struck.add((self._row, self._column))
        if height > 1:
            columns = range(self._column, self._column + width)
            self._covered |= dict.fromkeys(columns, self._row + height)
        try:  # Excel and SAP add the exact number.
            number = float(cell.get("x:num") or cell["sdval"])
            self.sheet.put(self._row, self._column, number, format_shown(shown, number))
        except (KeyError, ValueError):
            if shown:
                self.sheet.put(self._row, self._column, shown)
        self._column += width


def _span(text: str) -> int:
    return max(1, int(text[:7])) if text.isdecimal() else 1
