"""Planning a list of parts."""

import math
from collections.abc import Sequence

from lastbuy._errors import refusal
from lastbuy.advice._scenario import Scenario
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._order import HALF_A_CENT
from lastbuy.parts._offers import Offers
from lastbuy.parts._result import Group, PartsPlan
from lastbuy.parts._row import ADVISED, BY_METHOD
from lastbuy.parts._split import Aim, Terms
from lastbuy.parts._table import PartTable
from lastbuy.parts._variant import Variant


def plan_parts(
    parts: Sequence[Part | Scenario | Variant],
    shared_budget: float | None = None,
    aim: Aim = "cost",
    *,
    processes: bool = False,
    groups: Sequence[str | None] = (),
    pays_modifications: bool = False,
) -> PartsPlan:
    """Return the plan and the advice for each part. One that is refused does not stop the others.

    Parameters
    ----------
    parts : sequence of Part or Scenario
        The parts to plan. A scenario adds a modification or a method. A long list is quicker as a
        `lastbuy.support.PartTable`.
    shared_budget : float, optional
        The most that the orders together may cost, not discounted. `math.inf` gives the curve
        without a cap. If it is too small for the parts' own targets, some miss them, and are not
        `feasible`. If only a part's own method needs more, `plans` exceed it by the least that will
        do, and so does the advice if it cannot pay for modifications that are a must.
    aim : {"cost", "availability"}
        What the budget is spread for: the lowest total cost, or the highest system availability.
        For availability, a modification may add 10% to the cost of the list for each 1% it gains.
    processes : bool
        Whether a long list may use every core. That needs the usual `if __name__ == "__main__":`
        around the caller.
    groups : sequence of str or None
        For each part, the name of its group, if any. A group is modified on one date, by the
        earliest of its deadlines, for one investment that each of its parts must state alike.
    pays_modifications : bool
        Whether investments come out of the shared budget too, in full and not discounted.

    Returns
    -------
    PartsPlan

    Raises
    ------
    InputError
        If the budget is negative.

    Examples
    --------
    >>> from lastbuy import examples
    >>> [plan.quantity for plan in plan_parts([examples.brake_chopper()] * 2, 45_000).plans]
    [2, 1]
    """
    if aim not in ("cost", "availability"):
        raise refusal("aim", f"must be cost or availability, not {aim!r}")
    if shared_budget is not None and not shared_budget >= 0:
        raise refusal("shared_budget", f"must be 0 or more, not {shared_budget}")
    scenarios = parts if isinstance(parts, PartTable) else PartTable.of(parts)
    if groups and len(groups) != len(scenarios):
        raise refusal("groups", f"has {len(groups)} values for {len(scenarios)} parts")
    grouped: dict[str, list[int]] = {}
    for index, name in enumerate(groups):
        if name:
            grouped.setdefault(name, []).append(index)
    offers = Offers(scenarios, grouped, aim, shared_budget, processes)
    needed = 0.0 if shared_budget is None else offers.needed(shared_budget, pays_modifications)
    terms = Terms(pays_modifications, may_miss=needed > (shared_budget or 0) + HALF_A_CENT)
    advised = offers.choose(ADVISED, shared_budget, terms)
    own = offers.choose(BY_METHOD, shared_budget, terms)
    free = advised if shared_budget is None else offers.choose(ADVISED, None, Terms(False))
    indices = range(len(scenarios))
    totals = (
        Group(name, advised.dates[name], math.fsum(advised.rows[at].cost for at in members))
        for name, members in offers.groups.items()
    )
    return PartsPlan(
        plans=tuple(own.rows.get(index) or offers.refused[index] for index in indices),
        curve=own.curve,
        gap=own.gap,
        advice=tuple(map(advised.rows.get, indices)),
        advice_curve=advised.curve,
        advice_gap=advised.gap,
        groups=tuple(totals),
        without_budget=tuple(map(free.rows.get, indices)),
        needed=needed,
    )
