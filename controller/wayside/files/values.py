"""The types that a signal can have, and their values as text."""

from collections.abc import Callable
from enum import StrEnum
from typing import cast

from wayside.files import quantities

Value = bool | int | float  # a duration is an int of microseconds
Samples = tuple[float, ...]  # an array's value. No operator takes one, so it travels as an opaque Value


class Type(StrEnum):
    """The type of a signal."""

    BOOL = "bool"
    INT = "int"
    REAL = "real"
    DURATION = "duration"
    ARRAY = "array"


ZERO: dict[Type, Value] = {Type.BOOL: False, Type.INT: 0, Type.REAL: 0.0, Type.DURATION: 0}
ZERO[Type.ARRAY] = cast(Value, ())
_PARSERS: dict[Type, Callable[[str], Value]] = {
    Type.BOOL: quantities.parse_bool,
    Type.INT: quantities.parse_int,
    Type.REAL: quantities.parse_real,
    Type.DURATION: quantities.parse_duration,
    Type.ARRAY: lambda text: cast(Value, tuple(map(quantities.parse_real, text.strip("[] ").split()))),
}


def parse_value(text: str, type: Type) -> Value:
    """As written in YAML or on the command line, a duration with its unit. Raises ValueError."""
    return _PARSERS[type](text)


def format_value(value: Value, type: Type) -> str:
    """What `parse_value` reads back."""
    if type is Type.BOOL:
        return "true" if value else "false"
    if type is Type.ARRAY:
        return format_cell(value, type)
    return quantities.format_duration(int(value)) if type is Type.DURATION else repr(value)


def outline(value: Value) -> str:
    """An array in a few words."""
    samples = cast(Samples, value)
    return f"{len(samples)} samples from {min(samples):g} to {max(samples):g}" if samples else "no samples"


def format_cell(value: Value, type: Type) -> str:
    """For CSV: bools as 0 and 1, durations in seconds."""
    if type is Type.BOOL:
        return "1" if value else "0"
    if type is Type.ARRAY:
        return f"[{' '.join(map(repr, cast(Samples, value)))}]"
    return quantities.format_seconds(int(value)) if type is Type.DURATION else repr(value)
