"""A part that is not obsolete yet: buy everything now, monitor the supplier, or redesign.

Time runs in years, from 0 (now) to the horizon. One pass goes back from the horizon to find the
best decisions, and another goes forward to work out what following them comes to.

strategy  A limit on when to order and when to redesign; `evaluate` lists them.
life      The age of a design in its final order year, after which it is no longer sold.
status    How supply stands: on sale, in its final order year or closed, and any redesign.
node      One status in one year.
level     A net stock (on hand less backorders), counted from the lowest on the grid.
state     A node, a number of failed parts that await repair, and a level.
policy    The decision in every state: how many to order, and whether to start a redesign.
flexible  Said of a plan that may skip a year's repairs, and dispose of stock now.
start     The stock that a plan keeps now, and the order that it places now.
law       A probability distribution, as an array of chances.
regret    What a plan loses by not knowing from the start how things turn out.
"""

from lastbuy.lifecycle._advice import advise, neighbours
from lastbuy.lifecycle._estimates import cheap_item_rule, costly_item_rule, example, forecast
from lastbuy.lifecycle._inputs import STRATEGIES, Part, Strategy
from lastbuy.lifecycle._result import Comparison, Costs, Decision, Plan, WhatIf, Year
from lastbuy.lifecycle._solve import evaluate, optimise, what_if

__all__ = [
    "STRATEGIES",
    "Comparison",
    "Costs",
    "Decision",
    "Part",
    "Plan",
    "Strategy",
    "WhatIf",
    "Year",
    "advise",
    "cheap_item_rule",
    "costly_item_rule",
    "evaluate",
    "example",
    "forecast",
    "neighbours",
    "optimise",
    "what_if",
]
