"""The record as a list of changes, by the signals' names, across restarts and reloads."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from wayside.files.values import Value
from wayside.logic.program import Role, Slot
from wayside.record import notes
from wayside.record.cursor import Cursor, ForcesChanged, LogicHalted, Noted, QuietScans, Scanned
from wayside.record.reading import ALL_TIME, Record, Window


class Change(NamedTuple):
    """A signal's new value."""

    time_us: int
    slot: Slot
    value: Value
    valid: bool = True


class Note(NamedTuple):
    """A note, at its UTC."""

    time_us: int
    signal: str
    text: str


class ValuesUnknown(NamedTuple):
    """From here no value is known, until each is given again."""

    time_us: int


class ActiveForces(NamedTuple):
    """The forces that hold from here on."""

    time_us: int
    values: Mapping[str, Value]  # by name


HistoryItem = Change | Note | ValuesUnknown | ActiveForces


def history(
    record: Record, wanted: Callable[[str], bool], window: Window = ALL_TIME
) -> Iterator[HistoryItem]:
    """It begins at the checkpoint before the window, with every wanted signal's value."""
    lister = EventLister(wanted)
    for cursor in record.cursors(window):
        yield from lister.items(cursor, window.to_us)


class EventLister:
    """Lists what happened to the wanted signals, one segment after another."""

    def __init__(self, wanted: Callable[[str], bool]) -> None:
        self._wanted = wanted
        self._known: dict[str, tuple[Value, bool]] = {}
        self._ended_us: int | None = None  # of the last segment, unless the controller was stopped in it

    def items(self, cursor: Cursor, until_us: int) -> Iterator[HistoryItem]:
        checkpoint, offset_us = cursor.checkpoint, cursor.offset_us
        begin_us = checkpoint.now_us + offset_us
        if cursor.after_gap and self._ended_us is not None:
            yield from self._blank(self._ended_us)
            yield from self._note(self._ended_us, notes.GAP, "the record breaks off here")
        self._ended_us, watched = begin_us, self._watch(cursor)
        yield ActiveForces(begin_us, cursor.forces)
        # After a start or a reload the first scan follows at once, and only it shows what the signals are.
        list_all = not cursor.live or checkpoint.cause != "checkpoint"
        if not list_all:
            yield from self._changes(cursor, begin_us, watched, watched)
        for played in cursor.play(until_us):
            time_us = self._ended_us = played.now_us + offset_us
            match played:
                case QuietScans(_, count, step_us) if list_all:
                    first_us = played.now_us - (count - 1) * step_us
                    yield from self._changes(cursor, first_us + offset_us, watched, watched)
                    list_all = False
                case Scanned(now_us, slots, failed):
                    slots = list(watched) if list_all else slots
                    if failed:  # its outputs never left the controller
                        slots = [slot for slot in slots if slot not in cursor.recorded.outputs]
                    yield from self._bursts(cursor, now_us)
                    yield from self._changes(cursor, time_us, watched, slots)
                    list_all = False
                case LogicHalted():
                    yield from self._blank(time_us)
                case ForcesChanged():
                    yield ActiveForces(time_us, cursor.forces)
                case Noted(_, signal, text):
                    yield from self._note(time_us, signal, text)
                    if text == notes.STOPPED:
                        self._ended_us = None
        if self._ended_us is not None:
            self._ended_us = cursor.end_us

    def _watch(self, cursor: Cursor) -> dict[int, tuple[Slot, int | None]]:
        """Each wanted signal and its validity's slot, by either slot."""
        watched = {}
        for slot in cursor.recorded.signals:
            if self._wanted(slot.key) and slot.index not in cursor.recorded.arrays:
                validity = cursor.recorded.find(f"{slot.key}:valid") if slot.role is Role.INPUT else None
                watched[slot.index] = slot, validity.index if validity else None
                if validity:
                    watched[validity.index] = watched[slot.index]
        return watched

    def _changes(
        self, cursor: Cursor, time_us: int, watched: dict[int, tuple[Slot, int | None]], slots: Iterable[int]
    ) -> Iterator[Change]:
        image = cursor.image_at(time_us - cursor.offset_us)
        for slot, validity in filter(None, map(watched.get, slots)):
            now = image[slot.index], validity is None or bool(image[validity])
            if self._known.get(slot.key) != now:
                self._known[slot.key] = now
                yield Change(time_us, slot, *now)

    def _bursts(self, cursor: Cursor, now_us: int) -> Iterator[Change]:
        for index, samples in cursor.bursts.get(now_us, {}).items():
            if self._wanted((slot := cursor.recorded.slots[index]).key):
                yield Change(now_us + cursor.offset_us, slot, samples)

    def _blank(self, time_us: int) -> Iterator[ValuesUnknown]:
        self._known.clear()
        yield ValuesUnknown(time_us)

    def _note(self, time_us: int, signal: str, text: str) -> Iterator[Note]:
        if self._wanted(signal):
            yield Note(time_us, signal, text)
