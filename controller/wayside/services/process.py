"""The services process from start to stop. It lives exactly as long as its channel."""

import asyncio
import signal
import socket
from functools import partial
from importlib import import_module
from pathlib import Path

import structlog

from wayside.discovery import PluginError
from wayside.runtime.channel import MAX_BACKLOG_BYTES, Channel
from wayside.runtime.logs import LogWriter
from wayside.runtime.messages import Alive, Loaded, Setup
from wayside.services.commands import Commands
from wayside.services.control_socket import ControlSocket
from wayside.services.controller_view import keep_serving
from wayside.services.mirror import RETRY_S, TICK_S, Mirror
from wayside.services.panel import MISSING
from wayside.services.recorder import Recorder
from wayside.services.reloading import Reloader
from wayside.site.panel import PanelSettings

_MAX_OPENING_S = 5  # how long the commands wait for the other services' ports

log = structlog.get_logger()


def main(end: socket.socket) -> int:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTTOU, signal.SIG_IGN)  # to a terminal, this is a background job
    end.set_inheritable(False)
    writer = LogWriter()
    try:
        asyncio.run(_Services(writer).run(end))
    finally:
        writer.finish()
    return 0


class _Services:
    _mirror: Mirror
    _commands: Commands
    _state: Path | None

    def __init__(self, writer: LogWriter) -> None:
        self._writer = writer
        self._closed = asyncio.Event()
        self._channel = Channel(self._receive, self._closed.set)
        self._set_up = asyncio.Event()
        self._recorder: Recorder | None = None
        self._reloader: Reloader | None = None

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
            serving.cancel()
            if self._recorder:
                self._recorder.finish()

    async def _serve(self) -> None:
        await self._set_up.wait()
        mirror = self._mirror
        await mirror.ready.wait()
        self._channel.send(Loaded())
        async with asyncio.TaskGroup() as tasks:
            for name in mirror.site.io_map.services:
                tasks.create_task(keep_serving(mirror, name))
            if panel := mirror.site.io_map.panel:
                tasks.create_task(self._open_panel(panel))
            tasks.create_task(self._keep_ticking())
            if self._recorder:
                tasks.create_task(self._recorder.keep_writing())
            if self._reloader:
                tasks.create_task(self._reloader.keep_watching())
            # The control socket and the first Alive come last: scripts and systemd take them to mean ready.
            await asyncio.gather(self._ports_tried(), self._record_begun())
            if self._recorder and (state := self._state):
                control = ControlSocket(self._commands, self._recorder)
                tasks.create_task(mirror.listen("control_socket", str(state), partial(control.listen, state)))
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
        while True:
            await asyncio.sleep(TICK_S)
            self._mirror.tick()

    async def _keep_alive(self) -> None:
        await asyncio.sleep(TICK_S)  # for the control socket to open
        while True:
            if self._channel.backlog_bytes < MAX_BACKLOG_BYTES:
                self._channel.send(Alive())
            await asyncio.sleep(1)

    async def _open_panel(self, settings: PanelSettings) -> None:
        self._mirror.opening.add("panel")
        try:  # in a thread, since it takes long enough for SCADA to notice
            module = await asyncio.to_thread(import_module, "wayside.services.panel.server")
        except ImportError:
            self._mirror.alarm("SYS.PANEL", f"there is no panel: {MISSING}")
            return
        finally:
            self._mirror.opening.discard("panel")
        while True:
            try:
                server = module.PanelServer(self._mirror, self._commands, settings, self._state)
            except ValueError as why:
                self._mirror.alarm("SYS.PANEL", f"the panel's token cannot be used: {why}")
                await asyncio.sleep(RETRY_S)
            else:
                await self._mirror.listen("panel", str(settings.listen), server.listen)
                return
