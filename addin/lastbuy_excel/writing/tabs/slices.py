"""One slice of a three-way result, picked from a list and shown as rectangles by plain formulas."""

from xlsxwriter.worksheet import Worksheet

from lastbuy_excel.declaration.outputs import SLICE_SIDE, Scalar, Slices
from lastbuy_excel.reading.cells import Area
from lastbuy_excel.writing.shared.canvas import Canvas, result_name
from lastbuy_excel.writing.shared.formats import NAVY, Spot, merged, put

PICK_NAME, _ROW_NAME, _LIST_NAME = "lastbuy_pick", "lastbuy_picked_row", "lastbuy_choices"
_PATTERNS = {"money": "{mark}#,##0", "percent": "[<0.001]{mark}0.0E+00;{mark}0.0%"}
_SLICE, _CAPTION, _OWN = 1, 2, 3
"""The table's own columns are the choices, the slice that a row is of, and that slice's caption."""


def write_slices(canvas: Canvas, sheet: Worksheet, slices: Slices, row: int) -> int:
    """Write the list to pick from and the rectangles, and return the first row below them.

    For each slice, the table has a row of axes, a row for each layer, and a row of marks.
    """
    formats, table = canvas.formats, canvas.study.tables[slices.table]
    name, area, rows = result_name(table), canvas.results[table.key], canvas.rows(table)
    layers = len(slices.layers) + 2
    start = len(rows) // layers // 2 * layers

    def stored(layer: int, column: int) -> Scalar:
        value = rows[start + layer][column] if rows else None
        return "" if value is None else value

    def pick(spot: Spot, layer: int, column: int) -> None:
        cell = f"INDEX({name},{_ROW_NAME}+{layer},{column + 1})"
        text = f'IFERROR(IF({cell}="","",{cell}),"")'
        canvas.formula(spot, text, stored(layer, column), always=True)

    put(sheet, row, 0, slices.pick, formats(bold=True))
    put(sheet, row, 1, stored(0, _SLICE), formats("input", "count"))
    canvas.name(PICK_NAME, Area(sheet.name, row, 1))
    choices = area._replace(row=area.row + 2, height=table.most_rows // layers, width=1)
    canvas.name(_LIST_NAME, choices)
    rule = {"validate": "list", "source": f"={_LIST_NAME}", "input_message": "Pick one."}
    sheet.data_validation(row, 1, row, 1, rule)
    pick(Spot(sheet, row, 2, formats("remark", "text")), 0, _CAPTION)
    # A pick that a new result lacks falls back on the one before it, which the caption names.
    column = f"INDEX({name},0,{_SLICE + 1})"
    found = f"MATCH(INDEX({column},MATCH({PICK_NAME},{column},1)),{column},0)"
    canvas.name(_ROW_NAME, picked := canvas.working_area(1, 1))
    canvas.formula(canvas.working_cell(picked), f"IFERROR({found},3)", start + 3, always=True)

    for layer, (title, style) in enumerate(slices.layers, 1):
        row += 1
        sheet.set_row(row, 24)
        put(sheet, row, 0, title, formats("subtitle", valign="bottom"))
        heading = formats("heading", align="center")
        merged(sheet, row + 1, 0, row + 2, 0, heading).put(slices.down)
        merged(sheet, row + 1, 1, row + 1, SLICE_SIDE, heading).put(slices.across)
        top, pattern = row + 3, _PATTERNS[style].format(mark="")
        look = formats(
            "plain", num_format=pattern, align="right", shrink=True, border=1, border_color="white"
        )
        for at in range(SLICE_SIDE):
            pick(Spot(sheet, row + 2, 1 + at, formats("section", "count")), 0, _OWN + at)
            side = formats("section", "count", align="center")
            pick(Spot(sheet, top + at, 0, side), 0, _OWN + SLICE_SIDE + at)
            for across in range(SLICE_SIDE):
                cell = Spot(sheet, top + at, 1 + across, look)
                pick(cell, layer, _OWN + SLICE_SIDE * at + across)
        box = top, 1, top + SLICE_SIDE - 1, SLICE_SIDE
        place = f"{_OWN - 1}+{SLICE_SIDE}*(ROW()-ROW($A${top + 1}))+COLUMN()"
        marked = f"INDEX({name},{_ROW_NAME}+{layers - 1},{place})=1"
        shown = _PATTERNS[style].format(mark=f'"{slices.mark}  "')
        canvas.format_if(
            sheet, box, marked, num_format=shown, bold=True, border=1, border_color=NAVY
        )
        scale = {"type": "2_color_scale", "min_color": "#F2F8FC", "max_color": "#9FC3E6"}
        sheet.conditional_format(*box, scale)
        row = top + SLICE_SIDE - 1
    return row + 1
