"""The supply statuses that each year can have, what they allow, and how they follow each other."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from lastbuy._errors import Fault, TooLargeError
from lastbuy._jit import Flags, Floats, Integers
from lastbuy.lifecycle._inputs import Part, Strategy, later_life, planned_years

_MOST_STATUSES = 50_000
# A status is followed by at most one of each mode.
MOST_SUCCESSORS = 3

Mode = Literal["open", "last_call", "closed"]


class Status(NamedTuple):
    """How the supply of a part stands at the start of a year."""

    mode: Mode
    clock: int
    """The design's age while open; once closed, the years since its final order year."""
    original: bool
    wait: int
    """The years until a running redesign is ready; 0 if none runs."""


_END = Status("closed", clock=0, original=True, wait=0)


class Network(NamedTuple):
    """Supply as the kernels take it: a node for each status of each year, numbered year by year."""

    first: Integers
    """The first node of each year, and then the number of nodes."""
    start: Floats
    """The chance of each node of year 0."""
    may_order: Flags
    may_repair: Flags
    monitoring: Floats
    redesign_cost: Floats
    allowed: Flags
    """Whether each node may go on without, and with, the start of a redesign; shaped (nodes, 2)."""
    successors: Integers
    """The places among next year's nodes that can follow; shaped (nodes, 2, MOST_SUCCESSORS)."""
    chances: Floats
    """The chance of each of the `successors`."""


class Supply:
    """The statuses under one strategy a year, together with the `extra` ones of each year."""

    def __init__(
        self, part: Part, strategies: Sequence[Strategy], extra: Sequence[Sequence[Status]] = ()
    ) -> None:
        self._part, self._planned = part, frozenset(planned_years(part))
        self._first_hazards = _hazards(part.life, part.horizon)
        self._later_hazards = _hazards(later_life(part), part.horizon)
        opening = self._on_sale(age=0, original=True, wait=0, missed=0)
        self.years: list[dict[Status, int]] = [_numbered([*opening, *(extra[0] if extra else ())])]
        terms: list[tuple[float, ...]] = []
        links = []
        for year, strategy in enumerate(strategies):
            following = _numbered(extra[year + 1] if year + 1 < len(extra) else ())
            for status in self.years[year]:
                for redesign in self._choices(year, status, strategy):
                    # After the horizon the status no longer matters: all lead to one node.
                    moves = self._moves(status, redesign) if year < part.horizon else {_END: 1.0}
                    for slot, (after, chance) in enumerate(moves.items()):
                        place = following.setdefault(after, len(following))
                        links.append((len(terms), redesign, slot, place, chance))
                terms.append(self._terms(year, status, strategy))
            _check_count(len(terms) + len(following))
            if year < part.horizon:
                self.years.append(following)
        self.nodes = len(terms)
        self.network = self._network(opening, np.array(terms, float), np.array(links, float))

    def _network(self, opening: dict[Status, float], terms: Floats, links: Floats) -> Network:
        successors = np.zeros((len(terms), 2, MOST_SUCCESSORS), np.int64)
        chances = np.zeros(successors.shape)
        node, redesign, slot, place, chance = links.T
        where = node.astype(np.int64), redesign.astype(np.int64), slot.astype(np.int64)
        successors[where], chances[where] = place, chance
        may_order, may_repair, monitoring, redesign_cost = terms.T.copy()
        return Network(
            first=np.cumsum([0, *map(len, self.years)], dtype=np.int64),
            start=np.array([opening.get(status, 0.0) for status in self.years[0]]),
            may_order=may_order > 0,
            may_repair=may_repair > 0,
            monitoring=monitoring,
            redesign_cost=redesign_cost,
            allowed=chances.sum(axis=2) > 0,
            successors=successors,
            chances=chances,
        )

    def _terms(self, year: int, status: Status, strategy: Strategy) -> tuple[float, ...]:
        """Return whether a node may order and repair, and what monitoring and a redesign cost."""
        part, closed = self._part, status.mode == "closed"
        stopped = part.last_repair_year is not None and year > part.last_repair_year
        lapsed = closed and status.clock > part.repair_window
        planned = year in self._planned and strategy != "monitor_redesign"
        if strategy == "unrestricted":  # It need not join a scheduled redesign that is dearer.
            planned &= part.planned_redesign_cost < part.unplanned_redesign_cost
        return (
            year < part.horizon and not closed and (year == 0 or strategy != "rmb"),
            year < part.horizon and part.repairable and not stopped and not lapsed,
            0 if closed or strategy == "rmb" else part.monitoring_cost,
            part.planned_redesign_cost if planned else part.unplanned_redesign_cost,
        )

    def _choices(self, year: int, status: Status, strategy: Strategy) -> tuple[int, ...]:
        """Return what the strategy allows: 0 for going on, and 1 for starting a redesign."""
        if status.wait or year + self._part.redesign_lead_time > self._part.horizon:
            return (0,)
        if strategy == "monitor_redesign" and status.mode != "open":
            return (1,) if status.original else (0, 1)
        if strategy == "planned_redesign" and year in self._planned:
            return (1,)
        return (0, 1) if strategy == "unrestricted" else (0,)

    def _moves(self, status: Status, redesign: int) -> dict[Status, float]:
        """Return the statuses that next year can have, with their chances."""
        part = self._part
        wait = part.redesign_lead_time if redesign else status.wait
        if wait == 1:
            return self._on_sale(age=0, original=False, wait=0, missed=part.miss_probability)
        wait = max(wait - 1, 0)
        if status.mode == "open":
            return self._on_sale(status.clock + 1, status.original, wait, part.miss_probability)
        elapsed = min(status.clock + 1, part.repair_window + 1)
        return {Status("closed", elapsed, status.original, wait): 1.0}

    def _on_sale(self, age: int, original: bool, wait: int, missed: float) -> dict[Status, float]:
        """Return the statuses of a design that reaches `age` on sale, with their chances."""
        hazard = (self._first_hazards if original else self._later_hazards)[age]
        moves = {
            Status("open", age, original, wait): 1 - hazard,
            Status("last_call", 0, original, wait): hazard * (1 - missed),
            Status("closed", 0, original, wait): hazard * missed,
        }
        return {status: chance for status, chance in moves.items() if chance > 0}


def _numbered(statuses: Sequence[Status]) -> dict[Status, int]:
    return {status: place for place, status in enumerate(dict.fromkeys(statuses))}


def _hazards(life: int | dict[int, float], horizon: int) -> list[float]:
    """Return for each age the chance that it is the final order year, once it is reached.

    A design that has outlived its forecast is expected to end at once.
    """
    chances = life if isinstance(life, dict) else {life: 1.0}
    left = sum(chance for age, chance in chances.items() if age > horizon)
    hazards = []
    for age in range(horizon, -1, -1):
        left += chances.get(age, 0)
        hazards.append(chances.get(age, 0) / left if left else 1.0)
    return hazards[::-1]


def _check_count(count: int) -> None:
    if count > _MOST_STATUSES:
        reason = (
            f"the case is too large: it has more than the limit of {_MOST_STATUSES:,} supply "
            "statuses. Shorten the horizon or the redesign lead time"
        )
        raise TooLargeError([Fault("horizon", reason)])
