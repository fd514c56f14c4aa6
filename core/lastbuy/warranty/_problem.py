"""A fleet on its grid of intervals: the rule, the demand for spares, and the cost curves."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from lastbuy._jit import Floats, Integers
from lastbuy._lazy import lazy
from lastbuy._running import check_size, run
from lastbuy.warranty._inputs import Fleet
from lastbuy.warranty._result import Point
from lastbuy.warranty._rule_kernels import own_spares, swap_tails, unlimited_rule
from lastbuy.warranty._stock_kernels import demand_moments, failure_costs, first_swaps

UNKNOWN = -1
# One job prices this many quantities, so that two tables of this width stay in the cache.
_BATCH = 96
_SHORTEST_MEAN_LIFE = 0.885  # No Weibull law with scale 1 has a lower mean.
_FEWER = "Use fewer intervals."


class Cohorts(NamedTuple):
    """The warranty left, the age (or `UNKNOWN`) and the number of products of each cohort."""

    lefts: Integers
    ages: Integers
    counts: Floats


class OwnRule(NamedTuple):
    """The cost, and the first and last age to swap, each shaped (spares, warranty left)."""

    costs: Floats
    first: Integers
    last: Integers


def hazard_of(fleet: Fleet, intervals: int) -> Floats:
    """Return the expected number of failures up to each age, if all are repaired."""
    ages = np.linspace(0, fleet.warranty_years / fleet.weibull_scale, intervals + 1)
    return ages**fleet.weibull_shape


class Problem:
    """A fleet on its grid, with the best rule for unlimited spares and the demand that it brings.

    Attributes
    ----------
    repair, swap, unused : float
        The cost of a repair, of a swap with its spare, and of a spare that is bought and scrapped.
    drawn : bool
        Whether each product's warranty left is a matter of chance, drawn from `shares`.
    survival : ndarray
        The chance that a unit of each age lasts another interval.
    costs, past : ndarray
        The cost of a new unit and its first age to swap, by warranty left, until the last buy.
    spare_value, first : float, ndarray
        What a spare counts for from now on, and the first age to swap that follows from that.
    chances : ndarray
        The chance that a new unit is swapped in each interval of its age, by warranty left.
    mean, deviation : ndarray
        The mean and the standard deviation of all swaps within 0, 1, ... intervals.
    most : int
        The most spares that are worth pricing, the stock included.
    """

    def __init__(self, fleet: Fleet, spare_value: float | None = None) -> None:
        self.fleet = fleet
        self.spare_value = float(fleet.purchase_price if spare_value is None else spare_value)
        self.repair = float(fleet.repair_cost)
        self.swap = float(fleet.purchase_price + fleet.swap_cost)
        self.unused = float(fleet.purchase_price + fleet.scrap_cost)
        self.drawn = not (fleet.known_products or fleet.all_new)
        self.hazard = hazard_of(fleet, fleet.intervals)
        self.cohorts = self._cohorts()
        cells = float(len(self.cohorts.lefts) * len(self.hazard))
        check_size("intervals", 3 * cells * fleet.intervals, 32 * cells, _FEWER)

        self.survival = np.exp(-np.diff(self.hazard))
        rule = partial(unlimited_rule, self.hazard, self.survival, self.repair)
        self.costs, self.past = rule(self.swap)
        self.first = rule(self.spare_value + fleet.swap_cost)[1]
        self.chances = self._chances(self.first)

        lefts, ages, counts = self.cohorts
        swaps, refused, repairs = first_swaps(
            self.hazard, self.survival, self.first, self.past, self._chances(self.past), lefts, ages
        )
        self.mean, self.deviation = demand_moments(self.chances, swaps, lefts, counts, self.drawn)
        self.demand = float(self.mean[-1])
        self.most = max(math.ceil(self.demand + 6 * self.deviation[-1]), 3)
        self._repairs = float((counts * repairs).sum())
        self._swaps, self._refused = np.zeros((2, *self.chances.shape))
        np.add.at(self._swaps, lefts, counts[:, None] * swaps)
        np.add.at(self._refused, lefts, counts[:, None] * refused)
        self._own_rules: dict[bool, OwnRule] = {}

    def _chances(self, first: Integers) -> Floats:
        lasting = np.exp(np.minimum(self.hazard[first, None] - self.hazard, 0))
        return np.tril(-np.diff(lasting, prepend=1.0))

    @lazy
    def shares(self) -> Floats:
        """The share of the products with 1, 2, ... intervals left; a band is spread evenly."""
        bands = np.cumsum([0, *(self.fleet.remaining_warranty or (1,))])
        edges = np.linspace(0, len(bands) - 1, self.fleet.intervals + 1)
        reached: Floats = np.interp(edges, np.arange(len(bands)), bands / bands[-1])
        return np.maximum(np.diff(reached), 0)

    @lazy
    def listed(self) -> tuple[Floats, Floats, Integers]:
        """The warranty left, the age and the count of each group; in intervals, and not rounded."""
        fleet, whole = self.fleet, float(self.fleet.intervals)
        if not (known := fleet.known_products):
            return np.array([whole]), np.zeros(1), np.array([fleet.size])
        years = np.array([(product.warranty_left, product.age) for product in known], float)
        lefts, ages = (years / fleet.interval_years).T
        lefts = np.minimum(lefts, whole)
        ages = np.where(np.isnan(ages), UNKNOWN, np.minimum(ages, whole - lefts))
        return lefts, ages, np.array([product.count for product in known])

    def _cohorts(self) -> Cohorts:
        if self.drawn:
            held = np.flatnonzero(self.shares)
            return Cohorts(
                held + 1, np.full(len(held), UNKNOWN), self.fleet.size * self.shares[held]
            )
        lefts, ages, counts = self.listed
        lefts = np.rint(lefts)
        ages = np.minimum(np.rint(ages), self.fleet.intervals - lefts)
        pairs, index = np.unique(np.array([lefts, ages], np.int64), axis=1, return_inverse=True)
        totals = np.bincount(index.ravel(), counts).astype(float)
        return Cohorts(pairs[0].copy(), pairs[1].copy(), totals)

    def normal_curve(self, quantities: Integers) -> list[Point]:
        """Price these quantities of a shared stock by the source's normal approximation."""
        work = float((np.unique(self.cohorts.lefts) ** 2).sum()) * len(quantities)
        check_size("intervals", work, memory=0, advice=_FEWER)
        shared = (self.mean, self.deviation, self.hazard, self.first, self.chances)
        # The source pays for a spare when it is used or scrapped. Held ones are free, so each
        # spare counts for the mean of what is still to be paid.
        spares = quantities + self.fleet.stock
        prices = self.fleet.purchase_price * (quantities.clip(0) / spares.clip(1))
        swaps = prices + self.fleet.swap_cost
        batches = (slice(at, at + _BATCH) for at in range(0, len(spares), _BATCH))
        jobs = [
            partial(
                failure_costs,
                spares[at],
                *shared,
                self._swaps,
                self._refused,
                self.repair,
                swaps[at],
            )
            for at in batches
        ]
        costs = np.concatenate(
            run("Pricing quantities", jobs, self.fleet.intervals, work / len(jobs))
        )
        costs += self.repair * self._repairs
        return list(map(self._normal_point, quantities.tolist(), costs.tolist(), prices.tolist()))

    def _normal_point(self, quantity: int, failures: float, price: float) -> Point:
        spares = quantity + self.fleet.stock
        demand, deviation = self.demand, float(self.deviation[-1])
        score = (spares - demand) / deviation
        density = math.exp(-score * score / 2) / math.sqrt(2 * math.pi)
        short = deviation * (density - score * _normal_cdf(-score))
        left_over = spares - demand + short if spares else 0.0
        return Point(
            quantity,
            failures + (price + self.fleet.scrap_cost) * left_over,
            max(1 - short / demand, 0.0) if demand else 1.0,
            _normal_cdf(score + 0.5 / deviation),
        )

    def own_rule(self, window: bool) -> OwnRule:
        """Return the rule of one product with its own spares, for more than it will ever use.

        With `window`, the rule may go back to repairing from a later age.
        """
        if window not in self._own_rules:
            # Spares that are paid for get used freely, at worst one for every failure.
            failures = self.fleet.warranty_years / self.fleet.weibull_scale / _SHORTEST_MEAN_LIFE
            most = max(self.most, math.ceil(failures + 6 * math.sqrt(failures))) + 10
            work = 5.0 * most * self.fleet.intervals**2
            rates = (self.repair, self.swap, self.unused)
            job = partial(own_spares, self.hazard, self.survival, *rates, most, window)
            self._own_rules[window] = OwnRule(*run("Swap ages", [job], most, work)[0])
        return self._own_rules[window]

    def own_curve(self, quantities: Integers, window: bool) -> list[Point]:
        """Price these quantities for one new product, whose rule follows its stock."""
        costs = self.own_rule(window).costs[:, -1]
        spares, paid = quantities + self.fleet.stock, self.fleet.stock * self.fleet.purchase_price
        rows = np.minimum(spares, len(costs) - 1)
        tails = swap_tails(self.chances, len(costs) - 1)
        served = np.concatenate([[0], tails.cumsum()])
        columns = (
            quantities,
            costs[rows] + self.unused * (spares - rows) - paid,
            served[rows] / served[-1] if served[-1] else np.ones(len(rows)),
            1 - tails[rows],
        )
        return list(map(Point, *(column.tolist() for column in columns)))


def _normal_cdf(score: float) -> float:
    return math.erfc(-score / math.sqrt(2)) / 2
