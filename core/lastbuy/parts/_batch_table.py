"""The parts of a list as the batch kernel takes them."""

from typing import NamedTuple

import numpy as np

from lastbuy._jit import Flags, Floats
from lastbuy.advice._scenario import Scenario
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._method import Method, methods_for, rule_of
from lastbuy.buy.plain._plain import is_plain, plain_inputs
from lastbuy.buy.plain._plain_kernel import (
    DELIVERY,
    EMPTY,
    EXTENSION,
    FAILURES,
    FLEET,
    INSTALLED,
    IS_THESIS,
    KEYS,
    LAST,
    NO_MODIFICATION,
    SHARES,
    TARGET,
    UNCERTAINTY,
    VARIANCE_TO_MEAN,
)
from lastbuy.modification._upkeep import by_policy
from lastbuy.parts._table import DEMAND_FACTOR, PartTable

_NOT_PLAIN = (np.nan,) * (len(KEYS) + 2 + len(NO_MODIFICATION))


class Tables(NamedTuple):
    """The kernel's row for each part, in each role."""

    by_method: Floats
    advised: Floats
    plain: Flags
    """Whether the part's rows may be used."""
    fleets: Floats
    """The fleet plans that the rows refer to."""


_Fleets = dict[tuple[tuple[float, ...], ...], int]
"""The place of each fleet plan."""


def tables_of(parts: PartTable) -> Tables:
    plans: _Fleets = {}
    rows = [_row(each.part, each, each.method, plans) for each in parts.likes]
    advised = own = _table(parts, rows)
    if any(each.advised_part for each in parts.likes):
        rows = [
            _row(each.advised_part, each, "optimal", plans) if each.advised_part else row
            for each, row in zip(parts.likes, rows, strict=True)
        ]
        advised = _table(parts, rows)
    fleets = np.zeros((len(plans), 2, max((len(plan[0]) for plan in plans), default=0)))
    for plan, place in plans.items():
        fleets[place, :, : len(plan[0])] = plan
    return Tables(own[0], advised[0], own[1] & advised[1], fleets)


def _table(parts: PartTable, likes: list[tuple[float, ...] | None]) -> tuple[Floats, Flags]:
    """Give each part the row of its like with its own figures, and say whether that is plain."""
    table = np.array([row or _NOT_PLAIN for row in likes], np.float64)
    table = table.reshape(-1, len(_NOT_PLAIN))[parts.like_of]
    for key, values in parts.columns.items():
        is_given = ~np.isnan(values)
        if key == DEMAND_FACTOR:
            continue
        if key == "demand":  # One demand for all intervals takes the place of a fleet plan's.
            table[is_given & (table[:, FLEET] >= 0)] = np.nan
        np.copyto(table[:, KEYS.index(key)], values, where=is_given)
    table[:, FAILURES] *= np.nan_to_num(parts.columns.get(DEMAND_FACTOR, 1.0), nan=1.0)
    with np.errstate(over="ignore", invalid="ignore"):  # Such rows are out of range.
        plain = parts.in_range() & is_plain(table.T)
    # The kernel prices dates and the thesis's rule only at a known rate and without a target.
    simple = (table[:, UNCERTAINTY] == 0) & (table[:, TARGET] == EMPTY)
    thesis = table[:, IS_THESIS] == 1
    plain &= simple | ((table[:, LAST] < 0) & ~thesis)
    steady = (table[:, FLEET] < 0) & (table[:, [DELIVERY, EXTENSION]] == 0).all(axis=1)
    plain &= steady | (table[:, LAST] < 0)
    return table, plain & ~(thesis & (table[:, VARIANCE_TO_MEAN] != 1))


def _row(
    part: Part, scenario: Scenario, method: Method, plans: _Fleets
) -> tuple[float, ...] | None:
    new, fleet, instead = scenario.modification, EMPTY, dict[str, float]()
    if changes := tuple in (type(part.demand), type(part.installed_base)):
        instead = {"demand": float(np.mean(part.demand)), "installed_base": EMPTY}
    if scenario.quantity is not None or not (inputs := plain_inputs(part, **instead)):
        return None
    if changes:
        plan = np.empty((2, part.horizon))
        plan[SHARES] = np.divide(part.demand, instead["demand"] or 1)
        plan[INSTALLED] = EMPTY if part.installed_base is None else part.installed_base
        fleet = plans.setdefault(tuple(map(tuple, plan.tolist())), len(plans))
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
    return (*inputs, fleet, method == "thesis", *modification)
