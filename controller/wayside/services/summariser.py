"""Keeps the chart's summaries up to date, by a short process of the lowest priority."""

import asyncio
import sys
from contextlib import suppress
from pathlib import Path

import structlog

from wayside.services.mirror import Mirror
from wayside.services.reader_process import end_process

_START = "from wayside.record.summarising import main; main()"
_LOOK_EVERY_S, _REST_S, _REST_AFTER_FAILURE_S = 20, 10, 60

log = structlog.get_logger()


class Summariser:
    """Runs it when a segment has been closed, or a chart has missed a summary."""

    def __init__(self, mirror: Mirror, state: Path) -> None:
        self._mirror, self._state = mirror, state
        self.wanted = asyncio.Event()

    async def keep_summarising(self) -> None:
        mirror, segments_seen, logged = self._mirror, 0, ""
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(_LOOK_EVERY_S):
                    await self.wanted.wait()
            if self.wanted.is_set() or mirror.segments_begun != segments_seen:
                segments_seen = mirror.segments_begun
                await mirror.update_record()
                failure = await self._run()
                if failure and failure != logged:
                    log.warning("the chart's summaries cannot be made", cause=failure)
                logged = failure
                await asyncio.sleep(_REST_AFTER_FAILURE_S if failure else _REST_S)
                self.wanted.clear()

    async def _run(self) -> str:
        """Why it failed, if it did."""
        arguments = str(self._state), str(self._mirror.site.io_map.record.size_bytes)
        pipe = asyncio.subprocess.PIPE
        try:
            process = await asyncio.create_subprocess_exec(
                sys.executable, "-Pc", _START, *arguments, stdin=pipe, stderr=pipe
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
