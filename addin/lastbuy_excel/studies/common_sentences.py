"""Sentences that several studies have: on ties, and on inputs that are not used."""

from collections.abc import Iterable, Iterator, Mapping

from lastbuy.support import Message
from lastbuy_excel.declaration.form import Form
from lastbuy_excel.declaration.wording import money
from lastbuy_excel.reading.inputs.values import Values

Idle = dict[str, str]
"""The key of each input that plays no part, with the reason."""


def is_tie(cost: float, advised: float) -> bool:
    """Say whether a cost is within 1% of that of the advice."""
    return abs(cost - advised) <= 0.01 * abs(advised)


def cost_against(cost: float, advised: float, *, allowed: bool = True) -> str:
    """Word a cost by its difference from the advice. What misses a target is never a tie."""
    if abs(cost - advised) < 0.005:
        return "the same"
    difference = Message("{} {}", money(abs(cost - advised)), "more" if cost > advised else "less")
    tie = allowed and is_tie(cost, advised)
    return Message("about the same ({})", difference) if tie else difference


def given_among(values: Values, keys: Iterable[str]) -> list[str]:
    """Return the keys that have a value. A workbook shows the defaults, so those do not count."""
    fields, given = values.form.fields, (key for key in keys if key in values)
    return [key for key in given if key not in fields or values[key] != fields[key].default]


def not_used(values: Values, reason: str, *keys: str) -> Iterator[str]:
    """Yield a warning on those of these inputs that are given."""
    return unused(values.form, dict.fromkeys(given_among(values, keys), reason))


def unused(form: Form, reasons: Mapping[str, str]) -> Iterator[str]:
    """Yield a warning for each reason why inputs, given by their keys, are not used."""
    tables = {table.key: f"The table {table.label}" for table in form.input_tables}
    by_reason: dict[str, list[str]] = {}
    for key, reason in reasons.items():
        by_reason.setdefault(reason, []).append(tables.get(key) or form.fields[key].label)
    for reason, (*others, last) in by_reason.items():
        subject = f"{', '.join(others)} and {last} are" if others else f"{last} is"
        yield f"{subject} not used, since {reason}."
