"""The parts that retired systems give up, from the Input tab and from the fleet plan."""

from collections.abc import Iterator
from datetime import date

from lastbuy import Calendar
from lastbuy.support import quoted, refusal
from lastbuy_excel.reading.inputs.values import Values


def harvest(
    values: Values, calendar: Calendar, of_ships: tuple[int, ...]
) -> float | tuple[int, ...]:
    """Return the count for each interval, with that `of_ships`, or 0 if there is none at all."""
    horizon = calendar.last_interval
    counts = list(of_ships) or [0] * horizon
    for key, when, count in _harvests(values, horizon):
        number = when if isinstance(when, int) else calendar.first_interval_from(when)
        if 1 <= number <= horizon:
            counts[number - 1] += count
        elif count:
            shown = f"interval {when}" if isinstance(when, int) else str(when)
            where = (
                f"after the horizon of {horizon} intervals" if number > 0 else "before the start"
            )
            raise refusal(key, f"a harvest in {shown} lies {where}")
    return tuple(counts) if any(counts) else 0


def in_every_interval(values: Values) -> int:
    """Return the count of a Harvest that is one bare number, and else 0."""
    pair = values.get("harvest", ())
    return 0 if isinstance(pair, tuple) or pair.first is not None else int(pair.second)


def _harvests(values: Values, horizon: int) -> Iterator[tuple[str, int | date, int]]:
    """Yield the key of each harvest, its interval or date, and its count."""
    if count := in_every_interval(values):
        yield from (("harvest", number, count) for number in range(1, horizon + 1))
    else:
        pairs = values.listed("harvest")
        for index, pair in enumerate(pairs):
            key = f"harvest.{index}"
            if (pair.first is None) != (pairs[0].first is None):
                reason = "give every harvest its interval or date, or none"
                raise refusal(key, f"{quoted(pair.text)}: {reason}")
            yield key, index + 1 if pair.first is None else pair.first, pair.second
