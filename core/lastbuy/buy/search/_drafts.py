"""The way from a search on a coarse forecast to a plan whose figures are exact.

The opening that wins there is followed in full. Levels of repair are quick to find anew, so their
price is tuned in full too. Any other rule is taken over as it is: if it misses the goal, or passes
it by more than is cheap, the coarse search aims off by the difference and is asked again.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from lastbuy._jit import Floats
from lastbuy.buy.curves._choice import Goal, pick
from lastbuy.buy.curves._curves import Curve, DraftedCurve
from lastbuy.buy.curves._pricing import Found, Pricing
from lastbuy.buy.engines.grid._boxes import grid_work
from lastbuy.buy.engines.levels import _levels
from lastbuy.buy.problem._arrays import MODIFIED
from lastbuy.buy.problem._coarse import adapted, thinned
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._rules import ALWAYS
from lastbuy.buy.search import _thresholds as thresholds
from lastbuy.buy.search._question import Question
from lastbuy.buy.search._under_way import Shift, best_shift
from lastbuy.buy.search.every_interval._following import follow_drafts

_HEADROOM = (
    1.025  # A draft's price is raised by this, so that the first rule in full mostly passes.
)


def from_drafts(problem: Problem, goal: Goal, question: Question) -> Found:
    """Return the best plan for the full `problem`, by asking a `question` on its coarse copy."""
    if problem.on_grid and problem.repairs and grid_work(problem) > thresholds.LARGE_GRID:
        problem = thinned(problem, thresholds.GRID_OUTLOOKS, thresholds.GRID_TAIL)
    if goal.min_availability and question.steers_each_interval(goal):
        return follow_drafts(problem, goal.min_availability, question)
    follower = _Follower(problem, goal, question)
    follower.start_from(goal, question.find(goal, only_opening=follower.tunes))
    target = goal.min_availability
    if (
        target
        and problem.outruns_its_state
        and not (problem.is_coarse or problem.reserve or question.is_slow)
    ):
        follower.tune_by_simulation()
    if not target or problem.outruns_its_state or (problem.reserve and question.is_slow):
        return follower.best()
    if follower.tunes and target > thresholds.HIGH_TARGET:
        follower.step_down()
    # A smaller order may just have missed the target in the draft. And the draft may have overrated
    # its winner, which shows in the cost where that was tuned, and else in the aim.
    overstated = thresholds.OVERSTATED * (1 - target)
    for leeway in [0.0, overstated] if follower.tunes else [overstated]:
        best, (aim, draft) = follower.best(), follower.last
        aimed, cost = (target, best.cost) if follower.tunes else (aim.min_availability, draft.cost)
        easier = aim._replace(min_availability=(aimed or target) - leeway)
        cutoff = cost - best.price * leeway - thresholds.CLOSE * abs(cost)
        if goal.met(*best.figures) and question.leave_out(each.opening for each in follower.plans):
            rival = question.find(easier, cutoff, follower.tunes)
            if rival.cost < cutoff and easier.met(*rival.figures):
                follower.start_from(easier, rival, tries=1 if follower.tunes else 2)
    return follower.best()


class _Follower:
    """The plans that were followed in full, and the ways to add better ones."""

    def __init__(self, problem: Problem, goal: Goal, question: Question) -> None:
        self._problem, self._goal, self._question = problem, goal, question
        self._followed: set[tuple[Curve, int]] = set()
        self.tunes = not (problem.on_grid or problem.flow.source_until) and goal.budget is None
        self._shift: Shift | None = None
        self.plans: list[Found] = []
        self.last: tuple[Goal, Found]
        """The latest aim, and its draft."""

    def best(self) -> Found:
        goal, (cost, availability) = self._goal, np.array([each.figures for each in self.plans]).T
        return self.plans[pick(cost, availability if goal.has_targets else None, goal)[0]]

    def start_from(self, aim: Goal, draft: Found, tries: int = thresholds.TRIES) -> None:
        """Follow a draft, then aim off and draft again until a plan is close to the goal."""
        goal, first = self._goal, len(self.plans)
        for attempt in range(1, tries + 1):
            if (draft.curve, draft.opening) in self._followed:
                return
            self._followed.add((draft.curve, draft.opening))
            self.plans.append(found := self._follow(draft))
            self.last = aim, draft
            if not goal.has_targets:
                return
            was_nearest = not aim.met(*draft.figures)
            aim, spare = _aim_off(goal, draft, found, 2.0 ** (attempt - 1))
            met = any(goal.met(*each.figures) for each in self.plans[first:])
            # Beside parts under way, the first draft is further off.
            enough = thresholds.TRIES_ONCE_MET + found.curve.simulated
            if met and (self.tunes or attempt >= enough):
                return
            # Aiming closer than a simulation can tell would only chase its noise.
            noise = found.curve.standard_error(found.opening)
            is_close = 0 <= spare <= max(thresholds.CLOSE * abs(found.cost), noise)
            if is_close or attempt == tries or (was_nearest and not met):
                return
            # If tuning did not bring this opening to the target, no rule will.
            if self.tunes and not self._question.leave_out([found.opening]):
                return
            draft = self._question.find(aim, only_opening=self.tunes)

    def step_down(self) -> None:
        """Follow ever smaller orders in full, for as long as that gives a better plan."""
        (_, draft), best, offered = self.last, self.best(), self._question.offered
        while self._goal.met(*best.figures) and len(smaller := offered[offered < best.opening]):
            start = draft._replace(opening=int(smaller.max()), price=max(best.price, draft.price))
            self.plans.append(self._follow(start))
            if (best := self.best()) is not self.plans[-1]:
                return

    def tune_by_simulation(self) -> None:
        """Search the price anew, for the best opening and for the next smaller one.

        Aiming off can end well above the target, when it has had to change the opening.
        """
        best, offered, target = self.best(), self._question.offered, self._goal.min_availability
        if target is None or not self._goal.met(*best.figures):
            return
        price = max(best.price, *(each.price for each in self.plans))
        margin = max(thresholds.CLOSE * abs(best.cost), best.curve.standard_error(best.opening))
        for opening in best.opening, *np.sort(offered[offered < best.opening])[-1:].tolist():
            cost, availability = best.curve.near(best.opening, [opening])[:, 0]
            # At this price of a stock-out, that is the least that the opening could cost.
            if cost + best.price * (target - availability) < self.best().cost - margin:
                at = partial(self._simulated_at, self._problem_of(self.last[1]))
                if found := self._priced(at, opening, price):
                    self.plans.append(found)

    def _simulated_at(self, problem: Problem, price: float) -> Curve | None:
        if (drafted := self._question.at(price)) is None or self._shift is None:
            return None
        rule = adapted(drafted.rule, drafted.problem.forecast, problem.forecast)
        return self._shift.curve(problem, Curve(problem.quicker(), rule))

    def _problem_of(self, found: Found) -> Problem:
        return self._problem.varied(last_quantity=found.curve.problem.last_quantity)

    def _priced(
        self, at: Callable[[float], Curve | None], opening: int, price: float
    ) -> Found | None:
        """Return the cheapest rule of any price with which an opening meets the goal."""

        def figures(curve: Curve) -> Floats:
            return np.array(curve.outcome(opening))[:, None]

        pricing = Pricing(at, thresholds.CLOSE_IF_TUNED, price, figures)
        found = pricing.best(self._goal, np.zeros(1, np.int64))
        return found and found._replace(opening=opening)

    def _follow(self, draft: Found) -> Found:
        problem = self._problem_of(draft)
        if self.tunes and (tuned := self._tuned(problem, draft)):
            return tuned
        rule = adapted(draft.curve.rule, draft.curve.problem.forecast, problem.forecast)
        curve: Curve = DraftedCurve(problem, rule, draft.curve)
        opening = draft.opening
        if problem.outruns_its_state:
            quicker, offered = Curve(problem.quicker(), rule), self._question.offered
            self._shift = self._shift or best_shift(problem, quicker, draft, self._goal, offered)
            curve = self._shift.curve(problem, quicker)
            opening = self._shift.opening(offered, opening)
        return Found(curve, opening, *curve.outcome(opening), draft.price)

    def _tuned(self, problem: Problem, draft: Found) -> Found | None:
        """Find the levels for the draft's opening anew. Return None if levels do not apply."""
        opening, levels = draft.opening, draft.curve.rule.levels
        highest = int(levels[levels < ALWAYS].max(initial=0))

        def at(price: float) -> Curve | None:
            rule = _levels.levels_at(problem, price, highest)
            if not _levels.applies(problem, rule):
                return None
            return DraftedCurve(problem, rule, draft.curve)

        if not (target := self._goal.min_availability):
            curve = at(0.0)
            return Found(curve, opening, *curve.outcome(opening)) if curve else None
        within_reach = draft.availability >= target - thresholds.OVERSTATED * (1 - target)
        price = _HEADROOM * draft.price if within_reach else math.inf
        return self._priced(at, opening, price)


def _aim_off(goal: Goal, draft: Found, found: Found, caution: float) -> tuple[Goal, float]:
    """Return the goal for the next draft, and the money that this plan has to spare.

    That is below 0 if it misses. The aim is a little inside the goal, by more with more `caution`.
    """
    (budget, target), margin, spare = (
        goal,
        caution * thresholds.CLOSE / 4 * abs(found.cost),
        math.inf,
    )
    if budget is not None:
        spare = budget - found.cost
        budget = draft.cost + spare - margin
    if target is not None and (spare >= 0 or found.availability >= target):
        # With a modification in reserve, a draft counts the time after it at the target.
        kept = 1 - found.curve.trace(found.opening)[:, MODIFIED].cumsum().mean()
        allowed, surplus = 1 - target, float(kept) * (found.availability - target)
        spare = surplus * draft.price if surplus >= 0 else -1.0
        inside = min(margin / draft.price, 0.01 * caution * allowed) if draft.price else 0.0
        scale = (allowed - inside) / max(allowed - surplus, 1e-12)
        target = 1 - min(max(1 - draft.availability, 1e-9) * scale, 1.0)
    return Goal(budget, target), spare
