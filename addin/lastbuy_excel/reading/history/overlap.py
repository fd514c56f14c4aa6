"""Rows of a history that stand twice, as they do when two exports overlap."""

from collections.abc import Mapping

import numpy as np

from lastbuy_excel.reading.cells import Grid, is_blank
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.inputs.records import Integers, Records
from lastbuy_excel.reading.inputs.table_rows import TableRows

_RUN = 4


def without_repeated_postings(
    grid: Grid, lines: range, kept: Integers, at: dict[str, int], given: GivenTable
) -> Integers:
    """Return `kept` without the postings that stand twice with the same document number."""
    if "document" not in at:
        return kept
    first: dict[tuple[object, ...], int] = {}
    hashes = np.fromiter(map(hash, grid.column(at["document"], lines)), np.int64, len(lines))
    documents = np.unique(hashes[kept], return_inverse=True)[1]
    repeated = []
    for index in kept[np.bincount(documents)[documents] > 1].tolist():
        row = lines[index]
        again = first.setdefault(tuple(grid.rows[row]), index) != index
        if again and not is_blank(grid.cell(row, at["document"]).value):
            repeated.append(index)
    if repeated:
        given.remarks.append(
            f"{len(repeated):,} postings stand twice with the same document, from "
            f"{grid.place(lines[repeated[0]], 0)}, and are counted once."
        )
    return np.setdiff1d(kept, repeated, assume_unique=True).astype(np.int64)


def check_repeats(
    found: Records, rows: TableRows, known: Mapping[str, int], given: GivenTable
) -> None:
    """Complain of a period that stands twice, or remark on a run of rows that does.

    Without document numbers, that is how an overlap shows.
    """
    grid, counted = rows.grid, "quantity" in rows.columns
    if "period" in rows.columns and counted:
        seen: dict[object, int] = {}
        at = set(range(len(grid.rows[rows.lines[0]]))) - set(known.values())
        cells = zip(found.part.tolist(), found.period.tolist(), rows.lines, strict=True)
        for part, period, line in cells:
            rest = [grid.cell(line, column).value for column in at]
            key = part, found.periods[period], *rest
            if period >= 0 and (earlier := seen.setdefault(key, line)) != line:
                given.complaints.append(
                    f"{grid.place(line, 0)}: {found.periods[period]} is also in "
                    f"{grid.place(earlier, 0)}, so its demand would count twice. Keep one row."
                )
                return
    elif "document" not in known and len(rows) > 2 * _RUN:
        keys = found.part * len(found.periods) + found.period
        runs = np.zeros(len(keys) - _RUN + 1, np.int64)
        for offset in range(_RUN):  # This makes a hash of each run of rows.
            runs = runs * 1_000_003 + keys[offset : offset + len(runs)]
        varied = np.flatnonzero(found.period[: len(runs)] != found.period[_RUN - 1 :])
        firsts = np.unique(runs[varied], return_index=True)[1]
        if len(again := np.delete(varied, firsts)):
            given.remarks.append(
                f"From {grid.place(rows.lines[again[0]], 0)}, rows repeat earlier ones, and are "
                "counted again. If two exports overlap, remove the overlap."
            )
