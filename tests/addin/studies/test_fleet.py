"""One fleet plan, however it is given: for one part, for a list, and in every kind of file."""

import json

import openpyxl
import pytest
from pytest import approx
from scipy import stats

from tests.addin.studies.drawn_cases import solved

CONVERTER = {
    "interval_months": 3,
    "holding_cost of price per year": 0.15,
    "interest_rate per year": 0.04,
    "start_date": "2027-01-01",
    "end_date": "2040-12-31",
    "demand per year": 4.8,
    "purchase_price": 20_000,
    "repairable": "no",
    "min_availability": 0.95,
}
LAST_DAYS = [f"{year}-12-31" for year in range(2030, 2042, 2)]  # The last is the End date.
RETIRED = [{"date": day, "count": 4} for day in LAST_DAYS]
SHIPS = [{"ship": f"F{at}", "out_of_service_on": day} for at, day in enumerate(LAST_DAYS)]
INSTALLED = [24] * 16 + [count for count in (20, 16, 12, 8, 4) for _ in range(8)]
NEW_PART = {"investment": 250_000, "demand": 0.6, "replacement_cost": 15_000}
NEW_PART |= {"holding_cost": 500, "lead_time": 1, "policy": "base-stock"}

# In these four years, class M has 2, 1, 1 and 0 ships, and class L has 1, 1, 2 and 2.
SMALL = {"interval_months": 12, "start_date": "2027-01-01", "horizon": 4, "method": "advice"}
SMALL |= {"purchase_price": 100, "holding_cost": 1, "repairable": "no"}
SMALL |= {"min_availability": 0.95, "availability_basis": "lowest"}
HEADINGS = ["Schip", "Klasse", "In dienst vanaf", "Uit dienst op", "Kannibalisatie"]
ROWS = [
    ["Van Amstel", "M", None, "31-12-2027", "nee"],
    ["Van Speijk", "M", "-", "31-12-2029", None],
    ["Tromp", "L", None, None, None],
    ["Evertsen", "L", "1-1-2029", None, None],
]
FLEET = [dict(zip(HEADINGS, row, strict=True)) for row in ROWS]
PARTS = [
    ["Part", "Demand per year", "Per ship", "Classes"],
    ["a", 2, 3, "M"],
    ["b", 5, 3, "M"],
    ["c", 2, 1, "l"],
    ["d", 3, 2, "M, L"],
    ["e", 0, 3, "M"],
]
FAILURES = [2 * 4 / 2, 5 * 4 / 2, 2 * 6, 3 * 10 / 3, 0]
QUANTITIES = [int(stats.poisson.ppf(0.95, mean)) if mean else 0 for mean in FAILURES]
LIST = SMALL | {"parts": [dict(zip(PARTS[0], row, strict=True)) for row in PARTS[1:]]}


@pytest.mark.parametrize(
    "fleet",
    [
        {"installed_base": 24, "retired_ships": RETIRED},
        {"per_ship": 4, "fleet": [ship | {"harvested": True} for ship in SHIPS]},
    ],
)
def test_a_part_that_is_harvested_fails_no_more(fleet):
    best = solved(CONVERTER | fleet).case.advice.best
    assert (best.quantity, best.cost) == (32, approx(1_081_694, abs=1))


@pytest.mark.parametrize("fleet", [{"installed_base": INSTALLED}, {"per_ship": 4, "fleet": SHIPS}])
def test_the_old_and_the_new_part_follow_the_fleet(fleet):
    options = solved(CONVERTER | fleet | {"modification": NEW_PART}).case.advice.options
    found = {each.option: (each.quantity, each.cost) for each in options}
    assert found["last-buy"] == (48, approx(1_672_878, abs=1))
    assert found["modify-now"] == (0, approx(605_039, abs=1))


def test_an_mtbf_and_the_share_that_is_up_follow_the_fleet():
    mtbf = {"mtbf_hours": 8000, "operating_hours": 4000}
    part = solved(SMALL | mtbf | {"fleet": FLEET, "per_ship": 2, "classes": ["L"]}).case.part
    assert (part.installed_base, part.demand) == ((2, 2, 4, 4), approx((1, 1, 2, 2)))


ONE_SHIP = {"retired_ships": [{"date": "2028-12-31", "count": 2}]}
TABLE = {"fleet": FLEET, "per_ship": 1, "classes": "M"}
BY_INTERVAL = {"installed_base": [8, 8, 2, 2]}


@pytest.mark.parametrize(
    ("keys", "shares", "warning"),
    [
        (TABLE | BY_INTERVAL, (1, 0.5, 0.5, 0), "Installed base is not used"),
        (TABLE | {"final_installed_base": 0}, (1, 0.5, 0.5, 0), "Final installed base is not used"),
        (TABLE | ONE_SHIP, (1, 0.5, 0.5, 0), "The table Retired ships is not used"),
        (BY_INTERVAL | {"final_installed_base": 0}, (1, 1, 0.25, 0.25), "Final installed base is"),
        (BY_INTERVAL | ONE_SHIP, (1, 1, 0.25, 0.25), "do not lower the demand"),
        (
            ONE_SHIP | {"installed_base": 8, "final_installed_base": 0},
            (7 / 8, 5 / 8, 3 / 8, 1 / 8),
            "since Final installed base does that",
        ),
        (ONE_SHIP, 1, "since there is no Installed base"),
        (ONE_SHIP | {"installed_base": 1}, 1, "more than the 1 that are installed"),
        ({"retired_ships": RETIRED, "installed_base": 24}, 1, "Retired ships is not used"),
        (TABLE, (1, 0.5, 0.5, 0), "Nothing is installed from interval 4"),
        ({"fleet": FLEET}, 1, "The table Fleet is not used, since there is no Per ship"),
        ({"per_ship": 2}, 1, "Per ship is not used"),
    ],
)
def test_the_installed_base_has_one_source_and_the_others_say_so(keys, shares, warning):
    found = solved(SMALL | {"demand": 1} | keys)
    assert found.case.part.demand == approx(shares)
    assert [each for each in found.warnings if warning in each]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"classes": "X"}, 'classes (Classes): "X" is not a class of the fleet (M, L)'),
        ({"fleet": FLEET * 2}, 'fleet[5].Schip (Ship): "Van Amstel" is also in fleet[1].Schip'),
        (
            {"fleet": [{"in_service_from": "2030-01-01", "out_of_service_on": "2029-01-01"}]},
            "fleet[1].out_of_service_on (Out of service on): 2029-01-01 is not after its first",
        ),
        ({"interval_months": None}, "(Interval length): is missing, and a date needs it"),
    ],
)
def test_a_fleet_that_does_not_fit_is_refused_by_its_cell(solve, keys, message):
    run = solve(SMALL | {"demand": 1} | TABLE | keys)
    assert run.status == 2 and message in run.error


def quantities(result):
    return [row["quantity"] for row in result["parts"]]


def test_rows_that_differ_only_in_their_demand_or_a_near_deadline_are_read_once():
    days = [{"last_order_date": f"2027-0{month}-01"} for month in range(1, 6)]
    rows = [row | day for row, day in zip(LIST["parts"], days, strict=True)]
    case = solved(LIST | {"fleet": FLEET, "parts": rows}).case
    assert [row.advice.quantity for row in case.solved] == QUANTITIES
    assert len(case.listed.scenarios.likes) == 3


def test_a_solved_copy_and_an_opened_part_keep_the_fleet(solve, command, tmp_path):
    copy, part = tmp_path / "list.xlsx", tmp_path / "part.xlsx"
    solve(LIST | {"fleet": FLEET}, "--out", copy)
    assert quantities(command("solve", copy, "--json").json) == QUANTITIES
    command("solve", copy, "--part", "d", "--out", part)
    assert command("solve", part, "--json").json["quantity"] == QUANTITIES[3]


def test_a_plain_list_takes_its_fleet_from_a_tab_or_a_file(command, solve, tmp_path):
    book = openpyxl.Workbook()
    for title, rows in ("Delen", PARTS), ("Vloot", [HEADINGS, *ROWS]):
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(both := tmp_path / "both.xlsx")
    defaults = [f"--set={key}={value}" for key, value in SMALL.items()]
    assert quantities(command("solve", both, "--json", *defaults).json) == QUANTITIES

    lines = (";".join(cell or "" for cell in row) for row in [HEADINGS, *ROWS])
    (tmp_path / "fleet.csv").write_text("\n".join(lines))
    (tmp_path / "fleet.json").write_text(json.dumps({"fleet": FLEET}))
    for name in "fleet.csv", "fleet.json", "both.xlsx":
        assert quantities(solve(LIST, "--fleet", tmp_path / name).json) == QUANTITIES
    (tmp_path / "fleet.csv").write_text("Ship;Out of service on\nTromp;soon")
    assert "fleet.csv, row 2, column B" in solve(LIST, "--fleet", tmp_path / "fleet.csv").error


def test_a_class_is_one_however_it_is_spelled():
    names = "LCF", " lcf.", "L.C.F.", "\uff2c\uff23\uff26", "LCF+", "M"
    ships = [{"ship": f"F{at}", "class": name} for at, name in enumerate(names)]
    part = solved(SMALL | {"demand": 1, "fleet": ships, "per_ship": 1, "classes": "LCF"}).case.part
    assert part.installed_base == (4, 4, 4, 4)


def test_an_unknown_class_is_an_error_of_its_row_only():
    rows = [*LIST["parts"], LIST["parts"][0] | {"Part": "f", "Classes": "X"}]
    (failed,) = solved(LIST | {"fleet": FLEET, "parts": rows}).case.failed
    assert failed.error.startswith('parts[6].Classes (Classes): "X" is not a class')


def test_a_column_class_is_not_taken_for_the_classes_of_ships_in_silence():
    row = {"part": "a", "demand": 1, "per_ship": 1, "Klasse": "M"}
    found = solved(SMALL | {"fleet": FLEET, "parts": [row]})
    assert [each for each in found.warnings if 'call it "Classes"' in each]
