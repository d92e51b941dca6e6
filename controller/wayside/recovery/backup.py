"""Writes the logic that runs, or last ran, and its state folder to an archive."""

import fcntl
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager, suppress
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from wayside.files.atomic import sync_name
from wayside.record.file_format import size_on_disk
from wayside.recovery import archive, private_files
from wayside.recovery.errors import RecoveryError
from wayside.recovery.manifest import IO_MAP, STATE, Manifest, Start, check_names
from wayside.recovery.site_check import has_other_shipped_files, misfit, use_shipped_copies
from wayside.recovery.site_copy import SiteCopy
from wayside.recovery.state_copy import copy_state
from wayside.recovery.yaml_edits import with_entries
from wayside.runtime import kept_logic, rollback_note
from wayside.runtime.kept_logic import History
from wayside.runtime.site_files import load_files
from wayside.runtime.state_folder import ROLLBACK
from wayside.runtime.stored_logic import StoredLogic, UnusableFile
from wayside.runtime.stored_site import load_stored
from wayside.site.site import Site

_WORK = ".wayside-backup-"
_SPARE_BYTES = 5 * 10**6


class Backup(NamedTuple):
    """What was written."""

    manifest: Manifest
    difference: str  # between the files on the disk and the logic in the archive
    damage: list[str]


def back_up(state: Path, target: Path) -> Backup:
    """The target is what it was before, or the whole archive. Raises RecoveryError or OSError."""
    _check_target(target)
    history, logic, site = _last_running(state)
    _check_room(state, target.absolute().parent)
    files = history.files
    with _work_folder(target.absolute().parent) as work, private_files.create(work / "archive") as draft:
        folder, copy = work / "site", SiteCopy(logic, site)
        copy.write(folder)
        start = Start(logic.checksum, logic.map_checksum, copy.settings, files.engine, files.simulate)
        start = _checked(folder, start)
        damage = copy_state(state, folder / STATE)
        paths = private_files.files_in(folder)
        check_names(paths)
        entries = {name: archive.entry_of(path) for name, path in paths.items()}
        made = datetime.now(UTC).isoformat(timespec="seconds")
        manifest = Manifest(made, version("wayside"), start, (*copy.left_out, *damage), entries)
        archive.write(draft, manifest, paths)
        with archive.opened(work / "archive") as written:  # a restore must never be the first to refuse it
            written.check()
        (work / "archive").replace(target)
        sync_name(target.absolute())
    with chdir(logic.cwd if os.access(logic.cwd, os.X_OK) else "/"):  # from where `--set` names a table
        return Backup(manifest, load_files(files).found.difference(site), damage)


def _check_target(target: Path) -> None:
    if not target.absolute().parent.is_dir():
        raise RecoveryError(f"there is no folder {target.parent}")
    if not os.path.lexists(target):
        return
    if target.is_file() and not target.is_symlink():
        with suppress(RecoveryError), archive.opened(target):
            return
        if not target.stat().st_size:
            return
    raise RecoveryError(f"{target} is there already, and is no backup: name a new file")


def _check_room(state: Path, folder: Path) -> None:
    """Beforehand, since a controller on the same disk could store nothing while it was full."""
    needed, free = 2 * size_on_disk(state) + _SPARE_BYTES, shutil.disk_usage(folder).free
    if needed > free:
        raise RecoveryError(f"it needs {needed:,} bytes while it is written, and {folder} has {free:,} free")


def _last_running(state: Path) -> tuple[History, StoredLogic, Site]:
    subject = ""
    try:
        if (history := kept_logic.read_history(state)) is None:
            raise RecoveryError(
                f"no logic is kept in {state}: start a controller with that state folder first"
            )
        last = history.changes[-1].logic
        subject = f"{state / ROLLBACK} "
        rollback = rollback_note.read(state)  # a power cut may have come before the list was written
        subject = ""
        logic = rollback.logic if rollback else kept_logic.read_logic(state, *last)
        subject = f"{kept_logic.path_of(state, logic.checksum, logic.map_checksum)} "
        return history, logic, load_stored(logic)
    except UnusableFile as why:
        raise RecoveryError(f"{subject}{why}") from None


def _checked(folder: Path, start: Start) -> Start:
    """The values of `--set` go into the map if they can, where no start can leave them out."""
    if has_other_shipped_files(folder):
        use_shipped_copies(folder)
    io_map = folder / IO_MAP
    if start.settings:
        text, plain = io_map.read_text("utf-8"), start._replace(settings={})
        io_map.write_text(with_entries(text, "parameters", start.settings), "utf-8")
        if not misfit(folder, plain):
            return plain
        io_map.write_text(text, "utf-8")
    if why := misfit(folder, start):
        raise RecoveryError(f"the site's files cannot be put into one folder: {why}")
    return start


@contextmanager
def _work_folder(parent: Path) -> Iterator[Path]:
    """Beside the archive, so that it can be renamed. What a killed backup left there is removed."""
    for left in parent.glob(f"{_WORK}*"):
        with suppress(OSError), _held(left):
            if left.stat().st_uid == os.geteuid() and any(left.iterdir()):  # an empty one is not yet held
                shutil.rmtree(left)
    try:
        work = Path(tempfile.mkdtemp(prefix=_WORK, dir=parent))
    except OSError as error:
        raise RecoveryError(f"cannot write in {parent}: {error.strerror}") from None
    try:
        with _held(work, wait=True):
            yield work
    finally:
        shutil.rmtree(work, ignore_errors=True)


@contextmanager
def _held(folder: Path, *, wait: bool = False) -> Iterator[None]:
    """Raises OSError if another process holds it."""
    opened = os.open(folder, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
    try:
        try:
            fcntl.flock(opened, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        except OSError:
            if not wait:  # NFS locks no folder, and a backup does without
                raise
        yield
    finally:
        os.close(opened)
