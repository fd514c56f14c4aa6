"""Seeing what each column was taken for, correcting that, and keeping the answers."""

import openpyxl
import pytest
import xlsxwriter

from lastbuy_excel import studies
from lastbuy_excel.declaration.headings import OF_HISTORY, OF_PARTS
from lastbuy_excel.reading.headings.history_headings import chosen_key
from lastbuy_excel.reading.headings.meanings import Meaning, Names
from lastbuy_excel.reading.inputs.choices import all_choices, table_of
from lastbuy_excel.reading.inputs.readings import Answer
from lastbuy_excel.reading.text.units import parse_unit
from lastbuy_excel.setup import shortcut
from lastbuy_excel.sources import starting_from
from lastbuy_excel.writing.tabs.reading_tab import meanings
from tests.addin.reading.exports import (
    ALL,
    LIST,
    OWN,
    SET,
    SHOP,
    USED,
    WITHOUT_THE_SECOND_AND_FIFTH,
    moves,
    parts,
    plans,
    totals,
    warnings,
)

STOCK_LIST = ["Kenmerk;Price;Saldo", "KL-1;8200;3", "KL-2;1450.5;6"]
LEDGER = moves("Jumlah;Transaction type", USED, "Keluar|Masuk|Keluar")
ANSWERS = [
    *("--column=Kenmerk=Part", "--column=Saldo=Stock", "--column=Jumlah=Quantity"),
    "--set=movement types=Keluar",
]


def book(path, **tabs):
    with xlsxwriter.Workbook(path, {"strings_to_formulas": False}) as made:
        for name, lines in tabs.items():
            sheet = made.add_worksheet(name)
            for at, line in enumerate(lines):
                sheet.write_row(at, 0, line.split(";"))
    return path


def reading_table(workbook):
    ((tab, cells),) = workbook.defined_names["lastbuy_input_headings"].destinations
    return {row[0].value: row for row in workbook[tab][cells][1:] if row[0].value}


def test_read_shows_both_tables_and_the_kinds_without_solving(export, command, tmp_path):
    history = moves("Qty used;Type", USED, "Issue|Receipt|Scrap")
    found = export(parts("Voorr.;Note", OWN, "a"), history=history, verb="read", defaults=[])
    rows = [
        tuple(each[key] for key in ("table", "column", "certainty"))
        for each in found.json["columns"]
    ]
    assert rows[3:] == [
        *(("Parts", "Voorr.", "guessed"), ("Parts", "Note", "sure")),
        *(("History", "Part", "sure"), ("History", "Date", "sure")),
        *(("History", "Qty used", "guessed"), ("History", "Type", "guessed")),
        *(("Transactions", "Issue", "guessed"), ("Transactions", "Receipt", "guessed")),
        ("Transactions", "Scrap", "open"),
    ]
    assert (found.status, len(found.json["questions"])) == (0, 1)
    alone = " ".join(command("read", tmp_path / "history.csv").out.split())
    assert "Qty used 2; 4; 6 Quantity guessed" in alone


def test_choices_are_saved_for_the_next_export(export, tmp_path):
    twin = plans(export(LIST, history=moves("Quantity", "2|0|6|3|0|1")))
    saved, copy = tmp_path / "choices.json", tmp_path / "copy.xlsx"
    export(STOCK_LIST, *ANSWERS, "--save-choices", saved, history=LEDGER, verb="read")
    assert plans(export(STOCK_LIST, *ANSWERS, "--out", copy, history=LEDGER)) == twin
    next_month = [";".join(reversed(line.split(";"))) for line in STOCK_LIST]
    for kept in saved, copy:
        found = export(next_month, "--choices", kept, history=LEDGER)
        assert (plans(found), "Guessed" in warnings(found)) == (twin, False)
    without = export(next_month, "--choices", saved, "--column=Saldo=Ignore", history=LEDGER)
    assert without.json["parts"][0]["quantity"] == twin[0][1][0] + 3
    shorter = [line.rpartition(";")[0] for line in STOCK_LIST]
    assert 'no column "Saldo"' in warnings(export(shorter, "--choices", saved, history=LEDGER))
    renamed = [STOCK_LIST[0].replace("Saldo", "Ligt er"), *STOCK_LIST[1:]]
    assert 'what is "Ligt er"' in export(renamed, "--choices", saved, history=LEDGER).error


def test_saving_choices_costs_no_other_file(export, tmp_path):
    (case := tmp_path / "case.json").write_text('{"horizon": 4}')
    assert "holds something else" in export(parts(), "--save-choices", case).error
    assert "must end in .json" in export(parts(), "--save-choices", tmp_path / "list.csv").error
    assert "holds no choices" in export(parts(), "--choices", case).error
    assert case.read_text() == '{"horizon": 4}'


def test_a_choice_on_the_reading_tab_of_a_solved_copy_takes_effect(export, command, tmp_path):
    copy = tmp_path / "copy.xlsx"
    export(parts("Voorr.;Ligt er", SHOP, OWN), "--out", copy)
    workbook = openpyxl.load_workbook(copy)
    rows = reading_table(workbook)
    assert [cell.value for cell in rows["Stock (parts)"][2:5]] == [
        *('Stock; was "Voorr."', "guessed", "340; 612; 95")
    ]
    rows["Ligt er"][1].value = "Stock"
    workbook.save(copy)
    assert plans(command("solve", copy, "--json")) == plans(export(parts("Stock", OWN)))


@pytest.mark.parametrize(
    ("lines", "choices"),
    [
        (parts("Z", "X-1|X-2|X-3"), ["Part=Ignore", "Z=Part"]),
        (parts("Description", "Pump|Fan|Valve"), ["Description=Part"]),
        (["Part;Item no;Price", "Pump;KL-1;10", "Fan;KL-2;20"], []),
        (parts("Stock;Total stock", SHOP, OWN), ["Total stock=Stock"]),
        (parts("Quantity", OWN), ["Quantity=Stock"]),
        (parts("Prijseenheid", "100"), []),
        (parts("Preiseinheit", "100"), []),
        (parts("X;Y", OWN, OWN), ["X=Stock", "Y=Stock"]),
        (parts("Stock;Stock", SHOP, OWN), ["Stock #2=Stock"]),
    ],
)
@pytest.mark.no_cover
def test_a_copy_reads_as_its_export_did(export, command, tmp_path, lines, choices):
    flags, copy = [f"--column={each}" for each in choices], tmp_path / "copy.xlsx"
    history = (
        moves("Quantity", USED)
        if "Z=Part" not in choices and "Description=Part" not in choices
        else None
    )
    found = export(lines, *flags, "--out", copy, history=history)
    assert plans(command("solve", copy, "--json")) == plans(found)
    assert plans(export(lines, "--choices", copy, history=history)) == plans(found)


def test_a_users_text_stays_text(export, command, tmp_path):
    export(parts("=1+1;\x1b[31m{0}", "=2+2", "7"), "--out", tmp_path / "copy.xlsx")
    row = reading_table(openpyxl.load_workbook(tmp_path / "copy.xlsx"))["=1+1"]
    assert [(cell.value, cell.data_type) for cell in row[::4]] == [("=1+1", "s"), ("=2+2", "s")]
    shown = command("read", tmp_path / "list.csv").out
    assert ("[31m{0}" in shown, "\x1b" in shown) == (True, False)


def test_every_meaning_in_a_drop_down_is_understood():
    study = studies.for_tables()
    names, offered = Names(study.input_tables[0].columns), meanings(study.input_tables)

    def meaning(text):
        return all_choices(starting_from(table_of([Answer("x", text)], "")))[0].meaning

    for text in offered[OF_PARTS]:
        found = names.target(meaning(text))
        assert found, text
        if isinstance(found, Meaning):
            assert text.startswith(found.field.label) and parse_unit(found.unit, found.field), text
    assert [text for text in offered[OF_HISTORY] if not chosen_key(meaning(text))] == []


def test_a_tab_is_asked_for_and_can_be_chosen(command, export, tmp_path):
    def solve(*more):
        return command("solve", tmp_path / "a.xlsx", "--json", *SET, *more)

    twin = plans(export(parts("Stock", OWN)))
    book(tmp_path / "a.xlsx", Side=parts()[:2], Main=parts("Stock", OWN))
    assert 'Which is to be read: "Main" (4 rows) or "Side" (2 rows)?' in solve().error
    assert plans(solve("--tab=main", "--save-choices", tmp_path / "c.json")) == twin
    assert plans(solve("--choices", tmp_path / "c.json")) == twin
    assert 'there is no tab "Mian"' in solve("--tab=Mian").error
    unknown = parts("Stock", OWN)
    book(tmp_path / "a.xlsx", Side=parts()[:2], Main=["Kenmerk" + unknown[0][4:], *unknown[1:]])
    assert '--tab "Main"' in solve().error
    assert plans(solve("--tab=Main", "--column=Kenmerk=Part")) == twin


def test_the_tab_of_a_history_can_be_chosen(command, export, tmp_path):
    tabs = {"Old": moves("Quantity", "2|0|6|3|0|1"), "New": moves("Quantity", USED)}
    both, apart = book(tmp_path / "a.xlsx", Parts=LIST, **tabs), book(tmp_path / "b.xlsx", **tabs)
    for run in (
        lambda *more: command("solve", both, "--json", *SET, *more),
        lambda *more: export(LIST, "--history", apart, *more),
    ):
        assert '--history-tab "Old"' in run().error
        assert totals(run("--history-tab=New")) == ALL
        assert totals(run("--history-tab=Old")) == WITHOUT_THE_SECOND_AND_FIFTH


@pytest.mark.parametrize(("typed", "is_solved"), [("2", True), ("", False)])
def test_the_shortcut_asks_in_its_window(command, export, tmp_path, monkeypatch, typed, is_solved):
    defaults = [each.removeprefix("--set=").replace("=", ";") for each in SET]
    case = book(tmp_path / "a.xlsx", Inputs=defaults, Parts=parts("Available", SHOP))
    monkeypatch.setattr("builtins.input", lambda prompt: typed)
    assert shortcut.solve_and_open(case) == (tmp_path / "a solved.xlsx").exists() == is_solved
    if is_solved:
        command("--version")  # This takes what the shortcut printed.
        found = command("solve", tmp_path / "a solved.xlsx", "--json")
        assert plans(found) == plans(export(parts("Stock", SHOP)))
