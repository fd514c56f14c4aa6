"""Totals, notes, price units, currencies and parts that are listed more than once."""

import pytest

from tests.addin.cases import without
from tests.addin.reading.lists import HEADING, LINES, PARTS, ROWS, xlsx

A, B, C = LINES


@pytest.mark.parametrize(
    "lines",
    [
        (
            A,
            B,
            "Radar Totaal;3,2;9650,5;9",
            C,
            "Sonar Totaal;0,5;14900;1",
            "Eindtotaal;3,7;24550,5;10",
        ),
        (A, B, "Subtotal radar;3,2;;9", C),
        (A, B, "Summe Radar;3,2;4825,25;9", C),
        ("Totaal radar;3,2;9650,5;9", A, B, "Totaal sonar;0,5;14900;1", C),
        (A, B, ";3,2;9650,5;9", C),
        (A, B, "* Radar;3,2;9650,5;9", C, "**;3,7;24550,5;10"),
        (C, A, B, "Groep 12 totaal;3,2;9650,5;9"),
        (A, "A-1 Total;0,8;8200;3", B, C),
        (A, B, C, "Gemiddelde;1,2;8183,5;3,3"),
        ("Gesamtergebnis;3,7;24550,5;10", A, B, C),
    ],
)
def test_subtotals_are_skipped(read, lines):
    found = read(HEADING, *lines)
    assert (found.parts, found.skipped) == (PARTS, len(lines) - 3)


@pytest.mark.parametrize("name", ["SUM-1003", "SOM1002", "TOTAL-4", "SUM 1003", "Total station"])
def test_a_part_that_sounds_like_a_total_is_a_part(read, name):
    found = read(HEADING, A, B, f"{name};1;20;2", C)
    assert found.parts == PARTS | {name: (1, 20, 2)}
    assert ("is no sum" in found.warnings) == (" " in name)


def test_a_sum_without_a_label_is_refused_unless_it_is_chance(read):
    assert "sum of those above" in read(HEADING, A, B, "Radar;3,2;9650,5;9", C).parts["Radar"]
    assert "sum of those below" in read(HEADING, "Schip;3,7;24550,5;10", *LINES).parts["Schip"]
    assert read(HEADING, "P1;1;10;1", "P2;2;20;2", "P3;3;30;3").parts["P3"] == (3, 30, 3)


def test_a_total_that_does_not_add_up_is_named(read):
    found = read(HEADING, *LINES, "Totaal;9;9;99")
    assert (found.parts, "not the sum" in found.warnings) == (PARTS, True)


@pytest.mark.parametrize(
    "note",
    [
        "Aantal records: 3",
        "Aantal records:;3",
        "3 rows selected",
        "Number of items = 3",
        "Anzahl Datensätze: 3",
        "Page 1 of 1",
        "*** End of report ***",
        "Bron: SAP",
        "* prijs van de laatste offerte",
        "1) Geschat",
        "Alle gegevens zijn onder voorbehoud.",
    ],
)
def test_notes_and_counts_are_skipped(read, note):
    found = read(HEADING, *LINES, note)
    assert (found.parts, found.skipped) == (PARTS, 1)


def test_a_part_without_figures_is_not_taken_for_a_note(read):
    assert "is missing" in read(HEADING, A, "K-7;;;", B).parts["K-7"]


def test_a_paged_list_with_a_bar_in_a_text(read):
    def page(number, *lines):
        rule, heading = "-" * 50, "|Materiaal|Tekst|Jaarverbruik|    Prijs|Voorraad|"
        return (f"\f01.12.2026   Overzicht   {number}", rule, heading, f"|{rule}|", *lines, rule)

    found = read(
        *page(1, "|A-1      |a|b  |         0,8| 8.200,00|   3,000|"),
        *page(2, "|B-2      |     |         2,4| 1.450,50|   6,000|"),
        *page(3, "|C-3      |c    |         0,5|14.900,00|   1,000|"),
        "|Aantal records: 3                              |",
    )
    assert (found.parts, found.warnings) == (PARTS, "")


def test_the_title_of_each_page_is_skipped(read):
    found = read("01.12.2026;Overzicht;1", HEADING, A, "01.12.2026;Overzicht;2", HEADING, B, C)
    assert (found.parts, found.skipped) == (PARTS, 3)


@pytest.mark.parametrize(
    "heading",
    [
        "PE",
        "MBEW-PEINH",
        "Price unit (PEINH)",
        "per",
        "PEINH",
        "Preiseinheit",
        "Prijseenh.",
        "Price unit",
    ],
)
def test_price_units(read, heading):
    found = read(f"{HEADING};{heading}", f"{A};", "B-2;2,4;145050;6;100", "C-3;0,5;149000;1;10 ST")
    assert (found.parts, found.warnings) == (PARTS, "")


def test_a_price_unit_in_the_heading_and_ones_that_cannot_be(read):
    assert read("Part;Demand per year;Prijs per 100 st", "A;1;250").parts == {"A": (1, 2.5, 0)}
    assert read(f"{HEADING};Price unit", f"{A};4").parts == {"A-1": (0.8, 2050, 3)}
    for unit in "0", "202403", "-10", "#N/A":
        assert "is no price unit" in read(f"{HEADING};Per", f"{A};{unit}", f"{B};1").parts["A-1"]
    assert "two price units" in read("Part;Demand;Price per 100;PE", "A;1;250;10").parts["A"]


@pytest.mark.parametrize("heading", ["Curr.", "WAERS", "Währg", "Val.", "Eenheid", ""])
def test_a_currency_column_under_any_heading(read, heading):
    parts = read(f"{HEADING};{heading}", f"{A};USD", f"{B};eur", f"{C};USD").parts
    assert parts["B-2"] == PARTS["B-2"]
    assert "is in USD and others are in EUR" in parts["A-1"]


def test_one_foreign_currency_throughout_is_named(read):
    found = read(f"{HEADING};Currency", *(f"{line};GBP" for line in LINES))
    assert (found.parts, "currency is GBP" in found.warnings) == (PARTS, True)
    assert "USD" in read(HEADING, A, "B-2;2,4;$1450,5;6").parts["B-2"]


def test_pieces_and_odd_decimals(read):
    lines = ("A-1;0,8 st;8.200,00 EUR;3 ST", "B-2;2,4;1450,5;6,00 EA", "C-3;0,5;14.900;1pc")
    assert read(HEADING, *lines).parts == PARTS
    assert "before three digits" in read(HEADING, "A;0,8;8,200;3", "B;1;14,900;1").warnings
    assert "not a number" in read(HEADING, "A;1;10;3 dozen").parts["A"]
    assert "ambiguous" in read(HEADING, A, B, "C-3;0,5;14,900;1").parts["C-3"]
    assert "ambiguous" in read(HEADING, A, B, "C-3;0,5;14900;1,000").parts["C-3"]
    assert read(HEADING, A, "B;1;0,125;0", "C;1,125;14,900;1").parts["C"] == (1.125, 14.9, 1)


@pytest.mark.parametrize("name", ["5,99917E+12", "5.99917e+12", "6E+12"])
def test_part_numbers_in_e_notation(read, name):
    parts = read(HEADING, f"{name};1;10;0", "5E12;1;10;0").parts
    assert ("scientific notation" in parts[name], parts["5E12"]) == (True, (1, 10, 0))


def test_part_numbers_that_lost_digits_in_a_workbook(read, tmp_path):
    rows = [
        ROWS[0],
        *([name, 1, 10, 0] for name in (5999170000000, 1234567890123450, 5999170001001)),
    ]
    parts = list(read(xlsx(tmp_path / "a.xlsx", rows=rows)).parts.values())
    assert ["digits" in part for part in parts] == [True, True, False]


@pytest.mark.parametrize(
    "heading", ["Magazijn", "SLoc", "LGORT", "Lagerort", "Storage location", "Plant"]
)
def test_stock_is_added_up_over_locations(read, heading):
    lines = ("A-1;0,8;8200;2 ST;0001", f"{B};0001", "A-1;;8200,00;1;0002", "A-1;0,8;8200;3;Result")
    found = read(f"{HEADING};{heading}", *lines, f"{C};0001")
    assert found.parts == PARTS
    assert "stock added up and the demand counted once: A-1." in found.warnings


@pytest.mark.parametrize(
    ("heading", "second", "reason"),
    [
        ("SLoc", "A-1;0,9;8200;1;b", 'another "Demand"'),
        ("SLoc", "A-1;0,8;8200;veel;b", "is not a number"),
        ("SLoc", "A-1;0,8;8200;-1;b", "is negative"),
        ("SLoc", "A-1;0,8;8200;3;", "without a location"),
        ("Schip", "A-1;0,8;8200;1;b", "call it Location"),
        ("Maand", "A-1;2;8200;3;b", "history"),
    ],
)
def test_repeats_that_cannot_be_joined_are_refused(read, heading, second, reason):
    parts = read(f"{HEADING};{heading}", f"{A};a", second, f"{B};a").parts
    assert (reason in parts["A-1"], parts["B-2"]) == (True, PARTS["B-2"])


def test_a_location_that_is_there_twice_is_added_up(read):
    assert read(f"{HEADING};Bin", f"{A};a", f"{A};b", f"{A};b").parts["A-1"] == (0.8, 8200, 9)


def test_merged_cells_hold_for_each_row_and_are_counted_once(read, tmp_path):
    def edit(book, sheet):
        sheet.merge_range("A2:A4", "A")
        sheet.merge_range("C2:C5", 10)
        sheet.merge_range("D2:D3", 5)
        sheet.merge_range("B6:C6", 7)
        sheet.merge_range("A7:E7", "Voorlopig")

    rows = [
        [*ROWS[0], "Bin"],
        *([None, 1, None, 2, bin] for bin in "abc"),
        ["B", 1, None, 0],
        ["C"],
    ]
    parts = read(xlsx(tmp_path / "a.xlsx", edit, rows)).parts
    assert "merged across" in parts.pop("C")
    assert parts == {"A": (1, 10, 7), "B": (1, 10, 0)}


@pytest.mark.parametrize("heading", ["Jaar", "Fiscal year", "GJAHR"])
def test_a_row_per_year_is_history_with_the_latest_inputs(read, heading):
    lines = ("A;2025;1;12;1", "A;2023;0;10;4", "A;2024;1;10;3", "B;2025;1;10;3", "B;2025;1;10;3")
    found = read(f"Part;{heading};Verbruik;Prijs;Voorraad", *lines)
    assert found.parts["A"] == (pytest.approx(2.5 / 3), 12, 1)  # two failures count as 2 1/2
    assert "twice for 2025" in found.parts["B"]
    assert "estimated from that history" in found.warnings
    assert "no period" not in found.warnings


def test_other_periods_are_not_bought_each(read):
    assert (
        "history" in read(f"{HEADING};Wanneer", f"{A};2024-03", "A-1;2;8200;3;2024-04").parts["A-1"]
    )
    assert read(f"{HEADING};Jaar", f"{A};2020", f"{B};2024", f"{C};2024") == (PARTS, "", 0, "")


def test_every_study_takes_its_table_from_a_csv(command, solve, tmp_path):
    def from_csv(text, case, study):
        (tmp_path / "a.csv").write_text(text)
        changes = (f"--set={name}={value}" for name, value in (case | {"study": study}).items())
        return command("solve", tmp_path / "a.csv", "--json", *changes)

    system = {"lead time": 0.5, "minimum availability": 0.9, "budget": 40000, "lifetimes": 2}
    parts = [dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]
    expected = solve(system | {"model": "resupply", "parts": parts}).json["order"]
    assert from_csv("\n".join([HEADING, *LINES]), system, "resupply").json["order"] == expected

    chopper = {key: f"{value:.12f}" for key, value in without("demand").items()}
    series = "Interval;Demand\n" + "".join(f"{at + 1};0,125\n" for at in range(44))
    assert round(from_csv(series, chopper, "last time buy").json["cost"], 2) == 96_020.77
    assert "list of parts" in from_csv("\n".join([HEADING, *LINES]), chopper, "last-time-buy").error
    assert "is not one of" in from_csv(series, chopper, "other").error
    assert "is for the study resupply" in solve({"model": "resupply"}, "--set=study=warranty").error
