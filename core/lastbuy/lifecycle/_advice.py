"""The advice: the source's plans, unless a plan that declines an option is clearly cheaper."""

import math
from collections.abc import Iterator
from functools import partial

from lastbuy.lifecycle._inputs import Part, Strategy
from lastbuy.lifecycle._problem import Problem
from lastbuy.lifecycle._result import Comparison, Plan, Start
from lastbuy.lifecycle._search import compared, plan_for, plan_near, problems_of, score, shortfall
from lastbuy.lifecycle._solve import optimise

# A smaller share of the cost is not worth a rule that is harder to follow.
_WORTHWHILE = 0.004
# The last tenth of a point of availability can cost any amount.
_NEAR = 0.001


def advise(part: Part) -> Comparison:
    """Compare the strategies as `optimise` does, but let no option or stock make them dearer.

    `optimise` repairs every failed part and holds all stock to the horizon. Flexible plans may skip
    a year's repairs and dispose of stock now; they replace the others if that saves over 0.4%.
    If no plan meets the target, the best is the cheapest within 0.1 point of the nearest.

    Parameters
    ----------
    part : Part
        The part, its costs and its supply.

    Returns
    -------
    Comparison

    Raises
    ------
    TooLargeError
        If it would take too much time or memory.

    Examples
    --------
    >>> from lastbuy.lifecycle import example
    >>> advise(example().replace(repair_cost=90_000)).best.repairs < 0.1
    True
    """
    found, allowed = optimise(part), 0.0
    if not found.best.feasible:
        allowed = min(shortfall(part, plan) for plan in found.plans.values()) + _NEAR
        problems = problems_of(part, part.strategies)
        nearest = {name: plan_for(each, name, allowed) for name, each in problems.items()}
        found = compared(part, nearest, allowed)
    to_beat = score(part, found.best) - _WORTHWHILE * abs(score(part, found.best))
    cheaper = [
        plan
        for variant in _variants(part)
        for name, problem in problems_of(variant, variant.strategies, flexible=True).items()
        for plan in _plans(problem, found.plans[name], allowed, to_beat)
        if score(part, plan) < to_beat
    ]
    if not cheaper:
        return found
    # The strategies stand side by side, so all of them get the same freedom.
    plans: dict[Strategy, Plan] = {}
    for name, problem in problems_of(part, part.strategies, flexible=True).items():
        own = [plan for plan in cheaper if plan.strategy == name]
        freed = plan_near(problem, found.plans[name], allowed, math.inf)
        own = own or [freed or problem.plan(name, found.plans[name].backorder_cost)]
        plans[name] = min(own, key=partial(score, part))
    return compared(part, plans, allowed)


def neighbours(plan: Plan) -> tuple[Plan, ...]:
    """Return the plans that order the next smaller and the next larger allowed quantity now.

    They keep the strategy, and their later orders make up for the difference where they can.

    Parameters
    ----------
    plan : Plan
        A plan from `advise`, `optimise` or `evaluate`.

    Returns
    -------
    tuple of Plan
        At most two plans, the smaller order first.

    Examples
    --------
    >>> from lastbuy.lifecycle import evaluate, example
    >>> [round(each.first_order) for each in neighbours(evaluate(example(), "rmb"))]
    [27, 29]
    """
    part, name, found = plan.part, plan.strategy, []
    problem = problems_of(part, (name,), plan.flexible)[name]
    kept, order, least = (
        part.initial_stock - plan.surplus,
        round(plan.first_order),
        max(part.moq, 1),
    )
    for other in order - 1 if order != least else 0, max(order + 1, least):
        if problem.allows(start := Start(kept, other)):
            near = plan_near(problem, plan, 0.0, math.inf, start) if plan.feasible else None
            found.append(near or problem.plan(name, plan.backorder_cost, start))
    return tuple(found)


def _variants(part: Part) -> Iterator[Part]:
    """Yield the part and, since the search for a target can overshoot, the part without options."""
    if part.min_availability is None:
        yield from [part] * (part.repairable or part.initial_stock > 0)
        return
    for repairable in (True, False) if part.repairable else (False,):
        yield part.replace(repairable=repairable)
        if "planned_redesign" in part.strategies:
            yield part.replace(repairable=repairable, planned_years=())


def _plans(problem: Problem, like: Plan, allowed: float, to_beat: float) -> Iterator[Plan]:
    """Yield the best plan and, if the search for a target overshoots, those that start differently.

    A whole part more or less now is the largest jump in availability.
    """
    part = problem.part
    if not (first := plan_near(problem, like, allowed, to_beat)):
        return
    yield first
    if part.min_availability is None:
        return
    level = part.initial_stock - first.surplus + round(first.first_order)
    for step in -1, 1:
        lowest = min(first.cost, to_beat)
        for count, start in enumerate(_starts(problem, level + (step > 0), step)):
            plan = plan_near(problem, first, allowed, lowest, start)
            if plan and plan.cost < lowest:
                lowest = plan.cost
                yield plan
            elif count or step > 0:
                break


def _starts(problem: Problem, level: int, step: int) -> Iterator[Start]:
    """Yield the allowed ways to start with `level` parts, and then with ever more or fewer."""
    stock = problem.part.initial_stock
    for count in range(level, -1 if step < 0 else problem.grid.lowest + problem.grid.levels, step):
        if problem.allows(start := Start(min(count, stock), max(count - stock, 0))):
            yield start
