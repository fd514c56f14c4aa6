"""A coarse copy of a problem, on which a search is quick, and the way back to the full one.

It keeps a few of the likely outlooks, and cuts the tails of their laws without changing the means.
Their cover stays exact, so the risk of a rare large demand is not lost.
"""

from dataclasses import replace
from itertools import pairwise, starmap

import numpy as np

from lastbuy._counts import add_scaled
from lastbuy._jit import Floats, Integers, kernel
from lastbuy.buy.problem._arrays import BACKORDER, REPAIR, Forecast
from lastbuy.buy.problem._forecast import link, shorten
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._rules import ALWAYS, NEVER, UP_TO, Rule
from lastbuy.buy.problem._sizes import risk_that_matters

_CUT = 2e-3  # This share of an interval's law, and of the outlooks' chance, is left out.
_SOON = 2  # A backlog counts for this many intervals when a repair is weighed against it.


def coarse(problem: Problem, most: int) -> Problem:
    """Return the copy to search on, with at most this many outlooks in an interval."""
    found = thinned(problem, most, min(_CUT, risk_that_matters(problem.part) / 25))
    rates, flow = problem.charges.rates, found.flow
    # Where ending a backlog soon pays for a repair, always doing so spares most of the grid.
    pays = (_SOON * rates[BACKORDER] * flow.repair_yield >= rates[REPAIR]).all()
    if problem.on_grid and problem.repairs and pays and not flow.batch:
        flow = flow._replace(clears_backlog=True)
    return found.varied(flow=flow, is_coarse=True)


def thinned(problem: Problem, most: int, tail: float) -> Problem:
    """Return the problem with at most this many outlooks in an interval, and this tail cut off."""
    full, lead, tail = problem.forecast, problem.flow.lead, max(tail, problem.flow.tail)
    rows, starts, laws, spans = _thinned(full, most, tail)
    seen, longest = full.seen[rows], int(spans[:, 1].max())
    forecast = full._replace(
        starts=starts, seen=seen, beyond=full.beyond[rows], laws=laws, spans=spans
    )
    if full.learns:
        onward, onward_from = link(starts, seen, laws, spans)
        forecast = forecast._replace(onward=onward, onward_from=onward_from)

    def kept(cover: Floats, opening: int) -> Floats:
        """Keep the first rows of a cover, which are the opening's, and those of kept outlooks."""
        if not full.learns:
            return cover
        return cover[np.append(np.arange(opening), opening + rows[rows < len(cover) - opening])]

    found = replace(
        problem,
        forecast=forecast,
        flow=problem.flow._replace(tail=tail / 10),
        cover=kept(problem.cover, min(lead, problem.part.horizon)),
        window=min(problem.window, longest * (lead + 1) + 1),
        most_demand=int(seen[-1]) if full.learns else problem.most_demand,
    )
    if problem.on_grid or len(problem.flow.losses):
        found.early_cover = kept(problem.early_cover, min(lead - 1, problem.part.horizon))
    return found


def adapted(rule: Rule, source: Forecast, target: Forecast) -> Rule:
    """Carry a rule that was made for one forecast over to the outlooks of another."""
    if not source.learns:
        return rule

    def between(values: Integers) -> Integers:
        layers = values.reshape(-1, min(len(source.seen), max(len(values), 1)))
        return np.concatenate(
            [values[:0], *(_between(each.copy(), source, target) for each in layers)]
        )

    levels, purchases, planes = between(rule.levels), rule.purchases, rule.planes
    if len(purchases):
        purchases = np.column_stack([*map(between, purchases.T)])
        if (levels != NEVER).any():
            purchases[:, UP_TO] = np.minimum(purchases[:, UP_TO], levels)
    if len(rule.boxes):
        planes = np.zeros(len(target.seen))
        own_rows, target_rows = pairwise(source.starts.tolist()), pairwise(target.starts.tolist())
        for own, rows in zip(starmap(slice, own_rows), starmap(slice, target_rows), strict=True):
            planes[rows] = np.interp(target.seen[rows], source.seen[own], rule.planes[own])
    return rule._replace(starts=target.starts, levels=levels, purchases=purchases, planes=planes)


@kernel
def _thinned(full: Forecast, most: int, tail: float) -> tuple[Integers, Integers, Floats, Integers]:
    """Return the rows that are kept, and their `starts`, `laws` and `spans`."""
    horizon = len(full.starts) - 2
    rows, starts = np.zeros(len(full.seen), np.int64), np.zeros(horizon + 2, np.int64)
    for interval in range(horizon + 1):
        low, high = full.starts[interval], full.starts[interval + 1] - 1
        while low < high and full.beyond[low + 1] > 1 - tail:
            low += 1
        while high > low + 2 and full.beyond[high - 1] < tail * min(full.beyond[low] * 10, 1.0):
            high -= 1
        count = min(high + 1 - low, most)
        for at in range(count):
            rows[starts[interval] + at] = low + int(at * (high - low) / max(count - 1, 1) + 0.25)
        starts[interval + 1] = starts[interval] + count
    laws = np.zeros((starts[horizon], full.laws.shape[1]))
    spans = np.zeros((len(laws), 2), np.int64)
    for at in range(len(laws)):
        first, last = full.spans[rows[at], 0], full.spans[rows[at], 1]
        add_scaled(laws[at], first, full.laws[rows[at]], first, last + 1 - first, 1.0)
        spans[at, 0], spans[at, 1] = shorten(laws[at], first, last, tail)
    return rows[: starts[-1]], starts, laws, spans


@kernel
def _between(values: Integers, source: Forecast, target: Forecast) -> Integers:
    """Interpolate `values`, for the rows of `source` as far as they go, to those of `target`."""
    found, used = np.zeros(len(target.seen), np.int64), 0
    for interval in range(len(target.starts) - 1):
        low, last = source.starts[interval], source.starts[interval + 1] - 1
        if last >= len(values):
            break
        for row in range(target.starts[interval], target.starts[interval + 1]):
            while low + 1 < last and source.seen[low + 1] <= target.seen[row]:
                low += 1
            high = min(low + 1, last)
            gap = max(source.seen[high] - source.seen[low], 1)
            share = min(max((target.seen[row] - source.seen[low]) / gap, 0.0), 1.0)
            if min(values[low], values[high]) == NEVER or max(values[low], values[high]) == ALWAYS:
                found[row] = values[high if share > 0.5 else low]
            else:
                found[row] = round(values[low] + share * (values[high] - values[low]))
            used = row + 1
    return found[:used]
