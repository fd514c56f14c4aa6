"""Telling totals and subtotals from parts: by their label, their arithmetic and their place."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from operator import add

import numpy as np

from lastbuy.support import Message, quoted
from lastbuy_excel.reading.cells import Grid, is_blank
from lastbuy_excel.reading.headings.columns import Columns
from lastbuy_excel.reading.headings.meanings import Role
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.inputs.records import Floats
from lastbuy_excel.reading.tables.summaries import find_summaries, has_digits
from lastbuy_excel.reading.text.numbers import numbers_in
from lastbuy_excel.reading.text.total_labels import HINT, TOTAL_WORD, Label, label_of
from lastbuy_excel.reading.text.words import words

_FEWEST_SUMMED, _FARTHEST = 4, 200  # Fewer rows add up to another one by chance.


Figures = tuple[float, ...]


def without_totals(
    grid: Grid, rows: list[int], columns: Columns, mark: str | None, given: GivenTable
) -> tuple[list[int], dict[int, str]]:
    """Return the rows that are no total, and doubts about those that may still be one."""
    table = np.zeros((len(rows), len(columns.numeric)))
    for index, cells in enumerate(grid.column(at, rows) for at in columns.numeric):
        table[:, index] = np.nan_to_num(numbers_in(cells, mark))
    names = (
        [None] * len(rows)
        if columns.name_column is None
        else grid.column(columns.name_column, rows)
    )
    places = columns.having(Role.LOCATION)
    labels = [_row_label(grid, row, name, places) for row, name in zip(rows, names, strict=True)]
    summaries, doubts = find_summaries(grid, rows, table, names, labels, given)
    if summaries:
        others = [at for at in range(len(rows)) if at not in summaries]
        rows, table = [rows[at] for at in others], table[others]
        names, labels = [names[at] for at in others], [labels[at] for at in others]
    if (plain := _plain_rows(table, labels)) == len(rows):
        return rows, doubts
    scan = _Scan(grid, rows, table, names, labels, plain, given)
    for at in range(plain, len(rows)):
        if labels[at]:
            scan.labelled(at)
        else:
            scan.unlabelled(at, columns.name_column is not None, doubts)
    return scan.kept, doubts


class _Scan:
    """A walk down the rows with a running sum, which keeps those that are no total."""

    def __init__(
        self,
        grid: Grid,
        rows: list[int],
        table: Floats,
        names: Sequence[object],
        labels: list[Label],
        plain: int,
        given: GivenTable,
    ) -> None:
        """Start below the first `plain` rows, which are kept without a look."""
        self._grid, self._rows, self._given = grid, rows, given
        self._names, self._labels = names, labels
        self._figures: list[Figures] = [*map(tuple, table.tolist())]
        self._several_maybe = labels.count(Label.MAYBE) > 1
        self.kept, self._group_start = rows[:plain], 0
        self._sums: list[Figures] = [(0.0,) * table.shape[1]]
        self._sums += map(tuple, table[:plain].cumsum(axis=0).tolist())

    def labelled(self, at: int) -> None:
        """Skip a row that is called a total. One that only may be must add up as well."""
        own, name, label = self._figures[at], self._names[at], self._labels[at]
        # One "Total station" among the parts must not pass for the sum of the single row above it.
        starts_with_total = TOTAL_WORD.match("".join(words(str(name))[:1]))
        single = self._several_maybe or label is Label.TOTAL or not starts_with_total
        below = _below(self._figures, self._labels, at)
        share = _summed(own, self._sums, self._group_start, below, single)
        place, remarks = self._grid.place(self._rows[at], 0), self._given.remarks
        if label is not Label.TOTAL and share < 0.5:
            remarks.append(
                f"{place}: {'this' if is_blank(name) else quoted(name)} is no sum of other rows, "
                "so it is read as a part."
            )
            self._keep(at)
            return
        if share < 0.5 and any(own) and self.kept:
            remarks.append(
                f"{place}: skipped as a totals row, though it is not the sum of the rows above."
            )
        elif share < 1 and label is Label.MAYBE:
            remarks.append(f"{place}: {quoted(name)} is skipped as a subtotal.")
        self._skip(at)

    def unlabelled(self, at: int, has_names: bool, doubts: dict[int, str]) -> None:
        """Skip an exact sum without a name. Doubt one with a name, unless it may be chance."""
        count, side = self._rows_summed(at) if has_names else (0, "")
        name, row = self._names[at], self._rows[at]
        unlike = side and not has_digits(name) and has_digits(self._names[at - 1])
        if side and is_blank(name):
            self._skip(at)
            return
        if unlike or count >= _FEWEST_SUMMED:
            doubts[row] = (
                f"{self._grid.place(row, 0)}: this row is the sum of those {side} it. Remove it, "
                "or call it Total."
            )
        self._keep(at, row in doubts)

    def _rows_summed(self, at: int) -> tuple[int, str]:
        """Return how many rows above it add to a row's figures, and on which side it sums any."""
        own, sums, count = self._figures[at], self._sums, len(self.kept)
        if at == 0:
            above_all = len(self._rows) > 2 and _is_sum(own, _total(self._figures[1:]), sums[0])
            return 0, "below" if above_all else ""
        if _may_sum(own, sums[-1], sums[self._group_start]):
            for first in self._group_start, 0:
                if count - first > 1 and _is_sum(own, sums[-1], sums[first]):
                    # Rows without those figures say nothing: a copy of one row is no sum.
                    adding = sum(_adds_to(own, *pair) for pair in pairwise(sums[first:]))
                    return adding, "above"
        return 0, ""

    def _keep(self, at: int, doubted: bool = False) -> None:
        self.kept.append(self._rows[at])
        if doubted:
            self._sums.append(self._sums[-1])
            self._group_start = len(self.kept)
        else:
            self._sums.append(tuple(map(add, self._sums[-1], self._figures[at])))

    def _skip(self, at: int) -> None:
        place = self._grid.place(self._rows[at], 0)
        self._given.skipped.append(Message("{}: skipped, a totals row.", place, kind="totals row"))
        self._group_start = len(self.kept)


def _plain_rows(table: Floats, labels: list[Label]) -> int:
    """Return how many rows, from the top, have no label and are no sum."""
    others = table.cumsum(axis=0) - table
    others[:1] = table[1:].sum(axis=0)
    near = (np.abs(table - others) <= 1e-5 * np.abs(table)) | (table == 0)
    odd = (near.all(axis=1) & ((table != 0).sum(axis=1) > 1)) | np.array(labels, bool)
    return int(odd.argmax()) if odd.any() else len(labels)


def _row_label(grid: Grid, row: int, name: object, places: list[int]) -> Label:
    if type(name) is str and not places and name.strip() and not HINT.search(name):
        return Label.NONE
    if is_blank(name):
        return max(map(label_of, grid.rows[row]))
    label = label_of(name)
    if not label and places:  # A part's own subtotal has a star or "Total" as its location.
        found = [grid.cell(row, at).value for at in places]
        if any(map(is_blank, found)):
            return min(max(map(label_of, grid.rows[row])), Label.MAYBE)
        return max(map(label_of, found))
    return label


def _total(figures: Iterable[Figures]) -> Figures:
    return tuple(map(sum, zip(*figures, strict=True)))


def _below(figures: list[Figures], labels: list[Label], at: int) -> Sequence[Figures]:
    """Return the rows up to the next label, because a total may head its group."""
    end = next((later for later in range(at + 1, len(labels)) if labels[later]), len(labels))
    return figures[at + 1 : end]


def _summed(
    own: Figures, sums: list[Figures], start: int, below: Sequence[Figures], single: bool
) -> float:
    """Return the largest share of a row's figures that sum a group. A price is seldom summed."""
    count, fewest = len(sums) - 1, 1 if single else 2
    shares = [_share(own, sums[-1], sums[first]) for first in (start, 0) if count - first > 1]
    if len(below) > 1 or (below and single and _share(own, below[0], sums[0]) == 1):
        shares.append(_share(own, _total(below), sums[0]))
    # Any other group must add up in full, or chance would find one.
    firsts = (start, *range(max(count - _FARTHEST, 0), count))
    if 1 not in shares and any(
        count - first >= fewest and _share(own, sums[-1], sums[first]) == 1 for first in firsts
    ):
        return 1
    return max(shares, default=0)


def _share(own: Figures, after: Figures, before: Figures) -> float:
    """Return the share of a row's figures that are the difference of two running sums."""
    hits = [
        abs(figure - (end - start)) <= 0.011 + 0.001 * abs(figure)  # What is shown is rounded.
        for figure, end, start in zip(own, after, before, strict=True)
        if figure
    ]
    return sum(hits) / len(hits) if hits else 0


def _adds_to(own: Figures, before: Figures, after: Figures) -> bool:
    return any(
        figure and end != start for figure, end, start in zip(own, after, before, strict=True)
    )


def _may_sum(own: Figures, after: Figures, before: Figures) -> bool:
    """Say from its first figure whether a row may be a sum. That rules out nearly all rows."""
    return len(own) > 1 and (not own[0] or abs(own[0]) >= 0.999 * abs(after[0] - before[0]))


def _is_sum(own: Figures, after: Figures, before: Figures) -> bool:
    """Say whether a row without a label has two or more figures, each the exact sum."""
    count = 0
    for figure, end, start in zip(own, after, before, strict=True):
        if figure and abs(figure - (end - start)) > 1e-6 * abs(figure):
            return False
        count += bool(figure)
    return count > 1
