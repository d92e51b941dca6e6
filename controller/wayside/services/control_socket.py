"""The socket in the state folder that `status`, `reset` and the like talk to: a line of JSON each way."""

import asyncio
import json
import socket
import struct
from contextlib import suppress
from functools import partial
from pathlib import Path

from wayside.control.declined import Declined
from wayside.discovery import describe_error
from wayside.runtime.state_folder import CONTROL_FORMAT, CONTROL_SOCKET
from wayside.services.attempt import Attempt
from wayside.services.command import Reply
from wayside.services.commands import Commands
from wayside.services.people.caller import Caller, Role
from wayside.services.people.unix_user import COMMAND_LINE, unix_name
from wayside.services.recorder import Recorder
from wayside.services.unix_server import start_unix_server

_MAX_CALLERS = 16
_MAX_BYTES = 1024 * 1024
_TIMEOUT_S = 10


class ControlSocket:
    """The server on the control socket. It takes one command for each connection."""

    def __init__(self, commands: Commands, recorder: Recorder, folder: Path) -> None:
        self._commands, self._recorder, self._folder = commands, recorder, folder
        self._callers = 0
        self._silent: dict[asyncio.StreamWriter, None] = {}  # those yet to give their command, oldest first

    async def serve(self, attempt: Attempt) -> None:
        """A socket that is already there is a dead one's, since the scan process holds the folder's lock."""
        answer = partial(self._answer, attempt)
        open_socket = partial(start_unix_server, self._folder / CONTROL_SOCKET, answer, _MAX_BYTES)
        await attempt.listen(str(self._folder), open_socket, "SYS.CONTROL_SOCKET")

    async def _answer(
        self, attempt: Attempt, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        try:
            with suppress(OSError, ValueError, asyncio.CancelledError):
                caller = _caller(writer)
                reply = await self._reply(attempt, await self._read_line(reader, writer), caller)
                writer.write(json.dumps({"format": CONTROL_FORMAT, **reply}).encode() + b"\n")
                writer.close()
                await asyncio.wait_for(writer.wait_closed(), _TIMEOUT_S)
        finally:
            if not writer.is_closing() or writer.transport.get_write_buffer_size():
                writer.transport.abort()

    async def _read_line(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> bytes:
        """Callers that say nothing make room for one that may."""
        self._silent[writer] = None
        for oldest in list(self._silent)[:-_MAX_CALLERS]:
            oldest.transport.abort()
        try:
            return await asyncio.wait_for(reader.readline(), _TIMEOUT_S)
        finally:
            del self._silent[writer]

    async def _reply(self, attempt: Attempt, line: bytes, caller: Caller) -> Reply:
        if self._callers >= _MAX_CALLERS:
            return {"declined": f"{_MAX_CALLERS} other commands are talking to the controller"}
        self._callers += 1
        try:
            return await self._execute(attempt, line, caller)
        finally:
            self._callers -= 1

    async def _execute(self, attempt: Attempt, line: bytes, caller: Caller) -> Reply:
        try:
            reply = await self._commands.execute(*_parse(line), caller)
        except Declined as why:
            reply = {"declined": str(why)}
        except Exception as error:  # the other commands must still be answered
            attempt.report(error)
            reply = {"declined": f"it failed, and may be half done: {describe_error(error)}"}
        await self._recorder.flush_events()  # the caller's next command may read the record
        return reply


def _caller(writer: asyncio.StreamWriter) -> Caller:
    """Whoever can open the socket can also edit the state folder, so no lower role would hold."""
    layout = struct.Struct("iII")
    peer = writer.get_extra_info("socket").getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, layout.size)
    process, user, _ = layout.unpack(peer)
    return Caller(unix_name(user, process), Role.ENGINEER, COMMAND_LINE)


def _parse(line: bytes) -> tuple[str, list[str]]:
    with suppress(ValueError, RecursionError):
        match json.loads(line):
            case {"format": version, "order": str(command), "words": list(words)} if (
                version == CONTROL_FORMAT
            ):
                if all(isinstance(word, str) for word in words):
                    return command, words
    raise Declined("the controller does not understand this command; it may be of another release")
