"""A problem with one thing changed. A search looks at these beside the problem itself."""

from lastbuy.buy.problem._prepare import prepare
from lastbuy.buy.problem._problem import Problem

DOUBTFUL = 0.5
"""The share by which a rate that is given as certain may be off, as a standard deviation."""

_MANY_FAILURES = 1000


def without_source(problem: Problem) -> Problem:
    return problem.varied(flow=problem.flow._replace(source_until=0))


def without_repair(problem: Problem) -> Problem:
    return problem.varied(flow=problem.flow._replace(repair_until=0, return_lead=0))


def rounding_up(problem: Problem) -> Problem:
    return problem.varied(rounds_up=True)


def in_doubt(problem: Problem) -> Problem:
    """Return the problem with an uncertain rate, and without a modification in reserve.

    Where that would be slow, the rate is higher instead.
    """
    part = problem.part.replace(budget=None)
    if problem.demand.sum() <= _MANY_FAILURES:
        part = part.replace(demand_uncertainty=DOUBTFUL)
    else:
        part = part.replace(demand=(problem.demand * (1 + DOUBTFUL)).tolist())
    found, horizon = prepare(part, needs_rule=False), problem.flow.horizon
    return found if horizon == part.horizon else found.until(horizon)
