"""Which rows are modified together."""

from collections.abc import Callable, Sequence

from lastbuy import Fault
from lastbuy.support import quoted
from lastbuy_excel.declaration.inputs import INTERVAL_KEY
from lastbuy_excel.reading.inputs.values import Values

_CALENDAR_KEYS = INTERVAL_KEY, "start_date", "current_interval"


def spelled_alike(groups: Sequence[str | None]) -> list[str | None]:
    """Spell each group's name as its first row does, whatever the capitals and spaces."""
    first: dict[str, str] = {}
    return [name and first.setdefault("".join(name.casefold().split()), name) for name in groups]


def out_of_step(groups: dict[int, str], values: Callable[[int], Values]) -> dict[int, str]:
    """Return why a row is refused, for each row of a group whose calendars differ.

    A shared interval would not be a shared date there.
    """
    calendars: dict[str, list[object]] = {}
    reasons: dict[str, str] = {}
    for index, name in groups.items():
        row = values(index)
        first = calendars.setdefault(name, [row.get(key) for key in _CALENDAR_KEYS])
        for key, shared in zip(_CALENDAR_KEYS, first, strict=True):
            if row.get(key) != shared:
                reason = f"differs within the group {quoted(name)}, which is modified on one date"
                reasons.setdefault(name, row.explain(Fault(key, reason)))
    return {index: reasons[name] for index, name in groups.items() if name in reasons}
