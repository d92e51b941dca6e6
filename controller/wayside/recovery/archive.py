"""The archive: a tar file in gzip, with its manifest first. Nothing in it is trusted until it is checked."""

import gzip
import hashlib
import io
import os
import tarfile
import time
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, BinaryIO, cast

from wayside.files.diagnostics import quoted
from wayside.recovery import private_files
from wayside.recovery.errors import RecoveryError
from wayside.recovery.manifest import FOREIGN, MANIFEST, Entry, Manifest, decode

_MAX_MANIFEST_BYTES = 8 * 2**20
_HEADER_BYTES = 64 * 1024  # room for a file's headers, and for what tarfile reads ahead
# The record is compressed already. Only an archive that was made to fill a disk packs better than this.
_ANY_BYTES, _MAX_RATIO = 256 * 2**20, 100
_CHUNK_BYTES = 2**20


def entry_of(path: Path) -> Entry:
    with path.open("rb") as file:
        return Entry(path.stat().st_size, hashlib.file_digest(file, "sha256").hexdigest())


def write(file: BinaryIO, manifest: Manifest, files: Mapping[str, Path]) -> None:
    """It is on the disk when this returns. Raises OSError."""
    with gzip.GzipFile("", "wb", 1, file) as packed, tarfile.open(fileobj=packed, mode="w") as tar:
        listing = manifest.encode()
        tar.addfile(_header(MANIFEST, len(listing)), io.BytesIO(listing))
        for name, path in files.items():
            with path.open("rb") as source:
                tar.addfile(_header(name, manifest.files[name].size), source)
    file.flush()
    os.fsync(file.fileno())


def _header(name: str, size: int) -> tarfile.TarInfo:
    header = tarfile.TarInfo(name)
    header.size, header.mode, header.mtime = size, 0o600, int(time.time())
    return header


class _Metered:
    """A stream that gives only as much as has been allowed, since tarfile reads a header of any size."""

    def __init__(self, stream: io.BufferedIOBase) -> None:
        self._stream, self._left = stream, _HEADER_BYTES

    def allow(self, size: int) -> None:
        self._left = size + _HEADER_BYTES

    def read(self, size: int) -> bytes:
        data = self._stream.read(size)
        self._left -= len(data)
        if self._left < 0:
            raise RecoveryError("it holds more than its list of files says")
        return data


class Archive:
    """An archive that is read once, from its start. Its methods raise RecoveryError."""

    def __init__(self, tar: tarfile.TarFile, stream: _Metered, packed_bytes: int) -> None:
        self._tar, self._stream = tar, stream
        first = tar.next()
        if not (first and first.name == MANIFEST and first.size <= _MAX_MANIFEST_BYTES):
            raise RecoveryError(FOREIGN)
        self.manifest = decode(self._open(first).read())
        self.size = sum(each.size for each in self.manifest.files.values())
        if self.size > _ANY_BYTES + _MAX_RATIO * packed_bytes:
            raise RecoveryError(f"it would unpack to {self.size:,} bytes, which no backup of its size does")

    def check(self) -> None:
        self.unpack(None)

    def unpack(self, folder: Path | None) -> None:
        expected = dict(self.manifest.files)
        while member := self._tar.next():
            source, entry = self._open(member), expected.pop(member.name, None)
            if entry is None:
                raise RecoveryError(f"it holds {quoted(member.name)}, which is not in its list of files")
            if member.size != entry.size or _copy(source, folder and folder / member.name) != entry.sha256:
                raise RecoveryError(f"it is damaged: {quoted(member.name)} fails its hash")
        while self._stream.read(_HEADER_BYTES // 8):  # gzip's own check comes at the end
            pass
        if expected:
            raise RecoveryError(f"it is damaged: {quoted(next(iter(expected)))} is missing")

    def _open(self, member: tarfile.TarInfo) -> IO[bytes]:
        if member.type != tarfile.REGTYPE or member.issparse():
            raise RecoveryError(f"it holds {quoted(member.name)}, which is a link or no plain file")
        self._stream.allow(member.size)
        return cast(IO[bytes], self._tar.extractfile(member))


def _copy(source: IO[bytes], target: Path | None) -> str:
    """Gives the hash."""
    digest = hashlib.sha256()
    with private_files.create(target) if target else Path(os.devnull).open("wb") as file:
        while chunk := source.read(_CHUNK_BYTES):
            digest.update(chunk)
            file.write(chunk)
    return digest.hexdigest()


@contextmanager
def opened(path: Path) -> Iterator[Archive]:
    """Raises RecoveryError or OSError."""
    if not path.is_file():
        raise RecoveryError("it is not a file")
    with path.open("rb") as file:
        if file.read(2) != b"\x1f\x8b":
            raise RecoveryError(FOREIGN if file.tell() else "it is empty")
        file.seek(0)
        stream = _Metered(gzip.GzipFile(fileobj=file))
        try:
            with tarfile.open(fileobj=cast(IO[bytes], stream), mode="r|") as tar:
                yield Archive(tar, stream, path.stat().st_size)
        except EOFError:
            raise RecoveryError("it is cut short") from None
        except (tarfile.TarError, gzip.BadGzipFile, zlib.error, ValueError, RecursionError) as error:
            raise RecoveryError(f"it is damaged, or is not a backup ({error})") from None
