"""Kernels that raise one interval's levels just far enough to bring its risk within a limit.

A repair that can wait costs less later. So if the risk of every interval has a limit, the cheapest
levels are about the lowest that keep to it, and a forward pass can find them as it goes. The
outlook with the highest risk is raised first, which leaves the workshop the same risk whatever it
has seen.

Laws and their spans are as in `_follow_kernels`: index k is the position `top` - k.
"""

from lastbuy._jit import Floats, Integers, inlined, leaf
from lastbuy.buy.problem._cover import CHANCE

_STEP = 0.8  # Each round lowers the highest risk of any outlook by this factor.
_MARGIN = 1e-13  # The trace adds the same risk up in another order.


@inlined
def _risk(rows: Floats, position: int) -> float:
    if position < 0:
        return 1.0
    return float(rows[CHANCE, position]) if position < rows.shape[1] else 0.0


@leaf
def risk_without_repair(cover: Floats, laws: Floats, spans: Integers, top: int) -> float:
    """Return the chance of a stock-out at the end of the window, if nothing is repaired now."""
    risk = _MARGIN
    for outlook in range(len(cover)):
        for index in range(spans[outlook, 0], spans[outlook, 1] + 1):
            risk += laws[outlook, index] * _risk(cover[outlook], top - index)
    return risk


@inlined
def _liftable(law: Floats, reachable: Floats, index: int) -> float:
    """Return what one place adds to the chance that the position is no higher, but could be."""
    return float(law[index] - reachable[index]) if 0 <= index < len(law) else 0.0


@leaf
def raise_levels(
    cover: Floats,
    laws: Floats,
    spans: Integers,
    reachable: Floats,
    top: int,
    levels: Integers,
    withheld: int,
    excess: float,
    least: float,
    room: Floats,
) -> None:
    """Raise the `levels` until repairs take off the `excess` risk, or none is above `least`."""
    count = len(cover)
    reached, liftable = room[:count], room[count : 2 * count]
    for outlook in range(count):
        position = min(top - spans[outlook, 1], 0)
        chance = 0.0
        for index in range(top - position, min(spans[outlook, 1] + 2, laws.shape[1])):
            chance += _liftable(laws[outlook], reachable[outlook], index)
        while position + withheld < levels[outlook] and position < cover.shape[2]:
            rows = cover[outlook]
            excess -= chance * (_risk(rows, position) - _risk(rows, position + 1))
            position += 1
            chance += _liftable(laws[outlook], reachable[outlook], top - position)
        reached[outlook], liftable[outlook] = position, chance
    highest = 1.0
    while excess > 0 and highest > least:
        highest *= _STEP
        for outlook in range(count - 1, -1, -1):
            rows, position = cover[outlook], int(reached[outlook])
            while excess > 0 and _risk(rows, position) > highest:
                excess -= liftable[outlook] * (_risk(rows, position) - _risk(rows, position + 1))
                position += 1
                liftable[outlook] += _liftable(laws[outlook], reachable[outlook], top - position)
                levels[outlook] = position + withheld
            reached[outlook] = position
    for index in range(2 * count):
        room[index] = 0.0
