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
    _sync_name(path)


def create_empty(path: Path) -> None:
    """Once it returns, the file is there after a power cut. Raises OSError."""
    path.touch()
    _sync_name(path)


def remove_file(path: Path) -> None:
    """Once it returns, a power cut cannot bring the file back. Raises OSError."""
    path.unlink(missing_ok=True)
    _sync_name(path)


def _sync_name(path: Path) -> None:
    folder = os.open(path.parent, os.O_RDONLY | os.O_DIRECTORY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)
