"""What the warranty model answers."""

from dataclasses import dataclass
from typing import NamedTuple

from lastbuy.warranty._inputs import Fleet, Method


class Point(NamedTuple):
    """One quantity. Service is measured against the swaps that unlimited spares would bring.

    Attributes
    ----------
    quantity : int
        The spares bought.
    cost : float
        The expected money spent on spares, repairs, swaps and scrapping.
    fill_rate : float
        The share of swaps that find a spare.
    no_stock_out : float
        The chance that every swap finds a spare.
    """

    quantity: int
    cost: float
    fill_rate: float
    no_stock_out: float


def meets(fleet: Fleet, point: Point) -> bool:
    """Say whether a point meets the fleet's service targets."""
    return point.fill_rate >= fleet.min_fill_rate and point.no_stock_out >= fleet.min_no_stock_out


class Estimate(NamedTuple):
    """A simulated `Point`, with the standard error of each figure.

    Attributes
    ----------
    quantity, cost, fill_rate, no_stock_out
        The figures of a `Point`: spares, money and two fractions.
    cost_error, fill_rate_error, no_stock_out_error : float
        The standard errors, each in the unit of its figure.
    """

    quantity: int
    cost: float
    fill_rate: float
    no_stock_out: float
    cost_error: float
    fill_rate_error: float
    no_stock_out_error: float


class SwapAge(NamedTuple):
    """The ages at which a unit that fails is swapped, and not repaired.

    Attributes
    ----------
    warranty_left : float
        The years of warranty that were left when the unit was new.
    from_age, until_age : float
        The range of the unit's age at the failure, in years.
    spares : int or None
        The spares in stock, if the ages depend on them.
    """

    warranty_left: float
    from_age: float
    until_age: float
    spares: int | None


@dataclass(frozen=True, eq=False)
class Plan:
    """A last buy, and the rule for using it.

    Attributes
    ----------
    fleet : Fleet
        The inputs.
    method : str
        How the plan was priced; see `optimise`.
    quantity : int
        The spares bought.
    cost : float
        The expected money spent on spares, repairs, swaps and scrapping.
    fill_rate : float
        The share of swaps that find a spare.
    no_stock_out : float
        The chance that every swap finds a spare.
    feasible : bool
        Whether the plan meets the fleet's service targets.
    demand : float
        The expected number of swaps, were spares unlimited.
    swap_age : float or None
        The age, in years, from which a product with its whole warranty is swapped; None if it never
        is.
    swap_ages : tuple of SwapAge
        The whole rule. A unit that has no row is always repaired.
    curve : tuple of Point
        The figures by quantity, from 0. A long curve skips some, though not those next to the best.
    warnings : tuple of str
        A sentence for each reason to doubt the figures.
    repair_only : float
        The expected money spent if nothing is bought or swapped, and the stock is scrapped.
    spare_value : float
        What the swap ages of a shared stock count for a spare: the purchase price, or less if more
        is held than is worth buying.
    """

    fleet: Fleet
    method: Method
    quantity: int
    cost: float
    fill_rate: float
    no_stock_out: float
    feasible: bool
    demand: float
    swap_age: float | None
    swap_ages: tuple[SwapAge, ...]
    curve: tuple[Point, ...]
    warnings: tuple[str, ...]
    repair_only: float
    spare_value: float

    def meets_targets(self, point: Point) -> bool:
        """Say whether a point of the curve meets the fleet's service targets."""
        return meets(self.fleet, point)

    def summary(self) -> str:
        """Return the result in one sentence."""
        return (
            f"Buy {self.quantity:,}: expected cost {self.cost:,.2f}, fill rate "
            f"{self.fill_rate:.2%} ({self.method})."
        )


@dataclass(frozen=True, eq=False)
class Unlimited:
    """The cost of one new product under each rule, if spares can be bought when needed.

    Attributes
    ----------
    repair_only : float
        The expected money spent if the product is never swapped.
    swap_age, swap_window : float
        The expected money spent under the methods of those names.
    optimal : float or None
        The expected money spent under the best rule of all. It is None if old units fail too fast
        for the finest grid.
    optimal_ages : tuple of (float, float)
        The warranty left at a failure, and the age from which the optimum then swaps, in years.
    """

    repair_only: float
    swap_age: float
    swap_window: float
    optimal: float | None
    optimal_ages: tuple[tuple[float, float], ...]

    def summary(self) -> str:
        """Return the result in one sentence."""
        optimal = "" if self.optimal is None else f", optimal {self.optimal:,.3f}"
        return (
            f"Repair only {self.repair_only:,.3f}, swap-age {self.swap_age:,.3f}, swap-window "
            f"{self.swap_window:,.3f}{optimal}."
        )
