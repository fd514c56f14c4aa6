"""The published examples, shared by the templates, the docs and the tests."""

from lastbuy.buy.part._inputs import Part
from lastbuy.modification._inputs import Modification


def brake_chopper() -> Part:
    """From Hellegers (2017), in intervals of three months. Rounded inputs miss its cents."""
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
    """Its successor, from the same thesis, to be fitted by interval 17."""
    return Modification(
        demand=0.125,
        replacement_cost=15000,
        holding_cost=562.50,
        backorder_cost=12500,
        lead_time=1,
        investment=100_000,
        latest=17,
    )
