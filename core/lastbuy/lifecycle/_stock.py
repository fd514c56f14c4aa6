"""The range of net stock, and what a year's demand does to each level in it."""

from typing import NamedTuple

import numpy as np

from lastbuy._counts import count_laws, upper_count
from lastbuy._jit import Floats, Integers
from lastbuy._running import check_size
from lastbuy.lifecycle._inputs import Part, yearly

_TAIL = 1e-10
_ADVICE = "Check the demand, the failure rate and the minimum order, or shorten the horizon"


class Grid(NamedTuple):
    """The range of net stock, and of the failures in a year, that the passes cover."""

    lowest: int
    levels: int
    depth: int
    """One more than the most failures in a year."""
    most_kept: int
    """The largest stock that a plan can start with."""

    def work(self, nodes: int) -> float:
        """Return the work of one pass over this many nodes, and refuse it if it is too large."""
        states = float(nodes) * self.levels * self.depth
        check_size("horizon", 60 * states, 32 * states, _ADVICE)
        return 60 * states


class Stock(NamedTuple):
    """Each year's demand, as the kernels take it.

    `laws` holds the chance of each number of failures, and `spans` the first and last number that
    counts. The last three fields are shaped (years, levels), by opening stock.
    """

    lowest: int
    fixed: Integers
    laws: Floats
    spans: Integers
    on_hand: Floats
    backorders: Floats
    served: Floats


def _means(part: Part) -> Floats:
    return part.failure_rate * yearly(part, part.installed_base)


def grid_for(*parts: Part, flexible: bool) -> Grid:
    """Return a grid that suits all of these versions of a part.

    A flexible plan may start with any share of the stock, and never keeps more than it can use.
    """
    means = np.max([_means(part) for part in parts], axis=0)
    fixed = np.max([yearly(part, part.fixed_demand) for part in parts], axis=0)
    reach = int(fixed.sum()) + upper_count(float(means.sum()), variance_to_mean=1, tail=_TAIL)
    depth = upper_count(float(means.max()), variance_to_mean=1, tail=_TAIL) + 1
    stock = parts[0].initial_stock
    least, most = (0, min(stock, reach)) if flexible else (stock, stock)
    grid = Grid(least - reach, most - least + 2 * reach + parts[0].moq + 1, depth, most)
    grid.work(len(means))
    return grid


def stock_for(part: Part, grid: Grid) -> Stock:
    """Work out what each year's demand does to each level of the grid."""
    means, fixed = _means(part), yearly(part, part.fixed_demand).astype(np.int64)
    laws, spans = count_laws(means, np.ones(len(means)), grid.depth, _TAIL)
    left = grid.lowest + np.arange(grid.levels) - fixed[:, None]
    on_hand, backorders, served = np.zeros((3, *left.shape))
    for failures in range(spans[:, 1].max() + 1):
        chance, closing = laws[:, failures, None], left - failures
        on_hand += chance * np.maximum(closing, 0)
        backorders += chance * np.maximum(-closing, 0)
        served += chance * (closing >= 0)
    return Stock(grid.lowest, fixed, laws, spans, on_hand, backorders, served)
