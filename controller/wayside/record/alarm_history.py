"""What became of alarms, read back from the record's notes, newest first."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from fnmatch import fnmatchcase
from functools import cache
from typing import NamedTuple

from wayside.logic.alarm_settings import Priority
from wayside.logic.own_alarms import ASSUMPTION, own_alarm
from wayside.logic.program import Role
from wayside.record import notes
from wayside.record.cursor import Noted
from wayside.record.program_snapshot import ProgramSnapshot
from wayside.record.reading import ALL_TIME, Record, Window
from wayside.record.seals import SegmentRow
from wayside.record.times import format_time

FORMAT = 1  # of `as_json`
_MOST_FREQUENT = 10
_MAX_KEPT = 200_000  # events and segments, which is about 50 MB
_REPLY_US = 2_000_000  # within which a request is noted after what it did
_WORDS = (notes.ALARM, "SYS.ACKNOWLEDGE=true", ": acknowledge")
# The wording of `notes`, which old records have too.
_NOTE = re.compile(
    r"(?P<names>.+?) "
    r"(?P<event>raised(?=: )|cleared$|acknowledged(?=$| by )|shelved(?= for )|unshelved(?=:| by ))"
    r"(?: for (?P<lasts>[^ :]+))?(?: by (?P<by>.+?))?(?:: (?P<text>.*))?",
    re.DOTALL,
)
_ASKER = {
    notes.REQUEST: re.compile(r".*SYS\.ACKNOWLEDGE=true.*? from (.+)"),
    notes.USER: re.compile(r"(.+?): (?:acknowledge|write .*SYS\.ACKNOWLEDGE=true.*)"),
}


class AlarmEvent(NamedTuple):
    """One thing that became of one alarm."""

    time_us: int
    name: str
    priority: Priority  # as it was then
    event: str  # raised, cleared, acknowledged, shelved or unshelved
    by: str
    text: str


class AlarmFilter(NamedTuple):
    """Which events are wanted."""

    window: Window = ALL_TIME
    names: tuple[str, ...] = ()  # * and ? are wild. With none, all
    priority: Priority = Priority.LOW  # the lowest

    def takes(self, name: str, priority: Priority) -> bool:
        is_named = not self.names or any(fnmatchcase(name.upper(), each.upper()) for each in self.names)
        return is_named and priority.rank >= self.priority.rank


class AlarmHistory(NamedTuple):
    """What a search found."""

    searched: Window
    complete: bool  # if not, it gave up before the start of the window
    events: list[AlarmEvent]  # the newest
    total: int
    most_frequent: list[tuple[str, int]]  # how often each was raised in all that was searched

    def as_json(self) -> dict[str, object]:
        events = [{"time": format_time(each.time_us)} | each._asdict() for each in self.events]
        return {
            "format": FORMAT,
            "from": format_time(self.searched.from_us),
            "to": format_time(self.searched.to_us),
            "complete": self.complete,
            "total": self.total,
            "events": events,
            "most_frequent": [{"name": name, "raised": count} for name, count in self.most_frequent],
        }


class AlarmSearch:
    """It keeps what it has read of closed segments, so a search that gave up gets further when repeated."""

    def __init__(self) -> None:
        self._kept: dict[SegmentRow, list[AlarmEvent]] = {}
        self._room = _MAX_KEPT

    @property
    def is_full(self) -> bool:
        """Then a repeat gets no further."""
        return self._room <= 0

    def history(
        self, record: Record, wanted: AlarmFilter, limit: int, give_up: Callable[[], bool]
    ) -> AlarmHistory:
        """It asks `give_up` before it reads a segment, once it has read a closed one."""
        window, events, total = wanted.window, list[AlarmEvent](), 0
        raised: Counter[str] = Counter()
        to_us = reached_us = min(window.to_us, record.end_us)
        rows, takes = list(record.within(window, newest_first=True)), cache(wanted.takes)
        for row in self._kept.keys() - rows if self.is_full else ():
            self._room += 1 + len(self._kept.pop(row))
        has_read, complete = False, True
        for row in rows:
            if row not in self._kept:
                if has_read and give_up():
                    complete = False
                    break
                has_read = has_read or row.number != record.newest
            every = self._events_of(record, row)
            taken = [each for each in every if window.holds(each.time_us) and takes(each.name, each.priority)]
            total += len(taken)
            raised.update(each.name for each in taken if each.event == "raised")
            events += taken[::-1][: limit - len(events)]
            reached_us = row.begin_us
        from_us = min(max(window.from_us, record.begin_us if complete else reached_us), to_us)
        most_frequent = raised.most_common(_MOST_FREQUENT)
        return AlarmHistory(Window(from_us, to_us), complete, events, total, most_frequent)

    def _events_of(self, record: Record, row: SegmentRow) -> list[AlarmEvent]:
        if row in self._kept:
            return self._kept[row]
        if not (found := record.notes_with(row, _WORDS)):
            return []  # it is not kept, so that its damage is named each time
        events = list(_events(*found, row.offset_us))
        if row.number != record.newest and not self.is_full:
            self._kept[row] = events
            self._room -= 1 + len(events)
        return events


def _events(recorded: ProgramSnapshot, noted: list[Noted], offset_us: int) -> Iterator[AlarmEvent]:
    for at, (now_us, signal, text) in enumerate(noted):
        if signal != notes.ALARM or not (parts := _NOTE.fullmatch(text)):
            continue
        event, by, said = parts["event"], parts["by"] or "", parts["text"] or ""
        names = [parts["names"]]
        if event == "acknowledged":
            names, by = _split_names(parts["names"], recorded), by or _asker(noted, at)
        if parts["lasts"]:
            said = f"for {parts['lasts']}: {said}"
        for name in names:
            yield AlarmEvent(now_us + offset_us, name, _priority(name, recorded), event, by, said)


def _priority(name: str, recorded: ProgramSnapshot) -> Priority:
    own = own_alarm(name)
    return recorded.priorities.get(name.upper()) or (own and own.priority) or Priority.MEDIUM


def _split_names(text: str, recorded: ProgramSnapshot) -> list[str]:
    """They are parted by spaces, which an assumption's name may hold too."""
    names: list[str] = []
    for word in text.split(" "):
        last, slot = names[-1] if names else "", recorded.find(word)
        is_name = word.startswith("SYS.") or f"{word} " == ASSUMPTION or (slot and slot.role is Role.ALARM)
        if f"{last} " == ASSUMPTION or (last.startswith(ASSUMPTION) and not is_name):
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names


def _asker(noted: list[Noted], at: int) -> str:
    """Who acknowledged all, which is a note of its own."""
    for index in range(at + 1, len(noted)):
        now_us, signal, text = noted[index]
        if now_us > noted[at].now_us + _REPLY_US:
            break
        if signal in _ASKER and ", refused: " not in text and (found := _ASKER[signal].fullmatch(text)):
            return found[1]
    return ""
