"""Telling the rows of data in a table from its titles, repeated headings, counts and notes."""

import re
from collections.abc import Sequence

import numpy as np

from lastbuy.support import background, quoted
from lastbuy_excel.reading.cells import Cell, Grid, is_blank, without_blanks
from lastbuy_excel.reading.headings import contents
from lastbuy_excel.reading.headings.columns import Columns
from lastbuy_excel.reading.headings.meanings import Meaning, Names
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.refusal import some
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
_SHORTEST_SENTENCE = 5


def data_rows(
    grid: Grid, heading: range, columns: Columns, names: Names, given: GivenTable
) -> tuple[list[int], dict[int, str]]:
    """Return the rows that hold inputs, and by row the notes among them."""
    finder = _RowFinder(grid, heading, columns, names, given)
    usual = finder.usual_rows()
    for row, values in enumerate(grid.rows):
        if row in usual:
            finder.found.append(row)
        elif row not in heading and (filled := without_blanks(values)):
            if reason := finder.why_skipped(row, filled):
                given.skipped.append(f"{grid.place(row, 0)}: skipped, {reason}.")
            else:
                finder.found.append(row)
    if finder.only_text:
        said = (
            f"Rows with nothing but a text are skipped, and are no parts: {some(finder.only_text)}."
        )
        given.remarks.append(said if finder.may_be_parts else background(said))
    return finder.found, finder.notes


class _RowFinder:
    """The judge of a table's rows, from the top down, with the data and notes found so far."""

    def __init__(
        self, grid: Grid, heading: range, columns: Columns, names: Names, given: GivenTable
    ) -> None:
        self._grid, self._heading, self._columns = grid, heading, columns
        self._names, self._given, self._named = names, given, columns.name_column
        self._inputs = [at for at in (*columns.inputs, *columns.periods) if at != self._named]
        # Each page of a printed list repeats what is above the data, with another page number.
        self._page_top = {_without_digits(grid.rows[row]): row for row in range(heading.stop)}
        self._top_lengths = set(map(len, self._page_top))
        self.found: list[int] = []
        self.notes: dict[int, str] = {}
        self.only_text: list[str] = []
        self.may_be_parts = False

    def usual_rows(self) -> set[int]:
        """Return the rows with a name and two figures: nearly all, and they need no closer look."""
        grid, named = self._grid, self._named
        if named is None or len(self._inputs) < 2:
            return set()
        rows = range(self._heading.stop, len(grid.rows))
        names, *cells = (grid.column(at, rows) for at in (named, *self._inputs[:2]))
        figures = ~(np.isnan(numbers_in(cells[0])) | np.isnan(numbers_in(cells[1])))
        titles = {None, "", *grid.column(named, self._heading)}  # Years as headings are figures.
        return {
            row
            for row, name, both in zip(rows, names, figures.tolist(), strict=True)
            if both and name not in titles
        }

    def why_skipped(self, row: int, filled: list[object]) -> str | None:
        """Return why a row with these filled cells is no data, or None if it is."""
        if reason := self._as_page_top(row, filled):
            return reason
        values, named = self._grid.rows[row], self._named
        name = values[named] if named is not None and named < len(values) else None
        cells = [values[at] for at in self._inputs if at < len(values)]
        text, figures = " ".join(map(str, filled)), any(map(_is_figure, cells))
        if not figures and _is_a_heading(name, cells, filled, self._names):
            self._check_second_heading(row)
            return "the heading again"
        if len(filled) <= 2 and _COUNT_OR_PAGE.match(text):
            return "a count or a page number"
        if is_blank(name) and all(map(is_blank, cells)):
            if len(filled) == 1:
                self.notes[row] = text
            return "no inputs in it"
        if figures or not isinstance(name, str):
            return None
        is_note = self._is_note(row, text, len(filled) == 1)
        if not is_note and not (len(filled) == 1 and self._is_no_part(name)):
            return None
        self.notes[row] = text
        self.only_text.append(f"{quoted(text)} in {self._grid.place(row, self._named or 0)}")
        self.may_be_parts |= not is_note
        return "a note" if is_note else "nothing but a name"

    def _is_no_part(self, name: str) -> bool:
        """Say whether a name alone in its row heads a section, and is no part with the defaults."""
        prices = [field for field in self._names.fields if field.exported.price == "main"]
        if not prices or not self._inputs or self._named is None or contents.is_code(name):
            return False
        are_codes = contents.mostly(contents.is_code, self._columns.filled[self._named])
        has_figures = any(self._columns.filled[at] for at in self._inputs)
        return are_codes or (has_figures and not self._names.is_given(prices[0]))

    def _as_page_top(self, row: int, filled: list[object]) -> str | None:
        """Return why a row is skipped if it stands above the data, or repeats one that does."""
        values, heading, first = self._grid.rows[row], self._heading, None
        if row < heading.start:
            return "above the heading"
        if len(filled) in self._top_lengths:
            first = self._page_top.get(_without_digits(values))
        if (first is None or self._named is None) and values != self._grid.rows[heading.start]:
            return None
        return "the heading again" if first is None or first in heading else "the title again"

    def _check_second_heading(self, row: int) -> None:
        """Complain unless a row names the same inputs, units and currencies as the heading."""

        def meaning(cell: Cell) -> object:
            found = self._names.find(text := str(cell.value))
            if not isinstance(found, Meaning):
                return words(text)
            return found.field, parse_unit(found.unit, found.field), currency_in(text) or "EUR"

        grid, columns = self._grid, self._columns
        read = (*columns.inputs, *columns.periods)
        if any(meaning(grid.cell(row, at)) != meaning(columns.headings[at]) for at in read):
            self._given.complaints.append(
                f"{grid.place(row, 0)}: a second heading, with other columns or units. Put all "
                "rows under one heading, or solve each block by itself."
            )

    def _is_note(self, row: int, text: str, one_cell: bool) -> bool:
        """Say whether a row without a figure is a note, and no part that takes the defaults.

        Only a row below one that has figures can be a note.
        """
        grid, found = self._grid, self.found
        if not found or not any(_is_figure(grid.cell(found[-1], at).value) for at in self._inputs):
            return False
        set_apart = row > found[-1] + 1 or text.endswith(".")
        sentence = len(text.split()) >= _SHORTEST_SENTENCE and set_apart
        if _NOTE.match(text) or (sentence and (one_cell or grid.split_text)):
            return True
        wide = one_cell and any(area.row == row and area.width > 1 for area in grid.merged[-500:])
        return wide or (one_cell and split_scale(text)[0] != 1 and currency_in(text) is not None)


def _is_a_heading(name: object, cells: list[object], filled: list[object], names: Names) -> bool:
    """Say whether a row has names of inputs, or only units, where the figures should be."""
    texts = [cell for cell in cells if isinstance(cell, str) and cell.strip()]
    if is_blank(name) and any(is_only_a_unit(text) and looks_like_unit(text) for text in texts):
        return True
    if not any(isinstance(names.find(text), Meaning) for text in texts):
        return False
    found = (names.find(str(value)) for value in filled)
    return len({each.field for each in found if isinstance(each, Meaning)}) > 1


def _is_figure(value: object) -> bool:
    return number_in(value) is not None


def _without_digits(values: Sequence[object]) -> tuple[str, ...]:
    """Return a row's texts with 0 for each number if it has words, as a title does."""
    texts = [str(value).strip() for value in values if not is_blank(value)]
    wordy = any(re.search(r"[^\W\d]{5}", text) and not re.search(r"\d", text) for text in texts)
    return tuple(re.sub(r"\d+", "0", text) if wordy else text for text in texts)
