"""Decodes a balise's user bits, as a train does. It shares no code with the controller's encoder."""

from typing import NamedTuple

from wayside_sim.plant.track import Direction

_METRES = {0: 0.1, 1: 1.0, 2: 10.0}  # by Q_SCALE
_APPLIES = {0: (-1,), 1: (1,), 2: (-1, 1)}  # by Q_DIR


class Unreadable(Exception):
    """The bits are not a valid telegram."""


class BaliseMessage(NamedTuple):
    """What a train takes from a telegram."""

    country: int
    group: int
    speed_km_h: int | None = None  # None with no movement authority
    distance_m: float = 0.0
    trackside_fault: bool = False


class _Bits:
    def __init__(self, number: int, length: int) -> None:
        self._number, self.left = number, length

    def take(self, width: int) -> int:
        if width > self.left:
            raise Unreadable("the bits end inside a packet")
        self.left -= width
        return self._number >> self.left & (1 << width) - 1

    def skip_optional(self, width: int) -> None:
        self.take(width if self.take(1) else 0)


def _authority(bits: _Bits) -> tuple[int, float]:
    step_m, speed_km_h = _METRES.get(bits.take(2)), 5 * bits.take(7)
    if step_m is None:
        raise Unreadable("Q_SCALE is spare")
    bits.take(7 + 10)  # V_LOA, T_LOA
    steps = 0
    for _ in range(bits.take(5) + 1):  # the sections, then the end section
        steps += bits.take(15)
        bits.skip_optional(10 + 15)
    for width in (10 + 15, 15 + 7, 15 + 10 + 15 + 7):  # end timer, danger point, overlap
        bits.skip_optional(width)
    if bits.left:
        raise Unreadable("L_PACKET is longer than packet 12")
    return speed_km_h, steps * step_m


def decode(number: int, length: int, direction: Direction) -> BaliseMessage:
    """The first bit is the number's highest. `direction` 1 is nominal. Raises Unreadable."""
    bits = _Bits(number, length)
    downward, _, loop = bits.take(1), bits.take(7), bits.take(1)
    if not downward or loop:
        raise Unreadable("it is not from a balise")
    bits.take(3 + 3 + 2 + 8)  # N_PIG, N_TOTAL, M_DUP, M_MCOUNT
    message = BaliseMessage(bits.take(10), bits.take(14))
    bits.take(1)
    while (packet := bits.take(8)) != 255:
        applies, rest = _APPLIES.get(bits.take(2)), bits.take(13) - 23
        if applies is None or rest < 0:
            raise Unreadable(f"packet {packet} does not open as packets do")
        body = _Bits(bits.take(rest), rest)
        if packet == 12 and direction in applies:
            speed_km_h, distance_m = _authority(body)
            message = message._replace(speed_km_h=speed_km_h, distance_m=distance_m)
        elif packet == 254 and direction in applies:
            message = message._replace(trackside_fault=True)
    return message
