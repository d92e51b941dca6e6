"""Keeps the retained values on disk. A thread does the writing, so a slow or full disk holds up no scan."""

import shutil
import threading
from datetime import UTC, datetime
from pathlib import Path

import structlog

from wayside.control.controller import Controller
from wayside.control.retained import Stored, fitting
from wayside.control.status import State
from wayside.files.values import Value, format_value
from wayside.runtime import retained_file
from wayside.runtime.state_folder import RETAINED, CannotStart
from wayside.site.site import Site

ALARM = "SYS.RETAINED"
_EVERY_US = 500_000  # with the time that a write takes, a value is at most a second old
_HUNG_US = 5_000_000
_LAST_WRITE_S = 5

log = structlog.get_logger()


class RetainedStore:
    """Loads the retained values at the start, and stores them as they change."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / RETAINED
        self.damage = ""  # the fault to start with
        self._on_disk: Stored = {}
        self._offered: Stored = {}
        self._error = ""
        self._revision: int | None = None
        self._offered_us = -_EVERY_US
        self._wake, self._idle = threading.Event(), threading.Event()
        self._idle.set()
        threading.Thread(target=self._write_all, name="retained", daemon=True).start()

    def load(self, site: Site) -> dict[str, Value]:
        """Raises CannotStart if the file may be sound, and cannot be read."""
        try:
            self._on_disk = retained_file.read(self._path)
        except retained_file.Damaged as damage:
            self.damage = f"{self._path} is damaged: {damage}. {self._keep_damaged()}"
        except retained_file.LaterFormat:
            raise CannotStart(f"{self._path} was written by a later release") from None
        except OSError as error:
            raise CannotStart(f"cannot read {self._path}: {error.strerror}") from None
        used, left = fitting(site, self._on_disk)
        for name, why in left.items():
            type, value = self._on_disk[name]
            log.warning("retained value not used", signal=name, value=format_value(value, type), why=why)
        return used

    def _keep_damaged(self) -> str:
        """The file itself stays until a reset, so that a restart does not clear the fault unseen."""
        try:
            written = datetime.fromtimestamp(self._path.stat().st_mtime, UTC)
            aside = self._path.with_suffix(f".damaged-{written:%Y%m%dT%H%M%S.%fZ}.json")
            shutil.copyfile(self._path, aside)
        except OSError as error:
            return f"No copy could be kept ({error.strerror}), and a reset replaces it"
        return f"It is kept as {aside.name}"

    def after_cycle(self, controller: Controller, link_us: int) -> None:
        """After each cycle."""
        if controller.state is not State.FAULT:
            self.damage = ""
        if not self._idle.is_set():
            if link_us - self._offered_us > _HUNG_US:
                controller.alarms.set(ALARM, f"the disk is too slow to store {self._path}")
            return
        controller.alarms.set(ALARM, self._error)
        if link_us - self._offered_us >= _EVERY_US and self._offer(controller):
            self._offered_us = link_us

    def finish(self, controller: Controller) -> None:
        stored = self._idle.wait(_LAST_WRITE_S)
        if stored and self._offer(controller):
            stored = self._idle.wait(_LAST_WRITE_S)
        if not stored or self._error:
            log.error("the last retained values are not stored", cause=self._error or "the disk is too slow")

    def _offer(self, controller: Controller) -> bool:
        if self.damage or (controller.retained_revision == self._revision and not self._error):
            return False
        self._revision, values = controller.retained_revision, controller.retained()
        self._offered = {
            slot.key: (slot.type, values[slot.key]) for slot in controller.logic.retained.values()
        }
        self._idle.clear()
        self._wake.set()
        return True

    def _write_all(self) -> None:
        while self._wake.wait():
            self._wake.clear()
            try:
                self._write(self._offered)
                self._error = ""
            except OSError as error:
                self._error = f"cannot store {self._path}: {error.strerror}"
            self._idle.set()

    def _write(self, values: Stored) -> None:
        if not values and not self._path.exists():
            return
        kept = {(name.upper(), type) for name, (type, _) in values.items()}
        if any((name.upper(), type) not in kept for name, (type, _) in self._on_disk.items()):
            # The wrong ladder, started once by mistake, must not wipe a site's counters.
            retained_file.write(self._path.with_suffix(".before-edit.json"), self._on_disk)
        retained_file.write(self._path, values)
        self._on_disk = values
