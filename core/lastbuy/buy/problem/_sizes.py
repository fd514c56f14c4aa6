"""How many parts, and how small a risk, can matter for a part."""

import math

from lastbuy._inputs import LONGEST_HORIZON
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._order import largest_of_use
from lastbuy.buy.part._service import longest_service

SHORTEST_CURVE = 12
_LEAST_LEFT = 0.2  # No order is searched of which storage loss leaves less than this share.


def last_useful_order(part: Part, most_needed: int) -> int:
    """Return the largest order to search, if no more than `most_needed` parts can be of use."""
    return largest_of_use(part, max(with_losses(part, most_needed) - part.stock, SHORTEST_CURVE))


def with_losses(part: Part, needed: int) -> int:
    """Return the parts of which so many are left at the end, but for a limit on what could pay."""
    if not part.storage_loss:
        return needed
    intervals = min(longest_service(part), part.shelf_life or LONGEST_HORIZON)
    return math.ceil(needed / max((1 - part.storage_loss) ** intervals, _LEAST_LEFT))


def deviation(part: Part, mean: float, variance_to_mean: float) -> float:
    """Return the standard deviation of a count of failures, the rate's uncertainty included."""
    return float((mean * variance_to_mean + (mean * part.demand_uncertainty) ** 2) ** 0.5)


def risk_that_matters(part: Part) -> float:
    """Estimate the smallest chance of a stock-out that the target or the costs could call for."""
    shortage = part.backorder_cost or 0.0
    highest = max(shortage) if isinstance(shortage, tuple) else shortage
    spare = part.holding_cost + (part.purchase_price - part.salvage_value) / part.horizon
    return min(1 - (part.min_availability or 0.0), spare / highest if highest else 1.0)
