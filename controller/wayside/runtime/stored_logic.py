"""A site's logic as the state folder stores it: for a rollback, a backup, or a start after a refusal."""

import base64
from collections.abc import Callable, Mapping
from contextlib import suppress
from os.path import lexists
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from wayside.files.atomic import replace_file
from wayside.runtime import checked_file
from wayside.runtime.options import SiteFiles

T = TypeVar("T")


class UnusableFile(Exception):
    """A file of the state folder is there, and cannot be used. The text says why, to follow its path."""


class SitePaths(NamedTuple):
    """A ladder, its map and the values of `--set`."""

    ladder: str
    io_map: str
    settings: Mapping[str, str]

    @classmethod
    def of(cls, files: SiteFiles) -> "SitePaths":
        return cls(str(files.ladder), str(files.io_map), dict(files.settings))


class StoredLogic(NamedTuple):
    """All that is needed to make a site again with none of its files."""

    paths: SitePaths  # as the snapshot's texts are named
    checksum: str
    map_checksum: str
    snapshot: bytes  # the record's ProgramSnapshot, which has the text of every file
    cwd: str = ""  # the folder from which relative paths begin

    def has_checksums(self, checksum: str, map_checksum: str) -> bool:
        return (self.checksum, self.map_checksum) == (checksum, map_checksum)

    def to_json(self) -> dict[str, object]:
        snapshot = base64.b64encode(self.snapshot).decode()
        return self._asdict() | {"paths": self.paths._asdict(), "snapshot": snapshot}

    @classmethod
    def from_json(cls, found: Any) -> "StoredLogic":
        paths, snapshot = SitePaths(**found["paths"]), base64.b64decode(found["snapshot"])
        return cls(paths, found["checksum"], found["map_checksum"], snapshot, found.get("cwd", ""))


def read_stored(path: Path, key: str, from_json: Callable[[Any], T]) -> T | None:
    """None if there is no such file. Raises UnusableFile."""
    try:
        data = path.read_bytes()
    except OSError as error:
        # A folder that cannot be entered is refused when it is locked, with a better message.
        if isinstance(error, FileNotFoundError | NotADirectoryError | PermissionError) and not lexists(path):
            return None
        raise UnusableFile(f"cannot be read ({error.strerror})") from None
    try:
        return from_json(checked_file.decode(key, data))
    except checked_file.LaterFormat:
        raise UnusableFile("was written by a later release") from None
    except (checked_file.Damaged, ValueError, LookupError, TypeError):
        raise UnusableFile("is damaged") from None


def write_stored(path: Path, key: str, content: object) -> None:
    """Whole or not at all, and only if that changes it. Raises OSError."""
    text, draft = checked_file.encode(key, content), path.with_suffix(".new")
    with suppress(OSError):
        if path.read_bytes() == text.encode():
            return
    try:
        replace_file(path, text, draft)
    except OSError:
        with suppress(OSError):  # on a full disk, the retained values need the room
            draft.unlink()
        raise
