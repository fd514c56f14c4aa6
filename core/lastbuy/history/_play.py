"""A plan, played out on demand that really happened."""

from collections.abc import Sequence
from functools import cache
from random import Random

from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._order import order_cost
from lastbuy.buy.plan._result import Plan


def play(
    part: Part, quantity: int, rule: Plan, demands: Sequence[int], runs: int, seed: int
) -> tuple[float, float]:
    """Return the mean cost and availability over `runs`. Only returns and repairs are drawn.

    The part starts without stock, and has one value for each input.
    """
    ask, draws = cache(rule.repairs), Random(seed)
    holding, lead, works = part.holding_cost, part.repair_lead_time, part.repair_yield
    attempt, shortage, returning = (
        value if isinstance(value, float) else 0.0
        for value in (part.repair_cost, part.backorder_cost, part.return_yield)
    )

    def successes(count: int, chance: float) -> int:
        if chance in (0, 1):
            return round(count * chance)
        return sum(draws.random() < chance for _ in range(count))

    runs = runs if works and (works < 1 or returning < 1) else 1
    cost, available = 0.0, 0
    for _ in range(runs):
        net, waiting, seen, discount = quantity, 0, 0, 1.0
        # These are counted by the interval in which the parts arrive.
        repaired, tried, returns = (
            [0] * (len(demands) + lead + part.return_lead_time) for _ in range(3)
        )
        for now, demand in enumerate(demands):
            net, discount = net + repaired[now], discount / (1 + part.interest_rate)
            due = now + lead
            if waiting and part.repair_mode == "batch":
                expected = int(works * sum(tried[now + 1 : due]) + 0.5)
                tried[due] = min(ask(now + 1, net + expected, waiting, seen), waiting)
                repaired[due], waiting = successes(tried[due], works), waiting - tried[due]
            while waiting and part.repair_mode == "sequential":
                stock = net + sum(repaired[now + 1 : due + 1])
                if not (count := min(ask(now + 1, stock, waiting, seen), waiting)):
                    break
                for _ in range(count):
                    tried[due], waiting = tried[due] + 1, waiting - 1
                    if not successes(1, works):
                        break  # The rule is asked again.
                    repaired[due] += 1
            if works:
                returns[now + part.return_lead_time] = successes(demand, returning)
            net, waiting, seen = net - demand, waiting + returns[now], seen + demand
            short = max(-net - part.tolerated_shortage, 0)
            cost += discount * (attempt * tried[due] + holding * max(net, 0) + shortage * short)
            available += not short
        cost -= discount * part.salvage_value * max(net, 0)
    return order_cost(part, float(quantity)) + cost / runs, available / (runs * len(demands))
