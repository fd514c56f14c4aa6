"""What taking a bare number as certain demand leaves out. It is only shown where that is quick."""

from collections.abc import Iterable

from lastbuy._errors import TooLargeError
from lastbuy.advice._option import Option
from lastbuy.advice._scenario import Scenario
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.problem._variants import DOUBTFUL

_FEW_FAILURES, _FEW_INTERVALS, _LITTLE_STOCK = 30, 100, 100


def is_certain(scenario: Scenario) -> bool:
    """Say whether the advice takes the scenario's failure rate as known."""
    return not (scenario.advised_part or scenario.part).demand_uncertainty


def is_quick(scenario: Scenario) -> bool:
    """Say whether advising on a scenario with an uncertain rate would take no noticeable time."""
    part, new = scenario.part, scenario.modification
    plain = part.repair_mode == "sequential" and part.second_source_price is None
    small = _fails_seldom(scenario, _FEW_INTERVALS) and part.stock <= _LITTLE_STOCK
    return small and plain and not (new and new.preparation is not None)


def advice_if_uncertain(scenario: Scenario) -> Option | None:
    """Return the advice if a certain rate were uncertain or, where that is slow, higher."""
    if not is_certain(scenario) or not (demand := scenario.value("demand")):
        return None
    quick = is_quick(scenario)
    change = {"demand_uncertainty": DOUBTFUL} if quick else {"demand": demand * (1 + DOUBTFUL)}
    try:
        return scenario.changed(change).advise().best
    except TooLargeError:
        return None


def parts_if_uncertain(scenarios: Iterable[Scenario]) -> list[Part]:
    """Give an uncertain rate to those rows of a list that are quick to plan with one."""
    return [
        each.part.replace(demand_uncertainty=DOUBTFUL)
        for each in scenarios
        # Without a modification to weigh, a longer horizon takes no longer.
        if _fails_seldom(each, 2 * _FEW_INTERVALS) and not each.modification
    ]


def _fails_seldom(scenario: Scenario, longest: int) -> bool:
    horizon = scenario.part.horizon
    return horizon <= longest and scenario.value("demand") * horizon <= _FEW_FAILURES
