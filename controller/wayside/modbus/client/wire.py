"""All of a site's devices, as the scan loop drives them: begin the reads, wait a little, scan, write."""

import asyncio
from collections.abc import Callable, Iterable, Mapping

from wayside.modbus.client.device_poller import Listener, Station
from wayside.modbus.client.link import Link
from wayside.modbus.client.rounds import Blocks
from wayside.modbus.client.rtu_link import RtuLink
from wayside.modbus.client.tcp_link import TcpLink
from wayside.modbus.plan import DevicePlan, Image
from wayside.site.devices import Device, Framing

__all__ = ["Blocks", "Field", "Listener"]


class Field:
    """Made inside the running loop. Nothing is sent, not even a connect, until a round is begun."""

    def __init__(self, plans: Mapping[str, DevicePlan], listener: Listener) -> None:
        sharing: dict[str, list[Device]] = {}
        for plan in plans.values():
            sharing.setdefault(plan.device.link, []).append(plan.device)
        self._links: dict[str, Link] = {
            name: RtuLink(devices) if devices[0].framing is Framing.RTU else TcpLink(devices)
            for name, devices in sharing.items()
        }
        self._stations = {
            name: Station(plan, self._links[plan.device.link], listener, self._settled)
            for name, plan in plans.items()
        }
        for link in self._links.values():
            link.deliver = self._deliver
        self._loop = asyncio.get_running_loop()
        self._delivering = False
        self._then: tuple[Callable[[], None], asyncio.TimerHandle] | None = None
        self._awaited: set[Station] = set()
        self._all_in: asyncio.Future[None] | None = None

    def begin_reads(self, names: Iterable[str], now_us: int) -> None:
        """Begins a round of each device, unless it is still in its last or is pausing after a failure."""
        self._awaited.clear()
        for name in names:
            station = self._stations[name]
            if station.healthy and not station.busy:
                self._awaited.add(station)
            station.begin(now_us)

    async def reads_done(self, timeout_s: float) -> None:
        """Waits for the reads just begun, of the devices that are not failing."""
        await self._wait(timeout_s)

    def when_read(self, timeout_s: float, then: Callable[[], None]) -> None:
        """The same, but it calls `then` straight from the last reply, with no turn of the loop between."""
        if self._awaited:
            self._then = then, self._loop.call_later(timeout_s, self._go_on)
        else:
            then()

    async def all_reads_done(self, timeout_s: float | None) -> None:
        """The same for every device that is in a round, failing or not. For plans that have no writes."""
        self._awaited = {station for station in self._stations.values() if station.busy}
        await self._wait(timeout_s)

    def write(self, name: str, image: Image) -> None:
        """What the device's round is to write, as soon as it can. A round does not end without it."""
        self._stations[name].offer(image)

    async def stop(self, timeout_s: float) -> list[str]:
        """Writes every safe image and closes the links. Gives the devices that did not take theirs."""
        self._awaited, self._then = set(self._stations.values()), None
        # On a shared line, those known to be dead must not use up the time.
        for station in sorted(self._stations.values(), key=lambda station: not station.healthy):
            station.stop()
        try:
            await self._wait(timeout_s)
        finally:
            self.close()
        return [name for name, station in self._stations.items() if station.busy or not station.healthy]

    def close(self) -> None:
        """Closes the links and writes nothing."""
        for link in self._links.values():
            link.close()

    async def _wait(self, timeout_s: float | None) -> None:
        if self._awaited:
            self._all_in = self._loop.create_future()
            timer = None if timeout_s is None else self._loop.call_later(timeout_s, self._wake)
            try:
                await self._all_in
            finally:
                if timer:
                    timer.cancel()

    def _settled(self, station: Station) -> None:
        self._awaited.discard(station)
        if not self._awaited:
            self._wake()
            if self._then and not self._delivering:  # the other stations of a failed link must hear first
                self._loop.call_soon(self._go_on_if_read)

    def _deliver(self, take: Callable[[bytes], None], data: bytes) -> None:
        self._delivering = True
        try:
            take(data)
        finally:
            self._delivering = False
        self._go_on_if_read()

    def _go_on_if_read(self) -> None:
        if not self._awaited:
            self._go_on()

    def _go_on(self) -> None:
        if self._then:
            (then, timer), self._then = self._then, None
            then()
            timer.cancel()

    def _wake(self) -> None:
        if self._all_in and not self._all_in.done():
            self._all_in.set_result(None)
