"""How much of a harvest to take. The rest stays in the ships, since holding it would cost money.

The parts are numbered in the order in which they come free. The last ones are declined first, and
then the first ones, if the stock lasts without them.
"""

from collections.abc import Callable

import numpy as np

from lastbuy.buy.curves._choice import TIE
from lastbuy.buy.problem._problem import Problem
from lastbuy.buy.problem._variants import Harvesting

_POINTS = 4  # A range is cut into this many steps, and then again around the best.


def best_harvest(
    problem: Problem, loss: Callable[[Harvesting | None], float], tolerance: float | None
) -> Harvesting | None:
    """Return the harvest with the least loss, or None if no other saves the `tolerance` on all.

    With a tolerance, the search only starts if declining the last part or the first is no dearer.
    """
    harvest, horizon = problem.flow.harvest, problem.flow.horizon
    so_far = harvest[:horizon].cumsum()
    total, losses = int(so_far[-1]), dict[tuple[int, int], float]()

    def taking(first: int, stop: int) -> Harvesting | None:
        counts = np.diff(so_far.clip(first, stop), prepend=first)
        whole = (first, stop) == (0, total)
        return None if whole else Harvesting((*counts.tolist(), *harvest[horizon:].tolist()))

    def loss_of(first: int, stop: int) -> float:
        if (first, stop) not in losses:
            losses[first, stop] = loss(taking(first, stop))
        return losses[first, stop]

    def least(of: Callable[[int], float], low: int, high: int) -> int:
        while True:
            points = sorted({low + round(at * (high - low) / _POINTS) for at in range(_POINTS + 1)})
            at = min(range(len(points)), key=lambda at: (of(points[at]), -at))
            if len(points) == high + 1 - low:
                return points[at]
            low, high = points[max(at - 1, 0)], points[min(at + 1, len(points) - 1)]
            low, high = low + (at > 0), high - (at < len(points) - 1)

    whole = loss_of(0, total)
    if tolerance and loss_of(0, total - 1) > whole and loss_of(1, total) > whole:
        return None
    stop = least(lambda stop: loss_of(0, stop), 0, total)
    best = 0, stop
    count = min(stop + 1, total)
    if stop and np.count_nonzero(harvest[:horizon]) > 1 and loss_of(1, count) < loss_of(*best):
        # Later parts take the place of those that are declined.
        first = least(lambda first: loss_of(first, min(first + stop, total)), 1, total - 1)
        best = first, least(lambda stop: loss_of(first, stop), first, total)
    if stop <= (earliest := int(so_far[so_far > 0][0])) < total:
        # The first ship may be of less use than the others, whose parts are held for less long.
        later = earliest, least(lambda stop: loss_of(earliest, stop), earliest + 1, total)
        best = min(best, later, key=lambda each: loss_of(*each))
    return taking(*best) if loss_of(*best) < whole - (tolerance or TIE) * abs(whole) else None
