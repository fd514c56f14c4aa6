"""Which goods movements are demand: the issues from stock, less their reversals."""

import numpy as np
from numpy.typing import NDArray

from lastbuy._errors import refusal
from lastbuy._jit import Floats, Integers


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


def demand_by_type(quantities: Floats, signs: Integers, typed: NDArray[np.bool_]) -> Floats:
    """Return each movement's demand: negative for a reversal, and 0 if its type does not count.

    `signs` has 1 for an issue, -1 for a reversal and 0 for the rest. A movement that is not `typed`
    keeps its own sign.
    """
    demand = quantities.copy()
    issued = demand[np.isfinite(demand) & typed & (signs > 0)]
    if (issued < 0).sum() > (issued > 0).sum():  # SAP's MB51 gives the change of the stock.
        demand[typed] *= -1
    demand[signs < 0] = -np.abs(demand[signs < 0])
    demand[signs == 0] = 0
    return demand
