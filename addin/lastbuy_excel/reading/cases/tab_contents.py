"""What a sheet seems to hold: a table, labelled inputs or a history."""

from collections.abc import Collection, Iterable, Mapping

from lastbuy_excel.declaration.fleet import FLEET
from lastbuy_excel.declaration.form import Form
from lastbuy_excel.declaration.headings import HEADINGS, OF_HISTORY
from lastbuy_excel.declaration.history import HISTORY
from lastbuy_excel.declaration.inputs import InputTable
from lastbuy_excel.reading.cases.labelled import names_of
from lastbuy_excel.reading.cases.tab_choice import (
    which_tab,
)
from lastbuy_excel.reading.cells import (
    Grid,
)
from lastbuy_excel.reading.headings.contents import are_dates
from lastbuy_excel.reading.headings.heading_rows import find_heading
from lastbuy_excel.reading.headings.history_headings import hints_at_kind, hints_at_use
from lastbuy_excel.reading.headings.meanings import Names
from lastbuy_excel.reading.history.layout import layout_of
from lastbuy_excel.reading.inputs.given import Given
from lastbuy_excel.reading.text.numbers import number_in
from lastbuy_excel.reading.text.words import words

DEPTH, _BREADTH = 300, 10


def score(grid: Grid, forms: Iterable[Form], given: Given) -> int:
    """Return how many inputs a sheet seems to hold."""
    found = (max(best_table(grid, form, given)[0], labels_in(grid, form)[0]) for form in forms)
    return max(*found, history_score(grid, given))


def history_score(grid: Grid, given: Given) -> int:
    layout = layout_of(grid, given)
    return 0 if layout is None else layout.score


def history_tab(
    sheets: Mapping[str, Grid],
    hidden: Collection[str],
    form: Form,
    parts: InputTable,
    given: Given,
    is_alone: bool,
) -> str | None:
    """Return the name of a tab that is only history, beside the one with the inputs."""
    found = []
    for name, grid in sheets.items():
        if name in hidden or labels_in(grid, form)[0] >= 2:
            continue
        is_named = not is_alone and any(word.startswith("histor") for word in words(name))
        if (layout := layout_of(grid, given)) is None:
            top = (value for values in grid.rows[:DEPTH] for value in values[:100])
            is_dated = any(are_dates([value]) for value in top) if is_named else False
            found += [name] if is_dated and recognised(grid, parts, given) <= 1 else []
            continue
        headings = grid.rows[layout.heading] if "part" in layout.columns else ()
        is_hinted = any(hints_at_use(each) or hints_at_kind(each) for each in headings)
        is_counted = layout.in_columns or "quantity" in layout.columns or is_named
        inputs = recognised(grid, parts, given)
        if is_alone and parts in form.input_tables:  # A list may hold its own history.
            is_history = "date" in layout.columns and inputs <= 1
        else:
            is_history = (is_counted and inputs <= 2) or (is_hinted and inputs <= 1)
        if is_history or "movement_type" in layout.columns:
            found.append(name)
    if found[1:]:
        raise which_tab(sheets, found, OF_HISTORY)
    return found[0] if found else None


def recognised(grid: Grid, table: InputTable, given: Given) -> int:
    return find_heading(grid, Names.of(table, given)).recognised


def best_table(grid: Grid, form: Form, given: Given) -> tuple[int, InputTable | None]:
    scores = [
        (recognised(grid, table, given), table)
        for table in form.input_tables
        if table not in (HEADINGS, HISTORY, FLEET)
    ]
    return max(scores, key=lambda pair: pair[0], default=(0, None))


def labels_in(grid: Grid, form: Form) -> tuple[int, int]:
    """Return how many labels with a value the best column holds, and which column that is."""
    names, found = names_of(form), [set[object]() for _ in range(_BREADTH)]
    for values in grid.rows[:DEPTH]:
        for column, value in enumerate(values[: min(_BREADTH, len(values) - 1)]):
            if isinstance(value, str) and (match := names.find(value)):
                found[column].add(match.named)  # A column of a table may say "Stock" many times.
    counts = [*map(len, found)]
    return max(counts), counts.index(max(counts))


def has_figures(block: Grid, form: Form) -> bool:
    """Say whether any label has a number or an error beside it. A legend has words there."""
    lines = (values for values in block.rows[:DEPTH] if len(values) > 1)
    beside = (values[1] for values in lines if names_of(form).find(str(values[0])))
    return any(number_in(value) is not None or str(value).startswith("#") for value in beside)


def has_numbers(grid: Grid) -> bool:
    return any(
        number_in(value) is not None for values in grid.rows[:DEPTH] for value in values[:100]
    )
