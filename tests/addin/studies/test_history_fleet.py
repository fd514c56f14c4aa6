"""A history with its installed base, and wear-out, in every form that a history has."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from lastbuy_excel.declaration.history import HISTORY
from lastbuy_excel.solving import Solved, with_changes
from lastbuy_excel.sources import read_file

YEARS, FAILURES, INSTALLED = ["2021", "2022", "2023", "2024"], [1, 0, 1, 1], [10, 20, 50, 100]
PER_UNIT = 3.5 / 180  # The failures and a half, over the years that parts were in use.
ROWS = [*zip(YEARS, FAILURES, INSTALLED, strict=True)]
RECORDS = [dict(zip(("period", "quantity", "installed"), row, strict=True)) for row in ROWS]
BY_YEAR = [f"Installed {year}" for year in YEARS]
INPUTS = {"interval_months": 12, "horizon": 4, "purchase_price": 100, "holding_cost": 1}
INPUTS |= {"repairable": "no", "min_availability": 0.95, "availability_basis": "lowest"}
SET = [f"--set={key}={value}" for key, value in INPUTS.items()]
RISING = dict(zip(map(str, range(2016, 2026)), [0, 0, 1, 1, 2, 2, 4, 5, 7, 9], strict=True))


def quantile(mean, failures=3):
    """The stock that lasts with 95% certainty, for a count of failures and a drift of 50%."""
    size = 1 / ((1 + 1 / (failures + 0.5)) * 1.25 - 1)
    return stats.nbinom(size, size / (size + mean)).ppf(0.95)


def said(result):
    return " ".join(result["warnings"])


@pytest.fixture
def file(tmp_path):
    def write(rows, name="list.csv"):
        (tmp_path / name).write_text("\n".join(";".join(map(str, row)) for row in rows), "utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def run(command, file):
    def solve(rows, apart, *more):
        history = ["--history", file(apart, "history.csv")] if apart else []
        return command("solve", file(rows), "--json", *SET, *history, *more)

    return solve


LIST = [["Part", "Stock"], ["A", 0]]
LONG = [["Part", "Year", "Failures", "Installed"], *(["A", *row] for row in ROWS)]
WIDE = [["Part", *YEARS, *BY_YEAR], ["A", *FAILURES, *INSTALLED]]
FORMS = {
    "rows apart": (LIST, LONG),
    "columns apart": (LIST, WIDE),
    "columns in the list": (WIDE, None),
    "rows in the list": (LONG, None),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_and_its_solved_copy(run, command, tmp_path, form):
    result = run(*FORMS[form], "--out", tmp_path / "copy.xlsx").json
    for each in result, command("solve", tmp_path / "copy.xlsx", "--json").json:
        assert each["history"][0]["demand_per_year"] == approx(100 * PER_UNIT)
        assert each["parts"][0]["quantity"] == quantile(400 * PER_UNIT)
        assert "nstalled" not in said(each) + each["parts"][0]["recommendation"]


def test_a_history_too_long_for_a_tab_keeps_its_installed_base(run, monkeypatch):
    monkeypatch.setitem(HISTORY.__dict__, "most_rows", 2)
    assert run(LIST, LONG).json["history"][0]["demand_per_year"] == approx(100 * PER_UNIT)


def test_months_are_averaged_and_years_are_spread(solve):
    halves = [
        {"period": f"H{half} 2021", "quantity": 0, "installed": 6 * half + 1} for half in (1, 2)
    ]
    found = solve(INPUTS | {"history": halves + RECORDS[1:]}).json["history"][0]
    assert found["demand_per_year"] == approx(100 * 2.5 / 180)
    months = {f"{year}-{month:02}": 0 for year in YEARS for month in range(1, 13)}
    found = solve(INPUTS | {"history": months | dict(zip(BY_YEAR, INSTALLED, strict=True))}).json
    assert found["history"][0]["demand_per_year"] == approx(100 * 0.5 / 180)


@pytest.mark.parametrize(("base", "years"), [(80, 320), ([80, 80, 40, 10], 210)])
def test_the_rate_per_unit_follows_the_fleet_plan(solve, base, years):
    result = solve(INPUTS | {"history": RECORDS, "installed_base": base}).json
    assert result["quantity"] == quantile(years * PER_UNIT)
    assert result["forecast"][-1]["expected"] == approx(3 + years * PER_UNIT)
    assert "whole fleet" not in said(result)


def test_an_installed_base_far_from_the_historys_is_pointed_out(solve):
    result = solve(INPUTS | {"history": RECORDS, "installed_base": 4}).json
    assert "is 4 today, and was 100" in said(result)


def test_the_fleet_tab_gives_a_list_its_past_and_its_future(solve):
    fleet = [
        {"ship": "old", "class": "M", "out_of_service_on": "2028-12-31"},
        {"ship": "new", "class": "L", "in_service_from": "2023-01-01"},
    ]
    parts = [{"part": name, "per_ship": 3} for name in "abc"]
    parts[1]["classes"] = "M"
    rows = [row | {"part": name, "installed": None} for name in "ab" for row in RECORDS]
    rows += [row | {"part": "c"} for row in RECORDS]
    case = INPUTS | {"start_date": "2027-01-01", "fleet": fleet, "history": rows}
    # Both ships had 6 years of service, and have 6 to come; the old one had 4, and has 2.
    right = [quantile(3.5), quantile(3.5 * 2 / 4), quantile(18 * PER_UNIT)]
    assert [row["quantity"] for row in solve(case | {"parts": parts}).json["parts"]] == right
    assert solve(case | parts[0]).json["quantity"] == right[0]


@pytest.mark.parametrize(
    ("cell", "reason"), [("many", "not a number"), (-5, "out of range"), ("5%", "a percentage")]
)
def test_a_bad_cell_fails_its_part_alone(run, cell, reason):
    rows = [*LONG, ["B", 2021, 1, 5], ["B", 2022, 1, cell]]
    good, bad = run([*LIST, ["B", 0]], rows).json["parts"]
    assert "error" not in good
    assert "row 7, column D (Installed)" in bad["error"] and reason in bad["error"]


def test_two_figures_for_one_period_are_refused(run):
    rows = [[*row, ship] for row, ship in zip(LONG, ["Ship", *"xxxx"], strict=True)]
    found = run(LIST, [*rows, ["A", 2024, 0, 7, "y"]])
    assert "differs from an earlier row" in found.out + found.error


@pytest.mark.parametrize(
    "apart",
    [
        [["Part", *YEARS, "Installed"], ["A", *FAILURES, 100]],
        [[*LONG[0][:3], "Installed per ship"], *LONG[1:]],
        [[*LONG[0][:3], "Fleet size"], *LONG[1:]],
        [LONG[0], *([*row[:3], "yes"] for row in LONG[1:])],
        [LONG[0], *([*row[:3], "2019-03-01"] for row in LONG[1:])],
    ],
)
def test_a_column_that_is_no_installed_base_is_pointed_out(run, apart):
    result = run(LIST, apart).json
    assert "is not used" in said(result) and not result["history"][0].get("installed")


def test_a_changed_installed_base_makes_the_results_stale(file):
    def code(rows):
        study, given, _ = read_file(file(rows))
        return Solved(study, with_changes(study, given, INPUTS.items())).fingerprint

    for rows in WIDE, LONG:
        changed = [rows[0], [*rows[1][:-1], 11], *rows[2:]]
        assert code(rows) != code(changed)


def test_a_rise_in_one_history_is_projected_and_said(solve):
    case = INPUTS | {"interval_months": 6, "horizon": 20, "availability_basis": "mean"}
    result = solve(case | {"history": RISING}).json
    # If the 7 a year of the last three years merely hold, 95% takes 71.
    needed = next(
        q for q in range(99) if stats.poisson(3.5 * np.arange(1, 21)).cdf(q).mean() > 0.95
    )
    assert result["quantity"] >= needed == 71
    assert "clearly risen" in result["recommendation"] and "give Ageing" in said(result)
    fallen = solve(case | {"history": dict(zip(RISING, [*RISING.values()][::-1], strict=True))})
    assert fallen.json["quantity"] < needed and "No trend is projected" in said(fallen.json)


@pytest.mark.parametrize("ageing", [0, 0.1])
def test_a_typed_ageing_comes_first(solve, ageing):
    result = solve(INPUTS | {"history": RISING, "ageing": ageing}).json
    years = sum((1 + ageing) ** (year + 0.5) for year in range(4))
    today = result["history"][0]["demand_per_year"]
    assert result["forecast"][-1]["expected"] == approx(31 + today * years)
    assert "not projected" in said(result) and "risen" not in result["recommendation"]


@pytest.mark.parametrize(("ageing", "rises"), [([], True), (["--set=ageing=0.01%"], False)])
def test_the_default_ageing_of_an_input_tab_gives_way(run, command, tmp_path, ageing, rises):
    run([["Part", *RISING], ["a", *RISING.values()]], None, *ageing, "--out", tmp_path / "c.xlsx")
    again = command("solve", tmp_path / "c.xlsx", "--json").json
    assert ("risen" in again["recommendation"]) == ("type 0.01% there" in said(again)) == rises


def test_rows_that_share_a_rise_solve_as_they_do_alone(file):
    counts = [[*RISING.values()], [2 * each for each in RISING.values()], [30] * 10, [20] * 10]
    rows = [["Part", *RISING], *([name, *row] for name, row in zip("abcd", counts, strict=True))]
    study, given, _ = read_file(file(rows))
    listed = Solved(study, with_changes(study, given, INPUTS.items())).case.listed
    for at, rises in enumerate([True, True, False, False]):
        alone = Solved(listed.values(at).form, listed.given(at)).case.part
        assert listed.scenarios[at].part.demand == approx(alone.demand)
        assert isinstance(alone.demand, tuple) == rises


def test_a_list_says_which_rates_rise(run):
    result = run([["Part", *RISING], ["a", *RISING.values()], ["b", *[3] * 10]], None).json
    assert "1 part has clearly risen in the history (a)" in result["recommendation"]
    assert ["risen" in row["recommendation"] for row in result["parts"]] == [True, False]


def test_a_history_with_an_extension_and_a_delivery_time(solve):
    dates = {"extension": 2, "extension_chance": 0.5, "delivery_time": 1}
    result = solve(INPUTS | dates | {"history": RECORDS, "installed_base": [100, 100, 50, 50]})
    assert result.json["quantity"] == quantile(400 * PER_UNIT)
