"""The best rule and opening, by a price on the stock-outs of each interval.

Any prices give a rule, and a lower bound for every opening. The opening with the lowest bound is
followed forwards, and its prices rise where it is over a limit and fall where it is under. Once its
turns are used up they only rise, which soon gives a plan that keeps to all limits.
"""

from dataclasses import dataclass

import numpy as np

from lastbuy._jit import Floats, Integers
from lastbuy.buy.curves._curves import Curve
from lastbuy.buy.curves._methods import best_rule
from lastbuy.buy.curves._pricing import Found
from lastbuy.buy.problem._arrays import HOLDING
from lastbuy.buy.problem._problem import Problem, deviation
from lastbuy.buy.search.every_interval._limits import Limits

_INSIDE = 0.99  # Prices aim at this share of a limit.
_WIDEST_STEP, _SMALLEST_RISE = 1.4, 0.04  # These are steps in the log of a price.
_LOWEST, _HIGHEST = -3.5, 12.0  # The log of a price stays this near its first guess.
_MOST_RISES = 14


@dataclass
class _Trial:
    """The prices of one opening, as logs of their ratio to the first guess."""

    logs: Floats
    gains: Floats
    """By how much each log moves for a miss of 1 in the log of its risk."""
    misses: Floats
    turns: int = 0
    rises: int = 0

    def move(self, misses: Floats, only_up: bool) -> None:
        if only_up:
            self.rises += 1
            least = _SMALLEST_RISE * 1.6**self.rises
            steps = np.where(misses > -np.log(_INSIDE), np.maximum(self.gains * misses, least), 0)
        else:
            self.turns += 1
            trend = misses * self.misses
            self.gains *= np.where(trend < 0, 0.5, np.where(trend > 0, 1.3, 1.0))
            self.gains = np.minimum(self.gains, 8.0)
            steps = self.gains * misses.clip(-1.0, 2.0)
        self.misses = misses
        self.logs = (self.logs + steps.clip(-_WIDEST_STEP, _WIDEST_STEP)).clip(_LOWEST, _HIGHEST)


class IntervalPrices:
    """The search for one problem. Asked again with other limits, it goes on from its prices."""

    def __init__(self, problem: Problem, tolerance: float, turns: int) -> None:
        """Allow about this many `turns` in which prices may also fall."""
        self._problem, self._tolerance, self._turns = problem, tolerance, turns
        self._logs = np.zeros(problem.flow.horizon)

    def find(self, limits: Limits, offered: Integers, cutoff: float) -> Found:
        """Return the best plan. What would cost more than `cutoff` is not improved."""
        problem, plans = self._problem, list[Found]()
        guess = _first_guess(problem, limits)
        bounds = np.full(problem.openings, np.inf)
        bounds[offered] = -np.inf
        trials, opening, logs, left = dict[int, _Trial](), None, self._logs, self._turns
        bar, self._turns = cutoff, min(self._turns, 2 if logs.any() else self._turns)
        while True:
            prices = guess * np.exp(logs)
            found = best_rule(problem, problem.priced(prices), is_priced=True)
            assert found
            least = found[1] + problem.outlays - prices @ limits.risks
            bounds, left = np.maximum(bounds, least), left - 1
            if opening is None or (left > 0 and not trials.keys() & {opening, bounds.argmin()}):
                opening = int(bounds.argmin())
            curve = Curve(problem, found[0])
            plans.append(plan := limits.found(curve, opening))
            used = limits.used(curve, opening)
            if limits.are_met(plan) and plan.cost < bar + self._tolerance * abs(bar):
                bar, self._logs = min(bar, plan.cost - self._tolerance * abs(plan.cost)), logs
            trial = trials.setdefault(opening, _Trial(logs, np.ones(len(logs)), 0 * logs))
            # No rule reaches the first intervals, so only a larger opening can mend those.
            is_hopeless, used[: problem.flow.lead] = used[: problem.flow.lead].max() > 1, 0.0
            is_last = left <= 0
            if is_hopeless and offered.max() > opening:
                bounds[: opening + 1] = np.inf
            elif (is_last and used.max() <= 1) or trial.rises >= _MOST_RISES:
                bounds[opening] = np.inf
            trial.move(np.log(np.maximum(used / _INSIDE, 1e-9)), is_last)
            has_plan = any(map(limits.are_met, plans))
            if not (is_last and bounds[opening] < bar):
                if bounds.min() >= bar or (has_plan and left < -self._turns // 2):
                    return limits.best(plans)
                opening = int(bounds.argmin())
            logs = trials.get(opening, trial).logs


def _first_guess(problem: Problem, limits: Limits) -> Floats:
    """Price each interval by what one more part on the shelf costs, and the last by an order too."""
    flow, part = problem.flow, problem.part
    horizon = flow.horizon
    window = float(problem.demand[:horizon].mean()) * (min(flow.lead, horizon) + 1)
    spread = max(deviation(part, window, float(problem.variance_to_mean[0])) / 1.5, 1.0)
    waiting = part.purchase_price * (1 - problem.charges.discount + part.storage_loss + 0.02)
    costs = (problem.charges.rates[HOLDING, :horizon] + waiting) * spread
    costs[np.flatnonzero(limits.counts)[-1]] += problem.price_scale
    guess: Floats = np.maximum(costs, 1e-9) * problem.discounts[:horizon] / (1 - limits.target)
    return guess * limits.counts
