"""One small list and its history, with further columns as exports have them."""

from itertools import cycle

SET = [
    f"--set={change}"
    for change in (
        *("interval length=3", "horizon (years)=3", "holding cost (% of price per year)=15"),
        *("repairable=no", "backorder cost=50000"),
    )
]
BASE = "KL-1;0.8;8200", "KL-2;2.4;1450.5", "KL-3;0.5;14900"
OWN, SHOP = "3|6|1", "340|612|95"
LIST = "Part;Price;Stock", "KL-1;8200;3", "KL-2;1450.5;6"
_MOVES = (
    *("KL-1;2023-01-17", "KL-2;2023-03-06", "KL-2;2023-09-21"),
    *("KL-1;2024-02-13", "KL-2;2024-07-02", "KL-1;2024-12-19"),
)
USED = "2|4|6|3|5|1"
ALL, ONE_EACH, WITHOUT_THE_SECOND_AND_FIFTH = [2 + 3 + 1, 4 + 6 + 5], [3, 3], [2 + 3 + 1, 6]


def _with(first, lines, headings, columns):
    cells = zip(lines, *(cycle(column.split("|")) for column in columns), strict=False)
    return [";".join(filter(None, [first, headings])), *map(";".join, cells)]


def parts(headings="", *columns):
    """The list with further columns. Each has its cells between bars, repeated as needed."""
    return _with("Part;Demand per year;Price", BASE, headings, columns)


def moves(headings="", *columns, first="Part;Date"):
    return _with(first, _MOVES, headings, columns)


def plans(run):
    return [
        (row["part"], row.get("error") or (row["quantity"], round(row["cost"], 2)))
        for row in run.json["parts"]
    ]


def totals(run):
    return [row["total"] for row in run.json["history"]]


def warnings(run):
    return " ".join(run.json["warnings"])
