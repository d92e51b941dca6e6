"""Modbus points: where a signal stands in one of the four tables, and in what form."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Self

from wayside.files import codes as file_codes
from wayside.files.quantities import parse_real
from wayside.files.tree import Mapping, Node
from wayside.modbus import codes
from wayside.modbus.addresses import ADDRESS, LAST_ADDRESS, Addressed, Area, Block, parse_ref
from wayside.modbus.block_codecs import burst_codec, telegram_codec
from wayside.modbus.codecs import Codec, Encoding, WireFormat, Words, codec
from wayside.plugin import (
    BOOL,
    MISPLACED_KEY,
    POINT_TYPE,
    Choice,
    InputPoint,
    OutputPoint,
    Parsed,
    Point,
    Refused,
    Report,
    ScadaPoint,
    Scalar,
    Type,
    Value,
    integer,
    key,
    real,
)
from wayside.rail.telegrams.reader import TelegramSet, named_telegrams

MAX_BURST_REGISTERS = 1000
_NUMBER_KEYS = ("as", "words", "scale", "offset", "min", "max", "wrap")


def _parse_scale(text: str) -> float:
    scale = parse_real(text)
    if not 1e-15 <= abs(scale) <= 1e15:
        raise ValueError("a scale lies between 1e-15 and 1e15, of either sign")
    return scale


def _warn_if_like_a_ref(written: Scalar, area: Area, address: int, report: Report) -> None:
    """`holding_register: 40001` and `coil: 00017` are rarely meant, and would reach other terminals."""
    with suppress(ValueError):
        its_area, its_address = parse_ref(written.text)
        if its_area is area:
            message = f"this is {area} {address}, and the reference {written.text} is {area} {its_address}"
            advice = f"Write 'ref: {written.text}', or {address:#x} if the address on the wire is meant."
            report.add(codes.LIKE_A_REF, written.place, message, advice)


_shared_format = lru_cache(maxsize=256)(WireFormat)  # thousands of points have the same few


@dataclass(frozen=True, kw_only=True)
class ModbusPoint(Point, Addressed):
    """What the points of devices and of the SCADA server share."""

    ref: tuple[Area, int] | None = key(Parsed(parse_ref), "A Modicon reference, as 40001.", default=None)
    encoding: Encoding = key(Choice(Encoding), "The number's form.", name="as", default=Encoding.UINT16)
    words: Words = key(Choice(Words), "Which register comes first.", default=Words.HIGH_FIRST)
    bit: int | None = key(integer(0, 15), "One bit of the register; 0 is the lowest.", default=None)
    invert: bool = key(BOOL, "Turns a bool over.", default=False)
    scale: float = key(Parsed(_parse_scale), "value = raw x scale + offset.", default=1.0)
    offset: float = key(real(-1e15, 1e15), "value = raw x scale + offset.", default=0.0)

    @property
    def is_bool(self) -> bool:
        return self.area.holds_bits or self.bit is not None

    @property
    def size(self) -> int:
        return 1 if self.is_bool else self.encoding.registers

    @property
    def only_type(self) -> Type | None:
        return Type.BOOL if self.is_bool else None

    @property
    def capacity(self) -> str:
        return self.encoding

    @cached_property
    def wire_format(self) -> WireFormat:
        scaling = self.scale, self.offset, getattr(self, "wrap", False)
        return _shared_format(self.is_bool, self.bit, self.invert, self.encoding, self.words, *scaling)

    @property
    def block(self) -> Block:
        return Block(self.area, self.address, self.size)

    @property
    def where(self) -> str:
        return str(self.block) + ("" if self.bit is None else f" bit {self.bit}")

    def codec(self, type: Type) -> Codec:
        return codec(self.wire_format, type)

    def fits(self, value: Value, type: Type) -> bool:
        return not self.codec(type).encode(value)[1]

    def meaning(self, type: Type, levels: tuple[Value | None, ...]) -> tuple[object, ...]:
        """The order is fixed, since it decides the checksums of released sites."""
        form = (self.invert,) if self.is_bool else (self.encoding, self.words, self.scale, self.offset)
        return (
            self.where,
            type,
            *form,
            *levels,
            *(getattr(self, name, None) for name in ("device", "wrap", "writable")),
        )

    def following(self, steps: int, name: str, report: Report) -> Self:
        if self.bit is None:
            point = replace(self, address=self.address + steps * self.size)
        else:
            registers, bit = divmod(self.bit + steps, 16)
            point = replace(self, address=self.address + registers, bit=bit)
        if point.block.end > LAST_ADDRESS + 1:
            message = f"at {name} the run passes {LAST_ADDRESS}"
            raise report.refuse(codes.ADDRESS, self.place, message, "Start it at a lower address.")
        return point

    def check_type(self, name: str, type: Type, report: Report) -> None:
        only, is_input = self.only_type, isinstance(self, InputPoint)
        if type is not only and (only or type in (Type.BOOL, Type.ARRAY)):
            holds, advice = self.carries or ("one bit" if self.is_bool else "a number"), ""
            if self.carries:
                advice = f"Declare it as {only}."
            elif type is Type.ARRAY and is_input:
                advice = "Give the point 'burst' and 'counter'."
            elif type is Type.ARRAY:
                advice = (
                    "An array can only come in from a device. Give this point what a block measures in it."
                )
            message = f"{name} is of type {type}, and {self.where} is {holds}"
            raise report.refuse(POINT_TYPE, self.place, message, advice)
        is_whole = not self.encoding.is_float and self.scale.is_integer() and self.offset.is_integer()
        if (is_input or getattr(self, "writable", None)) and type is Type.INT and not is_whole:
            message = f"{name} is of type int, and its point can give a fraction"
            raise report.refuse(POINT_TYPE, self.place, message, "Declare the input as real.")

    @classmethod
    def read(cls, node: Node, report: Report) -> Self:
        errors = report.error_count
        point = super().read(node, report)
        named = [name for name in point.given if name == "ref" or name in tuple(Area)]
        if len(named) != 1:
            message = f"the point has {len(named)} addresses: {' and '.join(named)}"
            raise report.refuse(codes.ADDRESS, point.place, message if named else "the point has no address")
        found = getattr(point, named[0])
        if found is None or (report.error_count > errors and "bit" in point.given and point.bit is None):
            raise Refused
        area, address = found if named[0] == "ref" else (Area(named[0]), found)
        point = replace(point, area=area, address=address)
        if isinstance(node, Mapping) and isinstance(written := node.get(area), Scalar):
            _warn_if_like_a_ref(written, area, address, report)
        point.check(report, sound=report.error_count == errors)
        return point

    def check(self, report: Report, sound: bool) -> None:
        """`sound` is false if a key was refused, and so holds its default."""
        if self.block.end > LAST_ADDRESS + 1:
            raise report.refuse(
                codes.ADDRESS, self.place, f"{self.block} runs past {LAST_ADDRESS}", "Use a lower address."
            )
        if self.area.holds_bits:
            self.forbid((*_NUMBER_KEYS, "bit"), f"a {self.area}, which is one bit", report)
        elif self.is_bool:
            self.forbid(_NUMBER_KEYS, "one bit of a register", report)
        else:
            self.forbid(("invert",), "a number", report)
            if sound and "words" in self.given and self.encoding.registers == 1:
                report.add(codes.WORD_ORDER, self.at("words"), f"{self.encoding} has no word order")
            if self.encoding.is_float:
                self.forbid(("wrap",), self.encoding, report)

    def require_writable_area(self, report: Report) -> None:
        if not self.area.writable:
            message = f"{self.block} cannot be written"
            raise report.refuse(codes.ADDRESS, self.place, message, "Use a coil or a holding_register.")


@dataclass(frozen=True, kw_only=True)
class ModbusInput(InputPoint, ModbusPoint):
    """A bit, a number or a burst of samples that is read from a device."""

    burst: int = key(integer(1, MAX_BURST_REGISTERS), "For an array: how many samples.", default=0)
    counter: int = key(ADDRESS, "The register, in the same table, that counts the bursts.", default=0)

    @property
    def size(self) -> int:
        return super().size * (self.burst or 1)

    @property
    def carries(self) -> str:
        return f"a burst of {self.burst} {self.encoding} samples" if self.burst else ""

    @property
    def only_type(self) -> Type | None:
        return Type.ARRAY if self.burst else super().only_type

    @property
    def resolution(self) -> float:
        return abs(self.scale)

    @property
    def counter_block(self) -> Block:
        return Block(self.area, self.counter, 1)

    def codec(self, type: Type) -> Codec:
        return burst_codec(self.wire_format, self.burst) if self.burst else super().codec(type)

    def meaning(self, type: Type, levels: tuple[Value | None, ...]) -> tuple[object, ...]:
        return super().meaning(type, levels) + ((self.counter,) if self.burst else ())

    def check(self, report: Report, sound: bool) -> None:
        if "burst" not in self.given:
            self.forbid(("counter",), "a point with no 'burst'", report)
        elif not sound:
            raise Refused
        elif self.is_bool:
            raise report.refuse(MISPLACED_KEY, self.at("burst"), "a burst takes whole registers")
        elif "counter" not in self.given:
            advice = "Give 'counter' the address of the register that counts the bursts."
            raise report.refuse(codes.ADDRESS, self.place, "a burst needs a 'counter'", advice)
        elif self.size > MAX_BURST_REGISTERS:
            message = f"the burst takes {self.size} registers, past the limit of {MAX_BURST_REGISTERS:,}"
            raise report.refuse(file_codes.LIMIT, self.at("burst"), message, "Take fewer samples.")
        else:
            self.forbid(("safe", "min", "max"), "a burst, which is empty while it is not valid", report)
        super().check(report, sound)


@dataclass(frozen=True, kw_only=True)
class ModbusOutput(OutputPoint, ModbusPoint):
    """A bit, a number or a telegram that is written to a device."""

    wrap: bool = key(BOOL, "A value that does not fit wraps round, with no alarm.", default=False)
    telegrams: TelegramSet | None = key(
        named_telegrams, "A telegram file, of which an int picks one.", default=None
    )

    @property
    def size(self) -> int:
        return self.telegrams.size if self.telegrams else super().size

    @property
    def carries(self) -> str:
        return "a telegram" if self.telegrams else ""

    @property
    def only_type(self) -> Type | None:
        return Type.INT if self.telegrams else super().only_type

    @property
    def capacity(self) -> str:
        return "its telegram file" if self.telegrams else super().capacity

    def codec(self, type: Type) -> Codec:
        return telegram_codec(self.telegrams) if self.telegrams else super().codec(type)

    def meaning(self, type: Type, levels: tuple[Value | None, ...]) -> tuple[object, ...]:
        telegrams = self.telegrams.telegrams if self.telegrams else ()
        return *super().meaning(type, levels), *((each.number, each.hex) for each in telegrams)

    def check(self, report: Report, sound: bool) -> None:
        if "telegrams" in self.given:
            if self.telegrams is None:
                raise Refused
            if self.is_bool:
                message = "a telegram takes whole holding registers"
                raise report.refuse(MISPLACED_KEY, self.at("telegrams"), message)
            self.forbid(_NUMBER_KEYS, "a telegram", report)
        super().check(report, sound)
        self.require_writable_area(report)


@dataclass(frozen=True, kw_only=True)
class ModbusScadaPoint(ScadaPoint, ModbusPoint):
    """A bit or a number in the SCADA server's tables."""

    wrap: bool = key(BOOL, "A value that does not fit wraps round, with no alarm.", default=False)

    def check(self, report: Report, sound: bool) -> None:
        super().check(report, sound)
        if "writable" in self.given:
            self.require_writable_area(report)
        else:
            self.forbid(("safe", "min", "max"), "a point that is not writable", report)
