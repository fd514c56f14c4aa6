"""The parts of a list as the batch kernel takes them."""

import numpy as np

from lastbuy._jit import Flags, Floats
from lastbuy.advice._scenario import Scenario
from lastbuy.buy.part._method import methods_for
from lastbuy.buy.plain._plain import is_plain, plain_inputs
from lastbuy.buy.plain._plain_kernel import (
    EMPTY,
    IS_THESIS,
    KEYS,
    LAST,
    NO_MODIFICATION,
    TARGET,
    UNCERTAINTY,
    VARIANCE_TO_MEAN,
)
from lastbuy.modification._upkeep import by_policy
from lastbuy.parts._table import PartTable

_NOT_PLAIN = (np.nan,) * (len(KEYS) + 1 + len(NO_MODIFICATION))


def table_of(parts: PartTable) -> tuple[Floats, Flags]:
    """Return the kernel's row for each part, and whether it may be used."""
    table = np.array([_row(like) or _NOT_PLAIN for like in parts.likes], np.float64)
    table = table.reshape(-1, len(_NOT_PLAIN))[parts.like_of]
    for key, values in parts.columns.items():
        np.copyto(table[:, KEYS.index(key)], values, where=~np.isnan(values))
    with np.errstate(over="ignore", invalid="ignore"):  # Such rows are out of range.
        plain = parts.in_range() & is_plain(table.T)
    # The kernel prices dates and the thesis's rule only at a known rate and without a target.
    simple = (table[:, UNCERTAINTY] == 0) & (table[:, TARGET] == EMPTY)
    thesis = table[:, IS_THESIS] == 1
    plain &= simple | ((table[:, LAST] < 0) & ~thesis)
    return table, plain & ~(thesis & (table[:, VARIANCE_TO_MEAN] != 1))


def _row(scenario: Scenario) -> tuple[float, ...] | None:
    part, new, method = scenario.part, scenario.modification, scenario.method
    if scenario.advised_part or scenario.quantity is not None or not (inputs := plain_inputs(part)):
        return None
    if method != "optimal" and not (method == "thesis" and method in methods_for(part)):
        return None
    horizon = part.horizon
    modification: tuple[float, ...] = NO_MODIFICATION
    if new:
        latest = new.latest or horizon + 1
        if new.preparation is not None or new.policy == "base-stock" or latest > horizon + 1:
            return None
        if isinstance(new.demand, tuple):
            return None
        upkeep = by_policy(new, new.demand)
        modification = (
            min(latest, horizon) - 1,
            latest <= horizon,
            new.investment,
            upkeep.cost,
            upkeep.availability,
        )
    return (*inputs, method == "thesis", *modification)
