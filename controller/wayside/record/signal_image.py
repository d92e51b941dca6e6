"""Follows the cycles from a snapshot on: every slot's value, when it last changed, and what it was before."""

from collections.abc import Iterable

from wayside.control.snapshot import Snapshot
from wayside.engine.state import Matches
from wayside.files.values import Value


class SignalImage:
    """The slots of a Snapshot, changed in place, since a copy for each cycle would cost too much."""

    def __init__(self, start: Snapshot) -> None:
        self.image: list[Value] = list(start.image)
        self.changed_us = list(start.changed_us) or [None] * len(self.image)
        self.previous: dict[int, Value] = {}

    def advance(self, time_us: int, changes: Iterable[tuple[int, Value]]) -> None:
        image, changed_us, previous = self.image, self.changed_us, {}
        for slot, value in changes:
            if value != image[slot]:
                previous[slot], image[slot], changed_us[slot] = image[slot], value, time_us
        self.previous = previous

    def continue_from(self, old: "SignalImage", matches: Matches, time_us: int) -> None:
        """After a reload, or values set by hand: a slot that kept its value keeps its time of change."""
        for slot, (value, match) in enumerate(zip(self.image, matches, strict=True)):
            was, when_us = (None, None) if match is None else (old.image[match], old.changed_us[match])
            self.changed_us[slot] = when_us if was == value else time_us
