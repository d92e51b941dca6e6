"""What the commissioning commands ask of a running controller."""

from collections.abc import Mapping

from wayside.control.requests import Declined
from wayside.control.retained import settable_slots
from wayside.control.status import State, of_device
from wayside.files.diagnostics import Report, quoted
from wayside.files.quantities import SECOND_US, parse_duration
from wayside.files.values import (
    json_value,
    parse_value,
)
from wayside.logic.program import SIGNAL_ROLES, Slot
from wayside.runtime import messages
from wayside.runtime.deadlines import monotonic_us
from wayside.services.mirror import Mirror
from wayside.services.reloading import Reloader

Reply = dict[str, object]
# A person waits for these, so they have longer than a SCADA write.
_COMMAND_US = 5 * SECOND_US


class Commands:
    """Carries out the commands that come from the control socket and the panel."""

    def __init__(self, mirror: Mirror, reloader: Reloader | None) -> None:
        self._mirror, self._reloader = mirror, reloader

    async def execute(self, command: str, words: list[str]) -> Reply:
        """Raises Declined."""
        match command:
            case "status":
                return self._status(words)
            case "reset":
                await self._ask(messages.Reset())
            case "acknowledge":
                await self._ask(messages.Acknowledge())
            case "retain":
                return await self._retain(words)
            case "force":
                await self._ask(_forces(words))
            case "unforce":
                await self._ask(messages.LiftForces(words))
            case "update-record":
                await self._mirror.update_record()
                return {}
            case "reload":
                return await self._reload()
            case _:
                raise Declined(f"the controller does not know the command {quoted(command)}")
        return self._status([])

    async def _ask(self, action: messages.Action) -> messages.ActionResult:
        return await self._mirror.ask(action, monotonic_us() + _COMMAND_US, _COMMAND_US)

    def _status(self, names: list[str]) -> Reply:
        mirror, status, now_us = self._mirror, self._mirror.status, monotonic_us()
        return {
            "state": State(int(status["SYS.STATE"])).name.lower(),
            "fault": mirror.cycle.fault or None,
            "ladder": mirror.site.program.file,
            "checksum": mirror.site.checksum,
            "map_checksum": mirror.site.map_checksum,
            "changed_online": status["SYS.CHANGED_ONLINE"],
            "scans": status["SYS.SCANS"],
            "period_us": mirror.site.io_map.scan_us,
            "scan_time_us": status["SYS.SCAN_TIME"],
            "worst_scan_time_us": status["SYS.WORST_SCAN_TIME"],
            "overruns": status["SYS.OVERRUNS"],
            "listening": mirror.listening,
            "devices": {
                name: {
                    "healthy": status[of_device(name, "HEALTHY")],
                    "errors": status[of_device(name, "ERRORS")],
                }
                for name in mirror.site.io_map.devices
            },
            "alarms": [
                {
                    "name": each.name,
                    "message": each.message,
                    "active": each.active,
                    "acknowledged": each.acknowledged,
                    "age_s": (now_us - each.since_us) // SECOND_US,
                }
                for each in mirror.alarms
            ],
            "forces": [
                {
                    "name": each.name,
                    "value": json_value(each.value, each.type),
                    "output": each.is_output,
                    "left_s": -((mirror.cycle.now_us - each.ends_us) // SECOND_US),
                }
                for each in mirror.cycle.forces
            ],
            "signals": dict(map(self._signal, names)),
        }

    def _signal(self, name: str) -> tuple[str, object]:
        try:
            found = self._mirror.read(name)
        except KeyError:
            known = [*(slot.key for slot in self._mirror.site.program.signals), *self._mirror.status]
            raise Declined(
                f"no signal is named {quoted(name)}. {Report().suggest(name, known)}".strip()
            ) from None
        return found.name, None if found.value is None else json_value(found.value, found.type)

    async def _retain(self, words: list[str]) -> Reply:
        """Each word is NAME or NAME=VALUE."""
        slots = {
            slot.key.upper(): slot for slot in settable_slots(self._mirror.site) if slot.role in SIGNAL_ROLES
        }
        asked, values = [], {}
        for word in words:
            name, equals, text = word.partition("=")
            asked.append(slot := _retained_slot(name.strip(), slots))
            if equals:
                try:
                    values[slot.key] = parse_value(text.strip(), slot.type)
                except ValueError as error:
                    raise Declined(f"{slot.key} is of type {slot.type}: {error}") from None
        was_running = self._mirror.live
        now = (await self._ask(messages.SetRetained(values))).retained or {}
        if values and was_running and self._mirror.cycle.fault:
            raise Declined(f"the next scan faulted, so nothing was stored: {self._mirror.cycle.fault}")
        shown = [slot for slot in asked or slots.values() if slot.key in now]
        return {"values": {slot.key: json_value(now[slot.key], slot.type) for slot in shown}}

    async def _reload(self) -> Reply:
        if self._reloader is None:
            raise Declined("this controller was not started by 'wayside run', and has no files to read again")
        was = self._mirror.site.checksum
        diagnostics, declined = await self._reloader.reload()
        if declined:
            return {"diagnostics": diagnostics, "declined": declined}
        return {"diagnostics": diagnostics, "was": was, **self._status([])}


def _forces(words: list[str]) -> messages.BeginForces:
    """A duration, then each NAME=VALUE."""
    pairs = [word.partition("=") for word in words[1:]]
    if not pairs or not all(equals for _, equals, _ in pairs):
        raise Declined("write each force as NAME=VALUE")
    try:
        lasts_us = parse_duration(words[0])
    except ValueError as error:
        raise Declined(str(error)) from None
    return messages.BeginForces({name.strip(): text.strip() for name, _, text in pairs}, lasts_us)


def _retained_slot(name: str, slots: Mapping[str, Slot]) -> Slot:
    if name.upper() not in slots:
        advice = Report().suggest(name, [slot.key for slot in slots.values()])
        raise Declined(f"{quoted(name)} is not retained. {advice}".strip())
    return slots[name.upper()]
