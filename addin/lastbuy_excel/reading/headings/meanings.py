"""What a heading means: by the user's word, by its name, or by the words that it is made of."""

import re
from enum import Enum
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from lastbuy_excel.declaration.fleet import FLEET
from lastbuy_excel.declaration.headings import HEADINGS, OF_PARTS
from lastbuy_excel.declaration.history import ANY_UNITS, BASE_UNITS
from lastbuy_excel.declaration.inputs import Field, InputTable
from lastbuy_excel.declaration.other_names import BESIDE, SAME_WORDS, STAND_INS
from lastbuy_excel.reading.headings.vocabulary import LONGEST_LABEL, vocabulary
from lastbuy_excel.reading.inputs.choices import Choices, choices_about
from lastbuy_excel.reading.inputs.given import Given
from lastbuy_excel.reading.inputs.readings import name_words
from lastbuy_excel.reading.text.number_formats import currency_in, is_foreign, without_currency
from lastbuy_excel.reading.text.units import (
    counted_over,
    is_unit_word,
    parse_unit,
    scale_name,
    split_scale,
    split_span,
    time_in,
)
from lastbuy_excel.reading.text.words import words

# A solved copy adds these headings.
APPLIED = "(already applied)"
REFUSED = "Not solved (empty this cell once it is right)"


class Role(Enum):
    """A column that is no input, but bears on the others."""

    PRICE_UNIT = "Price unit"
    CURRENCY = "Currency"
    UNIT = "Unit"
    DESCRIPTION = "Description"
    LOCATION = "Location"
    YEAR = "Year"
    HISTORY = "History"
    """The demand or the period in a row per part and period, once those have become columns."""
    ADDED = "Added"
    """A further column of an input that adds up, such as the stock of a second ship."""
    IGNORE = "Ignore"
    REFUSED = REFUSED


_ROLES = {
    Role.PRICE_UNIT: (
        r"(price?|pr|prijs|preis)(un|unit|eenh\w*|einh\w*|per|pro|basis|qty|menge)|pe|peinh|pun|per|pro|je"
        r"|(price|prijs)?per(qty|quantity|aantal)"
    ),
    Role.CURRENCY: r"\w*(currency|valuta|wahrung)\w*|curr?\w?|crcy|ccy|munt\w*|waers|whrg|wahr|val",
    Role.UNIT: f"{ANY_UNITS}, {BASE_UNITS}".replace(", ", "|").replace(" ", ""),
    Role.LOCATION: (
        r"\w*(location|locatie|lokatie)(code|nr|id)?|(s|st|stor|storage)?loc|(storage)?bin|"
        r"(magazijn|warehouse|lager|plant|depot|werk)(code|nr|no|id|nummer|number|ort|platz|vak)?|"
        r"mag|magaz|whse?|wh|lgort|lort|lgpla|werks|plnt|vestiging|site|store|"
        r"(batch|charge?|lot|partij|serial|serie)(no|nr|id|number|nummer)?|sobkz|ssnum|bwtar|"
        r"(specialstock|spstock|specialevoorraad|sonderbestands?)(ind|indicator|no|number|nummer)?|"
        r"stock(type|category)|bestandsart|val(uation)?type|waarderingssoort|bewertungsart"
    ),
    Role.YEAR: r"(fiscal|calendar|boek|kalender|geschafts)?(year|jaar|jahr)|yr|fy|gjahr|lfgja",
    Role.IGNORE: r"ignore|negeer|negeren",
    Role.REFUSED: "".join(words(REFUSED)),
}
_WORDS = {word: sense for sense, same in SAME_WORDS.items() for word in (sense, *same.split())}
_GRAMMAR = {*words("of the on in at to a van de het op te der im am st stk pc pcs ea")}
_SAP_TABLES = {*words("mara mard marc mchb mbew eine ekpo")}
_GRAMMAR |= {*words("excl ex btw vat short korte"), *_SAP_TABLES}
_A_YEAR = re.compile(r"\bper 12 ?(?:months|maanden|mnd|monate|m)\b")
_TWELVE_MONTHS = re.compile(r"\b12 ?m\b")
_SIGNS = re.compile(r"(?<=\w) ?#|\bp/n\b", re.IGNORECASE)
_MOST_WORDS = 8
DEMAND_SENSES, MONEY_SENSES = {"demand", "failures"}, {"price", "cost"}
FIGURES = "0123456789.,-/ "  # A number or a date names no input.


class Meaning(NamedTuple):
    """The input that a heading names, with its unit and how sure that is."""

    field: Field
    unit: str
    rank: int = 0
    """The order of preference: of several columns for one input, the lowest is read."""
    guessed: bool = False
    """Whether it rests on a cut-off word."""


CHOSEN, BY_WORDS = -1, 1


class Names:
    """The meanings of headings in one kind of table."""

    def __init__(self, fields: tuple[Field, ...], outer: Given | None = None, by_key: bool = False):
        self.fields, self.by_key, self.exact = fields, by_key, vocabulary(*fields)
        self.takes_history, self._outer = False, outer or Given()
        self.choices: Choices = choices_about(outer, OF_PARTS)

    @classmethod
    def of(cls, table: InputTable, outer: Given | None, by_key: bool = False) -> "Names":
        """Return the names for a table, with the choices that `outer` has.

        The table Headings says what other headings mean, so its own are taken to the letter. It
        is not about the table Fleet.
        """
        if table in (HEADINGS, FLEET):
            outer, by_key = None, by_key or table is HEADINGS
        names = cls(table.columns, outer, by_key)
        names.takes_history = table.takes_history
        return names

    def is_given(self, field: Field) -> bool:
        """Say whether the user gives an input for all rows. A workbook shows a default unasked."""
        entry = self._outer.entries.get(field.key)
        matches = (self.exact.find(name) for name, _ in self._outer.announced)
        is_typed = bool(entry and not entry.blank and field.default is None)
        return is_typed or any(match and match.named is field for match in matches)

    def find(self, heading: str, name: str | None = None) -> Meaning | Role | None:
        """Return a heading's meaning. A choice goes by the column's `name`, if that differs."""
        choice = self.choices.get(name_words(name or heading)) if self.choices else None
        if choice is None or (found := self.target(choice.meaning)) is None:
            is_a_name = len(heading) <= LONGEST_LABEL and heading.strip(FIGURES)
            return _meaning(heading, self.fields, self.by_key) if is_a_name else None
        if not isinstance(found, Meaning):
            return found
        stated = " ".join(_split(heading[:LONGEST_LABEL])[1]) if found.field.kind.numeric else ""
        stated = stated if parse_unit(stated, found.field) else ""
        return Meaning(found.field, found.unit or stated, CHOSEN)

    def target(self, name: str) -> Meaning | Role | None:
        """Return what the user means by a choice."""
        if words(name) == words(Role.DESCRIPTION.value):  # As a heading, this may name the part.
            return Role.DESCRIPTION
        return _meaning(name[:LONGEST_LABEL], self.fields, by_key=True)


def is_about_something_else(text: str) -> bool:
    """Say whether a text above a heading changes its subject, as "Blocked" or "Value" does."""
    return not {"other", "minimum"}.isdisjoint(senses_in(text))


def is_opposite(heading: str, field: Field) -> bool:
    """Say whether a heading is the opposite of a flag, as "Consumable" is of "Repairable"."""
    pattern = field.exported.opposite
    return bool(pattern and re.fullmatch(pattern, "".join(words(heading.partition("(")[0]))))


def senses_in(text: str) -> set[str]:
    ways = (way for word in words(text) for way in _senses(word, _WORDS))
    return {sense for way in ways for sense in way}


@lru_cache(maxsize=4096)
def _meaning(heading: str, fields: tuple[Field, ...], by_key: bool) -> Meaning | Role | None:
    if heading.endswith(APPLIED):
        return Role.IGNORE
    if not by_key and (opposed := [each for each in fields if is_opposite(heading, each)]):
        return Meaning(opposed[0], "", BY_WORDS)
    if not by_key and is_foreign(heading):  # The module `prices` compares currencies.
        plain = without_currency(heading)
        priced = _meaning(plain, fields, by_key=False) if currency_in(plain) is None else None
        if isinstance(priced, Meaning) and priced.field.kind.style == "money":
            return priced
    match = vocabulary(*fields).find(heading)
    bare = heading if heading == REFUSED else heading.partition("(")[0]
    joined = "".join(word for word in words(bare) if word not in _SAP_TABLES)
    named = Meaning(match.named, match.unit) if match and isinstance(match.named, Field) else None
    if not named or (named.unit and "(" not in heading):
        for role, pattern in _ROLES.items():
            if re.fullmatch(pattern, joined):
                return role
    fits = named and parse_unit(named.unit, named.field)
    if by_key or (named and fits and named.field.kind.numeric):
        return named
    found = _by_words(heading, fields, cut_off=False) or _by_words(heading, fields, cut_off=True)
    return named if named and (not found or (fits and found.field is not named.field)) else found


def _split(heading: str) -> tuple[list[str], list[str]]:
    """Return the words of a heading's name, and those of its unit."""
    spelt = _SIGNS.sub(lambda sign: " nr " if "#" in sign[0] else " pn ", heading)
    spelt = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", spelt)  # This splits "MovAvgPrice".
    spelt = _TWELVE_MONTHS.sub("12 months", _A_YEAR.sub(" per year ", " ".join(words(spelt))))
    counted = counted_over(spelt)
    span, spelt = split_span(spelt.replace(counted, " ") if counted else spelt)
    scale, found = split_scale(spelt)
    unit = [word for word in found if is_unit_word(word)]
    if span != 1:
        unit = [f"{span} {word}s" if word == time_in(spelt) else word for word in unit]
    unit += counted.split()
    if scale != 1:
        unit.append(scale_name(scale))
    return [word for word in found if not is_unit_word(word) and word not in _GRAMMAR], unit


def _by_words(heading: str, fields: tuple[Field, ...], cut_off: bool) -> Meaning | None:
    """Return the one input that a heading's words add up to.

    Every word must be understood, so that "Safety stock" is no stock.
    """
    name, unit = _split(heading)
    if len(name) > _MOST_WORDS or (cut_off and len("".join(name)) < 4):
        return None
    known, signatures = _index(fields)
    found: dict[Field, Meaning] = {}
    for ways in islice(product(*(sorted(_senses(word, known, cut_off)) for word in name)), 500):
        senses = {sense for way in ways for sense in way}
        times = {sense for sense in senses if time_in(sense)}
        senses, stated = senses - times - {"other"}, " ".join([*unit, *sorted(times)])
        for signature, field, beside, rank in signatures:
            # A failure rate may be a percentage of the installed base.
            plain = (
                stated.replace("%", "")
                if field.exported.counts_failures and field.measure == "rate"
                else stated
            )
            if signature <= senses <= signature | beside and parse_unit(plain, field):
                if any("other" in way for way in ways):  # "Stock val." may be a value.
                    return None
                found.setdefault(field, Meaning(field, stated, rank, cut_off))
                break
    return next(iter(found.values())) if len(found) == 1 else None


@lru_cache(maxsize=32)
def _index(
    fields: tuple[Field, ...],
) -> tuple[dict[str, str], list[tuple[frozenset[str], Field, frozenset[str], int]]]:
    """Return the sense of each known word, and the names of the inputs.

    A name comes as its senses, its input, the senses that may stand beside it, and its rank.
    """
    known, found = dict(_WORDS), {}
    for field in fields:
        beside = frozenset(BESIDE.get(field.label, BESIDE[""]).split())
        stand_ins = STAND_INS[field.label].split(", ") if field.label in STAND_INS else []
        ranks = dict.fromkeys((field.label, *field.aliases), BY_WORDS)
        ranks |= {name: BY_WORDS + 1 + place for place, name in enumerate(stand_ins)}
        for name, rank in ranks.items():
            own, unit = _split(name)
            ways = (min(_senses(word, _WORDS), default=(word,)) for word in own)
            signature = frozenset(sense for way in ways for sense in way)
            if not unit and signature and signature != {"current"}:
                known |= {sense: sense for sense in signature if sense not in known}
                found[signature, field] = beside, rank
    ordered = sorted(found, key=lambda key: (-len(key[0]), found[key][1]))
    return known, [(*key, *found[key]) for key in ordered]


def _senses(word: str, known: dict[str, str], cut_off: bool = False) -> set[tuple[str, ...]]:
    """Return each way to take a word: whole, as a compound, cut off, or without its vowels."""
    if word in known:
        return {(known[word],)}
    if time := time_in(word):
        return {(time,)}
    if len(word) > 40:
        return set()
    for cut in range(len(word) - 2, 2, -1):
        head = known.get(word[:cut]) or time_in(word[:cut])
        for rest in (word[cut:], word[cut:].removeprefix("s")) if head else ():
            if head and (tails := _senses(rest, known, cut_off)):
                return {(head, *tail) for tail in tails}
    if not cut_off or len(word) < 2 or not word.isalpha():
        return set()
    skeleton = re.compile("[a-z]*?".join(word)) if re.fullmatch(r".[^aeiou]{2,7}", word) else None
    return {
        (sense,)
        for whole, sense in known.items()
        if whole.startswith(word) or (skeleton and len(whole) < 13 and skeleton.match(whole))
    }
