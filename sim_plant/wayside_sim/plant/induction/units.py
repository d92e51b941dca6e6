"""Volts, amperes, farads and henries, which only this part of the plant has."""

import re

from wayside.files.diagnostics import quoted
from wayside.files.kinds import Parsed
from wayside.files.quantities import NUMBER

_PREFIXES = {"p": 1e-12, "n": 1e-9, "u": 1e-6, "\N{MICRO SIGN}": 1e-6, "m": 1e-3, "": 1.0}
_MAXIMUM = 1000


def parse_electrical(text: str, units: str) -> tuple[float, str]:
    """The amount, and which of the units it is in. Raises ValueError."""
    match = re.fullmatch(rf"({NUMBER})\s*([{''.join(_PREFIXES)}]?)((?i:[{units}]))", text.strip())
    if not match:
        raise ValueError(
            f"{quoted(text)} is not an amount in {' or '.join(units)}, with p, n, u, m or no prefix"
        )
    amount, unit = float(match[1]) * _PREFIXES[match[2]], match[3].upper()
    if amount > _MAXIMUM:
        raise ValueError(f"{quoted(text)} is above the most allowed, {_MAXIMUM} {unit}")
    return amount, unit


def electrical(unit: str) -> Parsed[float]:
    return Parsed(lambda text: parse_electrical(text, unit)[0])
