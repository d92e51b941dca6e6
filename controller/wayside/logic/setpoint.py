"""A setpoint: an input that people and SCADA may change within its limits, and that is retained."""

import struct
from contextlib import suppress
from dataclasses import dataclass, replace

from wayside.files.diagnostics import quoted
from wayside.files.quantities import UNITS, parse_quantity, units_of
from wayside.files.values import TYPED, Type, Value, format_value, parse_value, typed_value

_SHOWN = TYPED._replace(real="{:.12g}".format)
_ROUNDING = 1e-12
_KINDS = {
    Type.BOOL: "true or false",
    Type.INT: "a whole number",
    Type.REAL: "a finite number",
    Type.DURATION: "a duration",
}


@dataclass(frozen=True, slots=True)
class Setpoint:
    """One setpoint as it is in force. Its values are as the logic has them."""

    name: str
    type: Type
    default: Value
    minimum: Value | None = None
    maximum: Value | None = None
    unit: str = ""  # a bool and a duration have none
    about: str = ""
    # False for a number that only a SCADA point's `writable: retain` makes one. It may lack limits, and
    # its default, which is the point's `safe`, may lie outside them.
    is_declared: bool = True

    def __str__(self) -> str:
        return f"{self.name}: {self.limits}"

    def text(self, value: Value) -> str:
        """With its unit, as `parse` reads it."""
        return f"{self.number(value)} {self.unit}".rstrip()

    def number(self, value: Value) -> str:
        return format_value(value, self.type, _SHOWN)

    @property
    def limits(self) -> str:
        """In words."""
        low, high = (None if each is None else self.text(each) for each in (self.minimum, self.maximum))
        if low and high:
            return f"{low} to {high}"
        return f"at least {low}" if low else f"at most {high}" if high else _KINDS[self.type]

    def parse(self, text: str) -> Value:
        """A number may have its unit, or another of the same dimension. Raises ValueError."""
        text = text.strip()
        if not self.unit:
            return parse_value(text, self.type)
        with suppress(ValueError):
            return parse_value(text.removesuffix(self.unit), self.type)
        why = f"{quoted(text)} is not {_KINDS[self.type]} of {self.unit}"
        if unit := UNITS.get(self.unit.casefold()):
            why += f", which may be given in {units_of(unit.dimension)}"
            with suppress(ValueError):
                amount = parse_quantity(text).to(unit)
                return float(amount) if self.type is Type.REAL else parse_value(str(amount), self.type)
        raise ValueError(why)

    def accepted(self, value: object) -> Value:
        """A value from outside as the logic may have it. Raises ValueError with the cause."""
        typed: Value | None = typed_value(value, self.type)
        if typed is None:
            raise ValueError(f"{self.name} takes {_KINDS[self.type]}, not {str(value)[:40]}")
        nearest = self.clamped(typed)
        if typed != nearest and not (self.type is Type.REAL and _is_rounded(nearest, typed)):
            raise ValueError(f"{self.out_of_range(typed)}, not {self.text(typed)}")
        return nearest

    def out_of_range(self, value: Value) -> str:
        """The limit that the value breaks, in words; empty if none."""
        if (limit := self.clamped(value)) == value:
            return ""
        return f"{self.name} is at {'most' if limit < value else 'least'} {self.text(limit)}"

    def clamped(self, value: Value) -> Value:
        if self.minimum is not None and value < self.minimum:
            return self.minimum
        return self.maximum if self.maximum is not None and value > self.maximum else value

    def possible(self, value: Value) -> Value:
        """The nearest value that a scan can be given. A proof gives it no other."""
        return value if value == self.default else self.clamped(value)

    def pinned(self, value: Value) -> "Setpoint":
        """One that has this value and no other."""
        return replace(self, default=value, minimum=value, maximum=value)

    @property
    def is_pinned(self) -> bool:
        return self.minimum == self.maximum == self.default

    @property
    def ends(self) -> tuple[Value, ...]:
        """The limits that it has."""
        if self.type is Type.BOOL:
            return False, True
        return tuple(each for each in (self.minimum, self.maximum) if each is not None)


def _is_rounded(limit: Value, value: Value) -> bool:
    """Whether the value is the limit, as a change of unit or a master's 32-bit float gives it."""
    with suppress(OverflowError):
        if (value,) == struct.unpack(">f", struct.pack(">f", limit)):
            return True
    return abs(limit - value) <= _ROUNDING * abs(limit)
