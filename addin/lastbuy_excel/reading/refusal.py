"""The one way in which input is turned down."""

from collections.abc import Iterable, Sequence

_LISTED, _NAMED = 40, 5


class Refusal(Exception):
    """Everything that is wrong with the input, a sentence each."""

    def __init__(self, complaints: str | Iterable[str]) -> None:
        listed = [complaints] if isinstance(complaints, str) else complaints
        self.complaints = tuple(dict.fromkeys(listed))
        super().__init__(self.complaints)

    def __str__(self) -> str:
        lines = list(self.complaints[:_LISTED])
        if len(self.complaints) > _LISTED:
            lines.append(f"... and {len(self.complaints) - _LISTED:,} more.")
        return "\n".join(lines)


class Unreadable(ValueError):
    """One value that cannot be read. The text says why, and the caller adds where."""


def some(names: Sequence[str], most: int = _NAMED) -> str:
    """List the first names. Unlike `first_few`, end in "and others" and not in a count."""
    shown = ", ".join(names[:most])
    return f"{shown} and others" if len(names) > most else shown
