"""Reading .xls and .xlsb, after Microsoft's specifications MS-XLS and MS-XLSB.

calamine gives the values. A walk through the records checks the size first, and finds what
calamine leaves out: errors, formats, names and what is hidden.
"""

import zipfile
from collections.abc import Iterator
from functools import cache, partial
from struct import unpack_from

from lastbuy_excel.reading.cells import Area, Grid, check_bytes, check_size
from lastbuy_excel.reading.files.tabs import BUILT_IN_FORMATS, Sheet, Tabs, open_calamine, relations
from lastbuy_excel.reading.refusal import Refusal

MOST_BINARY_BYTES = 50_000_000
PASSWORD = "the workbook has a password. Save a copy without one."
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_CELL_REFERENCE, _AREA_REFERENCE = 0x1A, 0x1B


class _Xls:
    """The numbers of the kinds of record in an .xls file."""

    FORMULA, END, NAME, SHEET_LIST, PASSWORD, COLUMNS, SHEET = 6, 10, 24, 23, 47, 125, 133
    NUMBERS, STYLE, TEXTS, SIZE = 189, 224, 252, 512
    TRUTH, ROW, FORMAT, START = 517, 520, 1054, 2057
    CELLS = frozenset({FORMULA, NUMBERS, TRUTH, 214, 253, 515, 516, 638})


class _Xlsb:
    """The numbers of the kinds of record in an .xlsb file."""

    ROW, NAME, FORMAT, STYLE, COLUMNS, SIZE, SHEET = 0, 39, 44, 47, 60, 148, 156
    MERGE, SHEET_LIST, CELL_STYLES = 176, 362, 617
    CELLS, ERRORS = range(2, 12), (3, 11)


def read_xls(content: bytes) -> Tabs:
    from pyopenvba.cfb import CFB

    check_bytes("the workbook is", len(content), MOST_BINARY_BYTES)
    container = CFB.from_bytes(content)
    if "workbook" not in map(str.lower, container.list_streams()):
        raise Refusal("this is no workbook of Excel 97 or later. Save it as .xlsx or CSV.")
    stream, tabs = container.get_stream("Workbook"), Tabs()
    codes, styles, titles, starts, links, names = dict(BUILT_IN_FORMATS), [], [], {}, [], {}
    for kind, body in _xls_records(stream, 0):
        if kind == _Xls.PASSWORD:
            raise Refusal(PASSWORD)
        if kind == _Xls.FORMAT:
            number, length = unpack_from("<HH", body)
            codes[number] = _xls_text(body, 4, length)[0]
        elif kind == _Xls.STYLE:
            styles.append(unpack_from("<H", body, 2)[0])
        elif kind == _Xls.TEXTS:
            check_size("the workbook", 0, cells=unpack_from("<I", body, 4)[0])
        elif kind == _Xls.SHEET:
            titles.append(title := _xls_text(body, 7, body[6])[0])
            starts[title] = unpack_from("<I", body)[0], body[5] == 0
            if body[4] & 3:
                tabs.hidden.add(title)
        elif kind == _Xls.SHEET_LIST:
            links = [unpack_from("<H", body, at)[0] for at in range(4, len(body) - 3, 6)]
        elif kind == _Xls.NAME and body[8:10] == b"\0\0":
            name, end = _xls_text(body, 14, body[3])
            names[name] = body[end:]
    tabs.names = _areas(names, "H", links, titles)
    formats = [codes.get(number, "") for number in styles]
    # All tabs are checked at once, because calamine reads them all.
    sheets = {title: _xls_sheet(title, stream, at, formats) for title, (at, _) in starts.items()}
    check_size("the workbook", 0, cells=sum(sheet.span for sheet in sheets.values()))
    values = open_calamine(content)
    for title, (_, has_cells) in starts.items():
        if has_cells:
            tabs.read[title] = partial(sheets[title].filled_grid, values)
    return tabs


def _xls_sheet(title: str, stream: bytes, start: int, formats: list[str]) -> Sheet:
    sheet = Sheet(title)
    for kind, body in _xls_records(stream, start):
        if kind in _Xls.CELLS:
            row, column = unpack_from("<HH", body)
            count = (len(body) - 6) // 6 if kind == _Xls.NUMBERS else 1
            sheet.reach(row + 1, column + count)
            for at in range(count):
                style = unpack_from("<H", body, 4 + 6 * at)[0]
                if style < len(formats) and formats[style]:
                    sheet.formats[row, column + at] = formats[style]
            if kind == _Xls.TRUTH and body[7]:
                sheet.overrides[row, column] = _ERRORS.get(body[6], "#N/A")
            elif kind == _Xls.FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
                sheet.overrides[row, column] = _ERRORS.get(body[8], "#N/A")
        elif kind == _Xls.SIZE:
            top, bottom, left, right = unpack_from("<IIHH", body)
            if top > bottom or left > right:
                raise ValueError("a tab ends before it starts")
            check_size(sheet.what, bottom, right)
        elif kind == _Xls.ROW and body[12] & 0x20:
            sheet.hide_rows(unpack_from("<H", body)[0])
        elif kind == _Xls.COLUMNS and body[8] & 1:
            first, last = unpack_from("<HH", body)
            sheet.hide_columns(first, last - first + 1)
    return sheet


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Yield the kind and the body of each record of one tab, without those of its charts."""
    depth = 0
    while True:
        kind, size = unpack_from("<HH", stream, at)
        depth += (kind == _Xls.START) - (kind == _Xls.END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _xls_text(body: bytes, at: int, length: int) -> tuple[str, int]:
    """Return the text that starts at an offset, and the offset after it."""
    wide = body[at] & 1
    end = at + 1 + (length << wide)
    return body[at + 1 : end].decode("utf-16-le" if wide else "latin-1", "replace"), end


def read_xlsb(content: bytes, archive: zipfile.ZipFile) -> Tabs:
    def records(part: str) -> Iterator[tuple[int, bytes]]:
        size = archive.getinfo(part).file_size
        check_bytes(f"its part {part} unpacks to", size, MOST_BINARY_BYTES)
        return _xlsb_records(archive.read(part))

    codes, styles = dict(BUILT_IN_FORMATS), []
    for kind, body in records("xl/styles.bin") if "xl/styles.bin" in archive.namelist() else ():
        if kind == _Xlsb.FORMAT:
            codes[unpack_from("<H", body)[0]] = _xlsb_text(body, 2)[0]
        elif kind == _Xlsb.STYLE:
            styles.append(unpack_from("<H", body, 2)[0])
        elif kind == _Xlsb.CELL_STYLES:
            styles.clear()  # Those before this record are named styles.
    formats = [codes.get(number, "") for number in styles]
    values = cache(partial(open_calamine, content))

    def grid(title: str, part: str) -> Grid:
        return _xlsb_sheet(title, records(part), formats).filled_grid(values())

    tabs, parts, titles, links, names = Tabs(), relations(archive, "workbook.bin"), [], [], {}
    for kind, body in records("xl/workbook.bin"):
        if kind == _Xlsb.SHEET:
            relation, end = _xlsb_text(body, 8)
            titles.append(title := _xlsb_text(body, end)[0])
            if body[0]:
                tabs.hidden.add(title)
            if "worksheets" in parts[relation]:
                tabs.read[title] = partial(grid, title, parts[relation])
        elif kind == _Xlsb.SHEET_LIST:
            links = [unpack_from("<I", body, at)[0] for at in range(8, len(body) - 7, 12)]
        elif kind == _Xlsb.NAME and body[5:9] == b"\xff" * 4:
            name, end = _xlsb_text(body, 9)
            names[name] = body[end + 4 :]
    tabs.names = _areas(names, "I", links, titles)
    return tabs


def _xlsb_sheet(title: str, records: Iterator[tuple[int, bytes]], formats: list[str]) -> Sheet:
    sheet, row = Sheet(title), 0
    for kind, body in records:
        if kind in _Xlsb.CELLS:
            column, style = unpack_from("<IH", body)
            sheet.reach(row + 1, column + 1)
            if style < len(formats) and formats[style]:
                sheet.formats[row, column] = formats[style]
            if kind in _Xlsb.ERRORS:
                sheet.overrides[row, column] = _ERRORS.get(body[8], "#N/A")
        elif kind == _Xlsb.ROW:
            row = unpack_from("<I", body)[0]
            if body[11] & 0x10:
                sheet.hide_rows(row)
        elif kind == _Xlsb.COLUMNS and body[16] & 1:
            first, last = unpack_from("<II", body)
            sheet.hide_columns(first, last - first + 1)
        elif kind in (_Xlsb.SIZE, _Xlsb.MERGE):
            top, bottom, left, right = unpack_from("<IIII", body)
            if kind == _Xlsb.SIZE:
                check_size(sheet.what, bottom + 1, right + 1)
            else:
                sheet.merge(top, left, bottom - top + 1, right - left + 1)
    return sheet


def _xlsb_records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(stream):
        header = []
        for _ in "kind", "size":  # A byte has seven bits, and the eighth says that more follow.
            number = 0
            for shift in 0, 7, 14, 21:
                number, at = number | (stream[at] & 0x7F) << shift, at + 1
                if stream[at - 1] < 0x80:
                    break
            header.append(number)
        yield header[0], stream[at : at + header[1]]
        at += header[1]


def _xlsb_text(body: bytes, at: int) -> tuple[str, int]:
    """Return the text that starts at an offset, and the offset after it."""
    end = at + 4 + 2 * unpack_from("<I", body, at)[0]
    return body[at + 4 : end].decode("utf-16-le", "replace"), end


def _areas(
    formulas: dict[str, bytes], row: str, links: list[int], titles: list[str]
) -> dict[str, Area]:
    """Return the names that point at cells. `row` is the struct code of a row number."""
    found = {}
    for name, formula in formulas.items():
        if (kind := formula[0] & 0x1F if formula and formula[0] > 0x20 else 0) == _AREA_REFERENCE:
            link, top, bottom, left, right = unpack_from(f"<H2{row}2H", formula, 1)
        elif kind == _CELL_REFERENCE:
            link, top, left = unpack_from(f"<H{row}H", formula, 1)
            bottom, right = top, left
        else:
            continue
        left, right = left & 0x3FFF, right & 0x3FFF
        if link < len(links) and links[link] < len(titles):
            found[name] = Area(titles[links[link]], top, left, bottom - top + 1, right - left + 1)
    return found
