"""A last buy for products under warranty: how many spares, and from what age to swap.

product  What a customer has under warranty. A fleet is all that one last buy must serve.
unit     The item that serves as a product now. A repair leaves it as old as it was.
swap     Replacing a failed unit by a new spare. It is refused if the stock is gone.
rule     The ages at which a failed unit is swapped, by the warranty left when it was new.
left     The warranty that is left. Inside this package, times are counted in intervals.
hazard   The expected number of failures up to an age, if all are repaired.
cohort   A number of products with the same warranty left and the same age.
own      Said of the spares and the rule of one new product that shares its stock with no other.
spares   The stock that is already held, plus the quantity that is bought.
source   Van der Heijden and Iskandar (2011), which the model follows.

>>> from lastbuy import warranty
>>> warranty.optimise(warranty.example()).summary()
'Buy 12: expected cost 27.02, fill rate 88.97% (normal).'
"""

from lastbuy.warranty._inputs import Fleet, Method, Product, example
from lastbuy.warranty._result import Estimate, Plan, Point, SwapAge, Unlimited
from lastbuy.warranty._solve import evaluate, method_for, optimise, simulate, unlimited

__all__ = [
    "Estimate",
    "Fleet",
    "Method",
    "Plan",
    "Point",
    "Product",
    "SwapAge",
    "Unlimited",
    "evaluate",
    "example",
    "method_for",
    "optimise",
    "simulate",
    "unlimited",
]
