"""Every option by a plain recursion on the whole state, sharing nothing with lastbuy's kernels."""

import math
from functools import cache, cached_property

from scipy import stats

_TAIL = 1e-11


def at(values, interval):
    return values[interval] if isinstance(values, tuple) else values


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
    """Intervals count from 0, and `kept` is the number of them before the modification."""

    def __init__(self, part, new=None, most=9):
        self.part, self.new, self.most = part, new, most
        self.discount = 1 / (1 + part.interest_rate)
        for name in "failures", "start", "act", "batch", "finish":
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
        upkeep = sum(self.discount ** (later + 1) for later in range(kept, self.part.horizon))
        holding = 0 if self.part.tolerated_shortage else self.new.holding_cost
        return self.discount ** (kept + 1) * self.new.investment + upkeep * holding

    def start(self, now, stock, waiting, coming, seen, kept):
        """Today's value, before the harvest. `kept` is None with a modification in reserve."""
        count, total = at(self.part.harvest, now), 0.0
        for usable, chance in _binomial(count, self.part.harvest_yield):
            state = now, stock + usable, waiting + count - usable, coming, 0, seen
            choices = []
            due = now + (self.new.preparation or 0) if kept is None else None
            if kept is None and due < min(self.new.latest or math.inf, self.part.horizon):
                if due == now:
                    sold = max(stock + usable, 0) * self.part.salvage_value
                    choices.append(self.modifying(due) - sold * self.discount ** max(now, 1))
                else:
                    choices.append(self.modifying(due) + self.act(*state, due))
            if kept is not None or due >= self.part.horizon or due + 1 != self.new.latest:
                choices.append(self.act(*state, kept))
            total += chance * min(choices)
        return total

    def act(self, now, stock, waiting, coming, sent, seen, kept):
        part = self.part
        best = self.finish(now, stock, waiting, coming, sent, seen, kept)
        if now + part.repair_lead_time >= (part.horizon if kept is None else kept):
            return best
        weight, chance = self.discount ** (now + 1), part.repair_yield
        if waiting and chance and (part.repair_until is None or now < part.repair_until):
            if part.repair_mode == "batch":
                sizes = range(1, waiting + 1)
                best = min(
                    best, *(self.batch(now, stock, waiting, sent, seen, kept, n) for n in sizes)
                )
            else:
                worked, scrapped = (
                    self.act(now, stock, waiting - 1, coming, sent + more, seen, kept)
                    for more in (1, 0)
                )
                price = weight * at(part.repair_cost, now)
                best = min(best, price + chance * worked + (1 - chance) * scrapped)
        until = math.inf if part.second_source_until is None else part.second_source_until
        if part.second_source_price is not None and now < until and stock + sent < self.most:
            bought = self.act(now, stock, waiting, coming, sent + 1, seen, kept)
            best = min(best, weight * part.second_source_price + bought)
        return best

    def batch(self, now, stock, waiting, sent, seen, kept, size):
        return self.discount ** (now + 1) * size * at(self.part.repair_cost, now) + sum(
            chance * self.finish(now, stock, waiting - size, (), sent + worked, seen, kept)
            for worked, chance in _binomial(size, self.part.repair_yield)
        )

    def finish(self, now, stock, waiting, coming, sent, seen, kept):
        part, total = self.part, 0.0
        last = now + 1 == (part.horizon if kept is None else kept)
        arriving, *later = (*coming, sent)
        for count, chance in self.failures(now, seen):
            left, short = max(stock - count, 0), max(count - stock - part.tolerated_shortage, 0)
            charge = (part.holding_cost - last * part.salvage_value) * left
            total += (
                chance
                * self.discount ** (now + 1)
                * (charge + at(part.backorder_cost, now) * short)
            )
            for back, share in () if last else _binomial(count, at(part.return_yield, now)):
                state = stock - count + arriving, waiting + back, tuple(later)
                known = seen + count if part.demand_uncertainty else 0
                total += chance * share * self.start(now + 1, *state, known, kept)
        return total

    def cost(self, order, disposed, kept):
        part = self.part
        outlay = order_price(part, order) - disposed * part.salvage_value
        fixed = self.modifying(kept) if kept is not None and kept < part.horizon else 0.0
        if kept == 0:
            return fixed - self.discount * part.stock * part.salvage_value
        coming, opening = (0,) * (part.repair_lead_time - 1), part.stock + order - disposed
        later = self.start(0, opening, part.failed_stock, coming, 0, kept)
        return self.discount * outlay + fixed + later

    def fewest(self, kept):
        """The stock that has to stay: what would, with an uncertainty of 0.5 and no reserve."""
        part = self.part
        if part.demand_uncertainty or not part.stock or kept == 0:
            return 0
        if kept is None:
            kept = min((self.new.latest or math.inf) - 1, part.horizon)
        doubted = self.doubted
        return min(
            range(part.stock, -1, -1), key=lambda left: doubted.cost(0, part.stock - left, kept)
        )

    @cached_property
    def doubted(self):
        return BruteForce(self.part.replace(demand_uncertainty=0.5), self.new, self.most)

    def options(self):
        part, new = self.part, self.new
        orders = [each for each in range(self.most) if can_order(part, each)]

        def best(kept):
            costs = {
                (order, disposed): self.cost(order, disposed, kept)
                for order in orders
                for disposed in range(order or part.stock + 1)
            }
            order, disposed = min(costs, key=costs.get)
            most = part.stock - self.fewest(kept) if disposed and not order else math.inf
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
