"""Text files in any of the encodings and with any of the separators that Excel and SAP use."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from itertools import accumulate, islice, pairwise

from lastbuy_excel.reading.cells import Grid, check_size, limits, line_place
from lastbuy_excel.reading.refusal import Refusal

LONGEST_LINE = 1_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_REMEMBERED = 200_000
_SEPARATORS = ";\t,|"
_CODE_PAGES = {"cp1252": "Windows-1252", "cp850": "MS-DOS code page 850", "mac_roman": "Mac Roman"}
_USUAL_LETTERS, _USUAL_SIGNS = "éèëïöüäßøç", "€£°µ±²³½¼¾\xd7Ø§®\xa0\u2013\u2014…"


def narrowed(content: bytes) -> bytes:
    """Return bytes in which ASCII is legible without decoding, from UTF-16 and UTF-32 too."""
    return content.replace(b"\0", b"") if b"\0" in content[:8] else content


def opening(content: bytes) -> bytes:
    """Return the start of a file, to tell its kind by."""
    return narrowed(content[:8000]).lstrip(b"\xef\xbb\xbf\xff\xfe")


def check_lines(content: bytes) -> None:
    """Refuse too large a file before decoding and splitting, which take many times the memory."""
    for start in range(0, len(content) - LONGEST_LINE, LONGEST_LINE // 4):
        if all(content.find(end, start, start + LONGEST_LINE) < 0 for end in (b"\n", b"\r")):
            raise Refusal(f"a line is too long; the limit is {LONGEST_LINE:,} bytes.")
    lines = max(content.count(b"\n"), content.count(b"\r"))
    separators = max(map(content.count, _SEPARATORS.encode()))
    check_size("the file", lines, cells=separators + lines)


def decode(content: bytes, remarks: list[str], stated: str | None = None) -> str:
    """Return a file's text, and add a remark if its encoding is a guess."""
    encodings = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    if not encodings and b"\0" in content[:2]:
        encodings = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    if stated and not re.match(r"(?i)(windows|cp|iso|ibm|mac)", stated):
        stated = None
    if stated and stated.lower() == "iso-8859-1":
        stated = "cp1252"  # Browsers do the same.
    text: str | None
    for encoding in encodings or ("utf-8", stated or "utf-8"):
        with suppress(UnicodeDecodeError, LookupError):
            text = content.decode(encoding)
            break
    else:
        text = None if encodings or b"\0" in content else _guessed(content, remarks)
    if text is None or "\0" in text:
        raise Refusal(
            "this is no workbook, and no text either: it has NUL bytes, or its encoding is "
            "broken. Save it as CSV UTF-8."
        )
    return text.lstrip("\ufeff").rstrip("\x1a")


def _guessed(content: bytes, remarks: list[str]) -> str:
    """Decode a file in the code page in which the accents make the most ordinary words."""
    if len(re.findall(rb"[\xc2\xc3][\x80-\xbf]", content[:LONGEST_LINE])) > 1:
        remarks.append("The file mixes UTF-8 with another encoding, so some accents are lost.")
        return content.decode("utf-8", "replace")
    found = re.finditer(rb"[\x80-\xff]", content)
    samples = [
        content[max(at.start() - 1, 0) : at.end() + 1].rjust(2 + (not at.start())).ljust(3)
        for at in islice(found, 2000)
    ]
    scores = {
        name: sum(_likelihood(*sample.decode(name, "replace")) for sample in samples)
        for name in _CODE_PAGES
    }
    best = max(scores, key=scores.__getitem__)
    if best != "cp1252" or scores[best] < len(samples):
        remarks.append(
            f"The file does not state its encoding, and is read as {_CODE_PAGES[best]}. If accents "
            "look wrong, save it as CSV UTF-8."
        )
    return content.decode(best, "replace")


def _likelihood(before: str, character: str, after: str) -> int:
    """Score how ordinary a character is between its two neighbours."""
    inside = before.isalpha() and after.isalpha()
    if character == "\ufffd":
        return -10
    if character in _USUAL_SIGNS:
        return 0 if inside and character != "\xa0" else 2
    if character.isalpha():
        if character.isupper() and before.islower():
            return 0
        in_word = before.isalpha() or after.isalpha() or character == "ø"
        return 2 if character.lower() in _USUAL_LETTERS and in_word else 1
    opens, closes = not before.isalpha() and after.isalnum(), not after.isalpha()
    quotes = {"\u2018": opens, "“": opens, "„": opens, "”": closes, "\u2019": True}
    return 2 if quotes.get(character) else 0


def read_delimited(text: str, score: Callable[[Grid], int]) -> Grid:
    """Split on the separator that a `sep=` line names, or else the one that scores highest."""
    if stated := re.match(r'"?sep=([^"\r\n])"?[^\w\r\n]*(?=[\r\n])', text, re.IGNORECASE):
        return _split(text[stated.end() :], stated[1], limits().rows + 1, strict=True)
    top = text[:100_000]
    absent = [each for each in _SEPARATORS if each not in top]  # They all split it alike.
    tried = [each for each in _SEPARATORS if each not in absent[1:]]
    best = max(tried, key=lambda separator: score(_split(top, separator, 100, strict=False)))
    return _split(text, best, limits().rows + 1, strict=True)


def _split(text: str, separator: str, most: int, strict: bool) -> Grid:
    try:
        rows = _quoted_rows(text, separator, most)
    except ValueError as error:
        if strict and separator in ",;":
            raise Refusal(f"{error}: the quotes do not match.") from None
        # SAP does not quote, so its text may hold a lone inch mark.
        rows = [line.split(separator) for line in re.split(r"\r\n?|\n", text)[:most]]
    if strict:
        check_size("the file", len(rows), cells=sum(map(len, rows)))
        check_size("the file", 0, max(map(len, rows), default=0))
    if separator == "|":  # SAP's list view pads its cells and rules its lines with dashes.
        rows = _realigned(rows, text) if strict else rows
        rows = [[cell.strip() if cell.strip("-=+ \f") else "" for cell in row] for row in rows]
    return Grid(rows, line_place, split_text=True)


def _realigned(rows: list[list[str]], text: str) -> list[list[str]]:
    """Split a list of fixed widths again, where a bar between the usual ones is part of a text."""
    lines = re.split(r"\r\n?|\n", text)[: len(rows)]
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
