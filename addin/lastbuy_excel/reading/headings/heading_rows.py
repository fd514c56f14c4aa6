"""Finding a table's heading, which may take several rows and merged cells, below its titles."""

import re
from dataclasses import replace
from datetime import date
from itertools import chain, repeat, zip_longest
from typing import NamedTuple

from lastbuy.support import quoted
from lastbuy_excel.reading.cells import Cell, Grid, check_size
from lastbuy_excel.reading.headings.meanings import (
    FIGURES,
    Meaning,
    Names,
    Role,
    is_about_something_else,
)
from lastbuy_excel.reading.text.dates import month_named
from lastbuy_excel.reading.text.numbers import number_in
from lastbuy_excel.reading.text.periods import period_in
from lastbuy_excel.reading.text.units import is_only_a_unit, looks_like_unit
from lastbuy_excel.reading.text.words import words

_DEPTH, _BREADTH, _ROWS_ABOVE, _LONGEST_ABOVE = 50, 500, 3, 40
_PERIOD = re.compile(r"(19|20)\d\d(\D.*)?|.*\D(19|20)\d\d")


class Heading(NamedTuple):
    """The heading of a table, with the titles above it."""

    rows: range
    cells: list[Cell]
    """For each column, all that is written above it, as one text."""
    recognised: int = 0
    """The number of inputs that it names. Columns of history count as one."""
    titles: tuple[str, ...] = ()
    guesses: tuple[str, ...] = ()


def unmerged(grid: Grid) -> tuple[Grid, set[tuple[int, int]]]:
    """Return the grid with a merged value in each of its rows, and the cells that are copies."""
    tall = [area for area in grid.merged if area.height > 1 and area.row < len(grid.rows)]
    if not tall:
        return grid, set()
    check_size("the merged cells", 0, cells=sum(min(area.height, len(grid.rows)) for area in tall))
    rows = [list(values) for values in grid.rows]
    origins = {}
    for _, top, at, height, _ in tall:
        value = grid.cell(top, at).value
        for row in range(top + 1, min(top + height, len(rows))) if value is not None else ():
            rows[row] += [None] * (at + 1 - len(rows[row]))
            rows[row][at], origins[row, at] = value, top

    def number_format(row: int, column: int) -> str:
        return grid.number_format(origins.get((row, column), row), column)

    return replace(grid, rows=rows, number_format=number_format), set(origins)


def find_heading(grid: Grid, names: Names) -> Heading:
    """Return the heading that names the most inputs, with the first if that is required."""
    best, most = Heading(range(0), []), (0, 0)
    for row in range(min(len(grid.rows), _DEPTH)):
        if not (alone := _keys_named(_texts(grid, row), names)):
            continue
        if _most_named(grid, row, names) < most[0]:  # It is data, with a cell such as "no".
            continue
        heading = _heading_around(grid, row, names)
        found = _keys_named([str(cell.value or "") for cell in heading.cells], names)
        first = names.fields[0]
        if names.takes_history and sum(bool(period_in(cell.value)) for cell in heading.cells) > 1:
            found.add("history")
        if (len(found), len(alone)) > most and (first.key in found or not first.required):
            best, most = heading._replace(recognised=len(found)), (len(found), len(alone))
    return best


def any_heading(grid: Grid, names: Names) -> Heading | None:
    """Return the row of words that stands above rows of data, for a table with unknown names."""
    best, most = None, (0, 1)
    for row in range(min(len(grid.rows) - 1, _DEPTH)):
        texts, below = _texts(grid, row), chain.from_iterable(grid.rows[row + 1 : row + 4])
        if any(map(_is_data, filter("#".__ne__, grid.rows[row]))) or not any(map(_is_data, below)):
            continue
        if (score := (len(_keys_named(texts, names)), len(set(texts) - {""}))) > most and score[
            1
        ] > 1:
            best, most = _heading_around(grid, row, names)._replace(recognised=score[0]), score
    return best


def with_years_above(grid: Grid, row: int) -> list[object]:
    """Return a row's values, in which months and quarters get the year above them."""
    values, year = list(grid.rows[row]), ""
    above = _texts(grid, row - 1) if row else []
    for at, text in enumerate(_texts(grid, row) if any(map(period_in, above)) else ()):
        year = above[at] if at < len(above) and above[at] else year
        bare = month_named(text) or re.fullmatch("[QK][1-4]", text)
        if bare and period_in(f"{text} {year}"):
            values[at] = f"{text} {year}"
    return values


def _keys_named(texts: list[str], names: Names) -> set[str]:
    found = (names.find(text) for text in texts[:_BREADTH] if text)
    return {meaning.field.key for meaning in found if isinstance(meaning, Meaning)}


def _most_named(grid: Grid, row: int, names: Names) -> int:
    """Return the most that a heading here can name: its columns with words, and a history."""
    near = range(max(row - _ROWS_ABOVE, 0), min(row + 2, len(grid.rows)))
    columns = zip_longest(*(_texts(grid, at, spread=True) for at in near), fillvalue="")
    return sum(bool("".join(texts).strip(FIGURES)) for texts in columns) + len(names.choices) + 1


def _texts(grid: Grid, row: int, spread: bool = False) -> list[str]:
    """Return a row as texts. `spread` gives a merged text to each of its columns."""
    texts = [
        "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value).strip()
        for value in grid.rows[row]
    ]
    for _, top, left, height, width in grid.merged if spread else ():
        if top <= row < top + height and left < len(texts):
            texts[left : left + width] = [texts[left]] * min(width, _BREADTH)
    return texts


def _heading_around(grid: Grid, row: int, names: Names) -> Heading:
    """Return the heading that a row forms with the rows above and below it that belong to it."""
    own = _texts(grid, row)
    if names.by_key:
        return Heading(range(row, row + 1), [grid.cell(row, at) for at in range(len(own))])
    last = row + (row + 1 < len(grid.rows) and _continues(own, grid, row + 1, names))
    margin = next(at for at, text in enumerate(own) if text)
    above = [
        at for at in range(max(row - _ROWS_ABOVE, 0), row) if _is_upper_heading(grid, at, margin)
    ]
    lines = [_texts(grid, at, spread=at < last) for at in (*above, *range(row, last + 1))]
    cells, guesses = [], list[str]()
    dated = with_years_above(grid, last)
    for at in range(max(map(len, lines[len(above) :]))):
        stack = list(dict.fromkeys(line[at] for line in lines if at < len(line) and line[at]))
        text = _joined(stack, names, guesses) if stack[1:] and at < _BREADTH else " ".join(stack)
        if at < len(dated) and dated[at] != grid.rows[last][at]:
            text = str(dated[at])
        kept = grid.cell(row, at)
        cells.append(kept if at < len(own) and text == own[at] else kept._replace(value=text))
    titles = [
        " ".join(
            text for text in _texts(grid, at) if text and not (at in above and is_only_a_unit(text))
        )
        for at in range(row)
    ]
    rows = range(row, last + 1)
    return Heading(rows, cells, titles=tuple(filter(None, titles)), guesses=tuple(guesses))


def _is_upper_heading(grid: Grid, row: int, margin: int) -> bool:
    """Say whether a row above the heading is about single columns, and no title."""
    filled = {at: text for at, text in enumerate(_texts(grid, row)) if text}
    return (
        bool(filled)
        and max(filled) > margin
        and all(len(text) <= _LONGEST_ABOVE and not text.endswith(":") for text in filled.values())
        and not any(_is_data(value) for value in grid.rows[row])
    )


def _is_data(value: object) -> bool:
    if isinstance(value, str):
        is_date = bool(re.match(r"\d+[-./]\d+[-./]\d", value))
        return value.startswith("#") or is_date or number_in(value) is not None
    return value is not None


def _continues(own: list[str], grid: Grid, row: int, names: Names) -> bool:
    """Say whether the row below the heading holds its units or the rest of its names."""
    below = zip(chain(own, repeat("")), _texts(grid, row)[:_BREADTH], grid.rows[row], strict=False)
    pairs = [(upper, lower, value) for upper, lower, value in below if lower]
    for upper, lower, _ in pairs:
        if isinstance(found := names.find(upper), Meaning) and found.field is names.fields[0]:
            if words(lower) == words(upper):  # It is merged down, or the heading once more.
                return True
            if any(map(str.isdigit, lower)):
                return False
    if any(_is_data(value) for _, _, value in pairs):  # These may be periods under one heading.
        periods = [isinstance(value, date) or _PERIOD.fullmatch(text) for _, text, value in pairs]
        return len(periods) > 1 and all(periods)
    if with_years_above(grid, row) != list(grid.rows[row]):
        return True
    return any(
        (_takes_numbers(upper, names) and (is_only_a_unit(lower) or looks_like_unit(lower)))
        or _takes_numbers(lower, names)
        or _takes_numbers(f"{upper} {lower}", names)
        for upper, lower, _ in pairs
    )


def _takes_numbers(text: str, names: Names) -> bool:
    return isinstance(found := names.find(text), Meaning) and found.field.kind.numeric


def _joined(stack: list[str], names: Names, guesses: list[str]) -> str:
    """Make one heading of the texts above a column, from top to bottom."""
    for text in (" ".join(stack), *reversed(stack)):
        if words(text) in names.choices:
            return text
    if names.find(" ".join(stack)) is Role.PRICE_UNIT:
        return " ".join(stack)
    units = [
        text for text in stack if is_only_a_unit(text) and not isinstance(names.find(text), Meaning)
    ]
    parts = [text for text in stack if text not in units]
    name = " ".join(parts or units)
    if parts[1:] and not names.find(name):
        upper = " ".join(parts[:-1])
        if names.find(whole := "".join(part.rstrip("-") for part in parts)):
            name = whole
        elif (found := names.find(parts[-1])) and not (
            _takes_numbers(parts[-1], names)
            and len(words(upper)) < 3
            and is_about_something_else(upper)
        ):
            name = parts[-1]
            if isinstance(found, Meaning) and found.field.kind.numeric:
                guesses.append(
                    f"{quoted(name)} is {found.field.label}, whatever {quoted(upper)} above it "
                    "means"
                )
    numeric = not names.find(name) or _takes_numbers(name, names)
    return f"{name} ({' '.join(units)})" if parts and units and numeric else name
