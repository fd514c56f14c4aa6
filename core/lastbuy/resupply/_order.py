"""What to order today."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from lastbuy._errors import refusal
from lastbuy._inputs import Inputs, Money
from lastbuy.resupply import _kernels
from lastbuy.resupply._inputs import Strategy, System, strategy_number
from lastbuy.resupply._ladder import covered
from lastbuy.resupply._result import Order
from lastbuy.resupply._simulation import ladder_of


class _Today(Inputs):
    """The arguments of `order_today` that are checked as any inputs are."""

    stock: tuple[Annotated[int, Field(ge=-(10**9), le=10**9)], ...]
    cash: Money
    month: Annotated[int, Field(ge=1, le=12)]


def order_today(
    system: System,
    stock: Sequence[int],
    cash: float,
    month: int = 1,
    strategy: Strategy = "balanced",
    *,
    cheapest: bool = False,
) -> Order:
    """Return what the strategy orders at the start of this month of the budget year.

    Parameters
    ----------
    system : System
        The parts, the target and the budget.
    stock : sequence of int
        For each part, the spares on hand plus on order, less backorders.
    cash : float
        All the money that is left of this year's budget, the allowances of later months included.
    month : int
        The month that starts now, from 1 to 12.
    strategy : {"monthly", "immediate", "balanced"}
        How the budget is spent; see `simulate`.
    cheapest : bool
        Whether the full stock is `Plan.cheapest_stock`, and not the top of the ladder.

    Returns
    -------
    Order

    Raises
    ------
    InputError
        If `stock` has not one value for each part, or an argument is out of range.

    Examples
    --------
    >>> from lastbuy.resupply import example, optimise
    >>> stock = list(optimise(example()).stock)
    >>> stock[0] -= 1
    >>> order_today(example(), stock, cash=18_000, month=10).cost
    2230.0
    """
    today, rule = _Today(stock=stock, cash=cash, month=month), strategy_number(strategy)
    if len(today.stock) != len(system.parts):
        raise refusal("stock", f"must have {len(system.parts)} values, one for each part")
    ladder, before = ladder_of(system, cheapest), np.array(today.stock, np.int64)
    after, free = before.copy(), today.cash + _kernels.SLACK
    if rule == _kernels.MONTHLY:
        free -= system.annual_budget * (12 - today.month) / 12
    _kernels.order(ladder, after, free, (13 - today.month) / 12, rule == _kernels.BALANCED)
    return Order(
        tuple((after - before).tolist()),
        float((after - before) @ ladder.prices),
        float(covered(system, before).prod()),
        float(covered(system, after).prod()),
    )
