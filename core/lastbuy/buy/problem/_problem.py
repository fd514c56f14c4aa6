"""A part made ready for the kernels: its forecast, its cover and the openings to search."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from lastbuy._counts import upper_count
from lastbuy._jit import Floats, Integers
from lastbuy._lazy import lazy
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._order import cheapest_covering, order_cost, possible
from lastbuy.buy.problem._arrays import (
    MODIFYING,
    REPAIR,
    SOURCE,
    STOCK_OUT,
    Charges,
    Flow,
    Forecast,
)
from lastbuy.buy.problem._cover import known_cover, learning_cover
from lastbuy.buy.problem._forecast import Mixture
from lastbuy.buy.problem._minimum import Minimum, minimum_of
from lastbuy.buy.problem._sizes import deviation, last_useful_order, with_losses

SMALLER = "Use longer intervals or a shorter horizon, or count parts in packs."
# Attempts are counted as successes / yield, which below this yield would magnify rounding.
LOWEST_YIELD = 1e-3
_DEVIATIONS = 7


class Reserve(NamedTuple):
    """A modification that can be started when needed."""

    preparation: int
    last: int
    """The most intervals for which the old part is kept."""
    forced: bool
    """Whether the modification must come once `last` is reached."""


@dataclass(eq=False)
class Problem:
    """All that the engines need to know of one part."""

    part: Part
    """The part, whose horizon may run on past that of `flow`."""
    uncertain: bool
    forecast: Forecast
    flow: Flow
    cover: Floats
    charges: Charges
    demand: Floats
    variance_to_mean: Floats
    discounts: Floats
    most_demand: int
    """A count that total demand exceeds with a chance below the tail."""
    window: int
    """A count that the demand of one window exceeds with a chance below the tail."""
    most_quantity: int
    """The order that keeps stock above every repair level until the end (but for the tail). One
    more part then only costs its price and its holding, and salvage cannot exceed the price."""
    last_quantity: int
    """The largest order that is searched for now."""
    reserve: Reserve | None = None
    is_coarse: bool = False
    rounds_up: bool = False
    """Whether an order is raised to a price break where that is cheaper, surplus and all."""
    mixture: Mixture | None = None
    """The demand of a part that nothing replenishes, if its cover was made from that."""
    is_small: bool = False
    """Whether the grid of all states takes no noticeable time, for all that will be asked of it."""
    aims_at_mean: bool = False
    """Whether a search goes by the mean, although the part's minimum holds in every interval."""
    aims_from: int = 0
    """The interval before which a search gives up on the minimum, since nothing arrives in time."""
    aims_until: int | None = None
    """The interval from which a search gives up on the minimum, until an order can supply it."""

    @lazy
    def stock(self) -> int:
        """The usable parts of today. A backlog is none, and is withheld."""
        return max(self.part.stock, 0)

    @lazy
    def minimum(self) -> Minimum:
        """The minimum that a search aims at."""
        part, flow = self.part, self.flow
        found = minimum_of(part, flow.horizon)
        if self.aims_from:
            found = found.without(slice(self.aims_from))
        if (first := self.aims_until) is not None:
            found = found.without(slice(first, first + 1 if self.buys_after_expiry else None))
        return found._replace(in_every_interval=False) if self.aims_at_mean else found

    @property
    def decisions(self) -> int:
        """The number of intervals in which a repair could start and arrive in time."""
        return max(self.flow.horizon - self.flow.lead, 0)

    @property
    def repairs(self) -> bool:
        return self.flow.repair_yield > 0 and self.flow.repair_until > 0

    @property
    def first_within_reach(self) -> int:
        """The first interval whose risk a repair, a later order or a modification could lower."""
        flow, reserve = self.flow, self.reserve
        firsts = [flow.lead] if self.repairs else []
        firsts += [flow.source_from + flow.lead] if flow.source_until else []
        return min([*firsts, reserve.preparation if reserve else flow.horizon])

    @lazy
    def needs_grid(self) -> bool:
        """Whether buying or modifying depends on stock and queue together."""
        return self.reserve is not None or self.loses_on_grid or not self._buys_by_levels(0)

    def _buys_by_levels(self, start: int) -> bool:
        """Say whether levels suit the second source, from this interval on."""
        flow, rates = self.flow, self.charges.rates[:, start:]
        if flow.source_until <= start or not self.repairs:
            return True
        ends = flow.source_until, flow.repair_until, self.part.on_sale_until
        if flow.repair_until <= start or any(start < end < self.decisions for end in ends):
            return False  # The last chance to repair or to buy calls for more than a level.
        return bool((rates[SOURCE] * flow.repair_yield >= rates[REPAIR]).all() and not flow.batch)

    @property
    def stocks_up(self) -> bool:
        """Whether a supplier stops selling while parts are still needed."""
        ends = self.flow.source_until, self.part.on_sale_until
        return any(0 < end < self.decisions for end in ends)

    @property
    def _repairs_one_by_one(self) -> bool:
        return self.repairs and not self.flow.batch and self.flow.repair_yield >= LOWEST_YIELD

    @lazy
    def starts_by_levels(self) -> bool:
        """Whether levels take over from the grid once a modification in reserve is started."""
        plain = self._repairs_one_by_one and self._buys_by_levels(0)
        return self.is_coarse and self.reserve is not None and plain

    @lazy
    def levels_from(self) -> int | None:
        """The interval in which levels take over from the grid, once the last order is past."""
        ends = self.flow.source_until, self.part.on_sale_until
        start = max((end for end in ends if end < self.decisions), default=0)
        is_open = self.is_coarse and self._repairs_one_by_one
        is_open = is_open and not (self.reserve or self.loses_on_grid)
        return start if start and is_open and self._buys_by_levels(start) else None

    @property
    def loses_on_grid(self) -> bool:
        """Whether losses beside repair are worked out exactly, which only the grid can do."""
        if not (len(self.flow.losses) and self.repairs):
            return False
        # Levels come close for a storage loss, but only well enough for a draft for an expiry.
        is_wanted = self.is_small or (self.expires and not self.is_coarse)
        return not self._repairs_one_by_one or (is_wanted and not self.flow.return_lead)

    @property
    def expires(self) -> bool:
        return (self.part.shelf_life or self.flow.horizon) < self.flow.horizon

    @property
    def buys_after_expiry(self) -> bool:
        """Whether a later order can arrive after the shelf life, if there is one."""
        until = self.flow.source_until
        return until > 0 and until + self.flow.lead > (self.part.shelf_life or 0) + 1

    @property
    def expires_under_way(self) -> bool:
        """Whether the stock expires while other parts are on their way, which are spared."""
        return self.flow.lead > 1 and not self.flow.expires_ahead and self.expires

    @property
    def on_grid(self) -> bool:
        """Whether the best rule takes the full grid of states."""
        return self.needs_grid or (self.flow.batch and self.repairs)

    @property
    def outruns_its_state(self) -> bool:
        """Whether the best rule would also depend on the parts under way."""
        flow = self.flow
        under_way = flow.return_lead > 0 or (flow.batch and flow.lead > 1)
        in_batches = flow.batch and flow.repair_yield >= LOWEST_YIELD
        looks_at_both = in_batches or flow.source_until or self.reserve or self.expires
        return self.expires_under_way or (under_way and self.repairs and bool(looks_at_both))

    def varied(self, **changes: Any) -> "Problem":
        """Return a copy with `changes`, which must leave the forecast and the lead time alone."""
        found = replace(self, **changes)
        if "early_cover" in self.__dict__:
            found.early_cover = self.early_cover
        return found

    def quicker(self) -> "Problem":
        """Return the nearest problem with an exact rule.

        It repairs one by one. If it buys, modifies or expires, failed parts return at once.
        """
        flow = self.flow
        lead = 0 if flow.source_until or self.reserve or self.expires else flow.return_lead
        return self.varied(flow=flow._replace(return_lead=lead, batch=False, expires_ahead=True))

    @property
    def openings(self) -> int:
        return self.stock + self.last_quantity + 1

    @lazy
    def lowest(self) -> int:
        """The position of an opening of 0."""
        return self.flow.tolerated + self.flow.harvested

    @lazy
    def top(self) -> int:
        """The highest position that repair alone can reach."""
        return self.lowest + self.openings - 1 + self.flow.failed

    @lazy
    def highest(self) -> int:
        """The highest position that a purchase could be worth, or else `top`."""
        flow, part = self.flow, self.part
        if not flow.source_until:
            return self.top
        relied_on = self.repairs and not self.buying_wins and flow.repair_until >= self.decisions
        # The last order covers what is lost from then on.
        share = 1 - self.forecast.return_yield.min() * flow.repair_yield if relied_on else 1
        last_chance = min(part.on_sale_until or flow.source_until, flow.source_until)
        mean = share * self.demand[last_chance : flow.horizon].sum()
        spread = deviation(part, mean, self.variance_to_mean.max())
        needed = with_losses(part, self.window + math.ceil(mean + _DEVIATIONS * spread))
        return max(self.top, self.lowest + int(flow.withheld[0]) + needed)

    @property
    def buying_wins(self) -> bool:
        """Whether a part from the second source can be cheaper than a repair that works."""
        rates = self.charges.rates
        return bool(rates[SOURCE, 0] * self.flow.repair_yield < rates[REPAIR].max())

    @lazy
    def outlooks(self) -> list[int]:
        """The number of outlooks in each interval."""
        counts: list[int] = np.diff(self.forecast.starts).tolist()
        return counts

    @lazy
    def terms(self) -> float:
        """The work of taking one state through all intervals and outlooks."""
        if not self.forecast.learns:
            return float(self.flow.horizon * self.forecast.laws.shape[1])
        rows = self.forecast.starts[self.flow.horizon]
        return 3.0 * float(self.forecast.spans[:rows, 1].sum() + 1)

    @lazy
    def early_cover(self) -> Floats:
        """The cover of a position before its interval's repairs."""
        make = learning_cover if self.forecast.learns else known_cover
        return make(self.forecast, self.flow, self.flow.lead - 1, self.cover.shape[2])

    @property
    def charged_cover(self) -> Floats:
        """The cover by which a level rule is charged."""
        return self.early_cover if len(self.flow.losses) else self.cover

    @property
    def has_terms(self) -> bool:
        """Whether the supplier's terms can make an order larger than the need."""
        part = self.part
        return part.minimum_order > 1 or part.pack_size > 1 or bool(part.price_breaks)

    @lazy
    def orders(self) -> Integers:
        """The order that leads to each opening; -1 if none does. A surplus is disposed of."""
        return np.append(np.zeros(self.stock, np.int64), self._orders(self.last_quantity))

    @lazy
    def outlays(self) -> Floats:
        """The cost of the order and the disposal that lead to each opening, in today's money."""
        openings = np.arange(self.openings)
        return self.outlay(np.where(self.orders < 0, openings - self.stock, self.orders), openings)

    def outlay(self, orders: Integers, openings: Integers) -> Floats:
        """Return what it costs today to place these orders, and to keep these openings."""
        disposed = self.stock + orders - openings
        paid = order_cost(self.part, orders.astype(np.float64)) - disposed * self.charges.salvage
        return paid * self.charges.discount

    def _orders(self, last: int) -> Integers:
        """Return the order for each need from 0 to `last`."""
        if not self.has_terms and self.part.purchase_limit is None:
            return np.arange(last + 1)
        orders = cheapest_covering(self.part, last)
        if not self.rounds_up:
            allowed = possible(self.part, last)
            orders[allowed] = allowed
        return orders

    def most_failures(self, lost: bool = False) -> list[int]:
        """Bound the failures until the end of each interval, or only those `lost` for good."""
        share = 1 - self.forecast.return_yield * self.flow.repair_yield if lost else 1.0
        if self.forecast.learns:
            means = self.forecast.seen[self.forecast.starts[2:] - 1] * np.max(share)
            spread = 0.5 * lost  # Thinning a given count varies less than a Poisson count.
        else:
            means, spread = np.cumsum(self.demand * share), float(self.variance_to_mean.max())
        if not spread:
            return [int(count) + self.window for count in means]
        return [upper_count(mean, max(spread, 1), self.flow.tail) for mean in means.tolist()]

    def stock_outs(self, weights: Floats) -> Charges:
        """Return charges that add up to the chance of a stock-out, with these weights."""
        nothing = Charges(np.zeros_like(self.charges.rates), 0.0, 1.0)
        return self._with_price(nothing, weights, np.ones(len(self.discounts)))

    def priced(self, price: float | Floats) -> Charges:
        """Return charges that add up to cost + price * (1 - availability).

        A price for each interval is on that interval's availability.
        """
        charges = self.charges._replace(rates=self.charges.rates.copy())
        prices = price if isinstance(price, np.ndarray) else price * self.minimum.weights
        return self._with_price(charges, prices, np.maximum(self.discounts, 1e-150))

    def until(self, length: int) -> "Problem":
        """Return the problem of the first `length` intervals alone."""
        most = self.most_demand
        if not self.uncertain:
            spread = float(self.variance_to_mean.max())
            most = upper_count(float(self.demand[:length].sum()), spread, self.flow.tail)
        enough = last_useful_order(self.part, most + self.window)
        return self.varied(
            flow=self.flow._replace(horizon=length),
            most_demand=most,
            most_quantity=enough,
            last_quantity=min(enough, self.last_quantity),
        )

    def _with_price(self, charges: Charges, prices: Floats, discounts: Floats) -> Charges:
        horizon = self.flow.horizon
        charges.rates[STOCK_OUT, :horizon] = prices / discounts[:horizon]
        # The time after a modification counts at the target, which so binds only the time before.
        if self.reserve:
            after = (1 - (self.part.min_availability or 0.0)) * prices[::-1].cumsum()[::-1]
            charges.rates[MODIFYING, :horizon] += after / discounts[:horizon]
        return charges
