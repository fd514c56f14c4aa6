"""What a history needs to know of a part, and the inputs that the part gets from it."""

from collections.abc import Callable, Collection
from functools import lru_cache

import numpy as np

from lastbuy import Fleet, InputError, Part
from lastbuy.support import Period, needed_for
from lastbuy_excel.declaration.inputs import INTERVAL_KEY
from lastbuy_excel.reading.inputs.records import Floats
from lastbuy_excel.reading.inputs.values import Values
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.studies.history.demand import History, PartFromHistory, records_of
from lastbuy_excel.studies.history.typed import AGEING, ESTIMATED, OWN_DEMAND
from lastbuy_excel.studies.last_time_buy.fleet_plan import fleet_plan, ships_of
from lastbuy_excel.studies.last_time_buy.intervals import calendar_of


def history_of(values: Values) -> History | None:
    """Count and estimate the history, as that of a list with one row."""
    if (records := records_of(values)) is None:
        return None
    months, stated = months_ahead(values), values.keys() & OWN_DEMAND
    history = History(values, records, [values.get("part", "")], [0] if stated else [])
    if history.faults:
        raise Refusal(history.faults.values())
    add_fleet(history, 0, values)
    history.estimate(dict.fromkeys(history.rows, months))
    return history


def months_ahead(values: Values) -> float:
    """Return the months that are still to plan, over which a history has to forecast."""
    if faults := needed_for("a history", [INTERVAL_KEY], values):
        raise InputError(faults)
    extension = values.get("extension", 0) * values.get("extension_chance", 0)
    return float((len(calendar_of(values).intervals) + extension) * values[INTERVAL_KEY])


def add_fleet(history: History, row: int, values: Values) -> None:
    """Give a row's history the installed base of the table Fleet, unless it has its own."""
    if (ships := ships_of(values)) is not None and np.isnan(history.installed[row]).all():
        history.installed[row] = values["per_ship"] * _in_service(ships, history.periods)


@lru_cache(maxsize=256)  # The rows of a long list share a few classes.
def _in_service(ships: Fleet, periods: tuple[Period, ...]) -> Floats:
    return np.array([ships.mean_in_service(each.start, each.end) for each in periods])


def planned(
    history: History, row: int, values: Values, typed: Collection[str], part: Callable[[], Part]
) -> PartFromHistory:
    """Describe a row, from its values as they are without the history's estimates."""
    calendar, today = calendar_of(values), None
    if row in history.last_installed:
        base = fleet_plan(values, calendar).installed_base
        # As in `Demand`, the demand is for the first base that is above 0.
        today = next(filter(None, base), None) if isinstance(base, tuple) else base
    intervals, thesis = len(calendar.intervals), values.get("method") == "thesis"
    return PartFromHistory(row, part, values[INTERVAL_KEY], intervals, typed, thesis, today)


def estimates(history: History, part: PartFromHistory) -> dict[str, float]:
    """Return the figures that a history gives a part, except those that are typed."""
    found = history.estimates[part.row]
    demand = history.demand(part) * part.interval_months / history.months
    figures = zip(
        ESTIMATED, (demand, found.variance_to_mean, found.demand_uncertainty), strict=True
    )
    return {key: value for key, value in figures if key not in part.typed}


def history_inputs(
    history: History, part: PartFromHistory, values: Values, horizons: int = 1
) -> dict[str, object]:
    """Return the inputs that a history gives a part. A rise is given for this many `horizons`."""
    inputs: dict[str, object] = {**estimates(history, part), "drift": 0}  # It is in the estimate.
    if values.get("method", "thesis") == "thesis":
        inputs["method"] = "optimal"  # The thesis's method knows no bursts or uncertain rate.
    if rise := history.rise_of(part):
        past = (0.0,) * (calendar_of(values).current_interval - 1)
        inputs[AGEING] = past + rise.ageing(horizons * part.intervals)
    return inputs


def about_the_rise(growth: float) -> str:
    """Say that a part's rise is projected, and by what share until its horizon."""
    return (
        "The failure rate has clearly risen in the history, so the plan starts from today's rate "
        f"and lets it rise ever more slowly, by another {growth:.0%} in all."
    )
