"""Choosing one option for each part, for the least total loss within a budget.

Taking steps along each part's lower convex hull, the best value for money first, is optimal at
every spend that it reaches, and the first step that does not fit gives a price and a bound. Only
options that cost less, at that price, than the gap to the bound can be part of a better choice; a
dynamic programme over those closes the gap, or stops at its limit and reports what is left.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

Item = tuple[float, float]
"""The spend and the loss of one option. A menu holds the items of one part."""

_MOST_STATES, _MOST_WORK = 100_000, 5_000_000


class Step(NamedTuple):
    """A move along a part's hull, from the option at `start` in its menu to that at `end`."""

    slope: float
    """The change of the loss for each unit spent, which is negative."""
    part: int
    start: int
    end: int


def ladder(menus: Sequence[Sequence[Item]]) -> tuple[list[int], list[Step]]:
    """Return each part's cheapest option, and the steps up from there in the order to take them."""
    cheapest, steps = [], []
    for part, menu in enumerate(menus):
        hull: list[int] = []
        for index in sorted(range(len(menu)), key=menu.__getitem__):
            if hull and menu[index][1] >= menu[hull[-1]][1]:
                continue
            while hull[1:] and _slope(menu, hull[-2], hull[-1]) >= _slope(menu, hull[-1], index):
                hull.pop()
            hull.append(index)
        cheapest.append(hull[0])
        steps += [Step(_slope(menu, *pair), part, *pair) for pair in pairwise(hull)]
    return cheapest, sorted(steps)


def choose(
    menus: Sequence[Sequence[Item]], cheapest: list[int], steps: list[Step], budget: float
) -> tuple[list[int], float]:
    """Return the option for each part, and how much less loss another choice could at most have."""
    chosen = list(cheapest)
    left = budget - sum(menu[index][0] for menu, index in zip(menus, chosen, strict=True))
    for step in steps:
        extra = menus[step.part][step.end][0] - menus[step.part][step.start][0]
        if extra > left:
            return _improved(menus, chosen, left, -step.slope)
        chosen[step.part], left = step.end, left - extra
    return chosen, 0.0


def _slope(menu: Sequence[Item], start: int, end: int) -> float:
    return (menu[end][1] - menu[start][1]) / (menu[end][0] - menu[start][0])


def _improved(
    menus: Sequence[Sequence[Item]], base: list[int], left: float, price: float
) -> tuple[list[int], float]:
    """Improve on `base` with the money that is `left`, and return the options and the gap.

    A state is a set of changes to `base`, as its extra spend and its extra loss. A part's regret is
    the least that a change to it adds to the loss, with money counted at this `price`.
    """
    regrets = [
        min(
            (
                loss - menu[held][1] + price * (spend - menu[held][0])
                for index, (spend, loss) in enumerate(menu)
                if index != held
            ),
            default=np.inf,
        )
        for menu, held in zip(menus, base, strict=True)
    ]
    spends, losses, trail = np.zeros(1), np.zeros(1), []
    best, gap, work, proven = (-1, 0), price * left, 0, True
    for part in sorted(range(len(menus)), key=regrets.__getitem__):
        if regrets[part] >= gap or not len(spends):
            break
        if work > _MOST_WORK:
            proven = False
            break
        changes = np.array(menus[part]) - menus[part][base[part]]
        useful = np.flatnonzero(changes[:, 1] + price * changes[:, 0] <= gap)
        spends = (changes[useful, :1] + spends).ravel()
        losses, count = (changes[useful, 1:] + losses).ravel(), len(losses)
        work += len(spends)
        kept = np.lexsort((losses, spends))
        kept = kept[losses[kept] < np.minimum.accumulate(np.append(np.inf, losses[kept]))[:-1]]
        kept = kept[losses[kept] + price * spends[kept] <= gap]
        if len(kept) > _MOST_STATES:
            nearest = np.argsort(np.abs(spends[kept] - left), kind="stable")[:_MOST_STATES]
            kept, proven = kept[nearest], False
        spends, losses = spends[kept], losses[kept]
        trail.append((part, useful[kept // count], kept % count))
        gaps = np.where(spends <= left, losses + price * left, np.inf)
        if gaps.min(initial=np.inf) < gap:
            best, gap = (len(trail) - 1, int(gaps.argmin())), float(gaps.min())

    chosen, state = list(base), best[1]
    for part, picks, parents in reversed(trail[: best[0] + 1]):
        chosen[part], state = int(picks[state]), int(parents[state])
    return chosen, 0.0 if proven else max(gap, 0.0)
