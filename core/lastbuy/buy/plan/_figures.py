"""The figures that a plan gives: for other orders, by kind of cost, and by interval."""

from dataclasses import dataclass
from typing import NamedTuple

from lastbuy._jit import Floats


class Point(NamedTuple):
    """One order, and what it leads to.

    Attributes
    ----------
    quantity : int
        The parts ordered.
    cost : float
        The expected total, in today's money.
    availability : float
        The mean availability over the intervals, from 0 to 1.
    """

    quantity: int
    cost: float
    availability: float


class Costs(NamedTuple):
    """Expected amounts in today's money, which add up to a plan's cost.

    Attributes
    ----------
    purchase : float
        The last order, and what a second source supplies.
    holding : float
        The cost of holding the usable parts in stock.
    repair : float
        The cost of all repair attempts.
    backorder : float
        The cost of the parts short.
    salvage : float
        The cost of parts disposed of or left at the end; income is negative.
    """

    purchase: float
    holding: float
    repair: float
    backorder: float
    salvage: float


@dataclass(frozen=True, eq=False)
class Profile:
    """Expected values by interval, each of shape (horizon,).

    An extension adds its intervals, with the figures that hold if it comes.

    Attributes
    ----------
    demand : ndarray
        The failures.
    availability : ndarray
        The chance that no part is missing at the interval's end.
    stock : ndarray
        The usable parts at the interval's end.
    backorders : ndarray
        The parts missing at the interval's end, beyond the tolerated shortage.
    repairs : ndarray
        The repair attempts started.
    """

    demand: Floats
    availability: Floats
    stock: Floats
    backorders: Floats
    repairs: Floats
