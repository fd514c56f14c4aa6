"""Spreading one budget over parts, and over groups of parts that share a date to modify."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from lastbuy._jit import Floats
from lastbuy.buy.part._order import HALF_A_CENT
from lastbuy.parts import _knapsack
from lastbuy.parts._result import BudgetPoint

Aim = Literal["cost", "availability"]

_CURVE_POINTS = 60
_MOST_CHOICES = 1000  # No more are kept for one group and date.
_TIE_BREAK = 1e-8
# For the aim availability, a modification may add this many percent to the cost of the whole list
# for each percent that it adds to the system's availability.
_WORTH_OF_AVAILABILITY = 10


class Terms(NamedTuple):
    """What a part may be given from a shared budget."""

    pays_modifications: bool
    may_miss: bool = False
    """Whether a part may miss its own targets, since the budget is too small for all of them."""


class Choice(NamedTuple):
    """One way to treat a part, or all parts of a group."""

    spend: float
    cost: float
    log_availability: float
    shortfall: float
    """The log of the factor by which the parts miss their own targets."""
    modifies: bool
    picks: tuple[int, ...]
    """For each part, the place of the chosen row in its offer."""
    date: int | None = None

    @staticmethod
    def of(
        pick: int, spend: float, cost: float, availability: float, shortfall: float, modifies: bool
    ) -> "Choice":
        return Choice(
            spend, cost, math.log(max(availability, 1e-300)), shortfall, modifies, (pick,)
        )


Loss = Callable[[Choice], float]


class Split(NamedTuple):
    """A choice for each part or group, with the `curve` and the `gap` of `PartsPlan`."""

    choices: list[Choice]
    curve: tuple[BudgetPoint, ...]
    gap: float


def loss_for(aim: Aim, terms: Terms) -> Loss:
    """Return what a split makes as low as it can.

    Where targets may be missed, spending nothing could cost least. So they come before the cost.
    """
    if aim == "availability":
        return lambda choice: -choice.log_availability
    if terms.may_miss:
        return lambda choice: choice.shortfall + _TIE_BREAK * math.asinh(choice.cost)
    return lambda choice: choice.cost


def together(
    by_date: Mapping[int | None, Sequence[list[Choice]]], loss: Loss, budget: float
) -> tuple[list[Choice], float]:
    """Return a group's unbeaten choices, and how much loss thinning them out may have added."""
    found: list[Choice] = []
    slack = 0.0
    for date, parts in by_date.items():
        front, lost = [Choice(0.0, 0.0, 0.0, 0.0, bool(date), (), date)], 0.0
        for choices in parts:
            front = _unbeaten(
                [_added(one, other) for one in front for other in choices], loss, budget
            )
            if (step := math.ceil(len(front) / _MOST_CHOICES)) > 1:
                losses = np.array([*map(loss, front)])
                lost += float((losses[np.arange(len(front)) // step * step] - losses).max())
                front = [*front[:-1:step], front[-1]]
        found, slack = found + front, max(slack, lost)
    return found, slack


def _added(one: Choice, other: Choice) -> Choice:
    return Choice(
        one.spend + other.spend,
        one.cost + other.cost,
        one.log_availability + other.log_availability,
        one.shortfall + other.shortfall,
        one.modifies,
        one.picks + other.picks,
        one.date,
    )


def _unbeaten(choices: list[Choice], loss: Loss, budget: float) -> list[Choice]:
    """Keep the choice that spends least, and each within the budget that gains by spending more."""
    front: list[Choice] = []
    for choice in sorted(choices, key=lambda each: (each.spend, loss(each))):
        fits = choice.spend <= budget + HALF_A_CENT
        if not front or (fits and loss(choice) < loss(front[-1])):
            front.append(choice)
    return front


def least_spend(offered: list[list[Choice]]) -> float:
    return math.fsum(min(choice.spend for choice in choices) for choices in offered)


def split(
    offered: list[list[Choice]], slack: float, budget: float, aim: Aim, terms: Terms
) -> Split:
    """Take one choice from each list, for the least loss within the budget.

    `slack` is the loss that thinning out the choices may have added. A budget that is too small
    for any split is raised to the least that will do.
    """
    losses = [loss_for(aim, terms)] * len(offered)
    if aim == "availability" and any(each.modifies for choices in offered for each in choices):
        cheapest = split(offered, 0.0, budget, "cost", terms).choices
        # What a tight budget forces on the list must not make further spending look small.
        free = (min(choices, key=lambda each: (each.shortfall, each.cost)) for choices in offered)
        worth = _WORTH_OF_AVAILABILITY * (math.fsum(abs(each.cost) for each in free) or 1)
        losses = [partial(_loss_with_modifying, each.cost, worth) for each in cheapest]
    menus = [
        [(choice.spend, loss(choice)) for choice in choices]
        for loss, choices in zip(losses, offered, strict=True)
    ]
    chosen, curve, gap = _best(offered, menus, budget)
    if aim == "cost" and not terms.may_miss:
        total = abs(math.fsum(choice.cost for choice in chosen)) or 1
        return Split(chosen, curve, (gap + slack) / total)
    return Split(chosen, curve, math.expm1(min(gap + slack, 700)))


def _loss_with_modifying(cheapest: float, worth: float, choice: Choice) -> float:
    """Count against a modification what it adds to the cost, which the budget does not limit."""
    return max(choice.cost - cheapest, 0) / worth * choice.modifies - choice.log_availability


def _best(offered: list[list[Choice]], menus: list[list[_knapsack.Item]], budget: float) -> Split:
    """Solve the knapsack. Its gap is in the units of the loss."""
    cheapest, steps = _knapsack.ladder(menus)

    def gathered(picks: Iterable[tuple[int, int]]) -> Floats:
        """Return a row of spend, cost and log availability for each pick."""
        return np.array([offered[part][index][:3] for part, index in picks]).reshape(-1, 3)

    changes = gathered((step.part, step.end) for step in steps)
    changes -= gathered((step.part, step.start) for step in steps)
    points = np.vstack([gathered(enumerate(cheapest)).sum(axis=0), changes]).cumsum(axis=0)
    least = points[0, 0]
    budget = max(budget, least)
    if len(points) > _CURVE_POINTS:
        spends = np.linspace(least, points[-1, 0], _CURVE_POINTS)
        points = points[np.unique(np.searchsorted(points[:, 0], spends))]
    curve = tuple(
        BudgetPoint(spend, cost, min(math.exp(log), 1.0)) for spend, cost, log in points.tolist()
    )
    picks, gap = _knapsack.choose(menus, cheapest, steps, budget + HALF_A_CENT)
    return Split([choices[pick] for choices, pick in zip(offered, picks, strict=True)], curve, gap)
