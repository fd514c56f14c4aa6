"""What modifying costs and delivers, for each date."""

import numpy as np

from lastbuy._errors import refusal
from lastbuy._jit import Floats
from lastbuy.buy.curves._choice import ROUNDING
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._service import in_service, over_service
from lastbuy.buy.problem._minimum import in_every_interval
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

        The policies `failure` and `age` know of no redundancy and no minimum availability. With
        redundancy, or with `meet_target` and a minimum, a stock of spares competes with them.
        """
        _check_against_horizon(part, new)
        horizon, target = part.horizon, (part.min_availability or 0.0) - ROUNDING
        self.new, self.first = new, new.preparation or 0
        self.last = min(new.latest or horizon, horizon) - 1
        self.forced = new.latest is not None and new.latest <= horizon
        competes = bool(part.tolerated_shortage) or (meet_target and target > 0)
        self.own, self._running, self._available = _ways(part, new, competes)
        served = in_service(part)[:, None]
        discounts = (1 + part.interest_rate) ** -np.arange(1.0, len(served) + 1)

        def from_each_date(values: Floats) -> Floats:
            return values[::-1].cumsum(axis=0)[::-1]

        self._means = from_each_date(self._available * served) / from_each_date(served)
        spares = np.maximum(np.arange(self._running.shape[1]) - 1, 0)
        outlay = discounts[:, None] * (new.investment + spares * new.replacement_cost)
        upkeep = from_each_date(self._running * np.maximum(discounts[:, None] * served, 1e-300))
        self._upkeep, self._reaches = upkeep, self._means >= target
        if in_every_interval(part):
            self._reaches = np.minimum.accumulate(self._available[::-1])[::-1] >= target
        allowed = self._reaches | (np.arange(len(spares)) == _OWN) & (not meet_target)
        self._ways = np.where(allowed, outlay + upkeep, np.inf).argmin(axis=1)
        chosen = np.arange(len(served)), self._ways
        self.upkeep_costs: Floats = upkeep[chosen]
        """For each date, all upkeep from then on, in today's money."""
        self.costs: Floats = outlay[chosen] + self.upkeep_costs
        """That upkeep, with the investment and the first spares."""
        self.has_stock, self.spares = self._ways != _OWN, spares[self._ways]

    def upkeep(self, date: int) -> Upkeep:
        way = int(self._ways[date])
        mean = float(self._means[date, way])
        if way == _OWN:
            own = self.own[date]
            return Upkeep(own.cost, mean, own.order_time, own.replacement_age)
        return Upkeep(float(self._running[date, way]), mean, spares=way - 1)

    def upkeep_from(self, interval: int) -> Floats:
        """Return for each date the part of its upkeep that falls in this interval or later."""
        upkeep: Floats = self._upkeep[interval, self._ways]
        return upkeep

    def availability(self, date: int) -> Floats:
        """Return the availability in each interval from this date on."""
        return self._available[date:, self._ways[date]]

    def why_switched(self, date: int) -> str | None:
        """Say why spares are kept although another policy was asked for, if they are."""
        if not (self.own and self.has_stock[date]):
            return None
        reaches = self._reaches[date, _OWN]
        reason = "costs more than a stock" if reaches else "cannot reach the minimum availability"
        return (
            f"The policy '{self.new.policy}' {reason}, so the new part is priced with "
            f"'base-stock', at {self.spares[date]:,} in stock."
        )


def _ways(part: Part, new: Modification, competes: bool) -> tuple[list[Upkeep], Floats, Floats]:
    """Return the upkeep under the part's own policy, and the cost and availability of each way.

    All three are by interval. Under `base-stock` the first is empty, and its way costs infinitely
    much. Otherwise there are only ways with spares if a stock `competes`.
    """
    rates, by_interval = np.unique(over_service(part, new.demand), return_inverse=True)
    own: list[Upkeep] = []
    running, available = np.full((len(rates), 1), np.inf), np.zeros((len(rates), 1))
    if new.policy != "base-stock":
        by_rate = [by_policy(new, rate) for rate in rates.tolist()]
        running[:, _OWN] = [each.cost for each in by_rate]
        available[:, _OWN] = [each.availability for each in by_rate]
        own = [by_rate[index] for index in by_interval.tolist()]
    if not own or competes:
        costs, chances = base_stock_options(new, rates, part.tolerated_shortage)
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
    return 0.0 - max(part.stock, 0) * part.salvage_value / (1 + part.interest_rate)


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
