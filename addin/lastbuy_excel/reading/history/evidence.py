"""Whether a column of a history with an unknown heading may hold its counts or its kinds."""

import re
from typing import Literal

from lastbuy_excel.declaration.history import PART
from lastbuy_excel.reading.headings import contents
from lastbuy_excel.reading.headings.history_headings import hints_at_kind, hints_at_use
from lastbuy_excel.reading.headings.meanings import Names, Role, senses_in
from lastbuy_excel.reading.history.kinds import (
    ISSUED,
    RECEIVED,
    USUAL_ISSUES,
    code_in,
    is_a_kind,
    sign_by_words,
)
from lastbuy_excel.reading.inputs.readings import shown
from lastbuy_excel.reading.text.numbers import number_in
from lastbuy_excel.reading.text.words import words

_A_LEVEL = re.compile(
    r"nstall|fleet|populati|balance|saldo|on hand|remaining|closing|opening|"
    r"^(?:stock|voorraad)(?: level| after| before| qty| quantity)?$|(?:qty|quantity) in stock"
)
_OF_PIECES = re.compile(r"\b(?:pieces|pcs|units|stuks|items|parts|spares)\b")
_NO_COUNT = re.compile(
    r"\w (?:number|nummer|no|nr|num)$|^(?:nr|no|row|seq|index)?$|\w(?:nummer|nr|code|order)$|"
    r"\b(?:id|code|ref|reference|order|wo|po|plant|werks|lgort|sloc|location|locatie|hull|ship|"
    r"schip|serial|line|item|pos|year|jaar|week|month|maand|mjahr|zeile|aufnr|kostl|center|centre|"
    r"priority|severity|age|mileage|km|time)$"
)
_A_MEASUREMENT = re.compile(
    r"cost|kosten|price|prijs|preis|dmbtr|downtime|duration|temperat|"
    r"\b(?:eur|usd|gbp|lc|hours?|hrs|days|dagen)\b|uren\b"
)
_A_TYPE = re.compile(
    r"type|typ|kind|soort|code|art|category|flag|ind|activity|event|action|operation"
)
_NO_KIND = re.compile(
    r"\b(?:id|by|user|ref|reference|no|nr|number|nummer|date|datum|time|period|qty|quantity|amount|"
    r"value|price|cost|currency)\b"
)
_FREE_TEXT = re.compile(
    r"remark|comment|note|descr|cause|reason|symptom|fault|failure|oorzaak|opmerk|omschrijv"
)
_MOST_KINDS, _LONGEST_CODE, _LARGEST_COUNT, _MANY_ROWS = 30, 2, 100_000, 20


def may_count(heading: str, values: contents.Filled) -> bool:
    """Say whether a column holds numbers of which nothing shows that they are no counts."""
    plain = " ".join(words(heading))
    if not contents.are_numbers(values) or _A_LEVEL.search(plain):
        return False
    if "count" in senses_in(heading):
        return True
    if _A_MEASUREMENT.search(plain):
        return False
    if hints_at_use(heading) or _OF_PIECES.search(plain):
        return True
    numbers = [abs(number) for number in map(number_in, values) if number is not None]
    is_row = len({*numbers}) == len(numbers) > _MANY_ROWS and contents.counts_rows(values)
    are_ones = {*numbers} == {1} and len(
        numbers
    ) < contents.SAMPLE  # More rows may follow a sample.
    return not (_NO_COUNT.search(plain) or is_row or are_ones or min(numbers) >= _LARGEST_COUNT)


def as_kinds(heading: str, values: contents.Filled) -> Literal["likely", "open", "unlikely"] | None:
    """Say how likely it is that a column tells issues from receipts, or None if it does not."""
    kinds, plain = {shown(value).strip() for value in values}, " ".join(words(heading))
    if len(kinds) > _MOST_KINDS or contents.are_dates(values) or _NO_KIND.search(plain):
        return None
    is_named, is_bare = hints_at_kind(heading), bool(_A_TYPE.fullmatch(plain))
    if all(map(code_in, kinds)) and any(code_in(kind) in USUAL_ISSUES for kind in kinds):
        if is_named or is_bare:
            return "likely"
        is_a_place = Names((PART,)).find(heading) is Role.LOCATION
        return None if is_a_place or not may_count(heading, values) else "open"
    if (is_named and any(map(is_a_kind, kinds))) or _are_in_and_out(kinds, is_bare, plain):
        return "likely"
    is_a_figure = contents.are_numbers(values) and not re.search("code|type", plain)
    if len(kinds) < 2 or (is_named and is_a_figure):
        return None
    if is_named or (is_bare and max(map(len, kinds)) <= _LONGEST_CODE):
        return "open"
    return "unlikely" if is_bare else None


def _are_in_and_out(kinds: set[str], is_bare: bool, heading: str) -> bool:
    """Say whether values are plainly those of a store. "Fuel transfer pump" is no transfer."""
    texts = [" ".join(words(kind[:100])) for kind in kinds]
    has_issue, has_receipt = (any(map(each.search, texts)) for each in (ISSUED, RECEIVED))
    others = [kind for kind in kinds if is_a_kind(kind) and sign_by_words(kind) != 1]
    if is_bare:
        return has_receipt or (has_issue and bool(others))
    is_known = 2 * sum(map(is_a_kind, kinds)) > len(kinds)
    return has_issue and bool(others) and is_known and not _FREE_TEXT.search(heading)
