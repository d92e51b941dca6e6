"""Each closed segment's signals, thinned at a few scales, in a file beside the record.

They are made from the record alone, so the file can be thrown away at any time. A summary is stored under its
segment's seal, and is never used for another segment of that number.
"""

import json
import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from wayside.files.quantities import SECOND_US
from wayside.record.errors import CatchDamage, Damage
from wayside.record.file_format import connect
from wayside.record.pieces import Piece, lengthened, shortened, thinned
from wayside.record.seals import SegmentRow, hash_of

FILE = "summaries.sqlite"
VERSION = 1  # a file of any other is thrown away
STEPS_US = tuple(seconds * SECOND_US for seconds in (8, 64, 512, 4096))  # the last is longer than a segment
_SLOTS_IN_GROUP = 32  # so that a chart of a large site unpacks little more than it shows
_TABLES = f"""
    PRAGMA auto_vacuum = FULL;
    PRAGMA journal_mode = WAL;
    BEGIN;
    CREATE TABLE segments (number INTEGER PRIMARY KEY, identity TEXT NOT NULL, steps TEXT NOT NULL);
    CREATE TABLE groups (
        segment INTEGER, step_us INTEGER, number INTEGER, lines BLOB NOT NULL,
        PRIMARY KEY (segment, step_us, number));
    PRAGMA user_version = {VERSION};
    COMMIT;
"""


class Scale(NamedTuple):
    """One segment's signals, thinned to one step."""

    step_us: int
    groups: dict[int, bytes]  # each has a line of JSON for each of its slots, compressed


def identity(row: SegmentRow) -> str:
    return row.seal or hash_of(*row)


def summarise(row: SegmentRow, pieces: Mapping[int, list[Piece]], max_bytes: int) -> list[Scale]:
    """The coarsest scale, and the finer ones that fit. A scale that changes nothing is left out."""
    finer = pieces
    scales: list[tuple[int, Mapping[int, list[Piece]]]] = []
    for step_us in STEPS_US:
        coarser = {slot: thinned(each, row.end_us, step_us) for slot, each in finer.items()}
        if not scales or any(len(coarser[slot]) < len(each) for slot, each in finer.items()):
            scales.append((step_us, coarser))
        finer = coarser
    kept: list[Scale] = []
    for step_us, by_slot in reversed(scales):
        groups = _groups(by_slot, row.begin_us)
        max_bytes -= sum(map(len, groups.values()))
        if kept and max_bytes < 0:
            break
        kept.insert(0, Scale(step_us, groups))
    return kept


def _groups(pieces: Mapping[int, list[Piece]], base_us: int) -> dict[int, bytes]:
    encode = json.JSONEncoder(separators=(",", ":")).encode
    lines: dict[int, list[str]] = {}
    for slot, each in pieces.items():
        group, line = divmod(slot, _SLOTS_IN_GROUP)
        lines.setdefault(group, [""] * _SLOTS_IN_GROUP)[line] = encode([shortened(p, base_us) for p in each])
    return {group: zlib.compress("\n".join(each).encode()) for group, each in lines.items()}


def _label(row: SegmentRow, step_us: int, group: int) -> bytes:
    """Stored before a group's lines, since a damaged index of SQLite's could give any row for any key."""
    return zlib.crc32(f"{identity(row)} {step_us} {group}".encode()).to_bytes(4)


def throw_away(folder: Path) -> None:
    for part in ("-wal", "-shm", ""):
        with suppress(OSError):
            (folder / f"{FILE}{part}").unlink()


class SummaryReader:
    """Gives what summaries there are. It throws a damaged file away, and then gives none."""

    def __init__(self, folder: Path, database: sqlite3.Connection | None) -> None:
        self._folder, self._database = folder, database

    def steps(self, row: SegmentRow) -> list[int]:
        """Of its scales, the finest first."""
        with self._guarded():
            if self._database:
                query = "SELECT steps FROM segments WHERE number = ? AND identity = ?"
                found = self._database.execute(query, [row.number, identity(row)]).fetchone()
                return list(map(int, found[0].split())) if found else []
        return []

    def pieces(self, row: SegmentRow, step_us: int, slots: Iterable[int]) -> dict[int, list[Piece]] | None:
        with self._guarded():
            if self._database:
                groups: dict[int, list[bytes]] = {}
                found = {}
                for slot in slots:
                    group, line = divmod(slot, _SLOTS_IN_GROUP)
                    if group not in groups:
                        groups[group] = self._lines(self._database, row, step_us, group)
                    stored = json.loads(groups[group][line].decode())
                    found[slot] = [lengthened(each, row.begin_us) for each in stored]
                return found
        return None

    @staticmethod
    def _lines(database: sqlite3.Connection, row: SegmentRow, step_us: int, group: int) -> list[bytes]:
        query = "SELECT lines FROM groups WHERE segment = ? AND step_us = ? AND number = ?"
        found = database.execute(query, [row.number, step_us, group]).fetchone()
        if not (found and found[0].startswith(label := _label(row, step_us, group))):
            raise Damage("a summary is missing")
        return zlib.decompress(found[0][len(label) :]).split(b"\n")

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        with suppress(sqlite3.Error), CatchDamage() as caught:
            yield
        if caught.cause:
            self._database = None
            throw_away(self._folder)


@contextmanager
def read_summaries(folder: Path) -> Iterator[SummaryReader]:
    database = None
    try:
        with suppress(sqlite3.Error):
            database = connect(f"{(folder / FILE).absolute().as_uri()}?mode=ro", uri=True, timeout=0.2)
        is_usable = False
        with suppress(sqlite3.Error):
            if database:
                database.execute("BEGIN")  # so that a segment's scales cannot be dropped while they are read
                is_usable = database.execute("PRAGMA user_version").fetchone() == (VERSION,)
        yield SummaryReader(folder, database if is_usable else None)
    finally:
        if database:
            database.close()


class SummaryWriter:
    """Adds and drops summaries. Raises sqlite3.Error."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def identities(self) -> dict[int, str]:
        """Of the segments that have a summary, by number."""
        return dict(self._database.execute("SELECT number, identity FROM segments"))

    def size_bytes(self) -> int:
        query = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
        return int(self._database.execute(query).fetchone()[0])

    def add(self, row: SegmentRow, scales: list[Scale]) -> None:
        database, steps = self._database, " ".join(str(each.step_us) for each in scales)
        database.execute("BEGIN IMMEDIATE")
        with database:
            database.execute("INSERT INTO segments VALUES (?, ?, ?)", [row.number, identity(row), steps])
            for step_us, groups in scales:
                for group, lines in groups.items():
                    fields = row.number, step_us, group, _label(row, step_us, group) + lines
                    database.execute("INSERT INTO groups VALUES (?, ?, ?, ?)", fields)

    def drop(self, numbers: Iterable[int]) -> None:
        database = self._database
        database.execute("BEGIN IMMEDIATE")
        with database:
            for number in numbers:
                database.execute("DELETE FROM segments WHERE number = ?", [number])
                database.execute("DELETE FROM groups WHERE segment = ?", [number])


@contextmanager
def write_summaries(folder: Path) -> Iterator[SummaryWriter]:
    """Raises Damage if the file is of another version."""
    is_new = not (folder / FILE).exists()
    if is_new:
        throw_away(folder)  # another file's log would spoil it
    with closing(connect(folder / FILE, timeout=10)) as database:
        if is_new:
            database.executescript(_TABLES)
        if database.execute("PRAGMA user_version").fetchone() != (VERSION,):
            raise Damage("it is of another version")
        database.execute("PRAGMA synchronous = NORMAL")
        yield SummaryWriter(database)
