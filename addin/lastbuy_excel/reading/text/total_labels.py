"""The words by which a row says that it is a total, a subtotal or a statistic."""

import re
from enum import IntEnum

from lastbuy_excel.reading.text.words import words

HINT = re.compile(
    r"tot|sum|som|result|ergebnis|gesamt|average|gemiddeld|\*"
    r"|\b(?:m(?:in|ax|ittel|ean|edia)|avg|durchschn)",
    re.IGNORECASE,
)
AVERAGE = re.compile(r"average|avg|mean|gemiddelde?|mittel(wert)?|durchschnitt")
_EXTREME = re.compile(r"(max|min)(imum|imaal|imal)?|mediaa?n")
TOTAL_WORD = re.compile(
    r"\w*(totals?|totaal|totalen|summe|ergebnis|resultaat)|(sub)?tot|sum|som|result|(ins)?gesamt"
)
_BESIDE = set(
    words(
        "grand sub overall generaal algemeen all alle of van parts items onderdelen materialen "
        "artikelen"
    )
)
_PART_NUMBER = re.compile(r"[^\W\d][-_./]?\d")


class Label(IntEnum):
    """How surely a text calls its row a total."""

    NONE = 0
    STATISTIC = 1
    """A text with a word for a statistic, such as "Max" but also "Relay max load"."""
    MAYBE = 2
    """A text with a word for a total, such as "Radar Totaal" but also "Total station"."""
    TOTAL = 3


def label_of(value: object) -> Label:
    if not isinstance(value, str) or len(value) > 100 or not HINT.search(value):
        return Label.NONE
    if not value.strip("* "):
        return Label.TOTAL
    if len(value.split()) == 1 and _PART_NUMBER.search(value):
        return Label.NONE
    found = set(words(re.sub(r"\(.*\)", "", value))) - _BESIDE
    if len(found) == 1 and any(map(AVERAGE.fullmatch, found)):
        return Label.TOTAL
    totals = set(filter(TOTAL_WORD.fullmatch, found))
    if not totals and not value.lstrip().startswith("* "):
        named = any(AVERAGE.fullmatch(word) or _EXTREME.fullmatch(word) for word in found)
        return Label.STATISTIC if named else Label.NONE
    return Label.TOTAL if totals and found == totals else Label.MAYBE


def is_total(value: object) -> bool:
    return label_of(value) is Label.TOTAL
