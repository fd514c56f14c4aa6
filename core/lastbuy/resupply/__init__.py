"""Spares for one system under a yearly budget: what to stock, what to budget, how to spend it.

ladder      The spares in the order in which they are worth their price, as in the paper.
rung        One stock on the ladder. Each holds one spare more than the one below it.
full stock  The stock to start with and to buy back to: the top rung, or the cheapest stock.
bound       The availability at year end that no way of spending is expected to beat.
strategy    A way of spending the budget over the year; `simulate` lists them.
quota       The spares of one part that a strategy may still buy.
lifetime    One simulated run from the full stock to the horizon.
law         A probability distribution.
paper       Rustenburg, van Houtum and Zijm (2000), which the model follows.

>>> from lastbuy import resupply
>>> resupply.optimise(resupply.example()).summary()
'Stock 143 spares for 87,720.00: availability 97.54%.'
"""

from lastbuy.resupply._bound import Method, bound
from lastbuy.resupply._budget import rough_budget, smallest_budget
from lastbuy.resupply._example import example
from lastbuy.resupply._inputs import MOST_PARTS, STRATEGIES, Part, Strategy, System
from lastbuy.resupply._ladder import optimise
from lastbuy.resupply._order import order_today
from lastbuy.resupply._result import Estimate, Order, Outcome, Plan
from lastbuy.resupply._simulation import simulate

__all__ = [
    "MOST_PARTS",
    "STRATEGIES",
    "Estimate",
    "Method",
    "Order",
    "Outcome",
    "Part",
    "Plan",
    "Strategy",
    "System",
    "bound",
    "example",
    "optimise",
    "order_today",
    "rough_budget",
    "simulate",
    "smallest_budget",
]
