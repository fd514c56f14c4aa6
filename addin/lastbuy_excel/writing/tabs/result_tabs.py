"""The result tabs: the finding, the charts, and then the tables, one below the other.

A table that has another below it gets room to grow, in rows that stay hidden while they are empty.
The last takes its formats from whole columns. Either way the button only has to write values.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from lastbuy_excel.declaration.outputs import MATRIX_COLUMNS, AnyTab, AnyTable, Chart, Column, Rows
from lastbuy_excel.declaration.styles import STYLES, TEXT_STYLES
from lastbuy_excel.reading.cells import Area
from lastbuy_excel.studies.common_reading import READINGS
from lastbuy_excel.writing.shared.button_texts import finding_key, room_name
from lastbuy_excel.writing.shared.canvas import Canvas, result_name
from lastbuy_excel.writing.shared.charts import Frame
from lastbuy_excel.writing.shared.formats import ALARM, NAVY, Spot, lines_needed, merged, put
from lastbuy_excel.writing.shared.long_tables import head_of
from lastbuy_excel.writing.tabs.reading_tab import add_choices
from lastbuy_excel.writing.tabs.slices import write_slices

_ROW_PIXELS, _CHART_ROWS, _LETTER_PIXELS = 20, 15, 7
_TEXT_PIXELS, _PRINTED_PIXELS = 1040, 1400
"""The least width of a tab, and the most that fits a page with letters of 8 points."""
_PADDING, _FEW_ROWS, _PAGE_PIXELS, _CHARTS_PIXELS = 12, 8, 690, 1240
_LAST_ROW = 1_048_575


def write_hidden_tables(canvas: Canvas) -> None:
    """Write the tables that no tab shows on the hidden tab."""
    shown = {table for tab in canvas.study.tabs for table in tab.shown}
    for table in canvas.study.tables.values():
        if table not in shown:
            block = canvas.block(table)
            area = canvas.working_area(1, len(_all_columns(table)))
            _write_block(canvas, canvas.workings, table, area, block, [])


def write_result_tab(
    canvas: Canvas, sheet: Worksheet, tabs: Sequence[AnyTab]
) -> list[tuple[Chart, Frame]]:
    """Write a result tab, and return its charts' frames.

    The charts are not drawn yet, since they may show tables of a later tab.
    """
    canvas.prepare(sheet, NAVY, sheet.name)
    tables = [table for tab in tabs for table in tab.shown]
    last, widths = tables[-1] if tables and READINGS not in tables else None, _widths(tables)
    edges = list(accumulate(_LETTER_PIXELS * width + 5 for width in widths))
    right = next(at for at, edge in enumerate(edges) if edge >= _TEXT_PIXELS)
    widest = max([right, *(len(table.columns) - 1 for table in tables)])
    if any(table.matrix for table in tables):  # Of a matrix, as much is printed as fits.
        widest = max(widest, sum(edge <= _PRINTED_PIXELS for edge in edges) - 1)
    pages = _Pages(_PAGE_PIXELS * min(edges[widest], _PRINTED_PIXELS) / _TEXT_PIXELS)

    row, printed, charts = 1, _LAST_ROW, list[tuple[Chart, Frame]]()
    for tab in tabs:
        top = _write_finding(canvas, sheet, tab, row, right)
        frames = list(_frames(canvas, tab.drawn, top, min(edges[right], _CHARTS_PIXELS)))
        charts += zip(tab.drawn, frames, strict=True)
        below = max((each.row + each.height // _ROW_PIXELS + 1 for each in frames), default=top)
        pages.add(row, below + 3 - row)
        row = below
        if tab.slices:  # Its full tables are too large for paper.
            row = write_slices(canvas, sheet, tab.slices, row)
            printed = row - 1
        for table in tab.shown:
            rows = len(canvas.rows(table))
            pages.add(row, 5 + (min(rows, _FEW_ROWS) if table is last else rows))
            heading, row = row + 2, _write_table(canvas, sheet, table, row, widths, table is last)
        row += 1
    last_looks = _looks(canvas, last) if last else []
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width, last_looks[column] if last_looks[column:] else None)

    if last and printed == _LAST_ROW:
        sheet.repeat_rows(heading)
        if not tables[1:] and not charts:
            sheet.freeze_panes(heading + 1, 0)
    sheet.set_h_pagebreaks([each for each in pages.breaks if each < printed])
    sheet.print_area(0, 0, printed, widest)
    if edges[widest] > _PRINTED_PIXELS:
        sheet.set_print_scale(75)
        sheet.repeat_columns(0)
    return charts


class _Pages:
    """Page breaks that keep a short table, or the top of a long one, with its headings."""

    def __init__(self, pixels: float) -> None:
        self._rows, self._used, self.breaks = pixels / _ROW_PIXELS, 0, list[int]()

    def add(self, top: int, rows: int) -> None:
        if self._used and self._used + rows > self._rows:
            self.breaks.append(top)
            self._used = 0
        self._used += rows


def _write_finding(canvas: Canvas, sheet: Worksheet, tab: AnyTab, row: int, right: int) -> int:
    """Write the finding, what the tab is about and whether it is stale, and return the next row."""
    formats = canvas.formats
    if tab.finding:
        spot = merged(sheet, row, 0, row, right, formats("advice"))
        canvas.button_text(spot, finding_key(tab), tab.action)
        now = canvas.button_texts[tab.action].texts[finding_key(tab)]
        sheet.set_row(row, 4 + 16 * max(lines_needed(now, _TEXT_PIXELS / 7), 2))
        row += 1
    sheet.set_row(row, 3 + 15 * lines_needed(tab.intro, _TEXT_PIXELS / 6))
    merged(sheet, row, 0, row, right, formats("remark", text_wrap=True)).put(tab.intro)
    flag = merged(sheet, row + 1, 0, row + 1, right, formats("remark"))
    canvas.stale_flag(flag, tab.action, "These results are")
    return row + 2


def _all_columns(table: AnyTable) -> list[Column]:
    """Return a table's own columns and, for a matrix, all the further ones that it may get."""
    further = [Column("", "", table.matrix)] * MATRIX_COLUMNS if table.matrix else []
    return [*table.columns, *further]


def _widths(tables: Sequence[AnyTable]) -> list[int]:
    """Return each column's width in letters. A text that ends a row may run on into empty cells."""
    needed: dict[int, int] = {}
    for table in tables:
        for at, (_, label, style) in enumerate(_all_columns(table)):
            runs_on = at == len(table.columns) - 1 and style == "sentence" and len(tables) > 1
            longest_word = max(map(len, label.split()), default=0)
            width = max(
                longest_word + 2, len(label) // 3 + 6, 0 if runs_on else STYLES[style].width
            )
            needed[at] = max(needed.get(at, 0), width)
    return [*needed.values(), *[_PADDING] * (_TEXT_PIXELS // (_PADDING * _LETTER_PIXELS) + 1)]


def _frames(canvas: Canvas, charts: Sequence[Chart], row: int, pixels: int) -> Iterator[Frame]:
    """Yield a frame for each chart, two side by side."""
    for first in range(0, len(charts), 2):
        pair, rows = charts[first : first + 2], _CHART_ROWS
        for chart in (chart for chart in pair if chart.kind != "xy"):
            slot = 18 if chart.kind == "tornado" else 8 + 10 * len(chart.series)
            bars = min(canvas.study.tables[chart.series[0].table].most_rows, 30)
            rows = max(rows, (110 + slot * bars) // _ROW_PIXELS)
        width = pixels // 2 if len(charts) > 1 else pixels * 3 // 4
        for at in range(len(pair)):
            yield Frame(row, 0, at * width, width - 8, rows * _ROW_PIXELS - 8)
        row += rows


def _looks(canvas: Canvas, table: AnyTable) -> list[Format]:
    """Return each column's look. A figure that is too wide shrinks, and does not turn into ####."""
    styles = [column.style for column in _all_columns(table)]
    more = {"money": {"num_format": canvas.money_format}}
    return [
        canvas.formats("plain", style, shrink=style not in TEXT_STYLES, **more.get(style, {}))
        for style in styles
    ]


def _write_table(
    canvas: Canvas, sheet: Worksheet, table: AnyTable, top: int, widths: list[int], last: bool
) -> int:
    """Write a table with its title, and return the first row below it."""
    formats, looks, own = canvas.formats, _looks(canvas, table), len(table.columns)
    room = canvas.study.room(table) if canvas.macros else table.most_rows
    rows = canvas.rows(table)[:room]
    head = head_of(len(rows)) if last else len(rows)
    block = canvas.block(table, room, head)
    sheet.set_row(top, 26)
    put(sheet, top, 0, table.title, formats("subtitle", valign="bottom"))
    lines = (
        lines_needed(column.label, width)
        for column, width in zip(table.columns, widths, strict=False)
    )
    sheet.set_row(top + 2, 4 + 15 * min(max(lines), 3))
    if table.matrix:
        further = top + 2, own, top + 2, len(looks) - 1
        canvas.format_if(sheet, further, formula=None, font_color="white", bg_color=NAVY)
    headings = [formats("heading", column.style) for column in table.columns]
    headings += [formats("plain", "count", bold=True)] * (len(looks) - own)
    for column, look in enumerate(headings):
        put(sheet, top + 2, column, None, look)

    height = len(rows) + 2
    if canvas.macros and not last:
        height = room + 2
        canvas.name(room_name(table.key), Area(sheet.name, top + 1, 0, height))
        for down in range(2, height):
            hidden = {"hidden": down >= len(block)}
            sheet.set_row(top + 1 + down, None, looks[-1] if table.matrix else None, hidden)
            for column in range(own):
                put(sheet, top + 1 + down, column, None, looks[column])
    for at in (at for at, column in enumerate(table.columns) if column.style == "alert"):
        canvas.format_if(sheet, (top + 3, at, top + 2 + room, at), formula=None, **ALARM)
    for at in (at for at, column in enumerate(table.columns) if column.style == "money"):
        canvas.follow_currency(sheet, (top + 3, at, top + 2 + room, at))
    if table is READINGS:
        height += not canvas.macros  # A copy of values has no room, so it gets one row to spare.
        add_choices(canvas, sheet, top + 2, height - 2)
    corner = Area(sheet.name, top + 1, 0)
    all_looks = [[formats("remark")], headings, looks]
    _write_block(canvas, sheet, table, corner, block, all_looks, rows[head:])
    return top + 1 + height


def _write_block(
    canvas: Canvas,
    sheet: Worksheet,
    table: AnyTable,
    corner: Area,
    block: Rows,
    looks: Sequence[Sequence[Format]],
    tail: Rows = (),
) -> None:
    """Write a table's block and name it.

    `looks` are those of the remark, the headings and the rows, and are empty for a hidden table.
    """
    area = corner._replace(height=len(block) + len(tail), width=len(block[1]))
    canvas.results[table.key] = area
    canvas.name(result_name(table), area)
    for down, values in enumerate(block):
        for across, value in enumerate(values):
            if value is not None or (looks and down == across == 0):
                look = looks[min(down, 2)][across] if looks else None
                Spot(sheet, area.row + down, area.column + across, look).put(value)
    if tail:
        canvas.add_tail(sheet, area.row + len(block), len(tail), tail, looks[2][: area.width])
