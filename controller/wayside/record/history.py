"""The record as a list of changes, by the signals' names, across restarts and reloads."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from wayside.files.values import Value
from wayside.logic.program import Role, Slot
from wayside.record import notes
from wayside.record.playhead import Forced, Halted, Noted, Playhead, Quiet, Scanned
from wayside.record.reading import ALL_TIME, Record, Window


class Change(NamedTuple):
    time_us: int
    slot: Slot
    value: Value
    valid: bool = True


class Note(NamedTuple):
    time_us: int
    signal: str
    text: str


class Blank(NamedTuple):
    """From here no value is known, until each is given again."""

    time_us: int


class InForce(NamedTuple):
    time_us: int
    values: Mapping[str, Value]  # by name


Item = Change | Note | Blank | InForce


def history(record: Record, wanted: Callable[[str], bool], window: Window = ALL_TIME) -> Iterator[Item]:
    """It begins at the checkpoint before the window, with every wanted signal's value."""
    teller = Teller(wanted)
    for head in record.playheads(window):
        yield from teller.tell(head, window.to_us)


class Teller:
    def __init__(self, wanted: Callable[[str], bool]) -> None:
        self._wanted = wanted
        self._known: dict[str, tuple[Value, bool]] = {}
        self._ended_us: int | None = None  # of the last stretch, unless the controller was stopped in it

    def tell(self, head: Playhead, until_us: int) -> Iterator[Item]:
        checkpoint, offset_us = head.checkpoint, head.offset_us
        begin_us = checkpoint.now_us + offset_us
        if checkpoint.after_gap and self._ended_us is not None:
            yield from self._blank(self._ended_us)
            yield from self._note(self._ended_us, notes.GAP, "the record breaks off here")
        self._ended_us, watched = begin_us, self._watch(head)
        yield InForce(begin_us, head.forces)
        # After an outset the first scan follows at once, and only it shows what the signals are.
        unswept = not head.live or checkpoint.cause != "checkpoint"
        if not unswept:
            yield from self._changes(head, begin_us, watched, watched)
        for happening in head.play(until_us):
            time_us = self._ended_us = happening.now_us + offset_us
            match happening:
                case Quiet(_, count, step_us) if unswept:
                    first_us = happening.now_us - (count - 1) * step_us
                    yield from self._changes(head, first_us + offset_us, watched, watched)
                    unswept = False
                case Scanned(now_us, slots, failed):
                    slots = list(watched) if unswept else slots
                    if failed:  # its outputs never left the controller
                        slots = [slot for slot in slots if slot not in head.edition.outputs]
                    yield from self._bursts(head, now_us)
                    yield from self._changes(head, time_us, watched, slots)
                    unswept = False
                case Halted():
                    yield from self._blank(time_us)
                case Forced():
                    yield InForce(time_us, head.forces)
                case Noted(_, signal, text):
                    yield from self._note(time_us, signal, text)
                    if text == notes.STOPPED:
                        self._ended_us = None
        if self._ended_us is not None:
            self._ended_us = head.end_us

    def _watch(self, head: Playhead) -> dict[int, tuple[Slot, int | None]]:
        """Each wanted signal and its validity's slot, by either slot."""
        watched = {}
        for slot in head.edition.signals:
            if self._wanted(slot.key) and slot.index not in head.edition.arrays:
                validity = head.edition.find(f"{slot.key}:valid") if slot.role is Role.INPUT else None
                watched[slot.index] = slot, validity.index if validity else None
                if validity:
                    watched[validity.index] = watched[slot.index]
        return watched

    def _changes(
        self, head: Playhead, time_us: int, watched: dict[int, tuple[Slot, int | None]], slots: Iterable[int]
    ) -> Iterator[Change]:
        image = head.image_at(time_us - head.offset_us)
        for slot, validity in filter(None, map(watched.get, slots)):
            now = image[slot.index], validity is None or bool(image[validity])
            if self._known.get(slot.key) != now:
                self._known[slot.key] = now
                yield Change(time_us, slot, *now)

    def _bursts(self, head: Playhead, now_us: int) -> Iterator[Change]:
        for index, samples in head.bursts.get(now_us, {}).items():
            if self._wanted((slot := head.edition.slots[index]).key):
                yield Change(now_us + head.offset_us, slot, samples)

    def _blank(self, time_us: int) -> Iterator[Blank]:
        self._known.clear()
        yield Blank(time_us)

    def _note(self, time_us: int, signal: str, text: str) -> Iterator[Note]:
        if self._wanted(signal):
            yield Note(time_us, signal, text)
