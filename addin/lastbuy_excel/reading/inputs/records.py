"""A history as it was found: a record for each movement, or for each part and period."""

import hashlib
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from lastbuy.support import Period
from lastbuy_excel.reading.inputs.readings import Reading

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
_Value = TypeVar("_Value", bound=Hashable)


@dataclass(frozen=True, eq=False)
class Records:
    """The records of a history. `part`, `period`, `quantity` and `kind` have a value for each."""

    place: str
    names: list[str] | None
    """The names of the parts. None if they are the table's rows, or there is one without a name."""
    part: Integers
    periods: list[Period]
    period: Integers
    """Each record's index in `periods`, or -1 if its period cannot be read."""
    quantity: Floats
    """Each record's quantity: NaN if it is empty, and infinite if it cannot be read."""
    explain: Callable[[int], str]
    """The function that words why a record cannot be read."""
    in_columns: bool = False
    kinds: Sequence[str] = ()
    """The kinds of transaction."""
    kind: Integers | None = None
    kinds_column: Reading | None = None
    kinds_are_marks: bool = False
    """Whether the kinds are SAP's marks for debit and credit."""
    comes_in: NDArray[np.bool_] | None = None
    """Whether each record has such a mark for goods that come in, beside its kind."""
    units: Sequence[str] = ()
    unit: Integers | None = None
    """Each record's index in `units`, which are those of its quantity."""
    installed: "Records | None" = None
    """The installed base, as records of the same parts whose quantity is the number in use."""

    def digest(self) -> str:
        content = repr(self.periods).encode() + self.quantity.tobytes()
        content += self.installed.digest().encode() if self.installed else b""
        return hashlib.sha256(content).hexdigest()


def coded(values: Sequence[_Value]) -> tuple[list[_Value], Integers]:
    """Return the distinct values, and for each value which of those it is."""
    codes = {value: code for code, value in enumerate(dict.fromkeys(values))}
    return list(codes), np.fromiter(map(codes.__getitem__, values), np.int64, len(values))
