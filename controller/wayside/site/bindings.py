"""Points bound to the ladder's signals: each has its type, and its safe value and limits in that type."""

from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Any, Generic, TypeVar, cast

from wayside.files.diagnostics import Place, Report
from wayside.files.quantities import parse_duration
from wayside.files.values import ZERO, Type, Value, format_value, parse_value, typed_value
from wayside.site import codes
from wayside.site.devices import Device
from wayside.site.points import InputPoint, OutputPoint, Point

P = TypeVar("P", bound=Point)
P_co = TypeVar("P_co", bound=Point, covariant=True)


class _NoValue(Enum):
    LEAVE = "leave"


# The safe value of an output with `safe: leave`. Only a driver whose points ask for it is ever given it.
LEAVE = cast(Value, _NoValue.LEAVE)


@dataclass(frozen=True, slots=True)
class Binding(Generic[P_co]):
    """One signal at one point."""

    name: str
    point: P_co
    type: Type
    safe: Value
    minimum: Value | None
    maximum: Value | None
    deadband: Any = 0  # of an input, in its type

    @property
    def meaning(self) -> str:
        """All that decides what a value means, however the map spells it. The checksum covers this."""
        parts = self.point.meaning(self.type, (self.safe, self.minimum, self.maximum))
        if isinstance(self.point, OutputPoint) and self.point.is_dynamic:
            parts = *parts, f"dynamic={self.point.relay_drop_us}"
        if self.deadband:
            parts = *parts, f"deadband={self.deadband}"
        return " ".join(map(str, (self.name, *parts))).casefold()

    def fits(self, value: Value) -> bool:
        """Whether the point can hold it as it is."""
        return self.type is Type.BOOL or value is LEAVE or self.point.fits(value, self.type)

    def out_of_range(self, value: Value) -> str:
        """The limit that the value breaks, in words; empty if none."""
        if self.minimum is not None and value < self.minimum:
            return f"{self.name} is at least {format_value(self.minimum, self.type)}"
        if self.maximum is not None and value > self.maximum:
            return f"{self.name} is at most {format_value(self.maximum, self.type)}"
        return ""

    def accepted(self, value: Any) -> Value | None:
        """A value from outside as the logic may have it, or None unless it has this type and is in range."""
        value = typed_value(value, self.type)
        return None if value is None or self.out_of_range(value) else value

    def steadied(self, value: Any, last: Any) -> Any:
        """The last value, while an accepted one is within the deadband of it. None is not valid."""
        return (
            last if value is not None and last is not None and abs(value - last) <= self.deadband else value
        )


@dataclass(frozen=True, eq=False)
class WiredDevice:
    """A device with its bound points. Values pass to and from its driver in the order of these."""

    device: Device
    inputs: tuple[Binding[Any], ...]  # their points are of the driver's own classes
    outputs: tuple[Binding[Any], ...]  # an output with two points stands twice

    @cached_property
    def safe_outputs(self) -> tuple[Value, ...]:
        return tuple(each.safe for each in self.outputs)

    @property
    def has_dynamic_outputs(self) -> bool:
        return any(each.point.is_dynamic for each in self.outputs)


def bind(name: str, point: P, type: Type, report: Report) -> Binding[P]:
    """Raises Refused if the type does not fit. A bad `safe`, `min` or `max` is reported and left out."""
    point.check_type(name, type, report)
    levels = zip(("safe", "min", "max"), (None if point.is_left else point.safe, *point.limits), strict=True)
    safe, minimum, maximum = (_level(name, text, point.at(key), type, report) for key, text in levels)
    if point.is_left and isinstance(point, OutputPoint) and point.CAN_BE_LEFT:
        safe = LEAVE
    elif point.is_left:
        why = "its driver always writes it" if isinstance(point, OutputPoint) else "it is not an output"
        report.add(codes.LEVEL, point.at("safe"), f"{name} cannot be left: {why}", "Give 'safe' a value.")
    if minimum is not None and maximum is not None and minimum > maximum:
        report.add(codes.LEVEL, point.at("min"), "'min' is above 'max'", "Swap them.")
    safe = ZERO[type] if safe is None else safe
    binding = Binding(name, point, type, safe, minimum, maximum, _deadband(name, point, type, report))
    if isinstance(point, OutputPoint) and not binding.fits(binding.safe):
        message = (
            f"the safe value of {name}, {format_value(binding.safe, type)}, does not fit {point.capacity}"
        )
        report.add(codes.LEVEL, point.at("safe"), message, "Give a 'safe' that the point can hold.")
    return binding


def bind_alone(name: str, point: P, report: Report | None = None) -> Binding[P]:
    """With no ladder to give the type: a real, unless the point or the text of its limits says otherwise."""
    return bind(name, point, point.only_type or _type_of_levels(point), report or Report())


def _type_of_levels(point: Point) -> Type:
    for level in filter(None, (point.safe, *point.limits, getattr(point, "deadband_text", None))):
        with suppress(ValueError):
            parse_duration(level)
            return Type.DURATION
    return Type.REAL


def _deadband(name: str, point: Point, type: Type, report: Report) -> Value:
    if not isinstance(point, InputPoint) or point.deadband_text is None:
        return 0
    if type in (Type.BOOL, Type.ARRAY):
        point.forbid(("deadband",), f"{name}, which is not a single number", report)
        return 0
    band: Any = _level(name, point.deadband_text, point.at("deadband"), type, report) or 0
    if band < 0:
        report.add(codes.LEVEL, point.at("deadband"), "a deadband cannot be below 0", "Remove the sign.")
    return cast(Value, band)


def _level(name: str, text: str | None, place: Place, type: Type, report: Report) -> Value | None:
    try:
        return None if text is None else parse_value(text, type)
    except ValueError as error:
        report.add(codes.LEVEL, place, f"{name} is of type {type}: {error}")
        return None
