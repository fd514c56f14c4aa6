"""No count is assumed while a column of a history may hold the count or the kind."""

import pytest

from tests.addin.reading.exports import (
    ALL,
    LIST,
    ONE_EACH,
    USED,
    WITHOUT_THE_SECOND_AND_FIFTH,
    moves,
    plans,
    totals,
    warnings,
)

ISSUES = WITHOUT_THE_SECOND_AND_FIFTH


@pytest.fixture
def count(export, command, tmp_path):
    """Counts a history, and checks that its solved copy counts the same."""

    def run(history, *more, copied=False):
        out = ["--out", tmp_path / "copy.xlsx"] * copied
        found = export(LIST, *more, *out, history=history)
        if copied:
            assert plans(command("solve", tmp_path / "copy.xlsx", "--json")) == plans(found)
        return found

    return run


@pytest.mark.parametrize("heading", ["Qty used", "Aantal verbruikt", "No. replaced", "Stock out"])
def test_a_heading_that_speaks_of_use_is_guessed(count, heading):
    found = count(moves(heading, USED))
    assert totals(found) == ALL
    assert found.json["warnings"][0].startswith(f'Guessed: "{heading}" is the history\'s Quantity.')


@pytest.mark.parametrize("heading", ["Jumlah", "Amount", "Pcs", "Units per order", "Stock change"])
def test_any_other_column_of_numbers_is_asked_about(count, heading):
    history = moves(heading, USED)
    assert f'what is "{heading}" (2; 4; 6)?' in count(history).error
    assert totals(count(history, f"--column={heading}=Quantity")) == ALL
    assert totals(count(history, f"--column={heading}=Ignore")) == ONE_EACH


def test_one_question_for_several_columns_of_numbers(count):
    history = moves("X;Y", "7|8", USED)
    assert '"X" (7; 8) or "Y" (2; 4; 6)' in count(history).error
    assert totals(count(history, "--column=Y=Quantity", copied=True)) == ALL


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("Work order", USED), ("Hull no", USED), ("Running hours", USED), ("X", "4000123|4000177")],
)
def test_a_failure_log_needs_no_question(count, heading, cells):
    found = count(moves(heading, cells))
    assert (totals(found), "each row of the history counts as one" in warnings(found)) == (
        ONE_EACH,
        True,
    )


@pytest.mark.parametrize(
    ("heading", "out", "into"),
    [
        ("Transaction Type", "Issue", "Receipt"),
        ("Direction", "OUT", "IN"),
        ("Soort", "Uitgifte", "Ontvangst"),
        ("Status", "Goods issue", "Transfer out"),
        ("Bew", "261", "101"),
        ("Bewegungsartentext", "WA für Auftrag", "WE Wareneingang"),
        ("Bij/Af", "Af", "Bij"),
        ("Movement type", "261 GI for order", "102 GR reversal"),
        ("SHKZG", "H", "S"),
        ("Debit/Credit Ind.", "H", "S"),
    ],
)
def test_only_issues_count(count, heading, out, into):
    found = count(moves(f"Quantity;{heading}", USED, f"{out}|{into}|{out}"), copied=into == "S")
    assert totals(found) == ISSUES
    assert f"type {out} count as demand; those of type {into} do not" in warnings(found)


def test_kinds_that_are_not_known_are_asked_about_and_can_be_chosen(count):
    history = moves("Quantity;Mutatiesoort", USED, "Naar schip|Van werf|Naar schip")
    assert '"Naar schip" (4 rows), "Van werf" (2 rows)' in count(history).error
    assert totals(count(history, "--set=movement types=naar schip", copied=True)) == ISSUES
    assert totals(count(history, "--set=movement types=Naar schip; Van werf")) == ALL
    chosen = "--kind=Naar schip=Counts as demand", "--kind=Van werf=Ignore"
    assert totals(count(history, *chosen, copied=True)) == ISSUES
    assert '"Yes" is not Counts as demand' in count(history, chosen[0], "--kind=Van werf=Yes").error


def test_a_return_is_asked_about_and_may_cancel(count):
    history = moves("Quantity;Activity", USED, "Issue|Issue|Issue|Issue|Return|Issue")
    assert '"Return" (1 row)' in count(history).error
    assert totals(count(history, "--kind=Return=Cancels demand")) == [6, 4 + 6 - 5]


def test_a_column_that_may_hold_kinds(count):
    assert 'what is "Type" (I; R)?' in count(moves("Quantity;Type", USED, "I|R")).error
    for heading, cells in ("Type", "Electrical|Mechanical"), ("Ship", "Tromp|Evertsen"):
        found = count(moves(f"Quantity;{heading}", USED, cells))
        assert (totals(found), f'"{heading}"' in warnings(found)) == (ALL, True)
    assert totals(count(moves("Quantity;Transaction type", USED, "MAINT"))) == ALL
    assert totals(count(moves("Quantity;Remark", USED, "Replaced|Received late"))) == ALL


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Transaction type", "Issue|Issue for corrective maintenance"),
        ("Mutatiesoort", "Uitgifte preventief|Uitgifte correctief"),
        ("Order type", "Planned replacement|Corrective maintenance"),
        ("Type", "Corrective|Preventive"),
        ("Type", "LRU|SRU"),
        ("Issue", "Pump failure|Receiver failure"),
        ("Equipment", "HF receiver|Fuel transfer pump"),
        ("Action", "Replaced|Repaired|Scrapped"),
        ("Remark", "issue with seal|received damaged|used on board"),
        ("Warehouse", "101|201"),
        ("Ship", "261|262|263"),
    ],
)
def test_words_and_numbers_that_only_sound_like_a_transaction(count, heading, cells):
    assert totals(count(moves(f"Quantity;{heading}", USED, cells))) == ALL


def test_a_mistyped_choice_is_named(count):
    history = moves("Quantity;Type", USED, "Issue|Receipt|Issue")
    slips = "--kind=Isue=Ignore", "--column=Typ=Ignore", "--set=movement types=Issue; Scarp"
    said = warnings(count(history, *slips))
    assert [name in said for name in ('"Isue"', '"Typ"', '"SCARP"')] == [True] * 3


def test_a_mark_corrects_an_issue_and_halves_a_transfer(count):
    history = moves("MENGE;BWART;SHKZG", USED, "{0}", "H|H|H|H|S|H")
    for kind, expected in ("Z01", [6, 4 + 6 - 5]), ("311", [6, 4 + 6]):
        lines = [line.format(kind) for line in history]
        assert totals(count(lines, f"--set=movement types={kind}", copied=True)) == expected


def test_postings_without_a_type_or_a_sign_are_asked_about(count):
    history = moves("MENGE;MBLNR", USED, "|".join(map(str, range(4900001, 4900007))))
    assert "without a Movement type" in count(history).error
    assert totals(count(history, "--column=MBLNR=Document, only issues", copied=True)) == ALL


def test_receipts_in_a_column_of_their_own_or_by_their_sign(count):
    assert totals(count(moves("Qty in;Qty out", "|10|", "2||6|3||1"), copied=True)) == ISSUES
    signed = moves("Quantity", "-2|10|-6|-3|10|-1")
    assert "may be receipts" in count(signed).error
    assert (
        totals(count(signed, "--column=Quantity=Quantity, issues are negative", copied=True))
        == ISSUES
    )


def test_the_unit_of_entry(count):
    entered = "ERFMG;ERFME;BWART", USED, "BOX|EA|ST|EA|PC|EA", "261"
    (_, first), (_, second) = plans(count(moves(*entered)))
    assert "KL-1 is counted in the units box and piece" in first
    assert second == plans(count(moves("Quantity", USED)))[1][1]
    assert totals(count(moves(f"{entered[0]};MENGE;MEINS", *entered[1:], "10", "ST"))) == [30, 30]
    assert "KL-1 (box)" in warnings(count(moves("ERFMG;ERFME", USED, "BOX")))
    assert "no Unit of entry" in warnings(count(moves("ERFMG", USED)))


def test_the_part_is_found_by_its_values_and_the_date_is_asked_for(count, solve, tmp_path):
    history = moves("Quantity", USED, first='"what";"logged"')
    assert '--column "logged=Date"' in count(history).error
    assert totals(count(history, "--column=logged=Date")) == ALL
    case = {"part": "KL-2", "purchase_price": 10, "holding_cost": 1, "backorder_cost": 90}
    case |= {"horizon": 4, "interval_months": 3, "repairable": "no", "headings": {"logged": "Date"}}
    assert totals(solve(case, "--history", tmp_path / "history.csv")) == ALL[1:]


def test_dates_with_the_day_or_the_month_first(count):
    history = ["Part;Date", "KL-1;01/02/2024", "KL-1;05/03/2024"]
    for order, periods in ("day", 2), ("month", 5):
        found = count(history, f"--column=Date=Date, {order} first")
        assert found.json["history"][0]["periods"] == periods


def test_a_history_may_call_the_parts_by_their_description(export):
    lines = ["MPN;Description;Price", "X-1;Pump;10", "X-2;Valve;10"]
    history = [
        line.replace("KL-1", "Pump.").replace("KL-2", "Valve") for line in moves("Qty", USED)
    ]
    assert totals(export(lines, history=history)) == ALL


def test_ignoring_a_column_of_the_list_leaves_the_history_its_own(export):
    lines = ["Part;Price;Qty", "KL-1;10;7", "KL-2;10;7"]
    assert totals(export(lines, "--column=Qty=Ignore", history=moves("Qty", USED))) == ALL
