"""Finding the best policy for a part, and following any policy to a plan."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import groupby

import numpy as np

from lastbuy._jit import Floats
from lastbuy._running import run
from lastbuy.lifecycle import _kernels as kernels
from lastbuy.lifecycle._inputs import Part, Strategy
from lastbuy.lifecycle._kernels import Policy, Terms
from lastbuy.lifecycle._result import Costs, Decision, Plan, Year
from lastbuy.lifecycle._stock import Grid, Stock
from lastbuy.lifecycle._supply import Supply


@dataclass(frozen=True)
class Problem:
    """A part under given strategies, with its demand and its supply as the kernels take them."""

    part: Part
    grid: Grid
    stock: Stock
    supply: Supply

    @property
    def work(self) -> float:
        return self.grid.work(self.supply.nodes)

    @property
    def opening(self) -> int:
        """The level of the initial stock."""
        return self.part.initial_stock - self.grid.lowest

    def solve(self, backorder_cost: float) -> tuple[Policy, float]:
        """Return the best policy, and its objective as the backward pass finds it."""
        part, network = self.part, self.supply.network
        terms = Terms(
            price=float(part.purchase_price),
            order_cost=float(part.order_cost),
            holding=float(part.holding_rate * part.purchase_price),
            backorder=float(backorder_cost),
            disposal=float(part.disposal_cost),
            repair_cost=float(part.repair_cost),
            repair_yield=float(part.repair_yield),
            discount=1 / (1 + part.interest_rate),
            smallest=max(part.moq, 1),
            largest=self.grid.levels if part.max_order is None else part.max_order,
        )
        job = partial(kernels.backward_pass, network, self.stock, terms, self.grid.depth)
        [(policy, values)] = run("Finding the best orders", [job], part.horizon + 1, self.work)
        return policy, float(network.start @ values[:, 0, self.opening])

    def _forward_pass(self, policy: Policy) -> tuple[Floats, Floats]:
        network, repair_yield = self.supply.network, float(self.part.repair_yield)
        job = partial(kernels.forward_pass, network, self.stock, policy, repair_yield, self.opening)
        return run("Following the plan", [job], self.part.horizon + 1, self.work)[0]

    def follow(self, policy: Policy, strategy: Strategy, backorder_cost: float) -> Plan:
        """Return the plan that comes of following a policy, which need not be the best one."""
        part, figures = self.part, self._forward_pass(policy)[0]
        discounts = (1 + part.interest_rate) ** -np.arange(part.horizon + 2.0)
        present = (discounts[:-1] @ figures[:-1]).tolist()
        totals, means = figures[:-1].sum(axis=0).tolist(), figures[1:-1].mean(axis=0).tolist()
        final = figures[-1].tolist()
        costs = Costs(
            fixed_order=part.order_cost * present[kernels.ORDERS],
            purchase=part.purchase_price * present[kernels.QUANTITY],
            holding=part.holding_rate * part.purchase_price * present[kernels.ON_HAND],
            repair=part.repair_cost * present[kernels.REPAIRS],
            redesign=present[kernels.REDESIGN_COST],
            monitoring=present[kernels.MONITORING],
            disposal=part.disposal_cost * float(discounts[-1]) * final[kernels.ON_HAND],
        )
        average, lowest = means[kernels.SERVED], float(figures[1:-1, kernels.SERVED].min())
        rows = figures[:-1, : kernels.REDESIGN_COST].tolist()
        return Plan(
            strategy=strategy,
            backorder_cost=backorder_cost,
            costs=costs,
            objective=sum(costs) + backorder_cost * present[kernels.BACKORDERS],
            years=tuple(Year(year, *row) for year, row in enumerate(rows)),
            availability=average,
            lowest_availability=lowest,
            feasible=(lowest if part.every_year else average) >= (part.min_availability or 0),
            on_hand=means[kernels.ON_HAND],
            backorders=means[kernels.BACKORDERS],
            orders=totals[kernels.ORDERS],
            quantity=totals[kernels.QUANTITY],
            first_order=rows[0][kernels.QUANTITY],
            repairs=totals[kernels.REPAIRS],
            redesigns=totals[kernels.REDESIGNS],
            excess_stock=final[kernels.ON_HAND],
            final_backlog=final[kernels.BACKORDERS],
            _decisions=lambda min_chance: tuple(self._decisions(policy, min_chance)),
        )

    def _decisions(self, policy: Policy, min_chance: float) -> Iterator[Decision]:
        """Yield the decision table, with one row for neighbouring levels that decide alike."""
        chances, lowest = self._forward_pass(policy)[1], self.grid.lowest
        nodes = [
            (year, status) for year, statuses in enumerate(self.supply.years) for status in statuses
        ]
        for node, (year, status) in enumerate(nodes):
            for failed in np.flatnonzero(chances[node].max(axis=1) > min_chance).tolist():
                law = chances[node, failed]
                likely = np.flatnonzero(law > min_chance).tolist()
                rules = {}
                for level in range(likely[0], likely[-1] + 1):
                    order, redesign = divmod(int(policy[node, failed, level]), 2)
                    rules[level] = (lowest + level + order if order else None, bool(redesign))
                for rule, group in groupby(rules, rules.__getitem__):
                    levels = list(group)
                    yield Decision(
                        year,
                        *status,
                        failed,
                        lowest + levels[0],
                        lowest + levels[-1],
                        *rule,
                        float(law[levels].sum()),
                    )
