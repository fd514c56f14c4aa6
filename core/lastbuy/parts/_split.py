"""Spreading one budget over parts, and over groups of parts that share a date to modify."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np

from lastbuy._errors import refusal
from lastbuy._jit import Floats
from lastbuy.buy.part._order import HALF_A_CENT
from lastbuy.parts import _knapsack
from lastbuy.parts._result import BudgetPoint

Aim = Literal["cost", "availability"]

_CURVE_POINTS = 60
_MOST_CHOICES = 1000  # No more are kept for one group and date.


class Choice(NamedTuple):
    """One way to treat a part, or all parts of a group."""

    spend: float
    cost: float
    log_availability: float
    picks: tuple[int, ...]
    """For each part, the place of the chosen row in its offer."""
    date: int | None = None


class Split(NamedTuple):
    """A choice for each part or group, with the `curve` and the `gap` of `PartsPlan`."""

    choices: list[Choice]
    curve: tuple[BudgetPoint, ...]
    gap: float


def choices_of(figures: Iterable[Sequence[float]]) -> list[Choice]:
    """Turn the spend, cost and availability of each row of one part into a choice."""
    return [
        Choice(spend, cost, math.log(max(chance, 1e-300)), (index,))
        for index, (spend, cost, chance) in enumerate(figures)
    ]


def together(
    by_date: Mapping[int | None, Sequence[list[Choice]]], aim: Aim, budget: float
) -> tuple[list[Choice], float]:
    """Return a group's unbeaten choices, and how much loss thinning them out may have added."""
    found: list[Choice] = []
    slack = 0.0
    for date, parts in by_date.items():
        front, lost = [Choice(0.0, 0.0, 0.0, (), date)], 0.0
        for choices in parts:
            front = _unbeaten(
                [_added(one, other) for one in front for other in choices], aim, budget
            )
            if (step := math.ceil(len(front) / _MOST_CHOICES)) > 1:
                losses = np.array([_loss(each, aim) for each in front])
                lost += float((losses[np.arange(len(front)) // step * step] - losses).max())
                front = [*front[:-1:step], front[-1]]
        found, slack = found + front, max(slack, lost)
    return found, slack


def _added(one: Choice, other: Choice) -> Choice:
    return Choice(
        one.spend + other.spend,
        one.cost + other.cost,
        one.log_availability + other.log_availability,
        one.picks + other.picks,
        one.date,
    )


def _unbeaten(choices: list[Choice], aim: Aim, budget: float) -> list[Choice]:
    """Keep the choice that spends least, and each within the budget that gains by spending more."""
    front: list[Choice] = []
    for choice in sorted(choices, key=lambda each: (each.spend, _loss(each, aim))):
        fits = choice.spend <= budget + HALF_A_CENT
        if not front or (fits and _loss(choice, aim) < _loss(front[-1], aim)):
            front.append(choice)
    return front


def split(
    offered: list[list[Choice]], slack: float, budget: float, aim: Aim, stretch: bool
) -> Split:
    """Take one choice from each list, for the least loss within the budget.

    `slack` is the loss that thinning out the choices may have added. With `stretch`, a budget that
    is too small is raised to the least that will do.
    """
    menus = [[(choice.spend, _loss(choice, aim)) for choice in choices] for choices in offered]
    cheapest, steps = _knapsack.ladder(menus)

    def gathered(picks: Iterable[tuple[int, int]]) -> Floats:
        """Return a row of spend, cost and log availability for each pick."""
        return np.array([offered[part][index][:3] for part, index in picks]).reshape(-1, 3)

    changes = gathered((step.part, step.end) for step in steps)
    changes -= gathered((step.part, step.start) for step in steps)
    points = np.vstack([gathered(enumerate(cheapest)).sum(axis=0), changes]).cumsum(axis=0)
    least = points[0, 0]
    if stretch:
        budget = max(budget, least)
    if least > budget + HALF_A_CENT:
        reason = f"the parts' own targets and deadlines need at least {least:,.2f}"
        raise refusal("shared_budget", f"{budget:,.2f} is too little: {reason}")
    if len(points) > _CURVE_POINTS:
        spends = np.linspace(least, points[-1, 0], _CURVE_POINTS)
        points = points[np.unique(np.searchsorted(points[:, 0], spends))]
    curve = tuple(
        BudgetPoint(spend, cost, min(math.exp(log), 1.0)) for spend, cost, log in points.tolist()
    )
    picks, gap = _knapsack.choose(menus, cheapest, steps, budget + HALF_A_CENT)
    chosen, gap = [choices[pick] for choices, pick in zip(offered, picks, strict=True)], gap + slack
    total = abs(math.fsum(choice.cost for choice in chosen)) or 1
    return Split(chosen, curve, gap / total if aim == "cost" else math.expm1(min(gap, 700)))


def _loss(choice: Choice, aim: Aim) -> float:
    return choice.cost if aim == "cost" else -choice.log_availability
