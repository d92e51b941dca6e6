"""The note in the state folder of what `reload` has refused, with the logic that ran on instead.

It is written before a trial, and removed by an accepted reload, a clean stop, or a start that takes the
files. So a start that finds it comes after an unclean stop.
"""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from wayside.files.atomic import remove_file
from wayside.runtime.files_found import FilesFound
from wayside.runtime.state_folder import REFUSED
from wayside.runtime.stored_logic import SitePaths, StoredLogic, UnusableFile, read_stored, write_stored

_MAX_REFUSED = 1000


class RefusalNote(NamedTuple):
    """The reloads that have been tried, and not accepted, while this logic ran."""

    running: StoredLogic
    tried_at: SitePaths  # with full paths
    refused: tuple[tuple[str, str, str], ...] = ()  # the `checksums` of each that had no errors
    unread: bool = False  # one was refused before its checksums were known


def add_refusal(folder: Path, running: StoredLogic, tried_at: SitePaths, found: FilesFound) -> None:
    """Keeps the earlier refusals of the same running logic. Raises OSError."""
    note = RefusalNote(running, tried_at)
    with suppress(UnusableFile):
        if (old := read(folder)) and old.running.has_checksums(running.checksum, running.map_checksum):
            note = note._replace(refused=old.refused, unread=old.unread)
    refused = note.refused if found.problem else (*note.refused, found.checksums)
    refused = tuple(dict.fromkeys(refused))[-_MAX_REFUSED:]
    note = note._replace(refused=refused, unread=note.unread or found.unread)
    write_stored(folder / REFUSED, "note", _to_json(note))


def exists(folder: Path) -> bool:
    return os.path.lexists(folder / REFUSED)


def remove(folder: Path) -> None:
    """Raises OSError."""
    if exists(folder):  # or a read-only disk would refuse even to remove nothing
        remove_file(folder / REFUSED)


def remove_unless_of(folder: Path, checksum: str, map_checksum: str) -> None:
    """Removes a note that was made while other logic ran. Raises OSError."""
    with suppress(UnusableFile):
        if (note := read(folder)) and not note.running.has_checksums(checksum, map_checksum):
            remove(folder)


def read(folder: Path) -> RefusalNote | None:
    """None if there is none. Raises UnusableFile."""
    return read_stored(folder / REFUSED, "note", _from_json)


def _to_json(note: RefusalNote) -> dict[str, object]:
    return {
        "tried_at": note.tried_at._asdict(),
        "refused": note.refused,
        "unread": note.unread,
        "running": note.running.to_json(),
    }


def _from_json(content: Any) -> RefusalNote:
    return RefusalNote(
        StoredLogic.from_json(content["running"]),
        SitePaths(**content["tried_at"]),
        tuple((site, io_map, ladder) for site, io_map, ladder in content["refused"]),
        content["unread"],
    )
