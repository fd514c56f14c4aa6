from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from lastbuy_excel import studies
from lastbuy_excel.reading.cells import Grid
from lastbuy_excel.reading.inputs.given import Entry
from lastbuy_excel.reading.inputs.values import as_given
from lastbuy_excel.reading.refusal import Unreadable
from lastbuy_excel.reading.text.dates import parse_date
from lastbuy_excel.reading.text.number_formats import currency_in, format_shown, masked
from lastbuy_excel.reading.text.units import convert, parse_unit

FIELDS = studies.default().fields
DAYS = st.dates(date(1955, 1, 1), date(2200, 12, 31))
DUTCH = "januari februari maart april mei juni juli augustus september oktober november december"
PER_YEAR = {"year": 1, "quarter": 4, "month": 12, "week": 365.25 / 7, "day": 365.25}
WORDS = {
    "year": "year jaar Jahr yr annum",
    "quarter": "quarter kwartaal Quartal",
    "month": "month maand mnd Monat",
    "week": "week wk Woche",
    "day": "day dag Tag",
}


@given(
    DAYS,
    st.sampled_from(
        ["%Y-%m-%d", "%Y%m%d", "%d.%m.%Y", "%d-%m-%Y %H:%M", "%d %b %Y", "%Y/%m/%dT%H:%M:%S"]
    ),
)
def test_a_written_date_reads_back(day, pattern):
    assert parse_date(day.strftime(pattern)) == day


@given(DAYS)
def test_serials_and_dutch_months(day):
    serial = 36526 + (day - date(2000, 1, 1)).days  # Excel's own number for 1 January 2000
    named = f"{day.day} {DUTCH.split()[day.month - 1]} {day.year}"
    for value in serial, serial + 0.75, str(serial), named, datetime(*day.timetuple()[:3], 9):
        assert parse_date(value) == day


@given(DAYS, st.sampled_from(["%d/%m/%Y", "%m/%d/%Y"]))
def test_slashes_are_right_or_refused(day, pattern):
    if day.day > 12 or day.day == day.month:
        assert parse_date(day.strftime(pattern)) == day
    else:
        with pytest.raises(Unreadable, match="day or the month first"):
            parse_date(day.strftime(pattern))


@pytest.mark.parametrize(
    "value", [2035, "31-02-2035", "12-31-2035", "31 foo 2035", 1e9, "9" * 5000]
)
def test_what_is_no_date(value):
    with pytest.raises(Unreadable):
        parse_date(value)


@given(st.text("0123456789-./: TZdec", max_size=20) | st.floats())
def test_anything_gives_a_date_or_a_reason(value):
    try:
        assert isinstance(parse_date(value), date)
    except Unreadable as reason:
        assert str(reason).startswith(("is ", "could "))


def converted(value, text, key, months=3):
    known = {"interval_months": months, "purchase_price": 2000}
    return convert(value, parse_unit(text, FIELDS[key]), FIELDS[key], known)


@pytest.mark.parametrize(
    ("value", "unit", "key", "per_quarter"),
    [
        (5, "per quarter", "demand", 5),
        (1, "per week", "demand", 13.044643),
        (1, "per day", "demand", 91.3125),
        (8, "kwartalen", "horizon", 8),
        (0.1, "of price per year", "holding_cost", 50),
        (0.4641, "per year", "interest_rate", 0.1),
    ],
)
def test_conversions_by_hand(value, unit, key, per_quarter):
    assert converted(value, unit, key) == approx(per_quarter)


@given(
    st.sampled_from(sorted(WORDS)),
    st.floats(0.001, 0.02),
    st.sampled_from([1, 3, 6, 12]),
    st.data(),
)
def test_a_year_holds_the_same_in_any_unit(time, value, months, data):
    word, intervals = data.draw(st.sampled_from(WORDS[time].split())), 12 / months
    per = data.draw(st.sampled_from(["per {}", "/{}", "pro {}", "st/{}"])).format(word)
    assert converted(value, per, "demand", months) * intervals == approx(value * PER_YEAR[time])
    assert converted(value, word, "horizon", months) / intervals == approx(value / PER_YEAR[time])
    grown = (1 + converted(value, per, "interest_rate", months)) ** intervals
    assert grown == approx((1 + value) ** PER_YEAR[time])


@given(
    st.sampled_from(sorted(FIELDS)),
    st.lists(st.sampled_from(["per", "year", "%", "price", "x", "1000", "k", "EUR", "hours"])),
    st.sampled_from(["fortnight", "USD", "kg", "day month"]),
)
def test_a_word_that_is_not_understood_spoils_the_unit(key, known, other):
    assert parse_unit(" ".join([*known, other]), FIELDS[key]) is None


@pytest.mark.parametrize(
    ("unit", "key"),
    [
        ("EUR", "stock"),
        ("x 1000", "stock"),
        ("%", "demand"),
        ("per year", "purchase_price"),
        ("% of price", "holding_cost"),
        ("of price x 1000", "repair_cost"),
    ],
)
def test_units_that_do_not_fit(unit, key):
    assert parse_unit(unit, FIELDS[key]) is None


def parsed(value, key, unit="", number_format=""):
    cell = Grid([[value]], lambda *at: "A1", lambda *at: number_format).cell(0, 0)
    complaints = []
    found = as_given(Entry(FIELDS[key], (cell,), unit), complaints)
    return found[0][0] if found else complaints[0]


@pytest.mark.parametrize(
    ("unit", "amount"),
    [
        ("mln EUR", 2.5e6),
        ("x 1.000.000", 2.5e6),
        ("duizend euro", 2500),
        ("x 100", 250),
        ("per 10", 0.25),
        ("eurocent", 0.025),
        ("per 1000 st", 0.0025),
    ],
)
def test_scales(unit, amount):
    assert parsed(2.5, "purchase_price", unit) == amount


def test_a_share_of_the_price_is_at_most_three_times_it():
    assert parsed(3, "repair_cost", "of price") == 3
    assert "would be 3.5 times the price; write 3.5%" in parsed(3.5, "repair_cost", "of price")
    assert "would be 40 times the price" in parsed(40, "repair_cost", "of price")
    assert parsed(4, "repair_cost", "of price", "0%") == 4


def test_a_cell_that_is_shown_as_a_percentage():
    assert parsed(0.4, "repair_cost", "% of price", "0%") == parsed(40, "repair_cost", "% of price")
    assert parsed(1.2, "repair_cost", "% of price", "0%") == 1.2
    assert "ambiguous under a % heading" in parsed(0.4, "repair_cost", "% of price")
    assert "percentage where an amount is expected" in parsed(0.4, "repair_cost", "", "0.0%")


@pytest.mark.parametrize(
    ("number_format", "shown"),
    [
        ("000000", "004711"),
        ('"KL-"0', "KL-4711"),
        ("0-00", "47-11"),
        (r"00\.00\.00", "00.47.11"),
        ("##-####", "-4711"),
        ("#,##0.00", "4711"),
        ("General", "4711"),
        ("0.00E+00", "4711"),
    ],
)
def test_masks(number_format, shown):
    assert masked(4711, number_format) == shown


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("[$€-413] 0", "EUR"),
        ("[$$-409]0", "USD"),
        ("[$-409]0", None),
        ('0 "GBP"', "GBP"),
        ("[$CHF] 0", "CHF"),
        ("0_$", None),
        ("euros", "EUR"),
        ("Kleur", None),
    ],
)
def test_currencies(text, code):
    assert currency_in(text) == code


def test_a_look_as_a_format():
    assert [format_shown(text) for text in ("15 %", "12 500", "12-500", "1.5")] == [
        "0%",
        "",
        "00-000",
        "",
    ]
