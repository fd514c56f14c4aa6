"""A system, its parts and its budget."""

import math
from typing import Annotated, Literal, get_args

import numpy as np
from pydantic import Field

from lastbuy._description import About
from lastbuy._errors import refusal
from lastbuy._inputs import MONEY, SHARE, Inputs, Money
from lastbuy._jit import Floats

MOST_PARTS = 20_000
MOST_FAILURES = 10_000
LONGEST_LEAD_TIME = 10
LONGEST_HORIZON = 5000
HIGHEST_TARGET = 0.9999
LOWEST_PRICE, HIGHEST_PRICE = 0.001, 1e10

Strategy = Literal["monthly", "immediate", "balanced"]
STRATEGIES: tuple[Strategy, ...] = get_args(Strategy)


class Part(Inputs):
    """One type of part. A failed one is scrapped.

    <parameters>
    """

    part: Annotated[str, About("Its name or number.")] = ""
    failures_per_year: Annotated[
        float, Field(ge=0, le=MOST_FAILURES), About("Mean number, in the whole system.", "per year")
    ]
    purchase_price: Annotated[
        float, Field(ge=LOWEST_PRICE, le=HIGHEST_PRICE), MONEY, About("Of one spare.", "per part")
    ]


class System(Inputs):
    """A system that is down while any part is missing.

    <parameters>

    Examples
    --------
    >>> seal = Part(part="Seal", failures_per_year=4, purchase_price=500)
    >>> System(
    ...     parts=[seal], lead_time_years=0.5, min_availability=0.9, annual_budget=2500
    ... ).demand_mean
    2000.0
    """

    parts: Annotated[
        tuple[Part, ...],
        Field(min_length=1, max_length=MOST_PARTS),
        About("One for each type of part."),
    ]
    lead_time_years: Annotated[
        float,
        Field(ge=0, le=LONGEST_LEAD_TIME),
        About("From order to delivery, the same for all parts.", "years"),
    ]
    min_availability: Annotated[
        float, Field(gt=0, le=HIGHEST_TARGET), SHARE, About("What the full stock must give.")
    ]
    annual_budget: Annotated[
        Money, About("For rebuying. What is left at year end expires.", "per year")
    ]
    horizon: Annotated[
        int,
        Field(ge=1, le=LONGEST_HORIZON),
        About("How long the system must be supported.", "years"),
    ] = 30

    @property
    def rates(self) -> Floats:
        """The failures per year of each part."""
        return np.array([part.failures_per_year for part in self.parts])

    @property
    def prices(self) -> Floats:
        """The purchase price of each part."""
        return np.array([part.purchase_price for part in self.parts])

    @property
    def demand_mean(self) -> float:
        """The expected value, in money, of a year's failures."""
        return math.fsum(self.rates * self.prices)

    @property
    def demand_variance(self) -> float:
        """The variance of the value of a year's failures, in money squared."""
        return math.fsum(self.rates * self.prices**2)


def common_cents(amounts: Floats) -> int:
    """Return the greatest common divisor of the amounts in cents, or 0 if one is not whole."""
    cents = 100 * amounts
    whole = np.allclose(cents, cents.round(), rtol=1e-13, atol=0)
    return math.gcd(*map(round, cents.tolist())) if whole else 0


def strategy_number(strategy: Strategy) -> int:
    """Return the number by which the kernels know a strategy, and refuse an unknown one."""
    if strategy not in STRATEGIES:
        raise refusal("strategy", f"must be one of {', '.join(STRATEGIES)}, not {strategy!r}")
    return STRATEGIES.index(strategy)
