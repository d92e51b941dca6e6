"""Values to bits and registers, and back. Each function is made once for its format, since scans call it."""

import math
import struct
import sys
from collections.abc import Callable
from enum import StrEnum
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from wayside.files.quantities import MAX_INT, SECOND_US
from wayside.files.values import Type, Value
from wayside.modbus.addresses import Raw


class Encoding(StrEnum):
    """How a number stands in registers."""

    INT16 = "int16"
    UINT16 = "uint16"
    INT32 = "int32"
    UINT32 = "uint32"
    INT64 = "int64"
    UINT64 = "uint64"
    BCD16 = "bcd16"
    BCD32 = "bcd32"
    FLOAT32 = "float32"
    FLOAT64 = "float64"

    @property
    def registers(self) -> int:
        return int(self[-2:]) // 16

    @property
    def is_float(self) -> bool:
        return self.startswith("float")

    @property
    def is_bcd(self) -> bool:
        return self.startswith("bcd")


class Words(StrEnum):
    """Which half comes first: of a long number's registers, or of a register's bytes."""

    HIGH_FIRST = "high-first"
    LOW_FIRST = "low-first"


class WireFormat(NamedTuple):
    """All that a codec needs to know of a point."""

    is_bool: bool = False
    bit: int | None = None
    invert: bool = False
    encoding: Encoding = Encoding.UINT16
    words: Words = Words.HIGH_FIRST
    scale: float = 1.0
    offset: float = 0.0
    wrap: bool = False
    swaps_bytes: bool = False  # `bit` is as the wire has it, whatever this says


Decoder = Callable[[Raw, int], Value | None]  # a block and the point's place in it; None is not valid
Encoder = Callable[[Value], tuple[tuple[int, ...], bool]]  # the point's items, and whether it was clamped


class Codec(NamedTuple):
    """A point's way in and its way out. A `bit` is encoded in its place, to be or-ed in."""

    decode: Decoder
    encode: Encoder


_MAX_FLOAT32 = 3.4028234663852886e38
_FORMS: dict[Encoding, tuple[str, float, float]] = {
    Encoding.INT16: ("h", -(2**15), 2**15 - 1),
    Encoding.UINT16: ("H", 0, 2**16 - 1),
    Encoding.INT32: ("i", -(2**31), 2**31 - 1),
    Encoding.UINT32: ("I", 0, 2**32 - 1),
    Encoding.INT64: ("q", -(2**63), 2**63 - 1),
    Encoding.UINT64: ("Q", 0, 2**64 - 1),
    Encoding.BCD16: ("H", 0, 10**4 - 1),
    Encoding.BCD32: ("I", 0, 10**8 - 1),
    Encoding.FLOAT32: ("f", -_MAX_FLOAT32, _MAX_FLOAT32),
    Encoding.FLOAT64: ("d", -sys.float_info.max, sys.float_info.max),
}


def structs(form: WireFormat, count: int = 1) -> tuple[struct.Struct, struct.Struct]:
    """The number and its registers. Packing both little-endian is what puts the low word first.

    Packing them in opposite orders swaps the bytes of each register.
    """
    order, opposite = (">", "<") if form.words is Words.HIGH_FIRST else ("<", ">")
    number, registers = f"{count}{_FORMS[form.encoding][0]}", f"{count * form.encoding.registers}H"
    return struct.Struct(order + number), struct.Struct((opposite if form.swaps_bytes else order) + registers)


def in_byte_order(form: WireFormat, registers: Raw) -> tuple[int, ...]:
    """Whole registers as the wire has them, or back again."""
    return tuple([each >> 8 | (each & 0xFF) << 8 for each in registers] if form.swaps_bytes else registers)


def _line(form: WireFormat, type: Type) -> tuple[int, int, int]:
    """value = (raw * a + b) / d in whole numbers, so that 3 x 0.1 is 0.3 and a limit is met exactly."""
    unit = SECOND_US if type is Type.DURATION else 1
    scale, offset = (
        Fraction(f"{each:.15g}").limit_denominator(10**30) * unit for each in (form.scale, form.offset)
    )
    d = math.lcm(scale.denominator, offset.denominator)
    return int(scale * d), int(offset * d), d


def _nearest(number: float | Fraction) -> int:
    """A half goes away from zero."""
    whole = int(number)
    return whole + int(2 * (number - whole))


def raw_reader(form: WireFormat) -> Callable[[Raw, int], int | float]:
    """The bit or number as the device holds it, before `invert` and scaling. NaN if it is none."""
    if (bit := form.bit) is not None:
        return lambda raw, at: raw[at] >> bit & 1
    if form.is_bool or (form.encoding is Encoding.UINT16 and not form.swaps_bytes):
        return lambda raw, at: raw[at]
    if form.encoding is Encoding.INT16 and not form.swaps_bytes:
        return lambda raw, at: (raw[at] ^ 0x8000) - 0x8000
    number, registers = structs(form)
    unpack, pack, size = number.unpack, registers.pack, form.encoding.registers
    if form.encoding.is_bcd or form.encoding is Encoding.UINT64:
        checked = _from_bcd if form.encoding.is_bcd else _within_int
        return lambda raw, at: checked(unpack(pack(*raw[at : at + size]))[0])
    return lambda raw, at: unpack(pack(*raw[at : at + size]))[0]


def _from_bcd(number: int) -> int | float:
    digits = f"{number:x}"
    return int(digits) if digits.isdigit() else math.nan


def _within_int(number: int) -> int | float:
    return number if number <= MAX_INT else math.nan


@lru_cache(maxsize=256)
def codec(form: WireFormat, type: Type) -> Codec:
    """Shared, since a large site has thousands of points in a few formats."""
    return Codec(decoder(form, type), encoder(form, type))


def decoder(form: WireFormat, type: Type) -> Decoder:
    if form.is_bool:
        bit, rest = form.bit or 0, int(form.invert)
        return lambda raw, at: raw[at] >> bit & 1 != rest
    read, (a, b, d) = raw_reader(form), _line(form, type)
    is_real = type is Type.REAL
    low, high = (-sys.float_info.max, sys.float_info.max) if is_real else (-MAX_INT - 1, MAX_INT)

    def decode(raw: Raw, at: int) -> Value | None:
        value = read(raw, at) * a + b
        if is_real or d != 1:
            value /= d
        if not low <= value <= high:  # NaN fails too
            return None
        return value if is_real or isinstance(value, int) else _nearest(value)

    return decode


def encoder(form: WireFormat, type: Type) -> Encoder:
    if form.is_bool:
        off, on = ((0,), False), ((1 << (form.bit or 0),), False)
        if form.invert:
            off, on = on, off
        return lambda value: on if value else off
    (a, b, d), (_, low, high) = _line(form, type), _FORMS[form.encoding]
    number, registers = structs(form)
    pack: Callable[[object], bytes] = number.pack
    if form.encoding.is_bcd:
        pack = lambda whole: number.pack(int(str(whole), 16))  # noqa: E731
    unpack, scaled, is_float = registers.unpack, (a, b, d) != (1, 0, 1), form.encoding.is_float
    exact = scaled and form.encoding in (Encoding.INT64, Encoding.UINT64)  # a float has too few digits

    def encode(value: Value) -> tuple[tuple[int, ...], bool]:
        raw = (value * d - b) / a + 0.0 if scaled else value  # + 0.0 turns -0.0 into 0.0
        if not is_float and math.isfinite(raw):
            raw = _nearest((Fraction(value) * d - b) / a if exact else raw)
            if form.wrap:
                raw = (raw - low) % (high - low + 1) + low
        if low <= raw <= high:
            return unpack(pack(raw)), False
        return unpack(pack(high if raw > high else low if raw < low else 0)), True

    return encode
