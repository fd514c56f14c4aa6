"""The offers of plain parts, many to a call of the kernel. Only what is chosen becomes a row."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice, pairwise
from typing import Any, NamedTuple

import numpy as np

from lastbuy._jit import Flags, Floats, Integers
from lastbuy._running import run
from lastbuy.advice._warnings import hidden_by_the_mean
from lastbuy.buy.plain import _batch_kernel as kernel
from lastbuy.buy.plain._plain_kernel import (
    HORIZON,
    INVESTMENT,
    OF_DEMAND,
    PRICE,
    STOCK,
    TARGET,
    UNCERTAINTY,
)
from lastbuy.buy.plan._result import AT_A_LOSS, Costs, Point
from lastbuy.modification._schedule import lead_time_warnings
from lastbuy.parts._batch_table import table_of
from lastbuy.parts._result import PartAdvice, PartPlan
from lastbuy.parts._row import ADVISED, BY_METHOD, Row
from lastbuy.parts._split import Choice, choices_of
from lastbuy.parts._table import PartTable

_CHUNK = 500
_BEST_ONLY = False  # This value of `every_order` is named, since a kernel takes no keywords.
_WORK = 3e5  # A slow mover takes about this much work.
_ROLES = {BY_METHOD: kernel.PLAN, ADVISED: kernel.ADVICE}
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
        table, plain = table_of(parts)
        places = np.flatnonzero(plain & wanted)
        # Parts with the same uncertain demand share their cover if they follow each other.
        demand = table[:, OF_DEMAND][places] * (table[places, UNCERTAINTY, None] > 0)
        places = places[np.lexsort(demand.T)]
        chunks = [places[first : first + _CHUNK] for first in range(0, len(places), _CHUNK)]
        warnings = [
            lead_time_warnings(like.modification) if like.modification else ()
            for like in parts.likes
        ]

        def solve(chunk: Integers, progress: Integers) -> _Batch | _Settled:
            own_warnings = [warnings[like] for like in parts.like_of[chunk].tolist()]
            batch = _Batch(table[chunk], own_warnings, every_order, progress)
            return batch if every_order else _Settled(batch)

        jobs = [partial(solve, chunk) for chunk in chunks]
        work = _WORK * len(places) / max(len(jobs), 1)
        self._batches = run("Solving the parts", jobs, _CHUNK, work)
        self.indices = [
            index
            for chunk, batch in zip(chunks, self._batches, strict=True)
            for index in chunk[batch.solved].tolist()
        ]

    def choices(self, role: int, pays_modifications: bool) -> list[list[Choice]]:
        """Return each part's choices. Only with `every_order` is there anything to choose."""
        batches = (batch for batch in self._batches if isinstance(batch, _Batch))
        return [each for batch in batches for each in batch.choices(role, pays_modifications)]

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
        self, table: Floats, warnings: list[tuple[str, ...]], every_order: bool, progress: Integers
    ) -> None:
        """Solve the parts of `table`. `warnings` are those about each part's modification."""
        self._table, self._on_modifying = table, warnings
        self._results = kernel.solve_all(table, every_order, progress)
        self.solved = _parts_of(self._of(kernel.KEPT))
        self._for_uncertainty = np.zeros(len(table), np.int64)
        advised = self._picked(ADVISED, [0] * len(self.solved))
        quantity = self._decisions(advised).quantity
        if (uncertain := (table[self.solved, UNCERTAINTY] > 0) & (quantity > 0)).any():
            certain = table[self.solved[uncertain]]
            certain[:, UNCERTAINTY] = 0
            found = kernel.solve_all(certain, _BEST_ONLY, progress)
            found = found[found[:, kernel.ROLE] == kernel.ADVICE]
            at = _parts_of(found)
            fewer = (found[:, kernel.OPENING] - certain[at, STOCK]).clip(0)
            self._for_uncertainty[self.solved[uncertain][at]] = quantity[uncertain][at] - fewer

    def choices(self, role: int, pays_modifications: bool) -> list[list[Choice]]:
        results = self._of(_ROLES[role])
        decided = self._decisions(results)
        spend = decided.purchase + (decided.investment if pays_modifications else 0.0)
        figures = np.stack([spend, results[:, kernel.COST], results[:, kernel.MEAN]], 1).tolist()
        bounds = [*_starts(results).tolist(), len(results)]
        return [choices_of(figures[start:stop]) for start, stop in pairwise(bounds)]

    def rows(self, role: int, picks: Sequence[int]) -> _Views:
        results, no_buy = self._picked(role, picks), self._of(kernel.NO_BUY)
        quantity, dispose, purchase, modify_at, investment = self._decisions(results)
        changed, best = (modify_at > 0) | (dispose > 0), np.array(picks) == 0
        kept = np.where((changed | best)[:, None], self._of(kernel.KEPT), results)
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
            [True] * len(results),
            map(Costs._make, _lines(*costs)),
            rest.tolist(),
            (1.0 * (modify_at > 0)).tolist(),
            self._warnings(role, results, changed if role == BY_METHOD else modify_at > 0),
            map(Point._make, points),
            (self._for_uncertainty[self.solved] * best).tolist(),
            [int(first) or None for first in no_buy[:, kernel.WATCH].tolist()],
            missing.tolist(),
        )
        return [Row._make(line).view(role) for line in zip(*columns, strict=True)]

    def _warnings(self, role: int, results: Floats, warned: Flags) -> Iterator[tuple[str, ...]]:
        if role == BY_METHOD:
            for at, warns, at_a_loss in _lines(self.solved, warned, results[:, kernel.LOSS]):
                yield self._on_modifying[at] if warns else (AT_A_LOSS,) if at_a_loss else ()
            return
        under = results[:, kernel.WATCH] * (self._table[self.solved, TARGET] > 0)
        figures = results[:, [kernel.MEAN, kernel.LOWEST, kernel.WORST, kernel.ABOVE]].T
        for at, warns, first, mean, lowest, worst, above in _lines(
            self.solved, warned, under, *figures
        ):
            hidden = hidden_by_the_mean(mean, lowest, int(worst), int(first), above)
            yield hidden + self._on_modifying[at] if warns else hidden

    def _of(self, role: int) -> Floats:
        results: Floats = self._results[self._results[:, kernel.ROLE] == role]
        return results

    def _picked(self, role: int, picks: Sequence[int]) -> Floats:
        results = self._of(_ROLES[role])
        return results[_starts(results) + np.array(picks, np.int64)]

    def _decisions(self, results: Floats) -> _Decisions:
        horizon, price, stock, investment = (
            self._table[_parts_of(results), at] for at in (HORIZON, PRICE, STOCK, INVESTMENT)
        )
        change = (results[:, kernel.OPENING] - stock).astype(np.int64)
        quantity, length = change.clip(0), results[:, kernel.LENGTH]
        modify_at = np.where(length < horizon, length + 1, 0).astype(np.int64)
        invested = investment * (modify_at > 0)
        return _Decisions(quantity, quantity - change, quantity * price, modify_at, invested)


class _Settled:
    """A batch of which the best is taken at once, which frees its arrays for the next."""

    def __init__(self, batch: _Batch) -> None:
        self.solved = batch.solved
        self._rows = {role: batch.rows(role, [0] * len(batch.solved)) for role in _ROLES}

    def rows(self, role: int, picks: Sequence[int]) -> _Views:
        return self._rows[role]


def _lines(*columns: Floats | Integers | Flags) -> "zip[tuple[Any, ...]]":
    return zip(*(column.tolist() for column in columns), strict=True)


def _parts_of(results: Floats) -> Integers:
    return results[:, kernel.PART].astype(np.int64)


def _starts(results: Floats) -> Integers:
    """Return the row at which each part's results begin."""
    return np.flatnonzero(np.diff(results[:, kernel.PART], prepend=-1))
