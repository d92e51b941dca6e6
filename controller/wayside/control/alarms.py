"""One list for the ladder's alarms and the controller's own, with the states of ISA-18.2.

Shelving lies over the other states and changes none of them, since the logic may read SYS.UNACKNOWLEDGED.
"""

from typing import NamedTuple

from wayside.control.alarm_catalogue import AlarmCatalogue
from wayside.control.declined import Declined
from wayside.control.events import Events
from wayside.control.first_out import Bursts, FirstOut
from wayside.control.status import Status
from wayside.files.diagnostics import quoted
from wayside.files.names import is_status
from wayside.files.quantities import format_duration
from wayside.logic.alarm_settings import Priority
from wayside.logic.program import Program
from wayside.logic.status import ALARMS_BY_PRIORITY


class Shelf(NamedTuple):
    """Why an alarm is set aside, and until when."""

    ends_us: int  # on the links' clock
    reason: str
    by: str


class AlarmEntry(NamedTuple):
    """One alarm in the list."""

    name: str
    message: str
    since_us: int  # on the links' clock
    active: bool
    acknowledged: bool
    # These four are its AlarmKind.
    priority: Priority = Priority.MEDIUM
    help: str = ""
    shelve_limit_us: int = 0
    latches: bool = False
    occurrence: int = 0  # greater for each alarm that is raised; 0 if it was shelved before it came
    first_out: FirstOut = ""
    shelf: Shelf | None = None

    @property
    def stands(self) -> bool:
        """If not, it is listed only because it is shelved."""
        return self.active or not self.acknowledged


class AlarmList:
    """The alarms. One stays listed until it has cleared and been acknowledged, so none is missed."""

    def __init__(self, status: Status, events: Events, program: Program | None = None) -> None:
        self._status, self._events = status, events
        self._catalogue = AlarmCatalogue(program)
        self._listed: dict[str, AlarmEntry] = {}
        self._bursts = Bursts()
        self._occurrence = 0
        self.shelved_until_us: dict[str, int] = {}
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
            self._raise(name, message, known.shelf if known else None)
        elif known:
            self._put(known._replace(active=False))
            self._events.add("info", "alarm cleared", alarm=name)

    def lose_order(self, name: str) -> None:
        """Before a latched alarm is set that may stand from before the start."""
        if not (name in self._listed and self._listed[name].active):
            self._bursts.begin_unordered(name, self.link_us)

    def _raise(self, name: str, message: str, shelf: Shelf | None) -> None:
        # It follows the clock, so that a number from before a restart does not fit an alarm after it.
        self._occurrence = max(self._occurrence + 1, self.link_us // 1000)
        kind = self._catalogue.kind(name)
        self._put(AlarmEntry(name, message, self.link_us, True, False, *kind, self._occurrence, "", shelf))
        self._events.add("warning", "alarm", alarm=name, message=message)
        if not shelf:
            mark, names = self._bursts.raised(name, self.link_us)
            for each in filter(None, map(self._listed.get, names)):
                self._listed[each.name] = each._replace(first_out=mark)

    def find(self, name: str, occurrence: int | None = None) -> AlarmEntry:
        """In any letter case. A ladder's alarm need not be listed. Raises Declined."""
        alike = (each for each in self._listed.values() if each.name.upper() == name.upper())
        found = self._listed.get(name) or next(alike, None)  # a reload that respells one lists both
        if found is None and (alarm := self._catalogue.of_ladder.get(name.upper())):
            return AlarmEntry(alarm.name, alarm.about, self.link_us, False, True, *self._catalogue.kind(name))
        if found is None:
            raise Declined(f"no alarm {quoted(name)} is listed")
        if occurrence not in (None, found.occurrence):
            raise Declined(f"{found.name} has come again since then. Look at it, and acknowledge that")
        return found

    def acknowledge(self, among: list[AlarmEntry] | None = None, by: str = "") -> None:
        """These, or all."""
        waiting = [each for each in (self.listed if among is None else among) if not each.acknowledged]
        for each in waiting:
            self._put(each._replace(acknowledged=True))
        if waiting:
            self._events.add("info", "alarms acknowledged", alarms=[each.name for each in waiting], **_by(by))

    def shelve(self, name: str, lasts_us: int, reason: str, by: str) -> None:
        """Raises Declined."""
        alarm = self.find(name)
        if not alarm.shelve_limit_us:
            raise Declined(f"{alarm.name} may not be shelved")
        if lasts_us > alarm.shelve_limit_us:
            limit = format_duration(alarm.shelve_limit_us)
            raise Declined(f"{alarm.name} may be shelved for {limit} at most")
        self.shelved_until_us[alarm.name] = ends_us = self.link_us + lasts_us
        self._put(alarm._replace(shelf=Shelf(ends_us, reason, by)))
        lasts = format_duration(lasts_us)
        self._events.add("warning", "alarm shelved", alarm=alarm.name, lasts=lasts, reason=reason, **_by(by))

    def unshelve(self, name: str, by: str) -> None:
        """Raises Declined."""
        alarm = self.find(name)
        if not alarm.shelf:
            raise Declined(f"{alarm.name} is not shelved")
        self._end_shelf(alarm.name, "on request", by)

    def expire_shelves(self) -> None:
        for name in [name for name, end_us in self.shelved_until_us.items() if end_us <= self.link_us]:
            self._end_shelf(name, "its time is up")

    def end_shelves(self, cause: str) -> None:
        for name in list(self.shelved_until_us):
            self._end_shelf(name, cause)

    def _end_shelf(self, name: str, cause: str, by: str = "") -> None:
        del self.shelved_until_us[name]
        self._put(self._listed[name]._replace(shelf=None))
        self._events.add("info", "alarm unshelved", alarm=name, cause=cause, **_by(by))

    def adopt(self, program: Program, ladder_alarms: frozenset[str]) -> None:
        """After an online change: an alarm that the logic no longer has would otherwise never clear."""
        self._catalogue = AlarmCatalogue(program)
        for alarm in self.listed:
            is_gone = not is_status(alarm.name) and alarm.name not in ladder_alarms
            kind = self._catalogue.kind(alarm.name)
            if not is_gone:
                self._put(alarm._replace(**kind._asdict()))
            if alarm.shelf and (is_gone or alarm.shelf.ends_us - self.link_us > kind.shelve_limit_us):
                self._end_shelf(alarm.name, "the new logic does not allow it")
            if is_gone:
                self.set(alarm.name, "")

    def _put(self, alarm: AlarmEntry) -> None:
        if old := self._listed.pop(alarm.name, None):
            self._count(old, -1)
        if alarm.stands or alarm.shelf:
            self._listed[alarm.name] = alarm
        self._count(alarm, 1)
        ranks = [each.rank for each, name in ALARMS_BY_PRIORITY.items() if self._status[name]]
        self._status["SYS.ALARM_PRIORITY"] = max(ranks, default=0)
        self.revision += 1

    def _count(self, alarm: AlarmEntry, step: int) -> None:
        status = self._status
        status["SYS.ALARMS"] += step * alarm.active
        status["SYS.UNACKNOWLEDGED"] += step * (not alarm.acknowledged)
        status["SYS.SHELVED"] += step * bool(alarm.shelf)
        status[ALARMS_BY_PRIORITY[alarm.priority]] += step * (alarm.active and not alarm.shelf)


def _by(who: str) -> dict[str, str]:
    return {"by": who} if who else {}
