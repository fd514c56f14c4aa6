"""What a model says of each of its inputs, read from the input's annotation."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any, Literal, NamedTuple, Protocol, get_args, get_origin

from pydantic.fields import FieldInfo

# These lie far above any real figure, and far enough below overflow for every sum in the kernels.
LARGEST = 1e15
LARGEST_COUNT = 10**9

Style = Literal["money", "share"]


@dataclass(frozen=True)
class About:
    """The meaning of an input, and the unit in which the model takes it."""

    text: str
    unit: str = ""


@dataclass(frozen=True)
class Shown:
    """The mark of a type as an amount of money, or as a share of a whole."""

    style: Style


class Description(NamedTuple):
    """One input of a model.

    Attributes
    ----------
    text : str
        What the input means.
    unit : str
        The unit in which the model takes the input. It may be empty.
    shape : str
        What one value is; "rows" is a list of inputs of another class.
    style : str
        Whether a number is money, a share or neither.
    low, high : float
        The ends of the allowed range. One that only guards against overflow is given as infinite.
    low_excluded, high_excluded : bool
        Whether that end of the range is itself refused.
    choices : tuple[str, ...]
        The words allowed, for the shape "choice".
    many : bool
        Whether the input also takes a list.
    required : bool
        Whether the input must be given.
    default : object
        The value of the input if it is not given; None if it then has none.
    """

    text: str
    unit: str
    shape: Literal["number", "whole", "text", "choice", "flag", "date", "rows"]
    style: Style | None
    low: float
    high: float
    low_excluded: bool
    high_excluded: bool
    choices: tuple[str, ...]
    many: bool
    required: bool
    default: object


class Range(Protocol):
    """Anything that has a range of allowed numbers, as a `Description` has."""

    @property
    def low(self) -> float: ...
    @property
    def high(self) -> float: ...
    @property
    def low_excluded(self) -> bool: ...
    @property
    def high_excluded(self) -> bool: ...


def within(bounds: Range, value: Any) -> Any:
    """Say whether a number is in the range; for an array, whether each of its numbers is."""
    above = value > bounds.low if bounds.low_excluded else value >= bounds.low
    return above & (value < bounds.high if bounds.high_excluded else value <= bounds.high)


def describe(field: FieldInfo) -> Description:
    """Collect an input's type, range, meaning and default from its pydantic field."""
    found = [*field.metadata, *_parts(field.annotation)]
    about = next((part for part in found if isinstance(part, About)), About(""))
    choices = next((get_args(part) for part in found if get_origin(part) is Literal), ())
    low, above, high, below = (
        next((getattr(part, name) for part in found if hasattr(part, name)), None)
        for name in ("ge", "gt", "le", "lt")
    )
    low = next(edge for edge in (low, above, -math.inf) if edge is not None)
    high = next(edge for edge in (high, below, math.inf) if edge is not None)
    return Description(
        about.text,
        about.unit,
        "choice" if choices else _SHAPES.get(next(filter(_is_type, found)), "rows"),
        next((part.style for part in found if isinstance(part, Shown)), None),
        -math.inf if low in (-LARGEST, -LARGEST_COUNT) else low,
        math.inf if high in (LARGEST, LARGEST_COUNT) else high,
        above is not None,
        below is not None,
        choices,
        any(get_origin(part) in (tuple, dict) for part in found),
        field.is_required(),
        None if field.is_required() or field.default == () else field.default,
    )


_SHAPES: dict[Any, Literal["number", "whole", "text", "flag", "date"]] = {
    float: "number",
    int: "whole",
    str: "text",
    bool: "flag",
    date: "date",
}


def _is_type(part: object) -> bool:
    return isinstance(part, type) and get_origin(part) is None


def _parts(annotation: object) -> Iterator[object]:
    """Yield the annotation and all nested in it: types, limits and marks, outermost first."""
    if isinstance(annotation, FieldInfo):
        yield from annotation.metadata
        return
    if get_origin(annotation) is not Annotated:
        yield annotation
    for argument in () if get_origin(annotation) is Literal else get_args(annotation):
        yield from _parts(argument)


def parameter_entry(key: str, described: Description) -> str:
    """Write an input as an entry under Parameters in a docstring."""
    kinds: dict[str, str] = {shape: python_type.__name__ for python_type, shape in _SHAPES.items()}
    kind = kinds.get(described.shape, described.shape)
    if described.choices:
        kind = "{" + ", ".join(map(repr, described.choices)) + "}"
    if described.many and described.shape != "rows":
        kind += " or a sequence"
    limits = []
    if math.isfinite(described.low):
        limits.append(f"{'above' if described.low_excluded else 'at least'} {described.low:,g}")
    if math.isfinite(described.high):
        limits.append(f"{'below' if described.high_excluded else 'at most'} {described.high:,g}")
    unit = f"money {described.unit}".strip() if described.style == "money" else described.unit
    default = "optional" if described.default is None else f"default {described.default!r}"
    details = filter(None, [kind, unit, *limits, "" if described.required else default])
    return f"{key} : {', '.join(details)}\n    {described.text}"
