"""Lines of text, split into cells at the separator that Excel or SAP used."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import accumulate, islice, pairwise

from lastbuy_excel.reading.cells import Grid, check_size, limits, line_place, without_blanks
from lastbuy_excel.reading.refusal import Refusal

SEPARATORS = ";\t,|"
_REMEMBERED, _TOP, _MOST_BREAKS = 200_000, 100, 5
_LINE_END = re.compile(r"\r\n?|\n")
_AS_FORMULA = re.compile(r'="([^"]*)"')


def read_delimited(text: str, score: Callable[[Grid], int]) -> Grid:
    """Split on the separator that a `sep=` line names, or else the one that scores highest."""
    if stated := re.match(r'"?sep=([^"\r\n])"?[^\w\r\n]*(?=[\r\n])', text, re.IGNORECASE):
        return _split(text[stated.end() :], stated[1], limits().rows + 1, strict=True)
    return split_again(_by_best(text, score), score)


def _by_best(text: str, score: Callable[[Grid], int]) -> Grid:
    top = text[:100_000]
    absent = [each for each in SEPARATORS if each not in top]  # They all split it alike.

    def fit(separator: str) -> tuple[int, int]:
        grid = _split(top, separator, _TOP, strict=False)
        return score(grid), _rows_alike(grid)

    best = max((each for each in SEPARATORS if each not in absent[1:]), key=fit)
    return _split(text, best, limits().rows + 1, strict=True)


def split_again(grid: Grid, score: Callable[[Grid], int]) -> Grid:
    """Split a sheet that has each whole line in one cell, or else return it as it is."""
    if not _is_one_column(grid):
        return grid
    lines = [" ".join(map(str, without_blanks(row))).replace("\n", " ") for row in grid.rows]
    if not any(2 * sum(each in line for line in lines) > len(lines) for each in SEPARATORS):
        return grid
    found = _by_best("\n".join(lines), score)
    if max(map(len, found.rows)) < 3 and score(found) <= score(grid):
        return grid
    return replace(found, place=lambda row, column: f"{grid.place(row, 0)}, value {column + 1}")


def _is_one_column(grid: Grid) -> bool:
    top = [without_blanks(row) for row in grid.rows[:_TOP]]
    return any(top[1:]) and all(len(row) <= 1 for row in top)


def _rows_alike(grid: Grid) -> int:
    """Return how many rows have the most usual number of cells, if that is more than one."""
    widths = Counter(len(row) for row in grid.rows if len(row) > 1)
    return max(widths.values(), default=0)


def _split(text: str, separator: str, most: int, strict: bool) -> Grid:
    text = _mended(text) if separator == "|" else text
    try:
        rows = _quoted_rows(text, separator, most)
    except ValueError as error:
        rows, is_whole = _line_by_line(text, separator, most)
        if strict and separator in ",;" and not is_whole:
            raise Refusal(f"{error}: the quotes do not match.") from None
    if strict:
        check_size("the file", len(rows), cells=sum(map(len, rows)))
        check_size("the file", 0, max(map(len, rows), default=0))
    if separator == "|":  # SAP's list view pads its cells and rules its lines with dashes.
        rows = _realigned(rows, text) if strict else rows
        rows = [[cell.strip() if cell.strip("-=+ \f") else "" for cell in row] for row in rows]
    if '="' in text:  # Programs write ="0047" so that Excel keeps the zeros.
        rows = [[_shown(cell) if cell[:1] == "=" else cell for cell in row] for row in rows]
    return Grid(rows, line_place, split_text=True)


def _mended(text: str) -> str:
    """Join the lines of a list between bars that a line break in a text has cut apart.

    An empty line stays in the place of each, so that the rows keep their numbers.
    """
    lines = _LINE_END.split(text)
    framed = (line for line in lines[:_TOP] if line[:1] == "|" == line.rstrip()[-1:])
    bars = max((line.count("|") for line in framed), default=0)
    for at, line in enumerate(lines if bars else ()):
        if line[:1] == "|" and line.count("|") < bars:
            for end in range(at + 2, at + 2 + _MOST_BREAKS):
                whole = " ".join(lines[at:end])
                if whole.count("|") == bars and whole.rstrip().endswith("|"):
                    lines[at:end] = [whole, *[""] * (end - at - 1)]
                    break
    return "\n".join(lines) if bars else text


def _shown(cell: str) -> str:
    return found[1] if (found := _AS_FORMULA.fullmatch(cell)) else cell


def _line_by_line(text: str, separator: str, most: int) -> tuple[list[list[str]], bool]:
    """Split a text with stray quotes, and say whether each line with one has all its cells.

    SAP does not quote, so its text may hold a lone inch mark.
    """
    lines, rows = _LINE_END.split(text)[:most], []
    for line in lines:
        try:
            rows.append(
                _quoted_rows(line, separator, 1)[0] if '"' in line else line.split(separator)
            )
        except ValueError:
            rows.append(line.split(separator))
    usual = max(Counter(map(len, rows)).items(), key=lambda pair: (pair[0] > 1, pair[1]))[0]
    is_whole = all(len(row) == usual for row, line in zip(rows, lines, strict=True) if '"' in line)
    return rows, is_whole


def _realigned(rows: list[list[str]], text: str) -> list[list[str]]:
    """Split a list of fixed widths again, where a bar between the usual ones is part of a text."""
    lines = _LINE_END.split(text)[: len(rows)]
    layouts = Counter(tuple(map(len, line.split("|"))) for line in lines[:200] if "|" in line[1:-1])
    if not layouts or len(rows) != len(lines) or '|"' in text:
        return rows
    widths = layouts.most_common(1)[0][0]
    bars = list(accumulate(widths, lambda bar, width: bar + width + 1, initial=-1))
    return [
        [line[left + 1 : right] for left, right in pairwise(bars)]
        if len(row) > len(widths)
        and len(line) == bars[-1]
        and all(line[bar] == "|" for bar in bars[1:-1])
        else row
        for row, line in zip(rows, lines, strict=True)
    ]


def _quoted_rows(text: str, separator: str, most: int) -> list[list[str]]:
    # A StringIO would take four bytes for each character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", newline="")
    reader = csv.reader(lines, delimiter=separator, strict=True, skipinitialspace=True)
    rows: list[list[str]] = []
    seen: dict[str, str] = {}
    try:
        for row in islice(reader, most):
            if len(seen) > _REMEMBERED:
                seen.clear()
            row[:] = map(seen.setdefault, row, row)  # Most cells of a long file repeat others.
            rows.append(row)
            if reader.line_num > len(rows) and any(
                _swallows_lines(cell, separator, len(row)) for cell in row
            ):
                raise csv.Error
    except csv.Error:
        raise ValueError(f"line {reader.line_num}") from None
    return rows


def _swallows_lines(cell: str, separator: str, width: int) -> bool:
    """Say whether two stray quotes have made one cell of the lines between them."""
    return "\n" in cell and cell.count(separator) >= max(width - 1, 2)
