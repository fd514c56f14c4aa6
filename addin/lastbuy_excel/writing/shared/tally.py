"""How a workbook notices an edit in tables that are too long to send to Python each time.

A plain formula counts and adds up their cells, and each button notes the outcome. A number
also counts by its place. It misses texts that change places, and a text that is replaced by
another of the same length.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from lastbuy_excel.declaration.headings import HEADINGS
from lastbuy_excel.declaration.inputs import InputTable
from lastbuy_excel.declaration.outputs import Action
from lastbuy_excel.declaration.styles import serial

TALLY_NAME = "lastbuy_tally"
CHOICES = f"INDEX({HEADINGS.range_name},0,2)"
# No round change in a value offsets these weights.
_PER_CELL, _PER_LETTER = 0.6180339887, 0.4142135624
_DOWN, _ACROSS, _PLACES = 6151, 3331, 9973


def noted_name(action: Action) -> str:
    """Return the name of the cell in which a button notes the tally."""
    return f"lastbuy_tallied_{action.key}"


def unchanged(action: Action) -> str:
    """Return a formula that says whether the tally is still what a button noted.

    It has a tolerance, since a sum depends a little on the order of its terms.
    """
    return f"ABS({TALLY_NAME}-{noted_name(action)})<=1E-12*ABS({TALLY_NAME})"


def formula(tables: Iterable[InputTable]) -> str:
    """Return the formula for the tally of these tables."""
    terms = []
    for name in (table.range_name for table in tables):
        if name == HEADINGS.range_name:  # A button rewrites all of it but the user's choices.
            letters = f'LEN({CHOICES})*CODE({CHOICES}&" ")'
            terms.append(f"{_PER_LETTER}*SUMPRODUCT({letters}*(ROW({name})>MIN(ROW({name}))))")
            continue
        rows = f"MIN(ROWS({name}),COUNTA(INDEX({name},0,1))+100)"
        columns = f"MIN(COLUMNS({name}),COUNTA(INDEX({name},1,0))+2)"
        used = f"INDEX({name},1,1):INDEX({name},{rows},{columns})"
        letters = f"SUMPRODUCT(ISTEXT({used})*LEN({used}))"
        down, across = (
            f"({axis}({used})-MIN({axis}(INDEX({name},1,1))))" for axis in ("ROW", "COLUMN")
        )
        placed = f"SUMPRODUCT({used},MOD({_DOWN}*{down}+{_ACROSS}*{across},{_PLACES}))/{_PLACES}"
        sums = f"SUM({name})+{placed}+{_PER_LETTER}*{letters}"
        terms.append(f"{_PER_CELL}*COUNTA({name})+IFERROR({sums},0)")
    return "+".join(terms)


def tally(tables: Mapping[str, Sequence[Sequence[object]]]) -> float:
    """Compute what the formula gives for tables written with these columns, headings first."""
    chosen = (
        [str(text) for text in tables[HEADINGS.key][1][1:] if text]
        if HEADINGS.key in tables
        else []
    )
    return _PER_LETTER * sum(len(text) * ord(text[0]) for text in chosen) + math.fsum(
        _PER_CELL + _term(value, (_DOWN * down + _ACROSS * across) % _PLACES / _PLACES)
        for key, columns in tables.items()
        if key != HEADINGS.key
        for across, column in enumerate(columns)
        for down, value in enumerate(column)
        if value not in (None, "")
    )


def _term(value: object, place: float) -> float:
    if isinstance(value, bool):
        value = "yes" if value else "no"
    if isinstance(value, float | int):
        return value * (1 + place) if math.isfinite(value) else 0
    if isinstance(value, date):
        return serial(value) * (1 + place)
    return _PER_LETTER * len(str(value))
