"""The cost per interval of the new part, under each policy.

`failure` and `age` keep one spare, which arrives at age a of the part in use. With F its life's
distribution, S = 1 - F, l the lead time and tau the age of planned replacement, the cost is

    g = (cu F(tau) + cpl S(tau) + b int_0^a F + h int_a^tau S) / (int_0^tau S + l F(a)).
"""

import math
from functools import lru_cache

import numpy as np

from lastbuy._counts import count_laws, upper_count
from lastbuy._jit import Floats
from lastbuy._running import check_size
from lastbuy.modification._inputs import Modification
from lastbuy.modification._result import Upkeep

_TAIL = 1e-15


def by_policy(new: Modification, rate: float) -> Upkeep:
    """Return the upkeep under the policy `failure` or `age`, at this rate of demand."""
    return replace_by_age(new, rate) if new.policy == "age" else replace_on_failure(new, rate)


def replace_on_failure(new: Modification, rate: float) -> Upkeep:
    """Return the upkeep of a part with exponential lives, which is only replaced when it fails.

    Dinkelbach's iteration finds the order time: each step is closed-form.
    """
    lead, holding, backorder = new.lead_time, new.holding_cost, new.backorder_cost
    if rate == 0:
        return Upkeep(holding, 1.0, 0.0)
    if backorder == 0:
        return Upkeep(new.replacement_cost / (1 / rate + lead), 0.0, math.inf)
    arrival = lead
    for _ in range(100):
        failed = -math.expm1(-rate * arrival)
        # Both terms of the ratio are multiplied by the rate, which may be tiny.
        cycle = rate * new.replacement_cost + backorder * (rate * arrival - failed)
        cost = (cycle + holding * (1 - failed)) / (1 + rate * lead * failed)
        better = max(lead, math.log1p((holding + cost * lead * rate) / backorder) / rate)
        if abs(better - arrival) <= 1e-13 * arrival:
            break
        arrival = better
    return Upkeep(cost, math.exp(-rate * arrival), arrival - lead)


@lru_cache(maxsize=256)
def replace_by_age(new: Modification, rate: float) -> Upkeep:
    """Return the upkeep of a part with Weibull lives, which may be replaced before it fails.

    A grid over (a, tau) is narrowed around its best point, again and again.
    """
    assert new.weibull_shape is not None
    if rate == 0:
        return replace_on_failure(new, rate)
    shape = new.weibull_shape
    scale = 1 / rate / math.gamma(1 + 1 / shape)
    # Nothing survives this age, so it stands for "never". The grid is even in the root of the
    # cumulative hazard or in age, whichever is finer where most parts fail.
    oldest, power = scale * 50 ** (1 / shape), max(2 / shape, 1.0)
    span = max(oldest - new.lead_time, scale)
    low, high = np.zeros(2), np.ones(2)
    if shape <= 1:
        low[1] = 1.0
    for points in (129, *[17] * 14):
        first, second = np.linspace(low, high, points).T
        arrival = new.lead_time + span * first[:, None] ** power
        age = arrival + span * second[None, :] ** power
        costs = _age_costs(new, rate, scale, arrival, age)
        row, column = np.unravel_index(costs.argmin(), costs.shape)
        best, reach = np.array([first[row], second[column]]), 2 * (high - low) / (points - 1)
        low, high = np.maximum(best - reach, 0), np.minimum(best + reach, 1)

    cost, arrives = float(costs[row, column]), float(arrival[row, 0])
    never = float(_age_costs(new, rate, scale, np.array(arrives), np.array(arrives + span)))
    planned = float(age[row, column]) if shape > 1 and cost < never * (1 - 1e-9) else None
    availability = math.exp(-(min(arrives / scale, 1e5) ** shape))
    return Upkeep(cost, availability, arrives - new.lead_time, planned)


def _age_costs(
    new: Modification, rate: float, scale: float, arrival: Floats, age: Floats
) -> Floats:
    from scipy.special import gammainc

    assert new.weibull_shape is not None and new.planned_cost is not None
    shape = new.weibull_shape
    early, late = np.minimum(arrival / scale, 1e5) ** shape, np.minimum(age / scale, 1e5) ** shape
    lived_early, lived = (gammainc(1 / shape, hazard) / rate for hazard in (early, late))
    cycle = (
        new.replacement_cost * -np.expm1(-late)
        + new.planned_cost * np.exp(-late)
        + new.backorder_cost * (arrival - lived_early)
        + new.holding_cost * (lived - lived_early)
    )
    length = lived + new.lead_time * -np.expm1(-early)
    costs: Floats = np.where(length > 0, cycle / np.maximum(length, 1e-100), np.inf)
    return costs


def base_stock_options(new: Modification, rates: Floats, tolerated: int) -> tuple[Floats, Floats]:
    """Return, for each rate, the cost per interval and the availability of 0, 1, 2, ... spares.

    Only a shortage beyond the `tolerated` one counts.
    """
    means = rates * (new.lead_time + 1)
    width = upper_count(float(means.max()), 1, _TAIL) + 1
    check_size("modification.demand", 0, 80.0 * len(rates) * width, "Use longer intervals.")
    covered = np.minimum(count_laws(means, np.ones(len(means)), width, _TAIL)[0].cumsum(axis=1), 1)
    covered[:, -1] = 1.0
    left = covered.cumsum(axis=1) - covered
    short = np.maximum(left + means[:, None] - np.arange(width), 0)
    enough = np.minimum(np.arange(width) + tolerated, width - 1)
    cost = new.holding_cost * left + new.backorder_cost * short[:, enough]
    return cost + new.replacement_cost * rates[:, None], covered[:, enough]
