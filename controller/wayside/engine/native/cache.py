"""The cache of object code. Its code is run as found, so it uses only files that no other user can write.

A cache that cannot be read, trusted or written costs a compilation, and is never an error.
"""

import hashlib
import marshal
import os
import stat
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

_FORMAT = b"wayside native code 2\n"
_DIGEST_BYTES = hashlib.sha256().digest_size
_SUFFIX = ".native"
MAX_FILES = 200
MAX_BYTES = 256 * 2**20


def cache_folder() -> Path:
    base = Path(os.environ.get("XDG_CACHE_HOME", ""))
    return (base if base.is_absolute() else Path.home() / ".cache") / "wayside"


def cached(key: str, build: Callable[[], Sequence[bytes]]) -> Sequence[bytes]:
    """The stored result of `build`, or a new one. `key` is a hex digest of all that it depends on."""
    with _private_folder() as folder:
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


def _is_private(found: os.stat_result) -> bool:
    return found.st_uid == os.geteuid() and not found.st_mode & (stat.S_IWGRP | stat.S_IWOTH)


@contextmanager
def _private_folder() -> Iterator[int | None]:
    """The folder's descriptor, or None. It is held open so that it cannot be swapped after the check."""
    folder = None
    with suppress(OSError, RuntimeError):  # the second is for a user with no home
        path = cache_folder()
        path.mkdir(0o700, parents=True, exist_ok=True)
        folder = os.open(path, os.O_RDONLY | os.O_DIRECTORY)
    try:
        yield folder if folder is not None and _is_private(os.fstat(folder)) else None
    finally:
        if folder is not None:
            os.close(folder)


def _header(key: str, body: bytes) -> bytes:
    return _FORMAT + hashlib.sha256(key.encode() + body).digest()


def _read(folder: int, key: str) -> list[bytes]:
    """The stored objects; none unless the file is intact and was written for this key."""
    opened = os.open(key + _SUFFIX, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK, dir_fd=folder)
    try:
        found = os.fstat(opened)
        if not (stat.S_ISREG(found.st_mode) and _is_private(found) and found.st_size <= MAX_BYTES):
            return []
        header, body = os.read(opened, len(_FORMAT) + _DIGEST_BYTES), os.read(opened, found.st_size)
        if header != _header(key, body):
            return []
        with suppress(OSError):
            os.utime(opened)  # _trim removes the least recently used
    finally:
        os.close(opened)
    return list(marshal.loads(body))


def _write(folder: int, key: str, objects: Sequence[bytes]) -> None:
    body = marshal.dumps(list(objects))
    temporary = f"{key}.{os.urandom(8).hex()}{_SUFFIX}"
    opened = os.open(temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600, dir_fd=folder)
    try:
        with os.fdopen(opened, "wb") as file:
            file.write(_header(key, body) + body)
        os.replace(temporary, key + _SUFFIX, src_dir_fd=folder, dst_dir_fd=folder)
    except BaseException:
        os.unlink(temporary, dir_fd=folder)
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
