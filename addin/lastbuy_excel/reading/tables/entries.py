"""The cells of a table's rows, each with the unit and the decimal mark of its column."""

from collections.abc import Sequence

from lastbuy.support import quoted
from lastbuy_excel.declaration.inputs import Field
from lastbuy_excel.reading.cells import Cell, Grid
from lastbuy_excel.reading.headings.assignment import assign
from lastbuy_excel.reading.headings.columns import Columns
from lastbuy_excel.reading.headings.meanings import Names, Role
from lastbuy_excel.reading.inputs.given import Entry, GivenTable
from lastbuy_excel.reading.inputs.table_rows import InputColumn, TableRows
from lastbuy_excel.reading.tables import empties_and_flags, prices
from lastbuy_excel.reading.text.measures import is_divisible, unit_in
from lastbuy_excel.reading.text.number_formats import is_foreign
from lastbuy_excel.reading.text.numbers import odd_decimals, only_ambiguous, readings
from lastbuy_excel.reading.text.units import parse_unit


def read_lines(
    grid: Grid, lines: list[int], columns: Columns, mark: str | None, given: GivenTable
) -> TableRows:
    """Return the inputs in these lines, with the unit and the decimal mark of each column."""
    found = TableRows(grid, lines)
    for at, field in columns.inputs.items():
        key, unit, values = field.key, given.units[field.key], grid.column(at, lines)
        parsed = parse_unit(unit, field)
        cells = (grid.cell(row, at) for row in lines)
        points = bool(parsed and parsed.percent) and any(map(_above_one, cells))
        found.columns[key] = InputColumn(Entry(field, (), unit, mark, points=points), at, values)
        if not mark or not parsed or parsed.scale != 1 or parsed.of_price:
            continue
        if field.kind.style == "money" and only_ambiguous(values, mark):
            columns.readings[at].guess(
                f'has "{mark}" before three digits as its decimal mark, as the other columns do'
            )
        for odd in odd_decimals(values, mark) if field.kind.style in ("money", "count") else ():
            units = (grid.cell(lines[odd], unit).value for unit in columns.having(Role.UNIT))
            if field.kind.style == "count" and any(is_divisible(unit_in(each)) for each in units):
                continue  # SAP gives metres three decimals, and pieces none.
            found.change(odd, found.entry(odd, key)._replace(mark=None))
    return found


def _above_one(cell: Cell) -> bool:
    if isinstance(cell.value, str):
        point, comma, percent = readings(cell.value)
        return not percent and abs(point or comma or 0) > 1
    value = cell.value
    return isinstance(value, float | int) and abs(value) > 1 and "%" not in cell.number_format


def read_row(
    headings: Sequence[Cell], cells: Sequence[Cell], fields: tuple[Field, ...]
) -> GivenTable:
    """Read one row of a table, as a filled-down formula gives it."""
    given = GivenTable(headings[0].place)
    columns = assign(headings, [[cell.value] for cell in cells], Names(fields), given)
    grid = Grid([[cell.value for cell in cells]], lambda row, at: cells[at].place)
    given.rows = row = TableRows(grid, [0])
    for at, field in columns.inputs.items():
        entry = Entry(field, (cells[at],), given.units[field.key])
        row.columns[field.key] = InputColumn(entry, at, [None])
        row.change(0, entry)
        if field.kind.style == "money" and is_foreign(str(headings[at].value)):
            given.complaints.append(  # A formula has no place for a remark.
                f"{headings[at].place}: {quoted(headings[at].value)} is in another currency; "
                "convert it first."
            )
    empties_and_flags.settle_empties(row, columns, given)
    empties_and_flags.settle_flags(row, columns)
    given.doubts = prices.divide(row, columns, given)
    return given
