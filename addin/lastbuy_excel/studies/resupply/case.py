"""A resupply study: each result is computed when it is first asked for."""

from lastbuy import InputError, resupply
from lastbuy.support import lazy, refusal
from lastbuy_excel.reading.inputs.values import Values

Outcomes = dict[resupply.Strategy, resupply.Outcome]


class FullStock:
    """The results for one stock to start with: the cheapest, or else the top of the ladder."""

    def __init__(
        self, system: resupply.System, values: Values, target: float, *, cheapest: bool
    ) -> None:
        self._system, self._values, self._target, self._cheapest = system, values, target, cheapest
        self._budgets: dict[resupply.Strategy | None, float] = {}

    @lazy
    def plan(self) -> resupply.Plan:
        plan = resupply.optimise(self._system)
        return plan.cheapest if self._cheapest else plan

    @lazy
    def bound(self) -> tuple[float, ...]:
        return resupply.bound(self._system, self._values["method"], cheapest=self._cheapest)

    @lazy
    def outcomes(self) -> Outcomes:
        options = self._values.pick(("lifetimes", "seed"))
        return resupply.simulate(self._system, **options, cheapest=self._cheapest)

    def budget(self, strategy: resupply.Strategy | None = None) -> float:
        """Return the smallest budget that keeps the target: by a strategy, or else by the bound."""
        if strategy not in self._budgets:
            options = self._values.pick(("method", "lifetimes", "seed"))
            try:
                self._budgets[strategy] = resupply.smallest_budget(
                    self._system, self._target, strategy, **options, cheapest=self._cheapest
                )
            except InputError as error:
                if error.faults[0].key != "availability":
                    raise
                raise refusal("final_availability", error.faults[0].reason) from None
        return self._budgets[strategy]


class Case:
    """One system, with the results for the advised stock and for the ladder's."""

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
        self.ladder = FullStock(self.system, values, self.target, cheapest=False)

    @lazy
    def cheapest(self) -> resupply.Plan:
        """The plan of the cheapest stock, which is the advice."""
        return self.ladder.plan.cheapest

    @lazy
    def advised(self) -> FullStock:
        """The results for the cheapest stock, which are the ladder's unless that overshoots."""
        if self.cheapest.investment < self.ladder.plan.investment:
            return FullStock(self.system, self.values, self.target, cheapest=True)
        return self.ladder

    @lazy
    def order(self) -> resupply.Order | None:
        if not self.has_stock:
            return None
        options = self.values.pick(("month", "strategy"))
        return resupply.order_today(self.system, self.stock, self.cash, **options, cheapest=True)

    @property
    def out_of_reach(self) -> bool:
        """Whether only the ladder's larger stock starts above the availability to keep."""
        advised, ladder = self.cheapest.availability, self.ladder.plan.availability
        return advised - 1e-6 <= self.target < ladder - 1e-6

    def advised_budget(self, strategy: resupply.Strategy | None = None) -> float | None:
        """Return the smallest budget for the advised stock, or None if no budget will do."""
        return None if self.out_of_reach else self.advised.budget(strategy)
