"""The published examples, shared by the templates, the docs and the tests."""

from lastbuy.buy.part._inputs import Part
from lastbuy.modification._inputs import Modification


def brake_chopper() -> Part:
    """Return the part of Hellegers (2017), in intervals of three months."""
    # The inputs are not rounded, or the results would miss the thesis's cents.
    price = 14898.97
    return Part(
        horizon=44,
        demand=0.125,
        purchase_price=price,
        holding_cost=price * 0.15 / 4,
        repair_cost=price * 0.40,
        salvage_value=price * 0.10,
        backorder_cost=12500,
        repair_yield=5 / 6,
        interest_rate=1.05 ** (3 / 12) - 1,
    )


def brake_chopper_modification() -> Modification:
    """Return the brake chopper's successor in Hellegers (2017), to be fitted by interval 17."""
    return Modification(
        demand=0.125,
        replacement_cost=15000,
        holding_cost=562.50,
        backorder_cost=12500,
        lead_time=1,
        investment=100_000,
        latest=17,
    )
