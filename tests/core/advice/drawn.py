"""Random cases that combine the features. Costs avoid round numbers, so that nothing ties."""

import random

import pytest

import lastbuy


def seeds(first, quick, count, known=None):
    """Runs a test for `count` seeds, of which all but the first `quick` are marked slow.

    `known` gives, by seed, the reason why the test is known to fail.
    """

    def marks(seed):
        if seed >= first + quick:
            yield pytest.mark.slow
        if known and seed in known:
            yield pytest.mark.xfail(reason=known[seed], strict=True)

    marked = [pytest.param(seed, marks=[*marks(seed)]) for seed in range(first, first + count)]
    return pytest.mark.parametrize("seed", marked)


def case(seed, horizon, demands, exact=True):
    """With `exact`, only combinations that have an exact optimum."""
    draw = random.Random(seed)

    def maybe(chance, **keys):
        return keys if draw.random() < chance else {}

    def by_interval(*values):
        return (
            [draw.choice(values) for _ in range(horizon)]
            if draw.random() < 0.3
            else draw.choice(values)
        )

    keys = {
        "horizon": horizon,
        "demand": by_interval(*demands),
        "purchase_price": 100,
        "holding_cost": draw.choice([0.7, 3.1, 13.0]),
        "repair_cost": by_interval(11.3, 41.0, 137.0),
        "backorder_cost": by_interval(79.0, 317.0, 1013.0),
        "repair_yield": draw.choice([0.0, 0.3, 5 / 6, 1.0]),
        "salvage_value": draw.choice([-17.0, 0.0, 9.0, 57.0]),
        "interest_rate": draw.choice([0.0, 0.013, 0.1]),
        "stock": draw.choice([0, 0, 1, 5]),
        "failed_stock": draw.choice([0, 0, 2]),
        **maybe(0.25, minimum_order=draw.randint(2, 4)),
        **maybe(0.25, pack_size=draw.randint(2, 3)),
        **maybe(0.25, price_breaks=[{"from": 2, "price": 83}, {"from": 5, "price": 61}]),
        **maybe(0.2, purchase_limit=draw.choice([50, 190, 410])),
        **maybe(0.3, repair_until=draw.randint(0, horizon)),
        **maybe(0.3, tolerated_shortage=draw.randint(1, 2)),
        **maybe(0.2, return_yield=by_interval(0.0, 0.6, 1.0)),
        **maybe(
            0.3,
            harvest=[
                draw.choice([0, 0, 1, 2]) * (draw.random() < 4 / horizon) for _ in range(horizon)
            ],
            harvest_yield=draw.choice([0.0, 0.5, 1.0]),
        ),
        **draw.choice([{}, {}, {"variance_to_mean": 1.1}, {"demand_uncertainty": 0.6}]),
        **draw.choice([{}, {}, {"repair_lead_time": 2}, {"repair_mode": "batch"}]),
    }
    if draw.random() < 0.4:
        keys["second_source_price"] = draw.choice([71.0, 131.0, 290.0])
        keys |= maybe(0.5, second_source_until=draw.randint(1, horizon))
    if not exact:
        keys |= maybe(0.15, return_lead_time=1) | maybe(0.1, repair_lead_time=3)
        keys |= maybe(0.1, demand_uncertainty=0.5, variance_to_mean=2.5)
        keys |= maybe(0.5, min_availability=draw.choice([0.8, 0.95, 0.99]))
        keys |= maybe(0.2, budget=draw.choice([300, 900, 5000]))
    part, new = lastbuy.Part(**keys), None
    if draw.random() < 0.6:
        lead = part.repair_lead_time
        # One short of the lead time, the stock is sold after that interval's arrivals.
        preparation = draw.choice([None, *range(lead if lead > 1 else 0, min(horizon, lead + 2))])
        preparation = preparation if exact else draw.choice([None, 0, 1, 3])
        new = lastbuy.Modification(
            investment=draw.choice([53.0, 211.0, 607.0]),
            demand=0 if exact else 0.2,
            replacement_cost=100,
            holding_cost=draw.choice([3.0, 19.0]),
            backorder_cost=300,
            lead_time=1,
            preparation=preparation,
            latest=draw.choice([None, draw.randint((preparation or 0) + 1, horizon + 1)]),
        )
    return part, new


def with_calendar(part, seed, exact=True):
    """The part with some of a delivery time, an extension, losses, a deadline and a backlog."""
    draw, horizon = random.Random(f"calendar {seed}"), part.horizon
    offered = [
        {"delivery_time": draw.randint(1, min(horizon - 1, 4))},
        {"extension": draw.randint(1, horizon // 2), "extension_chance": draw.choice([0.3, 0.8])},
        {"on_sale_until": draw.randint(1, horizon)},
        {"stock": -draw.randint(1, 2)},
    ]
    if part.repair_lead_time == 1 or not exact:
        offered += [{"storage_loss": draw.choice([0.03, 0.2])}]
        offered += [{"shelf_life": draw.randint(horizon // 2, horizon - 1)}]
    keys = {key: value for each in draw.sample(offered, 2) for key, value in each.items()}
    if part.min_availability and draw.random() < 0.7:
        keys["availability_basis"] = "lowest"
    return part.replace(**keys)
