"""The parts of a list as the batch kernel takes them."""

from typing import NamedTuple

import numpy as np

from lastbuy._jit import Flags, Floats
from lastbuy.advice._scenario import Scenario
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._method import Method, methods_for, rule_of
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


class Tables(NamedTuple):
    """The kernel's row for each part, in each role."""

    by_method: Floats
    advised: Floats
    plain: Flags
    """Whether the part's rows may be used."""


def tables_of(parts: PartTable) -> Tables:
    own, plain = _table(parts, [_row(each.part, each, each.method) for each in parts.likes])
    if not any(each.advised_part for each in parts.likes):
        return Tables(own, own, plain)
    rows = [
        _row(each.advised_part, each, "optimal")
        if each.advised_part
        else _row(each.part, each, each.method)
        for each in parts.likes
    ]
    advised, also_plain = _table(parts, rows)
    return Tables(own, advised, plain & also_plain)


def _table(parts: PartTable, likes: list[tuple[float, ...] | None]) -> tuple[Floats, Flags]:
    """Give each part the row of its like with its own figures, and say whether that is plain."""
    table = np.array([row or _NOT_PLAIN for row in likes], np.float64)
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


def _row(part: Part, scenario: Scenario, method: Method) -> tuple[float, ...] | None:
    new = scenario.modification
    if scenario.quantity is not None or not (inputs := plain_inputs(part)):
        return None
    if rule_of(method) != "optimal" and not (method == "thesis" and method in methods_for(part)):
        return None
    horizon = part.horizon
    modification: tuple[float, ...] = NO_MODIFICATION
    if new:
        latest = new.latest or horizon + 1
        if new.preparation is not None or new.policy == "base-stock" or latest > horizon + 1:
            return None
        if isinstance(new.demand, tuple) or part.tolerated_shortage:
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
