"""Finding the best policy for a part, and following any policy to a plan."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np

from lastbuy._jit import Floats
from lastbuy._running import run
from lastbuy.lifecycle import _kernels as kernels
from lastbuy.lifecycle._inputs import Part, Strategy
from lastbuy.lifecycle._kernels import NO_REPAIR, ORDER, Policy, Terms
from lastbuy.lifecycle._result import Costs, Decision, Limits, Plan, Start, Year
from lastbuy.lifecycle._stock import Grid, Stock
from lastbuy.lifecycle._supply import Supply

# An order or a repair that is expected less often than this hardly moves the cost.
_RARE = 0.005
# A minimum order is tried up to this many parts above the largest order that is placed.
_BEYOND = 4


class Rule(NamedTuple):
    """A policy, the lowest objective that the backward pass finds, and the stock to start with."""

    policy: Policy
    objective: float
    kept: int
    start: Start | None = None
    """The start that was put in place of the best one, if any."""


@dataclass(frozen=True)
class Problem:
    """A part under given strategies, with its demand and its supply as the kernels take them."""

    part: Part
    grid: Grid
    stock: Stock
    supply: Supply
    flexible: bool
    narrowed: Limits | None = None
    """Tighter limits than those of the part, if the plan sets itself any."""

    @property
    def limits(self) -> Limits:
        part = self.part
        largest = self.grid.levels if part.max_order is None else part.max_order
        return self.narrowed or Limits(max(part.moq, 1), largest, part.horizon)

    @property
    def work(self) -> float:
        return self.grid.work(self.supply.nodes)

    def allows(self, start: Start) -> bool:
        """Say whether a start keeps to the limits on an order, and stays on the grid."""
        most = min(self.grid.lowest + self.grid.levels - 1 - start.kept, self.limits.largest)
        fits = start.order == 0 or self.limits.smallest <= start.order <= most
        return fits and start.kept <= self.grid.most_kept

    def solve(self, backorder_cost: float, start: Start | None = None) -> Rule:
        """Return the rule with the lowest objective, or that rule with another start."""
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
            **self.limits._asdict(),
            may_drop=self.flexible,
        )
        job = partial(kernels.backward_pass, network, self.stock, terms, self.grid.depth)
        [(policy, values)] = run("Finding the best orders", [job], part.horizon + 1, self.work)
        stocks = np.arange(self.grid.most_kept, -1, -1)[: None if self.flexible else 1]
        objectives = network.start @ values[:, 0, stocks - self.grid.lowest]
        objectives += part.disposal_cost * (part.initial_stock - stocks)
        # Disposal is final, so a tie goes to the largest stock.
        best = int(np.argmax(objectives <= objectives.min() + 1e-9 * abs(objectives.min())))
        if start:
            now = policy[: len(network.start), 0, start.kept - self.grid.lowest]
            now[:] = ORDER * start.order + now % ORDER
        return Rule(
            policy, float(objectives[best]), start.kept if start else int(stocks[best]), start
        )

    def plan(self, strategy: Strategy, backorder_cost: float, start: Start | None = None) -> Plan:
        """Return the plan that comes of the best rule for this backorder cost."""
        return self.follow(self.solve(backorder_cost, start), strategy, backorder_cost)

    def narrower(self, rule: Rule) -> Iterator["Problem"]:
        """Yield the problem with each limit in turn so much tighter that the rule must change."""
        (figures, chances), limits = self._forward_pass(rule), self.limits
        orders = np.bincount(rule.policy.ravel() // ORDER, chances[:-1].ravel())
        largest = int(np.flatnonzero(orders > _RARE).max(initial=0))
        last_repair = int(np.flatnonzero(figures[:, kernels.REPAIRS] > _RARE).max(initial=0))
        if limits.smallest < min(limits.largest, largest + _BEYOND):
            yield replace(self, narrowed=limits._replace(smallest=limits.smallest + 1))
        if largest > limits.smallest:
            yield replace(self, narrowed=limits._replace(largest=largest - 1))
        if last_repair > 1:
            yield replace(self, narrowed=limits._replace(last_repair=last_repair - 1))

    def _forward_pass(self, rule: Rule) -> tuple[Floats, Floats]:
        network, repair_yield = self.supply.network, float(self.part.repair_yield)
        opening = rule.kept - self.grid.lowest
        job = partial(kernels.forward_pass, network, self.stock, rule.policy, repair_yield, opening)
        return run("Following the plan", [job], self.part.horizon + 1, self.work)[0]

    def follow(self, rule: Rule, strategy: Strategy, backorder_cost: float) -> Plan:
        """Return the plan that comes of following a policy, which need not be the best one."""
        part, figures = self.part, self._forward_pass(rule)[0]
        discounts = (1 + part.interest_rate) ** -np.arange(part.horizon + 2.0)
        present = (discounts[:-1] @ figures[:-1]).tolist()
        totals, means = figures[:-1].sum(axis=0).tolist(), figures[1:-1].mean(axis=0).tolist()
        final, surplus = figures[-1].tolist(), part.initial_stock - rule.kept
        costs = Costs(
            fixed_order=part.order_cost * present[kernels.ORDERS],
            purchase=part.purchase_price * present[kernels.QUANTITY],
            holding=part.holding_rate * part.purchase_price * present[kernels.ON_HAND],
            repair=part.repair_cost * present[kernels.REPAIRS],
            redesign=present[kernels.REDESIGN_COST],
            monitoring=present[kernels.MONITORING],
            disposal=part.disposal_cost * (surplus + float(discounts[-1]) * final[kernels.ON_HAND]),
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
            flexible=self.flexible,
            surplus=surplus,
            part=part,
            _start=rule.start,
            _limits=self.narrowed,
            _decisions=lambda min_chance: tuple(self._decisions(rule, min_chance)),
        )

    def _decisions(self, rule: Rule, min_chance: float) -> Iterator[Decision]:
        """Yield the decision table, with one row for neighbouring levels that decide alike."""
        chances, lowest = self._forward_pass(rule)[1], self.grid.lowest
        nodes = [
            (year, status) for year, statuses in enumerate(self.supply.years) for status in statuses
        ]
        for node, (year, status) in enumerate(nodes):
            for failed in np.flatnonzero(chances[node].max(axis=1) > min_chance).tolist():
                law = chances[node, failed]
                likely = np.flatnonzero(law > min_chance).tolist()
                rules = {}
                for level in range(likely[0], likely[-1] + 1):
                    order, rest = divmod(int(rule.policy[node, failed, level]), ORDER)
                    rules[level] = (lowest + level + order if order else None, rest)
                for (up_to, rest), group in groupby(rules, rules.__getitem__):
                    levels = list(group)
                    yield Decision(
                        year,
                        *status,
                        failed,
                        lowest + levels[0],
                        lowest + levels[-1],
                        up_to,
                        bool(rest % NO_REPAIR),
                        float(law[levels].sum()),
                        rest >= NO_REPAIR,
                    )
