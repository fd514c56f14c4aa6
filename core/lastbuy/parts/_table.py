"""A list of parts in columns, since making each `Part` would take longer than solving it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import overload

import numpy as np

from lastbuy._description import LARGEST, within
from lastbuy._jit import Flags, Floats, Integers
from lastbuy.advice._scenario import Scenario
from lastbuy.buy.part._inputs import Part
from lastbuy.parts._variant import VARIABLE, Variant, in_full

DEMAND_FACTOR = "demand_factor"


class PartTable(Sequence[Scenario]):
    """A list in which each row is like one of a few scenarios, but for its figures in the columns.

    Asking for a row makes its scenario, and raises `InputError` as `Part` does.

    Parameters
    ----------
    likes : list of Scenario
        The scenarios, which hold all that is not in the columns.
    like_of : ndarray
        For each row, the place of its scenario in `likes`.
    columns : dict
        A number for each row, under the key of an input of `VARIABLE`. NaN leaves it as it is.
        The key "demand_factor" multiplies the demand of every interval.
    """

    def __init__(
        self, likes: list[Scenario], like_of: Integers, columns: dict[str, Floats]
    ) -> None:
        self.likes, self.like_of, self.columns = likes, like_of, columns
        self._variants: dict[int, Variant] = {}
        self._beyond_columns: list[int] = []

    @staticmethod
    def of(parts: Sequence[Part | Scenario | Variant]) -> "PartTable":
        """Return the table of these parts. Rows with the very same object share one like."""
        table = PartTable([], np.zeros(len(parts), np.int64), {})
        places: dict[int, int] = {}
        for row, part in enumerate(parts):
            like = part.like if isinstance(part, Variant) else part
            table.like_of[row] = places.setdefault(id(like), len(places))
            if len(places) > len(table.likes):
                table.likes.append(Scenario(like) if isinstance(like, Part) else like)
            if isinstance(part, Variant):
                table._enter(row, part)
        return table

    def __len__(self) -> int:
        return len(self.like_of)

    @overload
    def __getitem__(self, row: int) -> Scenario: ...
    @overload
    def __getitem__(self, row: slice) -> Sequence[Scenario]: ...
    def __getitem__(self, row: int | slice) -> Scenario | Sequence[Scenario]:
        if isinstance(row, slice):
            return [self[at] for at in range(len(self))[row]]
        if row in self._variants:
            return in_full(self._variants[row])
        own: dict[str, float] = {}
        for key, column in self.columns.items():
            if not math.isnan(figure := float(column[row])):
                whole = (
                    key != DEMAND_FACTOR
                    and Part.describe()[key].shape == "whole"
                    and figure.is_integer()
                )
                own[key] = int(figure) if whole else figure
        like, factor = self.like(row), own.pop(DEMAND_FACTOR, None)
        if factor is None:
            return in_full(Variant(like, tuple(own), tuple(own.values()))) if own else like

        def scaled(part: Part) -> Part:
            demand = np.multiply(own.get("demand", part.demand), factor).tolist()
            return part.replace(**own | {"demand": demand})

        advised = like.advised_part and scaled(like.advised_part)
        return replace(like, part=scaled(like.part), advised_part=advised)

    def like(self, row: int) -> Scenario:
        """Return the scenario that holds all of this row but its own figures."""
        return self.likes[int(self.like_of[row])]

    def in_range(self) -> Flags:
        """Say of each row whether the columns hold all of it and each figure is allowed alone."""
        found = np.ones(len(self), np.bool_)
        found[self._beyond_columns] = False
        for key, values in self.columns.items():
            about = Part.describe()["demand" if key == DEMAND_FACTOR else key]
            allowed = within(about, values) & (np.abs(values) <= LARGEST)
            if about.shape == "whole":
                allowed &= values == np.floor(values)
            found &= allowed | np.isnan(values)
        return found

    def _enter(self, row: int, variant: Variant) -> None:
        self._variants[row] = variant
        for key, figure in zip(variant.keys, variant.figures, strict=True):
            if key not in VARIABLE or not isinstance(figure, int | float) or math.isnan(figure):
                self._beyond_columns.append(row)
                return
            if key not in self.columns:
                self.columns[key] = np.full(len(self), np.nan)
            self.columns[key][row] = figure
