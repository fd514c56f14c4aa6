"""Which kinds of transaction in a history are demand, whether they are SAP's numbers or words."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from lastbuy.support import counted, quoted
from lastbuy_excel.declaration.headings import CANCELS, COUNTS, IGNORE, KINDS, OF_HISTORY
from lastbuy_excel.declaration.history import KINDS_KEY
from lastbuy_excel.reading.inputs.choices import choices_about
from lastbuy_excel.reading.inputs.given import Given
from lastbuy_excel.reading.inputs.readings import (
    LEFT_ASIDE,
    Answer,
    Question,
    Reading,
    name_words,
    printable,
)
from lastbuy_excel.reading.inputs.records import Records
from lastbuy_excel.reading.inputs.scalars import as_text, items
from lastbuy_excel.reading.refusal import some
from lastbuy_excel.reading.text.words import words

USUAL_ISSUES = "201", "261"
"""SAP's movement types for an issue to a cost centre and to an order."""

_CODE = re.compile(r"(\w\d\d)(?:[.,]0+$|$|\s)")
RECEIVED = re.compile(
    r"\b(?:receipts?|receive[ds]?|receiving|rec|rcv|rct|rcpt|purchased?|purchases|gr|we|inbound|"
    r"inwards?|incoming)\b|ontvang(?:st|en)|inkoop|eingang|zugang|^(?:stock |goods )?in$|^bij$"
)
ISSUED = re.compile(
    r"\b(?:iss|issue[ds]?|consumed|consumption|usage|used|gi|wa|sales?|sold|outbound|outwards?|"
    r"outgoing|withdrawals?|withdrawn)\b|uitgifte|uitgegeven|verbruik|afname|verbrauch|ausgang|"
    r"abgang|entnahme|verstrek|^(?:stock |goods )?(?:out|uit)$|^af$"
)
_MOVED = (
    r"\b(?:transfers?|transferred|adj|adjustments?|correction|correctie|count|stocktake|opening|"
    r"balance|supplier|vendor|leverancier)\b|overboek|verplaats|umbuch|umlager|korrektur\b|"
    r"telling|inventur"
)
_BY_WORDS = (  # The first that matches holds, so that the reversal of a receipt is no demand.
    (0, RECEIVED.pattern),
    (None, r"scrap|write off|verschrot|afschrijv|\b(?:loan|not?|niet|geen)\b"),
    (None, rf"(?:{ISSUED.pattern}).* (?:for|voor|fur) .*(?:{_MOVED})"),
    (None, r"transfer.* (?:work order|job|ship|schip)\b"),
    (0, _MOVED),
    (-1, r"revers|storn|terugboek|(?:return\w*|retour) (?:to |naar )?(?:stock|store|wareh|magaz)"),
    (None, r"return|retour|cancel|annul|ruck|remov|install"),
    (1, ISSUED.pattern),
    (1, r"failure|storing|replace|vervang|demand|correcti[ve][ef]|preventi|maintenance|onderhoud"),
)
_COMES_IN = {"s", "d", "dr", "soll", "debit", "debet", "+"}
_GOES_OUT = {"h", "c", "cr", "haben", "credit", "-"}
_SIGNS = {words(COUNTS): 1, words(CANCELS): -1, words(IGNORE): 0, ("demand",): 1}
_READ_AS = {1: COUNTS, -1: CANCELS, 0: LEFT_ASIDE, None: f"{COUNTS}?"}


class Kinds(NamedTuple):
    """What each kind of transaction in a history was taken for."""

    readings: list[Reading]
    signs: list[int]
    """For each kind: 1 if it is demand, -1 if it cancels demand, and else 0."""
    complaints: list[str]
    notes: list[str]
    """Which kinds count and which do not, unless all do."""


def sign_by_words(kind: str) -> int | None:
    """Return 1 for a kind that is called an issue, -1 for its reversal, 0, or None if unknown."""
    return next(_signs(kind), None)


def is_a_kind(text: str) -> bool:
    """Say whether a text names a transaction, also if it is not known whether that is demand."""
    return any(True for _ in _signs(text))


def _signs(kind: str) -> Iterator[int | None]:
    plain = " ".join(words(kind[:100]))
    return (sign for sign, pattern in _BY_WORDS if re.search(pattern, plain))


def sign_by_mark(mark: str) -> int | None:
    """Return 1 for SAP's mark of goods that go out, 0 for goods that come in, or else None."""
    plain = mark.strip(". ").lower()
    return 1 if plain in _GOES_OUT else 0 if plain in _COMES_IN else sign_by_words(mark)


def code_in(kind: str) -> str:
    """Return the movement type with which a kind starts, as 261 in "261 GI for order"."""
    return found[1].upper() if (found := _CODE.match(kind)) else ""


def kinds_of(records: Records, given: Given) -> Kinds:
    """Decide on each kind: by the user's choice, else by Movement types, else by its name."""
    assert records.kind is not None
    choices, typed = choices_about(given, KINDS), _typed(given, records.kinds)
    is_sap = any(code_in(kind) in USUAL_ISSUES for kind in records.kinds)
    readings, signs, complaints = list[Reading](), list[int | None](), list[str]()
    for kind, rows in zip(records.kinds, np.bincount(records.kind).tolist(), strict=True):
        reading = Reading(kind, records.place, counted(rows, "row"), KINDS)
        if choice := choices.get(name_words(kind)):
            reading.choice, sign = choice.text, _SIGNS.get(words(choice.meaning))
            if sign is None:
                allowed = f"{COUNTS}, {CANCELS} or {IGNORE}"
                complaints.append(f"{choice.answer.place}: {quoted(choice.text)} is not {allowed}.")
        elif not kind:
            sign = 1
        elif typed or is_sap or code_in(kind):
            sign = _sign_among(kind, typed or USUAL_ISSUES)
        else:
            sign = (sign_by_mark if records.kinds_are_marks else sign_by_words)(kind)
            # A kind that all rows have, and that says nothing against it, tells nothing apart.
            sign = 1 if len(records.kinds) == 1 and sign is None and not is_a_kind(kind) else sign
            if sign is not None:
                reading.guess(_READ_AS[sign])
        readings.append(reading)
        signs.append(sign)
    if 1 not in signs and None not in signs:  # Without any demand, the kinds were not understood.
        signs = [None if sign == 0 else sign for sign in signs]
    for reading, sign in zip(readings, signs, strict=True):
        reading.read_as, reading.is_open = _READ_AS[sign], sign is None
    if readings and not complaints and (1 not in signs or None in signs):
        complaints.append(_question(records, readings, 1 in signs))
    named = [reading for reading in readings if reading.name]
    here = {name_words(kind) for kind in records.kinds}
    absent = [quoted(each) for each in typed if not code_in(each) and name_words(each) not in here]
    notes = [
        _summary(named),
        absent and f"Movement types has {some(absent)}, and the history has not.",
    ]
    return Kinds(named, [sign or 0 for sign in signs], complaints, [*map(str, filter(None, notes))])


def _typed(given: Given, kinds: Collection[str]) -> list[str]:
    """Return the kinds under Movement types. Numbers need only a space between them."""
    entry, known = given.entries.get(KINDS_KEY), {name_words(kind) for kind in kinds}
    found: list[str] = []
    for text in map(as_text, items(entry) if entry and not entry.blank else ()):
        for piece in [text] if name_words(text) in known else text.split(","):
            found += [piece] if name_words(piece) in known else re.findall(r"[^\s.]+", piece)
    return [each.strip().upper() for each in found]


def _sign_among(kind: str, issues: Collection[str]) -> int:
    """Return a kind's sign if these are the issues. An odd type's reversal has the next number."""
    code = code_in(kind)
    odd = (each for each in issues if re.fullmatch(r"\w\d[13579]", each))
    if code in {f"{each[0]}{int(each[1:]) + 1:02}" for each in odd}:
        return -1
    return int(code in issues or name_words(kind) in map(name_words, issues))


def _question(records: Records, readings: list[Reading], any_counts: bool) -> Question:
    column = records.kinds_column
    assert column
    asked = (
        sorted((each for each in readings if each.is_open), key=lambda each: each.name) or readings
    )
    which = "Do these count too" if any_counts else "None is known to be demand. Which of them are"
    listed = some([each.with_values for each in asked], 12)
    answers = [Answer(asked[0].name, meaning, KINDS) for meaning in (COUNTS, CANCELS, IGNORE)]
    return Question(
        f"{column.place}: {quoted(column.name)} has {listed} among its kinds of transaction. "
        f"{which}? Each may be: {COUNTS}, {CANCELS} or {IGNORE}. "
        "You can also give all that count as Movement types, or ignore the column if every row "
        "is demand.",
        [*answers, Answer(column.name, IGNORE, OF_HISTORY)],
    )


def _summary(readings: list[Reading]) -> str:
    def those(read_as: str) -> str:
        return some(sorted(printable(each.name) for each in readings if each.read_as == read_as), 8)

    if not those(LEFT_ASIDE) and not any(each.guesses for each in readings if those(CANCELS)):
        return ""
    less = f", less those of type {those(CANCELS)}" if those(CANCELS) else ""
    others = f"; those of type {those(LEFT_ASIDE)} do not" if those(LEFT_ASIDE) else ""
    return (
        f"Transactions of type {those(COUNTS) or '(none)'} count as demand{less}{others}. The "
        "Reading tab or Movement types changes that."
    )
