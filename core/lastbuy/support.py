"""What a front end needs beside the models: their inputs' descriptions, and shared plumbing."""

from lastbuy._description import Description, within
from lastbuy._errors import refusal
from lastbuy._inputs import Inputs
from lastbuy._jit import cache_folders
from lastbuy._lazy import lazy
from lastbuy._running import OutOfTime, report, time_allowed
from lastbuy.advice._solver import Solver
from lastbuy.buy.part._inputs import checked_method
from lastbuy.buy.part._order import order_cost
from lastbuy.parts._table import PartTable
from lastbuy.parts._variant import VARIABLE, Variant, in_full, like_of

__all__ = [
    "VARIABLE",
    "Description",
    "Inputs",
    "OutOfTime",
    "PartTable",
    "Solver",
    "Variant",
    "cache_folders",
    "checked_method",
    "in_full",
    "lazy",
    "like_of",
    "order_cost",
    "refusal",
    "report",
    "time_allowed",
    "within",
]
