"""The methods, and which inputs each of them can take."""

from typing import Literal

from lastbuy._errors import Fault, InputError, refusal
from lastbuy.buy.part._inputs import Part

Method = Literal["thesis", "optimal", "base-stock", "advice"]
METHODS: tuple[Method, ...] = ("thesis", "optimal", "base-stock", "advice")

_DEFAULTS = {key: field.default for key, field in Part.model_fields.items()}
_FIELD_CONDITIONS = (
    "return_yield",
    "return_lead_time",
    "repair_lead_time",
    "repair_mode",
    "variance_to_mean",
)
_TERMS = ("minimum_order", "pack_size", "price_breaks", "purchase_limit")
_NOT_IN_THESIS = ("demand_uncertainty", "tolerated_shortage", "repair_until", "harvest")
_ONLY_OPTIMAL = ("on_sale_until", "delivery_time", "extension", "storage_loss", "shelf_life")


def _in_use(part: Part, keys: tuple[str, ...]) -> list[str]:
    """Return those of the `keys` for which the part does not have the default."""
    values = part.__dict__
    return [
        key
        for key in keys
        if (value := values[key]) != (default := _DEFAULTS[key])
        and not (isinstance(value, tuple) and set(value) == {default})
    ]


def _beyond(part: Part, method: Method) -> list[str]:
    """Return the inputs in use that the method lacks."""
    if method in ("optimal", "advice"):
        return []
    keys = [] if part.second_source_price is None else ["second_source_price"]
    keys += _in_use(part, _ONLY_OPTIMAL)
    if method == "base-stock":
        return keys
    keys += ["stock"] * (part.stock < 0)
    varying = [
        key
        for key in ("repair_cost", "backorder_cost")
        if isinstance(values := getattr(part, key), tuple) and len(set(values)) > 1
    ]
    return varying + _in_use(part, _FIELD_CONDITIONS + _NOT_IN_THESIS) + keys


def methods_for(part: Part) -> tuple[Method, ...]:
    """Return the methods that can solve a part.

    Parameters
    ----------
    part : Part
        Any part.

    Returns
    -------
    tuple of str
        The methods that have every input that the part uses, the simplest first. "advice" takes
        the repair rule of "optimal", and is not listed.

    Examples
    --------
    >>> import lastbuy
    >>> methods_for(lastbuy.examples.brake_chopper().replace(repair_until=20))
    ('base-stock', 'optimal')
    """
    order: tuple[Method, ...] = ("thesis", "base-stock", "optimal")
    return tuple(method for method in order if not _beyond(part, method))


def usual_method(part: Part) -> Method:
    """Return `thesis`, or `optimal` for a part that uses anything that the thesis does not."""
    unpriced = part.backorder_cost is None or part.repair_cost is None
    return "optimal" if unpriced or _in_use(part, _TERMS) or _beyond(part, "thesis") else "thesis"


def rule_of(method: Method) -> Method:
    """Return the method whose repair rule this one follows."""
    return "optimal" if method == "advice" else method


def checked_method(part: Part, method: Method | None) -> Method:
    """Return the `method` or the part's default. Raise `InputError` on each input that it lacks."""
    method = usual_method(part) if method is None else method
    if method not in METHODS:
        raise refusal("method", f"must be one of {', '.join(METHODS)}, not {method!r}")
    if keys := _beyond(part, method):
        able = " or ".join(map(repr, reversed(methods_for(part))))
        reason = f"is a field condition that the method {method!r} lacks; choose {able}"
        raise InputError(Fault(key, reason) for key in keys)
    return method
