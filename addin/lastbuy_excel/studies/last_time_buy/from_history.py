"""What a history needs to know of a part, and the inputs that the part gets from it."""

from collections.abc import Collection

from lastbuy import InputError
from lastbuy.support import needed_for
from lastbuy_excel.reading.inputs.values import Values
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.studies.history.demand import History, records_of
from lastbuy_excel.studies.history.typed import OWN_DEMAND
from lastbuy_excel.studies.last_time_buy.intervals import calendar_of


def history_of(values: Values) -> History | None:
    """Count and estimate the history, as that of a list with one row."""
    if (records := records_of(values)) is None:
        return None
    months, stated = months_ahead(values), values.keys() & OWN_DEMAND
    history = History(values, records, [values.get("part", "")], [0] if stated else [])
    if history.faults:
        raise Refusal(history.faults.values())
    history.estimate(dict.fromkeys(history.rows, months))
    return history


def months_ahead(values: Values) -> float:
    """Return the months that are still to plan, over which a history has to forecast."""
    if faults := needed_for("a history", ["interval_months"], values):
        raise InputError(faults)
    return float(len(calendar_of(values).intervals) * values["interval_months"])


def history_inputs(
    history: History, row: int, values: Values, typed: Collection[str]
) -> dict[str, object]:
    """Return the inputs that a history gives a row. Its uncertainty holds a drift already."""
    return history.inputs(row, values, typed) | {"drift": 0}
