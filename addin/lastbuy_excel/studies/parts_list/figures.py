"""The single results of a parts list."""

from collections.abc import Iterator
from operator import attrgetter

from lastbuy_excel.declaration.outputs import Figure
from lastbuy_excel.studies.parts_list.case import Case

_TOTALS = (
    ("purchase", "Purchase now", "money"),
    ("cost", "Expected total cost", "money"),
    ("availability", "System availability", "percent"),
)


def _totals(path: str, prefix: str = "", suffix: str = "") -> Iterator[Figure[Case]]:
    """Declare the totals that the case holds at `path`. Keys get `prefix`, and labels `suffix`."""
    for key, label, style in _TOTALS:
        yield Figure(prefix + key, label + suffix, style, attrgetter(f"{path}.{key}"))


FIGURES: tuple[Figure[Case], ...] = (
    Figure("solved", "Parts solved", "count", lambda case: len(case.plan.solved)),
    Figure("failed", "Parts that failed", "count", lambda case: len(case.failed)),
    *_totals("plan"),
    Figure("gap", "The most that another split could gain", "percent", lambda case: case.plan.gap),
    *_totals("plan.advised", prefix="advice_", suffix=", as advised"),
    Figure(
        "investment",
        "Investment in modifications",
        "money",
        lambda case: sum(row.investment for row in case.plan.advice if row),
    ),
)
