"""The map's `scada` key."""

import asyncio
import ipaddress
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

from wayside.files.network import LOOPBACK, Endpoint, parse_endpoint
from wayside.files.ports import cannot_listen, look_up
from wayside.modbus import codes
from wayside.modbus.checks import check_overlaps
from wayside.modbus.points import ModbusScadaPoint
from wayside.plugin import HOUR_US, ListOf, Names, Parsed, Report, RunsOf, Service, duration, integer, key

Network = ipaddress.IPv4Network | ipaddress.IPv6Network


def _parse_network(text: str) -> Network:
    return ipaddress.ip_network(text.strip()[:100])


@dataclass(frozen=True, kw_only=True)
class Scada(Service):
    """The Modbus TCP server for SCADA."""

    listen: Endpoint = key(Parsed(parse_endpoint), "Address and port.", default=Endpoint(LOOPBACK, 5502))
    unit: int = key(integer(0, 255), "The unit id that is answered, besides 0 and 255.", default=1)
    connections: int = key(integer(1, 1000), "The most connections at once.", default=64)
    idle_us: int = key(
        duration(100_000, 24 * HOUR_US),
        "Closes a connection silent this long.",
        name="idle",
        default=60 * 10**6,
    )
    write_from: tuple[Network, ...] | None = key(
        ListOf(Parsed(_parse_network), or_one=True), "The networks whose masters may write.", default=None
    )
    points: Names[tuple[ModbusScadaPoint, ...]] = key(
        RunsOf(ListOf(ModbusScadaPoint.read, or_one=True)), "Each signal's point or points.", factory=Names
    )

    def check(self, report: Report) -> None:
        points = [(name, point) for name, its_points in self.points.items() for point in its_points]
        check_overlaps(((None, name, point) for name, point in points), report)
        writable = next((name for name, point in points if point.writable), None)
        if writable and not (self.listen.is_loopback or "write_from" in self.given):
            message = f"anyone who reaches {self.listen} could write {writable}"
            report.add(codes.OPEN_WRITES, self.at("listen"), message)

    def cannot_start(self) -> str:
        return cannot_listen("SCADA", self.listen)

    def connections_needed(self) -> int:
        return self.connections

    def on_loopback(self, port_for: Callable[[int], int]) -> Self:
        return replace(self, listen=Endpoint(LOOPBACK, port_for(self.listen.port)), write_from=None)

    async def serve(self, controller: Any) -> None:
        # Only the services process needs these.
        from wayside.modbus.scada.service import ScadaService
        from wayside.modbus.server.tcp import ModbusServer

        answer = ScadaService(controller, self.unit, self.write_from).answer
        server = ModbusServer(answer, max_connections=controller.max_connections, idle_s=self.idle_us / 1e6)

        async def listen() -> ModbusServer:
            # In a thread, since a silent name server would hold up every other service.
            await server.listen(*await asyncio.to_thread(look_up, self.listen))
            return server  # so that it is closed if the service fails

        await controller.listen(str(self.listen), listen)
