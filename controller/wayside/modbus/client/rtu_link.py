"""Modbus RTU, on a serial port or over TCP: one request at a time, with silence between frames.

A reply does not say which request it answers. So after a failure the line is left quiet for the guard time,
and the unit is marked as one that may reply late. Its next reply is discarded, and the line waits a whole
timeout in case a second follows. Only if none does are the unit's replies trusted again.
"""

import asyncio
from typing import NamedTuple

from wayside.files.quantities import format_duration
from wayside.modbus.client.frames import Doubted, Fault, Request, decode_reply
from wayside.modbus.client.link import Caller, Link
from wayside.modbus.client.ports import Port
from wayside.modbus.devices import ModbusDevice
from wayside.modbus.framing import ModbusFrame, first_rtu_frame, rtu_frame

_MIN_REPLY_BYTES = 5


class _Pending(NamedTuple):
    caller: Caller
    request: Request
    timer: asyncio.TimerHandle


class RtuLink(Link):
    """A link with one request in flight, which guards against late replies."""

    def __init__(self, devices: list[ModbusDevice]) -> None:
        super().__init__(devices)
        self._gap_s = max(device.frame_gap_us for device in devices) / 1e6
        self._guard_s = max(device.guard_us for device in devices) / 1e6
        self._pending: _Pending | None = None
        self._inbox = self._echo = self._stray = b""
        self._may_reply_late: set[int] = set()
        self._silent: set[int] = set()
        self._quiet_until = self._doubt_until = 0.0
        self._held_since: float | None = None
        self._wake: asyncio.TimerHandle | None = None

    def _is_free(self) -> bool:
        if self._pending or self._wake:
            return False
        now = self._loop.time()
        self._held_since = self._held_since or now
        # A line that never falls silent is used anyway, so that its devices fail rather than wait.
        free_at = min(self._quiet_until, self._held_since + 2 * self._guard_s + self._gap_s)
        free_at = max(free_at, self._doubt_until)
        if now < free_at:
            self._wake = self._loop.call_at(free_at, self._woken)
            return False
        self._held_since = None
        return True

    def _woken(self) -> None:
        self._wake = None
        self._send_queued()

    def _keep_quiet(self, seconds: float) -> None:
        self._quiet_until = max(self._quiet_until, self._loop.time() + max(seconds, self._gap_s))

    def _send(self, port: Port, caller: Caller, request: Request) -> None:
        device = caller.device
        frame = rtu_frame(request.pdu, device.unit)
        on_wire_us = (len(frame) + request.reply_size + 3) * device.character_us
        timer = self._loop.call_later((device.timeout_us + on_wire_us) / 1e6, self._timed_out)
        self._pending, self._inbox, self._stray = _Pending(caller, request, timer), b"", b""
        self._echo = frame if device.local_echo and device.serial else b""
        port.send(frame)

    def _received(self, data: bytes) -> None:
        self._inbox += data
        while self._pending and (self._take_echo if self._echo else self._take_frame)(self._pending):
            pass
        if not self._pending and self._inbox:
            self._discard()
        self._send_queued()

    def _take_echo(self, pending: _Pending) -> bool:
        if len(self._inbox) < len(self._echo):
            return False
        echo, self._inbox = self._inbox[: len(self._echo)], self._inbox[len(self._echo) :]
        if echo != self._echo:
            self._end(pending, Fault(f"{pending.request}: the adapter's echo differs from the request"))
        self._echo = b""
        return True

    def _take_frame(self, pending: _Pending) -> bool:
        if len(self._inbox) < _MIN_REPLY_BYTES or not (
            frame := first_rtu_frame(self._inbox, is_request=False)
        ):
            return False
        self._inbox = self._inbox[frame.size :]
        if not frame.pdu:
            self._end(pending, Fault(f"{pending.request}: the reply fails its CRC"))
        elif frame.unit == pending.caller.device.unit:
            self._replied(pending, frame)
        elif frame.unit not in self._may_reply_late:  # a neighbour's late reply is no fault of this unit
            self._end(pending, Fault(f"{pending.request}: the reply is from another unit"))
        return True

    def _replied(self, pending: _Pending, frame: ModbusFrame) -> None:
        self._silent.clear()
        self._fallen_silent.clear()
        if frame.unit in self._may_reply_late:
            self._end(pending, Doubted(f"{pending.request}: the reply may be to an earlier request"))
        else:
            self._end(pending, decode_reply(pending.request, frame.pdu))

    def _end(self, pending: _Pending, result: tuple[int, ...] | Fault) -> None:
        pending.timer.cancel()
        self._pending = None
        unit = pending.caller.device.unit
        out_of_step = isinstance(result, Fault) and result.exception is None
        self._keep_quiet(pending.caller.device.guard_us / 1e6 if out_of_step else 0)
        if isinstance(result, Doubted):
            self._may_reply_late.discard(unit)
            self._doubt_until = self._loop.time() + pending.caller.device.timeout_us / 1e6
        elif out_of_step:
            self._may_reply_late.add(unit)
        if self._inbox:
            self._discard()
        pending.caller.answer(result)

    def _discard(self) -> None:
        """A byte or two is noise, as when a driver lets go of the line. More is a reply out of turn."""
        self._stray, self._inbox = (self._stray + self._inbox)[:_MIN_REPLY_BYTES], b""
        is_reply = len(self._stray) == _MIN_REPLY_BYTES
        if is_reply:
            self._may_reply_late.add(self._stray[0])
        self._keep_quiet(self._guard_s if is_reply else 0)

    def _timed_out(self) -> None:
        assert self._pending
        pending, device = self._pending, self._pending.caller.device
        what = "only part of a reply" if self._inbox else "no reply"
        self._inbox = b""
        self._silent.add(device.unit)
        self._note_silence(pending.caller)
        if not device.serial and len(self._silent) == len({each.unit for each in self.devices}):
            self._disconnect()  # it may be half open
        self._end(pending, Fault(f"{pending.request}: {what} within {format_duration(device.timeout_us)}"))
        self._send_queued()

    def _reset(self) -> None:
        if self._pending:  # a serial server may pass its reply to the next connection
            self._pending.timer.cancel()
            self._may_reply_late.add(self._pending.caller.device.unit)
            self._keep_quiet(self._guard_s)
        if self._wake:
            self._wake.cancel()
        self._pending = self._wake = self._held_since = None
        self._inbox = b""
        self._silent.clear()
