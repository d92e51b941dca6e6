"""What every link does: it connects when it is needed, and gives its stations their turns."""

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
    """It has at most one request waiting or out, which bounds every queue here."""

    device: ModbusDevice
    healthy: bool

    def take_turn(self) -> Request | None:
        """The request is made only now, so that it carries the newest outputs. None passes the turn."""

    def answer(self, result: tuple[int, ...] | Fault) -> None:
        """Ends the turn. A Fault may also come before the turn, or with none asked for."""

    def presume_lost(self, fault: Fault) -> None:
        """It is no longer to be trusted, but keeps its place in the queue."""


class Link(ABC):
    def __init__(self, devices: list[ModbusDevice]) -> None:
        self.devices = devices
        self.callers: list[Caller] = []
        # It is given the work of taking in what has come, so that it can go on the moment that is done.
        self.deliver: Callable[[Callable[[bytes], None], bytes], None] = operator.call
        self._loop = asyncio.get_running_loop()
        self._port: Port | None = None
        self._opening: asyncio.Task[None] | None = None
        # In order of asking. The timer runs while there is no port.
        self._waiting: dict[Caller, asyncio.TimerHandle | None] = {}
        self._fallen_silent: set[int] = set()  # units that were healthy, since any unit last answered

    def ask(self, caller: Caller) -> None:
        self._waiting[caller] = None
        self._serve()

    def close(self) -> None:
        if self._opening:
            self._opening.cancel()
        for caller in list(self._waiting):
            self._leave_queue(caller)
        self._hang_up()

    @abstractmethod
    def _is_free(self) -> bool: ...

    @abstractmethod
    def _send(self, port: Port, caller: Caller, request: Request) -> None: ...

    @abstractmethod
    def _received(self, data: bytes) -> None: ...

    @abstractmethod
    def _forget(self) -> None:
        """Drops what is out or half received, since the port has gone."""

    def _serve(self) -> None:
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
                self._waiting[caller] = timer or self._loop.call_later(wait_s, self._not_reached, caller)

    def _note_silence(self, caller: Caller) -> None:
        """Where units take turns, finding each dead in its own would leave the last one's inputs standing.

        One silent unit says nothing of the others. Two in a row are taken for a cut line.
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

    def _not_reached(self, caller: Caller) -> None:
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
        self._serve()

    def _hang_up(self) -> None:
        if self._port:
            self._port.close()
            self._port = None
        self._forget()

    def _lost(self, cause: str) -> None:
        """Idle stations hear of it too: the module may have rebooted and dropped its outputs."""
        self._hang_up()
        self._fail(self.callers, f"connection lost: {cause}")

    def _fail(self, callers: list[Caller], cause: str) -> None:
        for caller in callers:
            self._leave_queue(caller)
        for caller in callers:
            caller.answer(Fault(cause))
