"""The plans for a list of parts."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from lastbuy._errors import InputError
from lastbuy.buy.plan._figures import Costs, Point


class PartPlan(NamedTuple):
    """What to do about one part. All but `kept` is about that decision, modification included.

    Attributes
    ----------
    kept : Point
        The order, cost and availability of keeping the part to the horizon. Under the method
        `advice`, they are those of the advice.
    modify_at : int | None
        The interval to modify in; None if the part is not modified.
    quantity : int
        The parts to order.
    purchase : float
        The amount of that order, not discounted.
    total : float
        The expected cost, in today's money.
    availability : float
        The mean availability over the horizon, before and after modifying.
    costs : Costs
        The costs of the old part, by kind.
    modification_cost : float
        The rest of the total, which is for the new part.
    feasible : bool
        Whether the part's own targets are met.
    warnings : tuple[str, ...]
        What to keep in mind, a sentence each.
    """

    kept: Point
    modify_at: int | None
    quantity: int
    purchase: float
    total: float
    availability: float
    costs: Costs
    modification_cost: float
    feasible: bool
    warnings: tuple[str, ...]


class PartAdvice(NamedTuple):
    """The option that is advised for one part of a list.

    Attributes
    ----------
    option, quantity, dispose, modify_at, cost, availability, lowest_availability
        The kind of option and its figures, as in `Option`.
    purchase : float
        The amount of the order, not discounted.
    investment : float
        The investment in the modification if there is one, or may be one; not discounted.
    feasible : bool
        Whether the part's own targets are met.
    for_uncertainty : int
        The parts ordered for not knowing the rate, as in `Advice`; 0 if a shared budget cuts the
        order.
    at_risk_from : int | None
        With nothing bought, the first interval whose availability is under the part's minimum, or
        else under 90%. None if there is none. A part that is on sale is not at risk yet.
    cost_of_missing : float
        The cost of buying nothing and keeping the part, less that of this option.
    action : str
        What to do, in a few words.
    warnings : tuple[str, ...]
        What to keep in mind, a sentence each.
    chance_of_modifying : float
        The chance that the part is modified, as in `Option`.
    order_at_deadline, declined, uncovered_from
        What follows from a part that is still on sale, a harvest and a shelf life, as in `Option`.
    """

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
    for_uncertainty: int
    at_risk_from: int | None
    cost_of_missing: float
    action: str
    warnings: tuple[str, ...]
    chance_of_modifying: float
    order_at_deadline: float = 0.0
    declined: int = 0
    uncovered_from: int | None = None


class Group(NamedTuple):
    """The advice for parts that are modified together.

    Attributes
    ----------
    group : str
        The name of the group.
    modify_at : int | None
        The interval to modify in; None for never.
    total : float
        The expected cost of its parts and its one investment, in today's money.
    """

    group: str
    modify_at: int | None
    total: float


class BudgetPoint(NamedTuple):
    """The best that one shared budget achieves.

    Attributes
    ----------
    purchase : float
        What is paid from the budget, not discounted.
    cost : float
        The expected total of all parts, in today's money.
    availability : float
        The availability of a system that needs every part.
    """

    purchase: float
    cost: float
    availability: float


@dataclass(frozen=True)
class PartsPlan:
    """The plans for a list: by each part's own method, and as advised.

    Attributes
    ----------
    plans : tuple[PartPlan | InputError, ...]
        For each part in order, its plan by its method, or the reason why there is none.
    curve : tuple[BudgetPoint, ...]
        The best result for a series of budgets; empty without a budget.
    gap : float
        The most that any other split could gain, as a share of the result. 0 is proven best.
    advice : tuple[PartAdvice | None, ...]
        For each part in order, the option to take; None where there is no plan.
    advice_curve, advice_gap
        What `curve` and `gap` are to the plans, these are to the advice.
    groups : tuple[Group, ...]
        The advice for each group that has a part with a plan.
    without_budget : tuple[PartAdvice | None, ...]
        What `advice` would be without a shared budget.
    needed : float
        The least shared budget with which each part that can meet its own targets does; 0 without
        a budget.
    """

    plans: tuple[PartPlan | InputError, ...]
    curve: tuple[BudgetPoint, ...] = ()
    gap: float = 0.0
    advice: tuple[PartAdvice | None, ...] = ()
    advice_curve: tuple[BudgetPoint, ...] = ()
    advice_gap: float = 0.0
    groups: tuple[Group, ...] = ()
    without_budget: tuple[PartAdvice | None, ...] = ()
    needed: float = 0.0

    @property
    def solved(self) -> list[PartPlan]:
        """The plans that were found."""
        return [plan for plan in self.plans if isinstance(plan, PartPlan)]

    @property
    def purchase(self) -> float:
        """The sum of the orders of all plans, not discounted."""
        return math.fsum(plan.purchase for plan in self.solved)

    @property
    def cost(self) -> float:
        """The sum of the expected costs of all plans, in today's money."""
        return math.fsum(plan.total for plan in self.solved)

    @property
    def availability(self) -> float:
        """The availability of a system that needs every part, each failing independently."""
        return math.prod(plan.availability for plan in self.solved)

    @property
    def advised(self) -> BudgetPoint:
        """The purchase, the cost and the system availability if the advice is followed."""
        rows = [row for row in self.advice if row]
        return BudgetPoint(
            math.fsum(row.purchase for row in rows),
            math.fsum(row.cost for row in rows),
            math.prod(row.availability for row in rows),
        )
