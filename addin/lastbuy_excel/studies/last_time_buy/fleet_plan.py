"""The installed base of each interval, from whichever input gives it, and the ships' harvest."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lastbuy import Calendar, Fault, Fleet, InputError, Ship
from lastbuy.support import refusal
from lastbuy_excel.declaration.fleet import FLEET
from lastbuy_excel.reading.inputs.values import Values
from lastbuy_excel.studies.common_sentences import Idle
from lastbuy_excel.studies.last_time_buy.intervals import by_interval

_RETIRED = "retired_ships"
_SHIP_KEYS = {"ship": "name", "class": "ship_class"}
_Counts = tuple[int, ...]
_FLEET_OF_THE_END = (
    "The Extension keeps the ships of the last interval in service. Later dates on the tab Fleet "
    "are not used, and nor is the harvest of those ships."
)


class FleetPlan(NamedTuple):
    """How many parts are installed through the years, as `Demand` takes that."""

    installed_base: float | tuple[float, ...] | None
    final_installed_base: float
    harvest: _Counts
    """The parts that ships give up at the start of each interval. Empty if no table says so."""
    idle: Idle
    """The inputs that give way to another."""
    warnings: tuple[str, ...] = ()


def fleet_plan(values: Values, calendar: Calendar) -> FleetPlan:
    """Take the installed base from the first source that is given.

    Those are the table Fleet with Per ship, a list by interval, Final installed base, and one
    Installed base that the table Retired ships lowers.
    """
    if (ships := ships_of(values)) is not None:
        plan = _from_the_table(values, *_in_ships(ships, calendar))
        if values.get("extension") and _changes_after_the_end(ships, calendar):
            return plan._replace(warnings=(_FLEET_OF_THE_END,))
        return plan
    if FLEET.key in values:
        idle = dict.fromkeys((FLEET.key, "classes"), "there is no Per ship")
    else:
        idle = dict.fromkeys(("per_ship", "classes"), "the table Fleet has no ships")
    base, final = None, values["final_installed_base"]
    if "installed_base" in values:
        base = by_interval(values, "installed_base", calendar.last_interval)
    if isinstance(base, tuple):
        idle["final_installed_base"], final = "the Installed base is given for each interval", 1
    retired, warnings = _retired(values, calendar), tuple[str, ...]()
    if not any(retired):
        idle[_RETIRED] = "no ship in it gives up a part before the last interval starts"
    elif why := _why_not_lowered(base, final, sum(retired)):
        warnings = (f"Retired ships add to the harvest but do not lower the demand, since {why}.",)
    else:
        base = tuple((np.array(base) - np.cumsum(retired)).tolist())
    return FleetPlan(base, final, retired, idle, warnings)


def _from_the_table(values: Values, in_service: _Counts, harvested: _Counts) -> FleetPlan:
    each = values["per_ship"]
    others = "installed_base", "final_installed_base", _RETIRED
    return FleetPlan(
        tuple(each * count for count in in_service),
        1,
        tuple(each * count for count in harvested),
        dict.fromkeys(others, "the table Fleet and Per ship give the installed base"),
    )


def _changes_after_the_end(ships: Fleet, calendar: Calendar) -> bool:
    """Say whether a ship comes or goes later than the end; those that leave then are extended."""
    days = (day for ship in ships.ships for day in (ship.in_service_from, ship.out_of_service_on))
    return any(
        day and calendar.first_interval_from(day) > calendar.last_interval + 1 for day in days
    )


def _why_not_lowered(base: object, final: float, retired: int) -> str | None:
    if isinstance(base, tuple):
        return "the Installed base is given for each interval"
    if final != 1:
        return "Final installed base does that"
    if not isinstance(base, float | int):
        return "there is no Installed base"
    if retired > base:
        return f"their {retired:,} parts are more than the {base:,g} that are installed"
    return None


def _retired(values: Values, calendar: Calendar) -> _Counts:
    """Return the parts that the table Retired ships takes out at the start of each interval."""
    counts = [0] * calendar.last_interval if _RETIRED in values else []
    for index, ship in enumerate(values.get(_RETIRED, ())):
        number = calendar.first_interval_from(ship["date"])
        if number < 1 and ship["count"]:
            reason = f"a harvest in {ship['date']} lies before the start"
            raise refusal(f"{_RETIRED}.{index}.date", reason)
        if 1 <= number <= len(counts):
            counts[number - 1] += ship["count"]
    return tuple(counts)


def ships_of(values: Values) -> Fleet | None:
    """Return the ships that have the part on board, if the table Fleet and Per ship say so."""
    if FLEET.key not in values or "per_ship" not in values:
        return None
    return _of_classes(whole_fleet(values), values.listed("classes"))


def whole_fleet(values: Values) -> Fleet:
    """Return all ships of the table Fleet. Raises `InputError` for dates that do not fit."""
    return _fleet(tuple(tuple(row.items()) for row in values.get(FLEET.key, ())))


# The rows of a long list share one fleet, a few classes and a few calendars.
@lru_cache(maxsize=8)
def _fleet(rows: tuple[tuple[tuple[str, object], ...], ...]) -> Fleet:
    ships, faults = [], list[Fault]()
    for index, row in enumerate(rows):
        try:
            ships.append(Ship(**{_SHIP_KEYS.get(key, key): value for key, value in row}))
        except InputError as error:
            faults += [Fault(f"fleet.{index}.{each.key}", each.reason) for each in error.faults]
    if faults:
        raise InputError(faults)
    return Fleet(ships=ships)


@lru_cache(maxsize=256)
def _of_classes(fleet: Fleet, classes: tuple[str, ...]) -> Fleet:
    # A comma separates classes too, unless a class has one in its name.
    if not any("," in ship.ship_class for ship in fleet.ships):
        classes = tuple(",".join(classes).split(","))
    return fleet.of_classes([name.strip() for name in classes if name.strip()])


@lru_cache(maxsize=256)
def _in_ships(fleet: Fleet, calendar: Calendar) -> tuple[_Counts, _Counts]:
    return fleet.in_service(calendar), fleet.harvested(calendar)
