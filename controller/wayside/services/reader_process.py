"""Has the record read by another process, since unpacking a busy one would hold SCADA up."""

import asyncio
import json
import sys
from contextlib import suppress
from pathlib import Path

from wayside.control.declined import Declined

_START = "from wayside.services.reader_main import main; main()"
_MAX_BYTES = 16 * 1024 * 1024
_TIMEOUT_S, _IDLE_S = 60, 30


class ReaderProcess:
    """Calls the methods of `reader(state)` there, one at a time. It lives only while it is being asked.

    `reader` names a class, as "module:Class". Arguments and results are JSON, and a result is an object.
    """

    def __init__(self, reader: str, state: Path) -> None:
        self._arguments, self._turn = (reader, str(state)), asyncio.Lock()
        self._process: asyncio.subprocess.Process | None = None
        self._idle: asyncio.TimerHandle | None = None

    async def ask(self, method: str, *arguments: object) -> bytes:
        """The result, still encoded. Raises Declined."""
        question = json.dumps([method, *arguments]).encode() + b"\n"
        await self._turn.acquire()
        # If the browser gives up, the answer must still be read, or the next would get it.
        exchange = asyncio.create_task(self._exchange(question))
        exchange.add_done_callback(lambda _: self._turn.release())
        answer = await asyncio.shield(exchange)
        if not answer.startswith(b"{"):
            raise Declined(json.loads(answer) if answer else "the record's reader has failed; see the log")
        return answer

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            end_process(process)

    async def _exchange(self, question: bytes) -> bytes:
        """Empty if the process fails."""
        answer, pipe = b"", asyncio.subprocess.PIPE
        if self._idle:
            self._idle.cancel()
        with suppress(OSError, ValueError):
            process = self._process = self._process or await asyncio.create_subprocess_exec(
                sys.executable, "-Pc", _START, *self._arguments, stdin=pipe, stdout=pipe, limit=_MAX_BYTES
            )
            assert process.stdin and process.stdout
            process.stdin.write(question)
            answer = await asyncio.wait_for(process.stdout.readline(), _TIMEOUT_S)
        if not answer.endswith(b"\n"):
            self.close()
            return b""
        self._idle = asyncio.get_running_loop().call_later(_IDLE_S, self.close)
        return answer


def end_process(process: asyncio.subprocess.Process) -> None:
    """`kill` would leave its pipes to be closed later, when a stop has closed the loop."""
    process._transport.close()  # type: ignore[attr-defined]
