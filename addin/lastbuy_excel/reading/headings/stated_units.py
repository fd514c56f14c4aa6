"""Units that a title, a footnote, a legend or a number format states for a table's columns."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from lastbuy.support import quoted
from lastbuy_excel.declaration.inputs import Field
from lastbuy_excel.reading.cells import Grid, is_blank
from lastbuy_excel.reading.headings.columns import Columns
from lastbuy_excel.reading.headings.meanings import DEMAND_SENSES, MONEY_SENSES, senses_in
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.text.number_formats import (
    currency_in,
    is_foreign,
    literal_in,
    without_currency,
)
from lastbuy_excel.reading.text.units import (
    is_only_a_unit,
    other_unit,
    own_unit,
    parse_unit,
    scale_name,
    split_scale,
    time_in,
    unit_shown,
)
from lastbuy_excel.reading.text.words import words

_CLAUSES = re.compile(r"[;|]|, |(?<!(?i:tsd|mio|mln))\. |\b(?:and|en|und)\b")
_PERIOD = re.compile(
    r"\b(?:per|pro|je|op) (\w+)|\b(\w+ly|\w+lijkse?|annual|\w+lich)\b|\b(\w+?)s?(?:verbruik|"
    r"verbrauch)"
)
# "Prices in k€" states a scale; "Store K", "Parts over 1000 EUR" and "2 mln euro" do not.
_NO_SCALE = re.compile(
    r"(?<!eur )\bk\b(?! eur)|\d (?:k|[ktm]eur|mln|mio|mil|duizend|thousand|cent)"
    r"|^(?!.*\b(?:x|in|per) ?(?:eur )?1 ?0).*\b1 ?000"
)
_AMOUNTS = {*words("amounts amount bedragen bedrag betrage values waarden werte eur euro euros")}
_FIGURES = {*words("all alle figures cijfers aantallen quantities")}
_SUBJECTS = {*MONEY_SENSES, *DEMAND_SENSES, "stock", "repair"}
_MOST_NOTES, _LONGEST = 200, 500

_Units = Iterator[tuple[int, str, bool]]
"""Columns, each with a unit for it and whether its heading states another."""


def apply_units(notes: Sequence[str], columns: Columns, given: GivenTable) -> bool:
    """Apply the units that the notes state, and say whether they state any for a column.

    A heading's own unit goes first. Whatever is used or overruled is noted as a guess.
    """
    stated = False
    for note in notes[:_MOST_NOTES]:
        about: set[str] = set()
        for clause in _CLAUSES.split(note[:_LONGEST]):
            about = senses_in(clause) & _SUBJECTS or about
            for units in _scales, _periods:
                for at, unit, overruled in units(clause, about, columns, given):
                    _add(unit, clause, at, columns, given, overruled)
                    stated = True
            if is_foreign(clause) and _is_about_amounts(clause):
                given.currency = currency_in(clause)
                given.guesses.append(
                    f"amounts are in {given.currency}, because of {quoted(clause.strip())}"
                )
                stated = True
    return stated


def _is_about_amounts(clause: str) -> bool:
    """Say whether a currency in a clause is that of the table, and no name or single amount."""
    rest = words(without_currency(clause))
    is_about = senses_in(clause) & MONEY_SENSES or not {*_AMOUNTS, *_FIGURES}.isdisjoint(rest)
    return bool(is_about or {*rest} <= {"in", "currency", "valuta"} or is_only_a_unit(clause))


def refuse_units_midway(
    grid: Grid, notes: Mapping[int, str], columns: Columns, given: GivenTable
) -> None:
    """Complain of a unit between the rows, which may be for those above, those below, or all."""
    for row, note in islice(notes.items(), _MOST_NOTES):
        if apply_units([note], columns, given):
            given.complaints.append(
                f"{grid.place(row, 0)}: {quoted(note)} states a unit in the middle of the table. "
                "Give all rows one unit, and state it above the table."
            )


def apply_formats(
    grid: Grid, lines: Sequence[int], columns: Columns, given: GivenTable
) -> dict[int, str]:
    """Give a column the unit in all of its formats, and return doubts about rows with another."""
    doubts = {}
    for at, field in columns.inputs.items() if grid.shows_units else ():
        cells = (grid.cell(row, at) for row in lines if field.kind.numeric)
        formats = {
            cell.row: "" if isinstance(cell.value, str) else cell.number_format
            for cell in cells
            if not is_blank(cell.value)
        }
        if len(shown := set(map(unit_shown, formats.values()))) == 1:
            (scale, time), own = shown.pop(), given.units[field.key]
            source = literal_in(next(iter(formats.values())))
            if scale != 1 and split_scale(own)[0] == 1:
                _add(scale_name(scale), source, at, columns, given)
            if time and not time_in(own) and field.measure != "plain":
                name = f"{time}s" if field.measure == "duration" else f"per {time}"
                _add(name, source, at, columns, given)
        unit = parse_unit(given.units[field.key], field)
        for row, code in formats.items():
            if unit and (other := other_unit(code, unit, field)):
                doubts[row] = (
                    f'{grid.place(row, at)}: this is formatted as "{other}", which is not the unit '
                    "of its column. Give the whole column one unit."
                )
    return doubts


def _scales(clause: str, about: set[str], columns: Columns, given: GivenTable) -> _Units:
    """Yield the columns of money to which a clause gives a scale."""
    scale = split_scale(clause)[0]
    if scale == 1 or (not is_only_a_unit(clause) and _NO_SCALE.search(" ".join(words(clause)))):
        return
    money = (
        about & MONEY_SENSES
        or not _AMOUNTS.isdisjoint(words(clause))
        or is_only_a_unit(clause)
        or currency_in(clause)
        or re.search("[kt]eur", clause, re.IGNORECASE)
    )
    chosen = {at: field for at, field in columns.amounts.items() if money}
    if about & MONEY_SENSES:
        chosen = {at: field for at, field in chosen.items() if _is_about(field, about)}
    for at, field in chosen.items():
        if (own := split_scale(given.units[field.key])[0]) != scale:
            yield at, scale_name(scale), own != 1
    if not chosen:
        given.remarks.append(f"{quoted(clause.strip())} is not applied to any column.")


def _is_about(field: Field, about: set[str]) -> bool:
    """Say whether a clause with these senses is about a field.

    Prices are purchase prices, and costs the other amounts.
    """
    own = senses_in(field.label)
    return "repair" in own if "repair" in about else not own.isdisjoint(about - {"stock"})


def _periods(clause: str, about: set[str], columns: Columns, given: GivenTable) -> _Units:
    """Yield the columns of demand to which a clause gives a period."""
    found = ("".join(groups) for groups in _PERIOD.findall(" ".join(words(clause))))
    if (time := next(filter(None, map(time_in, found)), None)) is None:
        return
    general = is_only_a_unit(clause) or not _FIGURES.isdisjoint(words(clause))
    for at, field in columns.inputs.items():
        counted = field.measure == "rate" and senses_in(field.label) & DEMAND_SENSES
        if counted and (about & DEMAND_SENSES or (general and not about)):
            own = time_in(given.units[field.key])
            if own != time:
                yield at, f"per {time}", own is not None


def _add(
    unit: str, clause: str, at: int, columns: Columns, given: GivenTable, overruled: bool = False
) -> None:
    """Add a stated unit to a column's own if it fits and is not overruled, as a guess."""
    field, reading = columns.inputs[at], columns.readings[at]
    whole = f"{given.units[field.key]} {unit}".strip()
    if overruled or parse_unit(whole, field) is None:
        reading.guess(f"is read as its heading says, in spite of {quoted(clause.strip())}")
    else:
        columns.set_input(at, field, whole)
        reading.guess(f"is read {unit}, because of {quoted(clause.strip())}")


def guess_periods(columns: Columns) -> None:
    """Note each rate whose heading gives no period, and each duration that may be in days."""
    for at, field in columns.inputs.items():
        reading = columns.readings[at]
        if any(map(time_in, (columns.given.units[field.key], reading.name, reading.choice))):
            continue
        if field.exported.often_in_days:
            reading.guess("gives no unit, so it is read in intervals")
        elif field.measure in ("rate", "interest", "loss"):
            reading.guess(f"gives no period, so it is read per {own_unit(field).time}")
