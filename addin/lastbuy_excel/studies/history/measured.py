"""The units of a history's quantities: one for each part, and whole ones to plan with."""

from collections.abc import Sequence

import numpy as np

from lastbuy.support import counted
from lastbuy_excel.reading.inputs.records import Floats, Integers, Records
from lastbuy_excel.reading.refusal import some
from lastbuy_excel.reading.text.measures import PIECE, is_divisible


def units_of_parts(
    records: Records, rows: Integers, demand: Floats, listed: Sequence[str], notes: list[str]
) -> tuple[list[str], dict[int, str]]:
    """Return each part's unit or "", and a fault for each part that is counted in several.

    `rows` has each record's part, and `listed` the unit that the list gives each part.
    """
    units, faults, others = list(listed), dict[int, str](), dict[str, None]()
    if records.unit is None:
        return units, faults
    counts = np.flatnonzero((rows >= 0) & (demand != 0))
    pairs = rows[counts] * len(records.units) + records.unit[counts]
    for record in counts[np.unique(pairs, return_index=True)[1]].tolist():
        row, unit = int(rows[record]), records.units[records.unit[record]]
        name = records.names[records.part[record]] if records.names else "the part"
        if unit and units[row] not in ("", unit):
            faults[row] = (
                f"{records.place} (History): {name} is counted in the units {units[row]} and "
                f"{unit}. Give all its quantities in one unit; in SAP, that is the base unit."
            )
        elif unit not in ("", PIECE, listed[row]):
            others[f"{name} ({unit})"] = None
        units[row] = units[row] or unit
    if others:
        notes.append(
            f"The history does not count these in pieces: {some([*others])}. Their stock and their "
            "price must be in that unit too."
        )
    return units, faults


def in_whole_units(
    demand: Floats, rows: Integers, days: Integers, units: Sequence[str], notes: list[str]
) -> Floats:
    """Round the demand of parts in metres or such, and mark any other fraction as unreadable.

    Without a unit, several fractions show that a part is measured; a single one is a slip.
    """
    known = np.where(np.isfinite(demand), demand, 0)
    is_broken = (known % 1 != 0) & (rows >= 0)
    if not is_broken.any():
        return np.where(np.isfinite(demand), demand.round(), demand)
    several = np.bincount(rows[is_broken], minlength=len(units)) > 1
    is_measured = np.array(
        [is_divisible(unit) if unit else more for unit, more in zip(units, several, strict=True)]
    )
    whole = np.where(is_broken & ~is_measured[rows], np.inf, demand)
    parts = np.unique(rows[is_broken & is_measured[rows]])
    taken = np.flatnonzero(np.isin(rows, parts) & np.isfinite(demand))
    taken = taken[np.lexsort((days[taken], rows[taken]))]
    for own in np.split(taken, np.flatnonzero(np.diff(rows[taken])) + 1) if len(taken) else ():
        whole[own] = np.diff(np.floor(demand[own].cumsum().round(9) + 0.5), prepend=0)
    if len(parts):
        notes.append(
            f"The history of {counted(len(parts), 'part')} has fractions, and is rounded to whole "
            "units. What is rounded off is carried to the part's next demand, so its total holds."
        )
    return whole
