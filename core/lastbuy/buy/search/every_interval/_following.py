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

_FIRST_SHARE, _NO_GAIN = 0.985, 0.02  # These are shares of a limit.
_NEARBY, _HALVINGS = 3, 3
_MORE = 0.12  # An opening grows by this share for an excess of 1 in the log of its risk.
_GAIN, _LEAST_STEP, _WIDEST_STEP = 1.5, 0.1, 2.0  # These make a step in the log of a price.


def follow_drafts(problem: Problem, target: float, question: "Question") -> Found:
    """Return the best plan for the full `problem`, by asking a `question` on its coarse copy."""
    follow = _topped_up if repairs_can_wait(problem) else _tightened
    limits = Limits(problem, target)
    best = limits.best(follow(problem, limits, question))
    # A draft knows nothing of parts under way, and may order more than its rule needs.
    for opening in sorted(question.offered[question.offered < best.opening], reverse=True):
        if not (best.curve.simulated and limits.are_met(best)):
            break
        smaller = limits.found(best.curve, int(opening))
        if (best := limits.best([best, smaller])) is not smaller:
            break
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


def _tightened(problem: Problem, limits: Limits, question: "Question") -> list[Found]:
    """Follow a draft. Where it is over a limit in full, raise the price for the next draft."""
    question.aim_at(_FIRST_SHARE, by_prices=True)
    first, plans = question.find(Goal(None, limits.target)), list[Found]()
    draft, opening, steps = first.curve, first.opening, np.zeros(problem.flow.horizon)
    flow, shift = problem.flow, 0
    under_way = float(problem.demand[: flow.horizon].mean()) * flow.return_lead
    for attempt in range(thresholds.TRIES):
        curve = _followed(problem, limits, draft, opening, shift)
        plans.append(limits.found(curve, opening))
        if limits.are_met(plans[-1]) or not limits.are_met(first):
            break
        gain = plans[-1].availability - plans[max(attempt - 2, 0)].availability
        if curve.simulated and attempt > 2 and abs(gain) < _NO_GAIN * (1 - limits.target):
            break
        excess = np.log(np.maximum(limits.used(curve, opening), 1e-9))
        runs_dry = _runs_dry(problem, int(excess.argmax()))
        if runs_dry and len(larger := np.sort(question.offered[question.offered > opening])):
            # Higher levels would only have more parts scrapped at the expiry.
            needed = opening * (1 + _MORE * (excess.max() + _LEAST_STEP * attempt))
            opening = int(larger[min(np.searchsorted(larger, needed), len(larger) - 1)])
            continue
        starts_well = excess[: _NEARBY + problem.part.delivery_time].max() < excess.max()
        more = round(under_way * min(excess.max(), 1.0))
        if curve.simulated and starts_well and more > 1 and not runs_dry:
            shift += more  # The draft counts on failed parts that are still on their way back.
            continue
        steps = np.where(excess > 0, _GAIN * excess + _LEAST_STEP * 2**attempt, 0.0)
        # An excess tends to move to an interval nearby.
        nearby = sliding_window_view(np.pad(steps, _NEARBY), 2 * _NEARBY + 1).max(axis=1)
        steps = np.minimum(np.maximum(steps, nearby / 2), _WIDEST_STEP)
        draft, opening = question.repriced(limits, steps, opening)
    # The last step may have gone further than needed. Where that is quick, it is halved.
    best, short = plans[-1], plans[max(len(plans) - 2, 0)]
    for _ in range(0 if problem.reserve or curve.simulated else _HALVINGS):
        if not limits.are_met(best) or best.cost - short.cost <= 2 * thresholds.CLOSE * best.cost:
            break
        steps = np.abs(steps) / (-2 if plans[-1] is best else 2)
        draft, opening = question.repriced(limits, steps, short.opening)
        plans.append(plan := limits.found(_followed(problem, limits, draft, opening), opening))
        best, short = (plan, short) if limits.are_met(plan) else (best, plan)
    return plans


def _runs_dry(problem: Problem, worst: int) -> bool:
    """Say whether a part with a shelf life is shortest just before its expiry, or at the end."""
    ends = problem.part.shelf_life or 0, problem.flow.horizon
    is_late = any(0 < end - worst <= 2 * _NEARBY for end in ends)
    return problem.expires and is_late and not problem.flow.source_until


def _followed(
    problem: Problem, limits: Limits, draft: Curve, opening: int, shift: int = 0
) -> Curve:
    """Return a draft's rule in the full problem. Levels of repair are topped up to the limits."""
    full = problem.varied(last_quantity=draft.problem.last_quantity)
    rule = adapted(draft.rule, draft.problem.forecast, full.forecast)
    if full.outruns_its_state:
        return Shift(0, shift, shift).curve(full, Curve(full.quicker(), rule))
    if not (full.repairs and _levels.applies(full, rule)):
        return DraftedCurve(full, rule, draft)
    risks = limits.risks.copy()
    risks[full.flow.repair_until + full.flow.lead :] = 1.0
    rule, trace = _levels.topped_up(full, rule, opening, risks)
    return DraftedCurve(full, rule, draft).with_trace(opening, trace)
