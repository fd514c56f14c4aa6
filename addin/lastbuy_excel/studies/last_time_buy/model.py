"""The step from checked values to the inputs of the core's models."""

from collections.abc import Callable
from datetime import date
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeVar

import lastbuy
from lastbuy import Calendar, Demand, Fault, InputError, Modification, Part, Scenario
from lastbuy.support import checked_method, missing, needed_for, refusal
from lastbuy_excel import clock
from lastbuy_excel.reading.inputs.values import Values
from lastbuy_excel.reading.text.units import years_counted
from lastbuy_excel.studies.last_time_buy.harvest import harvest

_Value = TypeVar("_Value")
_NEW = "modification."
_PART_KEYS, _NEW_KEYS = tuple(Part.describe()), tuple(Modification.describe())
_DEMAND_KEYS, _CALENDAR_KEYS = tuple(Demand.describe()), tuple(Calendar.describe())
_LISTS = tuple(
    key
    for key, each in Part.describe().items()
    if each.many and key not in (*_DEMAND_KEYS, "harvest", "price_breaks")
)


class Setting(NamedTuple):
    """All that the models take of one part. The scenario starts in the current interval."""

    scenario: Scenario
    calendar: Calendar
    demand: Demand


def setting(values: Values) -> Setting:
    """Build the core's inputs, or raise one `InputError` for all that is wrong with the values."""
    faults: list[Fault] = []

    def attempt(build: Callable[[], _Value]) -> _Value | None:
        try:
            return build()
        except InputError as error:
            faults.extend(error.faults)
            return None

    keys, calendar = values.pick(_PART_KEYS), attempt(lambda: calendar_of(values))
    horizon = keys["horizon"] = calendar.last_interval if calendar else None
    demand = attempt(lambda: _demand(values, horizon))
    for key in _LISTS:
        if isinstance(keys.get(key), tuple):
            keys[key] = attempt(partial(by_interval, values, key, horizon))
    keys["price_breaks"] = [(each.first, each.second) for each in values.listed("price_breaks")]
    if calendar and ("harvest" in keys or "retired_ships" in values):
        keys["harvest"] = attempt(lambda: harvest(values, calendar))
    if values.get("repairable") is False:
        keys |= {"repair_yield": 0, "repair_cost": None}
    elif "repair_yield" not in keys:
        reason = missing("is missing. Allowed: 0% to 100%, or Repairable: no")
        faults.append(Fault("repair_yield", reason))
    modification = attempt(lambda: _modification(values, calendar))
    if faults or calendar is None or demand is None:
        raise InputError(faults)
    part = Part(**keys | demand.part_inputs(calendar.last_interval, certain=True))
    return Setting(_scenario(values, part, modification, demand), calendar, demand)


def _scenario(values: Values, part: Part, new: Modification | None, demand: Demand) -> Scenario:
    """Build the scenario.

    The advice gets a part of its own where it knows more of the rate than the method can use.
    """
    advised, method, quantity = None, values.get("method"), None
    if demand.failures_observed is not None and "demand_uncertainty" not in values:
        advised = part.replace(**demand.part_inputs(part.horizon))
    elif demand.failures_observed == 0 and part.demand_uncertainty and not demand.is_stated:
        # No uncertainty lifts a rate of zero, so the count still stands for half a failure.
        advised = part.replace(demand=demand.part_inputs(part.horizon)["demand"])
        part = part.replace(demand_uncertainty=0) if method == "thesis" else part
    elif part.demand_uncertainty and method == "thesis":
        part, advised = part.replace(demand_uncertainty=0), part
    if current := values.get("current_interval"):  # The last order is then past.
        part, quantity = lastbuy.from_interval(part, current), 0
        advised = advised and lastbuy.from_interval(advised, current)
    scenario = Scenario(part, new, method, quantity, advised)  # type: ignore[arg-type]
    checked_method(part, scenario.method)
    return scenario


def calendar_of(values: Values) -> Calendar:
    return _calendar(clock.today(), **values.pick(_CALENDAR_KEYS))


@lru_cache(maxsize=256)  # The rows of a long list share a few calendars.
def _calendar(today: date, **keys: object) -> Calendar:
    return Calendar(today=today, **keys)


def months_ahead(values: Values) -> float:
    """Return the months that are still to plan, over which a history has to forecast."""
    if faults := needed_for("a history", ["interval_months"], values):
        raise InputError(faults)
    return float(len(calendar_of(values).intervals) * values["interval_months"])


def by_interval(values: Values, key: str, horizon: int | None, unneeded: int = 0) -> Any:
    """Return one value, or a list cut to the horizon.

    The last `unneeded` intervals need no value.
    """
    listed = values[key]
    if not isinstance(listed, tuple) or horizon is None:
        return listed
    if len(listed) < horizon - unneeded:
        reason = f"the list ends here, so interval {len(listed) + 1} has no value"
        raise refusal(f"{key}.{len(listed) - 1}", f"{reason}; the horizon is {horizon}")
    # A schedule is kept for longer than one what-if; any other list that runs on is a slip.
    if (
        len(listed) > horizon
        and key != "mission_schedule"
        and not values.given.entries[key].open_ended
    ):
        raise refusal(
            key, f"has {len(listed)} values; give one, or one for each of the {horizon} intervals"
        )
    return listed[:horizon]


def too_late_to_modify(values: Values, calendar: Calendar) -> bool:
    """Say whether planning again leaves no time to prepare a modification that need not happen."""
    preparation, horizon = values.get(f"{_NEW}preparation", 0), calendar.last_interval
    optional = values.get(f"{_NEW}latest", horizon + 1) > horizon
    return bool(len(calendar.intervals) <= preparation < horizon and optional)


def _demand(values: Values, horizon: int | None) -> Demand:
    if "failures_observed" not in values and _may_be_a_count(values):
        raise refusal(
            "demand",
            'stands beside a time observed: call it "Failures observed" if it is a count, or '
            "else give its unit",
        )
    keys = values.pick(_DEMAND_KEYS)
    if "mission_types" in keys:
        keys["mission_types"] = {row["mission"]: row["demand"] for row in keys["mission_types"]}
    for key in "mission_schedule", "demand", "installed_base":
        if key in keys:
            keys[key] = by_interval(values, key, horizon)
    if (years := usage_years(values)) and not isinstance(rate := keys["demand"], tuple):
        usage = rate * 12 * years / values["interval_months"]
        # Metres and litres need not be whole. The time is then stretched, which keeps the rate.
        count = max(round(usage), 1) if usage else 0
        keys |= {
            "failures_observed": count,
            "observed_years": years * (count / usage if usage else 1),
        }
        del keys["demand"]
    return Demand(**keys)


def usage_years(values: Values) -> float | None:
    """Return the years over which Demand is a count, as in "Usage last 36 months", if it is one."""
    entry = values.given.entries.get("demand") if "demand" in values else None
    is_alone = values.keys().isdisjoint(("failures_observed", "mtbf_hours", "mission_schedule"))
    return years_counted(entry.unit) if entry and is_alone else None


def _may_be_a_count(values: Values) -> bool:
    """Say whether "Failures", without a unit, stands beside a time observed."""
    if "demand" not in values or "observed_years" not in values:
        return False
    demand, time = (values.given.entries[key] for key in ("demand", "observed_years"))
    grids = {entry.cells[0].grid for entry in (demand, time)}
    return not demand.unit and (len(grids) == 1 or all(len(grid.rows) == 1 for grid in grids))


def _modification(values: Values, calendar: Calendar | None) -> Modification | None:
    """Build the modification, if one is considered.

    Without a calendar, this only looks for faults of its own.
    """
    keys = values.pick(_NEW_KEYS, _NEW)
    if not values.get("consider_modification", len(keys) > 1):  # The policy has a default.
        return None
    if calendar and too_late_to_modify(values, calendar):
        return None
    if "backorder_cost" not in values and "min_availability" in values:
        keys.setdefault("backorder_cost", 0)
    needed = (key for key, each in Modification.describe().items() if each.required)
    if faults := needed_for(
        "a modification", [_NEW + key for key in needed if key not in keys], {}
    ):
        raise InputError(faults)
    if calendar:
        demand = by_interval(values, f"{_NEW}demand", calendar.last_interval)
        if (final := values["final_installed_base"]) != 1:
            horizon = calendar.last_interval
            demand = lastbuy.demand_over_time(demand, horizon, final_installed_base=final)
        keys["demand"] = still_ahead(demand, calendar)
    if calendar and "latest" in keys:
        keys["latest"] = _latest(keys["latest"], calendar)
    try:
        return Modification(**keys)
    except InputError as error:
        raise InputError(Fault(_NEW + fault.key, fault.reason) for fault in error.faults) from None


def still_ahead(figures: Any, calendar: Calendar) -> Any:
    """Drop the intervals that are past from a list. One value for all intervals stays."""
    return figures[calendar.current_interval - 1 :] if isinstance(figures, tuple) else figures


def _latest(number: int, calendar: Calendar) -> int:
    """Count the latest interval for the modification from the current one."""
    current, never = calendar.current_interval, calendar.last_interval + 1
    if number < current:
        raise refusal(f"{_NEW}latest", f"lies before the current interval, {current}")
    if number > never:
        reason = f"is past the horizon; give at most {never}, or leave it empty"
        raise refusal(f"{_NEW}latest", f"{number} {reason}")
    return number - current + 1
