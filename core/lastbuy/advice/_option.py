"""One course of action, over the whole horizon."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from lastbuy._errors import refusal
from lastbuy._jit import Floats
from lastbuy._lazy import lazy
from lastbuy._sampling import check_sample
from lastbuy.advice._action import ordering, then_modifying
from lastbuy.advice._missed import missed_targets
from lastbuy.advice._outcomes import Outcome, outcomes_of
from lastbuy.advice._spending import spending
from lastbuy.buy.curves._choice import ROUNDING, Goal
from lastbuy.buy.engines.simulation._simulation import Risk
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._service import in_service, longest_service, over_service, uncovered_from
from lastbuy.buy.plan._figures import Costs, Point, Profile
from lastbuy.buy.plan._result import Plan, check_state
from lastbuy.buy.plan._states import States
from lastbuy.buy.plan._workshop import Instruction, Step
from lastbuy.buy.problem._arrays import BOUGHT, MISSING, MODIFIED, OVER
from lastbuy.modification._risk import play_new_part
from lastbuy.modification._schedule import Schedule, disposal

Kind = Literal["no-buy", "last-buy", "modify-now", "bridge", "modify-when-needed", "spend-budget"]
_RARE = 1e-9


@dataclass(frozen=True, eq=False)
class Option:
    """One course of action. Its figures cover the whole horizon, before and after modifying.

    Attributes
    ----------
    option : str
        The kind of option: "no-buy", "last-buy", "modify-now", "bridge", "modify-when-needed" or
        "spend-budget".
    allowed : bool
        Whether the option may be advised. If not, it is only shown for comparison.
    cost : float
        The expected total, in today's money.
    """

    option: Kind
    allowed: bool
    cost: float
    _part: Part = field(repr=False)
    _plan: Plan | None = field(repr=False)
    _schedule: Schedule | None = field(default=None, repr=False)

    @property
    def plan(self) -> Plan | None:
        """The plan for the old part, until it is replaced; None if that happens at once."""
        return self._plan

    @property
    def quantity(self) -> int:
        """The parts to order now."""
        return self._plan.quantity if self._plan else 0

    @property
    def dispose(self) -> int:
        """The parts to dispose of at once: from stock, or what the terms added to the order."""
        return self._plan.dispose if self._plan else max(self._part.stock, 0)

    @lazy
    def modify_at(self) -> int | None:
        """The interval in which to modify, or None. When needed: the median, if it happens."""
        if self.chance_of_modifying <= _RARE:
            return None
        return 1 + int(np.searchsorted(self._chance_by_date.cumsum(), self.chance_of_modifying / 2))

    @lazy
    def chance_of_modifying(self) -> float:
        """The chance that the part is modified. Only "modify-when-needed" lies between 0 and 1."""
        return min(float(self._chance_by_date.sum()), 1.0) if self._schedule else 0.0

    @lazy
    def availability(self) -> float:
        """The chance that no part is missing at an interval's end, on average."""
        if self._plan and not self._schedule:
            return self._plan.availability
        return float(np.average(self._by_interval, weights=in_service(self._part)))

    @property
    def lowest_availability(self) -> float:
        """The availability in the worst interval, from delivery on."""
        return float(self._by_interval[self.lowest_at - 1])

    @property
    def lowest_at(self) -> int:
        """The interval with the lowest availability, from 1."""
        return 1 + self._waited + int(self._by_interval[self._waited :].argmin())

    @property
    def wait_availability(self) -> float | None:
        """The availability in the worst interval before delivery; None if there is no wait."""
        return float(self._by_interval[: self._waited].min()) if self._waited else None

    @property
    def held_to_minimum(self) -> float:
        """The old part's availability that has to reach the minimum: the mean, or the lowest.

        It counts from delivery on.
        """
        if not self._plan or (
            self._schedule and self._schedule.first == self._kept_for <= self._waited
        ):
            return 1.0
        return self._plan._reached

    @lazy
    def outcomes(self) -> tuple[Outcome, ...]:
        """The figures if the service ends at the horizon and if it is extended; or else none."""
        return outcomes_of(self)

    @property
    def harvest(self) -> int:
        """The parts to take from retired systems."""
        return (
            int(self._plan._curve.problem.flow.harvest[: self._kept_for].sum()) if self._plan else 0
        )

    @property
    def declined(self) -> int:
        """The parts that come free while the old part is kept, and are better left in the ships."""
        offered = np.broadcast_to(self._part.harvest, self._part.horizon)[: self._kept_for]
        return int(offered.sum()) - self.harvest

    @property
    def order_at_deadline(self) -> float:
        """The parts that the last order is expected to have, if the part is on sale until later."""
        return (
            0.0 if self._deadline is None else max(float(self._column(BOUGHT)[self._deadline]), 0.0)
        )

    @property
    def stock_at_deadline(self) -> int | None:
        """The stock that the last order fills up to, if the failures until then are as expected."""
        if not self._plan or (deadline := self._deadline) is None:
            return None
        shop = self._plan._workshop
        return shop.step(deadline, shop.outlook(deadline, None), 0, 0).purchases or None

    @property
    def uncovered_from(self) -> int | None:
        """The interval in which the stock expires, if nothing supplies the old part after that."""
        first = uncovered_from(self._part)
        is_replaced = first is None or self._chance_by_date[: first + 1].sum() > 1 - _RARE
        return None if first is None or is_replaced else first + 1

    @property
    def feasible(self) -> bool:
        """Whether the option fits the budget, and has the minimum availability before and after."""
        return Goal(self._part.budget, self._part.min_availability).met(
            self.cost, self.held_to_minimum
        )

    @property
    def missed(self) -> str:
        """The targets that the option misses, in words; empty if it is `feasible`."""
        return missed_targets(self._part, self.cost, self.held_to_minimum, bool(self.modify_at))

    @property
    def simulated(self) -> bool:
        """Whether the figures are simulated estimates, and not exact."""
        return bool(self._plan and self._plan.simulated)

    @property
    def standard_error(self) -> float:
        """The standard error of the cost; 0 unless it is simulated."""
        return self._plan.standard_error if self._plan else 0.0

    @property
    def costs(self) -> Costs:
        """The costs of the old part, by kind. With `modification_cost` they add up to `cost`."""
        return self._plan.costs if self._plan else Costs(0.0, 0.0, 0.0, 0.0, disposal(self._part))

    @property
    def modification_cost(self) -> float:
        """The expected investment and upkeep of the new part, in today's money."""
        return float(self._chance_by_date @ self._schedule.costs) if self._schedule else 0.0

    @property
    def costs_by_interval(self) -> dict[str, Floats]:
        """The money that is spent in each interval, in today's money, by kind of cost.

        The kinds are the fields of `Costs`, and "modification". Each adds up to its exact total.
        The timing of salvage and of a new part is approximate.
        """
        return spending(self)

    @property
    def second_source_parts(self) -> float:
        """How many parts the second source is expected to supply."""
        return float(in_service(self._part)[: self._kept_for] @ self._column(BOUGHT))

    @lazy
    def profile(self) -> Profile:
        """Each interval's availability of either part, and its other figures of the old one."""
        old = self._plan.profile if self._plan else Profile(*np.zeros((5, 0)))
        demand, stock, short, repairs = (
            np.pad(values, (0, longest_service(self._part) - len(values)))
            for values in (old.demand, old.stock, old.backorders, old.repairs)
        )
        return Profile(demand, self._by_interval.copy(), stock, short, repairs)

    @lazy
    def curve(self) -> tuple[Point, ...]:
        """Other orders under this option's rule and date; the availability is of the old part."""
        if not self._plan:
            return (Point(0, self.cost, self.availability),)
        rest = self.cost - self._plan.cost
        return tuple(point._replace(cost=point.cost + rest) for point in self._plan.curve)

    @property
    def units_up(self) -> float | None:
        """The mean share of the installed old parts that works; None without an installed base."""
        if self._part.installed_base is None or not self._plan:
            return None
        kept, served = 1 - self._chance_by_date.cumsum(), in_service(self._part)
        installed = float(served @ (kept * over_service(self._part, self._part.installed_base)))
        missing = float(served[: self._kept_for] @ self._column(MISSING))
        return max(1 - missing / installed, 0.0) if installed else None

    @property
    def chance_above_fleet(self) -> float:
        """In the worst interval, the chance that more parts are missing than are installed."""
        return float(self._column(OVER).max(initial=0))

    @lazy
    def instructions(self) -> tuple[Instruction, ...]:
        """The rule for the workshop, by period."""
        return tuple(self._plan._workshop.instructions()) if self._plan else ()

    def step(
        self,
        interval: int,
        stock: int,
        failed_stock: int,
        failures: int | None = None,
        *,
        started: int | None = None,
    ) -> Step:
        """Return what to do in one state.

        Parameters
        ----------
        interval, stock, failed_stock, failures
            The state, as for `Plan.repairs`. Count later orders that are under way as stock too,
            and today's order once it has arrived.
        started : int, optional
            The interval in which the modification in reserve was started, if it has been.

        Raises
        ------
        InputError
            If the interval is outside the horizon, or `failed_stock` is negative.
        """
        check_state(longest_service(self._part), interval, failed_stock)
        if not self._plan or interval > self._kept_for:
            return Step(0, 0, False)
        shop, kept = self._plan._workshop, None
        if started and shop.problem.reserve:
            reserve = shop.problem.reserve
            kept = min(min(started, interval) - 1 + reserve.preparation, reserve.last)
        outlook = shop.outlook(interval - 1, failures)
        return shop.step(interval - 1, outlook, stock, failed_stock, kept)

    def states(self, most_per_interval: int = 2000) -> States:
        """List the states until the modification, up to `most_per_interval` in each interval.

        Each cost to go includes the modification. Raises `InputError` as `Plan.states` does, and
        also if there is no old part to follow or the modification is in reserve.
        """
        if not self._plan:
            raise refusal("", "the part is modified at once, so it has no states")
        found = self._plan.states(most_per_interval)
        later = self.modification_cost * (1 + self._part.interest_rate) ** found.interval
        return replace(found, cost_to_go=found.cost_to_go + later)

    def simulate(self, lifetimes: int = 100_000, seed: int = 0) -> Risk:
        """Play the option out for this many `lifetimes`; the same `seed` gives the same `Risk`.

        A new part is played too, from the modification on.
        """
        if self._plan:
            risk, dates = self._plan._played(lifetimes, seed)
        else:
            check_sample("lifetimes", lifetimes, seed)
            risk, dates = Risk(*np.zeros((3, lifetimes))), np.zeros(lifetimes, np.int64)
        costs = risk.costs + (self.cost - (self._plan.cost if self._plan else 0.0))
        if not self._schedule:
            return replace(risk, costs=costs)
        extra, stock_outs = play_new_part(self._part, self._schedule, dates, seed)
        return replace(risk, costs=costs + extra, stock_outs=risk.stock_outs + stock_outs)

    def action(self, first_interval: int = 1) -> str:
        """Say what to do, in a few words. The reader knows interval 1 as `first_interval`."""
        order = ordering(self.quantity, self.dispose)
        return then_modifying(order, self.modify_at, self.option, first_interval)

    def first_below(self, availability: float, after: int = 0) -> int | None:
        """Return the first interval `after` this one that has less `availability`, or None."""
        below = self._by_interval[after:] < availability - ROUNDING
        return 1 + after + int(below.argmax()) if below.any() else None

    @property
    def _waited(self) -> int:
        """The number of intervals before delivery. A part that is replaced at once has none."""
        wait = min(self._part.delivery_time, self._kept_for)
        return wait if wait < len(self._by_interval) else 0

    @property
    def _deadline(self) -> int | None:
        """The last interval on sale, from 0, if the old part is needed for longer."""
        last = self._part.on_sale_until - 1
        return last if self._plan and 0 <= last < self._plan._curve.problem.decisions - 1 else None

    def _availability_with(self, old: float) -> float:
        """Return the mean over the whole horizon, if the old part had this availability instead."""
        kept = 1 - float(np.average(self._chance_by_date.cumsum(), weights=in_service(self._part)))
        own = self._plan.availability if self._plan else 1.0
        return min(max(self.availability + kept * (old - own), 0.0), 1.0)

    @property
    def _kept_for(self) -> int:
        """The number of intervals that the plan for the old part covers."""
        return self._plan._curve.problem.flow.horizon if self._plan else 0

    @lazy
    def _chance_by_date(self) -> Floats:
        """The chance of modifying at the start of each interval."""
        if self.option == "modify-when-needed" and self._kept_for >= self._part.horizon:
            return np.maximum(self._column(MODIFIED), 0)
        dates = np.zeros(longest_service(self._part))
        if self._schedule:
            dates[self._kept_for] = 1.0
        return dates

    @lazy
    def _by_interval(self) -> Floats:
        """The availability in each interval, of whichever part is then in use."""
        old = self._plan.profile.availability if self._plan else np.zeros(0)
        if not self._schedule:
            return old
        chances = np.pad(old, (0, longest_service(self._part) - len(old)))
        for date in np.flatnonzero(self._chance_by_date).tolist():
            chances[date:] += self._chance_by_date[date] * self._schedule.availability(date)
        return np.minimum(chances, 1)

    def _column(self, column: int) -> Floats:
        return self._plan._trace[:, column] if self._plan else np.zeros(0)
