"""The note in the state folder that a rollback stands, with its logic. Every start takes that logic.

It is written after the trial, so it never holds logic that was refused. An accepted reload removes it.
"""

import os
from pathlib import Path
from typing import NamedTuple

from wayside.files.atomic import remove_file
from wayside.runtime.state_folder import ROLLBACK
from wayside.runtime.stored_logic import StoredLogic, read_stored, write_stored


class RollbackNote(NamedTuple):
    """The logic that a rollback went back to, and who asked for that."""

    logic: StoredLogic
    by: str


def read(folder: Path) -> RollbackNote | None:
    """None if no rollback stands. Raises UnusableFile."""
    return read_stored(
        folder / ROLLBACK, "rollback", lambda it: RollbackNote(StoredLogic.from_json(it["logic"]), it["by"])
    )


def write(folder: Path, note: RollbackNote) -> None:
    """Raises OSError."""
    write_stored(folder / ROLLBACK, "rollback", {"by": note.by, "logic": note.logic.to_json()})


def exists(folder: Path) -> bool:
    return os.path.lexists(folder / ROLLBACK)


def remove(folder: Path) -> None:
    """Raises OSError."""
    if exists(folder):  # or a read-only disk would refuse even to remove nothing
        remove_file(folder / ROLLBACK)
