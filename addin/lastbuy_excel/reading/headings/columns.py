"""What each column of a table was found to be, and how that is worded for the Reading tab."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from lastbuy.support import Period, quoted
from lastbuy_excel.declaration.inputs import Exported, Field
from lastbuy_excel.reading.cells import Cell
from lastbuy_excel.reading.headings.meanings import Role
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.inputs.scalars import as_text
from lastbuy_excel.reading.text.units import counted_over, parse_unit, split_span, unit_name

HOW_TO_MAP = 'on the Reading tab, or with --column "HEADING=INPUT"'


@dataclass
class Columns:
    """The heading of each column and what it holds, by its position in the grid."""

    headings: dict[int, Cell]
    inputs: dict[int, Field] = field(default_factory=dict)
    roles: dict[int, Role] = field(default_factory=dict)
    periods: dict[int, Period] = field(default_factory=dict)
    """The columns of history, oldest first."""
    mapped: set[int] = field(default_factory=set)
    """The columns of which the user said what they are."""

    @property
    def name_column(self) -> int | None:
        """The column that names the rows."""
        for at, found in self.inputs.items():
            if found.required and not found.kind.numeric:
                return at
        return None

    @property
    def numeric(self) -> list[int]:
        """The positions of the inputs that take numbers."""
        return [at for at, found in self.inputs.items() if found.kind.numeric]

    @property
    def amounts(self) -> dict[int, Field]:
        """The inputs that are amounts of money, by position."""
        return {at: found for at, found in self.inputs.items() if found.kind.style == "money"}

    def quoted_heading(self, at: int) -> str:
        return quoted(self.headings[at].value)

    def keys_where(self, test: Callable[[Exported], object]) -> list[str]:
        """Return the keys of the inputs that exports write in a certain way."""
        return [found.key for found in self.inputs.values() if test(found.exported)]

    def having(self, role: Role) -> list[int]:
        return [at for at, found in self.roles.items() if found is role]

    def require(self, fields: Sequence[Field], given: GivenTable) -> None:
        """Complain of the first required input without a column, unless there is a complaint."""
        for wanted in fields:
            if wanted.required and wanted.key not in given.units and not given.complaints:
                given.complaints.append(
                    f'{given.place}: the column "{wanted.label}" is missing. If it has another '
                    f"heading, say so {HOW_TO_MAP}."
                )

    def set_unit(self, at: int, unit: str, given: GivenTable) -> None:
        given.units[self.inputs[at].key] = unit
        self.set_reading(at, input_reading(self.inputs[at], unit), given)

    def set_reading(self, at: int, reading: str, given: GivenTable) -> None:
        given.readings[list(self.headings).index(at)] = as_text(self.headings[at]), reading


def input_reading(found: Field, text: str) -> str:
    """Word the reading of an input's column whose unit is `text`."""
    unit = parse_unit(text, found)
    assert unit is not None
    name = ("% " if unit.percent else "") + unit_name(unit, found)
    if found.measure == "rate" and (span := split_span(text)[0]) != 1:
        name += f", over {span} {unit.time}s"
        unit = unit._replace(scale=round(unit.scale * span, 9))
    if found.exported.counts_failures and counted_over(text):
        name += ", as a count of failures"
    reading = f"{found.label}, {name}".strip(", ")
    return reading if unit.scale == 1 else f"{reading}, x {unit.scale:,.12g}"
