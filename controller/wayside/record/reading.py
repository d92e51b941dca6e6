"""Reads a record, also while it is being written."""

import os
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from wayside.files.values import Value
from wayside.record.cursor import Cursor
from wayside.record.program_snapshot import ProgramSnapshot, unpack_program, unpacked
from wayside.record.segment import decode_checkpoint
from wayside.record.store import FILE, RecordError, has_tables
from wayside.record.times import format_time

_DAMAGE = (sqlite3.Error, zlib.error, ValueError, TypeError, LookupError)


class Window(NamedTuple):
    """A span of UTC. Both ends are in it."""

    from_us: int = -(2**62)
    to_us: int = 2**62

    def holds(self, time_us: int) -> bool:
        return self.from_us <= time_us <= self.to_us


ALL_TIME = Window()


class _SegmentRow(NamedTuple):
    number: int
    begin_us: int
    end_us: int
    offset_us: int
    digest: str


@contextmanager
def open_record(place: Path) -> Iterator["Record"]:
    """`place` is a state folder, or the file itself. Raises RecordError."""
    path = place / FILE if place.is_dir() else place
    if not path.exists():
        raise RecordError(f"there is no record in {place}: a controller keeps one in its --state folder")
    # With no log beside it nothing is writing, and SQLite can read it in a folder where it can make none.
    at_rest = not (os.access(path.parent, os.W_OK) or Path(f"{path}-wal").exists())
    address = f"{path.absolute().as_uri()}?mode=ro{'&immutable=1' * at_rest}"
    try:
        with closing(sqlite3.connect(address, uri=True, isolation_level=None)) as database:
            yield Record(database, path)
    except sqlite3.Error as error:
        raise RecordError(f"cannot read {path}: {error}") from None


class Record:
    """An open record, which gives a cursor for each of its segments."""

    def __init__(self, database: sqlite3.Connection, path: Path) -> None:
        self._database, self.path = database, path
        rows = (
            database.execute("SELECT * FROM stretches ORDER BY number") if has_tables(database, path) else ()
        )
        self._segments = [_SegmentRow(*row) for row in rows]
        if not self._segments:
            raise RecordError(f"{path} holds nothing yet")
        self.begin_us, self.end_us = self._segments[0].begin_us, self._segments[-1].end_us
        self._programs: dict[str, ProgramSnapshot] = {}
        self.damage: list[str] = []  # what could not be read, and was passed over

    def programs(self, window: Window = ALL_TIME) -> list[ProgramSnapshot]:
        """The latest is last."""
        found = []
        for digest in dict.fromkeys(each.digest for each in reversed(self._within(window))):
            try:
                found.append(self._recorded(digest))
            except _DAMAGE as error:
                self.damage.append(f"{self.path} is damaged: some logic cannot be read: {error}")
        return found[::-1]

    def cursors(self, window: Window = ALL_TIME) -> Iterator[Cursor]:
        """For each segment that the window touches, in the order in which they were written."""
        last = None
        for row in self._within(window):
            if cursor := self._load(row, follows=last == row.number - 1):
                last = row.number
                yield cursor

    def newest_first(self, window: Window) -> Iterator[Cursor]:
        """It ends at a segment that cannot be read."""
        for row in reversed(self._within(window)):
            if (cursor := self._load(row, follows=True)) is None:
                return
            yield cursor

    def at(self, time_us: int) -> Cursor:
        """Raises RecordError. If the clock was set back, the later pass counts."""
        for row in reversed(self._within(Window(time_us, time_us))):
            if row.begin_us <= time_us <= row.end_us and (cursor := self._load(row, follows=False)):
                for _ in cursor.play(time_us):
                    pass
                return cursor
        span = f"it runs from {format_time(self.begin_us)} to {format_time(self.end_us)}"
        gap = ", and has a gap there" * (self.begin_us < time_us < self.end_us)
        raise RecordError(
            self.damage[-1] if self.damage else f"the record lacks {format_time(time_us)}: {span}{gap}"
        )

    def _within(self, window: Window) -> list[_SegmentRow]:
        return [
            each for each in self._segments if each.begin_us <= window.to_us and each.end_us >= window.from_us
        ]

    def _recorded(self, digest: str) -> ProgramSnapshot:
        if digest not in self._programs:
            ((data,),) = self._rows("edition FROM editions WHERE digest = ?", digest)
            self._programs[digest] = unpack_program(data)
        return self._programs[digest]

    def _rows(self, query: str, key: object) -> list[Any]:
        return self._database.execute(f"SELECT {query}", [key]).fetchall()

    def _load(self, row: _SegmentRow, follows: bool) -> Cursor | None:
        """In one short transaction, so that a slow reader never holds the writer up."""
        try:
            self._database.execute("BEGIN")
            try:
                dropped = not self._rows("1 FROM stretches WHERE number = ?", row.number)
                return None if dropped else self._read(row, follows)
            finally:
                self._database.rollback()
        except _DAMAGE as error:
            span = f"from {format_time(row.begin_us)} to {format_time(row.end_us)}"
            self.damage.append(f"{self.path} is damaged {span}: {error}")
            return None

    def _read(self, row: _SegmentRow, follows: bool) -> Cursor:
        number, recorded = row.number, self._recorded(row.digest)
        ((data,),) = self._rows("checkpoint FROM checkpoints WHERE stretch = ?", number)
        checkpoint, after_gap = decode_checkpoint(unpacked(data))
        pages = self._rows("number, entries FROM pages WHERE stretch = ? ORDER BY number", number)
        if [each for each, _ in pages] != list(range(len(pages) or 1)):
            raise ValueError("a page is missing")
        bursts: dict[int, dict[int, Value]] = {}
        for now_us, slot, data in self._rows("now_us, slot, samples FROM bursts WHERE stretch = ?", number):
            samples: Any = tuple(unpacked(data))
            bursts.setdefault(now_us, {})[slot] = samples
        entries = [entry for _, data in pages for entry in unpacked(data)]
        return Cursor(
            recorded, checkpoint, after_gap or not follows, row.offset_us, row.end_us, entries, bursts
        )
