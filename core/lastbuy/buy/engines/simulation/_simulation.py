"""Seeded simulation of a repair rule, and the risk that it shows."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lastbuy._jit import Floats, Integers
from lastbuy._running import check_size
from lastbuy._sampling import check_sample, run_chunks
from lastbuy.buy.engines.simulation._simulation_kernel import (
    COST,
    KEPT,
    LEFT_OVER,
    STOCK_OUTS,
    World,
    play,
)
from lastbuy.buy.problem._problem import SMALLER, Problem
from lastbuy.buy.problem._rules import Rule

_CHUNK = 5000


class Sample(NamedTuple):
    """What the simulated lifetimes of one opening gave."""

    outcomes: Floats
    """The cost, the stock-outs, the parts left over and the intervals kept, by lifetime."""
    trace: Floats


@dataclass(frozen=True, eq=False)
class Risk:
    """Simulated lifetimes of one plan: three arrays with an entry for each lifetime.

    Attributes
    ----------
    costs : ndarray
        The total cost, in today's money.
    stock_outs : ndarray
        The number of intervals that ended with a part missing.
    left_over : ndarray
        The usable old parts at the end, or when they are replaced.
    """

    costs: Floats
    stock_outs: Floats
    left_over: Floats

    @property
    def mean_cost(self) -> float:
        """The mean of the costs."""
        return float(self.costs.mean())

    @property
    def standard_error(self) -> float:
        """The standard error of the mean cost."""
        return standard_error(self.costs)

    @property
    def chance_of_stock_out(self) -> float:
        """The chance of running out at least once."""
        return float((self.stock_outs > 0).mean())

    @property
    def chance_of_left_over(self) -> float:
        """The chance that a usable part is left at the end."""
        return float((self.left_over > 0).mean())

    def chance_above(self, cost: float) -> float:
        """Return the chance that the total exceeds `cost`."""
        return float((self.costs > cost).mean())

    def percentile(self, share: float) -> float:
        """Return the cost that this `share` (0 to 1) of lifetimes stays within."""
        return float(np.quantile(self.costs, share))


def standard_error(values: Floats) -> float:
    return float(values.std(ddof=1) / len(values) ** 0.5)


def assess(
    problem: Problem, rule: Rule, capped: bool, opening: int, lifetimes: int, seed: int
) -> tuple[Risk, Integers]:
    """Return the risk, and for how many intervals the part is kept in each lifetime."""
    check_sample("lifetimes", lifetimes, seed)
    outcomes = simulate(problem, rule, [opening], lifetimes, seed, capped)[0].outcomes
    risk = Risk(outcomes[COST], outcomes[STOCK_OUTS], outcomes[LEFT_OVER])
    return risk, outcomes[KEPT].astype(np.int64)


def lifetime_work(problem: Problem, openings: int) -> float:
    horizon = problem.flow.horizon
    return 30 * (float(problem.demand[:horizon].sum()) + problem.lowest + (1 + openings) * horizon)


def simulate(
    problem: Problem,
    rule: Rule,
    openings: list[int],
    lifetimes: int,
    seed: int,
    capped: bool = False,
) -> list[Sample]:
    forecast, work = problem.forecast, lifetime_work(problem, len(openings)) * lifetimes
    memory = 64.0 * lifetimes * len(openings)
    check_size("lifetimes", work, memory, f"Simulate fewer lifetimes. {SMALLER}")
    known = slice(0 if problem.uncertain else problem.flow.horizon)
    cumulative = np.cumsum(forecast.laws[known], axis=1)
    cumulative[np.arange(cumulative.shape[1]) >= forecast.spans[known, 1:]] = 1.0
    reserve, uncertainty = problem.reserve, max(problem.part.demand_uncertainty, 1e-4)
    world = World(
        cumulative=cumulative,
        demand=problem.demand,
        variance_to_mean=problem.variance_to_mean,
        shape=uncertainty**-2 if problem.uncertain else 0.0,
        return_yield=forecast.return_yield,
        seen=forecast.seen,
        discounts=problem.discounts,
        capped=capped,
        preparation=reserve.preparation if reserve else 0,
        last=reserve.last if reserve else -1,
        certain=problem.part.horizon,
        chance=problem.part.extension_chance or 1.0,
    )
    arguments = np.array(openings, np.int64), world, problem.flow, problem.charges, rule
    chunks = run_chunks(play, arguments, count=lifetimes, size=_CHUNK, seed=seed, work=work)
    outcomes = np.concatenate([chunk[0] for chunk in chunks], axis=2)
    outcomes[:, COST] += problem.outlays[openings, None]
    traces = np.sum([chunk[1] for chunk in chunks], axis=0) / lifetimes
    return [Sample(*pair) for pair in zip(outcomes, traces, strict=True)]
