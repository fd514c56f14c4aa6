"""Sentences that several studies have: on ties, and on inputs that are not used."""

from collections.abc import Iterator

from lastbuy.support import Message
from lastbuy_excel.declaration.wording import money
from lastbuy_excel.reading.inputs.values import Values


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


def not_used(values: Values, reason: str, *keys: str) -> Iterator[str]:
    """Yield a warning on those of these inputs that are given. A default does not count."""
    fields = (values.form.fields[key] for key in keys if key in values)
    if labels := [field.label for field in fields if values[field.key] != field.default]:
        *others, last = labels
        subject = f"{', '.join(others)} and {last} are" if others else f"{last} is"
        yield f"{subject} not used, since {reason}."
