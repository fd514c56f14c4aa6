"""All answers to one scenario. They share their work, and each is computed when it is asked for."""

from lastbuy._lazy import lazy
from lastbuy.advice._advise import Advice, advice_of
from lastbuy.advice._pricer import Pricer
from lastbuy.advice._scenario import Scenario
from lastbuy.advice._timing import timing_of
from lastbuy.buy._solve import search_for
from lastbuy.buy.plan._result import Plan
from lastbuy.modification._result import Timing


class Solver:
    """The results of `advise`, `optimise` and `time_modification` for one scenario."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._quantity = scenario, scenario.quantity

    @lazy
    def advice(self) -> Advice:
        """Every option on equal terms, and the one to take."""
        return advice_of(self.advice_pricer, self._quantity)

    @lazy
    def kept(self) -> Plan:
        """The plan for keeping the part and its stock, by the scenario's method."""
        plan = self.own_pricer.keep("last-buy", self._quantity)._plan
        assert plan
        return plan

    @lazy
    def timing(self) -> Timing | None:
        """The soonest and the best moment to modify, by the scenario's method."""
        own = self.own_pricer
        return timing_of(own, self._quantity, every_date=False) if own.schedule else None

    @lazy
    def timing_table(self) -> Timing | None:
        """Every moment to modify, by the scenario's method."""
        own = self.own_pricer
        return timing_of(own, self._quantity, every_date=True) if own.schedule else None

    @lazy
    def own_pricer(self) -> Pricer:
        """The pricer of options by the scenario's own method."""
        scenario = self._scenario
        search = search_for(scenario.part, scenario.method, scenario.quantity)
        return Pricer.by_method(search, scenario.modification)

    @lazy
    def advice_pricer(self) -> Pricer:
        """The pricer of options on the terms of the advice."""
        scenario = self._scenario
        if scenario.advised_part or scenario.method != "optimal":
            search = search_for(scenario.advised_part or scenario.part, "optimal", self._quantity)
        else:
            search = self.own_pricer.search
        return Pricer(search, scenario.modification)
