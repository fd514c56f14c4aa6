"""The best rule and opening, by a price on the stock-outs of each interval.

Any prices give a rule, and a lower bound for every opening. The opening with the lowest bound is
followed forwards, and its prices rise where it is over a limit and fall where it is under. Once its
turns are used up they only rise, which soon gives a plan that keeps to all limits.
"""

from dataclasses import dataclass

import numpy as np

from lastbuy._jit import Flags, Floats, Integers
from lastbuy.buy.curves._curves import Curve
from lastbuy.buy.curves._methods import best_rule
from lastbuy.buy.curves._pricing import Found
from lastbuy.buy.problem._arrays import HOLDING
from lastbuy.buy.problem._estimates import price_scale
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._sizes import deviation
from lastbuy.buy.search.every_interval._limits import Limits

_INSIDE = 0.99  # Prices aim at this share of a limit.
_WIDEST_STEP, _SMALLEST_RISE = 1.4, 0.04  # These are steps in the log of a price.
_LOWEST, _HIGHEST = -3.5, 12.0  # The log of a price stays this near its first guess.
_MOST_RISES = 14
_IN_VAIN = 3.5  # An interval is out of reach if the log of its price rises by this to no effect.
_FEW_TURNS = 8  # A search with no more than these has none to spare for a second opening.


@dataclass
class _Trial:
    """The prices of one opening, as logs of their ratio to the first guess."""

    logs: Floats
    gains: Floats
    """By how much each log moves for a miss of 1 in the log of its risk."""
    misses: Floats
    in_vain: Floats
    """How far each log has risen since its interval's risk last changed."""
    rises: int = 0

    def move(self, used: Floats, least_rise: float | None) -> None:
        """Move the prices by the `used` share of each limit; with a `least_rise`, only up."""
        misses = np.log(np.maximum(used / _INSIDE, 1e-9))
        if least_rise is not None:
            self.rises += 1
            least = max(_SMALLEST_RISE, least_rise) * 1.6**self.rises
            steps = np.where(used > 1, np.maximum(self.gains * misses, least), 0)
        else:
            trend = misses * self.misses
            self.gains *= np.where(trend < 0, 0.5, np.where(trend > 0, 1.3, 1.0))
            self.gains = np.minimum(self.gains, 8.0)
            steps = self.gains * misses.clip(-1.0, 2.0)
        steps = steps.clip(-_WIDEST_STEP, _WIDEST_STEP)
        self.in_vain = np.where(self._is_same(misses), self.in_vain, 0.0) + steps
        self.misses, self.logs = misses, (self.logs + steps).clip(_LOWEST, _HIGHEST)

    def is_stuck(self, used: Floats) -> Flags:
        """Say of each interval whether its risk no longer answers to its price."""
        is_same = self._is_same(np.log(np.maximum(used / _INSIDE, 1e-9)))
        return is_same & (self.in_vain > _IN_VAIN)

    def _is_same(self, misses: Floats) -> Flags:
        return np.abs(misses - self.misses) < 1e-6


class IntervalPrices:
    """The search for one problem. Asked again, it goes on from its prices."""

    def __init__(self, problem: Problem, tolerance: float, turns: int, hurries: bool) -> None:
        """Allow so many `turns` in which prices may also fall. One that `hurries` stops sooner."""
        self._problem, self._tolerance, self._turns = problem, tolerance, turns
        self._hurries, self._logs = hurries, np.zeros(problem.flow.horizon)

    def find(self, limits: Limits, offered: Integers, cutoff: float) -> Found:
        """Return the best plan. What would cost more than `cutoff` is not improved."""
        problem, plans, tolerance = self._problem, list[Found](), self._tolerance
        guess, reach = _first_guess(problem, limits), problem.first_within_reach
        is_early, may_stick = np.arange(len(guess)) < reach, ~_can_be_bought_for(problem)
        bounds = np.full(problem.openings, np.inf)
        bounds[offered] = -np.inf
        trials, opening, logs, left = dict[int, _Trial](), None, self._logs, self._turns
        bar, spare, lows = cutoff, left // 2 if left > _FEW_TURNS else -1, list[float]()
        self._turns = left // 2
        while True:
            prices = guess * np.exp(logs)
            found = best_rule(problem, problem.priced(prices), is_priced=True)
            assert found
            least = found[1] + problem.outlays - prices @ limits.risks
            bounds, left = np.maximum(bounds, least), left - 1
            lows.append(low := float(bounds.min()))
            if self._hurries and len(lows) > 3 and low - lows[-4] < tolerance / 2 * abs(low):
                left = min(left, 0)  # The bound has stopped rising.
            if opening is None or (left > 0 and not trials.keys() & {opening, bounds.argmin()}):
                opening = int(bounds.argmin())
            curve, is_last = Curve(problem, found[0]), left <= 0
            plans.append(plan := limits.found(curve, opening))
            used = limits.used(curve, opening)
            if limits.are_met(plan) and plan.cost < bar + tolerance * abs(bar):
                bar, self._logs = min(bar, plan.cost - tolerance * abs(plan.cost)), logs
            trial = trials.setdefault(opening, _Trial(logs, 1 + 0 * logs, 0 * logs, 0 * logs))
            # Only a larger opening can mend an interval that no rule reaches.
            is_stuck = (used > 1) & (is_early | (may_stick & trial.is_stuck(used)))
            if is_stuck.any():
                bounds[: opening + 1], worst = np.inf, int((used * is_stuck).argmax())
                if bounds.min() < np.inf and not problem.reserve:
                    bounds[curve.risk_in(worst) > limits.risks[worst]] = np.inf
            elif (is_last and used.max() <= 1) or trial.rises >= _MOST_RISES:
                if self._hurries and used.max() <= 1:
                    # Other openings fall short of their bounds too.
                    bar = min(bar, (plan.cost + 2 * bounds[opening]) / 3)
                bounds[opening] = np.inf
            # A price that rises too far adds about its stake times the square of the excess.
            stake = float(prices @ (limits.risks * (used > 1))) + 1e-300
            rise = self._hurries * (tolerance * abs(plan.cost) / stake) ** 0.5 / 2
            trial.move(used, rise if is_last else None)
            if not (is_last and bounds[opening] < bar):
                if bounds.min() >= bar or (left < -spare and any(map(limits.are_met, plans))):
                    return limits.best(plans)
                opening = int(bounds.argmin())
            logs = trials.get(opening, trial).logs

    def moved(self, limits: Limits, steps: Floats, offered: Integers) -> tuple[Curve, int]:
        """Move the logs of the best prices by `steps`. Return their rule and its best opening."""
        problem, self._logs = self._problem, np.minimum(self._logs + steps, _HIGHEST)
        prices = _first_guess(problem, limits) * np.exp(self._logs)
        found = best_rule(problem, problem.priced(prices), is_priced=True)
        assert found
        best = offered[(found[1] + problem.outlays)[offered].argmin()]
        return Curve(problem, found[0]), int(best)


def _can_be_bought_for(problem: Problem) -> Flags:
    """Say of each interval whether later orders could keep it to any limit, at some price."""
    flow = problem.flow
    found = np.zeros(flow.horizon, np.bool_)
    if flow.source_from < flow.source_until:
        stop = None if problem.buys_after_expiry else problem.part.shelf_life
        found[flow.source_from + flow.lead : stop] = True
    return found


def _first_guess(problem: Problem, limits: Limits) -> Floats:
    """Price each interval by the cost of holding one more part, and the last by an order too."""
    flow, part = problem.flow, problem.part
    horizon = flow.horizon
    window = float(problem.demand[:horizon].mean()) * (min(flow.lead, horizon) + 1)
    spread = max(deviation(part, window, float(problem.variance_to_mean[0])) / 1.5, 1.0)
    waiting = part.purchase_price * (1 - problem.charges.discount + part.storage_loss + 0.02)
    costs = (problem.charges.rates[HOLDING, :horizon] + waiting) * spread
    counted = np.flatnonzero(limits.counts)
    # What is held for the last interval before an expiry is scrapped too.
    before_expiry = counted[counted < (part.shelf_life or horizon)][-1:]
    costs[np.union1d(before_expiry, counted[-1:])] += price_scale(problem)
    guess: Floats = np.maximum(costs, 1e-9) * problem.discounts[:horizon] / (1 - limits.target)
    return guess * limits.counts
