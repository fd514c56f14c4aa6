"""What each column of a history is. No count is assumed while a column may still hold one."""

from collections.abc import Sequence

from lastbuy.support import quoted
from lastbuy_excel.declaration.headings import IGNORE, OF_HISTORY
from lastbuy_excel.declaration.history import (
    AS_ENTERED,
    BASE_UNITS,
    DOCUMENT,
    ENTRY_UNITS,
    PART,
    SAP_DOCUMENTS,
)
from lastbuy_excel.reading.cells import Grid, is_blank, without_blanks
from lastbuy_excel.reading.headings import contents
from lastbuy_excel.reading.headings.heading_rows import with_years_above
from lastbuy_excel.reading.headings.history_headings import (
    chosen_key,
    hints_at_use,
    is_one_of,
)
from lastbuy_excel.reading.headings.meanings import senses_in
from lastbuy_excel.reading.history.evidence import as_kinds, may_count
from lastbuy_excel.reading.history.kinds import sign_by_mark
from lastbuy_excel.reading.history.layout import FIELDS, Layout, history_choices, listed_parts
from lastbuy_excel.reading.inputs.choices import ONLY_ISSUES
from lastbuy_excel.reading.inputs.given import Given, GivenTable
from lastbuy_excel.reading.inputs.readings import (
    NO_INPUT,
    ask_which,
    name_words,
    readings_of,
    shown,
)
from lastbuy_excel.reading.inputs.scalars import bare_name
from lastbuy_excel.reading.text.numbers import number_in
from lastbuy_excel.reading.text.periods import period_in

_LABELS = {key: each.label for key, each in FIELDS.items()} | {DOCUMENT.key: DOCUMENT.label}
_LABELS["year"] = "Year"
_MOST_LIKELY, _SHORTEST_NUMBER, _FEW_KINDS = 3, 4, 6


class HistoryColumns:
    """The columns of a history by key, each with its reading in the table."""

    def __init__(self, grid: Grid, layout: Layout, outer: Given | None, given: GivenTable) -> None:
        """Read the columns that the layout knows by their headings or by the user's choice."""
        self._grid, self._outer, self._given = grid, outer, given
        self._lines = range(layout.heading + 1, len(grid.rows))
        spread = self._lines[contents.SAMPLE :: len(self._lines) // contents.SAMPLE + 1]
        some_lines = [*self._lines[: contents.SAMPLE], *spread]
        width = max((len(grid.rows[row]) for row in (layout.heading, *some_lines)), default=0)
        top = with_years_above(grid, layout.heading) if layout.heading >= 0 else []
        top += [None] * (width - len(top))
        self._filled = [
            [value for value in without_blanks(grid.column(at, some_lines)) if value != top[at]]
            for at in range(width)
        ]
        headings = {
            at: grid.cell(max(layout.heading, 0), at)._replace(value=top[at])
            for at in range(width)
            if not is_blank(top[at]) or self._filled[at]
        }
        self.readings = given.readings = readings_of(headings, self._filled, OF_HISTORY)
        self._choices = history_choices(outer)
        self.at: dict[str, int] = {}
        self._take_choices()
        for key, at in layout.columns.items():
            if at in self.readings and (self.readings[at].choice or self._fits(key, at)):
                self._set(key, at)
        for at in self._unread():  # The column with the best heading may be empty.
            key = chosen_key(self.readings[at].name)
            if key in layout.columns and key not in self.at and self._fits(key, at):
                self._set(key, at)

    def settle_rows(self) -> None:
        """Guess or ask what a history with a row for each record still lacks."""
        if not any(self._filled):
            return
        self.settle_part()
        if not self.at.keys() & {"date", "period", "year"}:
            self._ask_for_the_date()
            return
        if not self.is_typed:
            self._settle_kind()
        if "quantity" not in self.at:
            self._settle_quantity()
        if "quantity" in self.at:
            self._settle_unit()
            self._ask_about_receipts()

    def settle_part(self) -> None:
        """Take the column that holds the names of the parts to plan, if no heading does."""
        named, listed = self.at.get(PART.key), listed_parts(self._outer)

        def matches(at: int) -> set[str]:
            return {bare_name(shown(value)) for value in self._filled[at]} & listed

        if named is not None and (self.readings[named].choice or matches(named)):
            return
        for at in self._unread() if listed else ():
            # Small numbers, such as those of ships, would match by chance.
            if any(len(name) >= _SHORTEST_NUMBER or not name.isdecimal() for name in matches(at)):
                if named is not None:
                    self._drop(PART.key)
                self._set(PART.key, at, guessed=True)
                return

    def name_the_rest(self, taken: Sequence[int] = ()) -> None:
        """Mark the unread columns that hold figures, or a few words that could be kinds."""
        for at in (
            at for at in self._unread() if at not in taken and not self.readings[at].guesses
        ):
            is_untyped = "quantity" in self.at and not self.is_typed
            may_be_kinds = is_untyped and 1 < len({*self._filled[at]}) <= _FEW_KINDS
            self.readings[at].is_worth_naming = may_be_kinds or contents.may_be_an_input(
                self._filled[at]
            )

    @property
    def is_typed(self) -> bool:
        """Whether a column says of what kind each transaction is."""
        return "movement_type" in self.at or "debit_or_credit" in self.at

    @property
    def other_counts(self) -> list[int]:
        """The columns that are no quantity but could be one, such as the quantity received."""
        others = (at for at in self.readings if at not in self.at.values())
        return [at for at in others if self._may_count(at)]

    def manner(self, at: int) -> str:
        """Return how the user said that a column's values are meant, or else ""."""
        choice = self._choices.get(name_words(self.readings[at].name))
        return choice.manner if choice else ""

    def _take_choices(self) -> None:
        parts = self._outer.tables.get("parts") if self._outer else None
        of_parts = {name_words(each.name) for each in parts.readings.values()} if parts else set()
        for reading in self.readings.values():
            if (choice := self._choices.get(name := name_words(reading.name))) is None:
                continue
            if chosen_key(choice.meaning):
                reading.choice = choice.text
            elif choice.found_in or not (name in of_parts or chosen_key(reading.name)):
                reading.choice = choice.text
                self._given.complaints.append(
                    f"{choice.answer.place}: {quoted(choice.text)} is no column of a history. "
                    f"Allowed: {', '.join(_LABELS.values())} or {IGNORE}."
                )

    def _set(self, key: str, at: int, guessed: bool = False) -> None:
        self.at[key], reading = at, self.readings[at]
        reading.key, reading.read_as = key, _LABELS[key]
        if guessed:
            reading.guess(f"is the history's {_LABELS[key]}")

    def _drop(self, key: str) -> None:
        reading = self.readings[self.at.pop(key)]
        reading.key, reading.read_as = "", NO_INPUT

    def _unread(self) -> list[int]:
        free = (at for at, each in self.readings.items() if not each.choice and not each.is_open)
        return [at for at in free if at not in self.at.values() and self._filled[at]]

    def _fits(self, key: str, at: int) -> bool:
        """Say whether a column's values suit what its heading says. An empty one says nothing."""
        values = self._filled[at] or without_blanks(self._grid.column(at, self._lines))
        if key == "quantity":
            return bool(values) and not contents.are_words(values)
        if key == "unit":
            return contents.are_units(values)
        if key == "debit_or_credit":
            return contents.mostly(lambda value: sign_by_mark(shown(value)) is not None, values)
        if key == "installed":  # It may also tell when or whether a part was fitted.
            has_digits = any(map(str.isdigit, "".join(map(str, values[: contents.SAMPLE]))))
            return has_digits and not all(
                number_in(each) is None and period_in(each) for each in values
            )
        return bool(values)

    def _ask_for_the_date(self) -> None:
        given, why = self._given, "no heading is known to be the column Date or Period."
        dated = [self.readings[at] for at in self._unread() if contents.are_dates(self._filled[at])]
        given.complaints.append(
            ask_which(given.place, _LABELS["date"], why, dated[:_MOST_LIKELY])
            if dated
            else f"{given.place}: this is no history: {why} Nor is there a column for each period."
        )

    def _settle_kind(self) -> None:
        found = {at: as_kinds(self.readings[at].name, self._filled[at]) for at in self._unread()}
        for verdict in "likely", "open", "unlikely":
            if (at := next((at for at in found if found[at] == verdict), None)) is None:
                continue
            if verdict == "likely":
                self._set("movement_type", at, guessed=True)
            elif verdict == "open":
                why, label = (
                    "If it tells issues from receipts, not every row is demand.",
                    _LABELS["movement_type"],
                )
                self._given.complaints.append(self.readings[at].ask(why, label, IGNORE))
            else:
                self.readings[at].guess("is no kind of transaction, so every row is demand")
            return

    def _may_count(self, at: int) -> bool:
        return may_count(self.readings[at].name, self._filled[at])

    def _settle_quantity(self) -> None:
        given, numbers = self._given, [at for at in self._unread() if self._may_count(at)]
        used = [at for at in numbers if hints_at_use(self.readings[at].name)]
        named = [at for at in numbers if "count" in senses_in(self.readings[at].name)]
        named = [at for at in named if self.is_typed and len(numbers) == 1]
        if len(likely := used or named) == 1:
            self._set("quantity", likely[0], guessed=True)
        elif len(likely := used or numbers) == 1:
            why = "If it is not the quantity, each row counts as one part."
            given.complaints.append(self.readings[likely[0]].ask(why, "Quantity", IGNORE))
        elif likely:
            why = (
                "no heading is known to be the Quantity. If you ignore all, each row counts as one."
            )
            asked = [self.readings[at] for at in likely]
            given.complaints.append(ask_which(given.place, "Quantity", why, asked))
        elif self.is_typed or any(contents.are_numbers(self._filled[at]) for at in self._unread()):
            given.guesses.append("each row of the history counts as one part")

    def _settle_unit(self) -> None:
        """Keep the unit that belongs to the quantity. SAP has two of each."""
        quantity = self.readings[self.at["quantity"]]
        is_entered = is_one_of(quantity.name, AS_ENTERED)
        if "unit" in self.at and self.readings[self.at["unit"]].choice:
            return
        own, other = (ENTRY_UNITS, BASE_UNITS) if is_entered else (BASE_UNITS, ENTRY_UNITS)
        if (first := self.at.get("unit")) is not None:
            self._drop("unit")
            units = [at for at in self._unread() if is_one_of(self.readings[at].name, own)]
            if units or not is_one_of(self.readings[first].name, other):
                self._set("unit", units[0] if units else first)
        if is_entered and "unit" not in self.at:
            quantity.guess("is in pieces, since the history has no Unit of entry")

    def _ask_about_receipts(self) -> None:
        """Ask before counting SAP's postings that have neither a type, a mark nor a sign."""
        if self.is_typed or DOCUMENT.key not in self.at or self._given.complaints:
            return
        reading, values = self.readings[self.at[DOCUMENT.key]], self._filled[self.at["quantity"]]
        is_signed = any((number_in(value) or 0) < 0 for value in values)
        if not reading.choice and not is_signed and is_one_of(reading.name, SAP_DOCUMENTS):
            why = (
                "These are SAP's postings without a Movement type, so receipts would count as "
                "demand. Export that column too, or say that the list has only issues."
            )
            self._given.complaints.append(reading.ask(why, f"{DOCUMENT.label}, {ONLY_ISSUES}"))
