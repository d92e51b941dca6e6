"""Modbus TCP. Each unit may have a request out, so a silent one behind a gateway holds up no other."""

import asyncio
from typing import NamedTuple

from wayside.files.quantities import format_duration
from wayside.modbus.client.frames import MBAP, Fault, Request, outcome, tcp_frame
from wayside.modbus.client.link import Caller, Link
from wayside.modbus.client.ports import Port
from wayside.modbus.devices import ModbusDevice


class _Out(NamedTuple):
    caller: Caller
    request: Request
    until_s: float
    replies_before: int
    bytes_before: int


class TcpLink(Link):
    def __init__(self, devices: list[ModbusDevice]) -> None:
        super().__init__(devices)
        self._pipelined = all(device.pipeline for device in devices)
        self._out: dict[int, _Out] = {}
        self._inbox = b""
        self._held: dict[int, tuple[int, bytes]] = {}  # unit and PDU, by transaction
        self._transaction = self._replies = self._bytes = 0
        self._maybe_half_open = False
        self._timer: asyncio.TimerHandle | None = None

    def _is_free(self) -> bool:
        return not self._out or (self._pipelined and not self._maybe_half_open)

    def _send(self, port: Port, caller: Caller, request: Request) -> None:
        transaction = self._transaction % 0xFFFF + 1
        while transaction in self._out:
            transaction = transaction % 0xFFFF + 1
        self._transaction = transaction
        port.send(tcp_frame(request, caller.device.unit, transaction))
        until_s = self._loop.time() + caller.device.timeout_us / 1e6
        self._out[transaction] = _Out(caller, request, until_s, self._replies, self._bytes)
        self._look_by(until_s)

    def _look_by(self, until_s: float) -> None:
        """One timer serves all requests, and outlasts them, since a reply nearly always comes."""
        if self._timer and self._timer.when() <= until_s:
            return
        if self._timer:
            self._timer.cancel()
        self._timer = self._loop.call_at(until_s, self._look, until_s)

    def _look(self, due_s: float) -> None:
        """A request that is due later gets its own look, after the loop has taken in what has come."""
        self._timer = None
        for transaction, out in list(self._out.items()):
            if out.until_s <= due_s and self._out.get(transaction) is out:
                self._timed_out(transaction)
        if self._out:
            self._look_by(min(out.until_s for out in self._out.values()))

    def _received(self, data: bytes) -> None:
        self._inbox += data
        self._bytes += len(data)
        while len(self._inbox) >= MBAP.size:
            transaction, protocol, length, unit = MBAP.unpack_from(self._inbox)
            if not 2 <= length <= 254:
                self._lost("a reply is not Modbus TCP")
                return
            if len(self._inbox) < length + 6:
                break
            pdu, self._inbox = self._inbox[MBAP.size : length + 6], self._inbox[length + 6 :]
            if protocol == 0 and transaction in self._out:
                self._held.setdefault(transaction, (unit, pdu))
        # There is no CRC. Bytes left over may mean that a reply was cut off, and made whole from the next.
        while self._held and not self._inbox:
            transaction = next(iter(self._held))
            self._replied(self._out.pop(transaction), *self._held.pop(transaction))
        self._serve()

    def _replied(self, out: _Out, unit: int, pdu: bytes) -> None:
        self._replies += 1
        self._maybe_half_open = False
        if unit == out.caller.device.unit:
            result = outcome(out.request, pdu)
        else:
            result = Fault(f"{out.request}: the reply is from another unit", answered=True)
        if not isinstance(result, Fault) or result.answered:
            self._fallen_silent.clear()
        elif not self._pipelined:  # the gateway says that the unit is silent
            self._note_silence(out.caller)
        out.caller.answer(result)

    def _timed_out(self, transaction: int) -> None:
        """If no unit has answered meanwhile, the connection is renewed once nothing else is out."""
        out = self._out.pop(transaction)
        self._held.pop(transaction, None)
        self._maybe_half_open |= self._replies == out.replies_before
        only_junk = self._replies == out.replies_before and self._bytes != out.bytes_before
        if not self._pipelined:
            self._note_silence(out.caller)
        if self._maybe_half_open and not self._out:
            self._hang_up()
        what = "only part of a reply, or one to another request," if only_junk else "no reply"
        time = format_duration(out.caller.device.timeout_us)
        out.caller.answer(Fault(f"{out.request}: {what} within {time}"))
        self._serve()

    def _forget(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None
        self._out, self._held, self._inbox, self._maybe_half_open = {}, {}, b"", False
