"""The retained values in the state folder, with the mark which says that they may be old."""

import shutil
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

import structlog

from wayside.control.retained import Stored, fitting
from wayside.files.atomic import create_empty
from wayside.files.values import Value, format_value
from wayside.runtime import checked_file, retained_file
from wayside.runtime.state_folder import RETAINED, STALE_MARK, CannotStart
from wayside.site.site import Site

log = structlog.get_logger()


class WriteResult(NamedTuple):
    """How one write of the retained values went."""

    error: str
    settled: bool  # they are stored, or else the mark is


class RetainedStore:
    """Loads the retained values at the start. Its other methods wait for the disk."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / RETAINED
        self._mark = folder / STALE_MARK  # empty, so that a full disk can still take it
        self.damage = ""  # the fault to start with
        self.marked = False
        self.on_disk: Stored = {}

    def load(self, site: Site) -> dict[str, Value]:
        """Raises CannotStart if the file may be sound, and cannot be read."""
        try:
            self.marked = self._mark.exists()
            self.on_disk = retained_file.read(self.path)
        except checked_file.Damaged as damage:
            self.damage = f"{self.path} is damaged: {damage}. {self._keep_damaged()}"
        except checked_file.LaterFormat:
            raise CannotStart(f"{self.path} was written by a later release") from None
        except OSError as error:
            raise CannotStart(f"cannot read {self.path}: {error.strerror}") from None
        used, left = fitting(site, self.on_disk)
        for name, why in left.items():
            type, value = self.on_disk[name]
            log.warning("retained value not used", signal=name, value=format_value(value, type), why=why)
        return used

    def _keep_damaged(self) -> str:
        """The file itself stays until a reset, so that a restart does not clear the fault unseen."""
        try:
            written = datetime.fromtimestamp(self.path.stat().st_mtime, UTC)
            aside = self.path.with_suffix(f".damaged-{written:%Y%m%dT%H%M%S.%fZ}.json")
            shutil.copyfile(self.path, aside)
        except OSError as error:
            return f"No copy could be kept ({error.strerror}), and a reset replaces it"
        return f"It is kept as {aside.name}"

    def write(self, values: Stored, keep_mark: bool) -> WriteResult:
        try:
            self._write(values)
        except OSError as error:
            cause = f"cannot store {self.path}: {error.strerror}"
            if self.mark_stale():
                return WriteResult(cause, settled=True)
            return WriteResult(f"{cause}. Nor can the next start be told, so outputs wait", settled=False)
        if self.marked and not keep_mark:
            self.marked = False
            with suppress(OSError):  # a mark too many costs only an alarm
                self._mark.unlink()
        return WriteResult("", settled=True)

    def mark_stale(self) -> bool:
        """False if even that cannot be stored."""
        try:
            create_empty(self._mark)
        except OSError:
            return False
        finally:
            self.marked = True
        return True

    def _write(self, values: Stored) -> None:
        if not values and not self.path.exists():
            return
        kept = {(name.upper(), type) for name, (type, _) in values.items()}
        if any((name.upper(), type) not in kept for name, (type, _) in self.on_disk.items()):
            # The wrong ladder, started once by mistake, must not wipe a site's counters.
            retained_file.write(self.path.with_suffix(".before-edit.json"), self.on_disk)
        retained_file.write(self.path, values)
        self.on_disk = values
