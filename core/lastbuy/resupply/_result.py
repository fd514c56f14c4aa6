"""What the resupply model returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from lastbuy._errors import refusal
from lastbuy._jit import Floats, Integers
from lastbuy._message import counted
from lastbuy.resupply._inputs import Strategy


@dataclass(frozen=True, eq=False)
class Plan:
    """The stock to start with, and the ladder that leads to it, one spare for each rung.

    Attributes
    ----------
    first_stock : ndarray of int, shape (parts,)
        The spares of each part on rung 0.
    added : ndarray of int, shape (rungs - 1,)
        For each later rung, the index of the part that it adds.
    investments : ndarray of float, shape (rungs,)
        The price of each rung's stock, in money.
    availabilities : ndarray of float, shape (rungs,)
        The chance that no part is missing with each rung's stock.
    gap : float or None
        The most money that another stock could save on a `cheapest` plan: 0, unless the search
        stopped at its limit. It is None for the plain ladder.
    """

    first_stock: Integers
    added: Integers
    investments: Floats
    availabilities: Floats
    gap: float | None = None
    _cheapest: Callable[[], "Plan"] | None = field(default=None, repr=False)

    @property
    def cheapest(self) -> "Plan":
        """The plan of the cheapest stock that reaches the minimum availability: the one to buy.

        The last rungs may overshoot, so this searches all stocks. Its ladder follows the same rule,
        but takes no part beyond that stock. See its `gap` if the system is very large.
        """
        return self._cheapest() if self._cheapest else self

    @property
    def cheapest_stock(self) -> tuple[int, ...]:
        """The spares of each part in `cheapest`."""
        return self.cheapest.stock

    @property
    def cheapest_investment(self) -> float:
        """The price of `cheapest_stock`, in money. It is never above `investment`."""
        return self.cheapest.investment

    @property
    def stock(self) -> tuple[int, ...]:
        """The spares of each part on the top rung."""
        return self.stock_at(len(self.added))

    @property
    def quantity(self) -> int:
        """The number of spares in `stock`."""
        return int(self.first_stock.sum()) + len(self.added)

    @property
    def investment(self) -> float:
        """The price of `stock`, in money."""
        return float(self.investments[-1])

    @property
    def availability(self) -> float:
        """The chance that no part is missing with `stock`."""
        return float(self.availabilities[-1])

    def stock_at(self, rung: int) -> tuple[int, ...]:
        """Return the spares of each part on `rung`, from 0. Raise `InputError` beyond the top."""
        if not 0 <= rung <= len(self.added):
            raise refusal("rung", f"must be from 0 to {len(self.added)}, not {rung}")
        more = np.bincount(self.added[:rung], minlength=len(self.first_stock))
        return tuple((self.first_stock + more).tolist())

    def summary(self) -> str:
        """Return the result in one sentence."""
        spares = counted(self.quantity, "spare")
        return f"Stock {spares} for {self.investment:,.2f}: availability {self.availability:.2%}."


class Estimate(NamedTuple):
    """A simulated availability.

    Attributes
    ----------
    mean : float
        The mean over the lifetimes, as a fraction.
    standard_error : float
        The standard error of the mean, as a fraction.
    """

    mean: float
    standard_error: float


@dataclass(frozen=True, eq=False)
class Outcome:
    """The simulated availability under one strategy.

    Attributes
    ----------
    strategy : str
        The way of spending, one of `STRATEGIES`.
    lifetimes : int
        The number of lifetimes that were simulated.
    average : Estimate
        The average availability over the whole horizon.
    year_end : Estimate
        The mean availability of all the year ends.
    averages, year_ends : tuple of Estimate
        The availability over, and at the end of, each of the years 1..horizon.
    worst_year : Estimate
        The lowest yearly average of a lifetime.
    """

    strategy: Strategy
    lifetimes: int
    average: Estimate
    year_end: Estimate
    averages: tuple[Estimate, ...]
    year_ends: tuple[Estimate, ...]
    worst_year: Estimate

    def summary(self) -> str:
        """Return the result in one sentence."""
        return (
            f"Availability {self.average.mean:.2%} on average and {self.year_end.mean:.2%} at "
            f"year end ({self.strategy}, {self.lifetimes:,} simulated lifetimes)."
        )


@dataclass(frozen=True, eq=False)
class Order:
    """What to order now.

    Attributes
    ----------
    quantities : tuple of int
        The spares to order of each part.
    cost : float
        The price of the order, in money.
    availability_before, availability : float
        The chance that no part is missing one lead time from now, without and with the order.
    """

    quantities: tuple[int, ...]
    cost: float
    availability_before: float
    availability: float

    def summary(self) -> str:
        """Return the result in one sentence."""
        return (
            f"Order {sum(self.quantities):,} for {self.cost:,.2f}: availability goes from "
            f"{self.availability_before:.2%} to {self.availability:.2%}."
        )
