"""Online change, to the files or to a kept logic, up to the trial."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from wayside.control.declined import Declined
from wayside.files.quantities import SECOND_US
from wayside.runtime import messages
from wayside.runtime.deadlines import monotonic_us
from wayside.runtime.options import SiteFiles
from wayside.runtime.packing import Origin
from wayside.services.compiling import CompileJob, Earlier, compile_in_subprocess
from wayside.services.files_watch import FilesWatch
from wayside.services.logic_files import LogicFiles
from wayside.services.mirror import Mirror

_LOOK_EVERY_S = 0.5
_CYCLE_US, _TRIAL_US = 5 * SECOND_US, 60 * SECOND_US  # a program is slow to send and load
_NO_STATE = "there is no state folder"


class ReloadResult(NamedTuple):
    """What came of a reload or a rollback."""

    diagnostics: str
    declined: str  # empty if it was accepted


class Reloader:
    """Carries out reloads and rollbacks, and watches the files between them."""

    def __init__(
        self, mirror: Mirror, files: SiteFiles, origin: Origin, wiring: bytes, state: Path | None
    ) -> None:
        self._mirror, self._files, self._wiring = mirror, files, wiring
        self._watch = FilesWatch(mirror, files, origin.found)
        self.stored = LogicFiles(mirror, files, state) if state else None
        self._changing = False
        self._turn = asyncio.Lock()  # two compilers at once would take twice the memory
        self._looking: asyncio.Timeout | None = None

    async def keep_watching(self) -> None:
        while True:
            async with self._turn:
                if self.stored:
                    await self.stored.follow_if_due()
                with suppress(TimeoutError):
                    async with asyncio.timeout(None) as self._looking:
                        await self._watch.look()
                self._looking = None
            await asyncio.sleep(_LOOK_EVERY_S)

    async def reload(self, by: str) -> ReloadResult:
        """Raises Declined if another change is under way."""
        async with self._changing_alone():
            diagnostics, found, reload = await self._watch.read(self._wiring, by)
            not_noted = ""
            if found.difference(self._mirror.site):  # before the trial: the power may fail just after it
                not_noted = await self.stored.note_refusal(found) if self.stored else _NO_STATE
            if declined := await self._try(reload):
                advice = "so a start after a power cut may take these files. Put them back"
                warning = not_noted and f". The refusal could not be stored ({not_noted}), {advice}"
                return ReloadResult(diagnostics, f"{declined}{warning}")
            return await self._accepted(diagnostics, reloaded=True)

    async def roll_back(self, name: str | None, by: str) -> ReloadResult:
        """To the logic that is named, or else to the one before. Raises Declined."""
        if self.stored is None:
            raise Declined(_NO_STATE)
        async with self._changing_alone():
            earlier = Earlier(await self.stored.earlier(name), self.stored.running, self._watch.found)
            compiled = await compile_in_subprocess(CompileJob(self._files, self._wiring, by, earlier))
            if declined := await self._try(compiled.reload):
                return ReloadResult("", declined)
            return await self._accepted("", reloaded=False)

    @asynccontextmanager
    async def _changing_alone(self) -> AsyncIterator[None]:
        if self._changing:
            raise Declined("another change is under way")
        self._changing = True
        try:
            if self._looking and not self._looking.expired():
                self._looking.reschedule(0)  # it can look again afterwards
            async with self._turn:
                if self.stored:
                    await self.stored.follow_if_due()  # what runs must be kept before it is replaced
                yield
                if self._watch.update_alarm():  # so that the caller's next command sees it
                    with suppress(Declined):
                        await self._ask(messages.NextCycle(), _CYCLE_US)
        finally:
            self._changing = False

    async def _try(self, reload: messages.Reload | str) -> str:
        """Why it does not take over; empty if it has."""
        if isinstance(reload, str):
            return reload
        try:
            await self._ask(reload, _TRIAL_US)
        except Declined as why:
            return str(why)
        return ""

    async def _accepted(self, diagnostics: str, *, reloaded: bool) -> ReloadResult:
        if self.stored and (warning := await self.stored.follow(reloaded=reloaded)):
            diagnostics = f"{diagnostics}\nwarning: {warning}".strip()
        return ReloadResult(diagnostics, "")

    async def _ask(self, action: messages.Action, timeout_us: int) -> None:
        await self._mirror.ask(action, monotonic_us() + timeout_us, timeout_us)
