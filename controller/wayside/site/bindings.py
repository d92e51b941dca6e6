"""A point with its signal's type: its safe value and limits as the ladder sees them, and its codec."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Generic, TypeVar

from wayside.files.diagnostics import Place, Report
from wayside.files.quantities import parse_duration
from wayside.files.values import ZERO, Type, Value, format_value, parse_value
from wayside.modbus import codecs
from wayside.modbus.block_codecs import burst_codec, telegram_codec
from wayside.site import codes
from wayside.site.points import InputPoint, OutputPoint, Point, ScadaPoint

P = TypeVar("P", bound=Point)
P_co = TypeVar("P_co", bound=Point, covariant=True)
_FORM = ("area", "bit", "invert", "encoding", "words", "scale", "offset")  # all that a codec reads of a point


@dataclass(frozen=True, slots=True)
class Binding(Generic[P_co]):
    name: str
    point: P_co
    type: Type
    safe: Value
    least: Value | None
    most: Value | None
    decode: codecs.Decoder = field(compare=False, repr=False)
    encode: codecs.Encoder = field(compare=False, repr=False)  # a `bit` comes in its place, to be or-ed in

    def __reduce__(self) -> tuple[Any, ...]:
        return bind, (self.name, self.point, self.type, Report())  # the codecs are closures

    @property
    def meaning(self) -> str:
        """All that decides what a value means, however the map spells it. The checksum covers this."""
        point = self.point
        form = (point.invert,) if point.is_bool else (point.encoding, point.words, point.scale, point.offset)
        more = [getattr(point, name, None) for name in ("device", "wrap", "writable")]
        if isinstance(point, InputPoint) and point.burst:
            more.append(point.counter)
        if isinstance(point, OutputPoint) and point.telegrams:
            more += [(each.number, each.hex) for each in point.telegrams.telegrams]
        parts = (self.name, point.where, self.type, *form, self.safe, self.least, self.most, *more)
        return " ".join(map(str, parts)).casefold()


def bind(name: str, point: P, type: Type, report: Report) -> Binding[P]:
    """Raises Refused if the type does not fit. A bad `safe`, `min` or `max` is reported and left out."""
    _check_type(name, point, type, report)
    incoming = isinstance(point, InputPoint) or (isinstance(point, ScadaPoint) and point.writable is not None)
    if incoming and type is Type.INT and not _gives_whole_numbers(point):
        message = f"{name} is of type int, and its point can give a fraction"
        raise report.refuse(codes.TYPE, point.place, message, "Declare the input as real.")
    safe, least, most = (
        _level(name, text, point.at(key), type, report) for key, text in _levels(point).items()
    )
    if least is not None and most is not None and least > most:
        report.add(codes.LEVEL, point.at("min"), "'min' is above 'max'", "Swap them.")
    codec = _codec(point, type, least, most)
    binding = Binding(name, point, type, ZERO[type] if safe is None else safe, least, most, *codec)
    if isinstance(point, OutputPoint) and binding.encode(binding.safe)[1]:
        form = "its telegram file" if point.telegrams else point.encoding
        message = f"the safe value of {name}, {format_value(binding.safe, type)}, does not fit {form}"
        report.add(codes.LEVEL, point.at("safe"), message, "Give a 'safe' that the point can hold.")
    return binding


def bind_alone(name: str, point: P, report: Report | None = None) -> Binding[P]:
    """With no ladder to give the type: a bit is a bool, and a number a real unless its limits have units."""
    if only := _only_type(point):
        return bind(name, point, only, report or Report())
    type = Type.REAL
    for level in _levels(point).values():
        with suppress(ValueError):
            if level:
                parse_duration(level)
                type = Type.DURATION
    return bind(name, point, type, report or Report())


def _only_type(point: Point) -> Type | None:
    """None for a point that takes any number."""
    if point.carries:
        return Type.ARRAY if isinstance(point, InputPoint) else Type.INT
    return Type.BOOL if point.is_bool else None


def _check_type(name: str, point: Point, type: Type, report: Report) -> None:
    only = _only_type(point)
    if type is only or not (only or type in (Type.BOOL, Type.ARRAY)):
        return
    holds, advice = point.carries or ("one bit" if point.is_bool else "a number"), ""
    if point.carries:
        advice = f"Declare it as {only}."
    elif type is Type.ARRAY and isinstance(point, InputPoint):
        advice = "Give the point 'burst' and 'counter'."
    elif type is Type.ARRAY:
        advice = "An array can only come in from a device. Give this point what a block measures in it."
    message = f"{name} is of type {type}, and {point.where} is {holds}"
    raise report.refuse(codes.TYPE, point.place, message, advice)


def _codec(
    point: Point, type: Type, least: Value | None, most: Value | None
) -> tuple[codecs.Decoder, codecs.Encoder]:
    if isinstance(point, InputPoint) and point.burst:
        return burst_codec(point)
    if isinstance(point, OutputPoint) and point.telegrams:
        return telegram_codec(point.telegrams)
    form = Point(**{name: getattr(point, name) for name in _FORM})
    return _shared_codec(form, type, least, most, getattr(point, "wrap", False))


@lru_cache(maxsize=256)
def _shared_codec(
    form: Point, type: Type, least: Value | None, most: Value | None, wrap: bool
) -> tuple[codecs.Decoder, codecs.Encoder]:
    """A large site has thousands of points in a few forms, and a codec outweighs its point."""
    return codecs.decoder(form, type, least, most), codecs.encoder(form, type, wrap)


def _gives_whole_numbers(point: Point) -> bool:
    return not point.encoding.is_float and point.scale.is_integer() and point.offset.is_integer()


def _levels(point: Point) -> dict[str, str | None]:
    return {"safe": point.safe, "min": getattr(point, "least", None), "max": getattr(point, "most", None)}


def _level(name: str, text: str | None, place: Place, type: Type, report: Report) -> Value | None:
    try:
        return None if text is None else parse_value(text, type)
    except ValueError as error:
        report.add(codes.LEVEL, place, f"{name} is of type {type}: {error}")
        return None
