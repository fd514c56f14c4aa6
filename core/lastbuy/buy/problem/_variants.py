"""A problem with one thing changed. A search looks at these beside the problem itself."""

from dataclasses import dataclass, replace

import numpy as np

from lastbuy.buy.problem._cover import known_cover, learning_cover, opening_cover
from lastbuy.buy.problem._prepare import harvest_fields, prepare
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


def on_average(problem: Problem) -> Problem:
    return problem.varied(aims_at_mean=True)


def once_within_reach(problem: Problem) -> Problem:
    return problem.varied(aims_from=problem.first_within_reach)


def while_parts_keep(problem: Problem) -> Problem:
    return problem.varied(aims_until=problem.part.shelf_life)


@dataclass(frozen=True)
class Harvesting:
    """The change to a harvest of only these counts, by interval."""

    counts: tuple[int, ...]

    def __call__(self, problem: Problem) -> Problem:
        flow = problem.flow._replace(**harvest_fields(np.array(self.counts)))
        if problem.mixture:
            whole = flow._replace(horizon=len(self.counts))
            cover = opening_cover(problem.mixture, whole, problem.most_demand)
        else:
            width = problem.cover.shape[2] + flow.harvested - problem.flow.harvested
            make = learning_cover if problem.forecast.learns else known_cover
            cover = make(problem.forecast, flow, flow.lead, width)
        part = problem.part.replace(harvest=self.counts[: problem.part.horizon])
        return replace(problem, part=part, flow=flow, cover=cover)


def in_doubt(problem: Problem) -> Problem:
    """Return the problem with an uncertain rate, and without a modification in reserve.

    Where that would be slow, the rate is higher instead.
    """
    part = problem.part.replace(budget=None)
    if problem.demand.sum() <= _MANY_FAILURES:
        part = part.replace(demand_uncertainty=DOUBTFUL)
    else:
        part = part.replace(demand=(problem.demand[: part.horizon] * (1 + DOUBTFUL)).tolist())
    found, horizon = prepare(part, needs_rule=False), problem.flow.horizon
    return found if horizon == found.flow.horizon else found.until(horizon)
