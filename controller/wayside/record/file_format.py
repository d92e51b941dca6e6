"""The file's tables in each format, and how to tell which format a file has."""

import sqlite3
from contextlib import closing, suppress
from functools import cache
from operator import methodcaller
from pathlib import Path
from typing import Any, NamedTuple

from wayside.record.errors import CatchDamage, Damage, RecordError
from wayside.record.seals import Head

FILE = "record.sqlite"
FORMAT = 2
THINNED_FORMAT = 3  # from a file's first deadband on. It has the same tables, and earlier releases refuse it
_APPLICATION = 0x57415952  # "WAYR"
_FIRST_ROOT_PAGE = 3
# What makes each format of the one before. None rewrites a row, so a record of any size is upgraded at once.
# SQLite stores this text, and it is compared to find damage: not even its spaces may change.
_STEPS = {
    1: [
        "CREATE TABLE editions (digest TEXT PRIMARY KEY, edition BLOB NOT NULL)",
        "CREATE TABLE stretches (\n"
        "    number INTEGER PRIMARY KEY AUTOINCREMENT, begin_us INTEGER NOT NULL, end_us INTEGER NOT NULL,\n"
        "    offset_us INTEGER NOT NULL, digest TEXT NOT NULL)",
        "CREATE TABLE checkpoints (stretch INTEGER PRIMARY KEY, checkpoint BLOB NOT NULL)",
        "CREATE TABLE pages ("
        "stretch INTEGER, number INTEGER, entries BLOB NOT NULL, PRIMARY KEY (stretch, number))",
        "CREATE TABLE bursts (\n"
        "    stretch INTEGER, now_us INTEGER, slot INTEGER, samples BLOB NOT NULL,\n"
        "    PRIMARY KEY (stretch, now_us, slot))",
        f"PRAGMA application_id = {_APPLICATION}",
    ],
    2: [
        "ALTER TABLE stretches ADD COLUMN writes INTEGER",
        "ALTER TABLE stretches ADD COLUMN content TEXT",
        "ALTER TABLE stretches ADD COLUMN previous TEXT",
        "ALTER TABLE stretches ADD COLUMN seal TEXT",
        "CREATE TABLE head (format INTEGER, record_id TEXT, first INTEGER, first_sealed INTEGER, "
        "last INTEGER, follows TEXT, seal TEXT)",
    ],
}


class FileFormat(NamedTuple):
    """What a file's tables show it to be."""

    number: int  # 0 for a new file
    damage: str = ""  # if its header says otherwise


def connect(address: Path | str, **options: Any) -> sqlite3.Connection:
    database: sqlite3.Connection = sqlite3.connect(address, isolation_level=None, **options)
    database.text_factory = methodcaller("decode", errors="replace")  # damaged text then fails its check
    return database


def used_bytes(database: sqlite3.Connection) -> int:
    """What counts against the map's `size`."""
    query = (
        "SELECT (page_count - freelist_count) * page_size "
        "FROM pragma_page_count, pragma_freelist_count, pragma_page_size"
    )
    return int(database.execute(query).fetchone()[0])


def size_on_disk(folder: Path) -> int:
    """The record's bytes, with SQLite's log."""
    size = 0
    for name in (FILE, f"{FILE}-wal"):
        with suppress(OSError):
            size += (folder / name).stat().st_size
    return size


def upgrade_tables(database: sqlite3.Connection, old: int, new: int = FORMAT) -> None:
    for number in range(old + 1, new + 1):
        for statement in _STEPS[number]:
            database.execute(statement)
        database.execute(f"PRAGMA user_version = {number}")


def read_head(database: sqlite3.Connection) -> Head:
    rows = database.execute("SELECT * FROM head LIMIT 2").fetchall()
    if len(rows) != 1 or (head := Head(*rows[0])) != head.sealed():
        raise Damage("its head, which says where it begins and ends, fails its check")
    return head


def check_not_emptied(path: Path) -> None:
    """Before SQLite opens it, which takes one byte or none for a new file, and deletes its log."""
    size, log_size = (_size_bytes(Path(f"{path}{part}")) for part in ("", "-wal"))
    if size == 1 or (size == 0 and log_size):
        raise Damage("it is cut short to nothing")


def _size_bytes(path: Path) -> int | None:
    try:
        return path.stat().st_size
    except FileNotFoundError:  # a log comes and goes with the controller
        return None


def check_structure(database: sqlite3.Connection, check: str) -> None:
    """By one of SQLite's own checks."""
    (found,) = database.execute(f"PRAGMA {check}").fetchone()
    if found != "ok":
        raise Damage(f"SQLite's own check fails: {found.splitlines()[:2][-1]}")


def identify(database: sqlite3.Connection, path: Path) -> FileFormat:
    """Raises RecordError for a file that this release must leave alone, and anything for a damaged one."""
    (application,) = database.execute("PRAGMA application_id").fetchone()
    (version,) = database.execute("PRAGMA user_version").fetchone()
    schema, number, is_certain = set(), 0, False
    with CatchDamage() as caught:
        schema = _schema(database)
        number = next((each for each in reversed(_STEPS) if _expected_schema(each) <= schema), 0)
        is_certain = number == 1  # no later format has its tables, or a head that names an earlier one
        if number == FORMAT:
            number = THINNED_FORMAT if version == THINNED_FORMAT else FORMAT  # in case the head is damaged
            if is_certain := (named := read_head(database).format) in (FORMAT, THINNED_FORMAT):
                number = named
    if not (schema or application or version or caught.cause):
        return FileFormat(0)
    if application == _APPLICATION and version > THINNED_FORMAT and not is_certain:
        raise RecordError(f"{path} is of format {version}, which needs a later release of wayside")
    if application != _APPLICATION and schema and not number:
        raise RecordError(f"{path} is a database, but not a wayside record")
    if not (number and _roots_are_sound(database)):
        raise Damage(caught.cause or "its list of tables is not a record's")
    if (application, version) != (_APPLICATION, number):
        return FileFormat(number, f"its header does not say that it is a record of format {number}")
    return FileFormat(number)


def _schema(database: sqlite3.Connection) -> set[tuple[object, ...]]:
    return set(database.execute("SELECT type, name, tbl_name, sql FROM sqlite_master"))


@cache
def _expected_schema(number: int) -> set[tuple[object, ...]]:
    with closing(connect(":memory:")) as database:
        upgrade_tables(database, 0, number)
        return _schema(database)


def _roots_are_sound(database: sqlite3.Connection) -> bool:
    """A table with a wrong root page would be read from another's rows, and written over them."""
    roots = sorted(root for (root,) in database.execute("SELECT rootpage FROM sqlite_master") if root)
    if database.execute("PRAGMA auto_vacuum").fetchone()[0]:
        return roots == list(range(_FIRST_ROOT_PAGE, _FIRST_ROOT_PAGE + len(roots)))
    return len(set(roots)) == len(roots)
