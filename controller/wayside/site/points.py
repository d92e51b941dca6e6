"""Points as a map gives them, with the keys that every protocol shares."""

import json
from dataclasses import dataclass, fields, is_dataclass
from typing import Any, ClassVar, Literal, NamedTuple, Self

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Report, quoted
from wayside.files.forms import Form, key, keys_of
from wayside.files.kinds import BOOL, TEXT, Parsed, duration
from wayside.files.quantities import HOUR_US, parse_duration
from wayside.files.tree import Scalar
from wayside.files.values import Type, Value
from wayside.site import codes

_SHARED_KEYS = ("safe", "about", "device", "min", "max", "writable")
# By attribute, since a plug-in may have keys of its own with these keys' names.
_SHARED_ATTRIBUTES = ("is_dynamic", "relay_drop_us", "deadband_text")


class Writable(NamedTuple):
    """How long a value that SCADA wrote lasts."""

    mode: Literal["pulse", "timed", "hold", "retain"]
    lasts_us: int = 0  # for "timed"


def _parse_writable(text: str) -> Writable:
    match text.strip().casefold():
        case "pulse" | "hold" | "retain" as mode:
            return Writable(mode)
    try:
        lasts_us = parse_duration(text)
    except ValueError:
        raise ValueError(f"{quoted(text)} is not pulse, hold, retain or a duration such as 2s") from None
    if lasts_us <= 0:
        raise ValueError("a written value must last longer than zero")
    return Writable("timed", lasts_us)


def _exact_text(value: object) -> str:
    """The same in every process. It is in hex, since a meaning loses its letter case."""
    return json.dumps(value, sort_keys=True, default=_as_json).encode().hex()


def _as_json(value: Any) -> object:
    if isinstance(value, Scalar):
        return value.text
    if isinstance(value, set | frozenset):
        return sorted(map(_exact_text, value))
    if is_dataclass(value):
        return {each.name: getattr(value, each.name) for each in fields(value) if each.compare}
    if " at 0x" in str(value):
        raise TypeError(f"a key's value must be plain data or a dataclass, not a {type(value).__name__}")
    return str(value)


@dataclass(frozen=True, kw_only=True)
class Point(Form):
    """Where one signal meets the outside. Its protocol adds the keys that say where and in what form."""

    # Kept as text, since only the ladder knows the signal's type.
    safe: str | None = key(TEXT, "The value when all is not well, as the ladder sees it.", default=None)
    about: str = key(TEXT, "What it is wired to.", default="")

    @property
    def where(self) -> str:
        """Its address in words, for messages and the panel."""
        return ", ".join(f"{name} {value}" for name, value in self._own_keys() if name in self.given)

    @property
    def is_left(self) -> bool:
        """It says `safe: leave`."""
        return self.safe is not None and self.safe.strip().casefold() == "leave"

    @property
    def limits(self) -> tuple[str | None, str | None]:
        """Its `min` and `max` as written."""
        return None, None

    @property
    def only_type(self) -> Type | None:
        """The one type of signal that it can carry, if there is only one."""
        return None

    @property
    def carries(self) -> str:
        """What it carries in words, if that is more than one bool or number."""
        return ""

    @property
    def capacity(self) -> str:
        """The name of what a value must fit, for messages."""
        return "its point"

    def check_type(self, name: str, type: Type, report: Report) -> None:
        """Raises Refused unless it can carry the signal `name`."""
        if self.only_type is not type and (self.only_type or type is Type.ARRAY):
            message = (
                f"{name} is of type {type}, and its point takes {self.only_type or 'a bool or a number'}"
            )
            raise report.refuse(
                codes.POINT_TYPE, self.place, message, "Change the signal's type, or its point."
            )

    def fits(self, value: Value, type: Type) -> bool:
        """Whether it can hold a number as it is. Sending one that it cannot hold raises an alarm."""
        return True

    def following(self, steps: int, name: str, report: Report) -> Self:
        """The point of `name`, that many places later in a run such as `A, B, C: {...}`. Raises Refused."""
        message = f"{name} is in a list of names, and this kind of point has no next address"
        raise report.refuse(file_codes.VALUE, self.place, message, "Give each name its own point.")

    def meaning(self, type: Type, levels: tuple[Value | None, ...]) -> tuple[object, ...]:
        """All that decides what a value means, given its safe value and limits. The checksum covers this."""
        return (
            type,
            *levels,
            getattr(self, "device", None),
            getattr(self, "writable", None),
            _exact_text(self._own_keys()),
        )

    def forbid(self, keys: tuple[str, ...], what: str, report: Report) -> None:
        """Reports each of these keys that is given."""
        for name in keys:
            if name in self.given:
                report.add(codes.MISPLACED_KEY, self.at(name), f"'{name}' does not apply to {what}")

    def _own_keys(self) -> list[tuple[str, object]]:
        form: type = type(self)
        keys = (each for each in keys_of(form).items() if each[1].attribute not in _SHARED_ATTRIBUTES)
        return [(name, getattr(self, each.attribute)) for name, each in keys if name not in _SHARED_KEYS]


@dataclass(frozen=True, kw_only=True)
class InputPoint(Point):
    """An entry under a map's `inputs`."""

    device: str = key(TEXT, "The device that it is read from.")
    minimum: str | None = key(TEXT, "Below this it is not valid.", name="min", default=None)
    maximum: str | None = key(TEXT, "Above this it is not valid.", name="max", default=None)
    deadband_text: str | None = key(
        TEXT,
        "The logic keeps its value until a reading is further off than this.",
        name="deadband",
        default=None,
    )

    @property
    def limits(self) -> tuple[str | None, str | None]:
        return self.minimum, self.maximum

    @property
    def resolution(self) -> float:
        """The step between two neighbouring readings, or 0 if that is not known."""
        return 0.0

    @property
    def read_every_us(self) -> int:
        """The time between two readings, or 0 if it is read in each of its device's rounds."""
        return 0


@dataclass(frozen=True, kw_only=True)
class OutputPoint(Point):
    """An entry under a map's `outputs`."""

    CAN_BE_LEFT: ClassVar[bool] = False  # its driver takes LEAVE for a value, and then writes nothing

    device: str = key(TEXT, "The device that it is written to.")
    is_dynamic: bool = key(
        BOOL,
        "It alternates while its signal is true, for a relay driver that drops on any steady level.",
        name="dynamic",
        default=False,
    )
    relay_drop_us: int = key(
        duration(1000, HOUR_US),
        "For a dynamic output: its driver drops the relay this long after the last change of level.",
        name="drop_away",
        default=750_000,
    )

    @property
    def setting_keys(self) -> tuple[tuple[str, str], ...]:
        """Those of its keys, with their values, that are meant for a setting and not for a command."""
        return (("safe", "leave"),) if self.is_left else ()

    @property
    def against_dynamic(self) -> list[tuple[str, str]]:
        """Those of its keys that a dynamic output cannot have, each with the reason."""
        return [(name, f"'{name}: {value}' is for a setting") for name, value in self.setting_keys]


@dataclass(frozen=True, kw_only=True)
class ScadaPoint(Point):
    """A signal that a service offers to SCADA. A writable one is the source of a ladder input."""

    writable: Writable | None = key(
        Parsed(_parse_writable),
        "How long a written value lasts: pulse, a duration, hold or retain.",
        default=None,
    )
    minimum: str | None = key(TEXT, "A write below this is refused.", name="min", default=None)
    maximum: str | None = key(TEXT, "A write above this is refused.", name="max", default=None)

    @property
    def is_retained(self) -> bool:
        return self.writable is not None and self.writable.mode == "retain"

    @property
    def limits(self) -> tuple[str | None, str | None]:
        return self.minimum, self.maximum
