"""The search over repair rules for a budget or an availability target, by pricing stock-outs.

The rule that is best at a price p minimises cost + p * (1 - availability), for every opening at
once, and that sum bounds every other rule from below. Only an opening whose bound could still win
gets another price. The price at which its two nearest rules tie either finds a rule between them or
shows that pricing has none.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lastbuy._jit import Floats, Integers, kernel, leaf
from lastbuy.buy.curves._choice import ROUNDING, TIE, Goal, pick
from lastbuy.buy.curves._curves import Curve

_DONE = -1.0
_MOST_PRICES, _WIDEST = 40, 50.0  # These limit the prices tried, and their ratio to the first.
_USUAL_POWER, _NEAR = 0.28, 0.03


class Found(NamedTuple):
    """A rule and an opening, with the figures of the backward pass."""

    curve: Curve
    opening: int
    cost: float
    availability: float
    price: float = 0.0
    """The price of a stock-out near the end of the search; 0 if it had none."""

    @property
    def figures(self) -> tuple[float, float]:
        return self.cost, self.availability


def _of_every_opening(curve: Curve) -> Floats:
    return np.array([curve.cost, curve.reached])


class Pricing:
    """The rules found so far for one question."""

    def __init__(
        self,
        at: Callable[[float], Curve | None],
        tolerance: float = 0.0,
        first: float = 0.0,
        figures: Callable[[Curve], Floats] = _of_every_opening,
    ) -> None:
        """Start without any rule.

        `at` gives the curve for a price, and for infinity that of the rule that spares no cost. The
        search starts at the price `first`. With a `tolerance` it ends once no rule could be cheaper
        by that share. `figures` are the costs and the availabilities of the openings.
        """
        self._at, self._tolerance, self._first = at, tolerance, first
        self._figures = figures
        self._curves: dict[float, Curve] = {}
        self._table = np.zeros((0, 2, 0))  # It has each rule's cost and availability by opening.

    def best(
        self, goal: Goal, offered: Integers, cutoff: float = math.inf, only_opening: bool = False
    ) -> Found | None:
        """Return the best rule and opening for the goal, or None if there is no exact rule.

        For a target, what is sure to cost more than `cutoff` is not improved. With `only_opening`,
        neither is the rule of an opening that is sure to win; its price is then a guess.
        """
        if not (self._curves or self._add(self._first) or self._add(0.0)):
            return None
        if (target := goal.min_availability) is not None:
            price = self._search(
                offered, 1 - target + ROUNDING, cutoff, only_opening, for_target=True
            )
            found = self._winner(goal, offered)
            found = found._replace(price=price) if 0 <= price < math.inf else found
            if goal.budget is None or (found.availability >= target - ROUNDING):
                return found
        assert goal.budget is not None
        self._add(0.0)
        self._search(offered, goal.budget * (1 + ROUNDING), for_target=False)
        return self._winner(goal, offered)

    def _add(self, price: float) -> bool:
        if price in self._curves or (curve := self._at(price)) is None:
            return False
        self._curves[price] = curve
        figures = self._figures(curve)[None]
        self._table = np.concatenate([self._table, figures]) if len(self._table) else figures
        return True

    def _search(
        self,
        offered: Integers,
        limit: float,
        cutoff: float = math.inf,
        only_opening: bool = False,
        *,
        for_target: bool,
    ) -> float:
        """Add rules until none can do better. Return the price that would come next, if any."""
        most = len(self._curves) + _MOST_PRICES if self._tolerance else math.inf
        while len(self._curves) < most:
            prices = np.array(list(self._curves))
            price, is_settled = _next_price(
                self._table, prices, offered, for_target, limit, cutoff, self._tolerance
            )
            if only_opening and is_settled:
                return price
            if price == _DONE or not self._add(price):
                break
        return _DONE

    def _winner(self, goal: Goal, offered: Integers) -> Found:
        prices = sorted(self._curves)  # Of equal plans, the rule with the lowest price wins.
        table = self._table[np.argsort(list(self._curves))][:, :, offered]
        cost, availability = table.transpose(1, 2, 0).reshape(2, -1)
        best = pick(cost, availability, goal)[0]
        position, rule = divmod(best, len(prices))
        price = max((each for each in prices[: rule + 1] if each < math.inf), default=0.0)
        figures = float(cost[best]), float(availability[best])
        return Found(self._curves[prices[rule]], int(offered[position]), *figures, price)


@kernel
def _next_price(
    table: Floats,
    prices: Floats,
    offered: Integers,
    for_target: bool,
    limit: float,
    cutoff: float,
    tolerance: float,
) -> tuple[float, bool]:
    """Return a price for the opening with the most to gain, and whether only one can still win.

    Both goals are one problem: the least loss whose load is within the limit. For a target the loss
    is the cost and the load is the risk. For a budget it is the other way round, and the weight of
    the load is one over the price.
    """
    loss, load = np.zeros((len(offered), len(prices))), np.zeros((len(offered), len(prices)))
    weights, bar, leader, rivals = prices.copy(), cutoff, -1, 0
    for rule in range(len(prices)):
        weights[rule] = prices[rule] if for_target else 1 / prices[rule]
        for at in range(len(offered)):
            cost, risk = table[rule, 0, offered[at]], 1 - table[rule, 1, offered[at]]
            loss[at, rule], load[at, rule] = (cost, risk) if for_target else (risk, cost)
            if load[at, rule] <= limit and loss[at, rule] < bar:
                bar, leader = loss[at, rule], at
    if bar < np.inf:
        bar -= max(tolerance, TIE) * (abs(bar) if for_target or tolerance else 1.0)
    chosen, lowest = _DONE, bar
    for at in range(len(offered)):
        bound = -np.inf
        for rule in range(len(prices)):
            if weights[rule] < np.inf:
                bound = max(bound, loss[at, rule] + weights[rule] * (load[at, rule] - limit))
        if bound < bar:
            weight = _next_weight(loss[at], load[at], weights, limit, for_target, tolerance)
            if weight != _DONE:
                rivals += at != leader
            if weight != _DONE and bound < lowest:
                lowest, chosen = bound, weight if for_target else 1 / weight
    near = False  # Unless a rule is near the limit, the price would be a poor guess.
    for rule in range(len(prices) if leader >= 0 else 0):
        near |= abs(load[leader, rule] - limit) < _NEAR * limit
    return chosen, near and not rivals


@leaf
def _next_weight(
    loss: Floats, load: Floats, weights: Floats, limit: float, is_risk: bool, tolerance: float
) -> float:
    """Return an opening's next weight: between its rules around the limit, or else further out."""
    low, high = _nearest(load, weights, limit, 0.0, np.inf)
    if low < 0 or high < 0:
        return _further(loss, load, weights, limit, max(low, high), is_risk, tolerance)
    gain, extra = load[low] - load[high], loss[high] - loss[low]
    if extra <= TIE * abs(loss[high]) or gain <= ROUNDING * max(abs(load[low]), 1.0):
        return _DONE
    # Where the risk falls in steps, guesses creep up on one, and only the tie gets past it.
    tie, steps = float(extra / gain), len(weights) > 5 and len(weights) % 2 == 0
    for rule in range(len(weights)):
        if abs(weights[rule] - tie) <= max(tolerance, 1e-7) * tie:
            return _DONE
        steps |= rule not in (low, high) and load[rule] in (load[low], load[high])
    if not weights[low] < tie < weights[high] or weights[high] < (1 + 3 * tolerance) * weights[low]:
        return _DONE if tolerance else tie
    if steps or not is_risk or weights[low] == 0 or weights[high] == np.inf or load[high] <= 0:
        return tie
    aim = _aim(limit, tolerance, loss[high], tie)
    share = math.log(load[low] / aim) / math.log(load[low] / load[high])
    return float(weights[low] * (weights[high] / weights[low]) ** min(max(share, 0.1), 0.9))


@leaf
def _nearest(
    load: Floats, weights: Floats, limit: float, least: float, most: float
) -> tuple[int, int]:
    """Return the rules with the highest weight over the limit and the lowest weight within it.

    Only weights from `least` to `most` count, and -1 stands for none.
    """
    low = high = -1
    for rule in range(len(weights)):
        if not least <= weights[rule] <= most:
            continue
        if load[rule] > limit and (low < 0 or weights[rule] > weights[low]):
            low = rule
        if load[rule] <= limit and (high < 0 or weights[rule] < weights[high]):
            high = rule
    return low, high


@leaf
def _further(
    loss: Floats,
    load: Floats,
    weights: Floats,
    limit: float,
    last: int,
    is_risk: bool,
    tolerance: float,
) -> float:
    """Guess a weight beyond the `last` rule, as a risk falls about as a power of the weight."""
    weight, up = float(weights[last]), load[last] > limit
    if weight == (np.inf if up else 0.0):
        return _DONE
    if not (is_risk and 0 < weights[0] / _WIDEST <= weight <= weights[0] * _WIDEST < np.inf):
        return np.inf if up else 0.0
    within = (0.0, weight * (1 - TIE)) if up else (weight * (1 + TIE), np.inf)
    before, power = max(_nearest(load, weights, limit, within[0], within[1])), _USUAL_POWER
    if before >= 0 and min(load[before], load[last]) > 0:
        power = math.log(load[before] / load[last]) / math.log(weight / weights[before])
    miss = max(load[last], ROUNDING) / _aim(limit, tolerance, loss[last], weight)
    step = min(max(abs(math.log(miss)) / max(power, 1e-3), 0.02 * len(weights)), 1.4)
    return weight * math.exp(step if up else -step)


@leaf
def _aim(limit: float, tolerance: float, cost: float, price: float) -> float:
    """Return the risk that is halfway into what the tolerance accepts."""
    return limit - min(tolerance * abs(cost) / price / 2, limit / 50)
