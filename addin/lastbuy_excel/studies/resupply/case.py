"""A resupply study: each result is computed when it is first asked for."""

from lastbuy import InputError, resupply
from lastbuy.support import lazy, refusal
from lastbuy_excel.reading.inputs.values import Values


class Case:
    def __init__(self, values: Values) -> None:
        self.values = values
        rows = values["parts"]
        parts = [{key: row[key] for key in resupply.Part.model_fields} for row in rows]
        self.system = resupply.System(**values.pick(resupply.System.describe()) | {"parts": parts})
        self.stock: list[int] = [row.get("stock", 0) for row in rows]
        self.has_stock = any("stock" in row for row in rows)
        self.cash: float = values.get(
            "cash", self.system.annual_budget * (13 - values["month"]) / 12
        )
        target = self.system.min_availability
        self.target: float = values.get("final_availability", max(2 * target - 1, target / 2))

    @lazy
    def plan(self) -> resupply.Plan:
        return resupply.optimise(self.system)

    @lazy
    def cheapest(self) -> resupply.Plan:
        """The advice. `plan`, and the results that do not say cheapest, are the paper's ladder."""
        return self.plan.cheapest

    @property
    def overshoots(self) -> bool:
        return self.cheapest.investment < self.plan.investment

    @lazy
    def cheapest_bound(self) -> tuple[float, ...]:
        return resupply.bound(self.system, self.values["method"], cheapest=True)

    @lazy
    def cheapest_outcomes(self) -> dict[resupply.Strategy, resupply.Outcome]:
        if not self.overshoots:
            return self.outcomes
        options = self.values.pick(("lifetimes", "seed"))
        return resupply.simulate(self.system, **options, cheapest=True)

    @lazy
    def cheapest_least_budget(self) -> float | None:
        return self.cheapest_budget_for(None) if self.overshoots else self.least_budget

    @lazy
    def bound(self) -> tuple[float, ...]:
        return resupply.bound(self.system, self.values["method"])

    @lazy
    def outcomes(self) -> dict[resupply.Strategy, resupply.Outcome]:
        return resupply.simulate(self.system, **self.values.pick(("lifetimes", "seed")))

    @lazy
    def least_budget(self) -> float:
        return self.budget_for(None)

    @lazy
    def order(self) -> resupply.Order | None:
        if not self.has_stock:
            return None
        options = self.values.pick(("month", "strategy"))
        return resupply.order_today(self.system, self.stock, self.cash, **options, cheapest=True)

    @property
    def out_of_reach(self) -> bool:
        """Whether only the ladder's larger stock starts above the availability to keep."""
        return self.cheapest.availability - 1e-6 <= self.target < self.plan.availability - 1e-6

    def cheapest_budget_for(self, strategy: resupply.Strategy | None) -> float | None:
        return None if self.out_of_reach else self.budget_for(strategy, cheapest=True)

    def budget_for(self, strategy: resupply.Strategy | None, cheapest: bool = False) -> float:
        options = self.values.pick(("method", "lifetimes", "seed"))
        try:
            return resupply.smallest_budget(
                self.system, self.target, strategy, **options, cheapest=cheapest
            )
        except InputError as error:
            if error.faults[0].key != "availability":
                raise
            raise refusal("final_availability", error.faults[0].reason) from None
