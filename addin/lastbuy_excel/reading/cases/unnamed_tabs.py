"""Sheets that nobody named: which holds the table, which the labelled inputs, which a legend."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from lastbuy_excel.declaration.fleet import FLEET
from lastbuy_excel.declaration.form import MODEL, Form
from lastbuy_excel.declaration.headings import HEADINGS
from lastbuy_excel.declaration.history import HISTORY
from lastbuy_excel.declaration.inputs import InputTable
from lastbuy_excel.reading.cases.fleet_tab import fleet_tab
from lastbuy_excel.reading.cases.labelled import identity, names_of, read_labelled
from lastbuy_excel.reading.cases.series import add_table
from lastbuy_excel.reading.cells import (
    MOST_COLUMNS,
    MOST_ROWS,
    Cell,
    Grid,
    without_blanks,
)
from lastbuy_excel.reading.headings.columns import HOW_TO_MAP
from lastbuy_excel.reading.headings.heading_rows import find_heading
from lastbuy_excel.reading.headings.meanings import Names
from lastbuy_excel.reading.history.layout import layout_of
from lastbuy_excel.reading.history.reader import read_history
from lastbuy_excel.reading.inputs.given import Given
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.reading.tables.reader import read_table
from lastbuy_excel.reading.text.numbers import number_in
from lastbuy_excel.reading.text.words import words

_DEPTH, _BREADTH = 300, 10


class Found(NamedTuple):
    """What the unnamed tabs of a file hold."""

    table: tuple[InputTable, Grid] | None
    block: Grid | None
    """Labelled inputs, from their first column."""
    legend: list[str]
    remarks: list[str]
    history: Grid | None = None
    fleet: Grid | None = None


def score(grid: Grid, forms: Iterable[Form], given: Given) -> int:
    """Return how many inputs a sheet seems to hold."""
    found = (max(_best_table(grid, form, given)[0], _labels(grid, form)[0]) for form in forms)
    return max(*found, history_score(grid, given))


def history_score(grid: Grid, given: Given) -> int:
    layout = layout_of(grid, given)
    return 0 if layout is None else layout.score


def _history_tab(
    sheets: Mapping[str, Grid], hidden: Collection[str], form: Form, parts: InputTable, given: Given
) -> str | None:
    """Return the name of a tab that is only history, beside the one with the inputs."""
    found = []
    for name, grid in sheets.items() if HISTORY in form.input_tables else ():
        layout = None if name in hidden else layout_of(grid, given)
        if layout is None or _labels(grid, form)[0] >= 2:
            continue
        moved = "movement_type" in layout.columns
        named = any(word.startswith("histor") for word in words(name))
        counted = layout.in_columns or "quantity" in layout.columns or named
        alone = len(sheets) == 1 and parts in form.input_tables
        if moved or (counted and not alone and _recognised(grid, parts, given) <= 2):
            found.append(name)
    return _only_tab(found, hidden, sheets, [])


def stated_identity(sheets: Mapping[str, Grid], keys: Iterable[str]) -> dict[str, Cell]:
    """Return the line "Study", if a sheet has one that names a study."""
    known = {words(key) for key in keys}
    for grid in sheets.values():
        cell = identity(grid.part(0, 0, _DEPTH, 2)).get(MODEL.key)
        if cell and words(str(cell.value)) in known:
            return {MODEL.key: cell}
    return {}


def find(
    sheets: Mapping[str, Grid], hidden: Collection[str], form: Form, parts: InputTable, given: Given
) -> Found:
    """Decide what each tab holds. `parts` is the table of a parts list, whatever the study."""
    of_ships = fleet_tab(sheets, hidden, parts) if FLEET in form.input_tables else None
    fleet = None if of_ships is None else sheets[of_ships]
    sheets = {name: grid for name, grid in sheets.items() if name != of_ships}
    apart = _history_tab(sheets, hidden, form, parts, given)
    history = None if apart is None else sheets[apart]
    sheets = {name: grid for name, grid in sheets.items() if name != apart}
    tables, blocks, legends = _sort_tabs(sheets, form, parts, given)
    filled = {name: found for name, found in tables.items() if _has_numbers(found[1])}
    remarks: list[str] = []
    table_name = _only_tab(filled or tables, hidden, sheets, remarks)
    block_name = _only_tab(blocks, hidden, sheets, remarks)
    if not tables and not blocks:
        _check_history_alone(history, form, parts)
    unread = [
        name
        for name, grid in sheets.items()
        if name not in (*tables, *blocks, *hidden) and _has_numbers(grid)
    ]
    remarks += [
        f'The tab "{name}" holds numbers but no known inputs, and is left aside.' for name in unread
    ]
    lines = [
        " ".join(map(str, without_blanks(values)))
        for name, grid in legends.items()
        if name not in hidden and name not in unread
        for values in grid.rows[:_DEPTH]
    ]
    return Found(
        table=None if table_name is None else tables[table_name],
        block=None if block_name is None else blocks[block_name],
        legend=list(filter(None, lines)),
        remarks=remarks,
        history=history,
        fleet=fleet,
    )


def _sort_tabs(
    sheets: Mapping[str, Grid], form: Form, parts: InputTable, given: Given
) -> tuple[dict[str, tuple[InputTable, Grid]], dict[str, Grid], dict[str, Grid]]:
    """Return, each by its tab's name, the tables, the blocks of labelled inputs and the legends."""
    tables, blocks, legends = {}, dict[str, Grid](), dict[str, Grid]()
    for name, grid in sheets.items():
        (columns, table), (labels, left) = _best_table(grid, form, given), _labels(grid, form)
        if table and not table.lists_parts and columns < _recognised(grid, parts, given):
            raise Refusal(
                f"{grid.place(0, 0)}: this is a list of parts, which the study {form.key} does "
                "not take."
            )
        block = grid.part(0, left, MOST_ROWS, MOST_COLUMNS) if labels >= 2 else None
        figures = block is not None and _has_figures(block, form)
        if table and columns >= max(_fewest_columns(table, grid), labels if figures else 0):
            tables[name] = table, grid
        elif block is not None:
            (blocks if figures else legends)[name] = block
        elif len(grid.rows) <= _DEPTH:
            legends[name] = grid
    if tables or blocks:
        return tables, blocks, legends
    # No tab has figures. Labels without them are read as inputs, so that each is refused.
    return {}, {name: grid for name, grid in legends.items() if _labels(grid, form)[0] >= 2}, {}


def _fewest_columns(table: InputTable, grid: Grid) -> int:
    """Return how many known headings make a tab a table. A series may be a single column."""
    single = table.series_from is not None and bool(grid.rows) and len(grid.rows[0]) == 1
    return 1 if single else 2


def _check_history_alone(history: Grid | None, form: Form, parts: InputTable) -> None:
    """Refuse a file without inputs, unless it holds the history of a study of one part."""
    if history is None:
        raise Refusal(
            'no inputs found: expected a table with a "Part" column and input columns, or labels '
            'such as "Horizon" with their values beside them. Say what a heading means '
            f"{HOW_TO_MAP}."
        )
    if parts in form.input_tables:
        raise Refusal(
            f"{history.place(0, 0)}: this is a history. Solve a list of parts or a study, and give "
            "this file with --history."
        )


def read(found: Found, form: Form, given: Given) -> Given:
    """Add the inputs on the tabs that were found to `given`."""
    if found.block is not None:
        read_labelled(found.block, form, lambda table: None, given)
    if found.table is not None:
        table, grid = found.table
        add_table(given, form, table, read_table(grid, table, given, found.legend))
    if found.history is not None:
        add_table(given, form, HISTORY, read_history(found.history, given))
    if found.fleet is not None:
        add_table(given, form, FLEET, read_table(found.fleet, FLEET))
    given.remarks += found.remarks
    return given


def _only_tab(
    names: Collection[str], hidden: Collection[str], sheets: Mapping[str, Grid], remarks: list[str]
) -> str | None:
    """Return the one tab of these to read, a visible one if it can be. Refuse more than one."""
    shown = [name for name in names if name not in hidden] or list(names)
    if len(shown) > 1:
        places = " and ".join(sheets[name].place(0, 0) for name in shown)
        raise Refusal(
            f"more than one tab holds inputs, from {places}. Keep one, or hide the others."
        )
    for name in names:
        if name in hidden:
            remarks.append(
                f'The tab "{name}" is hidden, and is {"read" if name in shown else "left aside"}.'
            )
    return shown[0] if shown else None


def _recognised(grid: Grid, table: InputTable, given: Given) -> int:
    return find_heading(grid, Names.of(table, given)).recognised


def _best_table(grid: Grid, form: Form, given: Given) -> tuple[int, InputTable | None]:
    scores = [
        (_recognised(grid, table, given), table)
        for table in form.input_tables
        if table not in (HEADINGS, HISTORY, FLEET)
    ]
    return max(scores, key=lambda pair: pair[0], default=(0, None))


def _labels(grid: Grid, form: Form) -> tuple[int, int]:
    """Return how many labels with a value the best column holds, and which column that is."""
    names, counts = names_of(form), [0] * _BREADTH
    for values in grid.rows[:_DEPTH]:
        for column, value in enumerate(values[: min(_BREADTH, len(values) - 1)]):
            counts[column] += isinstance(value, str) and names.find(value) is not None
    return max(counts), counts.index(max(counts))


def _has_figures(block: Grid, form: Form) -> bool:
    """Say whether any label has a number or an error beside it. A legend has words there."""
    lines = (values for values in block.rows[:_DEPTH] if len(values) > 1)
    beside = (values[1] for values in lines if names_of(form).find(str(values[0])))
    return any(number_in(value) is not None or str(value).startswith("#") for value in beside)


def _has_numbers(grid: Grid) -> bool:
    return any(
        number_in(value) is not None for values in grid.rows[:_DEPTH] for value in values[:100]
    )
