"""Which goods movements are demand: the issues from stock, less their reversals."""

import re
from collections.abc import Sequence

import numpy as np

from lastbuy._errors import refusal
from lastbuy._jit import Floats, Integers

USUAL_ISSUES = ("201", "261")
"""SAP's movement types for an issue to a cost centre and to an order."""

_MOST_NAMED = 8


def demand_by_sign(quantities: Floats, notes: list[str]) -> Floats:
    """Return the demand of movements without a type. A return is negative."""
    below, above = int((quantities < 0).sum()), int((quantities[np.isfinite(quantities)] > 0).sum())
    if below > 9 * above:
        notes.append("The history's quantities are negative, and are read as issues.")
        return -quantities
    if below > max(above, 2):
        raise refusal(
            "quantities",
            "most quantities are negative, so the others may be receipts. Add the column Movement "
            "type, or give only the issues",
        )
    return quantities.copy()


def demand_by_type(
    quantities: Floats,
    types: Sequence[str],
    type_of: Integers,
    wanted: Sequence[str],
    notes: list[str],
) -> Floats:
    """Return each movement's demand: negative for a reversal, and 0 if its type does not count.

    `type_of` has each movement's place among the `types`. One with an empty type is an issue.
    """
    reversals = _reversals(wanted)
    issues = [each for each in wanted if each not in reversals]
    sign = np.array([(each in issues or not each) - (each in reversals) for each in types])
    signs, typed = sign[type_of], np.array([bool(each) for each in types])[type_of]
    if not signs.any():
        raise refusal(
            "movement_types",
            f"no movement has the type {' or '.join(issues)}; the history has "
            f"{', '.join(sorted(types)[:_MOST_NAMED])}. Give the types that are demand",
        )
    if others := sorted(each for each, counts in zip(types, sign, strict=True) if not counts):
        named = ", ".join(others[:_MOST_NAMED]) + (" and others" if others[_MOST_NAMED:] else "")
        notes.append(
            f"Movements of type {', '.join(issues)} count as demand, less their reversals; the "
            f"{int((signs == 0).sum()):,} of type {named} do not. Movement types changes that."
        )
    demand = quantities.copy()
    issued = demand[np.isfinite(demand) & typed & (signs > 0)]
    if (issued < 0).sum() > (issued > 0).sum():  # SAP's MB51 gives the change of the stock.
        demand[typed] *= -1
    demand[signs < 0] = -np.abs(demand[signs < 0])
    demand[signs == 0] = 0
    return demand


def _reversals(types: Sequence[str]) -> set[str]:
    """Return the types that reverse these. SAP gives an odd type's reversal the next number."""
    odd = (each for each in types if re.fullmatch(r"\w\d[13579]", each))
    return {f"{each[0]}{int(each[1:]) + 1:02}" for each in odd}
