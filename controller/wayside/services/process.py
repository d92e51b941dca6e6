"""The services process from start to stop. It lives exactly as long as its channel."""

import asyncio
import gc
import signal
import socket
import sys
from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path

import structlog

from wayside.discovery import PluginError
from wayside.runtime.channel import MAX_BACKLOG_BYTES, MAX_FINISHING_S, Channel
from wayside.runtime.logs import LogWriter
from wayside.runtime.messages import Alive, Loaded, Setup
from wayside.runtime.open_files import Claim
from wayside.services.attempt import Attempt, ServiceInfo, keep_running
from wayside.services.blocking import BlockingGuard, end_process_within
from wayside.services.commands import Commands
from wayside.services.control_socket import ControlSocket
from wayside.services.controller_view import ControllerView
from wayside.services.event_loop import ServicesLoop
from wayside.services.mirror import TICK_S, Mirror
from wayside.services.panel.service import serve_panel
from wayside.services.passing_alarm import PassingAlarm
from wayside.services.recorder import Recorder
from wayside.services.reloading import Reloader
from wayside.site.service import Service

_SWITCH_S = 0.0005  # how long a thread, such as the recorder's, keeps SCADA waiting, at each step
_MAX_OPENING_S = 5  # how long the commands wait for the other services' ports

log = structlog.get_logger()


def main(end: socket.socket) -> int:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTTOU, signal.SIG_IGN)  # to a terminal, this is a background job
    end.set_inheritable(False)
    sys.setswitchinterval(_SWITCH_S)
    writer = LogWriter()
    services = _Services(writer)
    loop = ServicesLoop(services.note_shortage)
    try:
        with asyncio.Runner(loop_factory=lambda: loop):  # it ends what is left, and closes the loop
            loop.run(services.run(end))
    finally:
        writer.finish()
    return 0


class _Services:
    _mirror: Mirror
    _commands: Commands
    _state: Path | None
    _shortage: PassingAlarm

    def __init__(self, writer: LogWriter) -> None:
        self._writer = writer
        self._closed = asyncio.Event()
        self._channel = Channel(self._receive, self._closed.set)
        self._set_up = asyncio.Event()
        self._recorder: Recorder | None = None
        self._reloader: Reloader | None = None

    def note_shortage(self, message: str) -> None:
        self._shortage.set(message)

    def _receive(self, message: object) -> None:
        if isinstance(message, Setup):
            self._writer.start(message.log_level)
            try:
                self._state, self._mirror = message.state, Mirror(self._channel, message)
            except PluginError as why:
                log.error("the services cannot start", cause=f"{why}. Install it again")
                self._channel.close()
                return
            if message.files and (origin := message.logic.origin):
                self._reloader = Reloader(self._mirror, message.files, origin, message.wiring, message.state)
            self._mirror.on_new_program = _freeze_program
            self._shortage = PassingAlarm(self._mirror, "SYS.OPEN_FILES")
            self._commands = Commands(self._mirror, self._reloader)
            if message.state:  # at once, since the first cycles come with this message
                self._recorder = Recorder(self._mirror, message.state)
            self._set_up.set()
        elif self._set_up.is_set():
            self._mirror.receive(message)

    async def run(self, end: socket.socket) -> None:
        await self._channel.open(end)
        async with asyncio.TaskGroup() as tasks:
            serving = tasks.create_task(self._serve())
            await self._closed.wait()
            end_process_within(MAX_FINISHING_S)
            serving.cancel()
            if self._recorder:
                self._mirror.people.audit.catch_up(is_stopping=True)
                self._recorder.finish()

    async def _serve(self) -> None:
        await self._set_up.wait()
        mirror = self._mirror
        await mirror.ready.wait()
        self._channel.send(Loaded())
        self._shortage.clear_later()  # an earlier process may have left it
        async with asyncio.TaskGroup() as tasks:

            def start(service: ServiceInfo, work: Callable[[Attempt], Awaitable[None]]) -> None:
                tasks.create_task(keep_running(mirror, service, work))

            tasks.create_task(self._keep_ticking())
            for name, service in mirror.site.io_map.services.items():
                claim = Claim.STATED if service.connections_needed() else Claim.SPARE
                start(ServiceInfo(name, service.plugin, claim), partial(_serve_plugin, service))
            if panel := mirror.site.io_map.panel:
                start(ServiceInfo("panel"), partial(serve_panel, panel, self._commands, self._state))
            if recorder := self._recorder:
                tasks.create_task(recorder.keep_writing())
            start(ServiceInfo("user_watch"), lambda _: mirror.people.keep_watching())
            if reloader := self._reloader:
                start(ServiceInfo("file_watch"), lambda _: reloader.keep_watching())
            # The control socket and the first Alive come last: scripts and systemd take them to mean ready.
            await asyncio.gather(self._ports_tried(), self._record_begun())
            if recorder and self._state:
                control = ControlSocket(self._commands, recorder, self._state)
                start(ServiceInfo("control_socket", claim=Claim.FIRST), control.serve)
            await self._keep_alive()

    async def _ports_tried(self) -> None:
        for _ in range(round(_MAX_OPENING_S / TICK_S)):
            await asyncio.sleep(TICK_S)  # first, so that each service runs until it waits for something
            if not self._mirror.opening:
                return

    async def _record_begun(self) -> None:
        if self._recorder:
            await self._recorder.flush_events()

    async def _keep_ticking(self) -> None:
        has_outside = any(not each.plugin.is_own for each in self._mirror.site.io_map.services.values())
        guard = BlockingGuard() if has_outside else None
        while True:
            if guard:
                guard.tick()
            await asyncio.sleep(TICK_S)
            self._mirror.tick()

    async def _keep_alive(self) -> None:
        await asyncio.sleep(TICK_S)  # for the control socket to open
        while True:
            if self._channel.backlog_bytes < MAX_BACKLOG_BYTES:
                self._channel.send(Alive())
            await asyncio.sleep(1)


async def _serve_plugin(service: Service, attempt: Attempt) -> None:
    await service.serve(ControllerView(attempt))


def _freeze_program() -> None:
    """Keeps the collector from walking a large program again and again, while SCADA waits."""
    gc.unfreeze()
    gc.collect()
    gc.freeze()
