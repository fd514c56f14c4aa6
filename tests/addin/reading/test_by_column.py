"""A list that is read by column gives what the whole reader gives row by row."""

import math
from random import Random

import pytest
import xlsxwriter
from hypothesis import given as for_all
from hypothesis import strategies as st

from lastbuy import InputError
from lastbuy_excel.reading.inputs.whole_columns import ODD, given_column, lone_value
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.reading.text.numbers import plain_numbers, readings
from lastbuy_excel.solving import Solved, with_changes
from lastbuy_excel.sources import read_file
from lastbuy_excel.studies.last_time_buy.model import setting

DEFAULTS = {
    "interval length": 3,
    "horizon years": 2,
    "holding cost % of price per year": 15,
    "repair cost of price": 0.4,
    "backorder cost per year": 9000,
    "salvage value": 50,
    "repair yield": 0.8,
    "interest rate per year": 0.05,
}
# For each column, usual cells and odd ones.
COLUMNS = {
    "Demand per year": ([0.5, 2, 0, "1,25"], ["", -1, "#N/A", "1; 2", "3 st", 1e20, "50%"]),
    "Price": ([100, 8200.5, "950,25"], ["", 0, 10, "1.450", "€ 80", "x", 1e18, 2e7]),
    "Stock": ([0, 1, 3], ["", 1.5, -2, "2,0", 2e9]),
    "Repair yield": ([0.6, 0.9, 0, ""], [83, "70%", 1.2]),
    "Repair cost": (["", 30], ["10%", (0.1, "0%"), (0.1, "0.0"), "1;2;3;4;5;6;7;8"]),
    "Salvage value (% of price)": (["", 10], [120, 0.5, (0.5, "0%"), -20]),
    "Holding cost (x 1000 EUR per year)": (["", 0.02], [(20, "#,##0,"), "a"]),
    "Interval length": ([""], [1, 6, 5, 0]),
    "Horizon (years)": (["", 1], [0.3, 3, 900]),
    "Interest rate per year": (["", 0.03], [1, 5]),
    "Repairable": ([""], ["no", "yes", "maybe"]),
    "Ageing": ([""], [0.01, 0]),
    "Method": (["", "optimal"], ["thesis", "best"]),
    "Second source price": ([""], [40, 20000]),
    "Failures observed": ([""], [3]),
    "Time observed": ([""], [4]),
    "Demand uncertainty": ([""], [0.4]),
    "Minimum availability": (["", 0.9], [1]),
    "Price unit": ([1], [10, 0]),
}


def row_by_row(listed, index):
    try:
        values = listed.values(index)
        in_full = listed._in_full(index, values)
        return setting(values).scenario, in_full.warnings
    except Refusal as refusal:
        return refusal.complaints[0] if index in listed.table.doubts else " ".join(
            refusal.complaints
        ), ()
    except InputError as error:
        return listed.explain(index, error), ()


def by_column(listed, index, part):
    try:
        return part.error or listed.scenarios[part.place], part.warnings
    except InputError as error:
        return listed.explain(index, error), ()


@pytest.mark.parametrize("seed", range(8))
def test_both_ways_agree(tmp_path, seed):
    draw = Random(seed)
    headings = [*list(COLUMNS)[:2], *draw.sample(list(COLUMNS)[2:], 6 + seed)]
    path = tmp_path / "list.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Part", *headings])
        for row in range(1, 301):
            sheet.write(row, 0, draw.choice([f"P-{row}"] * 20 + [row, "", "#REF!"]))
            for column, heading in enumerate(headings, 1):
                cell = draw.choice(COLUMNS[heading][draw.random() < 0.08])
                value, look = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.write(row, column, value, book.add_format({"num_format": look}))
    study, given, _ = read_file(path)
    listed = Solved(study, with_changes(study, given, DEFAULTS.items())).case.listed
    for index, part in enumerate(listed.parts):
        # By their text, since 3 equals 3.0 but a kernel minds.
        assert repr(by_column(listed, index, part)) == repr(row_by_row(listed, index))
    assert 50 < sum(bool(part.error) for part in listed.parts) < 250
    rows = listed.table.rows
    for key in rows.columns:
        for row, value in zip(rows, given_column(rows, key), strict=True):
            assert value is ODD or value == (None if row[key].blank else lone_value(row[key]))


@for_all(st.lists(st.text("0019.,", max_size=7) | st.text("01.,- \n%e٣", max_size=5), max_size=4))
def test_a_column_of_texts_gives_only_numbers_that_have_one_reading(texts):
    for text, number in zip(texts, plain_numbers(texts), strict=True):
        assert math.isnan(number) or {*readings(text)[:2]} - {None} == {number}


@pytest.mark.parametrize("odd", ["8.200", "8,200", "1.2.3", "", ".", "5%", "1\n2", None, True])
def test_one_odd_cell_leaves_the_others_of_its_column_alone(odd):
    found = plain_numbers(["0.125", odd, "12,5"]).tolist()
    assert (found[0], math.isnan(found[1]), found[2]) == (0.125, True, 12.5)
