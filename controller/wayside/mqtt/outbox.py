"""What waits to be sent: every change of a bool, and the latest value of all else."""

from enum import StrEnum
from typing import NamedTuple

from wayside.files.names import is_status
from wayside.files.values import (
    Type,
    Value,
    in_seconds,
)
from wayside.mqtt.settings import Mqtt
from wayside.plugin import ControllerView, Cycle

MAX_WAITING = 10_000
_MAX_ALARMS_NAMED = 100
_STATUS = ("STATE", "RUNNING", "FAULT", "CHECKSUM", "CHANGED_ONLINE", "ALARMS", "UNACKNOWLEDGED", "FORCES")
_ALARM_STATUS = ("ALARM_PRIORITY", "ALARMS_LOW", "ALARMS_MEDIUM", "ALARMS_HIGH", "ALARMS_CRITICAL", "SHELVED")


class Quality(StrEnum):
    """How far a metric's value can be trusted."""

    GOOD = "good"
    FORCED = "forced"
    INVALID = "invalid"  # an input's safe value stands in
    STALE = "stale"  # the logic is not running, and there is no value


class Metric(NamedTuple):
    """One value to report."""

    name: str
    kind: type[bool | int | float | str]
    value: Value | str | None  # a duration is in seconds
    quality: Quality
    time_us: int


_KINDS: dict[Type, type[Value]] = {Type.BOOL: bool, Type.INT: int, Type.REAL: float, Type.DURATION: float}


class Outbox:
    """Follows the controller, and collects the metrics that have changed."""

    def __init__(self, controller: ControllerView, settings: Mqtt) -> None:
        self._controller, self._settings = controller, settings
        self._status = [f"SYS.{name}" for name in _STATUS + _ALARM_STATUS]
        self._status += [f"SYS.{name.upper()}.HEALTHY" for name in controller.site.io_map.devices]
        self._last: dict[str, Metric] = {}
        self._bools: list[Metric] = []
        self._others: dict[str, Metric] = {}
        self._seen: tuple[object, ...] = ()
        self._site = controller.site
        self.full_state_due = True  # changes are not kept meanwhile
        controller.follow(self._follow)

    def full_state(self) -> list[Metric]:
        """The present state. Changes count from here."""
        self._site, self._alarms = self._controller.site, self._controller.snapshot().alarms
        program = self._site.program
        named = [each.name for each in program.inputs] + [each.name for each in program.alarms]
        named += [each.text for each in self._settings.signals]
        slots = [*program.outputs, *filter(None, map(program.signal, named))]
        sent = {s.index: s.key for s in slots if s.type is not Type.ARRAY and not is_status(s.key)}
        self._names = list(sent.values())
        self._by_slot = sent | {
            each.validity: sent[each.slot] for each in program.inputs if each.slot in sent
        }
        self._last.clear()
        self._seen = ()
        self._check_status()
        self._bools, self._others, self.full_state_due = [], {}, False
        return list(self._last.values())

    def changes(self) -> list[Metric]:
        self._check_status()  # no cycle tells of a stall
        found = [*self._bools, *self._others.values()]
        self._bools, self._others = [], {}
        return found

    def _follow(self, cycle: Cycle) -> None:
        self.full_state_due |= self._controller.site is not self._site
        if self.full_state_due:
            return
        if cycle.alarms is not None:
            self._alarms = cycle.alarms
        self._check_status()
        for slot, _ in cycle.changes:
            if slot in self._by_slot:
                self._put(self._read(self._by_slot[slot]))

    def _check_status(self) -> None:
        status, time_us = self._controller.status, self._controller.time_us
        seen = self._controller.live, self._alarms  # each force is an alarm, so this sees forces too
        if seen != self._seen:
            self._seen = seen
            for name in self._names:
                self._put(self._read(name))
            active = [f"{each.name}: {each.message}" for each in self._alarms if each.active]
            text = "\n".join(active[:_MAX_ALARMS_NAMED])
            self._put(Metric("SYS.ALARM_LIST", str, text, Quality.GOOD, time_us))
        for name in self._status:
            self._put(Metric(name, type(status[name]), status[name], Quality.GOOD, time_us))

    def _read(self, name: str) -> Metric:
        signal, time_us = self._controller.read(name), self._controller.time_us
        kind = _KINDS[signal.type]
        if signal.value is None:
            return Metric(name, kind, None, Quality.STALE, time_us)
        value, quality = signal.value, Quality.GOOD if signal.valid else Quality.INVALID
        if signal.forced is not None:
            value, quality = signal.forced, Quality.FORCED
        return Metric(name, kind, in_seconds(value, signal.type), quality, time_us)

    def _put(self, metric: Metric) -> None:
        last = self._last.get(metric.name)
        if last and (last.value, last.quality) == (metric.value, metric.quality):
            return
        self._last[metric.name] = metric
        if metric.kind is not bool:
            self._others[metric.name] = metric
        elif len(self._bools) < MAX_WAITING:
            self._bools.append(metric)
        else:
            self.full_state_due = True
