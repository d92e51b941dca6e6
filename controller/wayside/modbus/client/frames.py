"""Requests as bytes, and the strict reading of their replies. No I/O, and the client's only use of pymodbus.

Its client takes a reply of the wrong length or with a wrong echo as success, so replies are checked here.
"""

import struct
from functools import cache
from itertools import chain
from typing import NamedTuple

from pymodbus.framer import FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU
from pymodbus.pdu.utils import pack_bitstring

from wayside.modbus.addresses import Area, Block, Raw

MBAP = struct.Struct(">HHHB")  # transaction, protocol, length, unit
MIN_RTU_REPLY = 5
_HEAD = struct.Struct(">BHH")
_READ_FUNCTIONS = {Area.COIL: 1, Area.DISCRETE_INPUT: 2, Area.HOLDING_REGISTER: 3, Area.INPUT_REGISTER: 4}
_BITS = [tuple(byte >> bit & 1 for bit in range(8)) for byte in range(256)]
_TCP, _RTU = FramerSocket(DecodePDU(False)), FramerRTU(DecodePDU(False))
_GATEWAY_EXCEPTIONS = {0x0A: "the gateway has no path", 0x0B: "the unit does not answer the gateway"}
_EXCEPTIONS = {
    1: "function not supported",
    2: "no such address",
    3: "value or quantity refused",
    4: "device failure",
    5: "accepted but slow",
    6: "busy",
    **_GATEWAY_EXCEPTIONS,
}


class Fault(Exception):
    """A request failed. `answered` says that the device is there, so that other requests may get through."""

    def __init__(self, cause: str, *, answered: bool = False, exception: int | None = None) -> None:
        super().__init__(cause)
        self.answered, self.exception = answered, exception


class Doubted(Fault):
    """A sound reply that may belong to an earlier request. Asking again will settle it."""


class Request(NamedTuple):
    block: Block
    pdu: bytes
    reply_size: int  # of the PDU

    @property
    def writes(self) -> bool:
        return self.pdu[0] > 4

    def __str__(self) -> str:
        return f"{'writing' if self.writes else 'reading'} {self.block}"


@cache
def read_request(block: Block) -> Request:
    data_size = (block.size + 7) // 8 if block.area.holds_bits else 2 * block.size
    return Request(block, _HEAD.pack(_READ_FUNCTIONS[block.area], block.address, block.size), 2 + data_size)


def write_request(block: Block, items: Raw, single: bool = True) -> Request:
    """`single` allows functions 5 and 6 for a block of one."""
    bits = block.area is Area.COIL
    if single and block.size == 1:
        pdu = _HEAD.pack(5 if bits else 6, block.address, 0xFF00 * items[0] if bits else items[0])
    else:
        data = pack_bitstring(list(map(bool, items))) if bits else struct.pack(f">{block.size}H", *items)
        pdu = _HEAD.pack(15 if bits else 16, block.address, block.size) + bytes((len(data),)) + data
    return Request(block, pdu, _HEAD.size)


def outcome(request: Request, pdu: bytes) -> tuple[int, ...] | Fault:
    """The items that were read, nothing for a good write, or what is wrong with the reply."""
    function, block = request.pdu[0], request.block
    if len(pdu) == 2 and pdu[0] == function | 0x80:
        code = pdu[1]
        cause = f"{request}: exception {code:02X} ({_EXCEPTIONS.get(code, 'not a standard code')})"
        return Fault(cause, answered=code not in _GATEWAY_EXCEPTIONS, exception=code)
    if pdu[:1] != request.pdu[:1]:
        wrong = "the reply is to another function"
    elif len(pdu) != request.reply_size:
        wrong = f"the reply is too {'short' if len(pdu) < request.reply_size else 'long'}"
    elif request.writes:
        if pdu == request.pdu[: _HEAD.size]:
            return ()
        wrong = "the reply does not echo the request"
    elif pdu[1] != len(pdu) - 2:
        wrong = "the reply's byte count is wrong"
    elif function <= 2:
        return tuple(chain.from_iterable(map(_BITS.__getitem__, pdu[2:])))[: block.size]
    else:
        return struct.unpack_from(f">{block.size}H", pdu, 2)
    return Fault(f"{request}: {wrong}", answered=True)


def tcp_frame(request: Request, unit: int, transaction: int) -> bytes:
    return _TCP.encode(request.pdu, unit, transaction)


def rtu_frame(request: Request, unit: int) -> bytes:
    return _RTU.encode(request.pdu, unit, 0)


def rtu_reply_size(start: bytes) -> int:
    """From its first three bytes. Silences cannot part frames: USB adapters and TCP both hide them."""
    if start[1] & 0x80:
        return MIN_RTU_REPLY
    return MIN_RTU_REPLY + start[2] if start[1] <= 4 else 8


def crc_holds(frame: bytes) -> bool:
    return FramerRTU.check_CRC(frame[:-2], int.from_bytes(frame[-2:]))
