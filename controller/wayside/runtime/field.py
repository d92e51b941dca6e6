"""All of a site's devices, as the scan loop drives them: begin the reads, wait a little, scan, write."""

import asyncio
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Protocol

from wayside.discovery import PLUGIN_ERRORS
from wayside.files.values import Value
from wayside.runtime.deadlines import monotonic_us
from wayside.runtime.durations import Durations
from wayside.site.bindings import WiredDevice
from wayside.site.devices import Device
from wayside.site.driver import Connection, DeviceListener, DriverListener, InputValue, by_driver, driver_of
from wayside.site.timing import round_times


def connect(devices: Sequence[WiredDevice], listener: DriverListener) -> Connection:
    """Connects the devices of one driver."""
    return driver_of(devices[0].device).connect(devices, listener)


def fresh_us(device: Device) -> int:
    """How long a scan's outputs may be written. A stalled controller must let a module's watchdog trip."""
    return 2 * device.poll_us


class WriteListener(Protocol):
    """What hears of the writes that devices have taken, as `DriverListener` describes them."""

    def wrote(self, name: str, values: Sequence[Value], together: Sequence[int] | None, /) -> None: ...

    def fed(self, name: str, sent_us: int, /) -> None: ...

    def tripped(self, name: str, /) -> None: ...


class Field:
    """Connects each driver, passes on what it reports, and tells the scan when the reads are in.

    It is made inside the running loop. An exception in an outside driver fails that driver's devices.
    """

    def __init__(
        self,
        devices: Mapping[str, WiredDevice],
        listener: DeviceListener,
        connect: Callable[[Sequence[WiredDevice], DriverListener], Connection] = connect,
        writes: WriteListener | None = None,
    ) -> None:
        self._devices, self._listener, self._writes = devices, listener, writes
        self._loop = asyncio.get_running_loop()
        self._outside = {name for name, each in devices.items() if not each.device.plugin.is_own}
        own = (each for name, each in devices.items() if name not in self._outside)
        self._stop_us = max((each.stop_us for each in round_times(own, slowest=True).values()), default=0)
        self.latencies = {name: Durations() for name in devices}  # of the good rounds
        self._delivering = False
        self._then: tuple[Callable[[], None], asyncio.TimerHandle] | None = None
        self._awaited: set[str] = set()
        self._connection_of: dict[str, Connection] = {}  # a driver that could not connect has none
        self._connections: list[tuple[Connection, list[str]]] = []
        for group in by_driver(devices.values()):
            names = [each.device.name for each in group]
            try:
                connection = connect(group, self)
            except PLUGIN_ERRORS as error:
                self._blame(names, error)
            else:
                self._connections.append((connection, names))
                self._connection_of |= dict.fromkeys(names, connection)

    def begin_reads(self, names: Iterable[str], now_us: int, *, await_all: bool = False) -> None:
        """Begins a round of each device. Those that are failing are not waited for, unless `await_all`."""
        self._awaited.clear()
        for name in names:
            if connection := self._connection_of.get(name):
                self._awaited.add(name)  # first, since the round may fail at once
                try:
                    if not (connection.begin_round(name, now_us) or await_all):
                        self._awaited.discard(name)
                except PLUGIN_ERRORS as error:
                    self._blame([name], error)

    def when_read(self, timeout_s: float, then: Callable[[], None]) -> None:
        """Calls `then` once the reads just begun are in, or the time is up."""
        if self._awaited:
            self._then = then, self._loop.call_later(timeout_s, self._go_on)
        else:
            then()

    async def reads_done(self, timeout_s: float) -> None:
        """The same for a task, which wakes a turn of the loop later."""
        done = asyncio.Event()
        self.when_read(timeout_s, done.set)
        await done.wait()

    def write(self, name: str, values: Sequence[Value], until_us: int | None = None) -> None:
        """What the device's round is to write, as soon as it can. A round does not end without it."""
        if until_us is None:
            until_us = monotonic_us() + fresh_us(self._devices[name].device)
        try:
            if connection := self._connection_of.get(name):
                connection.write(name, values, until_us)
        except PLUGIN_ERRORS as error:
            self._blame([name], error)

    def hurry(self, name: str) -> None:
        """Has what was last given written now, whatever the poll."""
        try:
            if connection := self._connection_of.get(name):
                connection.hurry(name)
        except PLUGIN_ERRORS as error:
            self._blame([name], error)

    async def stop(self, timeout_s: float) -> list[str]:
        """Writes every safe value and closes the links. Gives the devices that did not take theirs."""
        self._then = None
        timeout_s += self._stop_us / 1e6
        try:
            missed = await asyncio.gather(*(self._write_safe(*each, timeout_s) for each in self._connections))
        finally:
            self.close()
        return [
            name
            for name in self._devices
            if name not in self._connection_of or any(name in each for each in missed)
        ]

    def close(self) -> None:
        """Closes the links and writes nothing."""
        for connection, names in self._connections:
            try:
                connection.close()
            except PLUGIN_ERRORS as error:
                self._blame(names, error)

    async def _write_safe(self, connection: Connection, names: list[str], timeout_s: float) -> list[str]:
        try:
            async with asyncio.timeout(timeout_s + 1):  # a driver that overruns must not hold up the exit
                return list(await connection.write_safe(timeout_s))
        except PLUGIN_ERRORS:
            return names

    def _blame(self, names: Iterable[str], error: BaseException) -> None:
        for name in names:
            plugin = self._devices[name].device.plugin
            if plugin.is_own:  # a bug of ours stops the controller, with safe outputs
                raise error
            self.failed(name, plugin.failure(error))

    # What drivers report

    def read(self, name: str, values: Sequence[InputValue]) -> None:
        if len(values) != (wanted := len(self._devices[name].inputs)):
            raise ValueError(f"{len(values)} values were read for {wanted} inputs")
        # A copy, or a driver that fills one list anew would seem to report no change.
        self._listener.read(name, tuple(values) if name in self._outside else values)
        self._heard(name)

    def succeeded(self, name: str, began_us: int) -> None:
        self._listener.succeeded(name, began_us)
        self.latencies[name].add(max(0, monotonic_us() - began_us))

    def failed(self, name: str, cause: str) -> None:
        self._listener.failed(name, cause)
        self._heard(name)

    def mismatch(self, name: str, outputs: Sequence[str]) -> None:
        self._listener.mismatch(name, outputs)

    def wrote(self, name: str, values: Sequence[Value], together: Sequence[int] | None) -> None:
        if self._writes:
            self._writes.wrote(name, values, together)

    def fed(self, name: str, sent_us: int) -> None:
        if self._writes:
            self._writes.fed(name, sent_us)

    def tripped(self, name: str) -> None:
        if self._writes:
            self._writes.tripped(name)

    def deliver(self, take: Callable[[bytes], None], data: bytes) -> None:
        self._delivering = True
        try:
            take(data)
        finally:
            self._delivering = False
        self._go_on_if_read()

    def _heard(self, name: str) -> None:
        self._awaited.discard(name)
        if self._then and not (self._awaited or self._delivering):
            self._loop.call_soon(self._go_on_if_read)  # the other devices of a failed link must hear first

    def _go_on_if_read(self) -> None:
        if not self._awaited:
            self._go_on()

    def _go_on(self) -> None:
        if self._then:
            (then, timer), self._then = self._then, None
            then()
            timer.cancel()
