"""One list for the ladder's alarms and the controller's own."""

from collections.abc import Container
from typing import NamedTuple

from wayside.control.events import Events
from wayside.control.status import Status
from wayside.files.names import is_status


class AlarmEntry(NamedTuple):
    """One alarm in the list."""

    name: str
    message: str
    since_us: int  # on the links' clock
    active: bool
    acknowledged: bool


class AlarmList:
    """The alarms. One stays listed until it has cleared and been acknowledged, so none is missed."""

    def __init__(self, status: Status, events: Events) -> None:
        self._status, self._events = status, events
        self._listed: dict[str, AlarmEntry] = {}
        self.link_us = 0
        self.revision = 0

    @property
    def listed(self) -> tuple[AlarmEntry, ...]:
        return tuple(self._listed.values())

    def set(self, name: str, message: str) -> None:
        """Raises the alarm; with an empty message, clears it."""
        known = self._listed.get(name)
        was = known.message if known and known.active else ""
        if message == was:
            return
        if known and message and was:
            self._put(known._replace(message=message))
        elif message:
            self._put(AlarmEntry(name, message, self.link_us, active=True, acknowledged=False))
            self._events.add("warning", "alarm", alarm=name, message=message)
        elif known:
            self._put(known._replace(active=False))
            self._events.add("info", "alarm cleared", alarm=name)

    def acknowledge(self) -> None:
        waiting = [each for each in self.listed if not each.acknowledged]
        for each in waiting:
            self._put(each._replace(acknowledged=True))
        if waiting:
            self._events.add("info", "alarms acknowledged", alarms=[each.name for each in waiting])

    def clear_all_but(self, ladder_alarms: Container[str]) -> None:
        """After an online change: an alarm that the logic no longer has would otherwise never clear."""
        for name in list(self._listed):
            if not is_status(name) and name not in ladder_alarms:
                self.set(name, "")

    def _put(self, alarm: AlarmEntry) -> None:
        old = self._listed.pop(alarm.name, None)
        if alarm.active or not alarm.acknowledged:
            self._listed[alarm.name] = alarm
        self._status["SYS.ALARMS"] += alarm.active - bool(old and old.active)
        self._status["SYS.UNACKNOWLEDGED"] += (not alarm.acknowledged) - bool(old and not old.acknowledged)
        self.revision += 1
