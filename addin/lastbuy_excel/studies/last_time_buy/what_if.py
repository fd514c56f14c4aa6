"""A case whose inputs are varied as they were given, so a share of the price follows the price."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from lastbuy import Calendar, Decision, Fault, InputError, Scenario
from lastbuy.support import refusal
from lastbuy_excel.reading.inputs.values import Values, as_given
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.reading.text.units import own_unit, unit_name
from lastbuy_excel.studies.last_time_buy.model import setting


class AdvisedDecision(Decision):
    """The advice, in the form of a decision."""

    action: str

    @property
    def choice(self) -> object:
        return self.action


@dataclass(frozen=True)
class WhatIf:
    """The inputs of a case with some changes. The core's sweep and tornado can vary it."""

    values: Values
    units: Mapping[str, str] = field(default_factory=dict)
    """The unit to use for a key, in place of the one that the input was given in."""
    changes: Mapping[str, float] = field(default_factory=dict)

    def decide(self) -> AdvisedDecision:
        """Return the advice for the changed inputs."""
        scenario, calendar = self._changed()
        best = scenario.advise().best
        before = best.cost - best.modification_cost
        modify_at = best.modify_at and calendar.study_interval(best.modify_at)
        decision = AdvisedDecision(modify_at, best.quantity, before, best.modification_cost)
        decision.action = best.action(calendar.current_interval)
        return decision

    def by_method(self) -> Decision:
        """Return the decision by the user's method for the changed inputs."""
        scenario, calendar = self._changed()
        decision = scenario.decide()
        return decision._replace(
            modify_at=decision.modify_at and calendar.study_interval(decision.modify_at)
        )

    def _changed(self) -> tuple[Scenario, Calendar]:
        values, scaled = self.values, {}
        for key, value in self.changes.items():
            try:
                moved = values.changed({key: value}, self.unit(key))
            except Refusal as refused:
                raise InputError(Fault("", text) for text in refused.complaints) from None
            if self._derived(key):
                scaled[key] = moved[key]
            else:
                values = moved
        scenario, calendar, *_ = setting(values)
        return scenario.changed(scaled) if scaled else scenario, calendar

    def changed(self, changes: Mapping[str, float]) -> "WhatIf":
        return replace(self, changes={**self.changes, **changes})

    def value(self, key: str) -> float:
        """Return an input as it was before any change, in the unit that it was given in."""
        if self._derived(key):
            return setting(self.values).scenario.value(key)
        if key not in self.values:
            raise refusal(key, "is empty, so give the Values to sweep")
        if self.unit(key) == self.values.form.fields[key].unit:
            return float(self.values[key])
        given = as_given(self.values.given.entries[key], [])
        assert given is not None
        numbers, _ = given
        return float(numbers[0])

    def has(self, key: str) -> bool:
        return key in self.values or self._derived(key)

    def unit(self, key: str) -> str:
        entry, described = self.values.given.entries.get(key), self.values.form.fields[key]
        unit = own_unit(described)
        if entry and not entry.blank and not self._derived(key) and (given := as_given(entry, [])):
            _, unit = given
        return self.units.get(key) or unit_name(unit, described)

    def _derived(self, key: str) -> bool:
        """Say whether an input is a list or follows from others, and so is scaled as a whole."""
        if key == "demand" and ("mission_schedule" in self.values or key not in self.values):
            return True
        return isinstance(self.values.get(key), tuple)
