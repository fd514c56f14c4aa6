"""A scenario that is given by how it differs from another."""

from dataclasses import replace
from typing import NamedTuple

from lastbuy.advice._scenario import Scenario
from lastbuy.buy.part._method import Method

VARIABLE = (
    *("demand", "purchase_price", "holding_cost", "repair_cost", "repair_yield"),
    *("backorder_cost", "salvage_value", "interest_rate", "stock", "failed_stock"),
    *("variance_to_mean", "demand_uncertainty"),
)
"""The inputs in which variants may differ and still be solved in batches."""


class Variant(NamedTuple):
    """A scenario that is given as another one and a few figures of its own.

    In a long list, making each `Part` would take longer than solving it.

    Attributes
    ----------
    like : Scenario
        The scenario that holds all inputs that are not among the keys.
    keys : tuple[str, ...]
        The inputs of the part in which the variant differs.
    figures : tuple[float, ...]
        A number for each key. They are checked when the list is planned.
    """

    like: Scenario
    keys: tuple[str, ...]
    figures: tuple[float, ...]

    @property
    def method(self) -> Method:
        """The method of the scenario that the variant is like."""
        return self.like.method


def like_of(part: Scenario | Variant) -> Scenario:
    """Return the scenario that holds all of `part` but a variant's own figures."""
    return part.like if isinstance(part, Variant) else part


def in_full(part: Scenario | Variant) -> Scenario:
    """Return the scenario that `part` stands for. Raises `InputError` as `Part` does."""
    if isinstance(part, Scenario):
        return part
    changes = dict(zip(part.keys, part.figures, strict=True))
    like, advised = part.like, part.like.advised_part
    advised = advised and advised.replace(**changes)
    return replace(like, part=like.part.replace(**changes), advised_part=advised)
