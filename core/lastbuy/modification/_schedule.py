"""What modifying costs and delivers, for each date."""

import numpy as np

from lastbuy._errors import refusal
from lastbuy._jit import Floats
from lastbuy.buy.curves._choice import ROUNDING
from lastbuy.buy.part._inputs import Part
from lastbuy.modification._inputs import Modification
from lastbuy.modification._result import Upkeep
from lastbuy.modification._upkeep import base_stock_options, by_policy

# The first way is the new part's own policy. Way n after it keeps n - 1 spares.
_OWN = 0


class Schedule:
    """The cost and the availability of the new part, for each date on which it could be fitted.

    The new part can be kept up in several ways: by its own policy, or with 0, 1, 2, ... spares.
    The dates from `first` to `last` are allowed. If modifying is `forced`, never is not.
    """

    def __init__(self, part: Part, new: Modification, meet_target: bool) -> None:
        """Pick a way for each date.

        With `meet_target`, spares are kept where the policy misses the minimum availability.
        """
        _check_against_horizon(part, new)
        horizon, target = part.horizon, (part.min_availability or 0.0) - ROUNDING
        self.new, self.first = new, new.preparation or 0
        self.last = min(new.latest or horizon, horizon) - 1
        self.forced = new.latest is not None and new.latest <= horizon
        own_must_reach = target if meet_target else 0
        self._own, self._running, self._available = _ways(new, horizon, own_must_reach)
        discounts = (1 + part.interest_rate) ** -np.arange(1.0, horizon + 1)

        def from_each_date(values: Floats) -> Floats:
            return values[::-1].cumsum(axis=0)[::-1]

        self._means = from_each_date(self._available) / np.arange(horizon, 0, -1)[:, None]
        spares = np.maximum(np.arange(self._running.shape[1]) - 1, 0)
        outlay = discounts[:, None] * (new.investment + spares * new.replacement_cost)
        totals = outlay + from_each_date(self._running * np.maximum(discounts[:, None], 1e-300))
        self._ways = np.where(self._means >= target, totals, np.inf).argmin(axis=1)
        if self._own:
            self._ways[self._means[:, _OWN] >= own_must_reach] = _OWN
        self.costs: Floats = totals[np.arange(horizon), self._ways]
        """For each date, the investment and all upkeep from then on, in today's money."""

    def upkeep(self, date: int) -> Upkeep:
        way = int(self._ways[date])
        mean = float(self._means[date, way])
        if way == _OWN:
            own = self._own[date]
            return Upkeep(own.cost, mean, own.order_time, own.replacement_age)
        return Upkeep(float(self._running[date, way]), mean, spares=way - 1)

    def availability(self, date: int) -> Floats:
        """Return the availability in each interval from this date on."""
        return self._available[date:, self._ways[date]]

    def switched(self, date: int) -> bool:
        """Say whether spares are kept although another policy was asked for."""
        return bool(self._own and self._ways[date] != _OWN)


def _ways(
    new: Modification, horizon: int, own_must_reach: float
) -> tuple[list[Upkeep], Floats, Floats]:
    """Return the upkeep under the part's own policy, and the cost and availability of each way.

    All three are by interval. Under `base-stock` the first is empty, and its way costs infinitely
    much. Otherwise there are only ways with spares if availability falls under `own_must_reach`.
    """
    rates, by_interval = np.unique(np.broadcast_to(new.demand, horizon), return_inverse=True)
    own: list[Upkeep] = []
    running, available = np.full((len(rates), 1), np.inf), np.zeros((len(rates), 1))
    if new.policy != "base-stock":
        by_rate = [by_policy(new, rate) for rate in rates.tolist()]
        running[:, _OWN] = [each.cost for each in by_rate]
        available[:, _OWN] = [each.availability for each in by_rate]
        own = [by_rate[index] for index in by_interval.tolist()]
    if not own or available.min() < own_must_reach:
        costs, chances = base_stock_options(new, rates)
        running, available = np.hstack([running, costs]), np.hstack([available, chances])
    return own, running[by_interval], available[by_interval]


def _check_against_horizon(part: Part, new: Modification) -> None:
    never = part.horizon + 1
    if (new.latest or never) > never:
        reason = f"must be at most the horizon + 1 ({never}), not {new.latest}"
        raise refusal("modification.latest", reason)
    if (new.preparation or 0) >= part.horizon:
        reason = f"{new.preparation} intervals leave no time to modify within the horizon"
        raise refusal("modification.preparation", f"{reason} of {part.horizon}")
    if isinstance(new.demand, tuple) and len(new.demand) != part.horizon:
        reason = f"has {len(new.demand)} values; give one, or one for each of the"
        raise refusal("modification.demand", f"{reason} {part.horizon} intervals")


def disposal(part: Part) -> float:
    """Return the cost of disposing of all stock, as modifying at once does, in today's money."""
    return 0.0 - part.stock * part.salvage_value / (1 + part.interest_rate)


def lead_time_warnings(new: Modification) -> tuple[str, ...]:
    """Warn if the new part fails too often in its lead time for its policy."""
    # Every policy but base-stock assumes at most one failure per lead time.
    failures = (max(new.demand) if isinstance(new.demand, tuple) else new.demand) * new.lead_time
    if new.policy == "base-stock" or failures <= 0.25:
        return ()
    return (
        f"The policy '{new.policy}' assumes at most one failure per lead time, but the new "
        f"part has {failures:.2f} on average. That flatters modification: "
        "compare the policy 'base-stock'.",
    )
