"""Native Excel charts over the result tables."""

from collections.abc import Sequence
from typing import NamedTuple

from xlsxwriter.worksheet import Worksheet

from lastbuy_excel.declaration.outputs import AnyTable, Chart, Series
from lastbuy_excel.reading.cells import Area
from lastbuy_excel.writing.shared.canvas import Canvas
from lastbuy_excel.writing.shared.formats import COLOURS, LINE, NAVY, ORANGE

_AXIS_FORMATS = {
    "money": '[>=1000000000]#,##0.0#,,," bn";[>=1000000]#,##0.0#,," m";#,##0',
    "percent": "0.0%",
}
_FONT = {"size": 10, "color": "#344054", "bold": False}
# Dashes tell the lines apart on a grey printer.
_DASHES = ("solid", "solid", "square_dot", "dash_dot", "round_dot")

_Options = dict[str, object]


class Frame(NamedTuple):
    """A chart's cell, and in pixels its distance from that cell's left edge and its size."""

    row: int
    column: int
    left: int
    width: int
    height: int
    titled: bool = True


def add_chart(
    canvas: Canvas,
    sheet: Worksheet,
    chart: Chart,
    frame: Frame,
    points: Sequence[tuple[Area, Area, str]] | None = None,
) -> None:
    """Insert a chart. `points` gives cells and a name for each series, in place of its table's."""
    bars, tables = chart.kind != "xy", canvas.study.tables
    drawn = canvas.workbook.add_chart(
        {"type": "bar" if bars else "scatter", "subtype": None if bars else "straight"}
    )
    for index, series in enumerate(chart.series):
        table = tables[series.table]
        x, y = _cells(canvas, table, series.x), _cells(canvas, table, series.y)
        x, y, name = points[index] if points else (x, y, series.name or "")
        drawn.add_series(
            {
                "name": name or table.columns[table.place(series.y)].label,
                "categories": "=" + x.reference(),
                "values": "=" + y.reference(),
                **_look(chart, series, index),
            }
        )
    x_axis, y_axis = _axes(canvas, chart, frame)
    drawn.set_x_axis(x_axis)
    drawn.set_y_axis(y_axis)
    title = {"name": chart.title, "name_font": {"size": 11, "color": NAVY}}
    drawn.set_title(title if frame.titled else {"none": True})
    drawn.set_legend({"position": "bottom", "font": _FONT} if chart.has_legend else {"none": True})
    drawn.set_chartarea({"border": {"color": LINE}})
    drawn.set_size({"width": frame.width, "height": frame.height})
    place = {"x_offset": frame.left, "y_offset": 4, "object_position": 2}
    sheet.insert_chart(frame.row, frame.column, drawn, place | {"description": chart.title})


def _axes(canvas: Canvas, chart: Chart, frame: Frame) -> tuple[_Options, _Options]:
    """Return the options of the horizontal and of the vertical axis."""
    first, x_title, bars = chart.series[0], chart.x_title, chart.kind != "xy"
    table = canvas.study.tables[first.table]
    if x_title is None:
        x_title = "=" + canvas.results[table.key]._replace(height=1, width=1).reference()
    x_style, y_style = (table.columns[table.place(key)].style for key in (first.x, first.y))
    x, y = _axis(x_title, x_style), _axis(chart.y_title, y_style)
    if (y_style if bars else x_style) == "money":  # Amounts side by side run into each other.
        (y if bars else x)["num_font"] = _FONT | {"size": 7 if frame.width < 450 else 9}
    if not bars:
        return x, y
    if y_style == "money":  # A format with conditions may lose the minus sign.
        y["num_format"] = "#,##0"
    x |= {
        "reverse": True,
        "interval_unit": 1,
        "num_font": _FONT | {"size": 7 if frame.height < 17 * table.most_rows else 10},
        "crossing": "max",
        "major_gridlines": {"visible": False},
    }
    # XlsxWriter names the axes of a bar chart by where they stand.
    return y | {"label_position": "next_to"}, x


def _cells(canvas: Canvas, table: AnyTable, key: str) -> Area:
    """Return the cells of a table's column, as far down as the table may grow."""
    block = canvas.results[table.key]
    height = canvas.study.room(table) if canvas.macros else max(block.height - 2, 1)
    return Area(block.sheet, block.row + 2, block.column + table.place(key), height)


def _look(chart: Chart, series: Series, index: int) -> _Options:
    highlight = series.look == "highlight"
    colour = ORANGE if highlight else COLOURS[index % len(COLOURS)]
    if chart.kind != "xy":
        return {
            "fill": {"color": colour},
            "gap": 50,
            "overlap": 100 if chart.kind == "tornado" else 0,
        }
    marker = {"type": "diamond" if highlight else "circle", "size": 11 if highlight else 5}
    painted = {"fill": {"color": colour}, "border": {"color": colour}}
    dash = "dash" if series.look == "dashed line" else _DASHES[index % len(_DASHES)]
    line = {"color": colour, "width": 1.75, "dash_type": dash}
    label = {"series_name": True, "position": "above", "font": _FONT | {"bold": True}}
    return {
        "data_labels": label if highlight and not chart.has_legend else None,
        "line": line if "line" in series.look else {"none": True},
        "marker": {"type": "none"} if series.look in ("line", "dashed line") else marker | painted,
    }


def _axis(title: str, style: str) -> _Options:
    return {
        "name": title or None,
        "name_font": _FONT,
        "num_font": _FONT,
        "num_format": _AXIS_FORMATS.get(style, "General"),
        "max": 1 if style == "percent" else None,
        "label_position": "low",
        "line": {"color": "#98A2B3"},
        "major_gridlines": {"visible": True, "line": {"color": "#EAECF0"}},
    }
