"""Demand from a sales forecast, the two rules of thumb for a final order, and the example."""

import math
from itertools import accumulate
from typing import TypedDict

from lastbuy._errors import refusal
from lastbuy._inputs import Count, Inputs, Rate
from lastbuy.lifecycle._inputs import Horizon, Part


class Demand(TypedDict):
    installed_base: tuple[int, ...]
    fixed_demand: tuple[int, ...]


class _Sales(Inputs):
    """The arguments of this module's functions, which are checked as any inputs are."""

    systems_now: Count
    future_sales: Count
    multiplicity: Count
    horizon: Horizon = 1
    initial_spares: Count = 0
    initial_stock: Count = 0
    failure_rate: Rate = 0

    def final_order(self, spares: int) -> int:
        """Return the parts for new systems plus `spares`, less the stock."""
        return max(self.future_sales * self.multiplicity + spares - self.initial_stock, 0)


def forecast(
    *,
    horizon: int,
    systems_now: int,
    future_sales: int = 0,
    multiplicity: int = 1,
    initial_spares: int = 0,
) -> Demand:
    """Return the demand of a `Part`, for sales that are spread evenly over years 1..horizon.

    Sales that do not divide evenly fall in the first years.

    Parameters
    ----------
    horizon : int
        The last year of use; now is year 0.
    systems_now : int
        The systems in use.
    future_sales : int
        The systems still to be sold.
    multiplicity : int
        The parts in one system.
    initial_spares : int
        The spares that are delivered with each new system.

    Returns
    -------
    dict
        `installed_base` and `fixed_demand`, in parts, for years 0..horizon.

    Raises
    ------
    InputError
        If an argument is out of range.

    Examples
    --------
    >>> forecast(horizon=2, systems_now=4, future_sales=3)
    {'installed_base': (4, 6, 7), 'fixed_demand': (0, 2, 1)}
    """
    sales = _Sales(
        horizon=horizon,
        systems_now=systems_now,
        future_sales=future_sales,
        multiplicity=multiplicity,
        initial_spares=initial_spares,
    )
    each, odd = divmod(sales.future_sales, sales.horizon)
    sold = [0, *(each + (year < odd) for year in range(sales.horizon))]
    return Demand(
        installed_base=tuple(
            sales.multiplicity * (sales.systems_now + count) for count in accumulate(sold)
        ),
        fixed_demand=tuple((sales.multiplicity + sales.initial_spares) * count for count in sold),
    )


def cheap_item_rule(
    *, systems_now: int, future_sales: int = 0, multiplicity: int = 1, initial_stock: int = 0
) -> int:
    """Return a final order: the parts for new systems, plus 15% of all that will be installed.

    Parameters
    ----------
    systems_now : int
        The systems in use.
    future_sales : int
        The systems still to be sold.
    multiplicity : int
        The parts in one system.
    initial_stock : int
        The working spares already held.

    Returns
    -------
    int
        The parts to order.

    Raises
    ------
    InputError
        If an argument is out of range.

    Examples
    --------
    >>> cheap_item_rule(systems_now=30, future_sales=10)
    16
    """
    sales = _Sales(
        systems_now=systems_now,
        future_sales=future_sales,
        multiplicity=multiplicity,
        initial_stock=initial_stock,
    )
    spares = -(-15 * (systems_now + future_sales) * multiplicity // 100)
    return sales.final_order(spares)


def costly_item_rule(
    *,
    horizon: int,
    failure_rate: float,
    systems_now: int,
    future_sales: int = 0,
    multiplicity: int = 1,
    repairable: bool = False,
    initial_stock: int = 0,
) -> int:
    """Return a final order: the parts for new systems, plus spares that last with 99% certainty.

    Repair is taken to save 90% of the failures of the first five years.

    Parameters
    ----------
    horizon : int
        The last year of use; now is year 0.
    failure_rate : float
        The failures per year of one part in use.
    systems_now : int
        The systems in use.
    future_sales : int
        The systems still to be sold.
    multiplicity : int
        The parts in one system.
    repairable : bool
        Whether failed parts can be repaired.
    initial_stock : int
        The working spares already held.

    Returns
    -------
    int
        The parts to order.

    Raises
    ------
    InputError
        If an argument is out of range.

    Examples
    --------
    >>> costly_item_rule(horizon=10, failure_rate=0.05, systems_now=20)
    18
    """
    sales = _Sales(
        horizon=horizon,
        failure_rate=failure_rate,
        systems_now=systems_now,
        future_sales=future_sales,
        multiplicity=multiplicity,
        initial_stock=initial_stock,
    )
    years = horizon - (0.9 * min(5, horizon) if repairable else 0)
    mean = (systems_now + future_sales) * multiplicity * failure_rate * years
    if mean > 1e9:
        raise refusal("failure_rate", "comes to more than the limit of 1e9 failures")
    from scipy.special import pdtrik

    return sales.final_order(math.ceil(pdtrik(0.99, mean)) if math.exp(-mean) < 0.99 else 0)


def example() -> Part:
    """Return a costly repairable board, an illustration fitted to the results of Reimert (2020).

    Returns
    -------
    Part

    Examples
    --------
    >>> example().horizon
    15
    """
    return Part(
        horizon=15,
        **forecast(horizon=15, systems_now=6, future_sales=12, initial_spares=1),
        failure_rate=0.0467,
        purchase_price=16_873,
        order_cost=2500,
        holding_rate=0.116,
        backorder_cost=25_000,
        disposal_cost=100,
        monitoring_cost=120,
        repairable=True,
        repair_cost=10_000,
        last_repair_year=10,
        life=5,
        life_after_redesign=10,
        unplanned_redesign_cost=300_000,
        planned_redesign_cost=200_000,
    )
