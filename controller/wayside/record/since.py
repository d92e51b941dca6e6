"""Since when a signal has had its value. What the record cannot show is given as "at least since"."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from wayside.logic.program import Program
from wayside.record import notes
from wayside.record.cursor import Cursor, QuietScans, Scanned
from wayside.record.reading import Record
from wayside.record.seals import SegmentRow

_MAX_GAPS = 10  # that are looked across


class Since(NamedTuple):
    """When a signal took its value."""

    since_us: int
    at_least: bool = False  # it had that value when it was first seen, so it may have had it for longer
    before_gap_us: int | None = None  # it had the same before the gap, wherever it was seen back to this time


class _Beginning(NamedTuple):
    row: SegmentRow
    scanned_us: int  # the UTC of the first scan
    is_start: bool


def since_watched(changed_us: Sequence[int | None], slot: int, watched_us: int) -> Since:
    """`watched_us` is the first scan after a start or a gap. A change in that one is only a first sight."""
    time_us = changed_us[slot]
    if time_us is None or time_us == watched_us:
        return Since(watched_us, at_least=True)
    # If the start has been dropped, the earliest change of all may be its first scan.
    is_earliest = time_us < watched_us and time_us == min(each for each in changed_us if each is not None)
    return Since(time_us, is_earliest)


class Run:
    """The record from a start or a gap up to a cursor, which has been played."""

    def __init__(self, record: Record, row: SegmentRow, cursor: Cursor) -> None:
        self._record, self._row, self._cursor = record, row, cursor

    def times(self, program: Program, names: Iterable[str]) -> dict[str, Since]:
        """`program` is the cursor's logic, compiled."""
        return {
            slot.key: self.since(slot.key, slot.retain) for slot in filter(None, map(program.signal, names))
        }

    def since(self, key: str, is_retained: bool) -> Since:
        if not self._cursor.recorded.find(key):  # a later release has made more of the same texts
            return Since(self._cursor.scanned_us + self._cursor.offset_us, at_least=True)
        found, run = self._own_since(key), self
        for earlier in self._earlier_runs() if found.at_least else ():
            if not earlier._ends_with(key, self._value(key)):
                break
            before = earlier._own_since(key)
            if is_retained and found.before_gap_us is None and run._carries_on(earlier, key):
                found = before
            else:
                found = found._replace(before_gap_us=before.since_us)
            if not before.at_least:
                break
            run = earlier
        return found

    def never_changed(self, key: str) -> bool:
        """Not even in the first scan, since the start with which the record began."""
        slot = self._cursor.recorded.find(key)
        if slot and self._cursor.signals.changed_us[slot.index] is not None:
            return False
        is_whole = all(number in self._record.rows for number in range(1, self._row.number))
        return is_whole and self._beginning.is_start and self._earlier is None

    def _index(self, key: str) -> int:
        slot = self._cursor.recorded.find(key)
        assert slot
        return slot.index

    def _value(self, key: str) -> object:
        slot = self._cursor.recorded.find(key)
        return self._cursor.signals.image[slot.index] if slot else None

    def _own_since(self, key: str) -> Since:
        return since_watched(self._cursor.signals.changed_us, self._index(key), self._beginning.scanned_us)

    def _ends_with(self, key: str, value: object) -> bool:
        return self._value(key) == value and self._value(f"{key}:valid") is not False

    def _carries_on(self, earlier: "Run", key: str) -> bool:
        """The record runs to that one's stop, and this one's first scan left the retained value alone."""
        noted = [each[2:] for each in earlier._cursor.entries if each[0] == "note"]
        is_whole = all(each in self._record.rows for each in range(earlier._row.number, self._row.number))
        is_start = self._beginning.is_start and [notes.CONTROLLER, notes.STOPPED] in map(list, noted)
        return is_whole and is_start and self._cursor.signals.changed_us[self._index(key)] is None

    @cached_property
    def _beginning(self) -> _Beginning:
        record, row = self._record, self._row
        while (before := record.rows.get(row.number - 1)) and record.goes_on(row):
            row = before
        if not (loaded := record.load(row)):
            return _Beginning(row, min(row.end_us, self._cursor.scanned_us + self._cursor.offset_us), False)
        cursor = loaded[1]
        if not cursor.live or cursor.checkpoint.cause != "checkpoint":
            for played in cursor.play():
                if isinstance(played, QuietScans | Scanned):
                    later_us = (played.scans - 1) * played.step_us if isinstance(played, QuietScans) else 0
                    first_us = played.now_us - later_us + cursor.offset_us
                    return _Beginning(row, first_us, cursor.checkpoint.cause == "start")
        return _Beginning(row, row.begin_us, False)

    def _earlier_runs(self) -> Iterator["Run"]:
        run: Run | None = self
        for _ in range(_MAX_GAPS):
            if run and (run := run._earlier):
                yield run

    @cached_property
    def _earlier(self) -> "Run | None":
        """Up to its end. A controller that was only starting made no scan, and is passed over."""
        number = self._beginning.row.number - 1
        while (row := self._record.rows.get(number)) and (loaded := self._record.load(row)):
            cursor = loaded[1]
            has_scanned = [isinstance(each, QuietScans | Scanned) for each in cursor.play()]
            if any(has_scanned) or cursor.checkpoint.live:
                return Run(self._record, row, cursor)
            number -= 1
        return None
