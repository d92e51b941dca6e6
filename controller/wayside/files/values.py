"""The types that a signal can have, and their values as text."""

import math
import re
from collections.abc import Callable
from enum import StrEnum
from typing import Any, NamedTuple, assert_never, cast

from wayside.files import quantities
from wayside.files.quantities import MAX_INT, SECOND_US, format_duration, format_seconds, readable_duration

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
_CLASSES = {each: type(zero) for each, zero in ZERO.items()}
_NOT_FINITE = re.compile(r"(?<![^\s\[])[-+]?(?:nan|inf|infinity)(?![^\s\]])", re.IGNORECASE)
_PARSERS: dict[Type, Callable[[str], Value]] = {
    Type.BOOL: quantities.parse_bool,
    Type.INT: quantities.parse_int,
    Type.REAL: quantities.parse_real,
    Type.DURATION: quantities.parse_duration,
    Type.ARRAY: lambda text: cast(Value, tuple(map(quantities.parse_real, text.strip("[] ").split()))),
}


def typed_value(value: Any, wanted: Type) -> Any:
    """A value from a plug-in as a signal holds it, or None if it is of another type or is not finite."""
    found = type(value)
    if found is int and not -MAX_INT - 1 <= value <= MAX_INT:
        return None
    if found is int and wanted is Type.REAL:
        return float(value)
    return value if found is _CLASSES[wanted] and (found is not float or math.isfinite(value)) else None


def parse_value(text: str, type: Type) -> Value:
    """As written in YAML or on the command line, a duration with its unit. Raises ValueError."""
    return _PARSERS[type](text)


def parse_burst(text: str) -> Value | None:
    """An input's samples. None if one is NaN or infinite, for which a driver too gives no burst."""
    finite, others = _NOT_FINITE.subn("0", text)
    samples = parse_value(finite, Type.ARRAY)
    return None if others else samples


def _listed(samples: Samples) -> str:
    return f"[{' '.join(map(repr, samples))}]"


def _counted(samples: Samples) -> str:
    return f"{len(samples) or 'no'} samples"


def _summarized(samples: Samples) -> str:
    return _counted(samples) + (f" from {min(samples):g} to {max(samples):g}" if samples else "")


class Style(NamedTuple):
    """How values are written for one kind of reader."""

    bools: tuple[str, str]  # false, then true
    real: Callable[[float], str]
    duration: Callable[[int], str]
    array: Callable[[Samples], str]


TYPED = Style(("false", "true"), repr, format_duration, _listed)  # what `parse_value` reads back
CELL = Style(("0", "1"), repr, format_seconds, _listed)  # for CSV, with nothing lost
SHORT_CELL = Style(("0", "1"), "{:.10g}".format, format_seconds, _summarized)
SPOKEN = Style(("down", "up"), repr, format_duration, _summarized)  # for a sentence
SHORT_SPOKEN = Style(("down", "up"), "{:.6g}".format, format_duration, _summarized)
READABLE = SHORT_SPOKEN._replace(duration=readable_duration)  # for the panel
LABEL = READABLE._replace(array=_counted)  # for a drawing


def format_value(value: Value, type: Type, style: Style = TYPED, unit: str = "") -> str:
    """Only a plain number takes the `unit`."""
    if unit and type in (Type.INT, Type.REAL):
        return f"{format_value(value, type, style)} {unit}"
    match type:
        case Type.BOOL:
            return style.bools[bool(value)]
        case Type.INT:
            return str(value)
        case Type.REAL:
            return style.real(value)
        case Type.DURATION:
            return style.duration(int(value))
        case Type.ARRAY:
            return style.array(cast(Samples, value))
        case _:
            assert_never(type)


def json_value(value: Value, type: Type) -> Value | str:
    """For a reply: a duration has its unit, as it is typed, and an array is summarized."""
    return format_value(value, type, SPOKEN) if type in (Type.DURATION, Type.ARRAY) else value


def in_seconds(value: Value, type: Type) -> Value:
    """For a program that takes only numbers: a duration in seconds, and any other value as it is."""
    return value / SECOND_US if type is Type.DURATION else value
