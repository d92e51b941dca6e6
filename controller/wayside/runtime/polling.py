"""A base for drivers that need only say how one device is read and written."""

import asyncio
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence

from wayside.discovery import PLUGIN_ERRORS
from wayside.files.quantities import format_duration
from wayside.files.values import Value
from wayside.site.bindings import WiredDevice
from wayside.site.driver import Connection, Driver, DriverListener, InputValue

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


class _Poller:
    def __init__(self, driver: PollingDriver, wired: WiredDevice, listener: DriverListener) -> None:
        self.wired, self._driver, self._listener = wired, driver, listener
        self.round: asyncio.Task[None] | None = None
        self.healthy = False
        self._outputs: Sequence[Value] = wired.safe_outputs
        self._offered, self._fresh_until_s = asyncio.Event(), 0.0

    def offer(self, outputs: Sequence[Value]) -> None:
        self._outputs, self._fresh_until_s = outputs, time.monotonic() + 2 * self.wired.device.poll_us / 1e6
        self._offered.set()

    def begin(self, now_us: int) -> None:
        self._fresh_until_s = 0.0  # the coming scan's outputs, and no earlier ones
        self.round = asyncio.create_task(self._run_round(now_us))

    async def _run_round(self, began_us: int) -> None:
        """After a failure it writes first, so that a read which keeps failing cannot leave outputs on."""
        name = self.wired.device.name
        try:
            for step in (self._read, self._write) if self.healthy else (self._write, self._read):
                await step()
        except _DRIVER_ERRORS as error:
            _raise_if_cancelled()
            self.healthy = False
            self._listener.failed(name, self._cause(error))
        else:
            self.healthy = True
            self._listener.succeeded(name, began_us)

    async def write_safe(self, timeout_s: float) -> bool:
        """Whether the device took its safe values."""
        try:
            async with asyncio.timeout(timeout_s):
                if self.round:
                    self.round.cancel()
                    await asyncio.wait([self.round])
                if self.wired.outputs:
                    await self._driver.write(self.wired, self.wired.safe_outputs)
        except _DRIVER_ERRORS:
            _raise_if_cancelled()
            return False
        return True

    async def _read(self) -> None:
        async with asyncio.timeout(self.wired.device.timeout_us / 1e6):
            values = await self._driver.read(self.wired)
        self._listener.read(self.wired.device.name, tuple(values))

    async def _write(self) -> None:
        """Nothing is written unless scans are going on, so a stalled controller lets a watchdog trip."""
        if self.wired.outputs:
            while time.monotonic() > self._fresh_until_s:
                self._offered.clear()
                await self._offered.wait()
            async with asyncio.timeout(self.wired.device.timeout_us / 1e6):
                await self._driver.write(self.wired, self._outputs)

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
        if self._stopped or (poller.round and not poller.round.done()):
            return False
        poller.begin(now_us)
        return poller.healthy

    def write(self, name: str, values: Sequence[Value]) -> None:
        self._pollers[name].offer(values)

    async def write_safe(self, timeout_s: float) -> list[str]:
        self._stopped = True
        taken = await asyncio.gather(*(poller.write_safe(timeout_s) for poller in self._pollers.values()))
        return [name for name, was_taken in zip(self._pollers, taken, strict=True) if not was_taken]

    def close(self) -> None:
        self._stopped = True
        for poller in self._pollers.values():
            if poller.round:
                poller.round.cancel()
        self._driver.close()
