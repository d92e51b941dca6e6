"""Reads a record, also while it is being written."""

import os
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from wayside.files.values import Value
from wayside.record.edition import Edition, unpack_edition, unpacked
from wayside.record.playhead import Playhead
from wayside.record.store import FILE, RecordError, has_tables
from wayside.record.stretch import Checkpoint
from wayside.record.times import format_time

_DAMAGE = (sqlite3.Error, zlib.error, ValueError, TypeError, LookupError)


class Window(NamedTuple):
    """Both ends are in it."""

    from_us: int = -(2**62)
    to_us: int = 2**62

    def holds(self, time_us: int) -> bool:
        return self.from_us <= time_us <= self.to_us


ALL_TIME = Window()


class _Listed(NamedTuple):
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
    def __init__(self, database: sqlite3.Connection, path: Path) -> None:
        self._database, self.path = database, path
        rows = (
            database.execute("SELECT * FROM stretches ORDER BY number") if has_tables(database, path) else ()
        )
        self._listed = [_Listed(*row) for row in rows]
        if not self._listed:
            raise RecordError(f"{path} holds nothing yet")
        self.begin_us, self.end_us = self._listed[0].begin_us, self._listed[-1].end_us
        self._editions: dict[str, Edition] = {}
        self.damage: list[str] = []  # what could not be read, and was passed over

    def editions(self, window: Window = ALL_TIME) -> list[Edition]:
        """The latest is last."""
        found = []
        for digest in dict.fromkeys(each.digest for each in reversed(self._within(window))):
            try:
                found.append(self._edition(digest))
            except _DAMAGE as error:
                self.damage.append(f"{self.path} is damaged: some logic cannot be read: {error}")
        return found[::-1]

    def playheads(self, window: Window = ALL_TIME) -> Iterator[Playhead]:
        """For each stretch that the window touches, in the order in which they were written."""
        last = None
        for listed in self._within(window):
            if head := self._load(listed, follows=last == listed.number - 1):
                last = listed.number
                yield head

    def newest_first(self, window: Window) -> Iterator[Playhead]:
        """It ends at a stretch that cannot be read."""
        for listed in reversed(self._within(window)):
            if (head := self._load(listed, follows=True)) is None:
                return
            yield head

    def at(self, time_us: int) -> Playhead:
        """Raises RecordError. If the clock was set back, the later pass counts."""
        for listed in reversed(self._within(Window(time_us, time_us))):
            if listed.begin_us <= time_us <= listed.end_us and (head := self._load(listed, follows=False)):
                for _ in head.play(time_us):
                    pass
                return head
        span = f"it runs from {format_time(self.begin_us)} to {format_time(self.end_us)}"
        gap = ", and has a gap there" * (self.begin_us < time_us < self.end_us)
        raise RecordError(
            self.damage[-1] if self.damage else f"the record lacks {format_time(time_us)}: {span}{gap}"
        )

    def _within(self, window: Window) -> list[_Listed]:
        return [
            each for each in self._listed if each.begin_us <= window.to_us and each.end_us >= window.from_us
        ]

    def _edition(self, digest: str) -> Edition:
        if digest not in self._editions:
            ((data,),) = self._rows("edition FROM editions WHERE digest = ?", digest)
            self._editions[digest] = unpack_edition(data)
        return self._editions[digest]

    def _rows(self, query: str, key: object) -> list[Any]:
        return self._database.execute(f"SELECT {query}", [key]).fetchall()

    def _load(self, listed: _Listed, follows: bool) -> Playhead | None:
        """In one short transaction, so that a slow reader never holds the writer up."""
        try:
            self._database.execute("BEGIN")
            try:
                dropped = not self._rows("1 FROM stretches WHERE number = ?", listed.number)
                return None if dropped else self._read(listed, follows)
            finally:
                self._database.rollback()
        except _DAMAGE as error:
            span = f"from {format_time(listed.begin_us)} to {format_time(listed.end_us)}"
            self.damage.append(f"{self.path} is damaged {span}: {error}")
            return None

    def _read(self, listed: _Listed, follows: bool) -> Playhead:
        number, edition = listed.number, self._edition(listed.digest)
        ((data,),) = self._rows("checkpoint FROM checkpoints WHERE stretch = ?", number)
        stored = unpacked(data)
        for slot in edition.arrays:
            stored["image"][slot] = tuple(stored["image"][slot])
        checkpoint = Checkpoint(**stored | {"after_gap": stored["after_gap"] or not follows})
        pages = self._rows("number, entries FROM pages WHERE stretch = ? ORDER BY number", number)
        if [each for each, _ in pages] != list(range(len(pages) or 1)):
            raise ValueError("a page is missing")
        bursts: dict[int, dict[int, Value]] = {}
        for now_us, slot, data in self._rows("now_us, slot, samples FROM bursts WHERE stretch = ?", number):
            samples: Any = tuple(unpacked(data))
            bursts.setdefault(now_us, {})[slot] = samples
        entries = [entry for _, data in pages for entry in unpacked(data)]
        return Playhead(edition, checkpoint, listed.offset_us, listed.end_us, entries, bursts)
