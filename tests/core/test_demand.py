"""Each way of giving demand, against its formula worked out on paper."""

from datetime import date

import pytest
from pytest import approx

from lastbuy import Calendar, Demand, Fleet, InputError, Ship

COUNT = {"failures_observed": 6, "observed_years": 12, "interval_months": 3}
MTBF = {"mtbf_hours": 20_000, "operating_hours": 4000, "interval_months": 3}
MISSIONS = {"mission_types": {"Harbour": 0.1, "Piracy": 0.4}}


@pytest.mark.parametrize(
    ("keys", "inputs"),
    [
        ({"demand": 0.3}, {"demand": 0.3}),
        (COUNT, {"demand": 6.5 / 48, "demand_uncertainty": 6.5**-0.5}),
        (COUNT | {"demand": 0.2}, {"demand": 0.2, "demand_uncertainty": 6.5**-0.5}),
        (MTBF | {"installed_base": 10}, {"demand": 0.5, "installed_base": 10}),
        (MTBF | {"installed_base": [10, 4]}, {"demand": (0.5, 0.2), "installed_base": (10, 4)}),
        ({"demand": 1, "installed_base": [10, 4]}, {"demand": (1, 0.4), "installed_base": (10, 4)}),
        ({"demand": 1, "installed_base": [0, 4]}, {"demand": (0, 1), "installed_base": (0, 4)}),
        ({"demand": 1, "installed_base": [0, 0]}, {"demand": (0, 0), "installed_base": (0, 0)}),
        ({"demand": 1, "drift": 0.5}, {"demand": 1, "demand_uncertainty": 0.5}),
        (MISSIONS | {"mission_schedule": ["piracy ", "Harbour"]}, {"demand": (0.4, 0.1)}),
        (
            {"demand": 4, "installed_base": 8, "final_installed_base": 0, "ageing": 0.21},
            {"demand": (3 * 1.1, 1 * 1.1**3), "installed_base": (6, 2)},
        ),
    ],
)
def test_the_inputs_of_a_part(keys, inputs):
    found = Demand(**keys).part_inputs(horizon=2)
    assert found == {key: approx(value) for key, value in inputs.items()}


def test_the_thesis_takes_a_count_at_its_word():
    assert Demand(**COUNT).part_inputs(44, certain=True) == {"demand": 0.125}


def test_a_count_that_chance_cannot_explain_is_pointed_out():
    assert Demand(**COUNT, demand=0.2).warnings == ()
    (warning,) = Demand(**COUNT, demand=0.5).warnings
    assert "6 failures were observed, where the demand that you gave expects 24.0" in warning


@pytest.mark.parametrize(
    ("keys", "faulty"),
    [
        ({}, ["demand"]),
        ({"failures_observed": 3}, ["observed_years", "interval_months"]),
        (MTBF, ["installed_base"]),
        (MTBF | {"operating_hours": 9000}, ["operating_hours"]),
        ({"mission_types": {"a": 1, "A": 2}, "mission_schedule": "a"}, ["mission_types"]),
        (MTBF | {"demand": 1}, ["mtbf_hours"]),
        (MISSIONS | {"mission_schedule": ["Harbour", "Arctic"]}, ["mission_schedule.1"]),
    ],
)
def test_what_does_not_fit_is_named(keys, faulty):
    with pytest.raises(InputError) as refused:
        Demand(**keys)
    assert [fault.key for fault in refused.value.faults] == faulty


def test_a_list_must_be_as_long_as_the_horizon():
    with pytest.raises(InputError, match="demand: has 2 values for 3 intervals"):
        Demand(demand=[1, 2]).part_inputs(horizon=3)


def test_a_rate_beside_a_schedule_is_said_not_to_be_used():
    (warning,) = Demand(**MISSIONS, mission_schedule="Harbour", demand=5).warnings
    assert "the single figure is not used" in warning


@pytest.mark.parametrize(
    ("first", "last", "in_service", "harvested"),
    [
        (None, None, (1, 1, 1), (0, 0, 0)),
        (None, date(2026, 12, 31), (0, 0, 0), (0, 0, 0)),
        (None, date(2027, 12, 31), (1, 0, 0), (0, 1, 0)),
        (None, date(2028, 1, 2), (1, 1, 0), (0, 0, 1)),
        (None, date(2029, 12, 31), (1, 1, 1), (0, 0, 0)),
        (date(2028, 1, 1), date(9999, 12, 31), (0, 1, 1), (0, 0, 0)),
    ],
)
def test_a_ship_comes_and_goes_at_the_start_of_an_interval(first, last, in_service, harvested):
    fleet = Fleet(ships=[Ship(in_service_from=first, out_of_service_on=last, harvested=True)])
    years = Calendar(today=date(2027, 1, 1), interval_months=12, end_date=date(2029, 12, 31))
    assert (fleet.in_service(years), fleet.harvested(years)) == (in_service, harvested)


def test_the_mean_fleet_of_a_period_counts_days():
    ships = (
        Ship(),
        Ship(in_service_from=date(2024, 4, 21)),
        Ship(out_of_service_on=date(2020, 1, 1)),
    )
    assert Fleet(ships=ships).mean_in_service(date(2024, 4, 1), date(2024, 4, 30)) == approx(4 / 3)
