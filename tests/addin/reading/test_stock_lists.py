"""SAP's stock list, parts in metres or litres, and lists in other currencies."""

import json

import openpyxl
import pytest

from tests.addin.reading.exports import LIST, OWN, SET, USED, moves, parts, plans, totals, warnings

MB52 = (
    "Material;Material Description;Plant;SLoc;Special Stock;Batch;BUn;Unrestricted;Crcy;"
    "Value Unrestricted;Blocked;Crcy",
    "KL-1;Pump;1000;0001;;A;ST;1;EUR;8.200,00;0;EUR",
    "KL-1;Pump;1000;0001;;A;ST;1;EUR;8.200,00;0;EUR",
    "KL-1;Pump;1000;;O;;ST;1;EUR;8.200,00;4;EUR",
    "KL-2;Cable;1000;0001;;;M;4,500;EUR;6.527,25;0;EUR",
    "KL-2;Cable;2000;0001;;;M;2,000;EUR;2.901,00;0;EUR",
    "KL-2;Cable;2000;0002;;;M;0,000;;0,00;0;",
)


def test_mb52_with_its_goods_movements(export, command, tmp_path):
    history = moves("Quantity;Movement Type", USED, "261", first="Material;Posting Date")
    found = export(MB52, "--out", tmp_path / "copy.xlsx", history=history)
    assert plans(found) == plans(export(LIST, history=history))
    assert plans(command("solve", tmp_path / "copy.xlsx", "--json")) == plans(found)
    assert '"Value Unrestricted" divided by the stock is the Purchase price' in warnings(found)
    assert "Stock is rounded down to whole units: KL-2 from 6.5 m to 6." in warnings(found)
    assert "Special stock (O) is counted as your own" in warnings(found)
    assert "is free" not in warnings(found)


def test_a_price_that_is_given_goes_before_the_value_of_the_stock(export):
    given = "--set=price=100", "--set=demand per year=2"
    assert plans(export(MB52, *given)) == plans(export(["Part;Stock", "KL-1;3", "KL-2;6"], *given))


@pytest.mark.parametrize(
    "heading", ["Valuation type", "Charge", "Lot no", "SOBKZ", "Serial number"]
)
def test_what_tells_the_rows_of_a_part_apart(read, heading):
    lines = f"Part;Demand per year;Price;Stock;{heading}", "A-1;1;10;2;a", "A-1;1;10;5;b"
    assert read(*lines).parts == {"A-1": (1, 10, 7)}


def test_sap_s_stock_adds_up_without_any_location(read):
    lines = "Material;Demand per year;Price;Unrestricted", "A-1;1;10;2", "A-1;1;10;5"
    assert read(*lines).parts == {"A-1": (1, 10, 7)}


def test_other_prices_demands_and_units_in_the_rows_of_a_part(read):
    heading = "Part;Usage per year;Price;Stock;Plant;Unit"
    found = read(heading, "A-1;1;10;2;a;ST", "A-1;1;0;1;b;EA", "A-1;1;12;4;c;ST")
    assert found.parts == {"A-1": (1, 12, 7)}
    assert "given the highest: A-1" in found.warnings
    lines = heading, "A-1;1;10;2;a;ST", "A-1;3;10;1;b;ST"
    assert '"Demand, added up"' in read(*lines).parts["A-1"]
    assert read(*lines, columns=[("Usage per year", "Demand, added up")]).parts == {
        "A-1": (4, 10, 3)
    }
    assert "units box and piece" in read(heading, lines[1], "A-1;1;10;1;b;BOX").parts["A-1"]


@pytest.mark.parametrize(
    "columns",
    [
        ("Stock;UoM", "3.9|6|1.25", "M|EA|L"),
        ("Stock (m)", "3.9|6|1.25"),
        ("Stock", "3.9 m|6|1.25 ltr"),
        ("Stock", "3.9|6|1.25"),
    ],
)
def test_a_stock_in_metres_is_rounded_down(export, columns):
    found = export(parts(*columns))
    assert plans(found) == plans(export(parts("Stock", OWN)))
    assert "Stock is rounded down to whole units: KL-1 from 3.9 " in warnings(found)


def test_half_a_piece_is_still_refused(export):
    assert "not a whole number" in plans(export(parts("Stock;Unit", "3.5", "EA")))[0][1]


def test_a_history_in_litres_keeps_its_total(export):
    # Rounded one by one, these would come to 0 and to 3.
    litres = "0.4|1.4|1.4|0.4|1.4|0.4"
    for history in moves("Quantity;Unit", litres, "L"), moves("Quantity", litres):
        found = export(LIST, history=history)
        assert totals(found) == [round(3 * 0.4), round(3 * 1.4)]
        assert "rounded to whole units" in warnings(found)
    in_pieces = export(LIST, history=moves("Quantity;Unit", litres, "ST"))
    assert "not a whole number" in plans(in_pieces)[0][1]


def test_the_list_s_unit_holds_for_its_history(export):
    lines = ["Part;Price;Unit;2022;2023;2024", "KL-1;10;M;12.6;0;3"]
    assert totals(export(lines)) == [16]
    listed = ["Part;Price;Unit", "KL-1;10;M", "KL-2;10;ST"]
    found = export(listed, history=moves("Quantity;Unit", USED, "EA"))
    assert "units m and piece" in plans(found)[0][1]


def priced(heading="Price", form="{}", title=()):
    prices = map(form.format, ("8,200.00", "1,450.50", "14,900.00"))
    lines = map("{};{};{}".format, ("KL-1", "KL-2", "KL-3"), (0.8, 2.4, 0.5), prices)
    return [*title, f"Part;Demand per year;{heading}", *lines]


CURRENCIES = {
    "GBP": priced(form="£{}"),
    "IDR": priced(form="Rp {}"),
    "VND": priced("Unit price ₫"),
    "USD": priced(title=["All prices in US$"]),
    "TZS": priced("Price;Currency", "{};TZS"),
}


@pytest.mark.parametrize("code", CURRENCIES)
def test_a_list_is_reported_in_its_currency(export, code):
    found = export(CURRENCIES[code])
    assert plans(found) == plans(export(parts()))
    assert (found.json["currency"], f"for {code} " in found.json["recommendation"]) == (code, True)
    assert "€" not in json.dumps(found.json, ensure_ascii=False)


def test_a_currency_may_settle_a_thousands_separator(read):
    for price in "£8,200", "Rp 8.200":
        assert read("Part;Demand per year;Price", f"A;1;{price}").parts == {"A": (1, 8200, 0)}
    assert "is ambiguous" in read("Part;Demand per year;Price", "A;1;$ 8.200").parts["A"]


@pytest.mark.no_cover
def test_every_output_keeps_the_currency(export, command, tmp_path):
    for name in "a.html", "a.csv", "a.xlsx":
        export(CURRENCIES["GBP"], "--out", tmp_path / name)
    cells = [
        cell for tab in openpyxl.load_workbook(tmp_path / "a.xlsx") for row in tab for cell in row
    ]
    shown = [
        *((tmp_path / name).read_text("utf-8") for name in ("a.html", "a.csv")),
        " ".join(f"{cell.value} {cell.number_format}" for cell in cells),
        command("solve", tmp_path / "a.xlsx").out,
        command("solve", tmp_path / "list.csv", *SET, "--part=KL-1").out,
    ]
    assert [("GBP" in text, "€" in text) for text in shown] == [(True, False)] * 5


def test_nothing_is_converted_or_mixed(export, solve):
    pounds = CURRENCIES["GBP"]
    assert "another currency than the study's, GBP" in export(pounds, "--set=salvage=€ 5").error
    assert export(pounds, "--set=salvage=£5").status == 0
    assert "is in GBP, and the study's Currency is EUR" in export(pounds, "--set=currency=€").error
    assert "is no currency" in export(parts(), "--set=currency=12").error
    assert "has no currency" in plans(export([*pounds, "KL-4;1;500"]))[3][1]
    assert "another currency" in solve({"purchase_price": "$5"}).error
    assert "amount of money" in plans(export(parts("Stock", "$5")))[0][1]
