"""Numbers and units. Values stay exact fractions until they are used, so 0.1 s is 100,000 microseconds."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from wayside.files.diagnostics import quoted

Dimension = Literal["duration", "length", "speed", "acceleration", "frequency", "resistance", "rate"]

MAX_INT = 2**63 - 1
SECOND_US = 1_000_000
HOUR_US = 3600 * SECOND_US
NUMBER = r"(?:[0-9]{1,310}(?:\.[0-9]{0,340})?|\.[0-9]{1,340})(?:[eE][-+]?[0-9]{1,3})?"
_QUANTITY = re.compile(rf"([-+]?{NUMBER})\s*(.*)", re.DOTALL)
_MAX_REAL = Fraction(1.7976931348623157e308)


@dataclass(frozen=True)
class Unit:
    """A unit of measure, and its size in SI units."""

    name: str
    dimension: Dimension
    si: Fraction


_FOOT, _MILE = Fraction("0.3048"), Fraction("1609.344")
_SPEEDS = {"m/s": Fraction(1), "km/h": Fraction(1000, 3600), "mph": _MILE / 3600}
_FACTORS: dict[Dimension, dict[str, Fraction | int]] = {
    "duration": {"s": 1, "ms": Fraction(1, 1000), "min": 60, "h": 3600},
    "length": {"m": 1, "km": 1000, "ft": _FOOT, "mi": _MILE},
    "speed": {**_SPEEDS},
    "acceleration": {f"{name}/s": si for name, si in _SPEEDS.items()},
    "frequency": {"Hz": 1, "kHz": 1000},
    "resistance": {"ohm": 1},
    "rate": {"/s": 1},
}
UNITS = {
    name.casefold(): Unit(name, dimension, Fraction(si))
    for dimension, factors in _FACTORS.items()
    for name, si in factors.items()
}
UNITS |= dict.fromkeys(("m/s2", "m/s^2", "m/s\N{SUPERSCRIPT TWO}"), UNITS["m/s/s"])
UNITS["ohms"] = UNITS["ohm"]


@dataclass(frozen=True)
class Quantity:
    """An exact number, with its unit if one was written."""

    amount: Fraction
    unit: Unit | None

    def to(self, unit: Unit) -> Fraction:
        if self.unit is None or self.unit.dimension != unit.dimension:
            raise ValueError(f"expected a {unit.dimension}, with a unit: {units_of(unit.dimension)}")
        return self.amount * self.unit.si / unit.si

    @property
    def microseconds(self) -> int:
        exact = self.to(UNITS["s"]) * SECOND_US
        if exact.denominator != 1:
            raise ValueError("a duration is a whole number of microseconds")
        if abs(exact) > MAX_INT:
            raise ValueError("the duration does not fit 64 bits of microseconds")
        return int(exact)


def units_of(dimension: Dimension) -> str:
    return ", ".join(_FACTORS[dimension])


def parse_quantity(text: str) -> Quantity:
    """A number with or without a unit. Raises ValueError with the cause."""
    match = _QUANTITY.fullmatch(text.strip())
    if not match:
        raise ValueError(f"{quoted(text)} is not a number")
    number, unit = match.groups()
    if re.match(r"[,_ ]?[0-9]", unit):
        raise ValueError(f"{quoted(text)}: write a number with a decimal point and no other separator")
    if unit and unit.casefold() not in UNITS:
        raise ValueError(f"{quoted(text)} is not a number with a known unit")
    amount = Fraction(number)
    if abs(amount) > _MAX_REAL / 10**4:  # leaves room for any change of unit
        raise ValueError(f"{quoted(text)} is too large")
    return Quantity(amount, UNITS.get(unit.casefold()))


def parse_bool(text: str) -> bool:
    word = text.strip().casefold()
    if word in ("true", "1"):
        return True
    if word in ("false", "0"):
        return False
    raise ValueError(f"{quoted(text)} is not true or false")


def parse_int(text: str) -> int:
    """Decimal, where a leading zero means nothing, or hexadecimal with 0x."""
    word = text.strip()
    if re.fullmatch(r"0[xX][0-9a-fA-F]{1,16}", word):
        value = int(word, 16)
    elif (amount := _unitless(word)).denominator == 1:
        value = int(amount)
    else:
        raise ValueError(f"{quoted(text)} is not a whole number")
    if not -MAX_INT - 1 <= value <= MAX_INT:
        raise ValueError(f"{quoted(text)} does not fit 64 bits")
    return value


def parse_real(text: str) -> float:
    return float(_unitless(text))


def parse_duration(text: str) -> int:
    """Microseconds."""
    return parse_quantity(text).microseconds


def _unitless(text: str) -> Fraction:
    quantity = parse_quantity(text)
    if quantity.unit:
        raise ValueError(f"{quoted(text)} has a unit, and a plain number is expected")
    return quantity.amount


def format_seconds(microseconds: int) -> str:
    """Exact, with no trailing zeros: 1.25"""
    whole, part = divmod(abs(microseconds), SECOND_US)
    return f"{'-' * (microseconds < 0)}{whole}.{part:06}".rstrip("0").rstrip(".")


def format_duration(microseconds: int) -> str:
    """As a user would write it: 200ms, 30s, 10min."""
    for name, size in (("h", HOUR_US), ("min", 60 * SECOND_US)):
        if abs(microseconds) > size and microseconds % size == 0:
            return f"{microseconds // size}{name}"
    if 0 < abs(microseconds) < SECOND_US:
        return f"{format_seconds(microseconds * 1000)}ms"
    return f"{format_seconds(microseconds)}s"


def readable_duration(microseconds: int) -> str:
    """For a display: 1.5s, 12min 5s, 22h, 1234h 5min. What is smaller is cut off."""
    if microseconds < 0:
        return f"-{readable_duration(-microseconds)}"
    minutes, seconds = divmod(microseconds // SECOND_US, 60)
    if not minutes:
        return format_duration(microseconds // 1000 * 1000 or microseconds)
    hours, minutes = divmod(minutes, 60)
    if hours >= 10_000:  # so that it fits a register's box
        return f"{hours}h"
    parts = ((hours, "h"), (minutes, "min")) if hours else ((minutes, "min"), (seconds, "s"))
    return " ".join(f"{count}{unit}" for count, unit in parts if count)
