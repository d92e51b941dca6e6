"""What the commissioning commands ask of a running controller."""

from collections.abc import Awaitable, Mapping

from wayside.control.declined import Declined
from wayside.control.retained import settable_slots
from wayside.files.diagnostics import Report, quoted
from wayside.files.quantities import parse_duration
from wayside.files.values import json_value, parse_value
from wayside.logic.program import SIGNAL_ROLES, Slot
from wayside.runtime import messages
from wayside.services.command import Reply, ask_scan
from wayside.services.mirror import Mirror
from wayside.services.people.caller import Caller
from wayside.services.reloading import Reloader, ReloadResult
from wayside.services.status_reply import status_reply


class Commissioning:
    """The handlers of those commands. Each may raise Declined."""

    def __init__(self, mirror: Mirror, reloader: Reloader | None) -> None:
        self._mirror, self._reloader = mirror, reloader

    async def status(self, words: list[str], caller: Caller) -> Reply:
        return status_reply(self._mirror, words)

    async def update_record(self, words: list[str], caller: Caller) -> Reply:
        self._mirror.people.refresh()
        await self._mirror.update_record()
        return {}

    async def reset(self, words: list[str], caller: Caller) -> Reply:
        return await self._do(messages.Reset())

    async def force(self, words: list[str], caller: Caller) -> Reply:
        return await self._do(_forces(words)._replace(by=str(caller)))

    async def unforce(self, words: list[str], caller: Caller) -> Reply:
        return await self._do(messages.LiftForces(words))

    async def _do(self, action: messages.Action) -> Reply:
        await ask_scan(self._mirror, action)
        return status_reply(self._mirror, [])

    async def retain(self, words: list[str], caller: Caller) -> Reply:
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
        now = (await ask_scan(self._mirror, messages.SetRetained(values))).retained or {}
        if values and was_running and self._mirror.cycle.fault:
            raise Declined(f"the next scan faulted, so nothing was stored: {self._mirror.cycle.fault}")
        shown = [slot for slot in asked or slots.values() if slot.key in now]
        return {"values": {slot.key: json_value(now[slot.key], slot.type) for slot in shown}}

    async def reload(self, words: list[str], caller: Caller) -> Reply:
        return await self._change(self._require_reloader().reload(str(caller)))

    async def rollback(self, words: list[str], caller: Caller) -> Reply:
        if len(words) > 1:
            raise Declined("name one logic at most")
        return await self._change(self._require_reloader().roll_back(next(iter(words), None), str(caller)))

    async def backup(self, words: list[str], caller: Caller) -> Reply:
        """Brings the state folder up to date for the command, which does the copying."""
        stored = self._require_reloader().stored
        if stored and (warning := await stored.follow()):
            raise Declined(warning)
        await self._mirror.update_record()
        return {}

    def _require_reloader(self) -> Reloader:
        if self._reloader is None:
            raise Declined("this controller was not started by 'wayside run', and has no files to read again")
        return self._reloader

    async def _change(self, change: Awaitable[ReloadResult]) -> Reply:
        was = self._mirror.site.checksum
        diagnostics, declined = await change
        if declined:
            return {"diagnostics": diagnostics, "declined": declined}
        return {"diagnostics": diagnostics, "was": was, **status_reply(self._mirror, [])}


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
