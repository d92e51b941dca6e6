"""Values to bits and registers, and back. Each function is made once for its point, since scans call it."""

import math
import struct
import sys
from collections.abc import Callable
from fractions import Fraction

from wayside.files.quantities import MAX_INT, SECOND_US
from wayside.files.values import Type, Value
from wayside.modbus.addresses import Raw
from wayside.site.points import Encoding, Point, Words

Decoder = Callable[[Raw, int], Value | None]  # a block and the point's place in it; None is not valid
Encoder = Callable[[Value], tuple[tuple[int, ...], bool]]  # the point's items, and whether it was clamped

_MAX_FLOAT32 = 3.4028234663852886e38
_FORMS: dict[Encoding, tuple[str, float, float]] = {
    Encoding.INT16: ("h", -(2**15), 2**15 - 1),
    Encoding.UINT16: ("H", 0, 2**16 - 1),
    Encoding.INT32: ("i", -(2**31), 2**31 - 1),
    Encoding.UINT32: ("I", 0, 2**32 - 1),
    Encoding.FLOAT32: ("f", -_MAX_FLOAT32, _MAX_FLOAT32),
    Encoding.FLOAT64: ("d", -sys.float_info.max, sys.float_info.max),
}


def structs(point: Point, count: int = 1) -> tuple[struct.Struct, struct.Struct]:
    """The number and its registers. Packing both little-endian is what puts the low word first."""
    order = ">" if point.words is Words.HIGH_FIRST else "<"
    number, registers = f"{count}{_FORMS[point.encoding][0]}", f"{count * point.encoding.registers}H"
    return struct.Struct(order + number), struct.Struct(order + registers)


def _line(point: Point, type: Type) -> tuple[int, int, int]:
    """value = (raw * a + b) / d in whole numbers, so that 3 x 0.1 is 0.3 and a limit is met exactly."""
    unit = SECOND_US if type is Type.DURATION else 1
    scale, offset = (
        Fraction(f"{each:.15g}").limit_denominator(10**30) * unit for each in (point.scale, point.offset)
    )
    d = math.lcm(scale.denominator, offset.denominator)
    return int(scale * d), int(offset * d), d


def _nearest(number: float) -> int:
    """A half goes away from zero."""
    whole = int(number)
    return whole + int(2 * (number - whole))


def raw_reader(point: Point) -> Callable[[Raw, int], int | float]:
    """The bit or number as the device holds it, before `invert` and scaling."""
    if (bit := point.bit) is not None:
        return lambda raw, at: raw[at] >> bit & 1
    if point.is_bool or point.encoding is Encoding.UINT16:
        return lambda raw, at: raw[at]
    if point.encoding is Encoding.INT16:
        return lambda raw, at: (raw[at] ^ 0x8000) - 0x8000
    number, registers = structs(point)
    unpack, pack, size = number.unpack, registers.pack, point.encoding.registers
    return lambda raw, at: unpack(pack(*raw[at : at + size]))[0]


def decoder(point: Point, type: Type, least: Value | None = None, most: Value | None = None) -> Decoder:
    if point.is_bool:
        bit, rest = point.bit or 0, int(point.invert)
        return lambda raw, at: raw[at] >> bit & 1 != rest
    read, (a, b, d) = raw_reader(point), _line(point, type)
    is_real = type is Type.REAL
    bound = sys.float_info.max if is_real else MAX_INT
    low, high = -bound if least is None else least, bound if most is None else most

    def decode(raw: Raw, at: int) -> Value | None:
        value = read(raw, at) * a + b
        if is_real or d != 1:
            value /= d
        if not low <= value <= high:  # NaN fails too
            return None
        return value if is_real else _nearest(value)

    return decode


def encoder(point: Point, type: Type, wrap: bool = False) -> Encoder:
    if point.is_bool:
        off, on = ((0,), False), ((1 << (point.bit or 0),), False)
        if point.invert:
            off, on = on, off
        return lambda value: on if value else off
    (a, b, d), (_, low, high) = _line(point, type), _FORMS[point.encoding]
    number, registers = structs(point)
    pack, unpack = number.pack, registers.unpack
    scaled, is_float = (a, b, d) != (1, 0, 1), point.encoding.is_float

    def encode(value: Value) -> tuple[tuple[int, ...], bool]:
        raw = (value * d - b) / a + 0.0 if scaled else value  # + 0.0 turns -0.0 into 0.0
        if not is_float and math.isfinite(raw):
            raw = _nearest(raw)
            if wrap:
                raw = (raw - low) % (high - low + 1) + low
        if low <= raw <= high:
            return unpack(pack(raw)), False
        return unpack(pack(high if raw > high else low if raw < low else 0)), True

    return encode
