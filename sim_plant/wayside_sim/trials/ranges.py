"""Parses a range, such as `40km/h..120km/h`, into the values that it stands for."""

import re
from decimal import Decimal
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from wayside.files.diagnostics import quoted
from wayside.files.quantities import NUMBER, UNITS

RANGE_MARK = re.compile(r"\.\.(?![/\\])")  # not the ../ of a path
_END = rf"([-+]?{NUMBER})\s*([^\s\d.,+-]\S*)?"
_LOW, _HIGH = re.compile(rf"(\w+\s+)??{_END}"), re.compile(_END)
_MIN_TIME_EXPONENT = {"ms": -3, "s": -6, "min": -6, "h": -6}  # so that a value is whole microseconds


class ValueRange(NamedTuple):
    """`size` evenly spaced values."""

    track: str  # what stands before the number, in `main 100m..300m`
    low: Fraction
    step: Fraction
    size: int
    unit: str
    high: str  # as written, since a step may not land on it

    def value(self, index: int) -> str:
        if index == self.size - 1:
            return self.track + self.high
        amount = self.low + index * self.step
        return f"{self.track}{Decimal(amount.numerator) / amount.denominator:f}{self.unit}"


def parse_range(text: str) -> ValueRange:
    """Whole numbers with no unit give whole numbers, and others 1,000 to 10,000 steps. Raises ValueError."""
    first, _, last = (each.strip() for each in text.partition(".."))
    low, high = _LOW.fullmatch(first), _HIGH.fullmatch(last)
    if not (first and last):
        raise ValueError(f"the range {quoted(text)} needs both its ends")
    if not (low and high) or first.endswith(".") or "..." in text:
        raise ValueError(f"{quoted(text)} is not a range between two numbers")
    minimum, maximum, unit = _in_one_unit(Fraction(low[2]), low[3] or "", Fraction(high[1]), high[2] or "")
    if minimum > maximum:
        raise ValueError(f"the range {quoted(text)} is reversed: {first} is above {last}")
    step = Fraction(1)
    if minimum < maximum and (unit or not (low[2] + high[1]).replace("-", "").replace("+", "").isdigit()):
        span = maximum - minimum
        power = (Decimal(span.numerator) / span.denominator).adjusted() - 3
        step = Fraction(10) ** max(power, _MIN_TIME_EXPONENT.get(unit.casefold(), power))
    return ValueRange(low[1] or "", minimum, step, ceil((maximum - minimum) / step) + 1, unit, last)


def _in_one_unit(low: Fraction, unit: str, high: Fraction, other: str) -> tuple[Fraction, Fraction, str]:
    if unit.casefold() != other.casefold():
        ours, theirs = UNITS.get(unit.casefold()), UNITS.get(other.casefold())
        if not (ours and theirs and ours.dimension == theirs.dimension):
            raise ValueError(f"one end is in {unit or 'no unit'} and the other in {other or 'no unit'}")
        high *= theirs.si / ours.si
    return low, high, unit
