"""The record's one writer. It sets a damaged file aside, and never goes on writing what cannot be read."""

import os
import sqlite3
import time
from contextlib import suppress
from pathlib import Path

from wayside.record.appending import Appender, add_head
from wayside.record.errors import CatchDamage, Damage, RecordError, cause_of, is_damage
from wayside.record.file_format import (
    FILE,
    FORMAT,
    check_not_emptied,
    check_structure,
    connect,
    identify,
    upgrade_tables,
    used_bytes,
)
from wayside.record.growth import Growth, GrowthMeter
from wayside.record.last_write import forget_last_write, note_last_write, read_last_write
from wayside.record.segment import Batch
from wayside.record.segment_index import current_head
from wayside.record.set_aside import set_aside
from wayside.record.stored_segment import read_row

READ_BACK_EVERY_S = 10.0
_PARTS = ("", "-wal", "-shm")  # SQLite's files
_MAX_CHECKED_BYTES = 16 * 10**6  # of a larger file, only the index of segments is checked at opening


class RecordStore:
    """Writes batches to the file. It blocks, and is used by one thread at a time."""

    def __init__(self, folder: Path, size_bytes: int) -> None:
        self._path, self._size_bytes = folder / FILE, size_bytes
        self._database: sqlite3.Connection | None = None
        self._appender: Appender | None = None
        self._read_back_s, self._was_full = 0.0, False
        self._inodes: list[int | None] = []  # of the open files, once they are written
        self._follows = ""  # the file that was set aside, until a new one says so
        self._meter = GrowthMeter()
        self.growth: Growth | None = None  # as of the last write

    def write(self, batch: Batch) -> None:
        """All or nothing. It raises only RecordError, and then the next batch must begin a new segment."""
        try:
            if self.was_removed():
                self._let_go()
                raise RecordError(f"{self._path} was removed or replaced, or its log was")
            self._write(self._database or self._open(), batch)
        except RecordError:
            self.close()
            raise
        except Exception as error:
            message = f"cannot write {self._path}: {cause_of(error)}"
            # Before it is closed, since SQLite would then copy the log into the file and delete it.
            if self._is_damage(error) and (name := set_aside(self._path)):
                message, self._follows = f"{message}; it is damaged, and is kept as {name}", name
            self.close()
            raise RecordError(message) from None

    def was_removed(self) -> bool:
        """Or replaced, or its log was. SQLite would go on writing to files that no reader can open."""
        inodes = self._inodes
        return bool(inodes) and inodes != _inodes(self._path)

    def _let_go(self) -> None:
        """Empties the log into the file that it belongs to, since it would spoil another of that name."""
        assert self._database
        with suppress(sqlite3.Error):
            self._database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        if _inodes(self._path)[0] != self._inodes[0]:
            forget_last_write(self._path)

    def close(self) -> None:
        self._inodes = []
        database, appender, self._database, self._appender = self._database, self._appender, None, None
        if database:
            with suppress(sqlite3.Error):
                database.close()
        if appender and not os.access(f"{self._path}-wal", os.F_OK):  # the file alone now holds all
            forget_last_write(self._path)

    def _open(self) -> sqlite3.Connection:
        if not self._path.exists():
            forget_last_write(self._path)
        check_not_emptied(self._path)
        database = self._database = connect(self._path, timeout=2, check_same_thread=False)
        database.execute("PRAGMA cell_size_check = ON")
        if not self._checked_format(database):
            database.execute("PRAGMA auto_vacuum = FULL")  # so that a lowered limit gives the room back
        database.execute("PRAGMA journal_mode = WAL")
        log_pages = min(1000, self._size_bytes // 40_000)
        database.execute(f"PRAGMA wal_autocheckpoint = {log_pages}")
        database.execute(f"PRAGMA journal_size_limit = {log_pages * 4096}")
        return database

    def _write(self, database: sqlite3.Connection, batch: Batch) -> None:
        # What happened must outlast a power cut. That nothing did is not worth wearing the disk for.
        database.execute(f"PRAGMA synchronous = {'FULL' if batch.eventful else 'NORMAL'}")
        if is_due := time.monotonic() >= self._read_back_s:
            self._read_back_s = time.monotonic() + READ_BACK_EVERY_S
            database.execute("PRAGMA shrink_memory")  # so that it is the file that is read, not the cache
        database.execute("BEGIN IMMEDIATE")
        with database:
            appender = self._appender or self._take_over(database)
            if is_due and self._appender:
                self._checked_format(database)
                appender.check_newest()
            before_bytes = used_bytes(database)
            has_begun = appender.append(batch)
            grown_bytes = used_bytes(database) - before_bytes
            if batch.eventful:  # so that a power cut never brings a dropped segment back
                appender.drop_oldest(self._size_bytes)
            if has_begun or is_due:
                appender.check_newest()
            if self._appender:  # the first write brings the logic's texts, which say nothing of the rate
                self._meter.add(batch, grown_bytes)
            else:
                self._meter.skip(batch)
            growth = self._meter.growth(_begin_us(database), appender.row.end_us)
        self.growth = growth
        self._appender, self._follows, self._was_full = appender, "", False
        self._inodes = self._inodes or _inodes(self._path)
        if batch.eventful:
            note_last_write(self._path, appender.head, appender.row)

    def _take_over(self, database: sqlite3.Connection) -> Appender:
        """An upgrade is part of the first write, so a kill leaves the file wholly in one format."""
        file_format = self._checked_format(database)
        head = current_head(database, file_format)
        if last_write := read_last_write(self._path):
            last_write.check(database, head)
        if file_format:  # a write to a page with a wrong account of its free room would spoil sound rows
            is_small = self._path.stat().st_size <= _MAX_CHECKED_BYTES
            check_structure(database, f"quick_check({1 if is_small else 'stretches'})")
        if file_format < FORMAT:
            upgrade_tables(database, file_format)
            head = add_head(database, head, self._follows)
        return Appender(database, head)

    def _checked_format(self, database: sqlite3.Connection) -> int:
        file_format, damage = identify(database, self._path)
        if damage:
            raise Damage(damage)
        return file_format

    def _is_damage(self, error: Exception) -> bool:
        """Damage can also pass for a file that is read-only, or for a full disk."""
        code = getattr(error, "sqlite_errorcode", 0)
        if code == sqlite3.SQLITE_READONLY:
            files = [f"{self._path}{part}" for part in _PARTS]
            return all(os.access(each, os.W_OK) for each in files if os.access(each, os.F_OK))
        if code == sqlite3.SQLITE_FULL and self._database and not self._was_full:
            self._was_full = True  # the check reads the whole file, so it is not made at each retry
            with suppress(sqlite3.Error), CatchDamage() as caught:
                check_structure(self._database, "quick_check(1)")
            return bool(caught.cause)
        return is_damage(error)


def _begin_us(database: sqlite3.Connection) -> int | None:
    """None if the oldest row is damaged, which is no reason to stop writing."""
    with suppress(sqlite3.Error), CatchDamage():
        (number,) = database.execute("SELECT min(number) FROM stretches").fetchone()
        return read_row(database, number).begin_us
    return None


def _inodes(path: Path) -> list[int | None]:
    found: list[int | None] = [None] * len(_PARTS)
    for at, part in enumerate(_PARTS):
        with suppress(OSError):
            found[at] = Path(f"{path}{part}").stat().st_ino
    return found
