"""The rows of a list as one table of scenarios, in which most figures stay in their columns."""

from collections.abc import Callable, Mapping, Sequence
from itertools import repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lastbuy import Scenario
from lastbuy.support import VARIABLE, PartTable
from lastbuy_excel.reading.inputs.by_column import Batch
from lastbuy_excel.reading.inputs.values import Values

# A typed value for these can change the method, so rows only share a scenario if they agree.
_STRAIGHT = frozenset(VARIABLE) - {"variance_to_mean", "demand_uncertainty"}
# With these, something else follows from a figure that otherwise goes straight into the part.
_DERIVING = {"failures_observed", "current_interval", "mission_schedule", "price_breaks"}

Columns = Mapping[str, Sequence[float]]


class Reading(NamedTuple):
    """One row, read in full."""

    scenario: Scenario
    values: Values
    """With the estimates from its history."""
    warnings: tuple[str, ...]


class Scenarios:
    """Reads one of each set of like rows in full, and gives the others only their own figures."""

    def __init__(self, count: int, read: Callable[[int, Values | None], Reading | None]) -> None:
        """`read` takes a row and its values, if those are known. It gives None for a bad row."""
        self._read, self._readings = read, list[Reading]()
        self._like_of = np.full(count, -1)
        self._columns: dict[str, NDArray[np.float64]] = {}
        self._shared: dict[object, int] = {}

    def add(self, batch: Batch, places: Sequence[int], estimated: Columns) -> None:
        """Some rows of a batch. `estimated` has a figure for each row of the whole batch."""
        figures = {key: each for key, each in batch.columns.items() if key in _STRAIGHT}
        others = (each for key, each in batch.columns.items() if key not in (*figures, "part"))
        signatures = [
            *zip(repeat((id(batch.shared), *estimated), len(batch.indices)), *others, strict=True)
        ]
        odd = {at for at, price in enumerate(figures.get("purchase_price", ())) if not price}
        for column in (each for each in figures.values() if tuple in map(type, each)):
            odd |= {at for at, value in enumerate(column) if isinstance(value, tuple)}
        followers: dict[int, list[int]] = {}
        for at in places:
            if at not in odd and (like := self._shared.get(signatures[at])) is not None:
                followers.setdefault(like, []).append(at)
                continue
            reading = self.add_alone(batch.indices[at], batch.row(at))
            if reading and at not in odd and _can_be_shared(reading, [*figures, *estimated]):
                self._shared[signatures[at]] = len(self._readings) - 1
        for like, ats in followers.items():
            self._add_like(like, batch, ats, {**figures, **estimated})

    def _add_like(self, like: int, batch: Batch, places: Sequence[int], figures: Columns) -> None:
        """Give some rows of a batch the scenario at `like`, and store their own figures."""
        rows = [batch.indices[at] for at in places]
        self._like_of[rows] = like
        for key, own in figures.items():
            if _is_used(key, self._readings[like].values):
                if key not in self._columns:
                    self._columns[key] = np.full(len(self._like_of), np.nan)
                self._columns[key][rows] = [own[at] for at in places]

    def add_alone(self, row: int, values: Values | None) -> Reading | None:
        if reading := self._read(row, values):
            self._like_of[row] = len(self._readings)
            self._readings.append(reading)
        return reading

    def unread(self) -> list[int]:
        rows: list[int] = np.flatnonzero(self._like_of < 0).tolist()
        return rows

    def warnings(self) -> list[tuple[str, ...]]:
        known = [*(reading.warnings for reading in self._readings), ()]
        return [known[like] for like in self._like_of.tolist()]

    def table(self, rows: Sequence[int]) -> PartTable:
        likes = [reading.scenario for reading in self._readings]
        chosen = np.array(rows, np.int64)
        columns = {key: column[chosen] for key, column in self._columns.items()}
        return PartTable(likes, self._like_of[chosen], columns)


def _is_used(key: str, values: Values) -> bool:
    return values.get("repairable") is not False or key not in ("repair_cost", "repair_yield")


def _can_be_shared(reading: Reading, keys: list[str]) -> bool:
    scenario, values, _ = reading
    if values.keys() & _DERIVING or scenario.advised_part:
        return False
    return all(getattr(scenario.part, key) == values[key] for key in keys if _is_used(key, values))
