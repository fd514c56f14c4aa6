"""The kernel that picks and describes the options of many plain parts in one call."""

import numpy as np

from lastbuy._jit import Floats, Integers, inner, kernel
from lastbuy._running import DONE, STOP
from lastbuy.buy.curves._choice import TIE
from lastbuy.buy.curves._curves import add_up, repairs_at_a_loss
from lastbuy.buy.engines.levels._sweep_kernels import THESIS, sweep
from lastbuy.buy.engines.levels._thesis_kernel import follow_capped
from lastbuy.buy.plain._plain_kernel import (
    EMPTY,
    IS_THESIS,
    LAST,
    OF_DEMAND,
    TARGET,
    Solved,
    follow_plain,
    shortened,
    solve_plain,
)
from lastbuy.buy.problem._arrays import ENDING, OVER, RISK
from lastbuy.buy.problem._rules import NEVER, no_purchases

# A row of results: its part and role, the intervals kept, the order, the opening, the cost and the
# mean availability. From delivery on: the lowest availability, the worst interval, and the first
# below the target or else WATCHED (0 for none). Then the chance of more missing than installed,
# whether it repairs at a loss, what is held against the minimum, the lowest availability in the
# wait, the five kinds of cost, and the modification's. NO_BUY may have only its opening, cost and
# WATCH.
PART, ROLE, LENGTH, ORDER, OPENING, COST, MEAN, LOWEST, WORST, WATCH, ABOVE, LOSS = range(12)
HELD, WAIT, KINDS = range(12, 15)
RESULT_COLUMNS = KINDS + 6
# The roles: the best by the part's own method, the best of all, the best by its own method that
# keeps the part, and ordering nothing.
PLAN, ADVICE, KEPT, NO_BUY = range(4)
WATCHED = 0.9
"""Without a target, an interval is at risk if its availability is below this."""
SOON = 6
"""The number of intervals that are searched for such a risk before the whole horizon is."""
_ANY_ORDER = -1
_KEEPS_STOCK, _MAY_DISPOSE = False, True
_Option = tuple[int, int, int]
"""A role, with the intervals kept and the opening."""


@kernel
def solve_all(parts: Floats, fleets: Floats, every_order: bool, progress: Integers) -> Floats:
    """Return each part's KEPT, PLAN, NO_BUY and ADVICE; none for one that takes the full grid.

    With `every_order`, PLAN and ADVICE rows follow for keeping and modifying on each smaller order,
    also where that misses the target.
    """
    results, used = np.zeros((4 * len(parts), RESULT_COLUMNS)), 0
    cover = np.zeros((0, 0, 0))
    for index in range(len(parts)):
        for key in OF_DEMAND:
            cover = cover if parts[index, key] == parts[index - 1, key] else cover[:0]
        best, proven = solve_plain(parts[index], fleets, cover, progress)
        cover = best.cover
        if not proven or progress[STOP]:
            continue
        own = _by_thesis(best, progress) if parts[index, IS_THESIS] else best
        options = _options(own, best, parts[index, LAST] >= 0, every_order, progress)
        if used + len(options) > len(results):
            more = np.zeros((len(results) + len(options), RESULT_COLUMNS))
            results = np.concatenate((results, more))
        watched = WATCHED if parts[index, TARGET] in (EMPTY, 0.0) else parts[index, TARGET]
        for at, (role, kept, opening) in enumerate(options):
            row, twin = results[used + at], _twin(options, at, own.capped)
            if twin >= 0:
                for column in range(RESULT_COLUMNS):
                    row[column] = results[used + twin, column]
            elif role == NO_BUY:
                row[LENGTH], row[OPENING], row[COST] = kept, opening, best.costs[-1, opening]
                row[WATCH] = _first_at_risk(best, watched, progress)
            else:
                _describe(best if role == ADVICE else own, kept, opening, watched, row, progress)
            row[PART], row[ROLE] = index, role
        used, progress[DONE] = used + len(options), index + 1
    return results[:used]


@inner
def _by_thesis(best: Solved, progress: Integers) -> Solved:
    """Return the part with the thesis's rule, whose costs the optimum bounds from below."""
    levels, unused = np.full(len(best.levels), NEVER), best.costs[:1].copy()
    forecast, cover, flow, charges = best.forecast, best.cover, best.flow, best.charges
    sweep(forecast, cover, flow, charges, THESIS, levels, no_purchases(), unused, progress)
    bounds, exact = best.costs - 1e-11 * np.abs(best.costs), np.zeros(best.costs.shape, np.bool_)
    # The fields up to `after` stay, and the caps apply.
    fields = best[:4] + (levels, bounds, exact) + best[7:14] + (True,) + best[15:]  # noqa: RUF005
    return Solved(*fields)


@inner
def _options(
    own: Solved, best: Solved, modifies: bool, every_order: bool, progress: Integers
) -> list[_Option]:
    """List the options of one part, which is solved by its `own` method and by the `best`."""
    horizon = best.flow.horizon
    soonest = 0 if modifies else horizon
    keeping = _select(KEPT, own, horizon, horizon, _ANY_ORDER, _KEEPS_STOCK, progress)
    plan = _select(PLAN, own, soonest, horizon, _ANY_ORDER, modifies, progress)
    advice = _select(ADVICE, best, soonest, horizon, _ANY_ORDER, _MAY_DISPOSE, progress)
    options = [keeping, plan, (NO_BUY, horizon, best.stock), advice]
    if not every_order:
        return options
    for role, _, chosen in (plan, advice):
        solved, disposes = own if role == PLAN else best, modifies or role == ADVICE
        _, _, largest = _select(role, solved, horizon, horizon, _ANY_ORDER, _KEEPS_STOCK, progress)
        for order in range(max(best.orders[largest], best.orders[chosen]) + 1):
            if best.orders[min(best.stock + order, len(best.orders) - 1)] != order:
                continue
            if best.modifying[horizon] == 0:
                options.append(_select(role, solved, horizon, horizon, order, disposes, progress))
            if modifies:
                options.append(_select(role, solved, 0, horizon - 1, order, _MAY_DISPOSE, progress))
    return options


@inner
def _twin(options: list[_Option], at: int, two_rules: bool) -> int:
    """Return the last option before the one `at` that has all its figures, or else -1."""
    (role, kept, opening), twin = options[at], -1
    for earlier in range(at):
        other = options[earlier][0]
        same_rule = not two_rules or (other in (PLAN, KEPT)) == (role in (PLAN, KEPT))
        if same_rule and other != NO_BUY and options[earlier][1:] == (kept, opening):
            twin = earlier
    return twin


@inner
def _select(
    role: int, solved: Solved, first: int, last: int, order: int, disposes: bool, progress: Integers
) -> _Option:
    """Return the cheapest option that keeps the part for `first` to `last` intervals.

    Ties are broken as in the advice. Lower bounds are made exact until the winner's cost is.
    """
    horizon, stock, costs, exact = solved.flow.horizon, solved.stock, solved.costs, solved.exact
    outlays, modifying = solved.outlays, solved.modifying
    offered = _offered(solved, order, disposes, role == ADVICE)
    while True:
        lowest, best_kept, best_opening = np.inf, horizon, stock
        for turn in range(last + 1 - first):
            kept = (first + turn - 1 if turn else horizon) if last == horizon else first + turn
            rest = modifying[kept] if first < horizon else 0.0
            for at in range((len(offered) if kept else 1) if rest < np.inf else 0):
                opening = offered[at] if kept else 0
                cost = costs[kept - horizon - 1, opening] + outlays[opening] + rest
                if cost + TIE * abs(cost) < lowest:
                    lowest, best_kept, best_opening = cost, kept, opening
        row = best_kept - horizon - 1
        if exact[row, best_opening] or not best_kept:
            return role, best_kept, best_opening
        trace = _trace(solved, best_kept, best_opening, progress)
        _, holding, repair, backorder, salvage, _, _ = add_up(trace, solved.charges)
        costs[row, best_opening] = holding + repair + backorder + salvage
        exact[row, best_opening] = True


@inner
def _offered(solved: Solved, order: int, disposes: bool, scraps_surplus: bool) -> Integers:
    """Return the openings that reach the target, as `Disposal.openings` orders them.

    If a given order has none, its whole opening is the nearest.
    """
    stock, orders, reaches = solved.stock, solved.orders, solved.reaches
    found, count = np.zeros(len(orders), np.int64), 0
    for opening in range(stock, len(orders)):
        if orders[opening] == opening - stock and order in (_ANY_ORDER, orders[opening]):
            found[count], count = opening, count + reaches[opening]
    for opening in range(len(orders) - 1, -1, -1):
        may_go = scraps_surplus if opening > stock else disposes
        if may_go and orders[opening] > opening - stock and order in (_ANY_ORDER, orders[opening]):
            found[count], count = opening, count + reaches[opening]
    if not count:
        found[0], count = stock + max(order, 0), 1
    return found[:count]


@inner
def _trace(solved: Solved, kept: int, opening: int, progress: Integers) -> Floats:
    flow, levels = shortened(solved.flow, kept), solved.levels[solved.flow.horizon - kept :]
    if solved.capped:
        return follow_capped(
            solved.forecast, solved.cover, flow, levels, opening, solved.most_demand, progress
        )
    return follow_plain(solved, flow, levels, opening, progress)


@inner
def _first_at_risk(best: Solved, watched: float, progress: Integers) -> int:
    """Return the first interval, from 1, below `watched` if nothing is bought; 0 for none.

    That is mostly soon, so a few intervals are followed first.
    """
    horizon = best.flow.horizon
    for length in (min(SOON, horizon), horizon):
        trace = follow_plain(best, shortened(best.flow, length), best.levels, best.stock, progress)
        for interval in range(length):
            if 1 - trace[interval, RISK] < watched:
                return interval + 1
    return 0


@inner
def _describe(
    solved: Solved, kept: int, opening: int, watched: float, row: Floats, progress: Integers
) -> None:
    """Fill a row of results with the figures of one option."""
    horizon, outlay = solved.flow.horizon, solved.outlays[opening]
    trace = _trace(solved, kept, opening, progress) if kept else np.zeros((0, 1))
    _, holding, repair, backorder, salvage, _, _ = add_up(trace, solved.charges)
    modifying = solved.modifying[kept] if kept < horizon else 0.0
    order = row[ORDER] = solved.orders[opening]
    sold = (solved.stock + order - opening) * solved.charges.salvage * solved.charges.discount
    purchase, salvage = outlay + sold if order else 0.0, salvage - sold
    mean, lowest, worst, under, over = 0.0, 2.0, 0, 0, 0.0
    served, time, row[WAIT] = 1.0, 0.0, 1.0
    for interval in range(horizon):
        chance = min(max(1 - trace[interval, RISK], 0.0), 1.0) if interval < kept else solved.after
        mean, time = mean + served * chance, time + served
        served -= solved.charges.rates[ENDING, interval]
        over = max(over, trace[interval, OVER]) if interval < kept else over
        row[HELD] += solved.weights[interval] * chance
        if interval < solved.delivery:
            row[WAIT] = min(row[WAIT], chance)
            continue
        lowest, worst = (chance, interval + 1) if chance < lowest else (lowest, worst)
        under = interval + 1 if chance < watched and not under else under
    row[LENGTH], row[OPENING], row[MEAN], row[LOWEST] = kept, opening, min(mean / time, 1.0), lowest
    row[WORST], row[WATCH], row[ABOVE] = worst, under, over
    row[LOSS] = solved.capped and repairs_at_a_loss(
        trace, solved.charges, solved.flow.lead, solved.flow.repair_yield
    )
    row[COST], kinds = 0.0, (purchase, holding, repair, backorder, salvage, modifying)
    for kind in range(len(kinds)):
        row[KINDS + kind] = kinds[kind]
        row[COST] += kinds[kind]
