"""The kernel that picks and describes the options of many plain parts in one call."""

import numpy as np

from lastbuy._jit import Flags, Floats, Integers, inner, kernel
from lastbuy._running import DONE, STOP
from lastbuy.buy.curves._choice import TIE
from lastbuy.buy.curves._curves import add_up, repairs_at_a_loss
from lastbuy.buy.engines.levels._backward_kernels import THESIS, sweep
from lastbuy.buy.engines.levels._forward_kernels import follow
from lastbuy.buy.engines.levels._thesis_kernel import follow_capped
from lastbuy.buy.plain._plain_kernel import (
    EMPTY,
    IS_THESIS,
    LAST,
    OF_DEMAND,
    TARGET,
    Solved,
    solve_plain,
)
from lastbuy.buy.problem._arrays import OVER, RISK, Flow
from lastbuy.buy.problem._rules import NEVER, no_purchases

# A row of results: its part and role, the intervals kept, the opening, the cost, the mean and the
# lowest availability, the worst interval, the first below the target or else WATCHED (0 for none),
# the chance of more missing than installed, whether it repairs at a loss, the five kinds of cost,
# and the rest. NO_BUY may have only its opening, its cost and that first interval.
PART, ROLE, LENGTH, OPENING, COST, MEAN, LOWEST, WORST, WATCH, ABOVE, LOSS, KINDS = range(12)
RESULT_COLUMNS = KINDS + 6
PLAN, ADVICE, KEPT, NO_BUY = range(4)
WATCHED, SOON = 0.9, 6
_FREE = -1


@kernel
def solve_all(parts: Floats, every_order: bool, pulse: Integers) -> Floats:
    """Each part's KEPT, PLAN, NO_BUY and ADVICE; none for a part that takes the full grid.

    With `every_order`, PLAN and ADVICE rows follow for keeping and modifying on each smaller order.
    """
    results, used = np.zeros((4 * len(parts), RESULT_COLUMNS)), 0
    cover = np.zeros((0, 0, 0))
    for index in range(len(parts)):
        for key in OF_DEMAND:
            cover = cover if parts[index, key] == parts[index - 1, key] else cover[:0]
        best, costs, proven = solve_plain(parts[index], cover, pulse)
        cover = best.cover
        if not proven or pulse[STOP]:
            continue
        horizon, modifies = best.flow.horizon, parts[index, LAST] >= 0
        watched = WATCHED if parts[index, TARGET] in (EMPTY, 0.0) else parts[index, TARGET]
        own, own_costs = best, costs
        exact = np.ones(costs.shape, np.bool_)
        own_exact = exact
        if parts[index, IS_THESIS]:  # the optimum is its lower bound
            levels = np.full(len(best.levels), NEVER)
            sweep(
                best.forecast,
                best.cover,
                best.flow,
                best.charges,
                THESIS,
                levels,
                no_purchases(),
                costs[:1].copy(),
                pulse,
            )
            own, own_costs = _with(best, levels), costs - 1e-11 * np.abs(costs)
            own_exact = np.zeros(costs.shape, np.bool_)
        wanted = [
            _select(KEPT, own, own_costs, own_exact, horizon, horizon, _FREE, False, pulse),
            _select(
                PLAN,
                own,
                own_costs,
                own_exact,
                0 if modifies else horizon,
                horizon,
                _FREE,
                modifies,
                pulse,
            ),
            (NO_BUY, horizon, best.stock),
            _select(
                ADVICE, best, costs, exact, 0 if modifies else horizon, horizon, _FREE, True, pulse
            ),
        ]
        for role in range(2 if every_order else 0):
            solved, table, known = (
                (own, own_costs, own_exact) if role == PLAN else (best, costs, exact)
            )
            largest = _select(role, solved, table, known, horizon, horizon, _FREE, False, pulse)[2]
            for order in range(max(largest, wanted[1 if role == PLAN else 3][2]) + 1 - best.stock):
                if best.outlays[best.stock + order] == np.inf:
                    continue
                if best.modifying[horizon] == 0:
                    disposes = modifies or role == ADVICE
                    wanted.append(
                        _select(
                            role, solved, table, known, horizon, horizon, order, disposes, pulse
                        )
                    )
                if modifies:
                    wanted.append(
                        _select(role, solved, table, known, 0, horizon - 1, order, True, pulse)
                    )

        if used + len(wanted) > len(results):
            results = np.concatenate(
                (results, np.zeros((len(results) + len(wanted), RESULT_COLUMNS)))
            )
        for at in range(len(wanted)):
            role, kept, opening = wanted[at]
            by_method = role in (PLAN, KEPT)
            solved, row, twin = own if by_method else best, results[used + at], -1
            for earlier in range(at):
                alike = not own.capped or (wanted[earlier][0] in (PLAN, KEPT)) == by_method
                whole = wanted[earlier][0] != NO_BUY
                twin = (
                    earlier if alike and whole and wanted[earlier][1:] == (kept, opening) else twin
                )
            if twin < 0 and role == NO_BUY:
                row[LENGTH], row[OPENING], row[WATCH] = (
                    kept,
                    opening,
                    _first_at_risk(best, watched, pulse),
                )
                row[COST] = costs[-1, opening]
            elif twin < 0:
                _describe(solved, kept, opening, watched, row, pulse)
            for column in range(RESULT_COLUMNS if twin >= 0 else 0):
                row[column] = results[used + twin, column]
            row[PART], row[ROLE] = index, role
        used, pulse[DONE] = used + len(wanted), index + 1
    return results[:used]


@inner
def _with(best: Solved, levels: Integers) -> Solved:
    forecast, cover, flow, charges, _, outlays, modifying, most_demand, stock, after, _ = best
    return Solved(
        forecast, cover, flow, charges, levels, outlays, modifying, most_demand, stock, after, True
    )


@inner
def _select(
    role: int,
    solved: Solved,
    costs: Floats,
    exact: Flags,
    first: int,
    last: int,
    order: int,
    disposes: bool,
    pulse: Integers,
) -> tuple[int, int, int]:
    """The role, with the cheapest intervals kept (`first` to `last`) and opening; ties as advised.

    Costs that are not `exact` are lower bounds, and are made exact until the winner is.
    """
    horizon, stock, outlays, modifying = (
        solved.flow.horizon,
        solved.stock,
        solved.outlays,
        solved.modifying,
    )
    orders = costs.shape[1] - stock if order == _FREE else 1
    count = orders + (stock if disposes and order <= 0 else 0)
    while True:
        lowest, best_kept, best_opening = np.inf, horizon, stock
        for turn in range(last + 1 - first):
            kept = (first + turn - 1 if turn else horizon) if last == horizon else first + turn
            rest = modifying[kept] if first < horizon else 0.0
            for at in range((count if kept else 1) if rest < np.inf else 0):
                opening = (
                    stock + max(order, 0) + at if at < orders else stock + orders - 1 - at
                ) * (kept > 0)
                cost = costs[kept - horizon - 1, opening] + outlays[opening] + rest
                if cost + TIE * abs(cost) < lowest:
                    lowest, best_kept, best_opening = cost, kept, opening
        row = best_kept - horizon - 1
        if exact[row, best_opening] or not best_kept:
            return role, best_kept, best_opening
        kinds = add_up(_trace(solved, best_kept, best_opening, pulse), solved.charges)
        costs[row, best_opening], exact[row, best_opening] = (
            kinds[1] + kinds[2] + kinds[3] + kinds[4],
            True,
        )


@inner
def _shortened(flow: Flow, horizon: int) -> Flow:
    none, installed = flow.harvest, flow.installed
    return Flow(
        horizon,
        flow.lead,
        0,
        flow.repair_yield,
        False,
        horizon,
        0,
        False,
        flow.failed,
        flow.tolerated,
        none,
        none,
        1.0,
        installed,
        flow.tail,
    )


@inner
def _trace(solved: Solved, kept: int, opening: int, pulse: Integers) -> Floats:
    flow, levels = _shortened(solved.flow, kept), solved.levels[solved.flow.horizon - kept :]
    if solved.capped:
        return follow_capped(
            solved.forecast, solved.cover, flow, levels, opening, solved.most_demand, pulse
        )
    return follow(
        solved.forecast,
        solved.cover,
        flow,
        levels,
        no_purchases(),
        opening,
        solved.most_demand,
        pulse,
    )


@inner
def _first_at_risk(best: Solved, watched: float, pulse: Integers) -> int:
    """With nothing bought that is mostly soon, so a few intervals are followed first."""
    horizon = best.flow.horizon
    for length in (min(SOON, horizon), horizon):
        flow = _shortened(best.flow, length)
        trace = follow(
            best.forecast,
            best.cover,
            flow,
            best.levels,
            no_purchases(),
            best.stock,
            best.most_demand,
            pulse,
        )
        for interval in range(length):
            if 1 - trace[interval, RISK] < watched:
                return interval + 1
    return 0


@inner
def _describe(
    solved: Solved, kept: int, opening: int, watched: float, row: Floats, pulse: Integers
) -> None:
    horizon, outlay = solved.flow.horizon, solved.outlays[opening]
    trace = _trace(solved, kept, opening, pulse) if kept else np.zeros((0, 1))
    _, holding, repair, backorder, salvage, _, _ = add_up(trace, solved.charges)
    modifying = solved.modifying[kept] if kept < horizon else 0.0
    purchase, salvage = (outlay, salvage) if opening > solved.stock else (0.0, salvage + outlay)
    mean, lowest, worst, under, over = 0.0, 2.0, 0, 0, 0.0
    for interval in range(horizon):
        chance = min(max(1 - trace[interval, RISK], 0.0), 1.0) if interval < kept else solved.after
        mean += chance / horizon
        lowest, worst = (chance, interval + 1) if chance < lowest else (lowest, worst)
        under = interval + 1 if chance < watched and not under else under
        over = max(over, trace[interval, OVER]) if interval < kept else over
    row[LENGTH], row[OPENING], row[MEAN], row[LOWEST] = kept, opening, min(mean, 1.0), lowest
    row[WORST], row[WATCH], row[ABOVE] = worst, under, over
    row[LOSS] = solved.capped and repairs_at_a_loss(
        trace, solved.charges, solved.flow.lead, solved.flow.repair_yield
    )
    row[COST], kinds = 0.0, (purchase, holding, repair, backorder, salvage, modifying)
    for kind in range(len(kinds)):
        row[KINDS + kind] = kinds[kind]
        row[COST] += kinds[kind]
