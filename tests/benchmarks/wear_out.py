"""The promise on generated fleets: promised, delivered, and the share of parts given a rise"""

import numpy as np

from lastbuy import Part, history

QUARTERS, SEEN = 40, (10, 16, 24)
LISTS = {1: 100, 60: 5}  # By the parts in a list, how many such lists are drawn.
AGE = (np.arange(QUARTERS) + 0.5) / QUARTERS
# Each has the rate per installed unit and the size of the fleet, as factors by quarter.
FLEETS = {
    "steady": (1, 1),
    "the fleet grows": (1, 0.2 + 1.6 * AGE),
    "the fleet shrinks": (1, 1.9 - 1.8 * AGE),
    "the rate falls": (np.exp(1 - 2 * AGE), 1),
    "the rate rises in a line": (0.2 + 1.6 * AGE, 1),
    "the rate rises ever faster": (0.05 + 3 * AGE**2, 1),
    "the rate rises for 10 quarters": (0.2 + 1.6 * np.minimum(4 * AGE, 1), 1),
    "the rate rises from quarter 15": (1 + 8 * np.maximum(AGE - 0.35, 0), 1),
}
PART = Part(
    horizon=1, demand=0, purchase_price=1, holding_cost=0.15 / 4, backorder_cost=5, repair_yield=0
)


def tried(parts, wear, size, seen, seed):
    draw = np.random.default_rng(seed)
    installed = draw.integers(10, 100, (parts, 1)) * size * np.ones(QUARTERS)
    counts = draw.poisson(draw.gamma(2, 0.01, (parts, 1)) * installed * wear)
    ours = history.backtest([PART] * parts, counts, seen=seen, installed=installed).outcomes[0]
    rises = history.estimate(counts[:, :seen], installed=installed[:, :seen]).rises
    return ours.promised, ours.delivered, np.mean([rise is not None for rise in rises])


def run(report):
    for parts, lists in LISTS.items():
        for name, (wear, size) in FLEETS.items():
            means = (
                np.mean([tried(parts, wear, size, seen, seed) for seed in range(lists)], axis=0)
                for seen in SEEN
            )
            figures = "; ".join("{:.1%}, {:.1%}, {:.0%}".format(*each) for each in means)
            report.row(f"lists of {parts}, {name}, after {SEEN} quarters", figures)
