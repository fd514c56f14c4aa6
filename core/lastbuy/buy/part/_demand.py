"""The one source of demand: a rate, an MTBF, a schedule of missions, or a count of failures."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import Field

from lastbuy._description import LARGEST, LARGEST_COUNT, About
from lastbuy._errors import Fault, needed_for, refusal
from lastbuy._inputs import SHARE, Count, Inputs, OneOrMany, Rate
from lastbuy._message import missing, quoted
from lastbuy.buy.part._trend import demand_over_time

STATED_DEMAND = frozenset({"demand", "mtbf_hours", "mission_schedule"})
"""These inputs state the demand outright, and so go before a count of failures or a history."""

_Positive = Annotated[float, Field(gt=0, le=LARGEST)]
_Figures = float | tuple[float, ...]
_ONE_IN_A_HUNDRED = 2.58  # Chance strays this many standard deviations once in a hundred times.
_MOST_NAMED = 12


class Demand(Inputs):
    """What is known about how often a part fails, in the whole fleet.

    Give a rate, an MTBF, a schedule of missions or a count of failures. A count beside one of the
    others only says how well the rate is known. A sequence has one value for each interval.

    <parameters>

    Examples
    --------
    >>> seen = Demand(failures_observed=12, observed_years=25, interval_months=3)
    >>> {key: round(value, 3) for key, value in seen.part_inputs(horizon=44).items()}
    {'demand': 0.125, 'demand_uncertainty': 0.283}
    """

    interval_months: Annotated[
        _Positive | None, About("The length of an interval. A count or an MTBF needs it.", "months")
    ] = None
    demand: Annotated[
        OneOrMany[Rate] | None, About("The mean number of failures.", "per interval")
    ] = None
    failures_observed: Annotated[
        Count | None,
        About(
            "How many failed in the whole fleet, in the Time observed. The advice allows for how "
            "little a few failures say about the true rate.",
            "failures",
        ),
    ] = None
    observed_years: Annotated[
        _Positive | None, About("The period in which those failures were counted.", "years")
    ] = None
    mtbf_hours: Annotated[_Positive | None, About("Of one part; instead of Demand.", "hours")] = (
        None
    )
    operating_hours: Annotated[
        float | None,
        Field(ge=0, le=366 * 24),
        About("The running time of each installed part.", "hours per year"),
    ] = None
    installed_base: Annotated[
        OneOrMany[Annotated[float, Field(ge=0, le=LARGEST_COUNT)]] | None,
        About("How many are in use.", "parts"),
    ] = None
    mission_schedule: Annotated[
        OneOrMany[str] | None, About("The mission type of each interval.")
    ] = None
    mission_types: Annotated[
        dict[str, Rate] | None, About("The name of each type, with its demand per interval.")
    ] = None
    final_installed_base: Annotated[
        float,
        Field(ge=0, le=10),
        SHARE,
        About("At the horizon, against today's; changes evenly.", "of today's"),
    ] = 1.0
    ageing: Annotated[
        float, Field(ge=-0.5, le=1), SHARE, About("Growth of the failure rate.", "per interval")
    ] = 0.0

    def part_inputs(self, horizon: int, *, certain: bool = False) -> dict[str, Any]:
        """Return the demand, its uncertainty and the installed base, as a `Part` takes them.

        Parameters
        ----------
        horizon : int
            The number of intervals.
        certain : bool
            Whether to take a count of n failures as the true rate, as the thesis does. Otherwise
            it counts as n + 1/2, so that a count of 0 still leaves a rate, and is uncertain.

        Raises
        ------
        InputError
            If a sequence is not as long as the horizon.
        """
        for key in "demand", "installed_base", "mission_schedule":
            if isinstance(values := getattr(self, key), tuple) and len(values) != horizon:
                raise refusal(key, f"has {len(values)} values for {horizon} intervals")
        rate, inputs = self._todays_rate, dict[str, Any]()
        if self.failures_observed is not None and not certain:
            # A count of n failures leaves a gamma law of shape n + 1/2 for the true rate.
            shape = self.failures_observed + 0.5
            inputs["demand_uncertainty"] = shape**-0.5
            rate = rate if self.is_stated else shape / self.observed_intervals
        if self.installed_base is not None:
            inputs["installed_base"] = self._with_fleet(self.installed_base, horizon)
        return {"demand": self._with_fleet(rate, horizon, self.ageing), **inputs}

    @property
    def observed_intervals(self) -> float:
        """The number of intervals over which the failures were counted, or 0 without a count."""
        if self.observed_years is None or self.interval_months is None:
            return 0.0
        return self.observed_years * 12 / self.interval_months

    @property
    def warnings(self) -> tuple[str, ...]:
        """A sentence for each input that is allowed, but more often a slip."""
        found = []
        if self.installed_base is not None and self.mtbf_hours is None:
            found.append("Demand is taken to be for the whole fleet, not for each installed part.")
        if self._has_rate and self.mission_schedule is not None:
            found.append("The mission schedule sets the demand; the single figure is not used.")
        if self.failures_observed == 0 and not self.is_stated:
            found.append("No failure was observed. The advice still allows for a small rate.")
        if isinstance(self.installed_base, tuple) and self.mtbf_hours is None:
            found.append("The Installed base by interval is not used to scale the demand.")
        return (*found, *self._against_the_count())

    @property
    def _todays_rate(self) -> _Figures:
        """The demand of today's fleet at today's age."""
        if self.mission_schedule is not None:
            rates = {_key(name): rate for name, rate in (self.mission_types or {}).items()}
            if isinstance(self.mission_schedule, str):
                return rates[_key(self.mission_schedule)]
            return tuple(rates[_key(name)] for name in self.mission_schedule)
        if self.mtbf_hours is not None:
            assert self.operating_hours is not None and self.interval_months
            each = self.operating_hours * self.interval_months / 12 / self.mtbf_hours
            if isinstance(self.installed_base, tuple):
                return tuple(each * installed for installed in self.installed_base)
            return each * (self.installed_base or 0)
        if self.demand is not None:
            return self.demand
        return (self.failures_observed or 0) / self.observed_intervals

    def _with_fleet(self, figure: _Figures, horizon: int, ageing: float = 0.0) -> _Figures:
        """Scale a figure of today's fleet to the fleet of each interval, and let it age."""
        if (final := self.final_installed_base) == 1 and not ageing:
            return figure
        return demand_over_time(figure, horizon, final_installed_base=final, ageing=ageing)

    def _against_the_count(self) -> Iterator[str]:
        seen, rate = self.failures_observed, self._todays_rate
        if seen is None or not self._has_rate or isinstance(rate, tuple):
            return
        expected = rate * self.observed_intervals
        # The root of a Poisson count has a standard deviation of a half (Anscombe, 1948).
        if 2 * abs((seen + 0.375) ** 0.5 - (expected + 0.375) ** 0.5) > _ONE_IN_A_HUNDRED:
            yield (
                f"{seen:,} failures were observed, where the demand that you gave expects "
                f"{expected:,.1f}. The advice follows your demand: clear it to follow the count."
            )

    @property
    def _has_rate(self) -> bool:
        return self.demand is not None or self.mtbf_hours is not None

    @property
    def is_stated(self) -> bool:
        """Whether the demand is given outright, and not only as a count."""
        return any(getattr(self, key) is not None for key in STATED_DEMAND)

    def _conflicts(self) -> Iterator[Fault]:
        given = vars(self)
        if self.failures_observed is not None:
            yield from needed_for(
                "a count of failures", ["observed_years", "interval_months"], given
            )
        elif not self.is_stated:
            allowed = "a number of 0 or more, or an MTBF, or Failures observed"
            yield Fault("demand", missing(f"is missing. Allowed: {allowed}"))
        if self.mission_schedule is not None:
            yield from self._schedule_faults(self.mission_schedule)
        elif self.mtbf_hours is not None and self.demand is not None:
            yield Fault("mtbf_hours", "says the same as Demand; give only one of them")
        elif self.mtbf_hours is not None:
            needed = ["operating_hours", "installed_base", "interval_months"]
            yield from needed_for("an MTBF", needed, given)

    def _schedule_faults(self, schedule: str | tuple[str, ...]) -> Iterator[Fault]:
        if isinstance(self.demand, tuple):
            reason = "a demand for each interval and a mission schedule exclude each other"
            yield Fault("demand", reason)
        types = list(self.mission_types or ())
        known, named = set(map(_key, types)), ", ".join(types[:_MOST_NAMED]) or "there are none"
        if len(known) < len(types):
            yield Fault("mission_types", "has one name twice; capitals do not count")
        for index, name in enumerate([schedule] if isinstance(schedule, str) else schedule):
            if _key(name) not in known:
                reason = f"in interval {index + 1} is not among the mission types ({named})"
                yield Fault(f"mission_schedule.{index}", f"{quoted(name)} {reason}")


def _key(mission: str) -> str:
    return mission.strip().casefold()
