"""The columns of a parts list that its tabs need for every row, also for one with an error."""

from collections.abc import Iterator
from datetime import date
from typing import cast

from lastbuy.support import quoted
from lastbuy_excel.declaration.fleet import FLEET
from lastbuy_excel.reading.headings.vocabulary import vocabulary
from lastbuy_excel.reading.inputs.given import GivenTable
from lastbuy_excel.reading.inputs.table_rows import TableRows
from lastbuy_excel.reading.inputs.values import Values, as_given
from lastbuy_excel.reading.text.periods import period_in, why_no_period
from lastbuy_excel.studies.history.inputs import INTRODUCED
from lastbuy_excel.studies.last_time_buy.inputs.supply import LAST_ORDER_DATE
from lastbuy_excel.studies.parts_list.inputs import GROUP


class ExtraColumns:
    """Each row's name, deadline and group, which no Part holds."""

    def __init__(self, table: GivenTable, rows: TableRows, outer: Values) -> None:
        self._table, self._rows, self._outer = table, rows, outer
        self.faults: dict[int, str] = {}
        self.last_order_dates = cast(list[date | None], self._column(LAST_ORDER_DATE.key))
        groups = self._column(GROUP.key)
        self.groups = [None if group is None else str(group).strip() for group in groups]
        self.descriptions = table.descriptions or [""] * len(rows)
        self.introduced: dict[int, date] = {}
        for index in rows.filled(INTRODUCED.key):
            entry = rows.entry(index, INTRODUCED.key)
            if period := period_in(value := entry.cells[0].value):
                self.introduced[index] = period.start
            elif table.history or "history" in outer:
                self.faults[index] = entry.complaint(f"{quoted(value)} {why_no_period(value)}")

    def warnings(self) -> Iterator[str]:
        """Point out a column Class that may be about ships. Exports have many kinds of class."""
        if "classes" not in self._table.units and any(
            "class" in ship for ship in self._outer.get(FLEET.key, ())
        ):
            for heading, *_ in self._table.extras:
                named = vocabulary(*FLEET.columns).called(str(heading))
                if named and named.key == "class":
                    yield (
                        f"The column {quoted(heading)} is left aside; if it names the classes of "
                        'ships that have the part, call it "Classes".'
                    )

    def _column(self, key: str) -> list[object]:
        """Read a column, each distinct cell once. An empty cell takes the default."""
        default = self._outer.given.entries.get(key)
        parsed = as_given(default, []) if default and not default.blank else None
        found: list[object] = [parsed[0][0] if parsed else None] * len(self._rows)
        known: dict[object, object] = {}
        for index in self._rows.filled(key):
            if (cell := self._rows.columns[key].values[index]) not in known:
                complaints: list[str] = []
                if (parsed := as_given(self._rows.entry(index, key), complaints)) is None:
                    self.faults[index], found[index] = " ".join(complaints), None
                    continue
                values, _ = parsed
                known[cell] = values[0]
            found[index] = known[cell]
        return found
