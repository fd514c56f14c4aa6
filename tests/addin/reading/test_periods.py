from datetime import date, datetime

import pytest

from lastbuy.support import Period
from lastbuy_excel.reading.text.periods import period_in, periods_in

SPELLINGS = {
    (2024, 3, 1): "2024-03|2024/3|2024.03|202403|2024M03|2024003|03.2024|3/2024|003.2024|03-24|"
    "mrt-24|MAR24|Mar '24|March 2024|maart 2024|März 2024|Mrz 24|2024 mrt|24-Mar|2024-Mar|"
    "P03 2024|Verbruik 2024-03|Usage Mar 2024|mrt-24 (st)|Demand (2024-03)",
    (2024, 4, 3): "Q2 2024|2024-Q2|2024Q2|Q2-24|2Q24|K2 2024|Kw2 2024|2e kwartaal 2024|Q2/2024|"
    "Quarter 2 2024|FY24 Q2",
    (2024, 7, 6): "H2 2024|2024-H2",
    (2024, 1, 12): "2024|FY2024|FY24|Verbruik 2024|Jaar 2024|2024 usage",
    (2024, 3, 0): "2024-03-01|01.03.2024|1-3-2024|20240301|1 mrt 2024|01-Mar-24|01.03.24|45352|"
    "2024-03-01 00:00:00|2024-03-01T10:00:00",
}


@pytest.mark.parametrize(("expected", "texts"), SPELLINGS.items())
def test_spellings(expected, texts):
    period = Period(date(*expected[:2], 1), expected[2])
    assert {text: period_in(text) for text in texts.split("|")} == dict.fromkeys(
        texts.split("|"), period
    )


def test_what_excel_made_of_a_period():
    found = [3.2024, 2024.03, 202403.0, 1.202, 2024.1, 2024.0]
    assert [str(period_in(value)) for value in found] == [
        *["2024-03"] * 3,
        "2020-01",
        "2024-10",
        "2024",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Prijs 2024",
        "Stock 2024",
        "2024-13",
        "Q5 2024",
        "1000",
        "Mark 24",
        "12",
        "2000,5",
        "A-2024",
        "",
    ],
)
def test_others_are_no_period(text):
    assert period_in(text) is None


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([datetime(2024, 2, 1), datetime(2024, 1, 1)], "2024-02 2024-01"),
        (["31.03.2024", "30.06.2024", "31.12.2024"], "2024-Q1 2024-Q2 2024-Q4"),
        (["2023-12-31", "2024-12-31"], "2023 2024"),
        (["01/02/2024", "01/03/2024", "01/04/2024"], "2024-02 2024-03 2024-04"),
        (["2/1/2024", "3/1/2024", "4/1/2024"], "2024-02 2024-03 2024-04"),
        (["02/03/2024", "02/13/2024"], "2024-02-03 2024-02-13"),
        (["02/03/2024", "04/05/2024"], "None None"),
        (["KW1 2024", "KW5 2024"], "2024-01-04 2024-02-01"),
        (["mrt-24", date(2024, 4, 1)], "2024-03 2024-04"),
    ],
)
def test_neighbours_settle_what_each_means(values, expected):
    assert " ".join(map(str, periods_in(values))) == expected
