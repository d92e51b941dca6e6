"""Reads a record, also while it is being written. What fails a check is named and passed over."""

import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from wayside.record import format_1
from wayside.record.cursor import Cursor, Noted
from wayside.record.decoding import decode_notes, decode_segment
from wayside.record.errors import CatchDamage, Damage, RecordError, cause_of
from wayside.record.file_format import FILE, check_not_emptied, check_structure, connect, identify, used_bytes
from wayside.record.last_write import read_last_write
from wayside.record.program_snapshot import ProgramSnapshot, unpack_program
from wayside.record.salvage import salvaged
from wayside.record.seals import SegmentRow
from wayside.record.segment import opens_unbroken
from wayside.record.segment_index import current_head, read_index, read_part_of_index
from wayside.record.stored_segment import StoredSegment, read_checkpoint, read_edition, read_row, read_segment
from wayside.record.times import format_time


class Window(NamedTuple):
    """A span of UTC. Both ends are in it."""

    from_us: int = -(2**62)
    to_us: int = 2**62

    def holds(self, time_us: int) -> bool:
        return self.from_us <= time_us <= self.to_us


ALL_TIME = Window()
LATEST = Window(ALL_TIME.to_us, ALL_TIME.to_us)
_unpack_program = lru_cache(1)(unpack_program)  # the panel's reader opens the record for every question


@contextmanager
def open_record(place: Path, *, salvage: bool = False, near: Window | None = None) -> Iterator["Record"]:
    """`place` is a state folder, or the file itself. `salvage` is for commands. Raises RecordError.

    With `near`, `rows` may hold only the segments in and beside that window, however long the record is.
    """
    path = place / FILE if place.is_dir() else place
    if not path.exists():
        raise RecordError(f"there is no record in {place}: a controller keeps one in its --state folder")
    try:
        with ExitStack() as stack:
            record = None
            with CatchDamage() as caught:
                check_not_emptied(path)
                record = Record(stack.enter_context(closing(connect_to_read(path))), path, near)
            damage = f"{path} is damaged: {caught.cause}"
            if record is None and salvage:
                with suppress(OSError, RecordError), CatchDamage():
                    record = Record(stack.enter_context(salvaged(path)), path)
                    record.damage.insert(0, damage)
            if record is None:
                raise RecordError(damage)
            yield record
    except sqlite3.Error as error:
        raise RecordError(f"cannot read {path}: {cause_of(error)}") from None


def connect_to_read(path: Path) -> sqlite3.Connection:
    """Also in a folder where SQLite can make no files. Nothing is writing there if one of them is missing."""
    address = f"{path.absolute().as_uri()}?mode=ro"
    has_log, has_log_index = (Path(f"{path}{part}").exists() for part in ("-wal", "-shm"))
    if os.access(path.parent, os.W_OK) or (has_log and has_log_index):
        return connect(address, uri=True)
    if not has_log:
        return connect(f"{address}&immutable=1", uri=True)
    database = connect(f"{address}&vfs=unix-none", uri=True)  # without locks
    database.execute("PRAGMA locking_mode = EXCLUSIVE")  # which keeps the log's index in memory
    return database


class Record:
    """An open record, which gives a cursor for each of its segments."""

    def __init__(self, database: sqlite3.Connection, path: Path, near: Window | None = None) -> None:
        self._database, self.path = database, path
        last_write = read_last_write(path)  # first, or it could be of a write that is not yet seen
        with self._transaction():
            self.format, header_damage = identify(database, path)
            part = read_part_of_index(database, self.format, last_write, *near) if near else None
            self.head, self.rows, found, ends = part or read_index(database, self.format, last_write)
        # What was passed over. A damaged row of the index has no known time, so it counts in any window.
        self.damage = [
            f"{path} is damaged{each}" for each in [f": {header_damage}"] * bool(header_damage) + found
        ]
        if not ends:
            raise RecordError(self.damage[0] if self.damage else f"{path} holds nothing yet")
        self.newest, self.begin_us, self.end_us = ends[1].number, ends[0].begin_us, ends[1].end_us
        self._programs: dict[str, ProgramSnapshot] = {}
        self._loaded: set[int] = set()
        self._structure_checked = False

    def programs(self, window: Window = ALL_TIME) -> list[ProgramSnapshot]:
        """The latest is last."""
        found: dict[str, ProgramSnapshot] = {}
        for row in self.within(window, newest_first=True):
            if row.digest not in found and (recorded := self.program_of(row)):
                found[row.digest] = recorded
        return list(found.values())[::-1]

    def bands(self, window: Window = ALL_TIME) -> dict[str, float]:
        """The widest deadband of each signal that has one in that time, by name."""
        widest: dict[str, float] = {}
        for recorded in self.programs(window):
            widest |= {name: max(band, widest.get(name, 0)) for name, band in recorded.bands.items()}
        return widest

    def used_bytes(self) -> int:
        return used_bytes(self._database)

    def fixed_bytes(self) -> int:
        """About what it takes however short it is: its logic's texts, and a page for each table and index."""
        query = (
            "SELECT (SELECT total(length(edition)) FROM editions) "
            "+ page_size * (SELECT count(*) FROM sqlite_master) FROM pragma_page_size"
        )
        return int(self._database.execute(query).fetchone()[0])

    def cursors(self, window: Window = ALL_TIME) -> Iterator[Cursor]:
        """For each segment that the window touches, in the order in which they were written."""
        last = None
        for row in self.within(window):
            if loaded := self.load(row):
                cursor = loaded[1]
                cursor.after_gap |= last != row.number - 1
                last = row.number
                yield cursor

    def program_of(self, row: SegmentRow) -> ProgramSnapshot | None:
        """None if it is damaged."""
        with CatchDamage():
            return self._recorded(row.digest)
        self.load(row)  # which names it, unless it has just been dropped
        return None

    def at(self, time_us: int) -> tuple[SegmentRow, Cursor]:
        """Raises RecordError. If the clock was set back, the later pass counts."""
        row = next(self.within(Window(time_us, time_us), newest_first=True), None)
        if row and (loaded := self.load(row)):
            for _ in loaded[1].play(time_us):
                pass
            return row, loaded[1]
        span = f"it runs from {format_time(self.begin_us)} to {format_time(self.end_us)}"
        gap = ", and has a gap there" * (self.begin_us < time_us < self.end_us)
        raise RecordError(
            self.damage[-1] if self.damage else f"the record lacks {format_time(time_us)}: {span}{gap}"
        )

    def goes_on(self, row: SegmentRow) -> bool:
        """From the segment before, with no gap and no start. It reads very little."""
        with CatchDamage():
            return opens_unbroken(read_checkpoint(self._database, row.number))
        return False

    def load(self, row: SegmentRow) -> tuple[StoredSegment, Cursor] | None:
        """None if it is damaged, or has been dropped since the record was opened."""
        self._loaded.add(row.number)
        with CatchDamage() as caught:
            return self._read(row)
        with self._transaction():
            if self.was_dropped(row):
                return None
        span = f"from {format_time(row.begin_us)} to {format_time(row.end_us)}"
        self._note(f"{self.path} is damaged {span}: segment {row.number}: {caught.cause}")
        return None

    def notes_with(self, row: SegmentRow, words: Sequence[str]) -> tuple[ProgramSnapshot, list[Noted]] | None:
        """The notes of the pages that hold one of the words, which is much quicker than `load`."""
        with CatchDamage():
            return self._recorded(row.digest), decode_notes(self._fetch(row), words)
        self.load(row)  # which names the damage
        return None

    def was_dropped(self, row: SegmentRow) -> bool:
        with CatchDamage():
            return bool(self.head) and row.number < current_head(self._database, self.format).first
        return False

    def check_structure(self) -> None:
        """SQLite's own check of its tables and indexes, which reads the whole file."""
        if self._structure_checked:
            return
        self._structure_checked = True
        with CatchDamage() as caught:
            check_structure(self._database, "integrity_check(1)")
        if caught.cause:
            self._note(f"{self.path} is damaged: {caught.cause}")

    def _note(self, damage: str) -> None:
        if damage not in self.damage:
            self.damage.append(damage)

    def within(self, window: Window, newest_first: bool = False) -> Iterator[SegmentRow]:
        for row in reversed(self.rows.values()) if newest_first else self.rows.values():
            if row.begin_us <= window.to_us and row.end_us >= window.from_us:
                yield row
            elif row.is_format_1 and row.number not in self._loaded:
                # The time that leaves it out has no seal. A neighbour or its own content must agree.
                earlier = row.number - (row.begin_us > window.to_us)
                if not format_1.meet(self.rows.get(earlier), self.rows.get(earlier + 1)):
                    self.load(row)

    def _recorded(self, digest: str) -> ProgramSnapshot:
        if digest not in self._programs:
            self._programs[digest] = _unpack_program(read_edition(self._database, digest))
        return self._programs[digest]

    def _fetch(self, listed: SegmentRow) -> StoredSegment:
        with self._transaction():
            row = read_row(self._database, listed.number)
            has_grown = listed.number == self.newest and row.is_format_1 == listed.is_format_1
            if row != listed and not has_grown:
                raise Damage("the index has two rows for it")
            return read_segment(self._database, row)

    def _read(self, listed: SegmentRow) -> tuple[StoredSegment, Cursor]:
        stored = self._fetch(listed)
        cursor = decode_segment(stored, self._recorded(stored.row.digest))
        if stored.row.is_format_1:
            format_1.check_times(self._database, stored.row, cursor)
        return stored, cursor

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        """Nothing is unpacked in one, since the writer's log grows for as long as it lasts."""
        self._database.execute("BEGIN")
        try:
            yield
        finally:
            self._database.rollback()
