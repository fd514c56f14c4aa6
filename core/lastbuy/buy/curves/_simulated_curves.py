"""Curves of rules that no exact pass can follow."""

from collections.abc import Sequence

import numpy as np

from lastbuy._jit import Floats
from lastbuy._running import WORK_LIMIT
from lastbuy.buy.curves._curves import BoundedCurve, Curve
from lastbuy.buy.engines.grid._boxes import grid_work
from lastbuy.buy.engines.simulation._simulation import lifetime_work, simulate, standard_error
from lastbuy.buy.engines.simulation._simulation_kernel import COST
from lastbuy.buy.problem._delivery import with_opening
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._rules import Rule

_SEED, _SLOW_GRID = 2015, 2e9
_AIM, _WORST = 0.002, 0.0025  # These are standard errors, as shares of the cost.


class SimulatedCurve(BoundedCurve):
    """Base-stock levels that have to be simulated, as for batch repair with parts under way."""

    simulated = True
    _GROUP, _FEWEST, _MOST, _PILOT = 4, 20_000, 2_000_000, 10_000
    _FEWEST_OF_A_SHARE = 500

    def __init__(self, problem: Problem, rule: Rule) -> None:
        super().__init__(problem, rule)
        self._lifetimes, self._seed = 0, _SEED

    def count_for(self, share: float, stream: int) -> None:
        """Spend only this share of the effort, on failures of its own, for use in an average."""
        self._lifetimes = max(int(share * self._pilot()), self._FEWEST_OF_A_SHARE)
        self._seed = _SEED + stream

    def sharpen(self, opening: int) -> bool:
        # A rare, costly lifetime can escape the pilot run.
        error, cost = self.standard_error(opening), abs(self.outcome(opening)[0])
        more = self._enough(self._lifetimes, error, cost)
        if error <= _WORST * cost or more <= self._lifetimes:
            return False
        self._lifetimes, self._traces, self._settled = more, {}, {}
        for bounds in "cost", "reached":  # The old estimates were written into them.
            self.__dict__.pop(bounds, None)
        return True

    def _pilot(self) -> int:
        """Return the number of lifetimes to simulate, judged from a short run."""
        stock = self.problem.stock
        likely = stock + int(self.cost[stock:].argmin())
        sample = simulate(self.problem, self.rule, [likely], self._PILOT, _SEED)[0]
        costs = sample.outcomes[COST]
        return self._enough(self._PILOT, standard_error(costs), abs(float(costs.mean())))

    def _enough(self, lifetimes: int, error: float, cost: float) -> int:
        """Return the lifetimes that bring this error down to the aim, as far as affordable."""
        needed = lifetimes * (error / max(cost * _AIM, 1e-100)) ** 2
        affordable = WORK_LIMIT / 10 / lifetime_work(self.problem, self._GROUP)
        # An uncertain rate takes several times as long to play.
        most = self._MOST // (20 if self.problem.uncertain else 1)
        return int(max(min(max(needed, self._FEWEST), most, affordable), self._PILOT))

    def _group_size(self) -> int:
        return self._GROUP  # The openings of a group share the drawing of failures.

    def _follow(self, openings: list[int]) -> None:
        self._lifetimes = self._lifetimes or self._pilot()
        for start in range(0, len(openings), 2 * self._GROUP):
            group = openings[start : start + 2 * self._GROUP]
            samples = simulate(self.problem, self.rule, group, self._lifetimes, self._seed)
            for opening, sample in zip(group, samples, strict=True):
                self._errors[opening] = standard_error(sample.outcomes[COST])
                self._traces[opening] = sample.trace


class CorrectedCurve(Curve):
    """A rule with parts under way, beside a like rule with `quicker` repairs.

    The figures with quicker repairs are exact. Both worlds are simulated on the same failures, and
    only their difference is estimated, which takes far fewer lifetimes than the figures would.
    """

    simulated = True
    _FEWEST, _MOST, _FOR_SHAPE = 2000, 40_000, 1000

    def __init__(self, problem: Problem, rule: Rule, quicker: Curve) -> None:
        super().__init__(problem, rule)
        self._quicker = quicker

    def compare(self, openings: Sequence[int]) -> Floats:
        """Return costs and what is reached, from a few lifetimes; only differences are close."""
        return np.array([*map(self._outcome, openings, self._rough(openings, self._FOR_SHAPE))]).T

    def near(self, opening: int, openings: Sequence[int]) -> Floats:
        shown = np.unique([opening, *openings[:: len(openings) // 12 + 1], openings[-1]]).tolist()
        # The fewer openings there are, the more closely they will be read.
        traces = self._rough(shown, max(16 // len(shown), 1) * self._FOR_SHAPE)
        figures = np.array([*map(self._point, shown, traces)]).T
        rows = [np.interp([opening, *openings], shown, row) for row in figures]
        return self._moved(opening, np.array(rows))

    def ordering(self, opening: int) -> Curve:
        if not self.problem.part.delivery_time:
            return self
        real = with_opening(self.problem, self.rule, opening)
        return CorrectedCurve(*real, self._quicker.ordering(opening))

    def _rough(self, openings: Sequence[int], lifetimes: int) -> list[Floats]:
        groups = [[each] for each in openings] if self.problem.part.delivery_time else [[*openings]]
        curves = (self.ordering(group[0]) for group in groups)
        return [
            sample.trace
            for curve, group in zip(curves, groups, strict=True)
            for sample in simulate(curve.problem, curve.rule, group, lifetimes, _SEED)
        ]

    def _follow(self, openings: list[int]) -> None:
        coarse, quicker = self.problem.is_coarse, self._quicker.problem
        if quicker.loses_on_grid and grid_work(quicker) > _SLOW_GRID:
            # The exact figures would take longer than enough lifetimes to do without them.
            samples = simulate(self.problem, self.rule, openings, self._MOST, _SEED)
            for opening, sample in zip(openings, samples, strict=True):
                self._traces[opening] = sample.trace
                self._errors[opening] = standard_error(sample.outcomes[COST])
            return
        for opening in openings:
            # The risk of one interval rests on far fewer stock-outs than the mean does.
            fewest = self._FEWEST * (5 if self.problem.minimum.in_every_interval else 1)
            lifetimes = fewest // (4 if coarse else 1)
            exact, size = self._quicker.trace(opening), abs(self._quicker.outcome(opening)[0])
            difference, error = self._difference(opening, lifetimes)
            if not coarse and error > _WORST * size:
                needed = lifetimes * (error / max(_AIM * size, 1e-100)) ** 2
                difference, error = self._difference(opening, int(min(needed, self._MOST)))
            self._traces[opening] = np.maximum(exact + difference, 0)  # Chance may overshoot.
            self._errors[opening] = error

    def _difference(self, opening: int, lifetimes: int) -> tuple[Floats, float]:
        """Return the real trace less the quicker one, and the standard error of that in cost."""
        real, quick = (
            simulate(each.problem, each.rule, [opening], lifetimes, _SEED)[0]
            for each in (self, self._quicker)
        )
        return real.trace - quick.trace, standard_error(real.outcomes[COST] - quick.outcomes[COST])
