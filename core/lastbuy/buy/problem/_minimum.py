"""How the availability of the intervals is held against a minimum availability."""

from typing import NamedTuple

import numpy as np

from lastbuy._jit import Floats
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._service import in_service, supply_lead, uncovered_from
from lastbuy.buy.problem._arrays import MODIFIED, RISK

_RARELY_KEPT = 0.1  # The risk of a part that is still less likely to be in use counts against this.


class Minimum(NamedTuple):
    """The weight of each interval, which is 0 if the minimum does not hold in it."""

    weights: Floats
    in_every_interval: bool

    def risks(self, trace: Floats) -> Floats:
        """Return each interval's chance of a stock-out while the part is kept, if it counts."""
        kept = np.maximum(1 - trace[:, MODIFIED].cumsum(), _RARELY_KEPT)
        return np.where(self.weights > 0, trace[:, RISK] / kept, 0.0)

    def reached(self, trace: Floats) -> float:
        """Return the availability that has to be at least the minimum."""
        if self.in_every_interval:
            risk = self.risks(trace).max()
        else:
            time = self.weights @ (1 - trace[:, MODIFIED].cumsum())
            risk = self.weights @ trace[:, RISK] / time if time > 1e-9 else 0.0
        return min(max(1 - float(risk), 0.0), 1.0)

    def without(self, intervals: slice) -> "Minimum":
        """Return the minimum that does not hold in these intervals, unless none would be left."""
        weights = self.weights.copy()
        weights[intervals] = 0.0
        return self._replace(weights=weights / weights.sum()) if weights.any() else self


def is_plain_mean(part: Part) -> bool:
    """Say whether the minimum is held against the availability that a plan reports."""
    return not part.delivery_time and not in_every_interval(part)


def in_every_interval(part: Part) -> bool:
    return part.availability_basis == "lowest" and bool(part.min_availability)


def mean_of(part: Part, length: int) -> Minimum:
    """Return the mean over the first intervals of the service, each by its chance."""
    weights = in_service(part)[:length]
    return Minimum(weights / weights.sum(), False)


def minimum_of(part: Part, length: int) -> Minimum:
    """Return the minimum of a part that is kept for so many intervals, from delivery on."""
    found = mean_of(part, length).without(slice(part.delivery_time))
    if not in_every_interval(part):
        return found
    if part.shelf_life is not None and uncovered_from(part) is None:
        # After the expiry, the shelf is empty until a repair or an order can have refilled it.
        found = found.without(slice(part.shelf_life, part.shelf_life + supply_lead(part)))
    return found._replace(in_every_interval=True)
