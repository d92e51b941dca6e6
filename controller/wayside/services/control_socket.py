"""The socket in the state folder that `status`, `reset` and the like talk to: a line of JSON each way."""

import asyncio
import json
from contextlib import suppress
from pathlib import Path

from wayside.control.requests import Declined
from wayside.runtime.state_folder import CONTROL_FORMAT, CONTROL_SOCKET
from wayside.services.commands import Commands, Reply
from wayside.services.recorder import Recorder
from wayside.services.unix_server import start_unix_server

_MAX_CALLERS = 16
_MAX_BYTES = 1024 * 1024
_TIMEOUT_S = 10


class ControlSocket:
    """The server on the control socket. It takes one command for each connection."""

    def __init__(self, commands: Commands, recorder: Recorder) -> None:
        self._commands, self._recorder = commands, recorder
        self._callers = 0

    async def listen(self, folder: Path) -> asyncio.Server:
        """A socket that is already there is a dead one's, since the scan process holds the folder's lock."""
        return await start_unix_server(folder / CONTROL_SOCKET, self._serve, _MAX_BYTES)

    async def _serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._callers += 1
        try:
            with suppress(OSError, ValueError, asyncio.CancelledError):
                reply = await self._reply(reader)
                writer.write(json.dumps({"format": CONTROL_FORMAT, **reply}).encode() + b"\n")
                writer.close()
                await asyncio.wait_for(writer.wait_closed(), _TIMEOUT_S)
        finally:
            self._callers -= 1
            if not writer.is_closing() or writer.transport.get_write_buffer_size():
                writer.transport.abort()

    async def _reply(self, reader: asyncio.StreamReader) -> Reply:
        if self._callers > _MAX_CALLERS:
            return {"declined": f"{_MAX_CALLERS} other commands are talking to the controller"}
        line = await asyncio.wait_for(reader.readline(), _TIMEOUT_S)
        try:
            reply = await self._commands.execute(*_parse(line))
        except Declined as why:
            reply = {"declined": str(why)}
        await self._recorder.flush_events()  # the caller's next command may read the record
        return reply


def _parse(line: bytes) -> tuple[str, list[str]]:
    with suppress(ValueError, RecursionError):
        match json.loads(line):
            case {"format": version, "order": str(command), "words": list(words)} if (
                version == CONTROL_FORMAT
            ):
                if all(isinstance(word, str) for word in words):
                    return command, words
    raise Declined("the controller does not understand this command; it may be of another release")
