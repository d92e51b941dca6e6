"""Modbus messages as bytes, for both the client and the server, on pymodbus. No I/O.

A PDU is a function code and its data. A frame wraps it in a TCP header, or in a unit number and a CRC (RTU).
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple, cast

from pymodbus import ModbusException
from pymodbus.framer import FramerBase, FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU, ExceptionResponse, ModbusPDU

from wayside.modbus.functions import FUNCTION_AREAS

ECHO_BYTES = 5  # a write's reply repeats this much of its request
_REQUESTS, _REPLIES = DecodePDU(is_server=True), DecodePDU(is_server=False)
_BARE, _TCP = FramerBase(_REPLIES), FramerSocket(_REPLIES)
_RTU_REQUESTS, _RTU_REPLIES = FramerRTU(_REQUESTS), FramerRTU(_REPLIES)


class ModbusFrame(NamedTuple):
    """One frame, read from the start of a stream."""

    size: int  # the bytes that it took up
    unit: int
    transaction: int
    pdu: bytes  # empty if the frame fails its CRC or is of another protocol


class GarbledStream(Exception):
    """Where the next frame starts can no longer be known."""


def encode_request(function: int, address: int, quantity: int, values: Sequence[int] = ()) -> bytes:
    message = DecodePDU.pdu_table[function][0](address=address)
    message.count = quantity
    return _encode_with(message, values)


def encode_read_reply(function: int, values: Sequence[int]) -> bytes:
    return _encode_with(DecodePDU.pdu_table[function][1](), values)


def encode_exception(function: int, code: int) -> bytes:
    return _BARE.buildFrame(ExceptionResponse(function, code))


def _encode_with(message: ModbusPDU, values: Sequence[int]) -> bytes:
    message.registers = list(values)
    message.bits = cast(list[bool], message.registers)  # each function reads only one of the two
    return _BARE.buildFrame(message)


def decode_pdu(pdu: bytes, *, is_request: bool) -> ModbusPDU | None:
    """None if it is too short, for which pymodbus raises or gives None, by version."""
    with suppress(ModbusException):
        return (_REQUESTS if is_request else _REPLIES).decode(pdu)
    return None


def tcp_frame(pdu: bytes, unit: int, transaction: int) -> bytes:
    return _TCP.encode(pdu, unit, transaction)


def rtu_frame(pdu: bytes, unit: int) -> bytes:
    return _RTU_REQUESTS.encode(pdu, unit, 0)


def first_tcp_frame(data: bytes) -> ModbusFrame | None:
    """None while it is incomplete. Raises GarbledStream."""
    if len(data) < 7:
        return None
    # pymodbus believes any length, and drops whatever follows a frame of another protocol.
    size = 6 + (data[4] << 8 | data[5])
    if not 8 <= size <= 260:
        raise GarbledStream
    if len(data) < size:
        return None
    if data[2] or data[3]:
        return ModbusFrame(size, 0, 0, b"")
    return ModbusFrame._make(_TCP.decode(data[:size]))


def first_rtu_frame(data: bytes, *, is_request: bool) -> ModbusFrame | None:
    """None while it is incomplete. A frame that fails its CRC takes up all the data.

    The function code gives the size. Silences cannot part frames: USB adapters and TCP both hide them.
    """
    if len(data) < FramerRTU.MIN_SIZE:
        return None
    if data[1] in FUNCTION_AREAS or (data[1] > 0x80 and not is_request):
        used, _, _, pdu = (_RTU_REQUESTS if is_request else _RTU_REPLIES).decode(data)
        if not used:
            return None
    else:  # pymodbus would skip bytes until some looked like a frame
        pdu = data[1:-2] if rtu_frame(data[1:-2], data[0]) == data else b""
    # Its own count of the bytes used may include the start of the next frame.
    return ModbusFrame(len(pdu) + 3 if pdu else len(data), data[0], 0, pdu)
