"""The offers of all parts of a list, and the choice among them."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np

from lastbuy._errors import InputError
from lastbuy._processes import map_all
from lastbuy.advice._scenario import Scenario
from lastbuy.parts import _groups
from lastbuy.parts._batch import PlainOffers
from lastbuy.parts._planner import offer
from lastbuy.parts._result import BudgetPoint
from lastbuy.parts._row import ADVISED, Row
from lastbuy.parts._split import Aim, Choice, Split, Terms, least_spend, loss_for, split, together
from lastbuy.parts._table import PartTable

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
# No money is spent on availability that a figure such as 100.00% does not show.
_UNSEEN, _LEAST_GAIN = 5e-5, 1e-6


class Chosen(NamedTuple):
    """What is chosen for a list in one role: a row for each part, and a date for each group."""

    rows: dict[int, Any]
    """Each part's `PartPlan` or `PartAdvice`, by its index in the list."""
    dates: dict[str, int | None]
    curve: tuple[BudgetPoint, ...] = ()
    gap: float = 0.0


class Offers:
    """What each part of the list offers, by its index."""

    def __init__(
        self,
        parts: PartTable,
        grouped: dict[str, list[int]],
        aim: Aim,
        budget: float | None,
        processes: bool,
    ) -> None:
        self._aim, self._processes = aim, processes
        self.refused: dict[int, InputError] = {}
        self._last_split: tuple[object, Split] | None = None
        self._last_units: tuple[object, tuple[list[list[Choice]], float]] = None, ([], 0.0)
        in_groups = {index for indices in grouped.values() for index in indices}
        batched = np.full(len(parts), budget is None or aim == "cost")
        batched[list(in_groups)] = False
        every_order = budget is not None
        self._plain = PlainOffers(parts, batched, every_order)
        others = sorted(set(range(len(parts))).difference(self._plain.indices))
        scenarios = self._accepted({at: _or_refusal(parts.__getitem__, at) for at in others})

        enough = 1 - max(_UNSEEN / max(len(parts), 1), _LEAST_GAIN)
        alone = [index for index in scenarios if index not in in_groups]
        # Parts with the same demand share their forecast if they follow each other.
        alone.sort(key=lambda at: (scenarios[at].part.horizon, scenarios[at].value("demand")))
        job = partial(offer, aim=aim, budget=budget, enough=enough)
        self._alone = self._solve_each(job, {at: scenarios[at] for at in alone})
        dated_job = partial(_groups.dated_offers, aim=aim, budget=budget, enough=enough)
        self._dated = self._solve_each(dated_job, self._members(grouped, scenarios))

        self.groups: dict[str, list[int]] = {}
        for name, indices in grouped.items():
            if solved := [at for at in indices if at in self._dated]:
                self.groups[name] = solved
                shares = _groups.shares([scenarios[at] for at in solved], self._dated[solved[0]])
                for at in solved:
                    self._dated[at] = _groups.with_share(self._dated[at], shares, scenarios[at])

    def needed(self, budget: float, pays_modifications: bool) -> float:
        """Return the least that the advice spends, if each part that can meet its targets does."""
        return least_spend(self._units(ADVISED, budget, Terms(pays_modifications))[0])

    def choose(self, role: int, budget: float | None, terms: Terms) -> Chosen:
        """Pick a row for each part and a date for each group, within the shared `budget`."""
        units, slack = self._units(role, budget, terms)
        if budget is None:
            picked = [min(choices, key=lambda choice: choice.cost) for choices in units]
            picks = [0] * (len(self._alone) + len(self._plain.indices))
            chosen = Chosen({}, {})
        else:
            # The method `optimal` mostly offers just what the advice does.
            if not self._last_split or self._last_split[0] != (units, slack):
                self._last_split = (units, slack), split(units, slack, budget, self._aim, terms)
            picked, curve, gap = self._last_split[1]
            picks = [choice.picks[0] for choice in picked[len(self.groups) :]]
            chosen = Chosen({}, {}, curve, gap)
        for (index, each), pick in zip(self._alone.items(), picks, strict=False):
            chosen.rows[index] = each[role][pick].view(role)
        rows = self._plain.rows(role, picks[len(self._alone) :])
        chosen.rows.update(zip(self._plain.indices, rows, strict=True))
        for (name, indices), choice in zip(self.groups.items(), picked, strict=False):
            chosen.dates[name] = choice.date
            for index, pick in zip(indices, choice.picks, strict=True):
                chosen.rows[index] = self._dated[index][choice.date][role][pick].view(role)
        return chosen

    def _units(
        self, role: int, budget: float | None, terms: Terms
    ) -> tuple[list[list[Choice]], float]:
        """Return the choices of each group and then of each other part, and the slack in them."""
        if (key := (role, budget, terms)) != self._last_units[0]:
            groups = [
                self._group_choices(each, role, budget, terms) for each in self.groups.values()
            ]
            units = [choices for choices, _ in groups]
            if budget is not None:
                units += [_choices(each[role], terms) for each in self._alone.values()]
                units += self._plain.choices(role, terms)
            self._last_units = key, (units, sum(slack for _, slack in groups))
        return self._last_units[1]

    def _group_choices(
        self, indices: list[int], role: int, budget: float | None, terms: Terms
    ) -> tuple[list[Choice], float]:
        """Join the offers of a group, on the dates on which the fewest parts miss their targets."""
        by_date = {
            date: [self._dated[at][date][role] for at in indices]
            for date in self._dated[indices[0]]
        }
        missed = {
            date: sum(not rows[0].feasible for rows in parts) for date, parts in by_date.items()
        }
        choices = {
            date: [_choices(rows, terms) for rows in parts]
            for date, parts in by_date.items()
            if terms.may_miss or missed[date] == min(missed.values())
        }
        if budget is None:
            return together(choices, loss_for("cost", terms), math.inf)
        return together(choices, loss_for(self._aim, terms), budget)

    def _members(
        self, grouped: dict[str, list[int]], scenarios: dict[int, Scenario]
    ) -> dict[int, _groups.Member]:
        """Return the members of all groups. A group whose parts disagree is refused as a whole."""
        members: dict[int, _groups.Member] = {}
        for name, indices in grouped.items():
            valid = [at for at in indices if at in scenarios]
            try:
                dates = _groups.possible_dates(name, [scenarios[at] for at in valid])
            except InputError as error:
                self.refused |= dict.fromkeys(valid, error)
            else:
                members |= {at: _groups.Member(name, scenarios[at], dates) for at in valid}
        return members

    def _solve_each(
        self, job: Callable[[_Item], _Result], items: dict[int, _Item]
    ) -> dict[int, _Result]:
        """Run `job` on the items in the order given, and return the results that it accepts."""
        guarded = partial(_or_refusal, job)
        results = map_all("Solving the parts", guarded, list(items.values()), self._processes)
        return self._accepted(dict(zip(items, results, strict=True)))

    def _accepted(self, results: dict[int, _Result | InputError]) -> dict[int, _Result]:
        """Add the errors to `refused`, and return the other results in the order of the list."""
        self.refused |= {at: each for at, each in results.items() if isinstance(each, InputError)}
        in_order = sorted(results.items())
        return {at: each for at, each in in_order if not isinstance(each, InputError)}


def _or_refusal(job: Callable[[_Item], _Result], item: _Item) -> _Result | InputError:
    try:
        return job(item)
    except InputError as error:
        return error


def _choices(rows: list[Row], terms: Terms) -> list[Choice]:
    return [
        Choice.of(
            pick,
            row.purchase + (row.investment if terms.pays_modifications else 0),
            row.cost,
            row.availability,
            row.shortfall,
            row.modify_at is not None,
        )
        for pick, row in enumerate(rows)
        if terms.may_miss or not row.is_last_resort
    ]
