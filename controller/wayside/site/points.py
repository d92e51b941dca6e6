"""A point as the map gives it: where a signal stands in a Modbus table, and in what form."""

from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Literal, NamedTuple, Self

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Refused, Report, quoted
from wayside.files.forms import Form, key
from wayside.files.kinds import BOOL, TEXT, Choice, Parsed, integer, real
from wayside.files.quantities import parse_duration, parse_real
from wayside.files.tree import Mapping, Node, Scalar
from wayside.modbus.addresses import LAST_ADDRESS, Area, Block, parse_ref
from wayside.rail.telegrams.book import Book, named_book
from wayside.site import codes

ADDRESS = integer(0, LAST_ADDRESS)
MAX_BURST_REGISTERS = 1000
_NUMBER_KEYS = ("as", "words", "scale", "offset", "min", "max", "wrap")


class Encoding(StrEnum):
    INT16 = "int16"
    UINT16 = "uint16"
    INT32 = "int32"
    UINT32 = "uint32"
    FLOAT32 = "float32"
    FLOAT64 = "float64"

    @property
    def registers(self) -> int:
        return int(self[-2:]) // 16

    @property
    def is_float(self) -> bool:
        return self.startswith("float")


class Words(StrEnum):
    HIGH_FIRST = "high-first"
    LOW_FIRST = "low-first"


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


@dataclass(frozen=True, kw_only=True)
class Addressed(Form):
    """Read `area` and `address`, whichever key gave them."""

    area: Area = Area.COIL
    address: int = 0
    coil: int | None = key(ADDRESS, "A coil's zero-based address.", default=None)
    discrete_input: int | None = key(ADDRESS, "A discrete input's zero-based address.", default=None)
    input_register: int | None = key(ADDRESS, "An input register's zero-based address.", default=None)
    holding_register: int | None = key(ADDRESS, "A holding register's zero-based address.", default=None)


@dataclass(frozen=True, kw_only=True)
class Point(Addressed):
    ref: tuple[Area, int] | None = key(Parsed(parse_ref), "A Modicon reference, as 40001.", default=None)
    encoding: Encoding = key(Choice(Encoding), "The number's form.", name="as", default=Encoding.UINT16)
    words: Words = key(Choice(Words), "Which register comes first.", default=Words.HIGH_FIRST)
    bit: int | None = key(integer(0, 15), "One bit of the register; 0 is the lowest.", default=None)
    invert: bool = key(BOOL, "Turns a bool over.", default=False)
    scale: float = key(Parsed(_parse_scale), "value = raw x scale + offset.", default=1.0)
    offset: float = key(real(-1e15, 1e15), "value = raw x scale + offset.", default=0.0)
    # Kept as text, since only the ladder knows the signal's type.
    safe: str | None = key(TEXT, "The value when all is not well, as the ladder sees it.", default=None)
    about: str = key(TEXT, "What it is wired to.", default="")

    @property
    def is_bool(self) -> bool:
        return self.area.holds_bits or self.bit is not None

    @property
    def size(self) -> int:
        return 1 if self.is_bool else self.encoding.registers

    @property
    def carries(self) -> str:
        """In words, if it is more than one bit or number."""
        return ""

    @property
    def block(self) -> Block:
        return Block(self.area, self.address, self.size)

    @property
    def where(self) -> str:
        return str(self.block) + ("" if self.bit is None else f" bit {self.bit}")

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

    def forbid(self, keys: tuple[str, ...], what: str, report: Report) -> None:
        for name in keys:
            if name in self.given:
                report.add(codes.MISPLACED_KEY, self.at(name), f"'{name}' does not apply to {what}")

    def require_writable_area(self, report: Report) -> None:
        if not self.area.writable:
            message = f"{self.block} cannot be written"
            raise report.refuse(codes.ADDRESS, self.place, message, "Use a coil or a holding_register.")


@dataclass(frozen=True, kw_only=True)
class InputPoint(Point):
    device: str = key(TEXT, "The device that it is read from.")
    least: str | None = key(TEXT, "Below this it is not valid.", name="min", default=None)
    most: str | None = key(TEXT, "Above this it is not valid.", name="max", default=None)
    burst: int = key(integer(1, MAX_BURST_REGISTERS), "For an array: how many samples.", default=0)
    counter: int = key(ADDRESS, "The register, in the same table, that counts the bursts.", default=0)

    @property
    def size(self) -> int:
        return super().size * (self.burst or 1)

    @property
    def carries(self) -> str:
        return f"a burst of {self.burst} {self.encoding} samples" if self.burst else ""

    @property
    def counter_block(self) -> Block:
        return Block(self.area, self.counter, 1)

    def check(self, report: Report, sound: bool) -> None:
        if "burst" not in self.given:
            self.forbid(("counter",), "a point with no 'burst'", report)
        elif not sound:
            raise Refused
        elif self.is_bool:
            raise report.refuse(codes.MISPLACED_KEY, self.at("burst"), "a burst takes whole registers")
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
class OutputPoint(Point):
    device: str = key(TEXT, "The device that it is written to.")
    wrap: bool = key(BOOL, "A value that does not fit wraps round, with no alarm.", default=False)
    telegrams: Book | None = key(named_book, "A telegram file, of which an int picks one.", default=None)

    @property
    def size(self) -> int:
        return self.telegrams.size if self.telegrams else super().size

    @property
    def carries(self) -> str:
        return "a telegram" if self.telegrams else ""

    def check(self, report: Report, sound: bool) -> None:
        if "telegrams" in self.given:
            if self.telegrams is None:
                raise Refused
            if self.is_bool:
                message = "a telegram takes whole holding registers"
                raise report.refuse(codes.MISPLACED_KEY, self.at("telegrams"), message)
            self.forbid(_NUMBER_KEYS, "a telegram", report)
        super().check(report, sound)
        self.require_writable_area(report)


@dataclass(frozen=True, kw_only=True)
class ScadaPoint(Point):
    writable: Writable | None = key(
        Parsed(_parse_writable),
        "How long a written value lasts: pulse, a duration, hold or retain.",
        default=None,
    )
    least: str | None = key(TEXT, "A write below this is refused.", name="min", default=None)
    most: str | None = key(TEXT, "A write above this is refused.", name="max", default=None)
    wrap: bool = key(BOOL, "A value that does not fit wraps round, with no alarm.", default=False)

    def check(self, report: Report, sound: bool) -> None:
        super().check(report, sound)
        if "writable" in self.given:
            self.require_writable_area(report)
        else:
            self.forbid(("safe", "min", "max"), "a point that is not writable", report)
