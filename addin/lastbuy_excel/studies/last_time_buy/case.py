"""One last time buy, with each of its results computed when it is first asked for."""

from copy import copy
from functools import cache, partial
from statistics import fmean

import lastbuy
from lastbuy import Advice, Method, Option, Plan, RateUncertainty, Risk, Scenario, States, Timing
from lastbuy.support import Solver, advice_if_uncertain, in_interval, lazy, quoted, refusal
from lastbuy_excel.reading.cases.labelled import names_of
from lastbuy_excel.reading.inputs.values import Values, read_values
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.studies.history.demand import History, Planned, records_of
from lastbuy_excel.studies.history.typed import OWN_DEMAND, as_typed, typed_keys
from lastbuy_excel.studies.last_time_buy.inputs import VARIABLE
from lastbuy_excel.studies.last_time_buy.model import (
    by_interval,
    months_ahead,
    setting,
    still_ahead,
)

_OF_THE_PLAN = "method", "quantity", "levels"
_USUAL_LIFETIMES, _FEWEST_LIFETIMES, _SIMULATED_EVENTS = 100_000, 2_000, 2e7


class Case:
    errors: tuple[str, ...] = ()
    """One part is refused as a whole, so unlike a list it has no rows that failed."""

    def __init__(self, values: Values, like: "Case | None" = None) -> None:
        """Shares the estimate and the solutions of `like`, as far as their inputs are the same."""
        self._about_the_part: dict[str, object] = values | dict.fromkeys(_OF_THE_PLAN)
        alike = like and like._about_the_part == self._about_the_part
        self.history: History | None = copy(like.history) if like and alike else _history_of(values)
        if self.history and self.history.rows:
            typed = typed_keys(values.given.entries.values())
            self.history.planned = {0: Planned.of(0, values, typed, lambda: self.part)}
            values = read_values(
                values.form, as_typed(values, self.history.inputs(0, values, typed))
            )
        self.values = values
        """A history's estimates stand among these as if they had been typed."""
        self.setting = setting(values)
        self.scenario, self.calendar, self.demand = self.setting
        self.part, self.method = self.scenario.part, self.scenario.method
        self.advised_part = self.scenario.advised_part or self.part
        self._solvers: dict[Scenario, Solver] = like._solvers if like else {}
        self.solver = self._solver_of(self.scenario)
        self.midway = self.scenario.quantity is not None
        self.swept = [_named_input(values, "sweep_input")]
        if "sweep_second_input" in values:
            self.swept.append(_named_input(values, "sweep_second_input"))
        self._best: dict[Method, Plan] = {}
        self.frontier = cache(partial(lastbuy.frontier, self.part))
        """Given a method, this returns the least cost of each availability."""
        self.levels = None
        if "levels" in values and self.method != "optimal":
            horizon, spare = self.calendar.last_interval, self.part.repair_lead_time
            self.levels = still_ahead(by_interval(values, "levels", horizon, spare), self.calendar)

    def _solver_of(self, scenario: Scenario) -> Solver:
        return self._solvers.setdefault(scenario, Solver(scenario))

    def when(self, interval: int) -> str:
        """Words the start of one of a plan's intervals, which count from the current one."""
        return in_interval(self.calendar.number(interval))

    def modified_in(self, option: Option) -> int | None:
        """Returns the number of the interval in which an option modifies, if it does."""
        return option.modify_at and self.calendar.number(option.modify_at)

    @property
    def todays_demand(self) -> float:
        """This is the mean demand, before ageing and a changing installed base."""
        rate = self.demand.todays_rate
        return fmean(rate) if isinstance(rate, tuple) else rate

    @property
    def own_plan(self) -> bool:
        return "quantity" in self.values or self.levels is not None

    @property
    def simple_method(self) -> Method:
        """The method that the optimum is set against."""
        return "base-stock" if self.method == "base-stock" else lastbuy.methods_for(self.part)[0]

    @lazy
    def advice(self) -> Advice:
        # The advice ignores the method, so it shares its work with the column "Optimum".
        new, quantity = self.scenario.modification, self.scenario.quantity
        return self._solver_of(Scenario(self.advised_part, new, "optimal", quantity)).advice

    @lazy
    def if_uncertain(self) -> Option | None:
        """A user who typed an uncertainty of 0 needs no warning that the rate is taken as known."""
        return None if "demand_uncertainty" in self.values else advice_if_uncertain(self.scenario)

    @lazy
    def cheapest(self) -> Plan:
        """By the method, as if there were no budget to spend."""
        if self.part.budget is None or self.part.min_availability is not None or self.midway:
            return self.plan
        return lastbuy.optimise(self.part.replace(budget=None), self.method)

    @lazy
    def plan(self) -> Plan:
        if not self.own_plan:
            return self.best(self.method)
        quantity = self.values.get("quantity", self.scenario.quantity)
        if quantity is None:
            return lastbuy.optimise(self.part, self.method, levels=self.levels)
        return lastbuy.evaluate(self.part, quantity, self.method, levels=self.levels)

    def best(self, method: Method) -> Plan:
        if method == self.method:
            return self.solver.kept
        if method not in self._best:
            self._best[method] = (
                lastbuy.evaluate(self.part, 0, method)
                if self.midway
                else lastbuy.optimise(self.part, method)
            )
        return self._best[method]

    @property
    def timing(self) -> Timing | None:
        return self.solver.timing

    @lazy
    def states(self) -> States:
        return self.plan.states()

    @lazy
    def kept(self) -> tuple[Plan, States]:
        """Keeping the part; by the optimum, with the uncertain rate that the advice allows for."""
        if (
            self.own_plan
            or self.midway
            or self.method != "optimal"
            or self.advised_part is self.part
        ):
            return self.plan, self.states
        plan = lastbuy.optimise(self.advised_part, "optimal")
        return plan, plan.states()

    @property
    def at_risk(self) -> Plan | Option:
        """What the risk is shown of."""
        return self.plan if self.own_plan else self.advice.best

    @lazy
    def risk(self) -> Risk:
        return self._played(self.at_risk)

    @lazy
    def advice_risk(self) -> Risk:
        return self._played(self.advice.best) if self.own_plan else self.risk

    def _played(self, course: Plan | Option) -> Risk:
        events = self.part.horizon + float(course.profile.demand.sum())
        affordable = int(max(round(_SIMULATED_EVENTS / events, -3), _FEWEST_LIFETIMES))
        return course.simulate(self.values.get("lifetimes", min(affordable, _USUAL_LIFETIMES)))

    @lazy
    def uncertainty(self) -> RateUncertainty | None:
        if "failures_observed" not in self.values or self.midway:
            return None
        return lastbuy.uncertain_rate(
            self.part,
            self.values["failures_observed"],
            self.demand.observed_intervals,
            self.method,
            reference=self.todays_demand,
        )

    def repairs(self, interval: int, stock: int, failed_stock: int) -> int:
        if interval not in (ahead := self.calendar.intervals):
            raise refusal(
                "", f"the interval must be from {ahead[0]} to {ahead[-1]}, not {interval}"
            )
        return self.plan.repairs(ahead.index(interval) + 1, stock, failed_stock)


def _history_of(values: Values) -> History | None:
    """Counts and estimates the history, as that of a list with one row."""
    if (records := records_of(values)) is None:
        return None
    months, stated = months_ahead(values), values.keys() & OWN_DEMAND
    history = History(values, records, [values.get("part", "")], [0] if stated else [])
    if history.faults:
        raise Refusal(history.faults.values())
    history.estimate(dict.fromkeys(history.rows, months))
    return history


def _named_input(values: Values, key: str) -> tuple[str, str]:
    """The key and the unit of the input that this one names."""
    names, label = names_of(values.form), values.get(key, "demand")
    if (match := names.find(label)) is None:
        raise refusal(key, f"{quoted(label)} {names.unknown(label)}")
    if match.named.key not in VARIABLE:
        raise refusal(key, f"{quoted(label)} is not a number that the decision depends on")
    return match.named.key, match.unit
