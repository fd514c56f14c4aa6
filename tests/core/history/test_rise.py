"""The installed base and wear-out, on generated fleets whose true rates are known."""

from math import nan

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from lastbuy import Demand, InputError, Part, history

RISING = [0, 0, 1, 1, 2, 2, 4, 5, 7, 9]
AGES = (np.arange(20) + 0.5) / 10
PART = Part(
    horizon=1, demand=0, purchase_price=100, holding_cost=15, backorder_cost=2000, repair_yield=0
)


def fleet(parts, wear=1.0, size=1.0, seed=0):
    """Twenty periods of counts, their installed base, and their true means."""
    draw = np.random.default_rng(seed)
    installed = draw.integers(10, 100, (parts, 1)) * size * np.ones(20)
    means = draw.gamma(2, 0.02, (parts, 1)) * installed * wear
    return draw.poisson(means), installed, means


def test_one_part_gets_its_failures_and_a_half_over_its_exposure():
    found = history.estimate([1, 0, 1, 1], installed=[10, 20, 50, 100])
    assert found.parts[0].demand == approx(3.5 / 180 * 100)
    assert (found.installed, found.rises) == ((100,), (None,))


@pytest.mark.parametrize("size", [0.1 + AGES, 2.05 - AGES])
def test_a_fleet_that_changes_is_no_trend_and_no_bursts(size):
    counts, installed, means = fleet(100, size=size)
    found = history.estimate(counts, installed=installed)
    demand, ratio = np.array(found.parts)[:, :2].T
    assert demand.sum() == approx(means[:, -1].sum(), rel=0.05)
    assert np.median(ratio) == approx(1, abs=0.1)
    assert not any(found.rises) and not found.notes


def test_gaps_and_zeros_in_the_installed_base_are_named():
    found = history.estimate([0, 1, 1, 0, 1], installed=[0, 10, nan, 30, 0])
    assert (found.parts[0].demand, found.parts[0].periods) == (approx(3.5 / 90 * 30), 4)
    assert "missing in 1 period" in found.notes[0] and "nothing installed in 1" in found.notes[1]
    gone = history.estimate([1, 1, 0], installed=[10, 20, 0])
    assert gone.installed == (20,) and "Nothing is installed of 1 part" in gone.notes[0]
    unused = history.estimate([0, 1], installed=0)
    assert unused.installed == (None,) and "not used for 1 part" in unused.notes[0]


@pytest.mark.parametrize(
    ("installed", "key"), [([1, -1], "installed.0.1"), ([1, 2, 3], "installed"), ("x", "installed")]
)
def test_a_bad_installed_base_is_refused(installed, key):
    with pytest.raises(InputError) as refused:
        history.estimate([1, 2], installed=installed)
    assert refused.value.faults[0].key == key


def test_a_list_that_wears_out_is_taken_at_todays_rate_though_its_fleet_shrinks():
    counts, installed, means = fleet(60, np.exp(AGES - 1), 2.2 - AGES)
    found = history.estimate(counts, installed=installed)
    assert sum(part.demand for part in found.parts) == approx(means[:, -1].sum(), rel=0.1)
    # The rate grows by 10% a period. The projection starts like that, and levels off.
    ageing = found.rises[0].ageing(40)
    assert all(found.rises) and len(set(found.rises)) < 5
    assert ageing[0] == approx(0.1, rel=0.25) and 0 < ageing[-1] < 0.005


def test_a_rise_that_has_levelled_off_is_taken_at_its_level():
    counts, installed, means = fleet(60, np.exp(3 * np.minimum(AGES - 1, 0)))
    found = history.estimate(counts, installed=installed)
    assert sum(part.demand for part in found.parts) == approx(means[:, -1].sum(), rel=0.1)
    # The 1,200 failures of the last ten periods give their slope an error of 1% a period.
    assert all(rise is None or rise.ageing(1)[0] < 0.03 for rise in found.rises)


def test_a_rise_that_is_over_is_pointed_out():
    found = history.estimate([5, 10, 20, 40, 80, 160, 160, 160, 160, 160, 155, 150], installed=9)
    assert (found.parts[0].demand, found.rises) == (approx(158, rel=0.05), (None,))
    assert "levelled off" in found.notes[-1]


def test_one_part_that_wears_out_is_found_in_a_steady_list():
    counts, installed, _ = fleet(40)
    counts[0] = np.random.default_rng(1).poisson(4 * AGES**2)
    rises = history.estimate(counts, installed=installed).rises
    assert rises[0] and not any(rises[1:])


def test_a_rise_is_no_bursts_and_a_fall_is_only_pointed_out():
    rising, falling = (history.estimate(RISING[::way]) for way in (1, -1))
    assert rising.rises[0] and rising.parts[0].demand > 7 and rising.parts[0].variance_to_mean < 1.5
    assert not falling.rises[0] and falling.parts[0].demand > np.mean(RISING)
    assert "No trend is projected" in falling.notes[-1]


@pytest.mark.parametrize("counts", [[0, 1, 0, 0, 1, 0, 0, 1, 0, 30], [0] * 12 + [5, 4, 6, 5, 4, 5]])
def test_a_late_burst_or_a_late_start_is_no_wear_out(counts):
    assert history.estimate(counts).rises == (None,)


def test_a_steep_rise_in_four_years_is_no_burst():
    found = history.estimate([3, 9, 21, 44], installed=[1200, 1100, 1000, 900])
    assert found.rises[0] and found.parts[0].demand == approx(44, rel=0.1)


def test_a_change_per_installed_unit_is_called_so():
    # The halves had 30 and 12 failures, of 200 and 400 installed.
    note = history.estimate([15, 15, 6, 6], installed=[100, 100, 200, 200]).notes[-1]
    assert "80% less demand per installed unit" in note and note.endswith("give Ageing.")


def test_a_few_parts_are_said_to_change_as_their_total_does():
    note = history.estimate([[20, 20, 5, 5], [0, 0, 1, 1]]).notes[-1]
    assert note.startswith("The list had 70% less demand")


def test_few_steady_parts_get_a_rise():
    counts = np.random.default_rng(0).poisson(2, (150, 10))
    assert sum(bool(history.estimate(row).rises[0]) for row in counts) <= 0.05 * len(counts)


def test_the_steepest_rise_is_an_ageing_that_demand_takes():
    ageing = history.Rise(4, 0.1).ageing(4)
    assert ageing[:3] == approx((1, 1, 0.25))
    assert len(Demand(demand=1, ageing=ageing).part_inputs(4)["demand"]) == 4


def test_the_band_follows_the_factors():
    known = history.Estimate(2, 1, 0, 0, 0, 0)
    bands = history.forecast_band(known, [1.5, 5], factors=[1, 2, 3], confidence=0.8)
    assert [band[1:] for band in bands] == [(m, *stats.poisson(m).ppf([0.1, 0.9])) for m in (4, 24)]
    with pytest.raises(InputError, match="0 or more"):
        history.forecast_band(known, 1, factors=[-1])


def test_the_back_test_keeps_its_promise_on_a_fleet_that_wears_out():
    counts, installed, _ = fleet(40, 0.2 + 1.6 * AGES, 2.1 - AGES)
    ours, plain, _ = history.backtest([PART] * 40, counts, installed=installed).outcomes
    assert ours.delivered > ours.promised - 0.03
    assert plain.delivered < plain.promised - 0.15


def test_the_back_test_knows_the_later_fleet():
    # One failure for ten installed, and then 20 and 40 installed: 6 and a quarter more is 8.
    found = history.backtest([PART], [[1, 1, 2, 4]], installed=[10, 10, 20, 40])
    assert found.outcomes[-1].quantity == 8


def test_the_back_test_leaves_out_the_calendar_of_today():
    dated = PART.replace(
        stock=-2, delivery_time=1, on_sale_until=1, extension=3, extension_chance=0.5
    ).replace(storage_loss=0.2, shelf_life=1)
    counts = [[1, 0, 1, 0, 2, 0, 2, 0]]
    assert history.backtest([dated], counts) == history.backtest([PART], counts)


def test_the_back_test_holds_a_minimum_in_every_interval():
    part = PART.replace(backorder_cost=None, min_availability=0.95, availability_basis="lowest")
    plain = history.backtest([part], [[2] * 8]).outcomes[1]
    assert plain.quantity == stats.poisson(8).ppf(0.95)
    assert plain.promised == approx(stats.poisson([2, 4, 6, 8]).cdf(plain.quantity).mean())


def test_a_list_that_has_lost_its_largest_totals_shows_the_drift_of_the_whole():
    draw = np.random.default_rng(0)
    rates = draw.lognormal(1.5, 1, (1500, 1)) * draw.gamma(2, 0.5, (1500, 3)).repeat(4, axis=1)
    counts = draw.poisson(rates)
    whole, slow = (history.estimate(each).drift for each in (counts, counts[counts.sum(1) <= 60]))
    assert slow == approx(whole, rel=0.25)
