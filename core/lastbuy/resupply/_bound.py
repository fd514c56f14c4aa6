"""The availability at year end that no way of spending the budget is expected to beat."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np

from lastbuy._errors import refusal
from lastbuy._jit import Flags, Floats
from lastbuy._running import check_size, report
from lastbuy.resupply import _two_moments
from lastbuy.resupply._inputs import System, common_cents
from lastbuy.resupply._ladder import plan_of

Method = Literal["exact", "two-moment"]

# These limit the grid points for a year's failures, and for the money that is missing.
_DEMAND_POINTS, _SHORTFALL_POINTS = 2**15, 2**19
_TAIL = 1e-12


def bound(system: System, method: Method = "exact", *, cheapest: bool = False) -> tuple[float, ...]:
    """Return the upper bound on the availability at the end of each of the years 0..horizon.

    With D the value of a year's failures, the money missing from the full stock is
    U[y] = max(U[y-1] + D - budget, 0). The bound is the expected availability of the lowest rung
    that costs at least the rest. "exact" convolves the law of U; "two-moment" fits it.

    Parameters
    ----------
    system : System
        The parts, the target and the budget.
    method : {"exact", "two-moment"}
        How the bound is found. "two-moment" is the paper's, and too hopeful for a tight budget.
    cheapest : bool
        Whether the full stock is `Plan.cheapest_stock`, and not the top of the ladder.

    Returns
    -------
    tuple of float
        The availability at the end of each year, as a fraction; year 0 is the full stock.

    Raises
    ------
    InputError
        If the method is unknown.
    TooLargeError
        If it would take too much time or memory.

    Examples
    --------
    >>> from lastbuy.resupply import example
    >>> round(bound(example())[-1], 4)
    0.9433
    """
    if method not in ("exact", "two-moment"):
        raise refusal("method", f"must be exact or two-moment, not {method!r}")
    plan = plan_of(system, cheapest)
    if system.demand_variance < 1e-100:  # Nothing fails.
        return (plan.availability,) * (system.horizon + 1)
    gains = np.diff(plan.availabilities, prepend=0.0)
    # A rung's gain in availability holds while the money missing stays below its margin.
    margins = plan.investment - np.append(0.0, plan.investments[:-1])
    matters = gains > 1e-15 * plan.availability
    _check_work(500.0 * system.horizon * matters.sum())
    years = (
        _exact(system, margins, matters)
        if method == "exact"
        else _two_moments.chances(system, margins[matters])
    )
    found = [plan.availability]
    for chances in years:
        report("Upper bound", len(found) / system.horizon)
        found.append(min(max(float((gains[matters] * chances).sum()), 0.0), plan.availability))
    return tuple(found)


def _check_work(work: float) -> None:
    check_size("horizon", work, memory=0, advice="Shorten the horizon.")


def _exact(system: System, margins: Floats, matters: Flags) -> Iterator[Floats]:
    """Yield for each year the chance that the money missing is below each margin that matters."""
    from scipy import fft

    deviation = math.sqrt(system.demand_variance)
    dearest = float(system.prices[system.rates > 0].max())
    low = max(system.demand_mean - 15 * deviation, 0.0)
    width = system.demand_mean + 15 * deviation + 10 * dearest - low
    deepest = margins[0] + 60 * deviation + 10 * dearest
    step = _grid_step(system, max(width / _DEMAND_POINTS, deepest / _SHORTFALL_POINTS))
    kept = int(deepest / step) + 1
    _check_work(200.0 * system.horizon * kept)
    start, demand = _demand_law(system, step, int(low / step), int(width / step) + 2)
    shift = start - round(system.annual_budget / step)

    # Count the grid points below each margin; the first rung also counts the one on it.
    below = np.ceil(margins / step - 1e-7).clip(1).astype(np.int64)
    below[0] = int(margins[0] / step + 1e-7) + 1
    below = below[matters]
    law = np.ones(1)
    for _ in range(system.horizon):
        count = len(law) + len(demand) - 1
        size = fft.next_fast_len(count, real=True)
        law = fft.irfft(fft.rfft(law, size) * fft.rfft(demand, size), size)[:count]
        if shift > 0:
            law = np.append(np.zeros(min(shift, kept)), law)
        else:
            law = np.append(law[: 1 - shift].sum(), law[1 - shift :])
        law = _without_tail(law[:kept])
        yield np.append(0.0, law.cumsum())[np.minimum(below, len(law))]


def _grid_step(system: System, finest: float) -> float:
    """Return the common divisor of all amounts, or if that is too fine, a divisor of the budget."""
    budget = system.annual_budget
    common = common_cents(np.append(system.prices, budget)) / 100
    if common >= finest:
        return common
    return budget / math.floor(budget / finest) if budget >= finest else finest


def _demand_law(system: System, step: float, start: int, points: int) -> tuple[int, Floats]:
    """Return the first grid point of a year's failures, and their compound Poisson law.

    A price between two grid points is shared between them so that its mean stays the same.
    """
    from scipy import fft

    size = fft.next_fast_len(points, real=True)
    whole, share = np.divmod(system.prices / step, 1)
    places = (np.append(whole, whole + 1) % size).astype(np.int64)
    rates = np.bincount(places, np.append(system.rates * (1 - share), system.rates * share), size)
    spectrum = fft.rfft(rates)
    # The complex exponential is written out: Wine, where the Windows side is tested, lacks it.
    turn = np.cos(spectrum.imag) + 1j * np.sin(spectrum.imag)
    transform = np.exp(spectrum.real - spectrum[0].real) * turn
    # The transform wraps around, so it need only be as long as the law is wide.
    law = _without_tail(np.roll(fft.irfft(transform, size), -start))
    rest = _without_tail(law[::-1])[::-1]
    return start + len(law) - len(rest), rest


def _without_tail(law: Floats) -> Floats:
    negligible = int(np.argmax(np.append(law[:0:-1].cumsum(), 1.0) > _TAIL))
    return law[: len(law) - negligible]
