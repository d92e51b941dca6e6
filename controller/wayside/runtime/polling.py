"""A base for drivers that need only say how one device is read and written."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress

from wayside.discovery import PLUGIN_ERRORS
from wayside.files.quantities import format_duration
from wayside.files.values import Value
from wayside.runtime.deadlines import monotonic_us
from wayside.runtime.never_late import never_after
from wayside.site.bindings import WiredDevice
from wayside.site.driver import HURRIED_TRIES, Connection, Driver, DriverListener, InputValue

# A driver's own library may cancel what the driver awaits, and that is a failure like any other.
_DRIVER_ERRORS = (*PLUGIN_ERRORS, asyncio.CancelledError)


class PollingDriver(Driver, ABC):
    """A Driver made of two coroutines. Rounds, timeouts, retries and the last safe write are done for it.

    Neither may block: use asyncio. Either raises OSError if the device fails. One that passes the device's
    `timeout` is cancelled. It must let that exception pass, and leave nothing on its way that could reach
    the device later.
    """

    @abstractmethod
    async def read(self, wired: WiredDevice) -> Sequence[InputValue]:
        """One value for each of `wired.inputs`, or None where it is not valid."""

    @abstractmethod
    async def write(self, wired: WiredDevice, values: Sequence[Value]) -> None:
        """Sends one value for each of `wired.outputs`. Every round calls it, which feeds a watchdog."""

    def close(self) -> None:
        """Lets go of whatever was opened."""

    def connect(self, devices: Sequence[WiredDevice], listener: DriverListener) -> Connection:
        return _PollingConnection(self, devices, listener)


def _raise_if_cancelled() -> None:
    if (task := asyncio.current_task()) and task.cancelling():
        raise asyncio.CancelledError


def _is_refusal(error: BaseException) -> bool:
    """The system's own errors have a number. One without is the driver's word for what a device answered."""
    is_silence = isinstance(error, TimeoutError | ConnectionError)
    return isinstance(error, OSError) and error.errno is None and not is_silence


class _Poller:
    def __init__(self, driver: PollingDriver, wired: WiredDevice, listener: DriverListener) -> None:
        self.wired, self._driver, self._listener = wired, driver, listener
        self.task: asyncio.Task[None] | None = None
        self.healthy = False
        self.began_us: int | None = None  # of the round that is due or under way
        self._outputs: Sequence[Value] = wired.safe_outputs
        self._offered, self._until_us = asyncio.Event(), 0
        self._tries_left = 0  # of a hurried write
        self._fed_us = 0
        self._no_write_out = asyncio.Event()
        self._no_write_out.set()

    def offer(self, outputs: Sequence[Value], until_us: int) -> None:
        self._outputs, self._until_us = outputs, until_us
        self._offered.set()

    def begin(self, now_us: int) -> None:
        self.began_us, self._until_us = now_us, 0  # the coming scan's outputs, and no earlier ones
        self._start()

    def hurry(self) -> None:
        self._tries_left = HURRIED_TRIES
        self._start()

    def _start(self) -> None:
        if self.task is None or self.task.done():
            self.task = asyncio.create_task(self._work())

    async def _work(self) -> None:
        """The two take turns, so that neither can starve the other."""
        while self._tries_left or self.began_us is not None:
            if self._tries_left:
                await self._attempt(self._write, is_round=False)
            if self.began_us is not None:
                await self._run_round(self.began_us)
                self.began_us = None

    async def _run_round(self, began_us: int) -> None:
        """After a failure it writes first, so that a read which keeps failing cannot leave outputs on."""
        steps = (self._read, self._write) if self.healthy else (self._write, self._read)
        if await self._attempt(*steps, is_round=True):
            self.healthy = True
            self._listener.succeeded(self.wired.device.name, began_us)

    async def _attempt(self, *steps: Callable[[], Awaitable[None]], is_round: bool) -> bool:
        try:
            for step in steps:
                await step()
        except _DRIVER_ERRORS as error:
            _raise_if_cancelled()
            if self.healthy or is_round:
                self.healthy = False
                self._listener.failed(self.wired.device.name, self._cause(error))
            return False
        return True

    async def write_safe(self, timeout_s: float) -> bool:
        """Whether the device took its safe values."""
        try:
            async with asyncio.timeout(timeout_s):
                self._until_us = 0
                await self._no_write_out.wait()  # one that was cancelled could still arrive, after the last
                if self.task:
                    self.task.cancel()
                    await asyncio.wait([self.task])
                if self.wired.outputs:
                    await self._write_last(HURRIED_TRIES if self.healthy else 1)
        except _DRIVER_ERRORS:
            _raise_if_cancelled()
            return False
        return True

    async def _write_last(self, tries: int) -> None:
        for _ in range(tries - 1):
            with suppress(OSError):
                async with asyncio.timeout(self.wired.device.timeout_us / 1e6):
                    await self._driver.write(self.wired, self.wired.safe_outputs)
                return
        await self._driver.write(self.wired, self.wired.safe_outputs)

    async def _read(self) -> None:
        async with asyncio.timeout(self.wired.device.timeout_us / 1e6):
            values = await self._driver.read(self.wired)
        self._listener.read(self.wired.device.name, tuple(values))

    async def _write(self) -> None:
        """Nothing is written unless scans are going on, so a stalled controller lets a watchdog trip."""
        if not self.wired.outputs:
            self._tries_left = 0
            return
        while True:
            async with asyncio.timeout(self.wired.device.timeout_us / 1e6):
                if (sent_us := monotonic_us()) <= self._until_us:  # last, since a stall may come at any step
                    await self._send(self._outputs, sent_us)
                    return
            self._offered.clear()
            await self._offered.wait()

    async def _send(self, outputs: Sequence[Value], sent_us: int) -> None:
        device, tries_left, self._tries_left = self.wired.device, self._tries_left, 0
        deadline_us = sent_us + device.timeout_us
        if device.watchdog_us and self._fed_us and outputs != self.wired.safe_outputs:
            # The write may be several requests, and none of them may follow a trip.
            deadline_us = min(deadline_us, self._fed_us + device.watchdog_us)
        self._no_write_out.clear()
        try:
            await never_after(deadline_us, self._driver.write(self.wired, outputs))
        except BaseException as error:
            self._tries_left = max(self._tries_left, tries_left - 1)
            if _is_refusal(error):
                self._listener.wrote(device.name, outputs, ())
            raise
        finally:
            self._no_write_out.set()
        self._listener.wrote(device.name, outputs, None)
        self._fed_us = sent_us
        self._listener.fed(device.name, sent_us)

    def _cause(self, error: BaseException) -> str:
        device = self.wired.device
        if isinstance(error, TimeoutError):
            return f"no answer within {format_duration(device.timeout_us)}"
        return (
            str(error) or type(error).__name__ if isinstance(error, OSError) else device.plugin.failure(error)
        )


class _PollingConnection:
    def __init__(
        self, driver: PollingDriver, devices: Sequence[WiredDevice], listener: DriverListener
    ) -> None:
        self._driver, self._stopped = driver, False
        self._pollers = {each.device.name: _Poller(driver, each, listener) for each in devices}

    def begin_round(self, name: str, now_us: int) -> bool:
        poller = self._pollers[name]
        if self._stopped or poller.began_us is not None:
            return False
        poller.begin(now_us)
        return poller.healthy

    def write(self, name: str, values: Sequence[Value], until_us: int) -> None:
        if not self._stopped:
            self._pollers[name].offer(values, until_us)

    def hurry(self, name: str) -> None:
        if not self._stopped:
            self._pollers[name].hurry()

    async def write_safe(self, timeout_s: float) -> list[str]:
        self._stopped = True
        taken = await asyncio.gather(*(poller.write_safe(timeout_s) for poller in self._pollers.values()))
        return [name for name, was_taken in zip(self._pollers, taken, strict=True) if not was_taken]

    def close(self) -> None:
        self._stopped = True
        for poller in self._pollers.values():
            if poller.task:
                poller.task.cancel()
        self._driver.close()
