"""The limit on each interval's risk, and how near a plan comes to those."""

import numpy as np

from lastbuy._jit import Floats
from lastbuy.buy.curves._choice import ROUNDING
from lastbuy.buy.curves._curves import Curve
from lastbuy.buy.curves._pricing import Found
from lastbuy.buy.problem._problem import Problem


class Limits:
    """A minimum availability, of whose risk each interval may get a share other than the whole."""

    def __init__(self, problem: Problem, target: float, share: float = 1.0) -> None:
        self.target, self._minimum = target, problem.minimum
        self.counts = problem.minimum.weights > 0
        self.risks: Floats = np.where(self.counts, np.minimum((1 - target) * share, 1 - 1e-9), 1.0)

    def used(self, curve: Curve, opening: int) -> Floats:
        """Return each interval's risk as a share of its limit."""
        return self._minimum.risks(curve.trace(opening)) / self.risks

    def found(self, curve: Curve, opening: int) -> Found:
        """Return a plan's figures. It reaches the target if it keeps to every limit."""
        risk = float(self.used(curve, opening).max()) * (1 - self.target)
        return Found(curve, opening, curve.point(opening)[0], 1 - risk)

    def are_met(self, found: Found) -> bool:
        return found.availability >= self.target - ROUNDING

    def best(self, plans: list[Found]) -> Found:
        """Return the cheapest plan that keeps to the limits, or else the nearest."""
        nearest = min(max(each.availability for each in plans), self.target) - ROUNDING
        return min((each for each in plans if each.availability >= nearest), key=lambda x: x.cost)
