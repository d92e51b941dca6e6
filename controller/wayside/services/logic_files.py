"""Keeps the state folder true to the logic that runs, so that the right logic starts after a power cut."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

import structlog

from wayside.control.declined import Declined
from wayside.runtime import kept_logic, refusal_note, rollback_note
from wayside.runtime.files_found import FilesFound
from wayside.runtime.kept_logic import Cause
from wayside.runtime.options import SiteFiles
from wayside.runtime.packing import Origin
from wayside.runtime.rollback_note import RollbackNote
from wayside.runtime.stored_logic import SitePaths, StoredLogic, UnusableFile
from wayside.services.mirror import Mirror
from wayside.services.rollback_choice import choose

T = TypeVar("T")
_SLOW_DISK_S, _RETRY_S = 5, 10

log = structlog.get_logger()


class LogicFiles:
    """The notes of a refusal and of a rollback, and the kept logics.

    They follow what runs, not what was asked, since a change may be accepted after the services that asked
    for it have died or given up.
    """

    def __init__(self, mirror: Mirror, files: SiteFiles, state: Path) -> None:
        self._mirror, self._files, self._state = mirror, files, state
        self._disk = ThreadPoolExecutor(1, "note")  # one, so that a late write cannot follow a removal
        self._in_order = asyncio.Lock()
        self._stored_for: Origin | None = None
        self._retry_s, self._logged = 0.0, ""

    @property
    def running(self) -> StoredLogic:
        site, origin = self._mirror.site, self._mirror.origin
        assert origin
        recorded = self._mirror.recorded_program
        return StoredLogic(origin.paths, site.checksum, site.map_checksum, recorded, origin.cwd)

    async def note_refusal(self, found: FilesFound) -> str:
        """Why that failed, if it did."""
        tried_at = SitePaths.of(self._files)
        return await self._failure(refusal_note.add_refusal, self._state, self.running, tried_at, found)

    async def follow_if_due(self) -> None:
        if time.monotonic() >= self._retry_s and (warning := await self.follow()) != self._logged:
            self._logged = warning
            if warning:
                log.warning("the running logic is not stored", cause=warning)

    async def follow(self, *, reloaded: bool = False) -> str:
        """Stores what has not yet been. It gives a warning if that fails."""
        async with self._in_order:
            return await self._follow(reloaded)

    async def _follow(self, reloaded: bool) -> str:
        origin, state = self._mirror.origin, self._state
        if origin is None or (origin is self._stored_for and not reloaded):
            return ""
        logic, warning = self.running, ""
        if cause := await self._failure(_update_notes, state, logic, origin, reloaded):
            warning = (
                f"{state} could not be written ({cause}), so the earlier logic may start after a restart"
            )
        elif cause := await self._failure(
            kept_logic.keep, state, logic, origin.cause, origin.by, self._files
        ):
            warning = f"this logic could not be kept in {state} ({cause})"
        self._stored_for, self._retry_s = (None, time.monotonic() + _RETRY_S) if warning else (origin, 0)
        return warning

    async def earlier(self, name: str | None) -> StoredLogic:
        """The logic for a rollback. Raises Declined."""
        running = self._mirror.site.checksum, self._mirror.site.map_checksum
        try:
            history = await self._on_disk(kept_logic.read_history, self._state)
            chosen = choose(history.changes if history else (), running, name)
            return await self._on_disk(kept_logic.read_logic, self._state, *chosen)
        except (UnusableFile, OSError) as why:
            raise Declined(str(why)) from None

    async def _failure(self, work: Callable[..., None], *arguments: object) -> str:
        try:
            await self._on_disk(work, *arguments)
        except OSError as error:
            return error.strerror or str(error)
        return ""

    async def _on_disk(self, work: Callable[..., T], *arguments: object) -> T:
        """What the disk is too slow for is still done later. Raises OSError."""
        done = asyncio.wrap_future(self._disk.submit(work, *arguments))
        try:
            return await asyncio.wait_for(asyncio.shield(done), _SLOW_DISK_S)
        except TimeoutError:
            raise OSError(f"the disk has not answered for {_SLOW_DISK_S} s") from None


def _update_notes(state: Path, logic: StoredLogic, origin: Origin, reloaded: bool) -> None:
    """The rollback's note comes first: until it is there, the other holds refused files back."""
    if origin.cause is Cause.ROLLBACK:
        rollback_note.write(state, RollbackNote(logic, origin.by))
    elif origin.cause is Cause.RELOAD:
        rollback_note.remove(state)
    if reloaded:
        refusal_note.remove(state)
    else:
        refusal_note.remove_unless_of(state, logic.checksum, logic.map_checksum)
