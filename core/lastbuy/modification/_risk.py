"""The new part, played out on random failures."""

import math

import numpy as np

from lastbuy._jit import Floats, Integers
from lastbuy._running import check_size, report
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._service import over_service
from lastbuy.modification._schedule import Schedule

_WORK_OF_A_DRAW = 150


def play_new_part(
    part: Part, schedule: Schedule, dates: Integers, seed: int
) -> tuple[Floats, Floats]:
    """Return each lifetime's cost above the expected one, and how often it runs out.

    `dates` has the date of each lifetime's modification, or the horizon for none. The formulas of
    the upkeep are approximate, so the played costs are scaled to have their mean.
    """
    rates = over_service(part, schedule.new.demand)
    work = _WORK_OF_A_DRAW * len(dates) * (len(rates) + float(rates.sum()))
    check_size("lifetimes", work, 0, "Simulate fewer lifetimes.")
    generator = np.random.default_rng([seed, part.horizon, 1])  # The old part has other streams.
    discounts = (1 + part.interest_rate) ** -np.arange(1.0, len(rates) + 1)
    extra, stock_outs = np.zeros((2, len(dates)))
    modified = dates < part.horizon
    has_stock = modified & schedule.has_stock[np.minimum(dates, part.horizon - 1)]
    lengths = np.full(len(dates), part.horizon)
    if len(rates) > part.horizon:
        lengths[generator.random(len(dates)) < (part.extension_chance or 0)] = len(rates)
    for chosen, play in (has_stock, _from_stock), (modified & ~has_stock, _one_spare):
        played = np.zeros(len(dates))
        for length in {part.horizon, len(rates)}:
            if (group := chosen & (lengths == length)).any():
                played[group], stock_outs[group] = play(
                    part, schedule, dates[group], rates[:length], discounts, generator
                )
        if played.any():
            expected = schedule.upkeep_costs[dates[chosen]]
            extra[chosen] = played[chosen] * (expected.sum() / played.sum()) - expected
    return extra, stock_outs


def _from_stock(
    part: Part,
    schedule: Schedule,
    dates: Integers,
    rates: Floats,
    discounts: Floats,
    generator: np.random.Generator,
) -> tuple[Floats, Floats]:
    """Play a base stock, which has to meet the failures of an interval and of its lead time."""
    new, spares, first = schedule.new, schedule.spares[dates], int(dates.min())
    whole, fraction = divmod(new.lead_time + 1, 1)
    costs, stock_outs = np.zeros((2, len(dates)))
    # A row holds the failures of an interval's first part and of its last, which is the fraction.
    window: list[tuple[Integers, Integers]] = []
    on_order = np.zeros(len(dates), np.int64)
    for interval in range(first - int(whole), len(rates)):
        report("Playing the new part", max(interval, 0) / len(rates))
        rate = rates[max(interval, first)]
        early, late = (
            generator.poisson(rate * each, len(dates)) for each in (1 - fraction, fraction)
        )
        window.append((early, late))
        on_order += early + late
        if interval < first:
            continue
        oldest_early, oldest_late = window.pop(0)
        net = spares - (on_order - oldest_early)
        on_order -= oldest_early + oldest_late
        short, in_use = np.maximum(-net - part.tolerated_shortage, 0), dates <= interval
        charge = new.holding_cost * np.maximum(net, 0) + new.backorder_cost * short
        costs += in_use * discounts[interval] * (charge + new.replacement_cost * (early + late))
        stock_outs += in_use & (short > 0)
    return costs, stock_outs


def _one_spare(
    part: Part,
    schedule: Schedule,
    dates: Integers,
    rates: Floats,
    discounts: Floats,
    generator: np.random.Generator,
) -> tuple[Floats, Floats]:
    """Play one life after another. The spare is ordered after each replacement."""
    new, horizon = schedule.new, len(rates)
    shape = (new.weibull_shape or 1.0) if new.policy == "age" else 1.0
    scales = 1 / np.maximum(rates, 1e-30) / math.gamma(1 + 1 / shape)
    orders, ages = np.array(
        [(each.order_time or 0.0, each.replacement_age or math.inf) for each in schedule.own]
    ).T
    costs, stock_outs = np.zeros((2, len(dates)))
    running, now = np.arange(len(dates)), dates.astype(np.float64)
    while len(running):
        report("Playing the new part", float(now.min()) / horizon)
        at = now.astype(np.int64)
        life = scales[at] * generator.weibull(shape, len(running))
        replaced = now + np.minimum(life, ages[at])
        arrives = np.minimum(now + orders[at], replaced) + new.lead_time
        ends, arrives = np.minimum(replaced, horizon), np.minimum(arrives, horizon)
        price = np.where(life < ages[at], new.replacement_cost, new.planned_cost or 0.0)
        charge = price * (replaced < horizon) + new.backorder_cost * np.maximum(arrives - ends, 0)
        charge += new.holding_cost * np.maximum(ends - arrives, 0)
        costs[running] += charge * discounts[np.minimum(ends.astype(np.int64), horizon - 1)]
        stock_outs[running] += np.ceil(np.maximum(arrives - ends, 0))
        now = np.maximum(ends, arrives)
        running, now = running[now < horizon], now[now < horizon]
    return costs, stock_outs
