"""Finding, pricing and following level rules, in one dimension."""

import math
from functools import partial

import numpy as np

from lastbuy._jit import Floats, Integers
from lastbuy._running import check_size, run
from lastbuy.buy.engines.levels._follow_kernels import AS_IT_IS, follow
from lastbuy.buy.engines.levels._loss_kernels import risks_with_losses
from lastbuy.buy.engines.levels._sweep_kernels import BEST, GIVEN, LEVELS, THESIS, sweep
from lastbuy.buy.engines.levels._thesis_kernel import follow_capped
from lastbuy.buy.problem._arrays import Charges
from lastbuy.buy.problem._estimates import highest_price
from lastbuy.buy.problem._problem import LOWEST_YIELD, SMALLER, Problem
from lastbuy.buy.problem._rules import ALWAYS, NEVER, NO_BATCH, NO_PURCHASES, Rule


def applies(problem: Problem, rule: Rule) -> bool:
    """Say whether this engine prices the rule. That is exact, but see `_loss_kernels`."""
    flow = problem.flow
    if len(rule.boxes) or problem.loses_on_grid or problem.expires_under_way:
        return False
    one_by_one = not flow.batch and flow.repair_yield >= LOWEST_YIELD
    return one_by_one or bool((rule.levels == NEVER).all())


def given_rule(problem: Problem, levels: Integers) -> Rule:
    """Return the rule that has these `levels`: a position for each interval that can repair."""
    starts = problem.forecast.starts
    by_outlook = np.repeat(levels[: problem.decisions], np.diff(starts[: problem.decisions + 1]))
    by_outlook[starts[min(problem.flow.repair_until, problem.decisions)] :] = NEVER
    return _rule(problem, by_outlook)


def repair_all(problem: Problem) -> Rule:
    return given_rule(problem, np.full(problem.decisions, ALWAYS))


def thesis_rule(problem: Problem) -> Rule:
    """Return the thesis's levels, which pretend that repairs always work and never run out."""
    rule = _never(problem)
    _sweep(problem, problem.charges, THESIS, rule)
    return rule


def best_rule(problem: Problem, charges: Charges) -> tuple[Rule, Floats, bool]:
    """Return the best levels for sequential repair, their totals, and whether no rule is better."""
    rule = _never(problem)
    return rule, *_sweep(problem, charges, BEST, rule)


def levels_at(problem: Problem, price: float, about: int) -> Rule:
    """Return the best levels at this price of a stock-out, if none should be far above `about`.

    A level depends only on the positions below it, so the others are left out.
    """
    if price == math.inf and not len(problem.flow.losses):
        return repair_all(problem)
    price = min(price, highest_price(problem))
    rule, charges, room = _never(problem), problem.priced(price), about + about // 2 + 3
    while True:
        _sweep(problem, charges, LEVELS, rule, min(room, problem.openings))
        if room >= problem.openings or rule.levels.max(initial=0) < ALWAYS:
            return rule
        room *= 2


def totals(problem: Problem, rule: Rule, charges: Charges) -> Floats:
    """Return the sum of the charges for each opening, the order left out."""
    return _sweep(problem, charges, GIVEN, rule)[0]


def traces(problem: Problem, rule: Rule, openings: list[int], capped: bool) -> list[Floats]:
    """Return the trace of each opening.

    `capped` follows the thesis, in which failed parts beyond all that was ever held vanish.
    """
    if capped:
        # The flatter the cost curve, the more quantities need a pass of their own.
        work, advice = capped_work(problem), "The method 'optimal' handles far larger cases."
        check_size("demand", problem.most_demand**0.5 / 4 * work, 0, f"{SMALLER} {advice}")
    else:
        work = _follow_work(problem)
    start = problem.forecast, problem.charged_cover, problem.flow, rule.levels
    kernel = partial(follow, *start, rule.purchases, AS_IT_IS)
    kernel = partial(follow_capped, *start) if capped else kernel
    jobs = [partial(kernel, opening, problem.most_demand) for opening in openings]
    return run("Following the plan", jobs, problem.decisions, work)


def topped_up(problem: Problem, rule: Rule, opening: int, allowed: Floats) -> tuple[Rule, Floats]:
    """Raise the levels until no interval has more than its `allowed` risk, as far as repair can.

    Return that rule, and the opening's trace under it.
    """
    rule = rule._replace(levels=rule.levels.copy())
    forecast, cover, flow = problem.forecast, problem.charged_cover, problem.flow
    risks = cover
    if len(flow.losses):
        risks = risks_with_losses(forecast, cover, flow, max(problem.outlooks))
    start = forecast, cover, flow, rule.levels, rule.purchases
    job = partial(follow, *start, (allowed, risks), opening, problem.most_demand)
    return rule, run("Following the plan", [job], problem.decisions, _follow_work(problem))[0]


def _follow_work(problem: Problem) -> float:
    return float(problem.terms * 16 * problem.most_demand**0.5)


def sweep_work(problem: Problem) -> float:
    bought = problem.highest if problem.stocks_up else problem.window
    losing = 3 if problem.part.storage_loss else 1
    return losing * problem.terms * max(problem.top, bought if problem.flow.source_until else 0)


def capped_work(problem: Problem) -> float:
    """Estimate the work of a capped pass: rows span 16 standard deviations, a cell is 16 steps."""
    return float(16 * problem.terms * 16 * (problem.most_demand + problem.flow.failed) ** 0.5)


def _rule(problem: Problem, levels: Integers) -> Rule:
    flow = problem.flow
    purchases = np.full((len(levels), 2), NEVER) if flow.source_until else NO_PURCHASES
    batch_yield = flow.repair_yield if flow.batch else NO_BATCH
    return Rule(problem.forecast.starts, levels, purchases, batch_yield)


def _never(problem: Problem) -> Rule:
    return _rule(problem, np.full(problem.forecast.starts[problem.decisions], NEVER))


def _sweep(
    problem: Problem, charges: Charges, choice: int, rule: Rule, openings: int | None = None
) -> tuple[Floats, bool]:
    work = problem.terms * openings if openings else sweep_work(problem)
    if problem.forecast.learns:  # A known rate's size was checked before its laws were made.
        check_size("demand", work, 0, SMALLER)
    start = problem.forecast, problem.charged_cover, problem.flow, charges
    openings = openings or problem.openings
    totals = np.zeros((1, openings + problem.stocks_up * (problem.highest - problem.top)))
    job = partial(sweep, *start, choice, rule.levels, rule.purchases, totals)
    return totals[0, :openings], run("Finding the repair rule", [job], problem.decisions, work)[0]
