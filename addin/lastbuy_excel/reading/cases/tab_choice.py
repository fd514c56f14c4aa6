"""Which tab of a workbook to read, where it has several: by the user's choice, or by a question."""

from collections.abc import Collection, Mapping

from lastbuy.support import counted, quoted
from lastbuy_excel.declaration.headings import IGNORE, OF_HISTORY, TABS
from lastbuy_excel.reading.cells import Grid, is_blank
from lastbuy_excel.reading.inputs.choices import choices_about
from lastbuy_excel.reading.inputs.given import Given
from lastbuy_excel.reading.inputs.readings import Answer, Question, Reading, name_words, one_of
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.reading.text.words import words

Sheets = Mapping[str, Grid]


def chosen_tabs(sheets: Collection[str], given: Given, meaning: str) -> list[str]:
    """Return the tabs that the user chose for the parts or the history, or to be ignored."""
    chosen = (
        name
        for name, each in choices_about(given, TABS).items()
        if words(each.meaning) == words(meaning)
    )
    named = {name_words(name): name for name in sheets}
    return [named[name] for name in chosen if name in named]


def chosen_tab(sheets: Sheets, given: Given, meaning: str, must_exist: bool) -> str | None:
    """Return the tab that the user last chose for the parts or the history, if it is here."""
    if found := chosen_tabs(sheets, given, meaning):
        return found[-1]
    for choice in choices_about(given, TABS).values() if must_exist and len(sheets) > 1 else ():
        if words(choice.meaning) == words(meaning):
            why = f"there is no tab {quoted(choice.as_answer.name)}."
            raise which_tab(sheets, list(sheets), meaning, why)
    return None


def which_tab(sheets: Sheets, names: Collection[str], meaning: str, why: str = "") -> Refusal:
    """Return the question which of these tabs holds the parts or the history."""
    what = "a history" if meaning == OF_HISTORY else "inputs"
    by_size = sorted(names, key=lambda name: -filled_rows(sheets[name]))
    tabs = one_of([tab_reading(name, sheets[name]).with_values for name in by_size])
    text = f"{why or f'more than one tab holds {what}.'} Which is to be read: {tabs}?"
    return Refusal(Question(text, (Answer(name, meaning, TABS) for name in by_size)))


def note_tabs(sheets: Sheets, uses: Mapping[str | None, str], given: Given) -> None:
    """Give `given` a reading for each tab. `uses` says what those that are read were taken for."""
    choices = choices_about(given, TABS)
    for name, grid in sheets.items() if len(sheets) > 1 else ():
        reading = tab_reading(name, grid)
        reading.read_as = uses.get(name, reading.read_as)
        if choice := choices.get(name_words(name)):
            reading.choice = choice.text if name in uses or choice.meaning == IGNORE else ""
        given.tabs.append(reading)


def tab_reading(name: str, grid: Grid) -> Reading:
    return Reading(name, grid.place(0, 0), counted(filled_rows(grid), "row"), TABS)


def filled_rows(grid: Grid) -> int:
    return sum(not all(map(is_blank, values)) for values in grid.rows)
