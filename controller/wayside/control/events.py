"""What happened, kept for whoever drives the cycle to log."""

from collections import deque
from typing import Literal, NamedTuple

Level = Literal["info", "warning", "error"]
_MAX_WAITING = 1000


class Event(NamedTuple):
    """Something that happened, for the log and the record."""

    level: Level
    what: str
    facts: dict[str, object]


class Events:
    """A bounded queue of events."""

    def __init__(self) -> None:
        self._waiting: deque[Event] = deque(maxlen=_MAX_WAITING)

    def add(self, level: Level, what: str, **facts: object) -> None:
        self._waiting.append(Event(level, what, facts))

    def take(self) -> list[Event]:
        taken = list(self._waiting)
        self._waiting.clear()
        return taken
