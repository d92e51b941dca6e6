"""Unpacks a stored segment, and refuses one that could not be played."""

import json
from collections.abc import Iterable
from typing import Any

from wayside.control.snapshot import Snapshot
from wayside.files.values import Type
from wayside.logic.program import Role
from wayside.record.cursor import Cursor, Noted
from wayside.record.errors import Damage
from wayside.record.program_snapshot import ProgramSnapshot, decompressed
from wayside.record.segment import Entry, decode_checkpoint
from wayside.record.stored_segment import StoredSegment
from wayside.record.times import is_time

# What all of a segment's blobs may unpack to: several times what the encoder puts in one.
MAX_SEGMENT_BYTES, _MORE_BYTES_PER_SLOT = 64 * 2**20, 300
_NUMBER = frozenset({bool, int, float})


def decode_segment(stored: StoredSegment, recorded: ProgramSnapshot) -> Cursor:
    room = MAX_SEGMENT_BYTES + _MORE_BYTES_PER_SLOT * len(recorded.slots)

    def unpack(data: bytes) -> Any:
        nonlocal room
        room -= len(text := decompressed(data, room))
        return json.loads(text)

    row = stored.row
    checkpoint, after_gap = decode_checkpoint(unpack(stored.checkpoint))
    entries = [entry for page in stored.pages for entry in unpack(page)]
    bursts: dict[int, dict[int, Any]] = {}
    for now_us, slot, data in stored.bursts:
        samples = bursts.setdefault(now_us, {})[slot] = tuple(unpack(data))
        if slot not in recorded.arrays or not _are_numbers(samples):
            raise Damage("a burst is not one of its logic's")
    shapes = _Shapes(recorded)
    if not shapes.is_checkpoint(checkpoint):
        raise Damage("its checkpoint is not one of its logic's")
    if not all(map(shapes.is_entry, entries)):
        raise Damage("a page holds what is no entry")
    if not recorded.deadbands.bands and any(entry[0] == "exact" for entry in entries):
        raise Damage("a page holds what is no entry of its logic's")
    cursor = Cursor(recorded, checkpoint, after_gap, row.offset_us, row.end_us, entries, bursts)
    if not is_time(cursor.ending().last_us):
        raise Damage("its pages hold impossible times")
    return cursor


def decode_notes(stored: StoredSegment, words: Iterable[str]) -> list[Noted]:
    """Only a page that holds one of the words is parsed."""
    marks, room, found = [word.encode() for word in words], MAX_SEGMENT_BYTES, []
    for page in stored.pages:
        room -= len(text := decompressed(page, room))
        for entry in json.loads(text) if any(mark in text for mark in marks) else ():
            match entry:
                case ["note", now_us, str(signal), str(said)] if is_time(now_us):
                    found.append(Noted(now_us, signal, said))
    return found


def _are_numbers(values: Iterable[object]) -> bool:
    return _NUMBER.issuperset(map(type, values))


class _Shapes:
    """The forms that `segment.py` describes, for one program's slots."""

    def __init__(self, recorded: ProgramSnapshot) -> None:
        self._classes = {
            slot.index: {tuple} if slot.type is Type.ARRAY else _NUMBER for slot in recorded.slots
        } | {slot.index: {int, type(None)} for slot in recorded.slots if slot.role is Role.CLOCK}

    def is_checkpoint(self, checkpoint: Snapshot) -> bool:
        times = [each for each in (checkpoint.scanned_us, *checkpoint.changed_us) if each is not None]
        return (
            len(checkpoint.image) == len(self._classes)
            and len(checkpoint.changed_us) in (0, len(self._classes))
            and all(map(is_time, {checkpoint.now_us, *times}))
            and self._fit(enumerate(checkpoint.image))
            and _are_numbers(checkpoint.forced.values())
        )

    def is_entry(self, entry: Entry) -> bool:
        match entry:
            case ["scans", int(count), int(step_us), list(changes), list(started)]:
                is_run = count > 0 and step_us >= 0
                return is_run and self._are_changes(changes) and self._fit((slot, 0.0) for slot in started)
            case ["failed" | "exact", now_us, list(changes)]:
                return is_time(now_us) and self._are_changes(changes)
            case ["forces", now_us, dict(forced)]:
                return is_time(now_us) and _are_numbers(forced.values())
            case ["halted", now_us] | ["note", now_us, str(), str()]:
                return is_time(now_us)
        return False

    def _are_changes(self, changes: list[Any]) -> bool:
        return len(changes) % 2 == 0 and self._fit(zip(changes[::2], changes[1::2], strict=True))

    def _fit(self, pairs: Iterable[tuple[Any, Any]]) -> bool:
        classes = self._classes
        return all(type(slot) is int and type(value) in classes.get(slot, ()) for slot, value in pairs)
