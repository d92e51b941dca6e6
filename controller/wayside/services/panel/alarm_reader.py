"""The process that reads the alarms' history for the panel."""

import time
from pathlib import Path

from wayside.logic.alarm_settings import Priority
from wayside.record.alarm_history import AlarmFilter, alarm_history
from wayside.record.reading import Window, open_record
from wayside.services.panel import chart_reader

_MAX_EVENTS = 200
_SEARCHING_S = 1.5


def _history(state: str, name: str, priority: str, to_us: int, span_us: int) -> dict[str, object]:
    """`name` may be any part of a name."""
    give_up_s = time.monotonic() + _SEARCHING_S
    with open_record(Path(state)) as record:
        to_us = min(to_us, record.end_us)
        wanted = AlarmFilter(Window(max(0, to_us - span_us), to_us), (f"*{name}*",), Priority(priority))
        found = alarm_history(record, wanted, _MAX_EVENTS, lambda: time.monotonic() > give_up_s)
    has_older = found.searched.from_us > record.begin_us
    return found.as_json() | found.searched._asdict() | {"has_older": has_older, "damage": record.damage[:5]}


def main() -> None:
    chart_reader.main(_history)
