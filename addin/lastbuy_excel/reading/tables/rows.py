"""Rows of a table that are no data, or whose cells cannot be taken at their word."""

import re
from collections.abc import Sequence

import numpy as np

from lastbuy.support import quoted
from lastbuy_excel.reading.cells import Cell, Grid, is_blank
from lastbuy_excel.reading.headings.columns import Columns
from lastbuy_excel.reading.headings.meanings import Meaning, Names, Role
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.text.number_formats import currency_in
from lastbuy_excel.reading.text.numbers import number_in, numbers_in
from lastbuy_excel.reading.text.units import (
    is_only_a_unit,
    looks_like_unit,
    parse_unit,
    split_scale,
)
from lastbuy_excel.reading.text.words import words

_COUNTED = (
    r"records?|rows|lines|items|entries|regels|rijen|posities|artikelen|\w*s[aä]tze|zeilen|"
    r"eintr[aä]ge"
)
_COUNT_OR_PAGE = re.compile(
    rf"\W*(?:(?:aantal|number of|no\.? of|anzahl|total|totaal)\b.{{0,30}}\b(?:{_COUNTED})\b"
    rf"|(?:{_COUNTED})\b.{{0,20}}[:=]|\d[\d.,]* (?:{_COUNTED})\b|(?:page|pagina|blad|seite) \d"
    r"|(?:end of|einde|ende der) (?:the |van de |van het )?(?:list|report|rapport|overzicht|"
    r"lijst))",
    re.IGNORECASE,
)
_NOTE = re.compile(r"\s*(?:[*†¹²³#]+\)? ?[^\W\d]{2}.* |\(?\d\) |[^\d:]{2,30}: |N\.?B\.? )")
_E_NOTATION = re.compile(r"\s*\d(?:[.,]\d+)?E\+\d\d\s*", re.IGNORECASE)
_EXACT_DIGITS, _SENTENCE = 15, 5


def data_rows(
    grid: Grid, heading: range, columns: Columns, names: Names, given: GivenTable
) -> tuple[list[int], dict[int, str]]:
    """The rows that hold inputs, and by row the notes among them."""
    found, notes, named = list[int](), dict[int, str](), columns.named
    inputs = [at for at in (*columns.inputs, *columns.periods) if at != named]
    # Each page of a printed list repeats what is above the data, with another page number.
    pages = {_without_digits(grid.rows[row]): row for row in range(heading.stop)}
    lengths = set(map(len, pages))
    usual = _usual_rows(grid, heading, named, inputs)
    for row, values in enumerate(grid.rows):
        if row in usual:
            found.append(row)
            continue
        name = values[named] if named is not None and named < len(values) else None
        cells = [values[at] for at in inputs if at < len(values)]
        filled = [value for value in values if not is_blank(value)]
        if row in heading or not filled:
            continue
        text = " ".join(map(str, filled))
        figures = any(map(_is_figure, cells))
        repeated = pages.get(_without_digits(values)) if len(filled) in lengths else None
        if row < heading.start:
            reason = "above the heading"
        elif (repeated is not None and named is not None) or values == grid.rows[heading.start]:
            reason = (
                "the heading again"
                if repeated is None or repeated in heading
                else "the title again"
            )
        elif not figures and _is_a_heading(name, cells, filled, names):
            reason = "the heading again"
            if not _reads_alike(grid, row, columns, names):
                given.complaints.append(
                    f"{grid.place(row, 0)}: a second heading, with other columns or units. Put all "
                    "rows under one heading, or solve each block by itself."
                )
        elif len(filled) <= 2 and _COUNT_OR_PAGE.match(text):
            reason = "a count or a page number"
        elif is_blank(name) and all(map(is_blank, cells)):
            reason = "no inputs in it"
            notes |= {row: text} if len(filled) == 1 else {}
        elif (
            named is not None
            and not figures
            and isinstance(name, str)
            and _is_note(grid, row, text, len(filled), found, inputs)
        ):
            reason = "a note"
            notes[row] = text
            given.remarks.append(
                f"{grid.place(row, 0)}: {quoted(text)} is taken for a note, and skipped."
            )
        else:
            found.append(row)
            continue
        given.skipped.append(f"{grid.place(row, 0)}: skipped, {reason}.")
    return found, notes


def _usual_rows(grid: Grid, heading: range, named: int | None, inputs: list[int]) -> set[int]:
    """Those with a name and two figures, as nearly all are; they need no closer look."""
    if named is None or len(inputs) < 2:
        return set()
    rows = range(heading.stop, len(grid.rows))
    names, *cells = (grid.column(at, rows) for at in (named, *inputs[:2]))
    figures = ~(np.isnan(numbers_in(cells[0])) | np.isnan(numbers_in(cells[1])))
    titles = {None, "", *grid.column(named, heading)}  # years as headings are figures too
    return {
        row
        for row, name, both in zip(rows, names, figures.tolist(), strict=True)
        if both and name not in titles
    }


def _is_a_heading(name: object, cells: list[object], filled: list[object], names: Names) -> bool:
    """Names of inputs, or only units, where the figures should be."""
    texts = [cell for cell in cells if isinstance(cell, str) and cell.strip()]
    if is_blank(name) and any(is_only_a_unit(text) and looks_like_unit(text) for text in texts):
        return True
    if not any(isinstance(names.find(text), Meaning) for text in texts):
        return False
    found = (names.find(str(value)) for value in filled)
    return len({each.field for each in found if isinstance(each, Meaning)}) > 1


def _reads_alike(grid: Grid, row: int, columns: Columns, names: Names) -> bool:
    def meaning(cell: Cell) -> object:
        found = names.find(text := str(cell.value))
        if not isinstance(found, Meaning):
            return words(text)
        return found.field, parse_unit(found.unit, found.field), currency_in(text) or "EUR"

    return all(
        meaning(grid.cell(row, at)) == meaning(columns.headings[at])
        for at in (*columns.inputs, *columns.periods)
    )


def _is_figure(value: object) -> bool:
    return number_in(value) is not None


def _without_digits(values: Sequence[object]) -> tuple[str, ...]:
    """Of a title, that is; what has no words to it stays as it is."""
    texts = [str(value).strip() for value in values if not is_blank(value)]
    wordy = any(re.search(r"[^\W\d]{5}", text) and not re.search(r"\d", text) for text in texts)
    return tuple(re.sub(r"\d+", "0", text) if wordy else text for text in texts)


def _is_note(
    grid: Grid, row: int, text: str, filled: int, earlier: list[int], inputs: list[int]
) -> bool:
    """A row without a figure, below one that has them. Else a part may take the defaults."""
    if not earlier or not any(_is_figure(grid.cell(earlier[-1], at).value) for at in inputs):
        return False
    sentence = len(text.split()) >= _SENTENCE and (row > earlier[-1] + 1 or text.endswith("."))
    wide = filled == 1 and any(area.row == row and area.width > 1 for area in grid.merged[-500:])
    scale = filled == 1 and split_scale(text)[0] != 1 and currency_in(text) is not None
    return (
        bool(_NOTE.match(text)) or scale or wide or (sentence and (filled == 1 or grid.split_text))
    )


def shifted(grid: Grid, heading: int, rows: Sequence[int]) -> dict[int, str]:
    """A decimal comma in a comma-separated line shifts its cells; a lost separator does too."""
    width, lengths = len(grid.rows[heading]), [len(grid.rows[row]) for row in rows]
    # Some programs drop or add empty cells at the end of every line.
    few = max(1, len(rows) // 10)
    odd_if_short = sum(length < width for length in lengths) <= few
    odd_if_long = sum(length > width for length in lengths) <= min(few, len(rows) - 1)
    return {
        row: (
            f"{grid.place(row, 0)}: this row has {length} cells and the heading {width}; look for "
            "a stray or missing separator."
        )
        for row, length in zip(rows, lengths, strict=True)
        if (length < width and odd_if_short)
        or (length > width and (odd_if_long or not all(map(is_blank, grid.rows[row][width:]))))
    }


def doubts(grid: Grid, rows: list[int], columns: Columns) -> dict[int, str]:
    """By row: lost digits, a figure across two inputs, a struck cell, or an earlier doubt."""
    found, named = {}, columns.named
    for row, name in zip(rows, grid.column(named, rows), strict=True) if named is not None else ():
        if named is not None and _lost_digits(name):
            found[row] = (
                f"{grid.place(row, named)}: {quoted(name)} has lost its last digits to Excel's "
                "scientific notation. Export it again, with this column as text."
            )
    wanted = set(rows) if grid.merged or grid.struck else set()
    for row, at in sorted(grid.struck, reverse=True):
        if row in wanted and at in columns.inputs and not is_blank(grid.cell(row, at).value):
            found[row] = (
                f"{grid.place(row, at)}: this is struck through. Delete it, or remove the line."
            )
    for _, row, left, _, width in grid.merged:
        spans = sum(left <= at < left + width for at in columns.inputs) if width > 1 else 0
        if spans > 1 and row in wanted and _is_figure(grid.cell(row, left).value):
            found[row] = f"{grid.place(row, left)}: one number is merged across several inputs."
    for at in columns.having(Role.REFUSED):
        for row, reason in zip(rows, grid.column(at, rows), strict=True):
            if not is_blank(reason):
                found[row] = f"{grid.place(row, at)}: empty this cell once the row is right."
    return found


def _lost_digits(name: object) -> bool:
    if isinstance(name, float | int):  # saved as 5.99917E+12, and opened again
        return name >= 10**_EXACT_DIGITS or (name >= 1e11 and name == float(f"{name:.5e}"))
    return isinstance(name, str) and "+" in name and bool(_E_NOTATION.fullmatch(name))


def remark_on_hidden(grid: Grid, rows: list[int], columns: Columns, given: GivenTable) -> None:
    if hidden := [row for row in rows if row in grid.hidden_rows]:
        given.remarks.append(
            f"{len(hidden):,} of the {len(rows):,} rows are hidden or filtered out, from "
            f"{grid.place(hidden[0], 0)}, and are read too. Delete those that should not count."
        )
    given.remarks += [
        f"The column {quoted(columns.headings[at].value)} is hidden, and is read too."
        for at in columns.inputs
        if at in grid.hidden_columns
    ]
