"""The service: it opens the port, runs the server on it, and does what that asks of the controller."""

import asyncio
import socket
import sys
import time
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path, PurePath

import structlog

from wayside.files.ports import look_up
from wayside.opcua import messages
from wayside.opcua.changes import Changes
from wayside.opcua.messages import DECLINED, DENIED, GOOD, Answer, Identity, Line, Setup
from wayside.opcua.settings import OpcUa
from wayside.opcua.variables import variables_of
from wayside.plugin import Caller, ControllerView, Declined, NotAllowed, Role

_SEND_EVERY_S, _QUIET_S = 0.02, 0.25
_MAX_SILENCE_S = 120  # of the server, whose loading is slow on a small machine

log = structlog.get_logger()


class ServerFailed(Exception):
    """The server's process has ended or hangs. The service is started again, with an alarm."""


async def serve(controller: ControllerView, settings: OpcUa) -> None:
    opened: list[tuple[socket.socket, Identity, frozenset[str] | None]] = []

    async def open_port() -> socket.socket:
        """With a bad key there is no port at all."""
        identity, clients = await asyncio.to_thread(_read_certificates, settings, controller.state_folder)
        address = await asyncio.to_thread(look_up, settings.listen)
        family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
        opened.append((port := socket.create_server(address, family=family), identity, clients))
        return port

    await controller.listen(str(settings.listen), open_port)
    port, identity, clients = opened[0]
    site, title = controller.site, PurePath(controller.site.program.file).stem
    variables = variables_of(controller)
    setup = Setup(
        settings.listen, identity, clients, settings.connections, site.io_map.scan_us, title, variables
    )
    ours, theirs = socket.socketpair()
    with ours:
        with theirs:
            passed = theirs.fileno(), port.fileno()
            words = "-Pm", "wayside.opcua.server", *map(str, passed)
            process = await asyncio.create_subprocess_exec(sys.executable, *words, pass_fds=passed)
        try:
            await _Bridge(controller, Line(*await asyncio.open_connection(sock=ours)), setup).run()
        finally:
            with suppress(ProcessLookupError):
                process.kill()
            await process.wait()


def _read_certificates(settings: OpcUa, state: Path | None) -> tuple[Identity, frozenset[str] | None]:
    from wayside.opcua import certificates  # here in a thread, since it is slow to import

    clients = None if settings.clients is None else certificates.read_clients(settings.clients)
    if settings.certificate and settings.private_key:
        return certificates.read_identity(settings.certificate, settings.private_key), clients
    return certificates.own_identity(state, settings.listen.host), clients


class _Bridge:
    _changes: Changes

    def __init__(self, controller: ControllerView, line: Line, setup: Setup) -> None:
        self._controller, self._line, self._setup = controller, line, setup
        self._callers: dict[int, Caller] = {}  # by the number of the sign-in
        self._is_ready = asyncio.Event()
        self._tasks = asyncio.TaskGroup()

    async def run(self) -> None:
        self._line.send(self._setup)
        try:
            async with self._tasks:
                self._tasks.create_task(self._keep_updating())
                self._tasks.create_task(self._keep_checking())
                await self._keep_answering()
        except ExceptionGroup as errors:  # the alarm needs the cause
            raise errors.exceptions[0] from None

    async def _keep_updating(self) -> None:
        """One update is under way at a time, so a slow server costs this process no more than a quick one."""
        await self._until_ready()
        self._changes = changes = Changes(self._controller)
        while True:
            sent_s = self._send_update()
            await self._until_ready()
            while True:
                await asyncio.sleep(_SEND_EVERY_S)
                changes.look_for_stall()
                if changes or time.monotonic() - sent_s > _QUIET_S:
                    break

    def _send_update(self) -> float:
        self._changes.look_for_stall()
        self._is_ready.clear()
        self._line.send(update := self._changes.take())
        return update.sent_s

    async def _until_ready(self) -> None:
        try:
            async with asyncio.timeout(_MAX_SILENCE_S):
                await self._is_ready.wait()
        except TimeoutError:
            raise ServerFailed(f"its server has not answered for {_MAX_SILENCE_S} s") from None

    async def _keep_checking(self) -> None:
        expires, had_expired = self._setup.identity.expires, None
        while True:
            for number, caller in list(self._callers.items()):
                if not self._controller.holds(caller):
                    del self._callers[number]
                    self._line.send(messages.SignOut(number))
            if (has_expired := datetime.now(UTC) > expires) != had_expired:
                message = f"the server's certificate expired on {expires:%Y-%m-%d}, so clients may refuse it"
                self._controller.alarm(message if has_expired else "", "CERTIFICATE")
                had_expired = has_expired
            await asyncio.sleep(0.5)

    async def _keep_answering(self) -> None:
        while True:
            match message := await self._line.receive():
                case messages.Ready():
                    self._is_ready.set()
                case messages.SignIn():
                    self._tasks.create_task(self._sign_in(message))
                case messages.SignOut(number):
                    self._callers.pop(number, None)
                case messages.Write():
                    self._tasks.create_task(self._write(message))
                case messages.Refusal(client, why):
                    log.warning("OPC UA refused", client=client, why=why)
                case _:
                    raise ServerFailed("its server has ended")
            await asyncio.sleep(0)  # what is already buffered would be read with no turn for the others

    async def _sign_in(self, asked: messages.SignIn) -> None:
        try:
            caller = await self._controller.sign_in(asked.name, asked.password, asked.address)
        except Declined:
            return self._line.send(Answer(asked.number, DENIED))
        self._callers[asked.number] = caller
        return self._line.send(Answer(asked.number, GOOD, may_write=caller.role >= Role.OPERATOR))

    async def _write(self, asked: messages.Write) -> None:
        status = DENIED
        if caller := self._callers.get(asked.sign_in):
            status = await self._status_of_write(asked, caller)
        if status == GOOD:
            self._send_update()  # first, so that a read after the answer shows the write
        self._line.send(Answer(asked.number, status))

    async def _status_of_write(self, asked: messages.Write, caller: Caller) -> str:
        try:
            await self._controller.write(
                asked.values, age_s=time.monotonic() - asked.arrived_s, caller=caller
            )
        except NotAllowed:
            return DENIED
        except Declined:
            return DECLINED if self._controller.live else "BadInvalidState"
        return GOOD
