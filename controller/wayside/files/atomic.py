"""Replaces a file so that a power cut leaves either the old one or the new one."""

import os
from pathlib import Path


def replace_file(path: Path, text: str, draft: Path) -> None:
    """`draft` is a free name in the same folder. Raises OSError."""
    with draft.open("w", newline="", encoding="utf-8") as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)
    folder = os.open(path.parent, os.O_RDONLY | os.O_DIRECTORY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)
