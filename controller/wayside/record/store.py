"""The record's file, and its one writer."""

import hashlib
import os
import sqlite3
from contextlib import suppress
from pathlib import Path

from wayside.record.program_snapshot import packed
from wayside.record.segment import Batch, Segment, encode_checkpoint

FILE = "record.sqlite"
FORMAT = 1
_APPLICATION = 0x57415952  # "WAYR"
_MAX_SET_ASIDE = 3
# Every blob is JSON, compressed with zlib.
_SCHEMA = f"""
BEGIN;
CREATE TABLE editions (digest TEXT PRIMARY KEY, edition BLOB NOT NULL);
CREATE TABLE stretches (
    number INTEGER PRIMARY KEY AUTOINCREMENT, begin_us INTEGER NOT NULL, end_us INTEGER NOT NULL,
    offset_us INTEGER NOT NULL, digest TEXT NOT NULL);
CREATE TABLE checkpoints (stretch INTEGER PRIMARY KEY, checkpoint BLOB NOT NULL);
CREATE TABLE pages (stretch INTEGER, number INTEGER, entries BLOB NOT NULL, PRIMARY KEY (stretch, number));
CREATE TABLE bursts (
    stretch INTEGER, now_us INTEGER, slot INTEGER, samples BLOB NOT NULL,
    PRIMARY KEY (stretch, now_us, slot));
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {FORMAT};
COMMIT;
"""


class RecordError(Exception):
    """The record cannot be read or written. The text is one line that says why."""


def has_tables(database: sqlite3.Connection, path: Path) -> bool:
    """False for a new file. Raises RecordError for one that this release must leave alone."""
    application, version, tables = database.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if tables and application != _APPLICATION:
        raise RecordError(f"{path} is a database, but not a wayside record")
    if version > FORMAT:
        raise RecordError(f"{path} is of format {version}, which needs a later release of wayside")
    return bool(tables)


class RecordStore:
    """Writes batches to the file. It blocks, and is used by one thread at a time."""

    def __init__(self, folder: Path, size_bytes: int) -> None:
        self._path, self._size_bytes = folder / FILE, size_bytes
        self._database: sqlite3.Connection | None = None

    def write(self, batch: Batch) -> None:
        """All or nothing. After a RecordError the next batch must begin a new segment."""
        try:
            if self.was_removed():
                raise RecordError(f"{self._path} was removed")
            database = self._database = self._database or self._open()
            # What happened must outlast a power cut. That nothing did is not worth wearing the disk for.
            database.execute(f"PRAGMA synchronous = {'FULL' if batch.eventful else 'NORMAL'}")
            with database:
                self._drop_oldest(database, _insert(database, batch))
        except RecordError:
            self.close()
            raise
        except (sqlite3.Error, OSError) as error:
            self.close()
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            damaged = code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)
            raise RecordError(
                f"cannot write {self._path}: {error}{self._set_aside() if damaged else ''}"
            ) from None

    def was_removed(self) -> bool:
        return self._database is not None and not os.access(self._path, os.F_OK)

    def close(self) -> None:
        if self._database:
            with suppress(sqlite3.Error):
                self._database.close()
            self._database = None

    def _open(self) -> sqlite3.Connection:
        database = self._database = sqlite3.connect(self._path, timeout=2, check_same_thread=False)
        is_new = not has_tables(database, self._path)
        if is_new:
            database.execute("PRAGMA auto_vacuum = FULL")  # so that a lowered limit gives the room back
        database.execute("PRAGMA journal_mode = WAL")
        log_pages = min(1000, self._size_bytes // 40_000)
        database.execute(f"PRAGMA wal_autocheckpoint = {log_pages}")
        database.execute(f"PRAGMA journal_size_limit = {log_pages * 4096}")
        if is_new:
            database.executescript(_SCHEMA)
        return database

    def _drop_oldest(self, database: sqlite3.Connection, newest: int) -> None:
        used = "SELECT (page_count - freelist_count) * page_size FROM {}"
        used = used.format("pragma_page_count, pragma_freelist_count, pragma_page_size")
        while database.execute(used).fetchone()[0] > self._size_bytes:
            (oldest,) = database.execute("SELECT min(number) FROM stretches").fetchone()
            if oldest >= newest:
                return
            database.execute("DELETE FROM stretches WHERE number = ?", [oldest])
            for table in ("checkpoints", "pages", "bursts"):
                database.execute(f"DELETE FROM {table} WHERE stretch <= ?", [oldest])
            database.execute("DELETE FROM editions WHERE digest NOT IN (SELECT digest FROM stretches)")

    def _set_aside(self) -> str:
        """It may still be evidence, so it is kept, and a new record begins."""
        names = [self._path.with_name(f"damaged-{n}-{FILE}") for n in range(1, _MAX_SET_ASIDE + 1)]
        aside = next((name for name in names if not name.exists()), names[-1])
        try:
            for part in ("-wal", "-shm", ""):
                Path(f"{aside}{part}").unlink(missing_ok=True)
                with suppress(FileNotFoundError):
                    Path(f"{self._path}{part}").rename(f"{aside}{part}")
        except OSError:
            return ""
        return f"; it is kept as {aside.name}"


def _insert(database: sqlite3.Connection, batch: Batch) -> int:
    """Gives the newest segment's number."""
    for page in batch.pages:
        segment = page.segment
        number = segment.number = segment.number or _begin(database, segment)
        database.execute("REPLACE INTO pages VALUES (?, ?, ?)", [number, page.number, packed(page.entries)])
        end_us = page.end_us + segment.offset_us
        database.execute("UPDATE stretches SET end_us = ? WHERE number = ?", [end_us, number])
    database.executemany(
        "REPLACE INTO bursts VALUES (?, ?, ?, ?)",
        [(each.segment.number, each.now_us, each.slot, packed(each.samples)) for each in batch.bursts],
    )
    return number


def _begin(database: sqlite3.Connection, segment: Segment) -> int:
    digest = hashlib.sha256(segment.recorded).hexdigest()
    begin_us = segment.checkpoint.now_us + segment.offset_us
    database.execute("INSERT OR IGNORE INTO editions VALUES (?, ?)", [digest, segment.recorded])
    row = [begin_us, begin_us, segment.offset_us, digest]
    number = database.execute("INSERT INTO stretches VALUES (NULL, ?, ?, ?, ?)", row).lastrowid
    assert number
    checkpoint = packed(encode_checkpoint(segment.checkpoint, segment.after_gap))
    database.execute("INSERT INTO checkpoints VALUES (?, ?)", [number, checkpoint])
    return number
