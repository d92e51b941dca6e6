"""Unpacks an archive into an empty folder, once all of it has been checked."""

import os
import shlex
import shutil
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

import yaml

from wayside.files.atomic import sync, sync_name
from wayside.recovery import archive, private_files
from wayside.recovery.errors import RecoveryError
from wayside.recovery.manifest import DRAFT, IO_MAP, LADDER, SHIPPED, STATE, Manifest, Start
from wayside.recovery.site_check import has_other_shipped_files, misfit, settings_in, use_shipped_copies
from wayside.runtime.state_folder import STALE_MARK


class Restored(NamedTuple):
    """What was restored."""

    manifest: Manifest
    command: str  # that starts it
    uses_copies: bool  # of shipped circuits and profiles, since this release's differ


def restore(source: Path, folder: Path) -> Restored:
    """Raises RecoveryError or OSError, and then leaves the folder as it was."""
    folder = folder.absolute()
    _check_empty(folder)
    with archive.opened(source) as found:
        nearest = next(each for each in (folder, *folder.parents) if each.exists())
        if found.size > (free := shutil.disk_usage(nearest).free):
            raise RecoveryError(f"it needs {found.size:,} bytes, and {nearest} has {free:,} free")
        found.check()
    draft = folder / DRAFT
    with ExitStack() as undo:
        for each in reversed([draft, *draft.parents]):
            if each == draft or not each.is_dir():
                each.mkdir(0o700 if each in (draft, folder) else 0o777)
                undo.callback(shutil.rmtree if each == draft else os.rmdir, each)
        with archive.opened(source) as found:
            found.unpack(draft)
        if not (draft / STATE / STALE_MARK).exists():
            private_files.write(draft / STATE / STALE_MARK, b"")
        uses_copies = _fit_to_this_release(draft, found.manifest)
        _flush(draft)
        # The ladder comes last: what a kill or a power cut leaves must not start without its state.
        for each in sorted(draft.iterdir(), key=lambda each: each.name == LADDER):
            undo.callback(_take_back, each.rename(folder / each.name), each)
            sync_name(folder / each.name)
        undo.pop_all()
    draft.rmdir()
    sync_name(folder)
    return Restored(found.manifest, _command(folder, found.manifest.start), uses_copies)


def _check_empty(folder: Path) -> None:
    if os.path.lexists(folder) and not folder.is_dir():
        raise RecoveryError(f"{folder} is not a folder")
    if (folder / DRAFT).exists():
        raise RecoveryError(f"{folder} holds a restore that has not finished: empty it, and begin again")
    if folder.exists() and any(each.name != "lost+found" for each in folder.iterdir()):
        raise RecoveryError(f"{folder} is not empty")


def _fit_to_this_release(draft: Path, manifest: Manifest) -> bool:
    """True if the site must use the backup's copies of shipped files."""
    why = misfit(draft, manifest.start)
    if why and has_other_shipped_files(draft):
        with suppress(yaml.YAMLError, LookupError, TypeError, AttributeError, ValueError):
            use_shipped_copies(draft)
            why = misfit(draft, manifest.start)
    if why:
        advice = (
            f"Install the plug-ins that the site uses, and wayside {manifest.release}, which made the backup"
        )
        raise RecoveryError(f"its logic cannot be made again here: {why}. {advice}")
    texts = (path for name, path in private_files.files_in(draft).items() if name.endswith((".yaml", ".yml")))
    if any(f"{SHIPPED}/".encode() in path.read_bytes() for path in texts):
        return True
    shutil.rmtree(draft / SHIPPED, ignore_errors=True)
    return False


def _flush(draft: Path) -> None:
    for path in draft.rglob("*"):
        sync(path)


def _take_back(path: Path, to: Path) -> None:
    with suppress(OSError):
        path.rename(to)


def _command(folder: Path, start: Start) -> str:
    words = ["wayside", "run", str(folder / LADDER), str(folder / IO_MAP), "--state", str(folder / STATE)]
    for name, text in settings_in(folder, start).items():
        words += ["--set", f"{name}={text}"]
    words += ["--engine", start.engine] if start.engine else []
    return shlex.join(words + ["--simulate"] * bool(start.simulate))
