"""The first file of an archive: what it is a backup of, and the size and hash of every other file."""

import hashlib
import json
import re
from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from wayside.engine.kinds import EngineKind
from wayside.files.diagnostics import quoted
from wayside.recovery.errors import RecoveryError
from wayside.recovery.state_copy import is_carried

FORMAT = 1
KIND = "wayside backup"
MANIFEST, LADDER, IO_MAP, STATE = "wayside-backup.json", "ladder.yaml", "io_map.yaml", "state"
SHIPPED = "wayside-shipped"  # copies of the circuits and profiles that the site names as wayside:NAME
DRAFT = ".restoring"
RESERVED = (MANIFEST, LADDER, IO_MAP, STATE, SHIPPED, DRAFT)
MAX_FILES, MAX_DEPTH = 10_000, 40
FOREIGN = "it is not a backup that wayside made"


class Start(NamedTuple):
    """What `wayside run` must be given besides the files, and the checksums that it then has."""

    checksum: str
    map_checksum: str
    settings: Mapping[str, str]  # a table is named by its path in the archive
    engine: EngineKind | None
    simulate: bool


class Entry(NamedTuple):
    """One file of the archive."""

    size: int
    sha256: str


class Manifest(NamedTuple):
    """It is JSON, with a hash of its own."""

    made: str  # in ISO 8601
    release: str
    start: Start
    left_out: tuple[str, ...]  # for the user: what the site needs, and the archive does not hold
    files: Mapping[str, Entry]

    def encode(self) -> bytes:
        files = {name: each._asdict() for name, each in self.files.items()}
        content = self._asdict() | {"start": self.start._asdict(), "files": files}
        whole = {"kind": KIND, "format": FORMAT, "sha256": _hash(content), "backup": content}
        return f"{json.dumps(whole, indent=1)}\n".encode()


def decode(data: bytes) -> Manifest:
    """Raises RecoveryError."""
    try:
        whole = json.loads(data)
        if whole["kind"] != KIND:
            raise RecoveryError(FOREIGN)
        if whole["format"] > FORMAT:
            raise RecoveryError(f"it is of format {whole['format']}, which needs a later release of wayside")
        if whole["format"] != FORMAT or whole["sha256"] != _hash(whole["backup"]):
            raise ValueError
        manifest = _from_json(whole["backup"])
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise RecoveryError(f"it is damaged: {MANIFEST} fails its check") from None
    check_names(manifest.files)
    return manifest


def check_names(files: Mapping[str, object]) -> None:
    """Raises RecoveryError for any that would lie outside the folder, or that no backup holds."""
    if len(files) > MAX_FILES:
        raise RecoveryError(f"it holds more than the limit of {MAX_FILES:,} files")
    for name in files:
        parts = name.split("/")
        if {"", ".", ".."} & {*parts} or len(parts) > MAX_DEPTH or re.search(r"[\0\ud800-\udfff]", name):
            raise RecoveryError(f"it names the file {quoted(name)}, which is no plain path within a folder")
        in_a_file = any(str(each) in files for each in PurePosixPath(name).parents)
        is_strange_state = parts[0] == STATE and not is_carried("/".join(parts[1:]))
        if in_a_file or is_strange_state or parts[0] in (MANIFEST, DRAFT):
            raise RecoveryError(f"it names the file {quoted(name)}, which no backup holds")
    if missing := [name for name in (LADDER, IO_MAP) if name not in files]:
        raise RecoveryError(f"it holds no {missing[0]}")


def _from_json(found: Any) -> Manifest:
    start = Start(**found["start"])
    start = start._replace(engine=EngineKind(start.engine) if start.engine else None)
    files = {name: Entry(**each) for name, each in found["files"].items()}
    manifest = Manifest(found["made"], found["release"], start, tuple(found["left_out"]), files)
    texts = [*manifest[:2], *start[:2], *start.settings.values(), *manifest.left_out]
    sizes_fit = all(type(each.size) is int and each.size >= 0 for each in files.values())
    if not (sizes_fit and all(isinstance(each, str) for each in texts)):
        raise ValueError
    return manifest


def _hash(content: object) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()
