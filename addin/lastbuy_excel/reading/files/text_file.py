"""Text files in any of the encodings that Excel and SAP use."""

import codecs
import re
from contextlib import suppress
from itertools import islice

from lastbuy_excel.reading.cells import check_size
from lastbuy_excel.reading.files.delimited import SEPARATORS
from lastbuy_excel.reading.refusal import Refusal

LONGEST_LINE = 1_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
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
    separators = max(map(content.count, SEPARATORS.encode()))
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
