"""The kernel that plays lifetimes one by one, sharing no arithmetic with the exact passes."""

import math
from typing import NamedTuple

import numpy as np
from numpy import uint64

from lastbuy._jit import Floats, Integers, inner, kernel, leaf
from lastbuy._running import DONE, STOP
from lastbuy.buy.problem._arrays import (
    ATTEMPTS,
    BACKORDER,
    BOUGHT,
    HOLDING,
    LEFT,
    MISSING,
    MODIFIED,
    MODIFYING,
    OVER,
    REPAIR,
    RISK,
    SALVAGED,
    SHORT,
    SOURCE,
    TRACE_COLUMNS,
    UNMET,
    Charges,
    Flow,
)
from lastbuy.buy.problem._forecast import nearest
from lastbuy.buy.problem._rules import CARRY_ON, START, Rule, action, purchase

# These outcomes are kept of each lifetime.
COST, STOCK_OUTS, LEFT_OVER, KEPT = range(4)
# The rows of a lifetime's events, by interval.
_FAILURES, _RETURNS, _USABLE, _OUTLOOK = range(4)
# The rows of what ends in each interval: the repairs that work, all repairs, and the parts bought.
_WORKED, _TRIED, _ORDERED = range(3)


class World(NamedTuple):
    """What happens to a plan, beside its flow of parts."""

    cumulative: Floats
    """For a known rate, the distribution of each interval's failures."""
    demand: Floats
    variance_to_mean: Floats
    shape: float
    """The shape of the gamma factor on demand; 0 for a known rate."""
    return_yield: Floats
    seen: Integers
    discounts: Floats
    capped: bool
    preparation: int
    last: int
    """The most intervals kept before the modification in reserve; -1 without one."""
    certain: int
    """The number of intervals before an extension."""
    chance: float
    """The chance of that extension."""


@kernel
def play(
    generator: np.random.Generator,
    lifetimes: int,
    openings: Integers,
    world: World,
    flow: Flow,
    charges: Charges,
    rule: Rule,
    progress: Integers,
) -> tuple[Floats, Floats]:
    """Return the outcomes (openings, 4, lifetimes), the order left out, and the summed traces.

    Every opening meets the same failures and the same run of repair outcomes. A trace always goes
    on into an extension, and an outcome only if that is drawn.
    """
    horizon, lead, rates, discounts = flow.horizon, flow.lead, charges.rates, world.discounts
    harvest, to_come, installed = flow.harvest, flow.to_come, flow.installed
    starts, levels, purchases = rule.starts, rule.levels, rule.purchases
    tabled = len(rule.boxes) > 0
    outcomes = np.zeros((len(openings), 4, lifetimes))
    traces = np.zeros((len(openings), horizon, TRACE_COLUMNS))
    events = np.zeros((4, horizon + flow.return_lead), np.int64)
    ending = np.zeros((3, horizon + lead), np.int64)
    worked = np.zeros(64, np.int64)  # It counts the successes among the first k attempts.
    withheld, luck = flow.withheld, np.zeros(len(flow.losses))
    for lifetime in range(lifetimes):
        end = horizon
        if world.certain < horizon and generator.random() >= world.chance:
            end = world.certain
        for now in range(len(luck)):
            luck[now] = generator.random()
        repairable = flow.failed + _draw(generator, world, flow, starts, events)
        if repairable >= len(worked):
            worked = np.zeros(2 * repairable, np.int64)
        for attempt in range(repairable):
            works = generator.random() < flow.repair_yield
            worked[uint64(attempt + 1)] = worked[uint64(attempt)] + works

        for option in range(len(openings)):
            net, waiting, kept = openings[option], flow.failed, horizon
            owned, cost, stock_outs = net + flow.failed, 0.0, 0
            net, left_over = net - withheld[0], 0
            tried = coming = in_repair = ordered = expiry = 0
            for now in range(horizon):
                net += ending[_WORKED, now] + ending[_ORDERED, now]
                coming, in_repair = coming - ending[_WORKED, now], in_repair - ending[_TRIED, now]
                ordered -= ending[_ORDERED, now]
                hit = now + (lead - 1) * flow.expires_ahead
                if now and len(luck) and (hit == now or flow.losses[now] < 1):
                    lost = _lost(net, flow.losses[now], luck[now])
                    net -= lost
                    if now < expiry:  # The expiry has been taken off ahead, these parts included.
                        coming += lost
                        ending[_WORKED, expiry] += lost
                if 0 < now < hit < len(luck) and flow.losses[hit] == 1:
                    held = net + coming + ordered + to_come[now - 1] - to_come[hit - 1]
                    lost = max(held + withheld[now - 1] - withheld[hit - 1], 0)
                    coming, expiry = coming - lost, hit
                    ending[_WORKED, expiry] -= lost
                net += events[_USABLE, now] + (withheld[now - 1] - withheld[now] if now else 0)
                waiting += harvest[now] - events[_USABLE, now]
                outlook = events[_OUTLOOK, now]
                base = net + ordered + flow.tolerated + to_come[now] + withheld[now]
                # The outcome of a batch is only known when it ends.
                position = base + (
                    int(flow.repair_yield * in_repair + 0.5) if flow.batch else coming
                )
                due = now + world.preparation
                if (
                    kept == horizon
                    and due <= world.last
                    and action(rule, now, outlook, START, position, waiting)
                ):
                    kept = due
                    cost += discounts[due] * rates[MODIFYING, due]
                    traces[option, due, MODIFIED] += 1
                if now == kept:
                    break

                count = bought = 0
                if now + lead < kept and tabled:
                    layer = CARRY_ON if kept == horizon else START + kept - now - lead
                    while True:
                        wanted = action(rule, now, outlook, layer, position, waiting - count)
                        if wanted < 0:
                            bought, position = bought + 1, position + 1
                        elif flow.batch or wanted == 0:
                            count += wanted
                            break
                        else:
                            position += worked[tried + count + 1] - worked[tried + count]
                            count += 1
                elif now + lead < kept and waiting > 0:
                    level = levels[starts[now] + outlook]
                    if flow.batch:
                        gap = level - base - flow.repair_yield * in_repair
                        if gap > 0 and flow.repair_yield > 0:
                            count = int(min(gap / flow.repair_yield + 0.5 + 1e-9, waiting))
                    else:
                        level = (min(level, owned) if world.capped else level) - position
                        while count < waiting and worked[tried + count] - worked[tried] < level:
                            count += 1
                successes = worked[uint64(tried + count)] - worked[uint64(tried)]
                if now + lead < kept and now < flow.source_until and not tabled:
                    gained = int(flow.repair_yield * count + 0.5) if flow.batch else successes
                    bought = purchase(purchases[starts[now] + outlook], position + gained)
                ending[_WORKED, now + lead], ending[_TRIED, now + lead] = successes, count
                ending[_ORDERED, now + lead], ordered = bought, ordered + bought
                tried, in_repair, coming = tried + count, in_repair + count, coming + successes
                waiting += events[_RETURNS, now] - count
                if world.capped:
                    waiting = min(waiting, owned)

                backlog = max(-net, 0)
                net -= events[_FAILURES, now]
                spent = rates[REPAIR, now] * count + rates[HOLDING, now] * max(net, 0)
                traces[option, now, LEFT] += max(net, 0)
                traces[option, now, ATTEMPTS] += count
                if bought:
                    spent += rates[SOURCE, now] * bought
                    traces[option, now, BOUGHT] += bought
                if net < 0:
                    short = max(-net - flow.tolerated, 0)
                    stock_outs += short > 0 and now < end
                    spent += rates[BACKORDER, now] * short
                    traces[option, now, SHORT] += short
                    traces[option, now, RISK] += short > 0
                    traces[option, now, MISSING] -= net
                    traces[option, now, UNMET] -= net + backlog
                    traces[option, now, OVER] += -net > installed[now] >= 0
                if now < end:  # The rates of an extension are weighed by its chance.
                    cost += discounts[now] * spent / (1.0 if now < world.certain else world.chance)
                    left_over = max(net, 0)
                if now + 1 == kept and world.preparation >= lead:
                    break
            sold_in, left = max(kept - 1, 0), max(net, 0)
            traces[option, sold_in, SALVAGED] += left
            if end < kept:
                sold_in, left = end - 1, left_over
            outcomes[option, COST, lifetime] = cost - discounts[sold_in] * charges.salvage * left
            outcomes[option, STOCK_OUTS, lifetime] = stock_outs
            outcomes[option, LEFT_OVER, lifetime], outcomes[option, KEPT, lifetime] = left, kept
        progress[DONE] += 1
        if progress[STOP]:
            break
    return outcomes, traces


@leaf
def _lost(held: int, chance: float, luck: float) -> int:
    """Return how many of the parts `held` are lost: the quantile `luck` of a binomial law."""
    if held <= 0 or chance in (0.0, 1.0):
        return max(held, 0) if chance else 0
    log_step, count = held * math.log1p(-chance), 0
    while count < held and luck >= math.exp(log_step):
        luck -= math.exp(log_step)
        log_step += math.log((held - count) / (count + 1) * chance / (1 - chance))
        count += 1
    return count


@inner
def _draw(
    generator: np.random.Generator, world: World, flow: Flow, starts: Integers, events: Integers
) -> int:
    """Draw a lifetime's events, and return how many parts join the queue for repair."""
    cumulative, return_yield, harvest = world.cumulative, world.return_yield, flow.harvest
    factor = generator.gamma(world.shape, 1 / world.shape) if world.shape else 1.0
    total = failures = 0
    for now in range(flow.horizon):
        count = 0
        if world.shape:
            events[_OUTLOOK, now] = nearest(world.seen[starts[now] : starts[now + 1]], failures)
            mean, excess = factor * world.demand[now], world.variance_to_mean[now] - 1
            count = generator.poisson(generator.gamma(mean / excess, excess) if excess else mean)
        else:
            draw = generator.random()
            while cumulative[now, uint64(count)] <= draw:
                count += 1
        back = count
        for _ in range(count if return_yield[now] < 1 else 0):
            back -= generator.random() >= return_yield[now]
        usable = 0
        for _ in range(harvest[now]):
            usable += generator.random() < flow.harvest_yield
        events[_FAILURES, now], events[_USABLE, now] = count, usable
        events[_RETURNS, now + flow.return_lead] = back
        failures, total = failures + count, total + back + harvest[now] - usable
    return total
