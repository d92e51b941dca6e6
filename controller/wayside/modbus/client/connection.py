"""All of a site's Modbus devices at work: their links, and a poller for each."""

import asyncio
from collections.abc import Iterable, Sequence
from contextlib import suppress

from wayside.modbus.client.device_poller import DevicePoller
from wayside.modbus.client.link import Link
from wayside.modbus.client.rtu_link import RtuLink
from wayside.modbus.client.tcp_link import TcpLink
from wayside.modbus.devices import Framing
from wayside.modbus.plan import DevicePlan
from wayside.modbus.timing import by_link
from wayside.plugin import DriverListener, Value


class ModbusConnection:
    """The Modbus driver's Connection. Nothing is sent, not even a connect, until a round is begun."""

    def __init__(self, plans: Iterable[DevicePlan], listener: DriverListener) -> None:
        self._links: list[Link] = []
        self._pollers: dict[str, DevicePoller] = {}
        for sharing in by_link(plans).values():
            devices = [plan.device for plan in sharing]
            link = RtuLink(devices) if devices[0].framing is Framing.RTU else TcpLink(devices)
            link.deliver = listener.deliver
            self._links.append(link)
            self._pollers |= {plan.device.name: DevicePoller(plan, link, listener) for plan in sharing}

    def begin_round(self, name: str, now_us: int) -> bool:
        poller = self._pollers[name]
        was_healthy = poller.healthy
        return poller.begin(now_us) and was_healthy

    def write(self, name: str, values: Sequence[Value], until_us: int) -> None:
        self._pollers[name].offer(values, until_us)

    def hurry(self, name: str) -> None:
        self._pollers[name].hurry()

    async def write_safe(self, timeout_s: float) -> list[str]:
        # On a shared line, those known to be dead must not use up the time.
        for poller in sorted(self._pollers.values(), key=lambda poller: not poller.healthy):
            poller.stop()
        with suppress(TimeoutError):
            async with asyncio.timeout(timeout_s):
                for poller in self._pollers.values():
                    await poller.stopped.wait()
        return [
            name for name, poller in self._pollers.items() if not (poller.stopped.is_set() and poller.healthy)
        ]

    def close(self) -> None:
        for link in self._links:
            link.close()
