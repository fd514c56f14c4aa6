"""A part as the kernels take it. `lastbuy.buy` defines the words."""

from typing import NamedTuple

from lastbuy._jit import Floats, Integers

# Rows of `Charges.rates`: per attempt, part left, part short, stock-out, second-source part.
REPAIR, HOLDING, BACKORDER, STOCK_OUT, SOURCE, MODIFYING = range(6)

# Columns of a trace.
LEFT = 0  # usable parts at the interval's end
SHORT = 1  # backorders then, beyond the tolerated shortage
RISK = 2  # the chance of such a backorder
MISSING = 3  # all backorders
UNMET = 4  # failures that found no spare
OVER = 5  # the chance that more is missing than is installed
ATTEMPTS = 6
BOUGHT = 7  # from the second source
SALVAGED = 8
MODIFIED = 9  # the chance that the modification comes at the interval's start
TRACE_COLUMNS = 10


class Forecast(NamedTuple):
    """The failures of each interval. A row is an outlook."""

    learns: bool
    """Whether the failures seen change what is expected."""
    starts: Integers
    """(intervals + 2,): the rows of interval t are starts[t]:starts[t + 1]."""
    seen: Integers
    """The number of failures so far that each row stands for."""
    beyond: Floats
    """If it learns, the chance of more failures so far than that."""
    laws: Floats
    spans: Integers
    loss_laws: Floats
    """For a known rate, the laws of the failed parts that will never work again."""
    loss_spans: Integers
    return_yield: Floats
    onward: Floats
    """If it learns, where each count of each row leads: the first of three outlooks of the next
    interval, and their three chances. Where that count has its own outlook, the last two are 0."""
    onward_from: Integers
    """By row, the place in `onward` of its count 0."""


class Flow(NamedTuple):
    """How parts move between the shelf, the workshop and the other sources."""

    horizon: int
    lead: int
    return_lead: int
    repair_yield: float
    batch: bool
    repair_until: int
    """Repairs start in the intervals below this one; likewise `source_until`."""
    source_until: int
    clears_backlog: bool
    """Whether a backlog is repaired even if that does not pay."""
    failed: int
    tolerated: int
    harvest: Integers
    to_come: Integers
    """By interval, the harvest of all later ones."""
    harvested: int
    """The harvest of all intervals together."""
    harvest_yield: float
    installed: Integers
    """By interval; -1 if unknown."""
    tail: float


class Charges(NamedTuple):
    """What a backward pass adds up, in money of each interval's end."""

    rates: Floats
    """(6, intervals). MODIFYING is all that follows from modifying at the interval's start."""
    salvage: float
    discount: float
