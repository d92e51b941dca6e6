"""Keeps the alarm SYS.FILES_DIFFER true to the files. They are read again only after one has changed."""

import asyncio
import time

from wayside.control.declined import Declined
from wayside.runtime.files_found import FILES_DIFFER, FilesFound, stamps_of
from wayside.runtime.options import SiteFiles
from wayside.services.compiling import CompileJob, CompileResult, compile_in_subprocess
from wayside.services.mirror import Mirror

_RETRY_S = 60  # after the compiler has failed, perhaps for want of memory


class FilesWatch:
    """Knows what the files hold, and compares that with what runs."""

    def __init__(self, mirror: Mirror, files: SiteFiles, found: FilesFound) -> None:
        """`found` is what they held at some earlier time."""
        self._mirror, self._files, self.found = mirror, files, found
        self._retry_s = 0.0
        self._alarmed: str | None = None  # an earlier services process may have left it either way

    async def look(self) -> None:
        found = self.found
        has_changed = await asyncio.to_thread(stamps_of, found.stamps) != found.stamps
        if has_changed or (found.unread and time.monotonic() > self._retry_s):
            await self.read(None)
        self.update_alarm()

    async def read(self, wiring: bytes | None, by: str = "") -> CompileResult:
        """Reads the files now. Given the running `wiring`, it also compiles them for a reload."""
        stamps = await asyncio.to_thread(stamps_of, self.found.stamps)
        try:
            result = await compile_in_subprocess(CompileJob(self._files, wiring, by))
        except Declined as why:
            unread = FilesFound(stamps, problem=f"the files cannot be compared: {why}", unread=True)
            result, self._retry_s = CompileResult("", unread, str(why)), time.monotonic() + _RETRY_S
        self.found = result.found
        return result

    def update_alarm(self) -> bool:
        """True if that may have changed it."""
        was, self._alarmed = self._alarmed, self.found.difference(self._mirror.site)
        if self._alarmed != was:
            self._mirror.alarm(FILES_DIFFER, self._alarmed)
        return self._alarmed != was
