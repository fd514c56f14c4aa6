"""A part's figures over its whole service, which an extension may take beyond the horizon."""

import numpy as np
from numpy.typing import ArrayLike

from lastbuy._jit import Floats
from lastbuy.buy.part._inputs import Part


def longest_service(part: Part) -> int:
    """Return the number of intervals that the service may last."""
    return part.horizon + (part.extension if part.extension_chance else 0)


def in_service(part: Part) -> Floats:
    """Return for each of those intervals the chance that the part is still needed."""
    chances = np.ones(longest_service(part))
    chances[part.horizon :] = part.extension_chance or 0.0
    return chances


def over_service(part: Part, values: ArrayLike) -> Floats:
    """Return an input for each of those intervals. An extension is like the last interval."""
    found = np.empty(longest_service(part))
    found[: part.horizon] = values
    found[part.horizon :] = found[part.horizon - 1]
    return found


def shelf_losses(part: Part) -> Floats:
    """Return the chance that a part on the shelf is lost at the start of each interval.

    It is empty if none is ever lost.
    """
    length = longest_service(part)
    expires = part.shelf_life is not None and part.shelf_life < length
    losses = np.full(length if expires or part.storage_loss else 0, part.storage_loss)
    losses[:1] = 0.0
    if expires:
        losses[part.shelf_life] = 1.0
    return losses


def source_until(part: Part) -> int:
    """Return the number of intervals in which parts can be bought after today's order."""
    length = longest_service(part)
    broker = length if part.second_source_until is None else part.second_source_until
    return max(0 if part.second_source_price is None else broker, part.on_sale_until)


def supply_lead(part: Part) -> int:
    """Return the intervals from starting a repair, or from a later purchase, to the shelf.

    The kernels have one such time for both, so a delivery time only counts where it is alone.
    """
    if part.repair_yield or part.second_source_price is not None:
        return part.repair_lead_time
    if part.on_sale_until:
        return max(part.delivery_time, 1)
    return 1 if len(shelf_losses(part)) else part.repair_lead_time


def uncovered_from(part: Part) -> int | None:
    """Return the interval, from 0, in which the stock expires, if nothing supplies the rest."""
    life, length = part.shelf_life, longest_service(part)
    if life is None or life >= length or part.delivery_time >= life:
        return None
    repair_until = length if part.repair_until is None else part.repair_until
    last_start = max(repair_until if part.repair_yield else 0, source_until(part)) - 1
    is_supplied = last_start >= 0 and last_start + supply_lead(part) > life
    is_harvested = np.broadcast_to(part.harvest, part.horizon)[life:].any()
    is_needed = over_service(part, part.demand)[life:].any()
    return life if is_needed and not (is_supplied or is_harvested) else None
