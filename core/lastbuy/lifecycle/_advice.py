"""The advice: the source's plans, unless a plan that declines an option is clearly cheaper."""

import heapq
import math
import operator
from collections.abc import Iterator
from dataclasses import replace

from lastbuy.lifecycle._inputs import Part, Strategy
from lastbuy.lifecycle._problem import Problem, Rule
from lastbuy.lifecycle._result import Comparison, Limits, Plan, Start
from lastbuy.lifecycle._search import compared, plan_for, plan_near, problems_of, score, shortfall
from lastbuy.lifecycle._solve import optimise

# A smaller share of the cost is not worth a rule that is harder to follow.
_WORTHWHILE = 0.004
# The last tenth of a point of availability can cost any amount.
_NEAR = 0.001
# Another start can save about this share of the cost, and a tighter limit about that.
_BY_START, _BY_LIMIT = 0.03, 0.1
# Tighter limits get this much work in single passes, where starting a pass counts as work too.
_EFFORT, _OVERHEAD = 3e8, 1e6
# They save about one part at most, so a plan that costs more than this many parts gets less effort.
_FEW_PARTS = 10

_Candidate = tuple[Strategy, Problem]


def advise(part: Part) -> Comparison:
    """Compare the strategies as `optimise` does, but let no option or stock make them dearer.

    `optimise` repairs every failed part and holds all stock to the horizon. Flexible plans may skip
    a year's repairs and dispose of stock now; they replace the others if that saves over 0.4%.
    For a target they may also keep to tighter limits on orders and repairs than the part has.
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
    if part.min_availability is None and not (part.repairable or part.initial_stock):
        return found
    to_beat = score(part, found.best) - _WORTHWHILE * abs(score(part, found.best))
    cheaper: dict[Strategy, Plan] = {}

    def try_each(candidates: list[_Candidate]) -> None:
        for name, problem in candidates:
            lowest = score(part, cheaper[name]) if name in cheaper else to_beat
            for plan in _plans(problem, cheaper.get(name, found.plans[name]), allowed, lowest):
                if score(part, plan) < lowest:
                    cheaper[name], lowest = plan, score(part, plan)

    free = problems_of(part, part.strategies, flexible=True)

    def freed(name: Strategy) -> Plan:
        problem, like = free[name], found.plans[name]
        plan = cheaper.get(name) or plan_near(problem, like, allowed, math.inf)
        return plan or problem.plan(name, like.backorder_cost)

    roots = [*free.items()]
    for variant in _variants(part):
        # Without the planned years, only deciding each year comes to another plan.
        names = variant.strategies if variant.strategies == part.strategies else ("unrestricted",)
        roots += problems_of(variant, names, flexible=True).items()
    try_each(roots)
    if part.min_availability is not None:
        # A planned redesign must not take effort from the plans that do without it.
        like = freed("unrestricted")
        for planned in False, True:
            try_each(_narrowed([root for root in roots if _may_join(*root) == planned], like))
    if not cheaper:
        return found
    # The strategies stand side by side, so all of them get the same freedom.
    return compared(part, {name: freed(name) for name in free}, allowed)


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
    narrow = replace(problem, narrowed=plan._limits)
    for other in order - 1 if order != least else 0, max(order + 1, least):
        if problem.allows(start := Start(kept, other)):
            near = plan_near(narrow, plan, 0.0, math.inf, start) if plan.feasible else None
            found.append(near or narrow.plan(name, plan.backorder_cost, start))
    return tuple(found)


def _variants(part: Part) -> Iterator[Part]:
    """Yield the part without its options, since the search for a target can overshoot with them."""
    if part.min_availability is None:
        return
    if part.repairable:
        yield part.replace(repairable=False)
    if "planned_redesign" in part.strategies:
        for repairable in (True, False) if part.repairable else (False,):
            yield part.replace(repairable=repairable, planned_years=())


def _may_join(name: Strategy, problem: Problem) -> bool:
    """Say whether a strategy may join a planned redesign."""
    planned = "planned_redesign" in problem.part.strategies
    return planned and name in ("planned_redesign", "unrestricted")


def _narrowed(roots: list[_Candidate], like: Plan) -> list[_Candidate]:
    """Return these problems within tighter limits, as many as the effort allows.

    A backorder cost moves availability in jumps, and counts the parts short where the target counts
    the years. So a plan within tighter limits can meet the target for less. Changes to one limit
    come first, and among them those that add least to the objective of a like plan.
    """
    queue: list[tuple[int, float, int, Strategy, Problem, Rule, Limits]] = []
    seen: set[tuple[Strategy, int, Limits]] = set()

    def add(name: Strategy, problem: Problem, given: Limits) -> None:
        if (key := (name, id(problem.part), problem.limits)) in seen:
            return
        seen.add(key)
        start = like._start if like._start and problem.allows(like._start) else None
        rule = problem.solve(like.backorder_cost, start)
        if rule.objective < like.objective + _BY_LIMIT * abs(like.cost):
            changes = sum(map(operator.ne, problem.limits, given))
            heapq.heappush(queue, (changes, rule.objective, len(seen), name, problem, rule, given))

    for name, problem in roots:
        add(name, problem, problem.limits)
    found: list[_Candidate] = []
    effort = _EFFORT / max(like.cost / like.part.purchase_price / _FEW_PARTS, 1)
    while queue and effort > 0:
        *_, name, problem, rule, given = heapq.heappop(queue)
        effort -= problem.work + _OVERHEAD
        if problem.narrowed:
            found.append((name, problem))
        for narrower in problem.narrower(rule):
            add(name, narrower, given)
    return found


def _plans(problem: Problem, like: Plan, allowed: float, to_beat: float) -> Iterator[Plan]:
    """Yield the best plan and, if the search for a target overshoots, those that start differently.

    A whole part more or less now is the largest jump in availability.
    """
    part = problem.part
    if not (first := plan_near(problem, like, allowed, to_beat + _BY_START * abs(to_beat))):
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
