"""The results of the life-cycle study. Every figure is an expected value."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from lastbuy.lifecycle._inputs import Part, Strategy
from lastbuy.lifecycle._supply import Mode


class Start(NamedTuple):
    """What a plan does now: the parts in stock that it keeps, and those that it orders."""

    kept: int
    order: int


class Limits(NamedTuple):
    """The smallest and the largest order of a plan, and the last year in which it repairs."""

    smallest: int
    largest: int
    last_repair: int


class Costs(NamedTuple):
    """Expected money spent, discounted to year 0. The fields add up to `Plan.cost`.

    Attributes
    ----------
    fixed_order : float
        The cost of placing orders, whatever their size.
    purchase : float
        The cost of the parts bought.
    holding : float
        The cost of keeping stock.
    repair : float
        The cost of repair attempts.
    redesign : float
        The cost of planned and unplanned redesigns.
    monitoring : float
        The cost of watching the supplier.
    disposal : float
        The cost of the surplus, and of the parts left after the horizon; negative for resale.
    """

    fixed_order: float
    purchase: float
    holding: float
    repair: float
    redesign: float
    monitoring: float
    disposal: float


class Year(NamedTuple):
    """What to expect in one year.

    Attributes
    ----------
    year : int
        The year, counted from 0, which is now.
    availability : float
        The chance of no shortage at the end of the year.
    on_hand, backorders : float
        The parts in stock, and the parts short, at the end of the year.
    orders : float
        The chance of an order.
    quantity : float
        The parts ordered.
    repairs : float
        The parts sent to repair.
    redesigns : float
        The chance that a redesign starts.
    """

    year: int
    availability: float
    on_hand: float
    backorders: float
    orders: float
    quantity: float
    repairs: float
    redesigns: float


class Decision(NamedTuple):
    """What to do at the start of a year, in one situation.

    Attributes
    ----------
    year : int
        The year, counted from 0, which is now.
    supply : {"open", "last_call", "closed"}
        Whether the part is on sale, in its final order year, or no longer sold.
    clock : int
        The design's age in years while open; once closed, the years since its final order year.
    original : bool
        Whether the design is still the first one.
    redesign_ready_in : int
        The years until a redesign under way is ready; 0 if there is none.
    failed : int
        The failed parts that await repair.
    stock_from, stock_to : int
        The range of net stock (on hand less backorders) for which this holds, in parts.
    order_up_to : int or None
        The level to order up to: order this many parts less the net stock. None means no order.
    redesign : bool
        Whether to start a redesign.
    chance : float
        The chance of being in this situation.
    skip_repair : bool
        Whether to leave the failed parts unrepaired, although repair is possible.
    """

    year: int
    supply: Mode
    clock: int
    original: bool
    redesign_ready_in: int
    failed: int
    stock_from: int
    stock_to: int
    order_up_to: int | None
    redesign: bool
    chance: float
    skip_repair: bool = False


@dataclass(frozen=True)
class Plan:
    """One strategy at its best. Every figure is an expected value.

    Attributes
    ----------
    strategy : str
        The strategy that is followed, one of `STRATEGIES`.
    backorder_cost : float
        Money per part short per year: the one given, or the one found for the minimum availability.
    costs : Costs
        The money spent, by kind.
    objective : float
        The cost plus the discounted backorder costs, in money: what the decisions minimise.
    years : tuple of Year
        What to expect in each of the years 0..horizon.
    availability, lowest_availability : float
        The chance of no shortage at a year's end: the mean and the lowest of years 1..horizon.
    feasible : bool
        Whether the minimum availability, if any, is met.
    on_hand, backorders : float
        The parts in stock, and the parts short, at a year's end: the mean of years 1..horizon.
    orders : float
        The number of orders in years 0..horizon.
    quantity, first_order : float
        The parts ordered in all those years, and in year 0.
    repairs, redesigns : float
        The number of repair attempts, and of redesigns, in all those years.
    excess_stock, final_backlog : float
        The parts left over, and the parts still short, after the horizon.
    flexible : bool
        Whether the plan may skip repairs, and dispose of stock now; see `advise`.
    surplus : int
        The parts in stock that the plan disposes of now.
    part : Part
        The part that was planned for, without any option that the plan declines altogether.
    """

    strategy: Strategy
    backorder_cost: float
    costs: Costs
    objective: float
    years: tuple[Year, ...] = field(repr=False)
    availability: float
    lowest_availability: float
    feasible: bool
    on_hand: float
    backorders: float
    orders: float
    quantity: float
    first_order: float
    repairs: float
    redesigns: float
    excess_stock: float
    final_backlog: float
    flexible: bool
    surplus: int
    part: Part = field(repr=False, compare=False)
    _start: Start | None = field(repr=False, compare=False)
    _limits: Limits | None = field(repr=False, compare=False)
    _decisions: Callable[[float], tuple[Decision, ...]] = field(repr=False, compare=False)

    @property
    def cost(self) -> float:
        """The money spent, which leaves out backorder costs."""
        return sum(self.costs)

    def decisions(self, min_chance: float = 1e-4) -> tuple[Decision, ...]:
        """Return the decision table, for the states that are more likely than `min_chance`."""
        return self._decisions(min_chance)

    def summary(self) -> str:
        """Return the result in one line."""
        return (
            f"{self.strategy}: order {self.first_order:,.4g} now, cost {self.cost:,.2f} "
            f"({self.objective:,.2f} with backorders), availability {self.availability:.2%}"
            + ("" if self.feasible else ", which misses the target")
        )


@dataclass(frozen=True)
class Comparison:
    """The strategies side by side.

    Attributes
    ----------
    best : Plan
        The plan with the lowest objective or, with a target, the lowest cost of those that meet it.
        If none meets the target, the one that comes closest.
    plans : mapping of str to Plan
        The plan of each strategy that applies.
    """

    best: Plan
    plans: Mapping[Strategy, Plan]

    def summary(self) -> str:
        """Return the best strategy, and a line for each plan."""
        return "\n".join(
            [f"Best: {self.best.strategy}", *(plan.summary() for plan in self.plans.values())]
        )


@dataclass(frozen=True)
class WhatIf:
    """How a plan fares in a world that it did not expect.

    Attributes
    ----------
    replan_year : int
        The year in which the plan is made anew.
    outcome : Plan
        What following the old plan until then, and the new one after, comes to.
    informed : Plan
        What knowing that world from year 0 would come to.
    """

    replan_year: int
    outcome: Plan
    informed: Plan

    @property
    def regret(self) -> float:
        """What not knowing adds to the objective, in money."""
        return self.outcome.objective - self.informed.objective

    def summary(self) -> str:
        """Return the result in one line."""
        return (
            f"{self.outcome.summary()}; re-planning in year {self.replan_year} has a regret of "
            f"{self.regret:,.2f}"
        )
