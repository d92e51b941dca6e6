"""Modbus TCP. Each unit may have a request in flight, so a silent one behind a gateway delays no other."""

import asyncio
from typing import NamedTuple

from wayside.files.quantities import format_duration
from wayside.modbus.client.frames import Fault, Request, decode_reply
from wayside.modbus.client.link import Caller, Link
from wayside.modbus.client.ports import Port
from wayside.modbus.devices import ModbusDevice
from wayside.modbus.framing import GarbledStream, ModbusFrame, first_tcp_frame, tcp_frame


class _Pending(NamedTuple):
    caller: Caller
    request: Request
    deadline_s: float
    replies_before: int
    bytes_before: int


class TcpLink(Link):
    """A link that matches replies to requests by transaction number."""

    def __init__(self, devices: list[ModbusDevice]) -> None:
        super().__init__(devices)
        self._pipelined = all(device.pipeline for device in devices)
        self._pending: dict[int, _Pending] = {}
        self._inbox = b""
        self._held: dict[int, ModbusFrame] = {}  # replies, by transaction
        self._transaction = self._replies = self._bytes = 0
        self._maybe_half_open = False
        self._timer: asyncio.TimerHandle | None = None

    def _is_free(self) -> bool:
        return not self._pending or (self._pipelined and not self._maybe_half_open)

    def _send(self, port: Port, caller: Caller, request: Request) -> None:
        transaction = self._transaction % 0xFFFF + 1
        while transaction in self._pending:
            transaction = transaction % 0xFFFF + 1
        self._transaction = transaction
        port.send(tcp_frame(request.pdu, caller.device.unit, transaction))
        deadline_s = self._loop.time() + caller.device.timeout_us / 1e6
        self._pending[transaction] = _Pending(caller, request, deadline_s, self._replies, self._bytes)
        self._set_timer(deadline_s)

    def _set_timer(self, deadline_s: float) -> None:
        """One timer serves all requests, and outlasts them, since a reply nearly always comes."""
        if self._timer and self._timer.when() <= deadline_s:
            return
        if self._timer:
            self._timer.cancel()
        self._timer = self._loop.call_at(deadline_s, self._check_timeouts, deadline_s)

    def _check_timeouts(self, due_s: float) -> None:
        """A later deadline gets a new timer, so that the loop first reads any replies that have arrived."""
        self._timer = None
        for transaction, pending in list(self._pending.items()):
            if pending.deadline_s <= due_s and self._pending.get(transaction) is pending:
                self._timed_out(transaction)
        if self._pending:
            self._set_timer(min(pending.deadline_s for pending in self._pending.values()))

    def _received(self, data: bytes) -> None:
        self._inbox += data
        self._bytes += len(data)
        try:
            while self._inbox and (frame := first_tcp_frame(self._inbox)):
                self._inbox = self._inbox[frame.size :]
                if frame.pdu and frame.transaction in self._pending:
                    self._held.setdefault(frame.transaction, frame)
        except GarbledStream:
            self._lost("a reply is not Modbus TCP")
            return
        # There is no CRC. Bytes left over may mean that a reply was cut off, and made whole from the next.
        while self._held and not self._inbox:
            transaction = next(iter(self._held))
            self._replied(self._pending.pop(transaction), self._held.pop(transaction))
        self._send_queued()

    def _replied(self, pending: _Pending, reply: ModbusFrame) -> None:
        self._replies += 1
        self._maybe_half_open = False
        if reply.unit == pending.caller.device.unit:
            result = decode_reply(pending.request, reply.pdu)
        else:
            result = Fault(f"{pending.request}: the reply is from another unit", answered=True)
        if not isinstance(result, Fault) or result.answered:
            self._fallen_silent.clear()
        elif not self._pipelined:  # the gateway says that the unit is silent
            self._note_silence(pending.caller)
        pending.caller.answer(result)

    def _timed_out(self, transaction: int) -> None:
        """If no unit has answered meanwhile, the connection is renewed once nothing else is pending."""
        pending = self._pending.pop(transaction)
        self._held.pop(transaction, None)
        self._maybe_half_open |= self._replies == pending.replies_before
        only_junk = self._replies == pending.replies_before and self._bytes != pending.bytes_before
        if not self._pipelined:
            self._note_silence(pending.caller)
        if self._maybe_half_open and not self._pending:
            self._disconnect()
        what = "only part of a reply, or one to another request," if only_junk else "no reply"
        time = format_duration(pending.caller.device.timeout_us)
        pending.caller.answer(Fault(f"{pending.request}: {what} within {time}"))
        self._send_queued()

    def _reset(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None
        self._pending, self._held, self._inbox, self._maybe_half_open = {}, {}, b"", False
