"""The codecs of points that fill a block of registers: bursts and telegrams."""

import math
from typing import cast

from wayside.files.values import Samples, Type, Value
from wayside.modbus import codecs
from wayside.modbus.addresses import Raw
from wayside.rail.telegrams.book import Book
from wayside.site.points import InputPoint


def burst_codec(point: InputPoint) -> tuple[codecs.Decoder, codecs.Encoder]:
    """One sample that is not finite spoils the burst. One of the wrong length counts as clamped."""
    numbers, registers = codecs.structs(point, point.burst)
    scale, offset, size = point.scale, point.offset, point.size
    encode_one = codecs.encoder(point, Type.REAL)

    def decode(raw: Raw, at: int) -> Value | None:
        samples: Samples = numbers.unpack(registers.pack(*(raw[at : at + size] if len(raw) > size else raw)))
        if (scale, offset) != (1, 0):
            samples = tuple([sample * scale + offset for sample in samples])
        if point.encoding.is_float and not all(map(math.isfinite, samples)):
            return None
        return cast(Value, samples)

    def encode(value: Value) -> tuple[tuple[int, ...], bool]:
        encoded = [encode_one(sample) for sample in cast(Samples, value)]
        items = [item for each, _ in encoded for item in each]
        return (*items, *[0] * size)[:size], len(items) != size or any(clamped for _, clamped in encoded)

    return decode, encode


def telegram_codec(book: Book) -> tuple[codecs.Decoder, codecs.Encoder]:
    """0 is no telegram, and so is a number that the file lacks, which counts as clamped."""
    none = (0,) * book.size
    images: dict[Value, tuple[int, ...]] = {0: none} | {
        each.number: each.registers for each in book.telegrams
    }
    numbers = {image: number for number, image in reversed(images.items())}
    return (
        lambda raw, at: numbers.get(tuple(raw[at : at + len(none)])),
        lambda value: (images.get(value, none), value not in images),
    )
