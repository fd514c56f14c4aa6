"""What modifying costs, at each moment."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Upkeep:
    """What it takes to keep the new part going.

    Attributes
    ----------
    cost : float
        The cost per interval; if demand changes, that of the first interval.
    availability : float
        The mean availability from the modification on.
    order_time : float | None
        The intervals from a replacement to the order of the next spare; inf is "after the failure".
    replacement_age : float | None
        The age of planned replacement in intervals, if that pays.
    spares : int
        The spares that are bought with the investment, under the `base-stock` policy.
    """

    cost: float
    availability: float
    order_time: float | None = None
    replacement_age: float | None = None
    spares: int = 0


@dataclass(frozen=True)
class Moment:
    """Modifying at the start of one interval, and bridging the time before by a last time buy.

    Attributes
    ----------
    modify_at : int
        The interval to modify in, from 1; horizon + 1 means never.
    quantity : int
        The old parts to order.
    ltb_cost : float
        The expected cost until the modification, in today's money.
    modification_cost : float
        The expected cost from the modification on, in today's money.
    availability_before : float | None
        The mean availability until the modification; None if there is nothing to bridge.
    upkeep : Upkeep | None
        The upkeep of the new part; None for never.
    dispose : int
        The parts in stock to dispose of now.
    """

    modify_at: int
    quantity: int
    ltb_cost: float
    modification_cost: float
    availability_before: float | None
    upkeep: Upkeep | None
    dispose: int = 0

    @property
    def availability_after(self) -> float | None:
        """The mean availability of the new part; None for never."""
        return self.upkeep.availability if self.upkeep else None

    @property
    def total(self) -> float:
        """The expected cost before and after modifying together."""
        return self.ltb_cost + self.modification_cost


@dataclass(frozen=True)
class Timing:
    """The cost of each moment to modify.

    Attributes
    ----------
    moments : tuple[Moment, ...]
        A moment for each interval from the soonest to the latest.
    best : Moment
        The cheapest moment whose bridge reaches the minimum availability; the earliest of equals.
    warnings : tuple[str, ...]
        What to keep in mind, a sentence each.
    """

    moments: tuple[Moment, ...]
    best: Moment
    warnings: tuple[str, ...]

    @property
    def saving(self) -> float:
        """What the best moment saves against modifying as soon as can be."""
        return self.moments[0].total - self.best.total

    def summary(self) -> str:
        """Return the best moment in one line."""
        best = self.best
        when = "Never modify" if best.upkeep is None else f"Modify in interval {best.modify_at}"
        bridges = best.dispose and best.availability_before is not None
        order = f"dispose of {best.dispose}" if bridges else f"buy {best.quantity}"
        return f"{when} and {order}: expected cost {best.total:,.2f}."
