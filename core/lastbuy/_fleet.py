"""The ships of a fleet, and the installed base and the harvest that follow from them."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from datetime import date
from typing import Annotated

import numpy as np

from lastbuy._calendar import Calendar
from lastbuy._description import About
from lastbuy._errors import Fault, refusal
from lastbuy._inputs import Inputs
from lastbuy._message import first_few, quoted


class Ship(Inputs):
    """One ship, or any other system that has parts installed.

    <parameters>

    Examples
    --------
    >>> from datetime import date
    >>> Ship(name="F802", out_of_service_on=date(2034, 12, 31)).harvested
    False
    """

    name: Annotated[str, About("What you call the ship.")] = ""
    ship_class: Annotated[str, About("Its class, if a part is only on some classes.")] = ""
    in_service_from: Annotated[date | None, About("Its first day. Empty: long ago.")] = None
    out_of_service_on: Annotated[date | None, About("Its last day. Empty: it stays.")] = None
    harvested: Annotated[bool, About("Whether its parts can be taken out when it leaves.")] = False

    def _conflicts(self) -> Iterator[Fault]:
        first, last = self.in_service_from, self.out_of_service_on
        if first and last and last <= first:
            yield Fault("out_of_service_on", f"{last} is not after its first day, {first}")


class Fleet(Inputs):
    """The ships that have a part on board. Its counts are in ships.

    A ship comes or goes at the first start of an interval on or after its date.

    <parameters>

    Examples
    --------
    >>> from datetime import date
    >>> fleet = Fleet(ships=[Ship(), Ship(out_of_service_on=date(2028, 12, 31), harvested=True)])
    >>> years = Calendar(today=date(2027, 1, 1), interval_months=12, horizon=4)
    >>> fleet.in_service(years), fleet.harvested(years)
    ((2, 2, 1, 1), (0, 0, 1, 0))
    """

    ships: Annotated[tuple[Ship, ...], About("The ships, in any order.")]

    def of_classes(self, classes: Collection[str]) -> "Fleet":
        """Return the ships of these `classes`, or all if none is given.

        Capitals, spaces, dots and hyphens do not count. Raises `InputError` for a class that no
        ship has.
        """
        known = {_key(ship.ship_class): ship.ship_class for ship in self.ships if ship.ship_class}
        for name in classes:
            if _key(name) not in known:
                named = first_few(known.values()) if known else "no ship has one"
                raise refusal("classes", f"{quoted(name)} is not a class of the fleet ({named})")
        wanted = set(map(_key, classes))
        chosen = [ship for ship in self.ships if _key(ship.ship_class) in wanted]
        return Fleet(ships=chosen) if classes else self

    def in_service(self, calendar: Calendar) -> tuple[int, ...]:
        """Return the ships in service in each interval of the `calendar`, from its first."""
        numbers = np.arange(1, calendar.last_interval + 1)
        counts = np.zeros(len(numbers), np.int64)
        for ship in self.ships:
            first, last = ship.in_service_from, ship.out_of_service_on
            comes = calendar.first_interval_from(first) if first else -np.inf
            goes = calendar.first_interval_from(last) if last else np.inf
            counts += (comes <= numbers) & (numbers < goes)
        return tuple(counts.tolist())

    def harvested(self, calendar: Calendar) -> tuple[int, ...]:
        """Return the ships that are harvested at the start of each interval of the `calendar`.

        What a ship gave up before today is taken to be in stock.
        """
        counts = [0] * calendar.last_interval
        start = min(calendar.first_day(calendar.current_interval) or date.max, calendar.today)
        for ship in self.ships:
            if ship.harvested and (last := ship.out_of_service_on) and last >= start:
                number = max(calendar.first_interval_from(last), 1)
                if number <= len(counts):
                    counts[number - 1] += 1
        return tuple(counts)

    def mean_in_service(self, first: date, last: date) -> float:
        """Return the mean number of ships in service from the `first` day to the `last`."""
        spans = (
            min(ship.out_of_service_on or last, last) - max(ship.in_service_from or first, first)
            for ship in self.ships
        )
        return sum(max(span.days + 1, 0) for span in spans) / ((last - first).days + 1)


def _key(name: str) -> str:
    """Spell a class in one way. A plus stays, since M+ may be another class than M."""
    return re.sub(r"[\s.-]", "", unicodedata.normalize("NFKC", name)).casefold()
