"""What the models raise when they refuse a question."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from lastbuy._message import missing


@dataclass(frozen=True)
class Fault:
    """One bad input.

    Attributes
    ----------
    key : str
        The key of the input, dotted for a nested one, as in `parts.3.purchase_price`.
    reason : str
        What is wrong with the input.
    """

    key: str
    reason: str

    def __str__(self) -> str:
        return f"{self.key}: {self.reason}" if self.key else self.reason


class InputError(ValueError):
    """The inputs are not allowed. `faults` lists every one that is wrong."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class TooLargeError(InputError):
    """The inputs are valid, but solving them would take too much time or memory."""


def refusal(key: str, reason: str) -> InputError:
    """Return the error, ready to raise, for the one input `key` and its `reason`."""
    return InputError([Fault(key, reason)])


def needed_for(purpose: str, keys: Iterable[str], given: Mapping[str, object]) -> list[Fault]:
    """Return a fault for each of the `keys` that has no value in `given`."""
    reason = missing(f"is missing, and {purpose} needs it")
    return [Fault(key, reason) for key in keys if given.get(key) is None]
