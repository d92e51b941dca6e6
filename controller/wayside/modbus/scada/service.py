"""What the SCADA server answers."""

import os
import time
from collections.abc import Awaitable, Sequence
from contextlib import suppress
from ipaddress import IPv4Network, IPv6Network, ip_address

import structlog

from wayside.files.values import Value
from wayside.modbus.scada.tables import ScadaTables
from wayside.modbus.server.tcp import WRITTEN, Answer, ReceivedRequest, Refusal
from wayside.plugin import ControllerView, Cycle, Declined

_LOG_EVERY_S = 10
_FLOOD_REQUESTS = 1000  # in a second

log = structlog.get_logger()


class ScadaService:
    """Answers a master's reads from the last scan, and passes its writes to the next."""

    def __init__(
        self, controller: ControllerView, unit: int, write_from: Sequence[IPv4Network | IPv6Network] | None
    ) -> None:
        self._controller, self._write_from = controller, write_from
        self._units = {unit, 0, 255}
        self._tables = ScadaTables(controller)
        self._clamped: set[str] | None = None
        self._requests = 0
        self._quiet_until_s = self._counted_from_s = time.monotonic()
        controller.follow(self._follow)

    def _follow(self, cycle: Cycle) -> None:
        if self._tables.site is not self._controller.site:
            self._tables = ScadaTables(self._controller)
        self._tables.show(cycle.changes)
        self._tables.show_status(cycle.status)
        if self._tables.clamped != self._clamped and cycle.status["SYS.RUNNING"]:
            self._clamped = self._tables.clamped.copy()
            names = ", ".join(sorted(self._clamped)[:8])
            self._controller.alarm(names and f"too large or small for its SCADA point: {names}", "CLAMPED")

    def answer(self, request: ReceivedRequest) -> Answer | Awaitable[Answer]:
        self._requests += 1
        if self._requests == _FLOOD_REQUESTS:
            self._check_for_flood()
        if request.unit not in self._units:
            return Refusal.TARGET_SILENT
        if request.values is None:
            return self._read(request)
        if not self._may_write(request.peer):
            return self._refuse(request, Refusal.ILLEGAL_FUNCTION, "this master is not in 'write_from'")
        values = self._tables.decode(request.table, request.address, request.values)
        if isinstance(values, Refusal):
            why = (
                "not whole writable points"
                if values is Refusal.ILLEGAL_ADDRESS
                else "a value is out of range"
            )
            return self._refuse(request, values, why)
        return self._write(request, values)

    def _check_for_flood(self) -> None:
        """After a flood the count runs on, so this is not called again."""
        if time.monotonic() - self._counted_from_s < 1:
            _lower_priority()
        else:
            self._requests, self._counted_from_s = 0, time.monotonic()

    def _read(self, request: ReceivedRequest) -> Answer:
        table, end = self._tables.items[request.table], request.address + request.quantity
        if end > len(table):
            return Refusal.ILLEGAL_ADDRESS
        if not self._controller.live:
            if not self._tables.only_status(request.table, request.address, request.quantity):
                return Refusal.DEVICE_FAILURE
            self._tables.show_status(self._controller.status)
        return table[request.address : end]

    def _may_write(self, peer: str) -> bool:
        networks = self._write_from
        return networks is None or (bool(peer) and any(ip_address(peer) in net for net in networks))

    async def _write(self, request: ReceivedRequest, values: dict[str, Value]) -> Answer:
        """The master hears that its write is accepted only once a scan has seen it."""
        try:
            await self._controller.write(values, request.peer, time.monotonic() - request.arrived_s)
        except Declined as why:
            return self._refuse(request, Refusal.DEVICE_FAILURE, str(why))
        return WRITTEN

    def _refuse(self, request: ReceivedRequest, refusal: Refusal, why: str) -> Refusal:
        """A master repeats what is refused, so the log tells of it only now and then."""
        if time.monotonic() >= self._quiet_until_s:
            self._quiet_until_s = time.monotonic() + _LOG_EVERY_S
            at = f"{request.table} {request.address}"
            log.warning("SCADA write refused", master=request.peer, at=at, why=why)
        return refusal


def _lower_priority() -> None:
    """For a services process of low priority, once it is flooded.

    Not sooner: it cannot be undone without privileges, and on a busy machine it leaves too little time.
    """
    with suppress(OSError):
        if os.sched_getscheduler(0) == os.SCHED_BATCH:
            os.nice(10)
