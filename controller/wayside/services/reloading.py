"""Online change, from the files to the trial, with the note that keeps refused logic from starting."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from wayside.control.requests import Declined
from wayside.files.quantities import SECOND_US
from wayside.runtime import messages, refusal_note
from wayside.runtime.deadlines import monotonic_us
from wayside.runtime.files_found import FilesFound
from wayside.runtime.options import SiteFiles
from wayside.runtime.packing import Origin
from wayside.runtime.refusal_note import SitePaths, StoredLogic
from wayside.runtime.state_folder import REFUSED
from wayside.services.files_watch import FilesWatch
from wayside.services.mirror import Mirror

_LOOK_EVERY_S = 0.5
_SLOW_DISK_S = 5
_CYCLE_US, _TRIAL_US = 5 * SECOND_US, 60 * SECOND_US  # a program is slow to send and load


class ReloadResult(NamedTuple):
    """What came of a reload."""

    diagnostics: str
    declined: str  # empty if it was accepted


class Reloader:
    """Carries out reloads, and watches the files between them."""

    def __init__(
        self, mirror: Mirror, files: SiteFiles, origin: Origin, wiring: bytes, state: Path | None
    ) -> None:
        self._mirror, self._files, self._wiring, self._state = mirror, files, wiring, state
        self._watch = FilesWatch(mirror, files, origin.found)
        self._reloading = False
        self._turn = asyncio.Lock()  # two compilers at once would take twice the memory
        self._looking: asyncio.Timeout | None = None
        self._disk = ThreadPoolExecutor(1, "note")  # one, so that a late write cannot follow a removal
        self._note_checked_for: Origin | None = None

    async def keep_watching(self) -> None:
        while True:
            async with self._turn:
                await self._remove_outdated_note()
                with suppress(TimeoutError):
                    async with asyncio.timeout(None) as self._looking:
                        await self._watch.look()
                self._looking = None
            await asyncio.sleep(_LOOK_EVERY_S)

    async def reload(self) -> ReloadResult:
        """Raises Declined if another is under way."""
        if self._reloading:
            raise Declined("another change is under way")
        self._reloading = True
        try:
            if self._looking and not self._looking.expired():
                self._looking.reschedule(0)  # the reload reads the same files
            async with self._turn:
                result = await self._try_files()
                if self._watch.update_alarm():  # so that the caller's next command sees it
                    with suppress(Declined):
                        await self._ask(messages.NextCycle(), _CYCLE_US)
                return result
        finally:
            self._reloading = False

    async def _try_files(self) -> ReloadResult:
        diagnostics, found, reload = await self._watch.read(self._wiring)
        # Before the trial, since the power may fail the moment after it.
        not_noted = await self._note_refusal(found) if found.difference(self._mirror.site) else ""
        try:
            if isinstance(reload, str):
                raise Declined(reload)
            await self._ask(reload, _TRIAL_US)
        except Declined as why:
            advice = "so a start after a power cut may take these files. Put them back"
            warning = not_noted and f". The refusal could not be stored ({not_noted}), {advice}"
            return ReloadResult(diagnostics, f"{why}{warning}")
        if self._state and (cause := await self._on_disk(refusal_note.remove, self._state)):
            warning = (
                f"warning: {self._state / REFUSED} could not be removed ({cause}), "
                "so the earlier logic may start after a power cut"
            )
            diagnostics = f"{diagnostics}\n{warning}".strip()
        return ReloadResult(diagnostics, "")

    async def _ask(self, action: messages.Action, timeout_us: int) -> None:
        await self._mirror.ask(action, monotonic_us() + timeout_us, timeout_us)

    async def _note_refusal(self, found: FilesFound) -> str:
        """Why that failed, if it did."""
        mirror, site = self._mirror, self._mirror.site
        if not (self._state and mirror.origin):
            return "there is no state folder"
        running = StoredLogic(mirror.origin.paths, site.checksum, site.map_checksum, mirror.recorded_program)
        tried_at = SitePaths.of(self._files)
        return await self._on_disk(refusal_note.add_refusal, self._state, running, tried_at, found)

    async def _remove_outdated_note(self) -> None:
        """A reload may have been accepted after the services that asked for it had died or given up."""
        origin, site, state = self._mirror.origin, self._mirror.site, self._state
        if state and origin is not self._note_checked_for:
            self._note_checked_for = origin
            if refusal_note.exists(state):  # most sites never need the thread
                await self._on_disk(refusal_note.remove_unless_of, state, site.checksum, site.map_checksum)

    async def _on_disk(self, work: Callable[..., None], *arguments: object) -> str:
        """Why it failed, if it did. What the disk is too slow for is still done later."""
        done = asyncio.wrap_future(self._disk.submit(work, *arguments))
        try:
            await asyncio.wait_for(asyncio.shield(done), _SLOW_DISK_S)
        except OSError as error:  # which a timeout is too
            return error.strerror or f"the disk has not answered for {_SLOW_DISK_S} s"
        return ""
