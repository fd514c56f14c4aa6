"""What to do, in a few words."""

from functools import lru_cache

from lastbuy._message import Message, in_interval


def ordering(quantity: int, dispose: int = 0) -> str:
    """Say what happens to the stock now."""
    if dispose and quantity:
        return f"buy {quantity:,} and dispose of {dispose:,} of them"
    if dispose:
        return f"dispose of {dispose:,}"
    return f"buy {quantity:,}" if quantity else "buy none"


@lru_cache(maxsize=4096)  # The rows of a long list share a few texts.
def then_modifying(order: str, modify_at: int | None, kind: str, first_interval: int = 1) -> str:
    """Add the modification, if there is one, to the words for an order. Those may be empty."""
    if kind == "modify-when-needed":
        when = "when needed"
    elif modify_at is None:
        return order
    elif modify_at == 1:
        return "modify now"
    else:
        when = in_interval(modify_at + first_interval - 1)
    return Message("{} and modify {}", order, when) if order else Message("modify {}", when)
