"""Modbus RTU, on a serial port or over TCP: one request at a time, with silence between frames.

A reply does not say which request it answers. So after a failure the line is left quiet for the guard time,
and the unit is held to owe a reply. Its next one is not believed, and is followed by a whole timeout in which
a second may arrive. Only if none does is the unit back in step.
"""

import asyncio
from typing import NamedTuple

from wayside.files.quantities import format_duration
from wayside.modbus.client import frames
from wayside.modbus.client.frames import MIN_RTU_REPLY, Doubted, Fault, Request
from wayside.modbus.client.link import Caller, Link
from wayside.modbus.client.ports import Port
from wayside.modbus.devices import ModbusDevice


class _Out(NamedTuple):
    caller: Caller
    request: Request
    timer: asyncio.TimerHandle


class RtuLink(Link):
    def __init__(self, devices: list[ModbusDevice]) -> None:
        super().__init__(devices)
        self._gap_s = max(device.frame_gap_us for device in devices) / 1e6
        self._guard_s = max(device.guard_us for device in devices) / 1e6
        self._out: _Out | None = None
        self._inbox = self._echo = self._stray = b""
        self._owing: set[int] = set()
        self._silent: set[int] = set()
        self._quiet_until = self._doubt_until = 0.0
        self._held_since: float | None = None
        self._wake: asyncio.TimerHandle | None = None

    def _is_free(self) -> bool:
        if self._out or self._wake:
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
        self._serve()

    def _keep_quiet(self, seconds: float) -> None:
        self._quiet_until = max(self._quiet_until, self._loop.time() + max(seconds, self._gap_s))

    def _send(self, port: Port, caller: Caller, request: Request) -> None:
        device = caller.device
        frame = frames.rtu_frame(request, device.unit)
        on_wire_us = (len(frame) + request.reply_size + 3) * device.character_us
        timer = self._loop.call_later((device.timeout_us + on_wire_us) / 1e6, self._timed_out)
        self._out, self._inbox, self._stray = _Out(caller, request, timer), b"", b""
        self._echo = frame if device.local_echo and device.serial else b""
        port.send(frame)

    def _received(self, data: bytes) -> None:
        self._inbox += data
        while self._out and self._take_frame(self._out):
            pass
        if not self._out and self._inbox:
            self._discard()
        self._serve()

    def _take_frame(self, out: _Out) -> bool:
        if len(self._inbox) < (len(self._echo) or MIN_RTU_REPLY):
            return False
        size = len(self._echo) or frames.rtu_reply_size(self._inbox)
        if len(self._inbox) < size:
            return False
        frame, self._inbox = self._inbox[:size], self._inbox[size:]
        if self._echo:
            if frame != self._echo:
                self._end(out, Fault(f"{out.request}: the adapter's echo differs from the request"))
            self._echo = b""
        elif not frames.crc_holds(frame):
            self._end(out, Fault(f"{out.request}: the reply fails its CRC"))
        elif frame[0] == out.caller.device.unit:
            self._replied(out, frame)
        elif frame[0] not in self._owing:  # a neighbour's late reply is no fault of this unit
            self._end(out, Fault(f"{out.request}: the reply is from another unit"))
        return True

    def _replied(self, out: _Out, frame: bytes) -> None:
        self._silent.clear()
        self._fallen_silent.clear()
        if frame[0] in self._owing:
            self._end(out, Doubted(f"{out.request}: the reply may be to an earlier request"))
        else:
            self._end(out, frames.outcome(out.request, frame[1:-2]))

    def _end(self, out: _Out, result: tuple[int, ...] | Fault) -> None:
        out.timer.cancel()
        self._out = None
        unit = out.caller.device.unit
        out_of_step = isinstance(result, Fault) and result.exception is None
        self._keep_quiet(out.caller.device.guard_us / 1e6 if out_of_step else 0)
        if isinstance(result, Doubted):
            self._owing.discard(unit)
            self._doubt_until = self._loop.time() + out.caller.device.timeout_us / 1e6
        elif out_of_step:
            self._owing.add(unit)
        if self._inbox:
            self._discard()
        out.caller.answer(result)

    def _discard(self) -> None:
        """A byte or two is noise, as when a driver lets go of the line. More is a reply out of turn."""
        self._stray, self._inbox = (self._stray + self._inbox)[:MIN_RTU_REPLY], b""
        is_reply = len(self._stray) == MIN_RTU_REPLY
        if is_reply:
            self._owing.add(self._stray[0])
        self._keep_quiet(self._guard_s if is_reply else 0)

    def _timed_out(self) -> None:
        assert self._out
        out, device = self._out, self._out.caller.device
        what = "only part of a reply" if self._inbox else "no reply"
        self._inbox = b""
        self._silent.add(device.unit)
        self._note_silence(out.caller)
        if not device.serial and len(self._silent) == len({each.unit for each in self.devices}):
            self._hang_up()  # it may be half open
        self._end(out, Fault(f"{out.request}: {what} within {format_duration(device.timeout_us)}"))
        self._serve()

    def _forget(self) -> None:
        if self._out:  # a serial server may pass its reply to the next connection
            self._out.timer.cancel()
            self._owing.add(self._out.caller.device.unit)
            self._keep_quiet(self._guard_s)
        if self._wake:
            self._wake.cancel()
        self._out = self._wake = self._held_since = None
        self._inbox = b""
        self._silent.clear()
