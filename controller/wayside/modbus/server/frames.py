"""Requests as a Modbus server sees them: cut from a stream, checked, and answered. No I/O.

pymodbus builds the frames and packs the bits. Its decoders pass over surplus bytes and drop pipelined
frames, so requests are checked here, where each fault can get its proper exception code.
"""

import struct
from collections.abc import Sequence
from enum import IntEnum
from typing import Literal, NamedTuple, Protocol

from pymodbus.framer import FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU
from pymodbus.pdu.utils import pack_bitstring, unpack_bitstring

TableName = Literal["coil", "discrete_input", "holding_register", "input_register"]


class Refusal(IntEnum):
    """Modbus exception codes."""

    ILLEGAL_FUNCTION = 0x01
    ILLEGAL_ADDRESS = 0x02
    ILLEGAL_VALUE = 0x03
    DEVICE_FAILURE = 0x04
    BUSY = 0x06
    NO_PATH = 0x0A
    TARGET_SILENT = 0x0B


class Request(NamedTuple):
    """A well-formed request, which ends within the address space."""

    unit: int
    function: int
    table: TableName
    address: int
    quantity: int
    values: Sequence[int] | None  # to write, bits as 0 and 1; None for a read
    peer: str  # the master's IP address
    arrived_s: float = 0.0  # on the monotonic clock; it may have waited behind others since


class Frame(NamedTuple):
    transaction: int
    unit: int
    pdu: bytes  # empty if the frame is to be dropped


class Garbled(Exception):
    """Where the next frame starts can no longer be known."""


# The table that each function acts on, and the most that one request may carry.
FUNCTIONS: dict[int, tuple[TableName, int]] = {
    1: ("coil", 2000),
    2: ("discrete_input", 2000),
    3: ("holding_register", 125),
    4: ("input_register", 125),
    5: ("coil", 1),
    6: ("holding_register", 1),
    15: ("coil", 1968),
    16: ("holding_register", 123),
}
_COIL_VALUES = {0xFF00: 1, 0x0000: 0}
_MBAP = struct.Struct(">HHHB")
_TWO_WORDS = struct.Struct(">HH")


class Framing(Protocol):
    def cut(self, data: memoryview) -> tuple[int, Frame] | None:
        """The first frame and its size, or None while it is incomplete. Raises Garbled."""

    def wrap(self, frame: Frame, pdu: bytes) -> bytes:
        """The reply to a frame."""


class TcpFraming:
    _framer = FramerSocket(DecodePDU(True))

    def cut(self, data: memoryview) -> tuple[int, Frame] | None:
        if len(data) < _MBAP.size:
            return None
        transaction, protocol, length, unit = _MBAP.unpack_from(data)
        if not 2 <= length <= 254:
            raise Garbled
        size = length + 6
        if len(data) < size:
            return None
        return size, Frame(transaction, unit, b"" if protocol else bytes(data[_MBAP.size : size]))

    def wrap(self, frame: Frame, pdu: bytes) -> bytes:
        return self._framer.encode(pdu, frame.unit, frame.transaction)


class RtuFraming:
    """A stream has no silences to part frames, so the function gives the size."""

    _framer = FramerRTU(DecodePDU(True))

    def cut(self, data: memoryview) -> tuple[int, Frame] | None:
        if len(data) < 4:
            return None
        if data[1] in (15, 16):
            size = 9 + (data[6] if len(data) > 6 else 0)
        else:
            size = 8 if data[1] in FUNCTIONS else len(data)
        if len(data) < size:
            return None
        body = bytes(data[: size - 2])
        if not FramerRTU.check_CRC(body, int.from_bytes(data[size - 2 : size])):
            return len(data), Frame(0, 0, b"")
        return size, Frame(0, body[0], body[1:])

    def wrap(self, frame: Frame, pdu: bytes) -> bytes:
        # Unit 0 is a broadcast, which nobody answers.
        return self._framer.encode(pdu, frame.unit, 0) if frame.unit else b""


def parse(frame: Frame, peer: str, arrived_s: float = 0.0) -> Request | Refusal:
    """The checks come in the specification's order: function, then quantity, then address."""
    pdu = frame.pdu
    function = pdu[0]
    if function not in FUNCTIONS:
        return Refusal.ILLEGAL_FUNCTION
    if len(pdu) < 5 or (function < 15 and len(pdu) > 5):
        return Refusal.ILLEGAL_VALUE
    table, most = FUNCTIONS[function]
    address, word = _TWO_WORDS.unpack_from(pdu, 1)
    quantity = 1 if most == 1 else word
    if not 1 <= quantity <= most:
        return Refusal.ILLEGAL_VALUE
    values = None
    if function > 4 and not (values := _written(function, word, pdu[5:])):
        return Refusal.ILLEGAL_VALUE
    if address + quantity > 0x10000:
        return Refusal.ILLEGAL_ADDRESS
    return Request(frame.unit, function, table, address, quantity, values, peer, arrived_s)


def _written(function: int, word: int, tail: bytes) -> Sequence[int]:
    """What a write carries; nothing if it is malformed."""
    if function == 5:
        return [_COIL_VALUES[word]] if word in _COIL_VALUES else []
    if function == 6:
        return [word]
    size = (word + 7) // 8 if function == 15 else 2 * word
    if len(tail) != size + 1 or tail[0] != size:
        return []
    if function == 15:
        return [int(bit) for bit in unpack_bitstring(tail[1:])[:word]]
    return struct.unpack(f">{word}H", tail[1:])


def reply(pdu: bytes, answer: Sequence[int] | Refusal) -> bytes:
    function = pdu[0]
    if isinstance(answer, Refusal):
        return bytes((function | 0x80, answer))
    if function > 4:
        return pdu[:5]
    if function <= 2:
        data = pack_bitstring([bool(bit) for bit in answer])
    else:
        data = struct.pack(f">{len(answer)}H", *answer)
    return bytes((function, len(data))) + data
