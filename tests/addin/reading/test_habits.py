"""What an export means by a zero, a dash, a cross, a format or a row that is no part."""

import pytest

from lastbuy_excel.solving import Solved, with_changes
from lastbuy_excel.sources import read_file
from tests.addin.reading.lists import DEFAULTS, HEADING, LINES, PARTS, ROWS, html, xlsx

A, B, C = LINES
MONTHS = "Part;Price;2024-01;2024-02;2024-03"


def beside(heading, *cells):
    cells = cells * 3 if len(cells) == 1 else cells
    return f"{HEADING};{heading}", *map(";".join, zip(LINES, cells, strict=True))


@pytest.fixture
def listed(tmp_path):
    def run(*lines):
        (path := tmp_path / "list.csv").write_text("\n".join(lines), encoding="utf-8")
        study, given, _ = read_file(path)
        return Solved(study, with_changes(study, given, DEFAULTS.items())).case.listed

    return run


def each(found, key):
    return [getattr(found.scenarios[part.place].part, key) for part in found.parts]


@pytest.mark.parametrize(
    ("heading", "cells", "key", "expected"),
    [
        ("Second source price", ("0,00", "-", "9000"), "second_source_price", [None, None, 9000]),
        ("Second source price", ("n.v.t.", "€ 0", "n/a"), "second_source_price", [None] * 3),
        ("Pack size", ("0", "5", "-"), "pack_size", [1, 5, 1]),
        ("Purchase limit", ("0,000", "5", ""), "purchase_limit", [0, 5, None]),
    ],
)
def test_a_zero_or_a_dash_that_may_be_empty_is_named(listed, heading, cells, key, expected):
    found = listed(*beside(heading, *cells))
    assert each(found, key) == expected
    assert heading in found.warnings()[0]
    assert "for A-1" in found.warnings()[0]


def test_a_price_of_zero_is_named_and_a_dash_for_it_refused(read):
    found = read(HEADING, "A-1;0,8;0,00;3", "B-2;2,4;-;6", C)
    assert found.warnings.startswith('"Purchase price" is 0 for A-1, so the part is free.')
    assert "is not a number" in found.parts["B-2"]


def test_no_date_and_no_group(listed):
    found = listed(*beside("Last order date;Modification group", "00.00.0000;-"))
    assert {(part.last_order_date, part.group) for part in found.parts} == {(None, None)}
    assert each(found, "stock") == [3, 6, 1]


@pytest.mark.parametrize(
    ("heading", "cells", "key", "expected"),
    [
        ("Herstelbaar", ("nee", "ja", "nee"), "repair_yield", [0, 0.8, 0]),
        ("Reparable", ("N", "Y", ""), "repair_yield", [0, 0.8, 0.8]),
        ("Repairable", ("", "X", ""), "repair_yield", [0, 0.8, 0]),
        ("Consumable", ("yes", "no", ""), "repair_yield", [0, 0.8, 0.8]),
        ("Verbruiksartikel", ("x", "", "x"), "repair_yield", [0, 0.8, 0]),
        ("Verpakking", ("doos 10", "box of 5", "per stuk"), "pack_size", [10, 5, 1]),
        *((name, ("4",), "pack_size", [4] * 3) for name in ("VPE", "BSTRF", "Rounding value")),
        *((name, ("4",), "minimum_order", [4] * 3) for name in ("BSTMI", "Minimum Lot Size")),
        ("Staffelpreise", ("5+: 900",), "price_breaks", [((5, 900),)] * 3),
    ],
)
def test_columns_whose_meaning_is_clear(listed, heading, cells, key, expected):
    assert each(listed(*beside(heading, *cells)), key) == expected


@pytest.mark.parametrize("heading", ["End of support", "Uitdienststelling", "Nutzungsende"])
def test_other_names_of_the_end_date(listed, heading):
    assert listed(*beside(heading, "31.12.2060")).table.readings[4].read_as == "End date"


def test_the_reading_tab_explains_crosses(listed):
    assert (
        "an empty cell no" in listed(*beside("Repairable", "", "X", "")).table.readings[4].read_as
    )


@pytest.mark.parametrize(
    "cell", ["31.12.2030", "2030-12-31", "01/02/2030", "ja", "X", "zak 25", "min. 20", "5: 900"]
)
def test_dates_flags_and_quantities_are_not_left_aside_in_silence(read, cell):
    assert read(*beside("Extra", cell)).warnings == 'These columns are left aside: "Extra".'


@pytest.mark.parametrize(
    "cell", ["Pomp 24V", "Bout M8 x 20", "Kabel 10 m", "5999-17-123-4567", "ST", "A-12", "-"]
)
def test_descriptions_and_codes_are(read, cell):
    assert read(*beside("Extra", cell)) == (PARTS, "", 0, "")


@pytest.mark.parametrize(
    ("title", "warns"),
    [
        ("Voorraad einde maand", True),
        ("Verbruikswaarde", True),
        ("Usage in EUR", True),
        ("Voorraad en verbruik", False),
        ("Radar", False),
    ],
)
def test_months_under_a_title_about_something_else(listed, title, warns):
    remarks = listed(title, "", MONTHS, "A;5000;3;3;2").table.remarks
    assert any(title in line for line in remarks) == warns


def test_a_total_beside_its_months(listed, read):
    found = listed(f"{MONTHS};2024", "A;5000;1;0;2;3", "B;900;;4;1;5").table
    assert [str(period) for period in found.history.periods] == MONTHS.split(";")[2:]
    assert "overlaps" in read(f"{MONTHS};2024", "A;5000;1;0;2;9").refusal


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (("Part;Verbruik 24 mnd;Price;Stock", "A;1,6;8200;3"), (0.8, 8200, 3)),
        (("Part;Usage last 36 months;Price;Stock", "A;2,4;8200;3"), (0.8, 8200, 3)),
        (("Part;Afname laatste 5 jaar;Price;Stock", "A;4;8200;3"), (0.8, 8200, 3)),
        (("Part;Verbruik p/j;Preis T€;Vrij gebruikb.", "A;0,8;8,2;3"), (0.8, 8200, 3)),
        (("Part;Verbruik p/m;Price (USD);Stock", "A;0,5;8200;3"), (6, 8200, 3)),
        (("Werte in Tsd. €", "", HEADING, "A;0,8;8,2;3"), (0.8, 8200, 3)),
        ((f"{HEADING};Prijsbasis", "A;0,8;820000;3;per 100"), (0.8, 8200, 3)),
        ((f"{HEADING};Prijsbasis", "A;0,8;8200;3;per stuk"), (0.8, 8200, 3)),
    ],
)
def test_units_in_words(read, lines, expected):
    assert read(*lines).parts == {"A": expected}


def test_dollars_beside_euros_are_refused(read):
    found = read("Part;Demand per year;Price (USD);Repair cost (EUR)", "A;1;500;20")
    assert "one currency" in found.parts["A"]


@pytest.mark.parametrize(
    "lines",
    [
        ("All amounts x 1000 EUR", "", "{}", 'A;1;8,2;3;"5: 7,125; 10: 6,5";16'),
        ("{};Price unit", 'A;1;82000;3;"5: 71250; 10: 65000";160000;10'),
    ],
)
def test_all_prices_of_a_part_share_their_scale(listed, lines):
    heading = f"{HEADING};Price breaks;Second source price"
    part = listed(*(line.format(heading) for line in lines)).scenarios[0].part
    assert (part.purchase_price, part.second_source_price) == (8200, 16000)
    assert part.price_breaks == ((5, 7125), (10, 6500))


def test_a_unit_in_a_number_format(read, tmp_path):
    def edit(book, sheet):
        for row, price in enumerate((8.2, 1.4505, 14.9), 1):
            sheet.write(row, 2, price, book.add_format({"num_format": '0.0 "k€"'}))
        sheet.write(2, 1, 0.2, book.add_format({"num_format": '0.0 "per month"'}))

    parts = read(xlsx(tmp_path / "list.xlsx", edit)).parts
    assert 'formatted as "per month"' in parts.pop("B-2")
    assert parts == {"A-1": PARTS["A-1"], "C-3": PARTS["C-3"]}


def test_a_format_that_only_shows_thousands_changes_nothing(read, tmp_path):
    def edit(book, sheet):
        sheet.write(1, 2, 8200, book.add_format({"num_format": '0.0, "k€"'}))

    assert read(xlsx(tmp_path / "list.xlsx", edit)).parts == PARTS


def test_struck_cells_and_raised_digits(read, tmp_path):
    def edit(book, sheet):
        sheet.write_row(1, 0, ROWS[1], book.add_format({"font_strikeout": True}))
        sheet.write_rich_string(2, 3, "6", book.add_format({"font_script": 1}), "1")

    page = html([ROWS[0], ["<s>A-1</s>", *ROWS[1][1:]], [*ROWS[2][:3], "6<sup>1</sup>"], ROWS[3]])
    for parts in (read(xlsx(tmp_path / "list.xlsx", edit)).parts, read(page).parts):
        assert "struck through" in parts["A-1"]
        assert '"6^1" is not a number' in parts["B-2"]
        assert parts["C-3"] == PARTS["C-3"]


@pytest.mark.parametrize(
    "lines",
    [
        (A, B, C, "Mittelwert;1,2;8184;3"),
        (A, B, C, "Max;2,4;14900;6", "Min;0,5;1450,5;1", "Mediaan;0,8;8200;3"),
        (A, B, "Durchschnitt Radar;1,6;4825,25;4,5", C),
        ("Maximum;2,4;14900;6", A, B, C),
        (A, B, C, "Totaal;3,7;24550,5;10", "Max;2,4;14900;6"),
    ],
)
def test_statistics_are_no_parts(read, lines):
    assert read(HEADING, *lines).parts == PARTS


def test_a_statistic_is_told_by_its_arithmetic(read):
    assert "skipped as a summary" in read(HEADING, *LINES, "Max radar;2,4;14900;6").warnings
    assert "the mean" in read(HEADING, *LINES, "Hoogste;2,4;14900;6").parts["Hoogste"]
    assert read(HEADING, *LINES, "Max;1;20;2").parts["Max"] == (1, 20, 2)
    assert read(HEADING, *LINES, "Relay max load;0,5;14900;1").parts["Relay max load"][1] == 14900


@pytest.mark.parametrize(
    "line",
    [
        "Materiaal;Voorraad;Prijs;Verbruik per jaar",
        "Materiaal;Verbruik per maand;Prijs;Voorraad",
        ";per maand;;",
        "Bedragen x 1000 EUR;;;",
    ],
)
def test_other_columns_or_units_midway_are_refused(read, line):
    assert read(HEADING, A, line, B, C).refusal.startswith("row 3, column A: ")


def test_the_same_heading_in_other_words_is_skipped(read):
    assert read(HEADING, A, "Part;Demand per year;Price;Stock", B, C).parts == PARTS


def test_a_part_is_known_without_its_zeros_or_by_the_row_above(read):
    lines = ("0004711;0,8;8200;1;A", "4711;0,8;8200;2;B", ";;;4;C", f"{B};A")
    assert read(f"{HEADING};Magazijn", *lines).parts == {
        "0004711": (0.8, 8200, 7),
        "B-2": PARTS["B-2"],
    }
    apart = read(HEADING, "007;1;5;1", "7;2;9;2")
    assert [*apart.parts] == ["007", "7"]
    assert "leading zeros" in apart.warnings


def test_a_solved_copy_reads_the_same(command, tmp_path):
    (tmp_path / "a.csv").write_text(
        "Prijzen x 1000 EUR\nPart;Verbruik 24 mnd;Prijs;Prijsbasis;Staffel;Consumable\n"
        "A;1,6;82;per 10;2: 71;X\nB;4,8;1,5;per stuk;-;\n"
    )
    defaults = [f"--set={name}={value}" for name, value in DEFAULTS.items()]
    first = command("solve", tmp_path / "a.csv", "--json", "--out", tmp_path / "b.xlsx", *defaults)
    costs = [part["cost"] for part in first.json["parts"]]
    again = command("solve", tmp_path / "b.xlsx", "--json").json["parts"]
    assert all(costs)
    assert [part["cost"] for part in again] == pytest.approx(costs)
