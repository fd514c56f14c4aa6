from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lastbuy_excel.reading.refusal import Unreadable
from lastbuy_excel.reading.text.numbers import decimal_mark, parse_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("14.898,97", 14898.97),
        ("€ 14,898.97", 14898.97),
        ("14 898,97", 14898.97),
        ("14\xa0898,97\xa0€", 14898.97),
        ("€ 12.500,-", 12500),
        ("EUR 12500", 12500),
        ("150,00-", -150),
        ("(150.00)", -150),
        ("€ -1.234,50", -1234.5),
        ("0,125", 0.125),
        ("0.125", 0.125),
        ("5,5%", 0.055),
        ("83.3 %", 0.833),
        ("5/6", 5 / 6),
        ("1,25E+04", 12500),
        ("1.234.567", 1234567),
        ("1234.567", 1234.567),
    ],
)
def test_spellings(text, number):
    assert parse_number(text, None)[0] == number


@pytest.mark.parametrize(
    "text",
    [
        "12.500",
        "12,500",
        "1,23,456",
        "1.2.3",
        "12 50",
        "NaN",
        "inf",
        "1e999",
        "5/0",
        "--5",
        "$$5",
        "5k",
        "1_000",
        "٣",
    ],
)
def test_refused(text):
    with pytest.raises(Unreadable):
        parse_number(text, None)


@pytest.mark.parametrize(("others", "number"), [(["0,125", "44"], 12500), (["14,898.97"], 12.5)])
def test_other_numbers_settle_an_ambiguous_one(others, number):
    assert parse_number("12.500", decimal_mark(others))[0] == number


def test_numbers_that_disagree_settle_nothing():
    assert decimal_mark(["0,125", "0.5"]) is None


@st.composite
def written(draw):
    """(text, its decimal mark, the number)"""
    places, mark = draw(st.integers(0, 4)), draw(st.sampled_from(".,"))
    number = Decimal(draw(st.integers(0, 10**10))).scaleb(-places)
    group = draw(st.sampled_from(["", " ", "\xa0", "\u202f", ",."[mark == ","]]))
    digits = f"{number:,.{places}f}".translate({ord(","): group, ord("."): mark})
    money = draw(st.sampled_from(["{}", "€ {}", "€{}", "{} EUR", "EUR\xa0{}"]))
    sign = draw(st.sampled_from(["{}", "-{}", "{}-", "({})"]))
    return money.format(sign.format(digits)), mark, float(number if sign == "{}" else -number)


@given(written())
def test_any_way_of_writing_reads_back(case):
    text, mark, number = case
    assert parse_number(text, mark)[0] == number


@given(written())
def test_without_context_it_is_right_or_refused(case):
    text, _, number = case
    try:
        assert parse_number(text, None)[0] == number
    except Unreadable as reason:
        assert "ambiguous" in str(reason)


@given(st.text("0123456789.,-+()%/ eE€"), st.sampled_from([None, ".", ","]))
def test_any_text_gives_a_finite_number_or_a_reason(text, mark):
    try:
        assert abs(parse_number(text, mark)[0]) < float("inf")
    except Unreadable as reason:
        assert str(reason).startswith("is ")
