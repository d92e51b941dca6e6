"""Files and folders that only their owner can read, from the moment that they exist."""

import os
from pathlib import Path
from typing import BinaryIO

from wayside.recovery.errors import RecoveryError


def create(path: Path) -> BinaryIO:
    """A new file, with the folders above it. Raises RecoveryError or OSError."""
    for folder in reversed(path.parents):
        if not folder.is_dir():
            folder.mkdir(0o700)
    file = os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb")
    if os.fstat(file.fileno()).st_mode & 0o077:
        file.close()
        raise RecoveryError(
            "that file system cannot keep a file from other users, and this one holds secrets. "
            "Choose another, or mount it with umask=077"
        )
    return file


def write(path: Path, data: bytes) -> None:
    with create(path) as file:
        file.write(data)


def files_in(folder: Path) -> dict[str, Path]:
    """At any depth, by their paths from it."""
    return {str(each.relative_to(folder)): each for each in sorted(folder.rglob("*")) if each.is_file()}
