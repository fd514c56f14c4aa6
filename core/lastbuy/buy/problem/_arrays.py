"""A part as the kernels take it. `lastbuy.buy.problem` defines the words."""

from typing import NamedTuple

from lastbuy._jit import Floats, Integers

# The rows of `Charges.rates` price an attempt, a part left, a part short, a stock-out, a part from
# the second source, and modifying. With an extension they are weighed by the chance of its
# interval, and ENDING has the chance that the service ends with an interval; otherwise it is 0.
REPAIR, HOLDING, BACKORDER, STOCK_OUT, SOURCE, MODIFYING, ENDING = range(7)

# The columns of a trace hold these expected figures of an interval.
LEFT = 0  # The usable parts at the interval's end.
SHORT = 1  # The backorders at its end, beyond the tolerated shortage.
RISK = 2  # The chance of a backorder beyond the tolerated shortage.
MISSING = 3  # All backorders.
UNMET = 4  # The failures that found no spare.
OVER = 5  # The chance that more is missing than is installed.
ATTEMPTS = 6
BOUGHT = 7  # The parts from the second source.
SALVAGED = 8
MODIFIED = 9  # The chance that the modification comes at the interval's start.
TRACE_COLUMNS = 10


class Forecast(NamedTuple):
    """The failures of each interval. A row is an outlook."""

    learns: bool
    """Whether the failures seen change what is expected."""
    starts: Integers
    """The first row of each interval, and two more: interval t has starts[t]:starts[t + 1]."""
    seen: Integers
    """The number of failures so far that each row stands for; for a known rate, the mean."""
    beyond: Floats
    """If the forecast learns, each row's chance of more failures so far than it has `seen`."""
    laws: Floats
    spans: Integers
    loss_laws: Floats
    """For a known rate, the laws of the failed parts that will never work again."""
    loss_spans: Integers
    return_yield: Floats
    onward: Floats
    """If the forecast learns, where each count of each row leads: the first of three outlooks of
    the next interval, and their three chances. If the count has its own, the last two are 0."""
    onward_from: Integers
    """The place in `onward` of each row's count 0."""


class Flow(NamedTuple):
    """How parts move between the shelf, the workshop and the other sources."""

    horizon: int
    lead: int
    return_lead: int
    repair_yield: float
    batch: bool
    repair_until: int
    """The first interval in which no repair can start."""
    source_until: int
    """The first interval in which the second source takes no order; 0 if there is none."""
    clears_backlog: bool
    """Whether a backlog is repaired even if that does not pay."""
    failed: int
    tolerated: int
    harvest: Integers
    to_come: Integers
    """For each interval, the harvest of all later ones."""
    harvested: int
    """The harvest of all intervals together."""
    harvest_yield: float
    installed: Integers
    """The installed base in each interval; -1 if unknown."""
    tail: float
    withheld: Integers
    """For each interval, what a position counts but the shelf lacks: a backlog from before the
    start, and the order until it arrives."""
    uncharged: int
    """The number of first intervals whose stock and shortage are left out of the cost."""
    source_from: int
    """The first interval in which the second source takes an order."""
    losses: Floats
    """The chance that a part on the shelf is lost at each interval's start; empty for never."""
    expires_ahead: bool
    """Whether the stock is scrapped as soon as a position stands for the interval of its expiry."""


class Charges(NamedTuple):
    """What a backward pass adds up, in money of each interval's end."""

    rates: Floats
    """Seven rates for each interval. MODIFYING is all that follows from modifying at its start."""
    salvage: float
    discount: float
