"""Headings by their meaning, their units, and the user's own word."""

import openpyxl
import pytest

from lastbuy_excel import studies
from lastbuy_excel.declaration.inputs import COUNT, MONEY, Field
from lastbuy_excel.reading.headings.meanings import Meaning, Names
from lastbuy_excel.shipped import template_path
from tests.addin.reading.lists import DEFAULTS, HEADING, LINES, PARTS, xlsx

SPELLINGS = {
    0: "Artikelnr.|Art.nr.|Mat. no.|MATNR|Materialnummer|Part #|P/N|NSN|NATO Stock Number|Item code"
    "|Onderdeelnr|Omschrijving|Teilenummer|Part ID|Material No|Artikelcode|Materiaalnum",
    1: "Jaarverbruik|Verbr./jr|Gem. verbruik per jaar|Jahresverbrauch|Verbrauch pro Jahr|Annual "
    "consumption|Avg. yearly usage|Usage last 12 months|Aantal storingen per jaar|Jaarlijks "
    "verbruik|Verbruik p.j.|Verbruik (st/jaar)|Failures/yr|Yearly demand qty",
    2: "Moving average price|MovAvgPrice|VERPR|MBEW-STPRS|Std. price|Standaardpr.|Gleitender Preis"
    "|Standardpreis|Voortschr. gem. prijs|Net price|Nettoprijs|Einkaufspreis|Kostprijs|Prijs/stuk"
    "|Prijs per eenheid|Price EUR|Inkoopprijs excl. btw|Stückpreis|Moving price|Purch. price",
    3: "Vrij beschikbaar|On hand qty|Qty on hand|LABST|MARD-LABST|Frei verwendbar|Unrestr.|Bestand"
    "|Unrestricted-use stock|Valuated Unrestricted-Use Stock|Vrije "
    "voorr.|Vrrd|Lagerbestand|Available"
    "|Voorraadaantal|Aantal op voorraad|In stock|Inventory|Stock level|Gesamtbestand|Vrij te gebr.",
}
OTHER_THINGS = (
    "Safety stock|Stock value|Voorraadwaarde|Blocked|Geblokkeerde voorraad|Min. stock|Max voorraad"
    "|Stock val.|Value Unrestricted|Stock in transit|Sicherheitsbestand|Total price|Totaalprijs|Qty"
    "|Verkoopprijs|Sales price|Old price|Stock price|Cost|Verbruik 2024|2024-03|Length|Age|Last"
    "|Avg stock|Stock 1000|Purchase order|Bestelpunt|Wert frei verwend.|Minimum order|Pack size"
    "|Price breaks|Purchase limit|Second source price|Repair until|Harvest|Tolerated shortage"
)


@pytest.mark.parametrize("column", SPELLINGS)
def test_spellings(read, column):
    wrong = {}
    for spelling in SPELLINGS[column].split("|"):
        heading = HEADING.split(";")
        heading[column] = spelling
        if (found := read(";".join(heading), *LINES)).parts != PARTS:
            wrong[spelling] = found
    assert not wrong


def test_what_is_something_else_is_none_of_the_essentials():
    names = Names(studies.for_tables().input_tables[0].columns)
    for heading in OTHER_THINGS.split("|"):
        found = names.find(heading)
        assert not isinstance(found, Meaning) or found.field.label == heading, heading


def test_a_new_input_is_matched_by_its_own_words():
    more = (Field("a", "Second source price", MONEY, ""), Field("b", "Pack size", COUNT, ""))
    columns = studies.for_tables().input_tables[0].columns
    names = Names((*(field for field in columns if field.label not in OTHER_THINGS), *more))
    found = [
        names.find(text).field.key for text in ("Second source prijs", "Pack siz", "Std prijs")
    ]
    assert found == ["a", "b", "purchase_price"]


def test_a_cut_off_word_is_owned_up_to(read):
    found = read(HEADING.replace("Voorraad", "Voorr."), *LINES)
    assert found.warnings.startswith('Guessed: "Voorr." is read as Stock. Check')


def test_unknown_numbers_are_named(read):
    found = read("Part;Demand per year;Price;Ligt er", *LINES)
    assert found.warnings == 'These columns are left aside: "Ligt er".'


def test_numbers_without_a_heading_are_named_too(read):
    assert "(no heading, column D)" in read(HEADING.replace("Voorraad", ""), *LINES).warnings


def test_words_under_a_likely_heading_are_no_stock(read):
    found = read("Part;Demand per year;Price;Available", "A;1;5;yes", "B;1;5;no")
    assert found.parts == {"A": (1, 5, 0), "B": (1, 5, 0)}
    assert found.warnings == 'These columns are left aside: "Available".'


@pytest.mark.parametrize(
    ("others", "values"),
    [
        ("Part name", ["pump", "card", "valve"]),
        ("NSN", ["5999-17-1", "5999-17-2", "5999-17-3"]),
        ("Item", [10, 20, 30]),
        ("Part no", [1, 2, 3]),
        ("Voorraad (EUR)", [24600, 8703, 14900]),
        ("Moving average price", [1, 2, 5]),
    ],
)
def test_the_better_of_two_columns_is_read(read, others, values):
    lines = (f"{value};{line}" for value, line in zip(values, LINES, strict=True))
    found = read(f"{others};{HEADING}", *lines)
    assert found.parts == PARTS
    assert (others in found.warnings) == (others in ("Voorraad (EUR)", "Moving average price"))


def test_two_equal_columns_are_refused_until_one_is_chosen(read):
    lines = (f"{HEADING};Total stock", *(f"{line};9" for line in LINES))
    assert 'is a second column for "Stock"' in read(*lines).refusal
    assert read(*lines, columns=[("Total stock", "ignore")]) == (PARTS, "", 0, "")
    assert read(*lines, columns=[("total stock", "Stock")]).parts["A-1"] == (0.8, 8200, 9)


def test_any_heading_can_be_mapped(read):
    lines = ("Kenmerk;X/maand;Y;Z;Q", "A-1;0,5;8200;3;4", "B-2;1;10;6;1")
    assert "--column" in read(*lines).refusal
    columns = [("Kenmerk", "Part"), ("X/maand", "Demand"), ("Y", "prijs"), ("Q", "Price unit")]
    assert read(*lines, columns=[*columns, ("Z", "stock")]).parts == {
        "A-1": (6, 2050, 3),
        "B-2": (12, 10, 6),
    }
    assert 'the nearest is "Stock"' in read(*lines, columns=[*columns, ("Z", "stok")]).refusal
    assert 'what is "Z"' in read(*lines, columns=[*columns, ("W", "stock")]).refusal
    assert 'no column "W"' in read(*lines, columns=[*columns, ("W", "pack size")]).warnings


def test_a_workbook_maps_headings_too(command, tmp_path):
    book = openpyxl.load_workbook(template_path(studies.for_tables()))
    book["Parts"]["F5"], book["Parts"]["F6"] = "Ligt er", 9
    ((tab, cells),) = book.defined_names["lastbuy_input_headings"].destinations
    heading, target, *_ = book[tab][cells][1]
    heading.value, target.value = "Ligt er", "Stock"
    book.save(tmp_path / "a.xlsx")
    result = command("solve", tmp_path / "a.xlsx", "--json", "--out", tmp_path / "b.xlsx").json
    assert (result["parts"][0]["quantity"], "Ligt er" in str(result["warnings"])) == (0, False)
    again = command("solve", tmp_path / "b.xlsx", "--json").json
    assert (again["parts"], again["warnings"]) == (result["parts"], result["warnings"])


def test_a_solved_copy_applies_nothing_twice_and_forgets_no_refusal(command, tmp_path):
    (tmp_path / "a.csv").write_text(
        "Prijzen x 1000 EUR\nMateriaal;SLoc;Maandverbruik;Prijs;PE;Z;Valuta\n"
        "A;1;0,1;82;10;1;EUR\nA;2;0,1;82;10;1;EUR\nB;1;0,1;5;1;0;USD\nC;1;0,1;8,2;1;2;EUR\n"
    )
    defaults = [f"--set={name}={value}" for name, value in DEFAULTS.items()]
    out = tmp_path / "b.xlsx"
    first = command(
        "solve", tmp_path / "a.csv", "--json", "--column=Z=Stock", "--out", out, *defaults
    )
    for run in first, command("solve", out, "--json"):
        a, b, c = run.json["parts"]
        assert a["cost"] == c["cost"] == first.json["parts"][0]["cost"]
        assert "error" in b
        assert "no column" not in str(run.json["warnings"])


THOUSANDS = ("A-1;0,8;8,2;3", "B-2;2,4;1,4505;6", "C-3;0,5;14,9;1")


@pytest.mark.parametrize(
    "unit", ["x 1000 EUR", "x € 1.000", "k€", "kEUR", "in thousands", "€ '000", "TEUR", "\xd71,000"]
)
def test_a_scale_in_above_or_below_a_heading(read, unit):
    assert read(f";;{unit};", HEADING, *THOUSANDS).parts == PARTS
    assert read(HEADING, f";;{unit};", *THOUSANDS).parts == PARTS
    assert read(HEADING.replace("Prijs", f"Prijs ({unit})"), *THOUSANDS).parts == PARTS


@pytest.mark.parametrize(
    "note",
    [
        "Bedragen x 1000 euro",
        "Spares list (prices in thousands of EUR)",
        "* Prijzen in k€",
        "x 1000 EUR",
    ],
)
def test_a_scale_in_the_title_or_a_footnote(read, note):
    for lines in (note, "", HEADING, *THOUSANDS), (HEADING, *THOUSANDS, "", note):
        found = read(*lines)
        assert found.parts == PARTS
        assert '"Prijs" is read x 1000, because of' in found.warnings


def test_a_title_that_is_not_applied_is_named(read):
    assert "is not applied" in read("Voorraad x 1000", HEADING, *LINES).warnings
    found = read("Verbruik per maand", HEADING, *LINES)
    assert (found.parts, "in spite of" in found.warnings) == (PARTS, True)
    assert "amounts are in USD" in read("Prices in USD", HEADING, *LINES).warnings
    assert read("Magazijn K, stand per 1 december", HEADING, *LINES) == (PARTS, "", 1, "")


@pytest.mark.parametrize(
    "lines",
    [
        (";per month;EUR;pieces", "Part;Demand;Price;Stock"),
        ("Part;Demand;Price;Stock", ";/mnd;€;st"),
        ("Monthly usage of spares", "Part;Demand;Price;Stock"),
        ("Overzicht (verbruik per maand)", "", "Part;Demand;Price;Stock"),
        ("Part;Usage;Standard;Free", "number;per month;price;stock"),
        (";Monthly;Unit;", "Part;demand;price;Stock"),
        ("Part;Maandverbruik;Logistiek;", ";;Prijs;Voorraad"),
    ],
)
def test_a_period_around_the_heading(read, lines):
    assert read(*lines, "A;0,5;10;3").parts == {"A": (6, 10, 3)}


def test_what_is_above_a_heading_can_change_its_meaning(read):
    found = read(";;;Blocked;Free", "Part;Demand per year;Price;Stock;Stock", "A;1;10;7;3")
    assert found.parts == {"A": (1, 10, 3)}
    assert "does not fit" in read(";per fortnight;", "Part;Demand;Price", "A;1;10").refusal


def test_years_under_a_merged_heading_are_history(read, tmp_path):
    def edit(book, sheet):
        sheet.merge_range("A1:A2", "Part")
        sheet.merge_range("B1:C1", "Verbruik")
        sheet.merge_range("D1:D2", "Prijs")

    found = read(xlsx(tmp_path / "a.xlsx", edit, [[], [None, 2024, 2025], ["A", 1, 3, 10]]))
    assert found.parts["A"] == (pytest.approx(2.25, rel=0.1), 10, 0)  # four count as 4 1/2


def test_a_rate_without_a_period_is_warned_of(read):
    found = read("Part;Verbruik;Prijs", "A;1;10")
    assert found.parts == {"A": (4, 10, 0)}
    assert '"Verbruik" gives no period, so it is read per interval' in found.warnings


@pytest.mark.parametrize(
    "title", ["Parts over 1000 EUR", "Duurder dan € 1.000", "Budget 2 mln euro", "Boven 5 k€"]
)
def test_an_amount_in_a_title_is_no_scale(read, title):
    assert read(title, HEADING, *LINES) == (PARTS, "", 1, "")


def test_a_legend_or_an_input_above_the_table(read):
    legend = (f"{name};uitleg" for name in (*HEADING.split(";"), "Horizon", "Rente"))
    assert read(*legend, "", "", "", HEADING, *LINES).parts == PARTS
    assert '"Rente" stands above the table' in read("Rente;5%", "", HEADING, *LINES).warnings
    assert read(";;Status of the report;", HEADING, *LINES).parts == PARTS
