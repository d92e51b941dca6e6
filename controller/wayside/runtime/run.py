"""The scan process from start to stop."""

import asyncio
import gc
import os
import pickle
import signal
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path

import structlog

from wayside.control.controller import Controller
from wayside.control.retained import retained_slots
from wayside.control.status import State
from wayside.engine.compiled import Compiled
from wayside.runtime import deadlines, priority
from wayside.runtime.logic_clock import Speed
from wayside.runtime.logs import LogWriter
from wayside.runtime.messages import Loaded, Setup
from wayside.runtime.options import STOP_SIGNALS, Files, Machine
from wayside.runtime.packing import PackedSite, pack, unpack_site
from wayside.runtime.retained_store import RetainedStore
from wayside.runtime.scan_loop import ScanLoop
from wayside.runtime.services_link import Liaison
from wayside.runtime.state_folder import CONTROL_SOCKET, CannotStart, keep_simulation_apart, locked
from wayside.runtime.supervision import Supervision
from wayside.runtime.systemd import Systemd
from wayside.site.site import Site

Watch = Callable[[Controller, int], None]
# How long the scan can be kept waiting for the interpreter by one of our own threads.
_SWITCH_S = 0.0002

log = structlog.get_logger()


def run(
    site: Site | PackedSite,
    state: Path | None = None,
    *,
    files: Files | None = None,
    machine: Machine | None = None,
    log_level: str = "info",
    speed: Speed = 1.0,
    origin_us: int | None = None,
    watch: Watch | None = None,
) -> None:
    """Runs until SIGTERM or SIGINT. It raises CannotStart before it touches any device, or not at all.

    The last three are for simulations: the logic's time is `speed` times the time since `origin_us`, and
    `watch` is called after each cycle with that time.
    """
    machine = machine or Machine()
    packed = site if isinstance(site, PackedSite) else pack(site)
    site, compiled = unpack_site(packed.wiring, packed.logic), pickle.loads(packed.compiled)
    _check(site, state, speed)
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    with ExitStack() as stack:
        if state:
            stack.enter_context(locked(state))
            keep_simulation_apart(state, bool(files and files.simulate))
            stack.callback(_remove, state / CONTROL_SOCKET)
        _ask_services(site)
        writer = LogWriter()
        writer.start(log_level)
        stack.callback(writer.finish)
        setup = Setup(state and state.absolute(), files, log_level, packed.wiring)
        process = _ScanProcess(site, compiled, packed.logic, setup, machine, watch)
        del site, compiled  # a reload must be able to free them
        gc.collect()
        priority.return_free_memory()
        if machine.lock_memory:
            priority.lock_memory()
        if machine.priority:
            priority.take_real_time(machine.priority)
        sys.setswitchinterval(_SWITCH_S)
        with asyncio.Runner(loop_factory=deadlines.fine_loop) as runner:
            runner.run(process.run(speed, origin_us))


def _check(site: Site, state: Path | None, speed: Speed) -> None:
    if state is None and (retained := retained_slots(site)):
        slot = retained[0]
        raise CannotStart(
            f"{slot.place}: {slot.key} is retained, which needs a state folder: add --state DIR"
        )
    if speed != 1 and not all(each.is_simulated for each in site.io_map.devices.values()):
        raise CannotStart("only simulated devices can be run on a faster clock")


def _ask_services(site: Site) -> None:
    for service in site.io_map.services.values():
        try:
            why = service.cannot_start()
        except Exception as error:
            why = service.plugin.failure(error)
        if why:
            raise CannotStart(why)


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


class _ScanProcess:
    def __init__(
        self,
        site: Site,
        compiled: Compiled,
        loaded: Loaded,
        setup: Setup,
        machine: Machine,
        watch: Watch | None,
    ) -> None:
        engine = str(site.io_map.engine)
        log.info("starting", ladder=site.program.file, checksum=site.checksum, engine=engine, pid=os.getpid())
        self._watch = watch
        self._store = RetainedStore(setup.state) if setup.state else None
        self._controller = Controller(site, self._store.load(site) if self._store else {}, compiled)
        if self._store and self._store.damage:
            self._controller.fail(self._store.damage)
        loader = ThreadPoolExecutor(1, "reload")
        loader.submit(int).result()  # its thread must exist by the time that priorities are set
        self._liaison = Liaison(self._controller, setup, loaded, loader)
        self._supervision = Supervision(self._liaison, machine.services, self._tell_of_services)
        self._systemd = Systemd()
        self._ready = False
        self._cycled_us: tuple[int, int] | None = None
        if not setup.state:
            log.warning("no record is kept: add --state DIR")
        self._state: State | None = None

    async def run(self, speed: Speed, origin_us: int | None) -> None:
        loop = asyncio.get_running_loop()
        deadlines.set_aside_from_collection()
        services = asyncio.create_task(self._supervision.keep_running())
        await self._supervision.tried.wait()  # or the record would lack the first scan
        scan_loop = ScanLoop(self._controller, speed, origin_us)
        scanning = asyncio.create_task(scan_loop.run(self._after_cycle))
        for number in STOP_SIGNALS:
            loop.add_signal_handler(number, scanning.cancel)
        try:
            with suppress(asyncio.CancelledError):
                await scanning
        finally:
            self._systemd.tell("STOPPING=1")
            self._controller.stop()
            if self._cycled_us:
                self._publish(*self._cycled_us)
            services.cancel()
            await scan_loop.stop()
            if self._store:
                self._store.finish(self._controller)
            await asyncio.wait([services])
            for number in STOP_SIGNALS:  # a second Ctrl-C must not spoil the exit
                loop.remove_signal_handler(number)
                signal.signal(number, signal.SIG_IGN)
            log.info("stopped")

    def _after_cycle(self, now_us: int, link_us: int) -> None:
        controller = self._controller
        if self._store:
            self._store.tend(controller, link_us)
        self._publish(now_us, link_us)
        if self._watch:
            self._watch(controller, now_us)
        self._systemd.feed(link_us)
        if controller.state is not self._state:
            self._state = controller.state
            self._systemd.tell(f"STATUS={controller.state.name.lower()}")
        if not self._liaison.loading:
            deadlines.collect_garbage()

    def _publish(self, now_us: int, link_us: int) -> None:
        self._cycled_us, events = (now_us, link_us), self._controller.take_events()
        self._liaison.publish(now_us, link_us, events)
        for level, what, facts in events:
            getattr(log, level)(what, **facts)

    def _tell_of_services(self, trouble: str) -> None:
        self._controller.alarms.set("SYS.SERVICES", trouble)
        if not self._ready:  # even without them, or systemd would stop a controller that is scanning
            self._ready = True
            self._systemd.tell("READY=1")
