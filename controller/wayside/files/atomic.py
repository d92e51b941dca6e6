"""Writes files so that a power cut leaves either what was there before or all of what is new."""

import os
from pathlib import Path


def replace_file(path: Path, text: str, draft: Path) -> None:
    """`draft` is a free name in the same folder. Raises OSError."""
    with draft.open("w", newline="", encoding="utf-8") as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)
    sync_name(path)


def create_empty(path: Path) -> None:
    """Once it returns, the file is there after a power cut. Raises OSError."""
    path.touch()
    sync_name(path)


def create_folder(path: Path) -> None:
    """For its owner alone, unless it is there already. Raises OSError."""
    if not path.is_dir():
        path.mkdir(0o700)
        sync_name(path)


def remove_file(path: Path) -> None:
    """Once it returns, a power cut cannot bring the file back. Raises OSError."""
    path.unlink(missing_ok=True)
    sync_name(path)


def sync_name(path: Path) -> None:
    """Flushes the folder that holds it. Raises OSError."""
    sync(path.parent)


def sync(path: Path) -> None:
    """Flushes a file or a folder. Raises OSError."""
    opened = os.open(path, os.O_RDONLY)
    try:
        os.fsync(opened)
    finally:
        os.close(opened)
