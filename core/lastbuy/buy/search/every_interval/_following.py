"""The way from a draft to a plan that keeps to every limit in the full problem."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lastbuy.buy.curves._choice import Goal
from lastbuy.buy.curves._curves import Curve, DraftedCurve
from lastbuy.buy.curves._pricing import Found
from lastbuy.buy.engines.levels import _levels
from lastbuy.buy.problem._coarse import adapted
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._rules import ALWAYS
from lastbuy.buy.search import _thresholds as thresholds
from lastbuy.buy.search._under_way import Shift
from lastbuy.buy.search.every_interval._limits import Limits
from lastbuy.buy.search.every_interval._topping_up import repairs_can_wait

if TYPE_CHECKING:
    from lastbuy.buy.search._question import Question

_FIRST_SHARE, _CAUTION = 0.985, 0.01
_NEARBY, _LEAST_NEARBY = 4, 0.85


def follow_drafts(problem: Problem, target: float, question: "Question") -> Found:
    """Return the best plan for the full `problem`, by asking a `question` on its coarse copy."""
    follow = _topped_up if repairs_can_wait(problem) else _aimed_off
    limits = Limits(problem, target)
    best = limits.best(follow(problem, limits, question))
    return Found(best.curve, best.opening, *best.curve.outcome(best.opening))


def _topped_up(problem: Problem, limits: Limits, question: "Question") -> list[Found]:
    """Top up in full each opening that the draft, with a little leeway, finds could be the best."""
    goal, plans, cutoff = Goal(None, limits.target), list[Found](), np.inf
    question.aim_at(1 + thresholds.OVERSTATED)
    for _ in range(thresholds.TRIES):
        draft = question.find(goal, cutoff)
        if plans and (draft.cost >= cutoff or (cutoff < np.inf and not limits.are_met(draft))):
            break
        full = problem.varied(last_quantity=draft.curve.problem.last_quantity)
        levels = draft.curve.rule.levels
        free = _levels.levels_at(full, 0.0, int(levels[levels < ALWAYS].max(initial=0)))
        rule, trace = _levels.topped_up(full, free, draft.opening, limits.risks)
        curve = DraftedCurve(full, rule, draft.curve).with_trace(draft.opening, trace)
        plans.append(plan := limits.found(curve, draft.opening))
        if limits.are_met(plan):
            cutoff = min(cutoff, plan.cost - 2 * thresholds.CLOSE * abs(plan.cost))
        if not (limits.are_met(draft) and question.leave_out([draft.opening])):
            break
    return plans


def _aimed_off(problem: Problem, limits: Limits, question: "Question") -> list[Found]:
    """Follow a draft. Where it is over a limit in full, give the next draft that much less."""
    goal, plans = Goal(None, limits.target), list[Found]()
    shares = np.full(problem.flow.horizon, _FIRST_SHARE)
    for attempt in range(1, thresholds.TRIES + 1):
        question.aim_at(shares)
        draft = question.find(goal)
        full = problem.varied(last_quantity=draft.curve.problem.last_quantity)
        rule = adapted(draft.curve.rule, draft.curve.problem.forecast, full.forecast)
        curve: Curve = DraftedCurve(full, rule, draft.curve)
        if full.outruns_its_state:
            curve = Shift().curve(full, Curve(full.quicker(), rule))
        elif full.repairs and _levels.applies(full, rule):
            risks = limits.risks.copy()
            risks[full.flow.repair_until + full.flow.lead :] = 1.0
            rule, trace = _levels.topped_up(full, rule, draft.opening, risks)
            curve = DraftedCurve(full, rule, draft.curve).with_trace(draft.opening, trace)
        plans.append(limits.found(curve, draft.opening))
        if limits.are_met(plans[-1]) or not limits.are_met(draft):
            break
        used, drafted = (limits.used(each, draft.opening) for each in (curve, draft.curve))
        margin = 1 - _CAUTION * 2 ** min(attempt - 1 + question.is_costly, 6)
        needed = np.where(used > margin, margin * drafted / np.maximum(used, 1e-9), np.inf)
        if attempt > 1 or question.is_costly:  # An excess tends to move to an interval nearby.
            nearby = sliding_window_view(np.pad(needed, _NEARBY, mode="edge"), 2 * _NEARBY + 1)
            needed = np.minimum(needed, np.maximum(nearby.min(axis=1), _LEAST_NEARBY * shares))
        shares = np.minimum(shares, np.maximum(needed, shares / 10))
    return plans
