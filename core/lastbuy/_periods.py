"""The days, months, quarters and years in which a history is counted."""

from datetime import date, timedelta
from typing import NamedTuple


class Period(NamedTuple):
    """A stretch of whole months, or a single day."""

    start: date
    months: int = 0
    """The length of the period: 0 for a day, and for a week, which counts as its Thursday."""

    @property
    def end(self) -> date:
        return months_on(self.start, self.months) - timedelta(1) if self.months else self.start

    def __str__(self) -> str:
        """Write the period so that it is read back the same, beside its neighbours."""
        year, (number, offset) = self.start.year, divmod(self.start.month - 1, self.months or 1)
        names = {1: f"{year}-{number + 1:02}", 3: f"{year}-Q{number + 1}", 12: str(year)}
        return str(self.start) if offset else names.get(self.months, str(self.start))


def month_number(day: date) -> int:
    """Count the months from the year 0 to the month of this day."""
    return 12 * day.year + day.month - 1


def months_on(day: date, months: int) -> date:
    """Return the first day of the month that is this many months later."""
    return month_start(month_number(day) + months)


def month_start(number: int) -> date:
    """Return the first day of the month with this `month_number`."""
    year, month = divmod(number, 12)
    return date(year, month + 1, 1)
