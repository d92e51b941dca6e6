"""Each logic that has run, in the state folder: a file for each, and a list of when they took over."""

import re
import time
from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple

from wayside.engine.kinds import EngineKind
from wayside.files.atomic import create_folder
from wayside.runtime.options import SiteFiles
from wayside.runtime.state_folder import KEPT
from wayside.runtime.stored_logic import SitePaths, StoredLogic, UnusableFile, read_stored, write_stored

LIST = "list.json"
MAX_CHANGES, MAX_BYTES = 100, 64 * 2**20
_ALWAYS_KEPT = 2
LOGIC_FILE = re.compile(r"[0-9a-f]+-[0-9a-f]+\.json")


class Cause(StrEnum):
    """How a logic came to run."""

    START = "start"
    RELOAD = "reload"
    ROLLBACK = "rollback"
    FALLBACK = "fallback"  # a start that passed over files which a reload had refused


class Change(NamedTuple):
    """One logic took over from another. A restart with the same logic is no change."""

    checksum: str
    map_checksum: str
    time_us: int
    cause: Cause
    by: str

    @property
    def logic(self) -> tuple[str, str]:
        return self.checksum, self.map_checksum


class History(NamedTuple):
    """The changes, oldest first, and how the controller was last started."""

    changes: tuple[Change, ...]
    files: SiteFiles


def path_of(state: Path, checksum: str, map_checksum: str) -> Path:
    return state / KEPT / f"{checksum}-{map_checksum}.json"


def read_logic(state: Path, checksum: str, map_checksum: str) -> StoredLogic:
    """Raises UnusableFile, with the path in its text."""
    path = path_of(state, checksum, map_checksum)
    try:
        logic = read_stored(path, "logic", StoredLogic.from_json)
    except UnusableFile as why:
        raise UnusableFile(f"{path} {why}") from None
    if logic is None or not logic.has_checksums(checksum, map_checksum):
        raise UnusableFile(f"{path} {'holds other logic than its name says' if logic else 'is missing'}")
    return logic


def read_history(state: Path) -> History | None:
    """None if no logic is kept. Raises UnusableFile, with the path in its text."""
    try:
        return read_stored(state / KEPT / LIST, "history", _from_json)
    except UnusableFile as why:
        raise UnusableFile(f"{state / KEPT / LIST} {why}") from None


def keep(state: Path, logic: StoredLogic, cause: Cause, by: str, files: SiteFiles) -> None:
    """Notes that this logic runs. To say so again changes nothing. Raises OSError."""
    folder = state / KEPT
    create_folder(folder)
    changes = _changes_so_far(state)
    # The logic first, so that the list never names one that a power cut has lost.
    write_stored(path_of(state, logic.checksum, logic.map_checksum), "logic", logic.to_json())
    if not (changes and logic.has_checksums(*changes[-1].logic)):
        changes += (Change(logic.checksum, logic.map_checksum, time.time_ns() // 1000, cause, by),)
    changes = _within_limits(state, changes)
    write_stored(folder / LIST, "history", _to_json(History(changes, files)))
    listed = {path_of(state, *each.logic) for each in changes}
    for path in folder.iterdir():
        if LOGIC_FILE.fullmatch(path.name) and path not in listed:
            path.unlink()


def _changes_so_far(state: Path) -> tuple[Change, ...]:
    try:
        if history := read_history(state):
            return history.changes
    except UnusableFile:
        (state / KEPT / LIST).replace(state / KEPT / "list.unusable.json")
    # Without the list its logics are still sound, and their files tell their order.
    files = [each for each in (state / KEPT).iterdir() if LOGIC_FILE.fullmatch(each.name)]
    found = sorted((each.stat().st_mtime_ns // 1000, *each.stem.partition("-")) for each in files)
    return tuple(Change(logic, io_map, at_us, Cause.START, "unknown") for at_us, logic, _, io_map in found)


def _within_limits(state: Path, changes: tuple[Change, ...]) -> tuple[Change, ...]:
    sizes: dict[tuple[str, str], int] = {}
    for count, each in enumerate(reversed(changes)):
        with suppress(FileNotFoundError):
            sizes[each.logic] = path_of(state, *each.logic).stat().st_size
        if count >= MAX_CHANGES or (len(sizes) > _ALWAYS_KEPT and sum(sizes.values()) > MAX_BYTES):
            return changes[-count:]
    return changes


def _to_json(history: History) -> dict[str, object]:
    files = history.files
    return {
        "changes": [each._asdict() for each in history.changes],
        "files": SitePaths.of(files)._asdict(),
        "simulate": files.simulate,
        "engine": files.engine,
    }


def _from_json(found: Any) -> History:
    changes = tuple(Change(**each | {"cause": Cause(each["cause"])}) for each in found["changes"])
    if not (changes and all(LOGIC_FILE.fullmatch(path_of(Path(), *each.logic).name) for each in changes)):
        raise ValueError
    ladder, io_map, settings = SitePaths(**found["files"])
    engine = found["engine"] and EngineKind(found["engine"])
    return History(changes, SiteFiles(Path(ladder), Path(io_map), settings, found["simulate"], engine))
