"""Every option by a plain recursion on the whole state, sharing nothing with lastbuy's kernels."""

import math
from functools import cache, cached_property
from itertools import product

from scipy import stats

_TAIL = 1e-11


def at(values, interval):
    return values[min(interval, len(values) - 1)] if isinstance(values, tuple) else values


@cache
def _binomial(count, chance):
    law = enumerate(stats.binom.pmf(range(count + 1), count, chance).tolist())
    return [(hits, each) for hits, each in law if each > 0]


def order_price(part, quantity):
    prices = [price for start, price in part.price_breaks if quantity >= start]
    return quantity * (prices[-1] if prices else part.purchase_price)


def can_order(part, quantity):
    fits = part.purchase_limit is None or order_price(part, quantity) <= part.purchase_limit
    return fits and (
        not quantity or (quantity >= part.minimum_order and quantity % part.pack_size == 0)
    )


class BruteForce:
    """Intervals count from 0, and `kept` is the number of them before the modification.

    `plan` is what was settled beforehand: the parts on order, and the harvest of each interval.
    """

    def __init__(self, part, new=None, most=9):
        self.part, self.new, self.most = part, new, most
        self.discount = 1 / (1 + part.interest_rate)
        self.end = part.horizon + (part.extension if part.extension_chance else 0)
        for name in "failures", "start", "decide", "act", "batch", "finish":
            setattr(self, name, cache(getattr(self, name)))

    def failures(self, now, seen):
        part = self.part
        mean, ratio = at(part.demand, now), at(part.variance_to_mean, now)
        if not mean:
            return [(0, 1.0)]
        if part.demand_uncertainty:
            shape = part.demand_uncertainty**-2
            evidence = shape + sum(at(part.demand, earlier) for earlier in range(now))
            law = stats.nbinom(shape + seen, evidence / (evidence + mean))
        else:
            law = stats.poisson(mean) if ratio == 1 else stats.nbinom(mean / (ratio - 1), 1 / ratio)
        return list(enumerate(law.pmf(range(int(law.isf(_TAIL)) + 1)).tolist()))

    def modifying(self, kept):
        """In today's money. The new part never fails, so its upkeep is its spare's holding cost.

        With redundancy, it may do without that spare.
        """
        part = self.part
        upkeep = sum(
            self.discount ** (later + 1) * (1 if later < part.horizon else part.extension_chance)
            for later in range(kept, self.end)
        )
        holding = 0 if part.tolerated_shortage else self.new.holding_cost
        return self.discount ** (kept + 1) * self.new.investment + upkeep * holding

    def start(self, now, stock, waiting, coming, seen, kept, plan):
        """Today's value, before the loss. `kept` is None with a modification in reserve."""
        part, total = self.part, 0.0
        loss = 1 if now == part.shelf_life else part.storage_loss * (now > 0)
        arriving = plan[0] * (now == part.delivery_time)
        count = plan[1][now] if now < part.horizon else 0
        for lost, share in _binomial(max(stock, 0), loss):
            for usable, chance in _binomial(count, part.harvest_yield):
                state = now, stock - lost + arriving + usable, waiting + count - usable, coming
                total += share * chance * self.decide(*state, seen, kept, plan)
        return total

    def decide(self, now, stock, waiting, coming, seen, kept, plan):
        state, choices = (now, stock, waiting, coming, 0, seen), []
        due = now + (self.new.preparation or 0) if kept is None else None
        if kept is None and due < min(self.new.latest or math.inf, self.part.horizon):
            if due == now:
                sold = max(stock - plan[0] * (now == self.part.delivery_time > 0), 0)
                income = sold * self.part.salvage_value * self.discount ** max(now, 1)
                choices.append(self.modifying(due) - income)
            else:
                choices.append(self.modifying(due) + self.act(*state, due, plan))
        if kept is not None or due >= self.part.horizon or due + 1 != self.new.latest:
            choices.append(self.act(*state, kept, plan))
        return min(choices)

    def act(self, now, stock, waiting, coming, sent, seen, kept, plan):
        part, known = self.part, (seen, kept, plan)
        best = self.finish(now, stock, waiting, coming, sent, *known)
        if now + part.repair_lead_time >= (self.end if kept is None else kept):
            return best
        weight, chance = self.discount ** (now + 1), part.repair_yield
        if waiting and chance and (part.repair_until is None or now < part.repair_until):
            if part.repair_mode == "batch":
                sizes = range(1, waiting + 1)
                best = min(best, *(self.batch(now, stock, waiting, sent, known, n) for n in sizes))
            else:
                worked, scrapped = (
                    self.act(now, stock, waiting - 1, coming, sent + more, *known)
                    for more in (1, 0)
                )
                price = weight * at(part.repair_cost, now)
                best = min(best, price + chance * worked + (1 - chance) * scrapped)
        until = math.inf if part.second_source_until is None else part.second_source_until
        prices = [part.second_source_price] * (part.second_source_price is not None and now < until)
        if part.delivery_time < now + part.repair_lead_time and now < part.on_sale_until:
            prices.append(part.purchase_price)
        if prices and stock + sent < self.most:
            bought = self.act(now, stock, waiting, coming, sent + 1, *known)
            best = min(best, weight * min(prices) + bought)
        return best

    def batch(self, now, stock, waiting, sent, known, size):
        return self.discount ** (now + 1) * size * at(self.part.repair_cost, now) + sum(
            chance * self.finish(now, stock, waiting - size, (), sent + worked, *known)
            for worked, chance in _binomial(size, self.part.repair_yield)
        )

    def finish(self, now, stock, waiting, coming, sent, seen, kept, plan):
        part, total = self.part, 0.0
        goes_on = part.extension_chance if now + 1 == part.horizon else 1
        goes_on = 0 if now + 1 == (self.end if kept is None else kept) else goes_on
        arriving, *later = (*coming, sent)
        for count, chance in self.failures(now, seen):
            left, short = max(stock - count, 0), max(count - stock - part.tolerated_shortage, 0)
            charge = (part.holding_cost - (1 - goes_on) * part.salvage_value) * left
            charge += at(part.backorder_cost, now) * short
            total += chance * self.discount ** (now + 1) * charge
            for back, share in _binomial(count, at(part.return_yield, now)) if goes_on else ():
                state = stock - count + arriving, waiting + back, tuple(later)
                known = seen + count if part.demand_uncertainty else 0
                total += goes_on * chance * share * self.start(now + 1, *state, known, kept, plan)
        return total

    def cost(self, order, disposed, kept, harvest=None):
        part = self.part
        outlay = order_price(part, order) - disposed * part.salvage_value
        fixed = self.modifying(kept) if kept is not None and kept < part.horizon else 0.0
        if kept == 0:
            return fixed - self.discount * max(part.stock, 0) * part.salvage_value
        awaited = order - disposed if order and part.delivery_time else 0
        coming, opening = (
            (0,) * (part.repair_lead_time - 1),
            part.stock + order - disposed - awaited,
        )
        plan = awaited, harvest or tuple(at(part.harvest, now) for now in range(part.horizon))
        kept = self.end if kept == part.horizon else kept
        later = self.start(0, opening, part.failed_stock, coming, 0, kept, plan)
        return self.discount * outlay + fixed + later

    def harvests(self):
        """Every way to take some of the harvest, the whole first."""
        offered = (at(self.part.harvest, now) for now in range(self.part.horizon))
        return [*product(*(range(count, -1, -1) for count in offered))]

    def fewest(self, kept, harvest):
        """The stock that has to stay: what would, with an uncertainty of 0.5 and no reserve."""
        part = self.part
        if part.demand_uncertainty or part.stock <= 0 or kept == 0:
            return 0
        if kept is None:
            kept = min((self.new.latest or math.inf) - 1, part.horizon)
        doubted = self.doubted
        return min(
            range(part.stock, -1, -1),
            key=lambda left: doubted.cost(0, part.stock - left, kept, harvest),
        )

    @cached_property
    def doubted(self):
        return BruteForce(self.part.replace(demand_uncertainty=0.5), self.new, self.most)

    def options(self):
        part, new = self.part, self.new
        orders = [each for each in range(self.most) if can_order(part, each)]

        def best(kept):
            return min(best_with(kept, harvest) for harvest in self.harvests())

        def best_with(kept, harvest):
            costs = {
                (order, disposed): self.cost(order, disposed, kept, harvest)
                for order in orders
                for disposed in range(order or max(part.stock, 0) + 1)
            }
            order, disposed = min(costs, key=costs.get)
            most = part.stock - self.fewest(kept, harvest) if disposed and not order else math.inf
            return min(
                cost for (order, disposed), cost in costs.items() if order or disposed <= most
            )

        found = {"no-buy": self.cost(0, 0, part.horizon), "last-buy": best(part.horizon)}
        if new:
            dates = range(new.preparation or 0, min(new.latest or math.inf, part.horizon))
            found |= {"modify-now": best(dates[0]), "bridge": min(map(best, dates))}
            if new.preparation is not None:
                found["modify-when-needed"] = best(None)
        return found
