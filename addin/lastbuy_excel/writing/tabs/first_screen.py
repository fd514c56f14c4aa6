"""The answer on the Input tab: sentences on top, and options and a chart beside the inputs."""

from collections.abc import Sequence
from functools import partial

from xlsxwriter.worksheet import Worksheet

from lastbuy_excel.declaration.outputs import PDF, Chart, Panel, Scalar, Series
from lastbuy_excel.reading.cells import Area
from lastbuy_excel.solving import ALL_WELL, WAITING, WARNINGS_KEY
from lastbuy_excel.writing.shared.button_texts import cell_key
from lastbuy_excel.writing.shared.canvas import Canvas
from lastbuy_excel.writing.shared.charts import Frame, add_chart
from lastbuy_excel.writing.shared.formats import LINE, Spot, merged, put

HEADING_ROW, ROW_PIXELS, PANEL_ROWS = 4, 18, 13
_LEFT, CHART_COLUMN = 5, 11
_TABLE_PIXELS, _SCREEN_PIXELS = (150, 78, 98, 78, 98), 1275
_TABLE_ROWS, _WARNING_ROWS, _CHART_POINTS = 7, 14, 25


def write_answer(canvas: Canvas, sheet: Worksheet, input_pixels: int) -> None:
    """Write the title, the answer, the Check line, the buttons, the options and the chart."""
    formats, study = canvas.formats, canvas.study
    widths = (12, *_TABLE_PIXELS, 12)
    chart_pixels = _SCREEN_PIXELS - input_pixels - sum(widths)
    for column, pixels in enumerate((*widths, chart_pixels), _LEFT - 1):
        sheet.set_column_pixels(column, column, pixels)
    for row, pixels in enumerate((34, 28, 54, 34)):
        sheet.set_row_pixels(row, pixels)

    _write_text(canvas, merged(sheet, 0, 0, 0, _LEFT + 2, formats("title")), "title", study.title)
    headline = merged(
        sheet, 1, 0, 1, CHART_COLUMN, formats("advice", font_size=14, text_wrap=False)
    )
    _write_text(canvas, headline, "headline", "No answer: see Check below.")
    _write_text(canvas, merged(sheet, 2, 0, 2, CHART_COLUMN, formats("details")), "first_details")

    label, message = formats("message", bold=True), formats("message")
    put(sheet, 3, 0, "Check", label)
    check = merged(sheet, 3, 1, 3, _LEFT + 3, message)
    canvas.formula(check, *canvas.live.check())
    canvas.alarm_unless(check, ALL_WELL, WAITING)
    put(sheet, 3, _LEFT + 4, "Other tabs", formats("message", bold=True, align="right"))
    flag = merged(sheet, 3, CHART_COLUMN - 1, 3, CHART_COLUMN, formats("message", indent=1))
    canvas.stale_flag(flag, canvas.main_action, "The other tabs are")

    if canvas.macros:
        _insert_buttons(canvas, sheet, right=sum(_TABLE_PIXELS[3:]) + 12 + chart_pixels)
    _write_options(canvas, sheet)
    if (chart := study.first_screen.chart) is not None:
        heading = formats("heading", font_size=10, align="center")
        put(sheet, HEADING_ROW, CHART_COLUMN, chart.title, heading)
        width, height = chart_pixels - 2, ROW_PIXELS * PANEL_ROWS - 6
        frame = Frame(
            HEADING_ROW + 1, CHART_COLUMN, left=0, width=width, height=height, titled=False
        )
        add_chart(canvas, sheet, chart, frame, _live_points(canvas, chart) if study.live else None)


def write_below_options(
    canvas: Canvas, sheet: Worksheet, in_use: tuple[str, str], visible: Sequence[int]
) -> int:
    """Write which inputs are in use, the warnings and the panels, and return the first free row.

    They stand below the options, and run down the `visible` rows, which are not folded.
    """
    formats, right, row = canvas.formats, CHART_COLUMN - 2, HEADING_ROW + _TABLE_ROWS + 1
    look = formats("remark", font_size=10, text_wrap=True, valign="top")
    canvas.formula(merged(sheet, row, _LEFT, row + 1, right, look), *in_use)
    _write_text(canvas, merged(sheet, row + 2, _LEFT, row + 2, right, formats("section")), "count")
    below = [each for each in visible if each > row + 2]
    last = [*below, *range(below[-1] + 1, below[-1] + _WARNING_ROWS)][_WARNING_ROWS - 1]
    look = formats("paragraph", font_size=10)
    _write_text(canvas, merged(sheet, row + 3, _LEFT, last, right, look), WARNINGS_KEY)
    row = max(last, below[-1]) + 1
    for panel in canvas.solved.panels:
        row = _write_panel(canvas, sheet, row, panel) + 1
    return row


def _insert_buttons(canvas: Canvas, sheet: Worksheet, right: int) -> None:
    """Put the buttons beside the title, ending `right` pixels from where the title ends."""
    actions = (*canvas.study.actions, PDF)
    for index, action in enumerate(actions):
        button = {"macro": action.macro, "caption": action.caption, "width": 104, "height": 28}
        offsets = {"x_offset": right - 108 * (len(actions) - index), "y_offset": 3}
        sheet.insert_button(0, _LEFT + 3, button | offsets)


def _write_text(canvas: Canvas, spot: Spot, key: str, fallback: str = "") -> None:
    """Write a text of the answer. A study that is not live shows what its button last said."""
    if canvas.study.live:
        canvas.formula(spot, *canvas.live.said(key, fallback))
    else:
        canvas.button_text(spot, key)


def _write_options(canvas: Canvas, sheet: Worksheet) -> None:
    formats, study = canvas.formats, canvas.study
    table = study.tables[study.first_screen.table]
    columns = list(table.reported.values())[: len(_TABLE_PIXELS)]
    for index in range(len(_TABLE_PIXELS)):
        column = columns[index] if index < len(columns) else None
        style = column.style if column else "text"
        aligned = partial(formats.aligned, style=style, first=not index, font_size=10, shrink=True)
        heading = aligned("heading", text_wrap=False)
        put(sheet, HEADING_ROW, _LEFT + index, column and column.label, heading)
        look = aligned("plain", bottom=4, bottom_color=LINE)
        for down in range(min(table.most_rows, _TABLE_ROWS)):
            spot = Spot(sheet, HEADING_ROW + 1 + down, _LEFT + index, look)
            if column is None:
                spot.put(None)
            elif study.live:
                canvas.formula(spot, *canvas.live.cell(table.key, down, column.key, brief=True))
            else:
                canvas.button_text(spot, cell_key(table, down, index))


def _live_points(canvas: Canvas, chart: Chart) -> list[tuple[Area, Area, str]]:
    """Write the points of a chart that follows each edit, and return each series' x, y and name."""
    found = []
    for series in chart.series:
        x, y = (_live_column(canvas, chart, series, key) for key in (series.x, series.y))
        name = series.name or ""
        if series.look == "highlight":  # Without an answer, the point at 0 must not be named.
            area = canvas.working_area(1, 1)
            text, value = canvas.live.cell(series.table, 0, series.y)
            now = " " if value == "" else name
            canvas.formula(canvas.working_cell(area), f'IF({text}=""," ","{name}")', now)
            name = "=" + area.reference()
        found.append((x, y, name))
    return found


def _live_column(canvas: Canvas, chart: Chart, series: Series, key: str) -> Area:
    """Write the x or y of a series. A line with fewer points than cells repeats its last."""
    count = min(canvas.study.tables[series.table].most_rows, _CHART_POINTS)
    area = canvas.working_area(count, 1)
    earlier: Scalar = "" if chart.kind != "xy" and key == series.x else 0
    fallback = '""' if earlier == "" else "0"
    for down in range(count):
        text, value = canvas.live.cell(series.table, down, key, otherwise=fallback)
        value = earlier if value == "" else value
        canvas.formula(canvas.working_cell(area, down), text, value)
        if chart.kind == "xy":
            earlier, fallback = value, Area("", area.row + down, area.column).address()
    return area


def _write_panel(canvas: Canvas, sheet: Worksheet, row: int, panel: Panel) -> int:
    formats = canvas.formats

    def cell(at: int, row: int, look: str, style: str) -> Spot:
        shown = formats(look, style, align="right", indent=0, shrink=True, font_size=10)
        first, last = ((1, 2), (3, 3), (4, 4))[at]
        return merged(sheet, row, _LEFT + first, row, _LEFT + last, shown)

    put(sheet, row, _LEFT, panel.title, formats("section", font_size=10))
    for at, heading in enumerate([*(each.heading for each in panel.variants), "", ""][:3]):
        cell(at, row, "section", "general").put(heading)
    for key in panel.figures:
        row += 1
        figure = canvas.study.figures_by_key[key]
        put(sheet, row, _LEFT, figure.label, formats(font_size=10))
        for at, variant in enumerate(panel.variants):
            call = (figure.function,) if figure.function else ("LTB_RESULT", key)
            spot = cell(at, row, "plain" if variant.changes else "answer", figure.style)
            canvas.formula(spot, *canvas.live.figure(*call, changes=variant.changes))
    return row + 1
