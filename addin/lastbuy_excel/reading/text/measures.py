"""The unit in which a part is counted: pieces, packs, or a measure such as metres."""

import re
from functools import lru_cache

from lastbuy_excel.reading.text.numbers import PACKS
from lastbuy_excel.reading.text.words import words

PIECE = "piece"
_SAME = {
    PIECE: "st stk stuk stuks stuck pc pcs pce piece pieces ea each unit units un no nos nr pza",
    "m": "m mtr mtrs meter meters metre metres",
    "l": "l lt ltr ltrs liter liters litre litres",
    "kg": "kg kgs kilo kilogram kilograms",
}
_CANONICAL = {word: unit for unit, same in _SAME.items() for word in same.split()}
MEASURES = {word for word, unit in _CANONICAL.items() if unit != PIECE}
_OTHER_MEASURES = "mm cm km ft yd m2 m3 ft2 ml gal g to t ton lb lbs oz"
_OTHER_PACKS = "bx pk pac pck pkt kar car ctn rl roll pr pair paar paa kit drum dr can bt dz pal"
_DIVISIBLE = {*MEASURES, *_OTHER_MEASURES.split()}
_KNOWN = {*_CANONICAL, *_DIVISIBLE, *PACKS.split("|"), *_OTHER_PACKS.split()}
_AFTER_A_NUMBER = re.compile(rf"(?<=\d) *({'|'.join(MEASURES)})\.?$", re.IGNORECASE)


@lru_cache(maxsize=1024)
def unit_in(value: object) -> str:
    """Return a cell's unit under one name for all that mean the same, or "" if it is empty."""
    word = "" if value is None else "".join(words(str(value)))
    return _CANONICAL.get(word, word)


def is_unit(value: object) -> bool:
    return unit_in(value) in _KNOWN


def is_divisible(unit: str) -> bool:
    """Say whether half of this unit is of any use, as half a metre is."""
    return unit in _DIVISIBLE


def split_measure(text: str) -> tuple[str, str]:
    """Return "12,5" and "m" for "12,5 mtr". A text without a measure has "" as its unit."""
    found = _AFTER_A_NUMBER.search(text)
    return (text[: found.start()], unit_in(found[1])) if found else (text, "")
