"""The spending rules, and the event simulation that plays them."""

import math
from typing import NamedTuple

import numpy as np

from lastbuy._jit import Floats, Integers, inlined, kernel, leaf
from lastbuy._running import DONE, STOP

MONTHLY, IMMEDIATE, BALANCED = range(3)
AVERAGE, YEAR_END, WORST_YEAR = range(3)
SUM, SUM_OF_SQUARES = range(2)
UNLIMITED = 2**62
# This is added to the cash, so that rounding never keeps the last cent from being spent.
SLACK = 1e-6


class Ladder(NamedTuple):
    """A plan as the kernels take it: `first` is the stock on rung 0, and `full` that on the top."""

    rates: Floats
    prices: Floats
    first: Integers
    full: Integers
    added: Integers
    levels: Integers
    """The stock to which each of `added` takes its part."""


@inlined
def _top_up(ladder: Ladder, stock: Integers, quota: Integers, cash: float) -> float:
    """Clear backorders, climb the ladder, skipping what cannot be had, and return the cash left."""
    prices, first, added, levels = ladder.prices, ladder.first, ladder.added, ladder.levels
    parts, wanted, cheapest = len(stock), 0.0, math.inf
    for part in range(parts):
        count = min(ladder.full[part] - stock[part], quota[part])
        wanted += max(count, 0) * prices[part]
        cheapest = min(cheapest, prices[part] if count > 0 else math.inf)
    if wanted <= cash:  # The order of buying does not matter, so the climb is spared.
        for part in range(parts):
            count = max(min(ladder.full[part] - stock[part], quota[part]), 0)
            stock[part] += count
            quota[part] -= count
        return cash - wanted
    for turn in range(2 * parts + len(added)):
        if cash < cheapest:
            break
        if turn >= 2 * parts:
            part, level = added[turn - 2 * parts], levels[turn - 2 * parts]
        elif turn >= parts:
            part, level = turn - parts, first[turn - parts]
        else:
            part, level = turn, 0
        if stock[part] < level and cash >= prices[part]:
            count = int(min(min(level - stock[part], quota[part]), cash / prices[part]))
            stock[part] += count
            quota[part] -= count
            cash -= count * prices[part]
    return cash


@inlined
def _lift(quota: Integers) -> None:
    for part in range(len(quota)):
        quota[part] = UNLIMITED


@inlined
def _set_quotas(
    ladder: Ladder, stock: Integers, quota: Integers, cash: float, years_left: float
) -> None:
    """Share the cash so that the year is expected to end on the highest rung that it pays for."""
    rates, prices, full, added = ladder.rates, ladder.prices, ladder.full, ladder.added
    needed = 0.0
    for part in range(len(stock)):
        quota[part] = full[part] - stock[part]
        needed += prices[part] * max(quota[part] + rates[part] * years_left, 0.0)
    if needed <= cash:
        _lift(quota)
        return
    rung = len(added)
    while rung and needed > cash:
        rung -= 1
        part = added[rung]
        needed -= prices[part] * min(max(quota[part] + rates[part] * years_left, 0.0), 1.0)
        quota[part] -= 1
    for part in range(len(stock)):
        quota[part] = int(max(quota[part] + rates[part] * years_left, 0.0) + 0.5 + 1e-9)


@kernel
def order(ladder: Ladder, stock: Integers, cash: float, years_left: float, rationed: bool) -> None:
    """Add to the stock what is ordered at the start of a month."""
    quota = np.full(len(stock), UNLIMITED)
    if rationed:
        _set_quotas(ladder, stock, quota, cash, years_left)
    _top_up(ladder, stock, quota, cash)


@kernel
def play(
    generator: np.random.Generator,
    lifetimes: int,
    horizon: int,
    strategies: Integers,
    budget: float,
    ladder: Ladder,
    logs: Floats,
    tops: Integers,
    progress: Integers,
) -> tuple[Floats, Floats]:
    """Simulate the lifetimes, and return the availabilities by year and by lifetime.

    Those by year are sums and sums of squares, of the average and of the year end, shaped
    (strategies, 2, 2, horizon). Those by lifetime are the average, the mean year end and the worst
    year, shaped (strategies, 3, lifetimes).

    Every strategy meets the same failures. `logs[tops[part] - short]` is the log of the chance
    that a part is not missing with `short` fewer than its full stock.
    """
    cumulative = np.cumsum(ladder.rates)
    rate = cumulative[-1]
    room = int(rate + 12 * math.sqrt(rate)) + 50
    times, failed = np.zeros(room + 1), np.zeros(room, np.int64)
    # The guide says where to start looking for the part that a draw stands for.
    guide = np.searchsorted(cumulative, np.arange(4 * len(tops)) * (rate / (4 * len(tops))))
    stocks, quota = np.zeros((len(strategies), len(tops)), np.int64), np.zeros(len(tops), np.int64)
    bottoms = tops - ladder.full
    sums = np.zeros((len(strategies), 2, 2, horizon))
    by_lifetime = np.zeros((len(strategies), 3, lifetimes))
    by_lifetime[:, WORST_YEAR] = 1.0
    for life in range(lifetimes):
        for index in range(len(strategies)):
            stocks[index] = ladder.full
        for year in range(horizon):
            _draw(generator, cumulative, guide, times, failed)
            for index in range(len(strategies)):
                found = _year(
                    strategies[index],
                    budget,
                    ladder,
                    logs,
                    bottoms,
                    times,
                    failed,
                    stocks[index],
                    quota,
                )
                for kind in (AVERAGE, YEAR_END):
                    sums[index, kind, SUM, year] += found[kind]
                    sums[index, kind, SUM_OF_SQUARES, year] += found[kind] ** 2
                    by_lifetime[index, kind, life] += found[kind] / horizon
                by_lifetime[index, WORST_YEAR, life] = min(
                    by_lifetime[index, WORST_YEAR, life], found[AVERAGE]
                )
            progress[DONE] += 1
            if progress[STOP]:
                return sums, by_lifetime
    return sums, by_lifetime


@kernel
def _draw(
    generator: np.random.Generator,
    cumulative: Floats,
    guide: Integers,
    times: Floats,
    failed: Integers,
) -> None:
    """Draw the time and the part of a year's failures, and close them by a time beyond the year."""
    rate, now, count = cumulative[-1], 0.0, 0
    while rate > 0 and count < len(failed):
        now += generator.standard_exponential() / rate
        if now >= 1:
            break
        draw = generator.random()
        part = guide[int(draw * len(guide))]
        while cumulative[part] <= draw * rate and part + 1 < len(cumulative):
            part += 1
        times[count], failed[count] = now, part
        count += 1
    times[count] = 2.0


@leaf
def _year(
    strategy: int,
    budget: float,
    ladder: Ladder,
    logs: Floats,
    bottoms: Integers,
    times: Floats,
    failed: Integers,
    stock: Integers,
    quota: Integers,
) -> tuple[float, float]:
    """Return a year's average availability and that at its end, and move `stock` on a year."""
    prices = ladder.prices
    cash = SLACK + (0.0 if strategy == MONTHLY else budget)
    _lift(quota)
    periods = 1 if strategy == IMMEDIATE else 12
    event, area, level, availability, short = 0, 0.0, 0.0, 0.0, True
    for period in range(periods):
        now, end = period / periods, (period + 1) / periods
        if strategy == MONTHLY:
            cash += budget / 12
        elif strategy == BALANCED:
            _set_quotas(ladder, stock, quota, cash, 1 - now)
        if short:
            cash = _top_up(ladder, stock, quota, cash)
            level, short = 0.0, False
            for part in range(len(stock)):
                level += logs[bottoms[part] + stock[part]] if stock[part] >= 0 else -math.inf
                short |= stock[part] < ladder.full[part]
            availability = math.exp(level)
        while times[event] < end:
            part = failed[event]
            if cash >= prices[part] and quota[part] > 0:
                cash -= prices[part]
                quota[part] -= 1
            else:
                area += availability * (times[event] - now)
                now, short = times[event], True
                stock[part] -= 1
                if stock[part] < 0 or availability == 0:
                    availability = 0.0
                else:
                    place = bottoms[part] + stock[part]
                    level += logs[place] - logs[place + 1]
                    availability = math.exp(level)
            event += 1
        area += availability * (end - now)
    if short:
        _lift(quota)
        _top_up(ladder, stock, quota, cash)
    return area, availability
