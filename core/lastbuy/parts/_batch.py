"""The offers of plain parts, many to a call of the kernel. Only what is chosen becomes a row."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from lastbuy._jit import Flags, Floats, Integers
from lastbuy._running import run
from lastbuy.advice._warnings import disposal_is_final, during_the_wait, hidden_by_the_mean
from lastbuy.buy.plain import _batch_kernel as kernel
from lastbuy.buy.plain._plain_kernel import (
    DELIVERY,
    FAILURES,
    HORIZON,
    INVESTMENT,
    OF_DEMAND,
    PRICE,
    STOCK,
    TARGET,
    UNCERTAINTY,
)
from lastbuy.buy.plan._figures import Costs, Point
from lastbuy.buy.plan._result import AT_A_LOSS
from lastbuy.buy.problem._prepare import LEAST_UNCERTAINTY
from lastbuy.modification._schedule import lead_time_warnings
from lastbuy.parts._batch_table import tables_of
from lastbuy.parts._result import PartAdvice, PartPlan
from lastbuy.parts._row import ADVISED, BY_METHOD, Row, short_of_money
from lastbuy.parts._split import Choice, Terms
from lastbuy.parts._table import PartTable

_CHUNK = 500
_BEST_ONLY = False  # This value of `every_order` is named, since a kernel takes no keywords.
_WORK = 3e5  # A slow mover takes about this much work.
_Views = list[PartPlan | PartAdvice]


class _Decisions(NamedTuple):
    """What each row of results orders, disposes of and modifies."""

    quantity: Integers
    dispose: Integers
    purchase: Floats
    modify_at: Integers
    """The interval to modify in, or 0 for never."""
    investment: Floats


class PlainOffers:
    """The offers of those `wanted` parts that are plain. A pick is a place in a part's offer."""

    def __init__(self, parts: PartTable, wanted: Flags, every_order: bool) -> None:
        own, advised, plain, fleets = tables_of(parts)
        places = np.flatnonzero(plain & wanted)
        # Parts with the same uncertain demand share their cover if they follow each other.
        demand = advised[:, OF_DEMAND][places] * (advised[places, UNCERTAINTY, None] > 0)
        places = places[np.lexsort(demand.T)]
        is_advice = np.array([like.method == "advice" for like in parts.likes], bool)[parts.like_of]
        chunks = [
            alike[first : first + _CHUNK]
            for alike in (places[is_advice[places]], places[~is_advice[places]])
            for first in range(0, len(alike), _CHUNK)
        ]
        warnings = [
            lead_time_warnings(like.modification) if like.modification else ()
            for like in parts.likes
        ]

        def solve(chunk: Integers, progress: Integers) -> _Batch | _Settled:
            own_warnings = [warnings[like] for like in parts.like_of[chunk].tolist()]
            by_method = None if is_advice[chunk[0]] else own[chunk]
            batch = _Batch(advised[chunk], by_method, fleets, own_warnings, every_order, progress)
            return batch if every_order else _Settled(batch)

        jobs = [partial(solve, chunk) for chunk in chunks]
        work = _WORK * len(places) / max(len(jobs), 1)
        self._batches = run("Solving the parts", jobs, _CHUNK, work)
        self.indices = [
            index
            for chunk, batch in zip(chunks, self._batches, strict=True)
            for index in chunk[batch.solved].tolist()
        ]

    def choices(self, role: int, terms: Terms) -> list[list[Choice]]:
        """Return each part's choices. Only with `every_order` is there anything to choose."""
        batches = (batch for batch in self._batches if isinstance(batch, _Batch))
        return [each for batch in batches for each in batch.choices(role, terms)]

    def rows(self, role: int, picks: Sequence[int]) -> _Views:
        left = iter(picks)
        return [
            row
            for batch in self._batches
            for row in batch.rows(role, [*islice(left, len(batch.solved))])
        ]


class _Batch:
    """The inputs and the results of one call of the kernel."""

    def __init__(
        self,
        table: Floats,
        by_method: Floats | None,
        fleets: Floats,
        warnings: list[tuple[str, ...]],
        every_order: bool,
        progress: Integers,
    ) -> None:
        """Solve the parts of `table`, and those `by_method`, unless the method is the advice.

        `warnings` are those about each part's modification.
        """
        self._table, self._on_modifying = table, warnings
        self._roles = {
            BY_METHOD: kernel.ADVICE if by_method is None else kernel.PLAN,
            ADVISED: kernel.ADVICE,
        }
        results = kernel.solve_all(table, fleets, every_order, progress)
        solved = _parts_of(results)
        if by_method is not None and not np.array_equal(table, by_method):
            own = kernel.solve_all(by_method, fleets, every_order, progress)
            solved = np.intersect1d(solved, _parts_of(own))
            results = np.concatenate([own[_is_by_method(own)], results[~_is_by_method(results)]])
        solved = np.setdiff1d(solved, self._needing_care(results))
        self._results, self.solved = results[np.isin(_parts_of(results), solved)], solved
        self._for_uncertainty = np.zeros(len(table), np.int64)
        advised = self._picked(ADVISED, [0] * len(self.solved))
        quantity = self._decisions(advised).quantity
        if (uncertain := (table[self.solved, UNCERTAINTY] > 0) & (quantity > 0)).any():
            certain = table[self.solved[uncertain]]
            certain[:, UNCERTAINTY] = 0
            found = kernel.solve_all(certain, fleets, _BEST_ONLY, progress)
            found = found[found[:, kernel.ROLE] == kernel.ADVICE]
            at = _parts_of(found)
            fewer = found[:, kernel.ORDER]
            self._for_uncertainty[self.solved[uncertain][at]] = quantity[uncertain][at] - fewer

    def _needing_care(self, results: Floats) -> Integers:
        """Return the parts whose disposal the kernel cannot judge, or name the risk of."""
        results = results[
            (results[:, kernel.ROLE] == kernel.ADVICE) & (results[:, kernel.LENGTH] > 0)
        ]
        table, decided = self._table[_parts_of(results)], self._decisions(results)
        is_certain = (table[:, UNCERTAINTY] <= LEAST_UNCERTAINTY) | (table[:, FAILURES] == 0)
        needs_care = (is_certain & (decided.quantity == 0)) | (decided.modify_at > 0)
        return _parts_of(results[needs_care & (decided.dispose > 0)])

    def choices(self, role: int, terms: Terms) -> list[list[Choice]]:
        results = self._of(self._roles[role])
        decided, shortfall = self._decisions(results), self._shortfall(results)
        spend = decided.purchase + (decided.investment if terms.pays_modifications else 0.0)
        starts, rows = _starts(results), np.flatnonzero(terms.may_miss | (shortfall == 0))
        part = np.searchsorted(starts, rows, side="right") - 1
        cost, mean = results[rows, kernel.COST], results[rows, kernel.MEAN]
        figures = spend[rows], cost, mean, shortfall[rows], decided.modify_at[rows] > 0
        found: list[list[Choice]] = [[] for _ in starts]
        for at, pick, *row in _lines(part, rows - starts[part], *figures):
            found[at].append(Choice.of(pick, *row))
        return found

    def _shortfall(self, results: Floats) -> Floats:
        target, mean = self._table[_parts_of(results), TARGET], results[:, kernel.HELD]
        misses = mean < target - 1e-9  # The kernel's two passes differ in the last digits.
        return np.log(np.where(misses, target / np.maximum(mean, 1e-300), 1.0))

    def rows(self, role: int, picks: Sequence[int]) -> _Views:
        results, no_buy = self._picked(role, picks), self._of(kernel.NO_BUY)
        quantity, dispose, purchase, modify_at, investment = self._decisions(results)
        is_advice, feasible = self._roles[role] == kernel.ADVICE, self._shortfall(results) == 0
        changed, best = (modify_at > 0) | (dispose > 0), np.array(picks) == 0
        kept = np.where((changed | best)[:, None], self._of(kernel.KEPT), results)
        kept = results if is_advice else kept
        kinds = np.select(
            [modify_at == 1, modify_at > 1, quantity + dispose > 0],
            ["modify-now", "bridge", "last-buy"],
            "no-buy",
        )
        *costs, rest = results[:, kernel.KINDS :].T
        missing = np.where(kinds == "no-buy", 0, no_buy[:, kernel.COST] - results[:, kernel.COST])
        points = _lines(self._decisions(kept).quantity, kept[:, kernel.COST], kept[:, kernel.MEAN])
        columns = (
            *(each.tolist() for each in (kinds, quantity, dispose)),
            [date or None for date in modify_at.tolist()],
            *results[:, [kernel.COST, kernel.MEAN, kernel.LOWEST]].T.tolist(),
            purchase.tolist(),
            investment.tolist(),
            feasible.tolist(),
            map(Costs._make, _lines(*costs)),
            rest.tolist(),
            (1.0 * (modify_at > 0)).tolist(),
            self._advice_warnings(results, feasible)
            if is_advice
            else self._plan_warnings(results, changed),
            map(Point._make, points),
            (self._for_uncertainty[self.solved] * best).tolist(),
            [int(first) or None for first in no_buy[:, kernel.WATCH].tolist()],
            missing.tolist(),
        )
        return [Row(*line).view(role) for line in zip(*columns, strict=True)]

    def _plan_warnings(self, results: Floats, changed: Flags) -> Iterator[tuple[str, ...]]:
        for at, warns, at_a_loss in _lines(self.solved, changed, results[:, kernel.LOSS]):
            yield self._on_modifying[at] if warns else (AT_A_LOSS,) if at_a_loss else ()

    def _advice_warnings(self, results: Floats, feasible: Flags) -> Iterator[tuple[str, ...]]:
        decided, targets = self._decisions(results), self._table[self.solved, TARGET]
        left = np.where(
            decided.dispose * results[:, kernel.LENGTH] > 0, results[:, kernel.OPENING], -1
        )
        under = results[:, kernel.WATCH] * (targets > 0)
        figures = results[:, [kernel.MEAN, kernel.LOWEST, kernel.WORST, kernel.ABOVE]].T
        waits = _lines(results[:, kernel.WAIT], self._table[self.solved, DELIVERY], targets)
        lines = _lines(self.solved, decided.modify_at, targets * ~feasible, left, under, *figures)
        for line, (waiting, delivery, target) in zip(lines, waits, strict=True):
            at, modifies, missed, kept, first, mean, lowest, worst, above = line
            found = hidden_by_the_mean(mean, lowest, int(worst), int(first), above)
            if delivery:
                found = (during_the_wait(waiting, int(delivery) + 1, target > 0), *found)
            if kept >= 0:
                found = (disposal_is_final(int(kept), lowest, int(worst)), *found)
            if missed:
                found = (short_of_money(missed), *found)
            yield found + self._on_modifying[at] if modifies else found

    def _of(self, role: int) -> Floats:
        results: Floats = self._results[self._results[:, kernel.ROLE] == role]
        return results

    def _picked(self, role: int, picks: Sequence[int]) -> Floats:
        results = self._of(self._roles[role])
        return results[_starts(results) + np.array(picks, np.int64)]

    def _decisions(self, results: Floats) -> _Decisions:
        horizon, price, stock, investment = (
            self._table[_parts_of(results), at] for at in (HORIZON, PRICE, STOCK, INVESTMENT)
        )
        quantity, length = results[:, kernel.ORDER].astype(np.int64), results[:, kernel.LENGTH]
        dispose = (stock + quantity - results[:, kernel.OPENING]).astype(np.int64)
        modify_at = np.where(length < horizon, length + 1, 0).astype(np.int64)
        invested = investment * (modify_at > 0)
        return _Decisions(quantity, dispose, quantity * price, modify_at, invested)


class _Settled:
    """A batch of which the best is taken at once, which frees its arrays for the next."""

    def __init__(self, batch: _Batch) -> None:
        self.solved = batch.solved
        self._rows = {
            role: batch.rows(role, [0] * len(batch.solved)) for role in (BY_METHOD, ADVISED)
        }

    def rows(self, role: int, picks: Sequence[int]) -> _Views:
        return self._rows[role]


def _lines(*columns: Floats | Integers | Flags) -> "zip[tuple[Any, ...]]":
    return zip(*(column.tolist() for column in columns), strict=True)


def _is_by_method(results: Floats) -> Flags:
    return np.isin(results[:, kernel.ROLE], (kernel.PLAN, kernel.KEPT))


def _parts_of(results: Floats) -> Integers:
    return results[:, kernel.PART].astype(np.int64)


def _starts(results: Floats) -> Integers:
    """Return the row at which each part's results begin."""
    return np.flatnonzero(np.diff(results[:, kernel.PART], prepend=-1))
