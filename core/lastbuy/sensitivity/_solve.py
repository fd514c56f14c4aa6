"""Sweeps, the tornado and turning points."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple, Protocol

from lastbuy._errors import InputError
from lastbuy._running import report
from lastbuy.advice._scenario import Decision

_PRECISION = 2e-4
_HALVINGS = 3  # A move that is refused is halved this often.


class Variable(Protocol):
    """What can be varied: a `Scenario`, or a front end's own inputs that lead to one."""

    def decide(self) -> Decision: ...
    def value(self, key: str) -> float: ...
    def changed(self, changes: Mapping[str, float]) -> "Variable": ...


class Swing(NamedTuple):
    """One bar of the tornado.

    Attributes
    ----------
    key : str
        The input that was moved.
    low, high : float
        The input's two values. A side on which it cannot move keeps today's.
    at_low, at_high : Decision
        The decisions at those two values.
    """

    key: str
    low: float
    high: float
    at_low: Decision
    at_high: Decision


class TurningPoint(NamedTuple):
    """A value at which the decision changes.

    Attributes
    ----------
    value : float
        The value of the input, in its own unit.
    below, above : Decision
        The decision just under that value, and from there on.
    """

    value: float
    below: Decision
    above: Decision


def sweep(
    scenario: Variable, keys: str | Sequence[str], values: Sequence[float]
) -> tuple[Decision, ...]:
    """Return the decision for each value of an input.

    Parameters
    ----------
    scenario : Scenario
        The question to vary.
    keys : str or a sequence
        The input to vary. Several inputs all take the same value.
    values : sequence of float
        The values to try, in the input's unit.

    Returns
    -------
    tuple of Decision

    Raises
    ------
    InputError
        If a key is no input, or a value is not allowed.

    Examples
    --------
    >>> from lastbuy import Scenario, examples
    >>> [each.quantity for each in sweep(Scenario(examples.brake_chopper()), "demand", [0.125, 2])]
    [2, 20]
    """
    decide, decisions = _decider(scenario, keys), []
    for done, value in enumerate(values):
        report("Sweeping", done / len(values))
        decisions.append(decide(value))
    return tuple(decisions)


def tornado(
    scenario: Variable, keys: Iterable[str], swing: float = 0.2, *, whole: Iterable[str] = ()
) -> tuple[Swing, ...]:
    """Move each input down and up by a share of its value. One that would leave its range stops.

    Parameters
    ----------
    scenario : Scenario
        The question to vary.
    keys : iterable of str
        The inputs to move.
    swing : float
        The share by which each input moves, from 0 to 1.
    whole : iterable of str
        The keys that move by whole numbers.

    Returns
    -------
    tuple of Swing
        A swing for each key, the widest range of total cost first.

    Raises
    ------
    InputError
        If a key is no input that can be varied.

    Examples
    --------
    >>> from lastbuy import Scenario, examples
    >>> tornado(Scenario(examples.brake_chopper()), ["salvage_value", "demand"])[0].key
    'demand'
    """
    keys, whole, swings = list(keys), set(whole), []
    for done, key in enumerate(keys):
        report("Varying every input", done / len(keys))
        value = scenario.value(key)
        step = max(round(abs(value) * swing), 1) if key in whole else abs(value) * swing
        (low, at_low), (high, at_high) = (
            _farthest(scenario, key, value + sign * step, key in whole) for sign in (-1, 1)
        )
        swings.append(Swing(key, low, high, at_low, at_high))
    return tuple(sorted(swings, key=lambda bar: -abs(bar.at_high.total - bar.at_low.total)))


def _farthest(scenario: Variable, key: str, target: float, whole: bool) -> tuple[float, Decision]:
    """Return the allowed value nearest to `target` on the way from today's, and its decision."""
    decide, today = _decider(scenario, key), scenario.value(key)
    # Every bound of an input is 0 or 1, or else depends on another input.
    values = [target, *(bound for bound in (1.0, 0.0) if (bound - today) * (target - bound) > 0)]
    for _ in range(_HALVINGS):
        target = round((today + target) / 2) if whole else (today + target) / 2
        values.append(target)
    for value in values:
        with suppress(InputError):
            return value, decide(value)
    return today, scenario.decide()


def turning_points(
    scenario: Variable,
    keys: str | Sequence[str],
    values: Sequence[float],
    *,
    whole: bool = False,
    first_only: bool = False,
) -> tuple[TurningPoint, ...]:
    """Find where the moment to modify or the quantity changes, between neighbours among `values`.

    Each is found by bisection to four digits, in the order of `values`. A decision that comes and
    goes again between two neighbours is missed.

    Parameters
    ----------
    scenario, keys, values
        The question, the input and its values, as for `sweep`.
    whole : bool
        Whether the input takes whole numbers only.
    first_only : bool
        Whether to stop at the first turning point.

    Returns
    -------
    tuple of TurningPoint

    Raises
    ------
    InputError
        If a key is no input, or a value is not allowed.

    Examples
    --------
    >>> from lastbuy import Scenario, examples
    >>> (point,) = turning_points(Scenario(examples.brake_chopper()), "stock", [0, 1], whole=True)
    >>> point.below.quantity, point.above.quantity
    (2, 1)
    """
    decide, found = _decider(scenario, keys), []
    precision = 1.0 if whole else _PRECISION * max(map(abs, values), default=0)
    decided = ((value, decide(value)) for value in values)
    for done, (start, end) in enumerate(pairwise(decided)):
        report("Finding turning points", done / len(values))
        pending = [(start, end)]
        while pending:
            near, far = pending.pop()
            (near_value, at_near), (far_value, at_far) = near, far
            if at_near.choice == at_far.choice:
                continue
            if abs(far_value - near_value) <= precision:
                (_, below), (value, above) = sorted((near, far), key=lambda point: point[0])
                found.append(TurningPoint(value, below, above))
                if first_only:
                    return tuple(found)
                continue
            value = (near_value + far_value) // 2 if whole else (near_value + far_value) / 2
            middle = value, decide(value)
            pending += [(middle, far), (near, middle)]
    return tuple(found)


def _decider(scenario: Variable, keys: str | Sequence[str]) -> Callable[[float], Decision]:
    listed = [keys] if isinstance(keys, str) else keys
    return lambda value: scenario.changed(dict.fromkeys(listed, value)).decide()
