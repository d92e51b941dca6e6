"""Keeps the chart's summaries up to date, by a short process of the lowest priority."""

import asyncio
import os
import sys
from contextlib import suppress
from pathlib import Path

import structlog

from wayside.record import summaries
from wayside.services.mirror import Mirror
from wayside.services.reader_process import end_process

_START = "from wayside.services.summariser_main import main; main()"
_LOOK_EVERY_S, _REST_S, _REST_AFTER_FAILURE_S = 20, 10, 300

log = structlog.get_logger()


class Summariser:
    """Runs it when a segment has been closed or the file has gone, and again after a failure."""

    def __init__(self, mirror: Mirror, state: Path) -> None:
        self._mirror, self._state = mirror, state
        self.wanted = asyncio.Event()  # by a chart that has missed a summary: it looks at once

    async def keep_summarising(self) -> None:
        mirror, segments_seen, failure = self._mirror, 0, ""
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(_LOOK_EVERY_S):
                    await self.wanted.wait()
            self.wanted.clear()
            has_gone = not os.access(self._state / summaries.FILE, os.F_OK)
            if failure or has_gone or mirror.segments_begun != segments_seen:
                segments_seen = mirror.segments_begun
                await mirror.update_record()
                logged, failure = failure, await self._run()
                if failure and failure != logged:
                    log.warning("the chart's summaries cannot be made", cause=failure)
                await asyncio.sleep(_REST_AFTER_FAILURE_S if failure else _REST_S)

    async def _run(self) -> str:
        """Why it failed, if it did."""
        arguments = str(self._state), str(self._mirror.site.io_map.record.size_bytes), str(os.getpid())
        try:
            process = await asyncio.create_subprocess_exec(
                sys.executable,
                "-Pc",
                _START,
                *arguments,
                stdin=asyncio.subprocess.DEVNULL,
                stderr=asyncio.subprocess.PIPE,
            )
        except OSError as error:
            return str(error)
        try:
            assert process.stderr
            lines = (await process.stderr.read()).decode(errors="replace").splitlines()
            status = await process.wait()
        finally:
            end_process(process)
        return (lines or [f"its process ended with status {status}"])[-1] if status else ""
