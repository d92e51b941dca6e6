"""What the SCADA server answers."""

from collections.abc import Awaitable, Sequence
from ipaddress import IPv4Network, IPv6Network, ip_address

import structlog

from wayside.files.quantities import SECOND_US
from wayside.files.values import Value, format_value
from wayside.modbus.scada.tables import ScadaTables
from wayside.modbus.server.tcp import WRITTEN, Answer, Refusal, Request
from wayside.record.notes import REQUEST
from wayside.runtime.deadlines import monotonic_us
from wayside.runtime.messages import Update, Write
from wayside.runtime.priority import give_more_way
from wayside.services.mirror import Mirror

CLAMPED_ALARM = "SYS.SCADA_CLAMPED"
_LOG_EVERY_US = 10_000_000
_FLOOD_REQUESTS = 1000  # in a second

log = structlog.get_logger()


class ScadaService:
    """Answers a master's reads from the last scan, and passes its writes to the next."""

    def __init__(
        self, mirror: Mirror, unit: int, write_from: Sequence[IPv4Network | IPv6Network] | None
    ) -> None:
        self._mirror, self._write_from = mirror, write_from
        self._units = {unit, 0, 255}
        self._tables = self._new_tables()
        self._clamped: set[str] | None = None
        self._quiet_until_us = self._requests = 0
        self._counted_from_us = monotonic_us()
        mirror.followers.append(self._follow)

    def _new_tables(self) -> ScadaTables:
        tables = ScadaTables(self._mirror.site)
        tables.show(enumerate(self._mirror.image))
        tables.show_status(self._mirror.status)
        return tables

    def _follow(self, update: Update) -> None:
        if self._tables.site is not self._mirror.site:
            self._tables = self._new_tables()
        self._tables.show(update.changes)
        self._tables.show_status(update.status)
        if self._tables.clamped != self._clamped and update.status["SYS.RUNNING"]:
            self._clamped = self._tables.clamped.copy()
            names = ", ".join(sorted(self._clamped)[:8])
            self._mirror.alarm(CLAMPED_ALARM, names and f"too large or small for its SCADA point: {names}")

    def answer(self, request: Request) -> Answer | Awaitable[Answer]:
        self._requests += 1
        if self._requests == _FLOOD_REQUESTS:
            self._judge_rate()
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

    def _judge_rate(self) -> None:
        """After a flood the count runs on, so this is not called again."""
        if monotonic_us() - self._counted_from_us < SECOND_US:
            give_more_way()
        else:
            self._requests, self._counted_from_us = 0, monotonic_us()

    def _read(self, request: Request) -> Answer:
        table, end = self._tables.items[request.table], request.address + request.quantity
        if end > len(table):
            return Refusal.ILLEGAL_ADDRESS
        if not self._mirror.live:
            if not self._tables.only_status(request.table, request.address, request.quantity):
                return Refusal.DEVICE_FAILURE
            self._tables.show_status(self._mirror.status)
        return table[request.address : end]

    def _may_write(self, peer: str) -> bool:
        networks = self._write_from
        return networks is None or (bool(peer) and any(ip_address(peer) in net for net in networks))

    async def _write(self, request: Request, values: dict[str, Value]) -> Answer:
        """The master hears that its write is accepted only once a scan has seen it."""
        deadline_us = self._mirror.deadline_us(int(request.arrived_s * 1e6))
        outcome = await self._mirror.ask(Write(values), deadline_us)
        asked = " ".join(f"{name}={self._typed(name, value)}" for name, value in values.items())
        refused = f", refused: {outcome.declined}" if outcome.declined else ""
        self._mirror.note(REQUEST, f"{asked} from {request.peer}{refused}")
        return (
            self._refuse(request, Refusal.DEVICE_FAILURE, outcome.declined) if outcome.declined else WRITTEN
        )

    def _typed(self, name: str, value: Value) -> str:
        found = self._mirror.read(name)
        return format_value(value, found[1]) if found else str(value)

    def _refuse(self, request: Request, refusal: Refusal, why: str) -> Refusal:
        """A master repeats what is refused, so the log tells of it only now and then."""
        if monotonic_us() >= self._quiet_until_us:
            self._quiet_until_us = monotonic_us() + _LOG_EVERY_US
            at = f"{request.table} {request.address}"
            log.warning("SCADA write refused", master=request.peer, at=at, why=why)
        return refusal
