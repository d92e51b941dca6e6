"""Reads the alarms' history for the panel. It runs in a ReaderProcess."""

import time
from pathlib import Path

from wayside.logic.alarm_settings import Priority
from wayside.record.alarm_history import AlarmFilter, AlarmSearch
from wayside.record.reading import LATEST, Window, open_record

_MAX_EVENTS, _MAX_DAMAGE_NAMED = 200, 5
_SEARCHING_S = 1.5


class AlarmReader:
    """Its method raises RecordError."""

    def __init__(self, state: Path) -> None:
        self._state, self._search = state, AlarmSearch()

    def history(self, name: str, priority: str, to_us: int, span_us: int) -> dict[str, object]:
        """`name` may be any part of a name."""
        with open_record(self._state, near=LATEST) as record:
            end_us, to_us = record.end_us, min(to_us, record.end_us)
        wanted = AlarmFilter(Window(max(0, to_us - span_us), to_us), (f"*{name}*",), Priority(priority))
        with open_record(self._state, near=wanted.window) as record:
            give_up_s = time.monotonic() + _SEARCHING_S
            found = self._search.history(record, wanted, _MAX_EVENTS, lambda: time.monotonic() > give_up_s)
        more = {
            "goes_on": not (found.complete or self._search.is_full),  # asked again, it gets further
            "has_older": found.searched.from_us > record.begin_us,
            "damage": record.damage[:_MAX_DAMAGE_NAMED],
        }
        return found.as_json() | found.searched._asdict() | {"end_us": end_us} | more
