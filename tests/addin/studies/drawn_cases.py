"""Random last time buys as people type them, in which all features meet."""

import json
from random import Random

from lastbuy_excel.solving import Solved
from lastbuy_excel.sources import read_json
from lastbuy_excel.writing.text import as_json

WAYS = "rate", "count", "mtbf", "missions", "history", "usage"


def solved(case):
    return Solved(*read_json(case)[:2])


def in_full(case):
    """What `lastbuy solve --json` prints."""
    found = solved(case)
    return json.loads(as_json(found, found.study.actions[:1]))


def demand(way, per_year, horizon):
    """The same demand, more or less, in each way of giving it. An interval is half a year."""
    count = round(4 * per_year)
    return {
        "rate": {"demand": per_year / 2},
        "count": {"failures_observed": count, "observed_years": 4},
        "mtbf": {"mtbf_hours": 40_000 / per_year, "operating_hours": 4000, "installed_base": 10},
        "missions": {
            "mission_types": {"calm": per_year / 4, "busy": per_year},
            "mission_schedule": [["calm", "calm", "busy"][at % 3] for at in range(horizon)],
        },
        "history": {"history": {str(2019 + at): (count + at) // 4 + at % 2 for at in range(6)}},
        "usage": {"Usage last 48 months": count},
    }[way]


def new_part(draw, horizon):
    preparation = draw.choice([None, None, 0, 2])
    return {
        "investment": draw.choice([1100, 4300, 17_000]),
        "demand": draw.choice([0.1, 0.4]),
        "replacement_cost": 900,
        "holding_cost": 53,
        "backorder_cost": draw.choice([700, 5000]),
        "lead_time": draw.choice([0.5, 1, 2]),
        "policy": draw.choice(["failure", "base-stock", "base-stock"]),
        "preparation": preparation,
        "latest": draw.choice([None, None, draw.randint(3, horizon)]),
    }


def case(seed):
    draw = Random(seed)

    def maybe(chance, **keys):
        return keys if draw.random() < chance else {}

    horizon = draw.randint(6, 22)
    repair = {
        "repair_cost": draw.choice([130, 410, 1170]),
        "repair_yield": draw.choice([0.45, 0.8, 0.95]),
        **maybe(0.2, return_yield=0.8),
        **maybe(0.25, return_lead_time=draw.randint(1, 2)),
        **maybe(0.25, repair_lead_time=2),
        **maybe(0.2, repair_mode="batch"),
        **maybe(0.2, repair_until=draw.randint(1, horizon - 1)),
        **maybe(0.2, failed_stock=2),
    }
    shortage = {"backorder_cost": draw.choice([700, 5000])}
    target = {"min_availability": draw.choice([0.85, 0.95, 0.99])}
    source = {
        "second_source_price": draw.choice([1300, 3100]),
        **maybe(0.4, second_source_until=draw.randint(1, horizon - 1)),
    }
    keys = {
        "method": "advice",
        "interval_months": 6,
        "horizon": horizon,
        "purchase_price": 1000,
        "holding_cost": draw.choice([17, 73]),
        "salvage_value": draw.choice([0, 0, 110]),
        "interest_rate": draw.choice([0, 0.02]),
        "stock": draw.choice([0, 0, 1, 3, 12]),
        **demand(draw.choice(WAYS), draw.choice([0.3, 0.9, 2.2]), horizon),
        **draw.choice([shortage, target, target, shortage | target]),
        **(repair if draw.random() < 0.65 else {"repairable": False}),
        **maybe(0.25, **source),
        **maybe(0.2, minimum_order=draw.choice([4, 25])),
        **maybe(0.2, pack_size=draw.choice([2, 5])),
        **maybe(0.15, price_breaks=draw.choice(["4: 830; 9: 610", "30: 120"])),
        **maybe(0.15, purchase_limit=draw.choice([2500, 9000])),
        **maybe(0.15, budget=draw.choice([6000, 25_000])),
        **maybe(0.2, tolerated_shortage=1),
        **maybe(0.15, harvest=f"{draw.randint(1, horizon)}: 2", harvest_yield=0.6),
        **maybe(0.1, variance_to_mean=1.8),
        **maybe(0.15, demand_uncertainty=0.4),
        **maybe(0.15, final_installed_base=0.4),
        **maybe(0.1, ageing=0.02),
    }
    keys |= maybe(0.4, modification=new_part(draw, horizon))
    return keys | over_time(Random(f"over time {seed}"), horizon)


def over_time(draw, horizon):
    """The fleet and the calendar, from random numbers of their own. Half the cases lack them."""

    def maybe(chance, **keys):
        return keys if draw.random() < chance else {}

    def day():
        return f"{2028 + draw.randint(0, horizon // 2 - 2)}-06-30"

    ships = [
        {"ship": "stays"},
        {"ship": "leaves", "out_of_service_on": day(), "harvested": draw.random() < 0.5},
        {"ship": "comes", **maybe(0.3, in_service_from=day())},
    ]
    keys = {
        **maybe(0.3, fleet=ships, per_ship=draw.choice([1, 3])),
        **maybe(0.3, delivery_time=draw.randint(1, 3)),
        **maybe(0.25, extension=draw.randint(1, 6), extension_chance=draw.choice([0.2, 0.7])),
        **maybe(0.2, storage_loss=0.03),
        **maybe(0.15, shelf_life=draw.randint(4, horizon)),
        **maybe(0.2, last_order_date=day()),
        **maybe(0.3, drift=0.5),
        **maybe(0.4, availability_basis="lowest"),
    }
    return maybe(0.5, **keys)
