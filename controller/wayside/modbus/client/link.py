"""The connection that devices share: it opens when needed, and sends their requests in turn.

pymodbus's async client (3.16.3) cannot take its place. On RTU it takes a late reply for the answer to the
next request. On TCP it has one request out at a time, so a silent unit holds up its neighbours for the whole
timeout. It also accepts a reply that is too short, too long, wrongly echoed or of transaction 0.
"""

import asyncio
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import Protocol

from wayside.files.quantities import format_duration
from wayside.modbus.client.frames import Fault, Request
from wayside.modbus.client.ports import Port, cause_of, open_handle
from wayside.modbus.devices import ModbusDevice


class Caller(Protocol):
    """A device's user of a link. It has at most one request queued or in flight, which bounds the queues."""

    device: ModbusDevice
    healthy: bool

    def take_turn(self) -> Request | None:
        """The request is made only now, so that it carries the newest outputs. None passes the turn."""

    def answer(self, result: tuple[int, ...] | Fault) -> None:
        """Ends the turn. A Fault may also come before the turn, or with none asked for."""

    def presume_lost(self, fault: Fault) -> None:
        """Marks the device as failed. It keeps its place in the queue."""


class Link(ABC):
    """A queue of callers for one port. Subclasses add the framing, and match replies to requests."""

    def __init__(self, devices: list[ModbusDevice]) -> None:
        self.devices = devices
        self.callers: list[Caller] = []
        # Called as deliver(handle, data). An owner may replace it, to act as soon as data has been handled.
        self.deliver: Callable[[Callable[[bytes], None], bytes], None] = operator.call
        self._loop = asyncio.get_running_loop()
        self._port: Port | None = None
        self._opening: asyncio.Task[None] | None = None
        # In order of asking. The timer runs while there is no port.
        self._waiting: dict[Caller, asyncio.TimerHandle | None] = {}
        self._fallen_silent: set[int] = set()  # units that were healthy, since any unit last answered

    def ask(self, caller: Caller) -> None:
        self._waiting[caller] = None
        self._send_queued()

    def close(self) -> None:
        if self._opening:
            self._opening.cancel()
        for caller in list(self._waiting):
            self._leave_queue(caller)
        self._disconnect()

    @abstractmethod
    def _is_free(self) -> bool: ...

    @abstractmethod
    def _send(self, port: Port, caller: Caller, request: Request) -> None: ...

    @abstractmethod
    def _received(self, data: bytes) -> None: ...

    @abstractmethod
    def _reset(self) -> None:
        """Drops what is in flight or half received, since the port has gone."""

    def _send_queued(self) -> None:
        while self._waiting and self._port and self._is_free():
            caller = next(iter(self._waiting))
            self._leave_queue(caller)
            if request := caller.take_turn():
                try:
                    self._send(self._port, caller, request)
                except OSError as error:
                    self._lost(cause_of(error))
        if self._waiting and not self._port:
            self._opening = self._opening or self._loop.create_task(self._open())
            for caller, timer in self._waiting.items():
                wait_s = caller.device.timeout_us / 1e6
                self._waiting[caller] = timer or self._loop.call_later(
                    wait_s, self._connect_timed_out, caller
                )

    def _note_silence(self, caller: Caller) -> None:
        """Takes two silent units in a row for a cut line, and fails all the others at once.

        Waiting out each unit's timeout in turn would leave the last one's old inputs valid for too long.
        """
        if not caller.healthy:
            return
        self._fallen_silent.add(caller.device.unit)
        if len(self._fallen_silent) > 1:
            self._fallen_silent.clear()
            for other in self.callers:
                if other is not caller:
                    other.presume_lost(Fault("the line may be cut: two other units have fallen silent"))

    def _leave_queue(self, caller: Caller) -> None:
        if timer := self._waiting.pop(caller, None):
            timer.cancel()

    def _connect_timed_out(self, caller: Caller) -> None:
        self._leave_queue(caller)
        caller.answer(Fault(f"no connection within {format_duration(caller.device.timeout_us)}"))

    async def _open(self) -> None:
        try:
            handle = await open_handle(self.devices[0])
        except OSError as error:
            self._opening = None
            self._fail(list(self._waiting), f"cannot connect: {cause_of(error)}")
            return
        self._opening, self._port = None, Port(handle, partial(self.deliver, self._received), self._lost)
        for caller, timer in self._waiting.items():
            if timer:
                timer.cancel()
            self._waiting[caller] = None
        self._send_queued()

    def _disconnect(self) -> None:
        if self._port:
            self._port.close()
            self._port = None
        self._reset()

    def _lost(self, cause: str) -> None:
        """Idle devices fail too: the module may have rebooted and dropped its outputs."""
        self._disconnect()
        self._fail(self.callers, f"connection lost: {cause}")

    def _fail(self, callers: list[Caller], cause: str) -> None:
        for caller in callers:
            self._leave_queue(caller)
        for caller in callers:
            caller.answer(Fault(cause))
