"""The calendar, against dates that were counted on paper."""

from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lastbuy import Calendar, InputError
from lastbuy.support import has_dates, on_time_axis

TODAY = date(2027, 1, 1)


def quarters(**keys):
    return Calendar(**{"today": TODAY, "interval_months": 3} | keys)


@pytest.mark.parametrize(
    ("end", "last"), [("2027-01-02", 1), ("2027-04-01", 1), ("2027-04-02", 2), ("2037-12-31", 44)]
)
def test_the_last_interval_reaches_the_end_date(end, last):
    assert quarters(end_date=end).last_interval == last


def test_a_start_date_does_not_move_with_today():
    calendar = quarters(start_date="2025-11-30", horizon=8, current_interval=3)
    days = [calendar.first_day(number) for number in (1, 2, 3)]
    assert days == [date(2025, 11, 30), date(2026, 2, 28), date(2026, 5, 30)]
    assert calendar.intervals == range(3, 9)
    assert calendar.study_interval(1) == 3


def test_without_a_start_date_the_current_interval_starts_today():
    calendar = quarters(end_date="2027-12-31", current_interval=21)
    assert calendar.intervals == range(21, 25)
    assert (calendar.first_day(21), on_time_axis(calendar, 23)) == (TODAY, 2027.5)
    assert calendar.with_start_date().start_date == date(2022, 1, 1)


def test_a_study_without_dates_counts_years_from_its_start():
    calendar = quarters(horizon=8)
    assert (has_dates(calendar), on_time_axis(calendar, 7)) == (False, 1.5)
    bare = Calendar(today=TODAY, horizon=8)
    assert (bare.first_day(2), on_time_axis(bare, 7)) == (None, 6)
    with pytest.raises(InputError, match="interval_months: is missing"):
        bare.first_interval_from(TODAY)


@given(
    st.dates(date(2020, 1, 1), date(2040, 1, 1)),
    st.sampled_from([1, 1.5, 3, 12]),
    st.integers(1, 30),
    st.integers(1, 4000),
)
def test_a_fixed_start_gives_the_same_horizon_on_any_later_day(today, months, current, days):
    end = today + timedelta(days)
    moving = Calendar(today=today, interval_months=months, current_interval=current, end_date=end)
    fixed = moving.with_start_date()
    if fixed.start_date:
        assert fixed.replace(today=today + timedelta(400)).intervals == moving.intervals
    else:
        assert current > 1, "only a start before today may be impossible to find"


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ({}, "horizon: is missing"),
        ({"horizon": 4, "end_date": "2030-01-01"}, "end_date: says the same as Horizon"),
        ({"end_date": "2026-12-31"}, "end_date: 2026-12-31 is not after the start"),
        ({"end_date": "2030-01-01", "interval_months": None}, "interval_months: is missing"),
        ({"end_date": "2900-01-01"}, "the limit is 2,400"),
        ({"horizon": 4, "current_interval": 5}, "current_interval: must be from 1"),
    ],
)
def test_what_does_not_fit_is_named(keys, fault):
    with pytest.raises(InputError, match=fault):
        quarters(**keys)
