"""All answers to one scenario. They share their work, and each is computed when it is asked for."""

from lastbuy._lazy import lazy
from lastbuy.advice._advise import Advice, advice_of
from lastbuy.advice._courses import Courses
from lastbuy.advice._scenario import Scenario
from lastbuy.advice._timing import timing_of
from lastbuy.buy._solve import search_for
from lastbuy.buy.plan._result import Plan
from lastbuy.modification._result import Timing


class Solver:
    """Gives what `advise`, `optimise` and `time_modification` give for a scenario."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._quantity = scenario, scenario.quantity

    @lazy
    def advice(self) -> Advice:
        return advice_of(self._advised, self._quantity)

    @lazy
    def kept(self) -> Plan:
        """Keeping the part and its stock, by the scenario's method."""
        plan = self._own.keep("last-buy", self._quantity)._plan
        assert plan
        return plan

    @lazy
    def timing(self) -> Timing | None:
        """By the scenario's method, with only the soonest and the best among its moments."""
        return timing_of(self._own, self._quantity, False) if self._own.schedule else None

    @lazy
    def timing_table(self) -> Timing | None:
        """The same, with every moment."""
        return timing_of(self._own, self._quantity, True) if self._own.schedule else None

    @lazy
    def _own(self) -> Courses:
        scenario = self._scenario
        search = search_for(scenario.part, scenario.method, scenario.quantity)
        return Courses.by_method(search, scenario.modification)

    @lazy
    def _advised(self) -> Courses:
        scenario = self._scenario
        if scenario.advised_part or scenario.method != "optimal":
            search = search_for(scenario.advised_part or scenario.part, "optimal", self._quantity)
        else:
            search = self._own.search
        return Courses(search, scenario.modification)
