"""The user's choices outside a study: from the command line, and in a file for the next export."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from lastbuy_excel import studies
from lastbuy_excel.declaration.form import MODEL
from lastbuy_excel.declaration.headings import COUNTS, HEADINGS, KINDS, OF_HISTORY, OF_PARTS, TABS
from lastbuy_excel.declaration.history import KINDS_KEY
from lastbuy_excel.reading.cases.json_case import parse_json
from lastbuy_excel.reading.inputs.choices import COMMAND_LINE, all_choices, table_of
from lastbuy_excel.reading.inputs.given import Given, GivenTable
from lastbuy_excel.reading.inputs.readings import Answer
from lastbuy_excel.reading.inputs.scalars import as_text, items
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.sources import file_content, read_file
from lastbuy_excel.writing.files import write_whole


def gathered(
    saved: Path | None,
    columns: list[str] | None,
    kinds: list[str] | None,
    tab: str | None,
    history_tab: str | None,
) -> tuple[GivenTable, list[tuple[str, str]]]:
    """Return the choices in a file with those of the flags after them, and its Movement types.

    The file is one that `save` made, or any study with a table Headings.
    """
    answers = [
        *_answers(columns, "", '--column takes HEADING=INPUT, such as "Saldo=Stock"'),
        *_answers(kinds, KINDS, f'--kind takes KIND=MEANING, such as "Scrap={COUNTS}"'),
        *(
            Answer(name, use, TABS)
            for name, use in ((tab, OF_PARTS), (history_tab, OF_HISTORY))
            if name
        ),
    ]
    found = table_of(answers, COMMAND_LINE)
    if saved is None:
        return found, []
    try:
        given = read_file(saved).given
        if HEADINGS.key not in given.tables:
            raise Refusal("this holds no choices. Give a study, or a file of --save-choices.")
        if complaints := given.tables[HEADINGS.key].complaints:
            raise Refusal(complaints)
    except Refusal as refusal:
        raise Refusal(f"{saved.name}: {complaint}" for complaint in refusal.complaints) from None
    earlier = table_of((each.as_answer for each in all_choices(given)), saved.name)
    found.rows = [*earlier.rows, *found.rows]
    counted = "; ".join(_kinds_that_count(given))
    return found, [(KINDS_KEY, counted)] if counted else []


def _answers(flags: Sequence[str] | None, found_in: str, usage: str) -> Iterator[Answer]:
    for flag in flags or ():
        name, separator, meaning = flag.rpartition("=")
        if not (separator and name.strip() and meaning.strip()):
            raise Refusal(f'{usage}, not "{flag}".')
        yield Answer(name, meaning, found_in)


def check_target(target: Path | None) -> None:
    """Refuse to save choices under a name that would cost the user another file."""
    if target is None:
        return
    if target.suffix.lower() != ".json":
        raise Refusal(f"--save-choices must end in .json, not {target.name}.")
    if target.exists() and not _holds_only_choices(target):
        raise Refusal(f"--save-choices: {target} holds something else. Give another name.")


def _holds_only_choices(path: Path) -> bool:
    try:
        document = parse_json(file_content(path).decode(errors="replace"))
    except Refusal:
        return False
    return document.keys() <= {MODEL.key, HEADINGS.key, KINDS_KEY}


def save(given: Given, target: Path | None) -> None:
    """Write a study's choices as JSON. Guesses are not saved, so the next file's are named too."""
    if target is None:
        return
    keys = [field.key for field in HEADINGS.columns]
    document: dict[str, object] = {
        MODEL.key: studies.for_tables().key,
        HEADINGS.key: [dict(zip(keys, each.as_answer, strict=True)) for each in all_choices(given)],
    }
    if kinds := _kinds_that_count(given):
        document[KINDS_KEY] = kinds
    write_whole(target, json.dumps(document, indent=2).encode() + b"\n")


def _kinds_that_count(given: Given) -> list[str]:
    entry = given.entries.get(KINDS_KEY)
    return [as_text(cell).strip() for cell in items(entry)] if entry and not entry.blank else []
