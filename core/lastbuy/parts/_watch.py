"""Which parts of a list need attention first."""

import math
from datetime import date
from typing import Literal

from lastbuy.parts._result import PartAdvice
from lastbuy.parts._split import Aim

NEAR_DAYS = 90


def deadline_status(deadline: date | None, today: date) -> Literal["passed", "near"] | None:
    """Say whether the last day to order has passed, or is at most `NEAR_DAYS` away."""
    if deadline is None or (deadline - today).days > NEAR_DAYS:
        return None
    return "passed" if deadline < today else "near"


def must_buy(advice: PartAdvice) -> bool:
    """Say whether buying nothing would break a target. Only then can it seem cheaper."""
    return advice.cost_of_missing <= -1


def is_cut(advice: PartAdvice, free: PartAdvice, aim: Aim, pays_modifications: bool) -> bool:
    """Say whether a shared budget leaves a part less than it would get without one."""
    if aim == "cost":
        return (advice.quantity, advice.modify_at) != (free.quantity, free.modify_at)
    saved = free.investment - advice.investment if pays_modifications else 0
    return advice.purchase < free.purchase + saved and advice.investment <= free.investment


def urgency(
    deadline: date | None, advice: PartAdvice | None, uncut: PartAdvice | None = None
) -> tuple[date, int, float]:
    """Return a key that sorts by deadline, and then by what is at stake.

    On one deadline, a part without an advice comes first, and then those that must be bought.
    `uncut` is the advice without the shared budget, if that budget cuts it.
    """
    deadline = deadline or date.max
    if advice is None:
        return deadline, 0, 0
    if must_buy(uncut or advice):
        return deadline, 1, advice.at_risk_from or math.inf
    return deadline, 2, -(uncut or advice).cost_of_missing
