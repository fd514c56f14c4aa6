"""An option as a row of a list. `PartPlan` and `PartAdvice` are its two public views."""

from typing import Final, NamedTuple

from lastbuy._message import Message, share
from lastbuy.advice._action import ordering, then_modifying
from lastbuy.buy.plan._figures import Costs, Point
from lastbuy.parts._result import PartAdvice, PartPlan

BY_METHOD, ADVISED = range(2)
"""The two roles in which a part's options are priced."""

# A row and a `PartAdvice` start with the same fields, from `option` to `feasible`.
_SAME_AS_ADVICE: Final = 10


class Row(NamedTuple):
    """The figures of one option. Each field is that of `PartAdvice` or else of `PartPlan`."""

    option: str
    quantity: int
    dispose: int
    modify_at: int | None
    cost: float
    availability: float
    lowest_availability: float
    purchase: float
    investment: float
    feasible: bool
    costs: Costs
    modification_cost: float
    chance_of_modifying: float
    warnings: tuple[str, ...]
    kept: Point = Point(0, 0.0, 0.0)
    for_uncertainty: int = 0
    at_risk_from: int | None = None
    cost_of_missing: float = 0.0
    order_at_deadline: float = 0.0
    declined: int = 0
    uncovered_from: int | None = None
    shortfall: float = 0.0
    """By how much it misses the part's own targets, as in `Choice`."""
    is_last_resort: bool = False
    """Whether it is only offered if a shared budget is too small for all targets."""

    def view(self, role: int) -> PartPlan | PartAdvice:
        if role == BY_METHOD:
            return PartPlan(
                self.kept,
                self.modify_at,
                self.quantity,
                self.purchase,
                self.cost,
                self.availability,
                self.costs,
                self.modification_cost,
                self.feasible,
                self.warnings,
            )
        return PartAdvice(
            *self[:_SAME_AS_ADVICE],
            self.for_uncertainty,
            self.at_risk_from,
            self.cost_of_missing,
            then_modifying(ordering(self.quantity, self.dispose), self.modify_at, self.option),
            self.warnings,
            self.chance_of_modifying,
            self.order_at_deadline,
            self.declined,
            self.uncovered_from,
        )


def short_of_money(target: float | None) -> str:
    """Say that the shared budget makes a part miss its minimum availability, or else its budget."""
    if target is None:
        return "With what the shared budget leaves it, this part exceeds its own budget."
    return Message(
        "The shared budget leaves it under its minimum availability of {}.", share(target)
    )


Offer = tuple[list[Row], list[Row]]
"""For each role, the rows that are worth choosing among, the best first."""
