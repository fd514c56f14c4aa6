"""Which columns of a table are those of a history."""

import re
from collections.abc import Sequence
from itertools import takewhile

from lastbuy.support import Period
from lastbuy_excel.declaration.headings import IGNORE
from lastbuy_excel.declaration.history import DOCUMENT, HISTORY, INSTALLED, PART
from lastbuy_excel.reading.headings.meanings import CHOSEN, Meaning, Names, Role, senses_in
from lastbuy_excel.reading.headings.vocabulary import vocabulary
from lastbuy_excel.reading.inputs.choices import Choices
from lastbuy_excel.reading.inputs.readings import name_words, names_of_columns, shown
from lastbuy_excel.reading.text.periods import period_in
from lastbuy_excel.reading.text.words import words

_USED = re.compile(
    r"\b(?:used|consumed|issued?|out|replaced|failed|removed|drawn|withdrawn|sold|shipped|demanded)"
    r"\b|verbruikt|gebruikt|uitgegeven|uitgifte|\buit\b|vervangen|verbraucht|entnommen|abgang"
)
_MOVED = re.compile(
    r"transa[ck]t|\btrans\b|\btxn|\btrx|movement|mutati|beweging|boeking|posting|direction|richting|"
    r"\bin (?:per )?(?:out|uit)\b|vorgang|buchung|(?:entry|doc\w*|record) type|"
    r"bewegung|^bew\b|\b(?:bij|af) (?:per )?(?:af|bij)\b"
)
_INSTALLED = re.compile(
    r"nstall(?:ed|eerd|iert)|populati|\bin[ _](?:use|service|gebruik)\b|fleet[ _]?size",
    re.IGNORECASE,
)
_TABLES = ("mseg", "mkpf", "matdoc")


def history_key(heading: str) -> str:
    """Return the key of the history's column that a heading names, or else ""."""
    return _ranked(heading)[1]


def _ranked(heading: str) -> tuple[int, str]:
    """Return a heading's place among the names of a history's column, and that column's key."""
    found = [word for word in words(heading.partition("(")[0]) if word not in _TABLES]
    whole = "".join(found)
    for name in whole, "".join(takewhile("per".__ne__, found)):
        field = vocabulary(*HISTORY.columns[1:], DOCUMENT).called(name)
        if field and (name == whole or field is not INSTALLED):  # "Installed per ship" is no total.
            return ["".join(words(each)) for each in field.aliases].index(name), field.key
    return 0, ""


def columns_in(headings: Sequence[object], choices: Choices) -> dict[str, int]:
    """Return the position of each of a history's columns by key, with `year` for years."""
    names = names_of_columns(dict(enumerate(map(shown, headings)))) if choices else {}
    ranked = []
    for at, heading in enumerate(headings):
        choice = choices.get(name_words(names[at])) if choices else None
        if choice and (key := chosen_key(choice.meaning)):
            ranked.append((CHOSEN, at, key))
        elif isinstance(heading, str) and not _is_no_name(heading):
            rank, key = _meaning(heading)
            ranked.append((rank, at, key))
    return {key: at for _, at, key in sorted(ranked, reverse=True) if key not in ("", IGNORE)}


def chosen_key(meaning: str) -> str:
    """Return the key of the column that a choice means, or IGNORE, or "" if a history has none."""
    return IGNORE if meaning == IGNORE else _meaning(meaning)[1]


def _meaning(heading: str) -> tuple[int, str]:
    if (found := _ranked(heading))[1]:
        return found
    meaning = Names((PART,)).find(heading)
    if isinstance(meaning, Meaning):
        return meaning.rank, PART.key
    return 0, "year" if meaning is Role.YEAR else IGNORE if meaning is Role.IGNORE else ""


def is_one_of(heading: str, names: str) -> bool:
    """Say whether a heading is one of some names, which have commas between them."""
    own = "".join(word for word in words(heading.partition("(")[0]) if word not in _TABLES)
    return own in names.replace(" ", "").split(",")


def hints_at_use(heading: object) -> bool:
    """Say whether a heading that is not known speaks of parts that were used, as "Qty used"."""
    plain, senses = " ".join(words(text := str(heading)[:100])), senses_in(text)
    is_used = senses & {"demand", "failures"} or _USED.search(plain)
    return bool(is_used) and senses.isdisjoint({"other", "price", "cost", "code"})


def hints_at_kind(heading: object) -> bool:
    """Say whether a heading that is not known speaks of transactions, as "Direction" does."""
    return bool(_MOVED.search(" ".join(words(str(heading)[:100]))))


def is_about_installed(heading: object) -> bool:
    return isinstance(heading, str) and bool(_INSTALLED.search(heading))


def installed_period(heading: object) -> Period | None:
    """Return the period of a heading such as "Installed 2024-03", or None for any other."""
    if not is_about_installed(heading) or _is_no_name(text := str(heading)):
        return None
    pieces = text.replace("_", " ").split()
    for at in range(1, len(pieces)):
        head, tail = " ".join(pieces[:at]), " ".join(pieces[at:])
        for name, when in (head, tail), (tail, head):
            if history_key(name) == INSTALLED.key and (period := period_in(when)):
                return period
    return None


def _is_no_name(text: str) -> bool:
    return len(text) > 100 or not any(map(str.isalpha, text))
