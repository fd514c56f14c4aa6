"""Seeded simulation of a fleet, for many quantities on the same failures."""

from collections.abc import Callable

import numpy as np

from lastbuy._jit import Floats, Integers
from lastbuy._running import check_size
from lastbuy._sampling import check_sample, run_chunks
from lastbuy.warranty import _simulation_kernels as kernels
from lastbuy.warranty._inputs import ONE_PRODUCT_METHODS, Method
from lastbuy.warranty._problem import Problem
from lastbuy.warranty._result import Estimate

_PRODUCTS_PER_CHUNK = 50_000
_USUAL_PRODUCTS, _FEWEST_RUNS, _MOST_RUNS = 10**6, 10, 200_000
_WORK_OF_A_SWAP = 200


def usual_runs(products: int) -> int:
    """Return the default number of fleets to simulate, for fleets of this many products."""
    return min(max(_USUAL_PRODUCTS // products, _FEWEST_RUNS), _MOST_RUNS)


def simulated_curve(
    problem: Problem, method: Method, runs: int | None, seed: int, quantities: Integers
) -> list[Estimate]:
    """Simulate the fleet under the method's rule, and return an estimate for each quantity."""
    fleet, spares = problem.fleet, quantities + problem.fleet.stock
    runs = usual_runs(fleet.size) if runs is None else runs
    check_sample("runs", runs, seed)
    own = method in ONE_PRODUCT_METHODS
    # A product uses at most about this many units.
    lives = 1 + fleet.warranty_years / fleet.weibull_scale
    work = runs * (
        _WORK_OF_A_SWAP * lives * (fleet.size + own * len(quantities)) + 10 * len(quantities)
    )
    check_size("runs", work, 128.0 * problem.most, "Simulate fewer runs or fewer products.")

    life = (fleet.weibull_scale / fleet.interval_years, fleet.weibull_shape)
    rates = tuple(
        map(float, (fleet.repair_cost, fleet.swap_cost, fleet.purchase_price, fleet.scrap_cost))
    )
    per_chunk = max(_PRODUCTS_PER_CHUNK // fleet.size, 1)

    def summed(play: Callable[..., Floats], *own_arguments: object) -> Floats:
        arguments = (spares, *own_arguments, *life, rates)
        chunks = run_chunks(play, arguments, count=runs, size=per_chunk, seed=seed, work=work)
        return np.asarray(np.sum(chunks, axis=0))

    if problem.drawn:
        cumulative, lefts, ages = problem.shares.cumsum(), np.zeros(0), np.zeros(0)
        cumulative /= cumulative[-1]
    else:
        lefts, ages, counts = problem.listed
        cumulative, lefts, ages = np.zeros(0), lefts.repeat(counts), ages.repeat(counts)
    sums = summed(
        kernels.play_shared,
        fleet.size,
        cumulative,
        lefts,
        ages,
        problem.hazard,
        problem.first,
        problem.past,
    )
    if own:
        _, first, last = problem.own_rule(window=method == "swap-window")
        sums[[kernels.COST, kernels.COST_SQUARED]] = summed(
            kernels.play_own, problem.hazard, first, last
        )
    return _estimates(quantities, sums / runs, runs, fleet.stock * fleet.purchase_price)


def _estimates(quantities: Integers, means: Floats, runs: int, paid: float) -> list[Estimate]:
    """Return the estimates, less the money that was `paid` for the stock already held."""
    cost, all_served = means[kernels.COST], means[kernels.ALL_SERVED]
    demand = means[kernels.DEMAND]
    divisor = np.where(demand > 0, demand, 1.0)
    fill_rate = np.where(demand > 0, means[kernels.SERVED] / divisor, 1.0)
    # The fill rate is a ratio of two means: its error is that of served - fill rate * demand.
    residual = (
        means[kernels.SERVED_SQUARED]
        - 2 * fill_rate * means[kernels.SERVED_BY_DEMAND]
        + fill_rate**2 * means[kernels.DEMAND_SQUARED]
    )
    variances = np.array(
        [
            means[kernels.COST_SQUARED] - cost**2,
            residual / divisor**2,
            all_served * (1 - all_served),
        ]
    )
    errors = np.sqrt(np.maximum(variances, 0) / (runs - 1))
    columns = (quantities, cost - paid, fill_rate, all_served, *errors)
    return list(map(Estimate, *(column.tolist() for column in columns)))
