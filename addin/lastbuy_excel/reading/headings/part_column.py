"""Which column names the parts. A number does that better than a description."""

import re

from lastbuy_excel.declaration.inputs import Field
from lastbuy_excel.reading.headings import contents
from lastbuy_excel.reading.headings.columns import Columns
from lastbuy_excel.reading.headings.meanings import Meaning, Names, Role, senses_in
from lastbuy_excel.reading.headings.second_look import OF_A_SELLER
from lastbuy_excel.reading.inputs.readings import ask_which
from lastbuy_excel.reading.inputs.scalars import as_text
from lastbuy_excel.reading.text.words import words

_NUMBERED = re.compile(r"(?:number|nummer|\bno|nr|num|code|\bid|\bref|reference|referentie|pn|#)$")
_OF_A_PART = re.compile(
    r"product|model|catalog|stock|pn$|^(?:our )?ref|^(?:mf[rg]|oem) (?:no|#|ref)"
)
_MOST_LIKELY = 3


def settle_part(columns: Columns, names: Names) -> None:
    """Let a column of part numbers name the rows if no other does, or else ask which does."""
    field, named = names.fields[0], columns.name_column
    if named is not None and columns.readings[named].choice:
        for at in _by_heading(columns, names):
            columns.readings[at].is_overruled = True
        return
    if named is not None and contents.mostly(contents.is_code, columns.filled[named]):
        return
    numbers = [at for at in _by_heading(columns, names) if _tells_apart(at, named, columns)]
    if numbers := numbers or _by_values(named, columns):
        if named is not None:
            columns.set_role(named, Role.IGNORE)
        columns.set_input(numbers[0], field, "")
        if not names.find(as_text(columns.headings[numbers[0]])):
            columns.readings[numbers[0]].guess(f"is the {field.label}")
    elif named is None:
        _ask(field, columns)


def settle_description(columns: Columns, names: Names) -> None:
    """Keep the first column that names the parts in words, beside the one that identifies them."""
    by_words = Names(names.fields)  # A case file may have a description too.
    for at, cell in () if columns.having(Role.DESCRIPTION) else columns.headings.items():
        if at in columns.inputs or columns.readings[at].choice:
            continue
        found, values = by_words.find(heading := as_text(cell)), columns.filled[at]
        is_wordy = "name" in senses_in(heading) or (
            values and not contents.mostly(contents.is_code, values)
        )
        if isinstance(found, Meaning) and found.field is names.fields[0] and is_wordy:
            columns.set_role(at, Role.DESCRIPTION)
            return


def _by_heading(columns: Columns, names: Names) -> list[int]:
    """Return the unread columns whose heading may be a part's number, the user's own first."""
    ranked = []
    for at, reading in columns.readings.items():
        heading = as_text(columns.headings[at])
        if reading.choice or reading.is_open or at in columns.inputs:
            continue
        bare = re.sub(r"(?i)\bp/n\b", "pn", heading.partition("(")[0])
        plain = " ".join(words(bare)) + " #" * bare.rstrip().endswith("#")
        senses, found = senses_in(bare), names.find(heading)
        is_number = _NUMBERED.search(plain) and (
            senses & {"part", "item"} or _OF_A_PART.search(plain)
        )
        if isinstance(found, Meaning) and found.field is names.fields[0]:
            ranked.append((False, False, found.rank, at))
        elif is_number and not found and "other" not in senses:
            ranked.append((True, bool(OF_A_SELLER.search(plain)), 0, at))
    return [at for *_, at in sorted(ranked)]


def _by_values(named: int | None, columns: Columns) -> list[int]:
    """Return the columns of codes that tell apart parts with one description and two prices."""
    prices = [at for at, field in columns.inputs.items() if field.exported.price == "main"]
    if named is None or not prices or "name" not in senses_in(columns.readings[named].name):
        return []
    texts, amounts = columns.filled[named], columns.filled[prices[0]]
    if len(texts) != len(amounts) or len({*zip(texts, amounts, strict=True)}) == len({*texts}):
        return []
    codes = (at for at in columns.others if not contents.may_be_an_input(columns.filled[at]))
    unique = (at for at in codes if len({*columns.filled[at]}) == len(texts))
    return (
        []
        if columns.having(Role.LOCATION)
        else [at for at in unique if _tells_apart(at, named, columns)]
    )


def _tells_apart(at: int, named: int | None, columns: Columns) -> bool:
    """Say whether a column holds codes that name every row at least as well as the present one."""
    values, present = columns.filled[at], [] if named is None else columns.filled[named]
    if not contents.mostly(contents.is_code, values) or contents.counts_rows(values):
        return False
    return len(values) >= len(present) and len(set(values)) >= len(set(present))


def _ask(field: Field, columns: Columns) -> None:
    def order(at: int) -> tuple[int, ...]:
        values = columns.filled[at]
        is_figure = contents.may_be_an_input(values)
        is_code = contents.mostly(contents.is_code, values)
        is_named = not senses_in(columns.readings[at].name).isdisjoint({"part", "item"})
        return contents.counts_rows(values), is_figure, not is_named, -len(set(values)), not is_code

    given, why = columns.given, f'the column "{field.label}" is missing: no heading names the part.'
    filled = sorted((at for at in columns.others if columns.filled[at]), key=order)
    texts = [at for at in filled if not any(order(at)[:2])]
    likely = [columns.readings[at] for at in (texts or filled)[:_MOST_LIKELY]]
    complaint = (
        ask_which(given.place, field.label, why, likely) if likely else f"{given.place}: {why}"
    )
    given.complaints.insert(0, complaint)
