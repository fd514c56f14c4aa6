"""What a column was taken for, how sure that is, and the question about one that is open."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from itertools import islice
from typing import Literal, NamedTuple, Self

from lastbuy.support import quoted
from lastbuy_excel.declaration.headings import KINDS, OF_HISTORY, OF_PARTS, TABS
from lastbuy_excel.reading.cells import Cell, column_letters, is_blank
from lastbuy_excel.reading.text.words import words

Certainty = Literal["sure", "guessed", "open", "your choice"]
LEFT_ASIDE, NO_INPUT = "left aside", "not an input; left aside"
_SHOWN, _LONGEST, _SEARCHED, _DECIMALS = 3, 24, 200, 4


class Answer(NamedTuple):
    """One way to answer a question, as a row of the table Headings."""

    name: str
    meaning: str
    found_in: str = ""

    @property
    def flag(self) -> str:
        """The same answer at the command line."""
        if self.found_in == TABS:
            return f'--{"history-" if self.meaning == OF_HISTORY else ""}tab "{self.name}"'
        return f'--{"kind" if self.found_in == KINDS else "column"} "{self.name}={self.meaning}"'

    @property
    def way(self) -> str:
        """Where the user gives this answer."""
        where = "" if self.found_in == TABS else "on the Reading tab, or "
        return f"{where}with {printable(self.flag)}"


class Question(str):
    """A complaint that the user can settle by picking one of its answers."""

    __slots__ = ("answers", "without_the_way")
    answers: tuple[Answer, ...]
    without_the_way: str
    """The question without the words on where to answer it."""

    def __new__(cls, text: str, answers: Iterable[Answer]) -> Self:
        listed = tuple(answers)
        question = super().__new__(cls, f"{text} Answer {listed[0].way}.")
        question.answers, question.without_the_way = listed, text
        return question


@dataclass(eq=False)
class Reading:
    """One column, kind of transaction or tab, with what it was taken for."""

    name: str
    """Its heading. The second column with one heading ends in "#2"."""
    place: str
    values: str = ""
    found_in: str = OF_PARTS
    read_as: str = LEFT_ASIDE
    key: str = ""
    """The key of the input that it holds."""
    choice: str = ""
    """What the user said that it is."""
    guesses: tuple[str, ...] = ()
    is_open: bool = False
    is_overruled: bool = False
    """Whether it would have been an input, had the user not chosen another column."""
    is_worth_naming: bool = False
    """Whether it is left aside though it holds figures, dates or marks."""

    @property
    def certainty(self) -> Certainty:
        if self.is_open:
            return "open"
        return "guessed" if self.guesses else "your choice" if self.choice else "sure"

    @property
    def with_values(self) -> str:
        return printable(quoted(self.name)) + (f" ({self.values})" if self.values else "")

    def guess(self, what: str) -> None:
        """Note a guess, which continues the column's name, such as "is Stock"."""
        self.guesses += (what,)

    def ask(self, why: str, *meanings: str) -> Question:
        """Leave it open, and return the question which of these meanings it has."""
        self.is_open, self.read_as = True, f"{one_of(meanings)}?"
        return Question(
            f"{self.place}: what is {self.with_values}? {why} Likely: {one_of(meanings)}.",
            (Answer(self.name, meaning, self.found_in) for meaning in meanings),
        )


def ask_which(place: str, meaning: str, why: str, likely: Sequence[Reading]) -> Question:
    """Leave the likely columns open, and return the question which of them has this meaning."""
    for reading in likely:
        reading.is_open, reading.read_as = True, f"{meaning}?"
    return Question(
        f"{place}: {why} Which is it? Likely: {one_of([each.with_values for each in likely])}.",
        (Answer(each.name, meaning, each.found_in) for each in likely),
    )


def one_of(texts: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(texts[:-1]), texts[-1]]))


def name_words(name: str) -> tuple[str, ...]:
    """Return the key by which a choice finds its column. A heading such as "#" has no words."""
    return words(name) or (name.strip(),)


def names_of_columns(headings: Mapping[int, str]) -> dict[int, str]:
    """Return a name for each column by which a choice can tell it from the others."""
    seen: dict[tuple[str, ...], int] = {}
    names = {}
    for at, heading in headings.items():
        name = heading.strip() or f"(no heading, column {column_letters(at)})"
        count = seen[name_words(name)] = seen.get(name_words(name), 0) + 1
        names[at] = name if count == 1 else f"{name} #{count}"
    return names


def readings_of(
    headings: Mapping[int, Cell], samples: Sequence[Sequence[object]], found_in: str
) -> dict[int, Reading]:
    """Return a reading for each column, by position. All start as left aside."""
    names = names_of_columns({at: shown(cell.value) for at, cell in headings.items()})
    return {
        at: Reading(names[at], cell.place, some_values(samples[at]), found_in, NO_INPUT)
        for at, cell in headings.items()
    }


def some_values(values: Iterable[object]) -> str:
    """Return the first few different values, as one line."""
    filled = islice((value for value in values if not is_blank(value)), _SEARCHED)
    rounded = (
        round(value, _DECIMALS) or value if type(value) is float else value for value in filled
    )
    texts = [*dict.fromkeys(printable(shown(value)).strip() for value in rounded)][:_SHOWN]
    return "; ".join(
        text if len(text) <= _LONGEST else text[: _LONGEST - 3] + "..." for text in texts
    )


def shown(value: object) -> str:
    if isinstance(value, date):
        return str(value.date() if isinstance(value, datetime) else value)
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def printable(text: str) -> str:
    """Blank out line breaks and escape codes in a user's text, which a terminal would act on."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else " " for letter in text)
