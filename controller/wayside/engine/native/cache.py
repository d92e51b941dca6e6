"""Object code kept between runs. It is run as it is found, so only what nobody else could write is used.

A cache that cannot be read, trusted or written costs a compilation, and is never an error.
"""

import hashlib
import os
import stat
import struct
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

_FORMAT = b"wayside native code 1\n"
_LENGTH = struct.Struct(">I")
_DIGEST_BYTES = hashlib.sha256().digest_size
_SUFFIX = ".native"
MAX_FILES = 200
MAX_BYTES = 256 * 2**20


def cache_folder() -> Path:
    base = Path(os.environ.get("XDG_CACHE_HOME", ""))
    return (base if base.is_absolute() else Path.home() / ".cache") / "wayside"


def cached(key: str, build: Callable[[], Sequence[bytes]]) -> Sequence[bytes]:
    """`key` is hexadecimal, and covers all on which the result depends."""
    with _own_folder() as folder:
        if folder is None:
            return build()
        with suppress(OSError):
            if found := _read(folder, key):
                return found
        objects = build()
        with suppress(OSError):
            _write(folder, key, objects)
            _trim(folder)
        return objects


def _is_ours_alone(found: os.stat_result) -> bool:
    return found.st_uid == os.geteuid() and not found.st_mode & (stat.S_IWGRP | stat.S_IWOTH)


@contextmanager
def _own_folder() -> Iterator[int | None]:
    """Held open, so that what was examined is what is used."""
    folder = None
    with suppress(OSError, RuntimeError):  # the second is for a user with no home
        path = cache_folder()
        path.mkdir(0o700, parents=True, exist_ok=True)
        folder = os.open(path, os.O_RDONLY | os.O_DIRECTORY)
    try:
        yield folder if folder is not None and _is_ours_alone(os.fstat(folder)) else None
    finally:
        if folder is not None:
            os.close(folder)


def _seal(key: str, body: bytes) -> bytes:
    return _FORMAT + hashlib.sha256(key.encode() + body).digest()


def _read(folder: int, key: str) -> list[bytes]:
    """Nothing, unless the file is whole and was written for this key."""
    opened = os.open(key + _SUFFIX, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK, dir_fd=folder)
    try:
        found = os.fstat(opened)
        if not (stat.S_ISREG(found.st_mode) and _is_ours_alone(found) and found.st_size <= MAX_BYTES):
            return []
        seal, body = os.read(opened, len(_FORMAT) + _DIGEST_BYTES), os.read(opened, found.st_size)
        if seal != _seal(key, body):
            return []
        with suppress(OSError):
            os.utime(opened)  # the longest unused go first
    finally:
        os.close(opened)
    objects, at = [], 0
    while at < len(body):
        start, at = at + _LENGTH.size, at + _LENGTH.size + _LENGTH.unpack_from(body, at)[0]
        objects.append(body[start:at])
    return objects


def _write(folder: int, key: str, objects: Sequence[bytes]) -> None:
    body = b"".join(_LENGTH.pack(len(code)) + code for code in objects)
    draft = f"{key}.{os.urandom(8).hex()}{_SUFFIX}"
    opened = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600, dir_fd=folder)
    try:
        with os.fdopen(opened, "wb") as file:
            file.write(_seal(key, body) + body)
        os.replace(draft, key + _SUFFIX, src_dir_fd=folder, dst_dir_fd=folder)
    except BaseException:
        os.unlink(draft, dir_fd=folder)
        raise


def _trim(folder: int) -> None:
    with os.scandir(folder) as entries:
        kept = [
            (each.stat(follow_symlinks=False), each.name) for each in entries if each.name.endswith(_SUFFIX)
        ]
    total = 0
    for count, (found, name) in enumerate(sorted(kept, key=lambda each: -each[0].st_mtime_ns), 1):
        total += found.st_size
        if count > MAX_FILES or total > MAX_BYTES:
            os.unlink(name, dir_fd=folder)
