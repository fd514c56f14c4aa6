"""The decision that a set of inputs leads to."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from lastbuy._errors import refusal
from lastbuy.advice._advise import Advice, advise, choose
from lastbuy.advice._pricer import Pricer
from lastbuy.advice._timing import default_method, timing_of
from lastbuy.buy._solve import search_for
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._method import Method, usual_method
from lastbuy.buy.search._search import Search
from lastbuy.modification._inputs import Modification

_NESTED = "modification."


class Decision(NamedTuple):
    """What a scenario leads to under its own method.

    Attributes
    ----------
    modify_at : int | None
        The interval to modify in; None without a modification, and horizon + 1 for never.
    quantity : int
        The parts to order.
    ltb_cost : float
        The expected cost until the modification, in today's money.
    modification_cost : float
        The expected cost from the modification on, in today's money.
    """

    modify_at: int | None
    quantity: int
    ltb_cost: float
    modification_cost: float

    @property
    def total(self) -> float:
        """The expected cost before and after modifying together."""
        return self.ltb_cost + self.modification_cost

    @property
    def choice(self) -> object:
        """The moment to modify and the quantity. A turning point is where either changes."""
        return self.modify_at, self.quantity


@dataclass(frozen=True)
class Scenario:
    """One question, whose inputs can be varied by key.

    Parameters
    ----------
    part : Part
        The old part.
    modification : Modification, optional
        The new part. Its keys start with `modification.`.
    method : {"thesis", "optimal", "base-stock", "advice"}, optional
        The method, as for `time_modification`. If none is given, it holds that function's default.
        Under `advice`, every decision and plan is the advice, and `part` holds the `advised_part`.
    quantity : int, optional
        A fixed order: 0 once the last order is past.
    advised_part : Part, optional
        The part as the advice should see it, if that knows more than the method can use.

    Examples
    --------
    >>> from lastbuy import examples
    >>> Scenario(examples.brake_chopper()).changed({"demand": 2}).decide().quantity
    20
    """

    part: Part
    modification: Modification | None = None
    method: Method = None  # type: ignore[assignment]  # `__post_init__` replaces None.
    quantity: int | None = None
    advised_part: Part | None = None

    def __post_init__(self) -> None:
        method = self.method or default_method(self.modification) or usual_method(self.part)
        object.__setattr__(self, "method", method)
        if method == "advice" and self.advised_part:
            object.__setattr__(self, "part", self.advised_part)
            object.__setattr__(self, "advised_part", None)

    def decide(self) -> Decision:
        """Return the best order and moment to modify under the scenario's method."""
        search, is_advice = _search(self.part, self.method, self.quantity), self.method == "advice"
        own = Pricer(search, self.modification, by_method=not is_advice)
        if self.modification is None:
            kept = own.keep("last-buy", self.quantity, dispose=is_advice)
            return Decision(None, kept.quantity, kept.cost, 0.0)
        advised = choose(own, self.quantity)[0] if is_advice else None
        best = timing_of(own, self.quantity, every_date=False, best=advised).best
        return Decision(best.modify_at, best.quantity, best.ltb_cost, best.modification_cost)

    def advise(self) -> Advice:
        """Return the result of `advise`, in which the method plays no role."""
        return advise(self.advised_part or self.part, self.modification, quantity=self.quantity)

    def value(self, key: str) -> float:
        """Return the number that the input `key` has now; of a list, the mean."""
        value = self._given(key)
        if not isinstance(value, int | float | tuple) or key == "price_breaks":
            raise refusal(key, "is not a number that can be varied")
        return float(np.mean(value))

    def changed(self, changes: Mapping[str, float]) -> "Scenario":
        """Return a copy with `changes`, by key. A list is scaled to have the value as its mean."""
        own: dict[str, Any] = {}
        nested: dict[str, Any] = {}
        for key, value in changes.items():
            given = self._given(key)
            scaled = isinstance(given, tuple) and self.value(key) > 0
            new = tuple(item * value / self.value(key) for item in given) if scaled else value
            (nested if key.startswith(_NESTED) else own)[key.removeprefix(_NESTED)] = new
        modification = self.modification and self.modification.replace(**nested)
        part, advised = self.part.replace(**own), self.advised_part
        if advised and "demand" in own and self.value("demand"):  # It keeps its own level.
            factor = changes["demand"] / self.value("demand")
            own["demand"] = (np.array(advised.demand) * factor).tolist()
        advised = advised and advised.replace(**own)
        return replace(self, part=part, modification=modification, advised_part=advised)

    def _given(self, key: str) -> Any:
        owner = self.modification if key.startswith(_NESTED) else self.part
        if owner is None or key.removeprefix(_NESTED) not in type(owner).model_fields:
            raise refusal(key, "is not an input")
        return getattr(owner, key.removeprefix(_NESTED))


@lru_cache(maxsize=4)
def _search(part: Part, method: Method, quantity: int | None) -> Search:
    """Keep the last few searches, so that a sweep of the new part solves the bridges once."""
    return search_for(part, method, quantity)
