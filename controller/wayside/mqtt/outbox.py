"""What waits to be sent: every change of a bool, and the latest value of all else."""

from enum import StrEnum
from typing import NamedTuple

from wayside.control.status import is_status, of_device
from wayside.files.quantities import SECOND_US
from wayside.files.values import Type, Value
from wayside.logic.program import Slot
from wayside.mqtt.settings import Mqtt
from wayside.runtime.messages import Update
from wayside.services.mirror import Mirror

MAX_WAITING = 10_000
_MAX_ALARMS_NAMED = 100
_STATUS = ("STATE", "RUNNING", "FAULT", "CHECKSUM", "CHANGED_ONLINE", "ALARMS", "UNACKNOWLEDGED", "FORCES")


class Quality(StrEnum):
    GOOD = "good"
    FORCED = "forced"
    INVALID = "invalid"  # an input's safe value stands in
    STALE = "stale"  # the logic is not running, and there is no value


class Reading(NamedTuple):
    name: str
    kind: type[bool | int | float | str]
    value: Value | str | None  # a duration is in seconds
    quality: Quality
    time_us: int


_KINDS: dict[Type, type[Value]] = {Type.BOOL: bool, Type.INT: int, Type.REAL: float, Type.DURATION: float}


class Outbox:
    def __init__(self, mirror: Mirror, settings: Mqtt) -> None:
        self._mirror, self._settings = mirror, settings
        self._status = [f"SYS.{name}" for name in _STATUS]
        self._status += [of_device(name, "HEALTHY") for name in mirror.site.io_map.devices]
        self._last: dict[str, Reading] = {}
        self._bools: list[Reading] = []
        self._others: dict[str, Reading] = {}
        self._seen: tuple[object, ...] = ()
        self._site = mirror.site
        self.whole_due = True  # changes are not kept meanwhile
        mirror.followers.append(self._follow)

    def whole(self) -> list[Reading]:
        """The present state. Changes count from here."""
        self._site = self._mirror.site
        program = self._site.program
        named = [each.name for each in program.inputs] + [each.name for each in program.alarms]
        named += [each.text for each in self._settings.signals]
        slots = [*program.outputs, *filter(None, map(program.signal, named))]
        self._slots = {s.index: s for s in slots if s.type is not Type.ARRAY and not is_status(s.key)}
        self._validity = {each.slot: each.validity for each in program.inputs if each.slot in self._slots}
        self._slots_by_validity = {validity: self._slots[slot] for slot, validity in self._validity.items()}
        self._last.clear()
        self._seen, self.whole_due = (), False
        self._look()
        self._bools, self._others, self.whole_due = [], {}, False
        return list(self._last.values())

    def changes(self) -> list[Reading]:
        self._look()  # a stall is told by no update
        found = [*self._bools, *self._others.values()]
        self._bools, self._others = [], {}
        return found

    def _follow(self, update: Update) -> None:
        self.whole_due |= self._mirror.site is not self._site
        if self.whole_due:
            return
        self._look()
        for index in self._mirror.trail.were:
            if slot := self._slots.get(index) or self._slots_by_validity.get(index):
                self._put(self._read(slot))

    def _look(self) -> None:
        mirror, time_us = self._mirror, self._mirror.time_us
        status = mirror.status
        self._live = mirror.live
        seen = (self._live, mirror.forces, mirror.trail, mirror.alarms, mirror.fault)
        if seen != self._seen:
            self._seen, self._forces = seen, {each.name: each.value for each in mirror.forces}
            for slot in self._slots.values():
                self._put(self._read(slot))
            active = [f"{each.name}: {each.message}" for each in mirror.alarms if each.active]
            self._put(
                Reading("SYS.ALARM_LIST", str, "\n".join(active[:_MAX_ALARMS_NAMED]), Quality.GOOD, time_us)
            )
        for name in self._status:
            self._put(Reading(name, type(status[name]), status[name], Quality.GOOD, time_us))

    def _read(self, slot: Slot) -> Reading:
        image, kind, time_us = self._mirror.image, _KINDS[slot.type], self._mirror.time_us
        if not self._live:
            return Reading(slot.key, kind, None, Quality.STALE, time_us)
        value, quality = image[slot.index], Quality.GOOD
        if slot.key in self._forces:
            value, quality = self._forces[slot.key], Quality.FORCED
        elif slot.index in self._validity and not image[self._validity[slot.index]]:
            quality = Quality.INVALID
        return Reading(
            slot.key, kind, value / SECOND_US if slot.type is Type.DURATION else value, quality, time_us
        )

    def _put(self, reading: Reading) -> None:
        last = self._last.get(reading.name)
        if last and (last.value, last.quality) == (reading.value, reading.quality):
            return
        self._last[reading.name] = reading
        if reading.kind is not bool:
            self._others[reading.name] = reading
        elif len(self._bools) < MAX_WAITING:
            self._bools.append(reading)
        else:
            self.whole_due = True
