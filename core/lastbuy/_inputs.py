"""The base of every model's inputs: frozen, validated, and refused with `InputError`."""

import textwrap
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Annotated, Any, Self, TypeVar

import numpy as np
from pydantic import (
    BaseModel,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    ValidationError,
)

from lastbuy._description import (
    LARGEST,
    LARGEST_COUNT,
    Description,
    Shown,
    describe,
    parameter_entry,
)
from lastbuy._errors import Fault, InputError

MONEY, SHARE = Shown("money"), Shown("share")

Money = Annotated[float, Field(ge=0, le=LARGEST), MONEY]
SignedMoney = Annotated[float, Field(ge=-LARGEST, le=LARGEST), MONEY]
Rate = Annotated[float, Field(ge=0, le=LARGEST)]
Fraction = Annotated[float, Field(ge=0, le=1), SHARE]
Target = Annotated[float, Field(ge=0, lt=1), SHARE]
Count = Annotated[int, Field(ge=0, le=LARGEST_COUNT)]

LONGEST_HORIZON = 2400
Intervals = Annotated[int, Field(ge=1, le=LONGEST_HORIZON)]

ONE, MANY = "<one>", "<many>"
_MARK = "<parameters>"
_RAISES = "Raises\n------\nInputError\n    If an input is missing, unknown or not allowed."
_Value = TypeVar("_Value")


def _shape(value: object) -> str:
    return MANY if isinstance(value, list | tuple | np.ndarray) else ONE


OneOrMany = Annotated[
    Annotated[_Value, Tag(ONE)] | Annotated[tuple[_Value, ...], Tag(MANY)],
    Discriminator(_shape),
]


class Inputs(BaseModel):
    """A model's frozen, validated inputs. A field owns its type, range, default and meaning."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    def __init__(self, **keys: Any) -> None:
        try:
            super().__init__(**keys)
        except ValidationError as error:
            raise InputError(_faults_of(error)) from None
        if faults := tuple(self._conflicts()):
            raise InputError(faults)

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        # The fields are the reference, so `help` shows them where the docstring has the mark.
        if cls.__doc__ and _MARK in cls.__doc__:
            entries = "\n".join(parameter_entry(*item) for item in cls.describe().items())
            section = f"Parameters\n----------\n{entries}\n\n{_RAISES}"
            indent = cls.__doc__.partition(_MARK)[0].rpartition("\n")[2]
            cls.__doc__ = cls.__doc__.replace(indent + _MARK, textwrap.indent(section, indent))

    @classmethod
    @cache
    def describe(cls) -> Mapping[str, Description]:
        """Return the description of each input, by its key."""
        return {key: describe(field) for key, field in cls.model_fields.items()}

    def replace(self, **changes: Any) -> Self:
        """Return a copy with `changes`, by key. Raises `InputError` as the constructor does."""
        return type(self)(**{**self.__dict__, **changes})

    def _conflicts(self) -> Iterator[Fault]:
        """Yield the faults that only show when inputs are taken together."""
        return iter(())


def _faults_of(error: ValidationError) -> Iterator[Fault]:
    for detail in error.errors():
        key = ".".join(str(step) for step in detail["loc"] if step not in (ONE, MANY))
        nested = detail.get("ctx", {}).get("error")
        if isinstance(nested, InputError):
            yield from (Fault(f"{key}.{fault.key}", fault.reason) for fault in nested.faults)
        elif detail["type"] == "missing":
            yield Fault(key, "is required")
        elif detail["type"] == "extra_forbidden":
            yield Fault(key, "is not an input")
        else:
            reason = detail["msg"].replace("Input should", "must")
            yield Fault(key, f"{reason}, not {detail['input']!r}")
