"""Which plan wins, given a budget, a minimum availability, both or neither."""

from typing import NamedTuple

import numpy as np

from lastbuy._jit import Flags, Floats, Integers
from lastbuy.buy.curves._curves import Curve

TIE, UNCERTAIN_TIE = 1e-9, 1e-6  # An uncertain rate has coarser cuts.
ROUNDING = 1e-12


class Goal(NamedTuple):
    """A budget and a minimum availability, each of which may be missing."""

    budget: float | None
    min_availability: float | None

    @property
    def has_targets(self) -> bool:
        return self.budget is not None or self.min_availability is not None

    def as_ceiling(self, spent: float = 0.0) -> "Goal":
        """Return the goal if the budget is no sum to spend, and this much of it is `spent`.

        A ceiling only matters beside a minimum availability, which it can make a plan miss.
        """
        budget, target = self
        return Goal(None if budget is None or target is None else budget - spent, target)

    def met(self, cost: float, availability: float) -> bool:
        within = self.budget is None or cost <= self.budget * (1 + ROUNDING)
        return within and availability >= (self.min_availability or 0.0) - ROUNDING

    def affords(self, cost: Floats) -> Flags:
        return cost <= (np.inf if self.budget is None else self.budget * (1 + ROUNDING))

    def reaches(self, availability: Floats) -> Flags:
        return availability >= (self.min_availability or 0.0) - ROUNDING


def pick(cost: Floats, availability: Floats | None, goal: Goal) -> list[int]:
    """Return the winner's index, then those of the plans that set the bar it had to tie with.

    If no plan meets the goal, the nearest wins: the most available within the budget, or else
    the cheapest.
    """
    bars = []
    if availability is not None and (affordable := goal.affords(cost)).any():
        allowed = affordable & goal.reaches(availability)
        if goal.min_availability is None or not allowed.any():
            bars.append(int(np.where(affordable, availability.round(12), -1).argmax()))
            allowed = affordable & (availability >= availability[bars[0]] - TIE)
        cost = np.where(allowed, cost, np.inf)
    cheapest = int(cost.argmin())
    lowest = float(cost[cheapest])
    return [int((cost <= lowest + TIE * abs(lowest)).argmax()), cheapest, *bars]


def choose(curve: Curve, goal: Goal, offered: Integers) -> int:
    """Return the best opening, the first of equals.

    Bounds are optimistic, so a winner whose figures are exact stands.
    """
    while True:
        cost, availability = curve.figures(goal.has_targets)
        found = pick(cost[offered], None if availability is None else availability[offered], goal)
        leaders = [int(offered[index]) for index in found]
        if not curve.settle(leaders) and not curve.sharpen(leaders[0]):
            return leaders[0]
