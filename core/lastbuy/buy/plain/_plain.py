"""Plain parts: no budget, no supply but repair, and inputs that only the fleet changes.

Python takes longer to prepare such a part than the kernels take to solve it, so they do both. A
plain part that is never repaired may also have a target, a delivery time and an uncertain rate: it
has no rule to search, and the law of its total demand prices every order.
"""

from operator import itemgetter
from typing import Any

from lastbuy.buy.part._inputs import Part
from lastbuy.buy.plain._plain_kernel import EMPTY, KEYS
from lastbuy.buy.problem._minimum import in_every_interval
from lastbuy.buy.problem._problem import LOWEST_YIELD

# Beyond these, a part is worth a size check, and a search that can be stopped.
_MOST_FAILURES, _MOST_HELD, _LONGEST, _MOST_SPREAD = 300, 5000, 250, 10

_DEFAULTS = {key: field.default for key, field in Part.model_fields.items()}
_inputs, _others = itemgetter(*KEYS), itemgetter(*(_DEFAULTS.keys() - set(KEYS)))
_PLAIN = _others(_DEFAULTS)


def plain_inputs(part: Part, **instead: float) -> list[float] | None:
    """Return the values of `KEYS`; None if the part uses any other input, or has a list.

    `instead` has a number for some keys, in place of the part's own value.
    """
    values = part.__dict__ | instead
    values["availability_basis"] = float(in_every_interval(part))
    if _others(values) != _PLAIN or tuple in map(type, inputs := _inputs(values)):
        return None
    return [EMPTY if value is None else value for value in inputs]


def is_plain(inputs: Any) -> Any:
    """Say whether a part is plain, given its values of `KEYS`, or columns of them for many."""
    part = dict(zip(KEYS, inputs, strict=False))
    horizon = part["horizon"] + part["extension"]
    failures, uncertainty = horizon * part["demand"], part["demand_uncertainty"]
    held = part["stock"] + part["failed_stock"] + part["tolerated_shortage"]
    has_one_rule = (
        (part["repair_yield"] >= LOWEST_YIELD)
        & (part["repair_cost"] != EMPTY)
        & (part["min_availability"] == EMPTY)
        & (uncertainty == 0)
        & (part["delivery_time"] == 0)
    )
    return (
        (horizon <= _LONGEST)
        & (part["delivery_time"] < part["horizon"])
        & ((failures <= _MOST_FAILURES) | (uncertainty > 0))
        & (failures * (1 + 25 * uncertainty**2) <= _MOST_HELD)  # A gamma law's tail is long.
        & (held + part["minimum_order"] + part["pack_size"] <= _MOST_HELD)
        & (part["stock"] >= 0)
        & (part["variance_to_mean"] <= _MOST_SPREAD)
        & (part["salvage_value"] <= part["purchase_price"])
        & ((part["repair_yield"] == 0) | has_one_rule)
    )
