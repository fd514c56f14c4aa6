"""When the money of an option is spent."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from lastbuy._jit import Floats
from lastbuy.buy.part._order import order_cost
from lastbuy.buy.part._service import in_service, over_service
from lastbuy.buy.problem._arrays import BOUGHT

if TYPE_CHECKING:
    from lastbuy.advice._option import Option


def spending(option: "Option") -> dict[str, Floats]:
    """Spread each kind's exact total over the intervals, as the stock, repairs and so on are."""
    part, profile, costs = option._part, option.profile, option.costs
    served = in_service(part)
    intervals = np.arange(len(served))
    worth = (1 + part.interest_rate) ** -(intervals + 1.0)
    modified = (option.modify_at or part.horizon + 1) - 1

    def at(interval: int) -> Floats:
        return np.asarray(intervals == min(interval, part.horizon - 1), np.float64)

    def spread(total: float, weights: ArrayLike) -> Floats:
        weights = np.asarray(weights) * worth * served
        return np.asarray(total * (weights / weights.sum() if weights.sum() > 0 else at(0)))

    order = min(order_cost(part, option.quantity) * worth[0], costs.purchase)
    from_second_source = np.pad(option._column(BOUGHT), (0, len(served) - option._kept_for))
    investment = option._schedule.new.investment if option._schedule else 0
    invested = investment * option.chance_of_modifying * float(at(modified) @ worth)
    invested = min(invested, option.modification_cost)
    upkeep = spread(option.modification_cost - invested, intervals >= modified)
    return {
        "purchase": order * at(0) + spread(costs.purchase - order, from_second_source),
        "holding": spread(costs.holding, profile.stock),
        "repair": spread(costs.repair, profile.repairs * over_service(part, part.repair_cost or 0)),
        "backorder": spread(
            costs.backorder, profile.backorders * over_service(part, part.backorder_cost or 0)
        ),
        "salvage": costs.salvage * at(0 if option.dispose else modified),
        "modification": invested * at(modified) + upkeep,
    }
