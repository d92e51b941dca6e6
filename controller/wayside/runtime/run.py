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
from wayside.discovery import PLUGIN_ERRORS
from wayside.engine.compiled import Compiled
from wayside.runtime import deadlines, priority
from wayside.runtime.logic_clock import Speed
from wayside.runtime.logs import LogWriter
from wayside.runtime.messages import Setup
from wayside.runtime.options import STOP_SIGNALS, Machine, SiteFiles
from wayside.runtime.packing import PackedSite, unpack_site
from wayside.runtime.retained_store import RetainedStore
from wayside.runtime.scan_loop import ScanLoop
from wayside.runtime.services_link import ServicesLink
from wayside.runtime.state_folder import CONTROL_SOCKET, CannotStart, keep_simulation_apart, locked
from wayside.runtime.supervisor import Supervisor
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
    files: SiteFiles | None = None,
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
    if isinstance(site, Site):
        from wayside.runtime.launch import pack  # `wayside run` has packed it, and does without this

        site = pack(site)
    packed = site
    site, compiled = unpack_site(packed.wiring, packed.logic), pickle.loads(packed.compiled)
    _check(site, state, speed)
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    with ExitStack() as stack:
        if state:
            stack.enter_context(locked(state))
            keep_simulation_apart(state, bool(files and files.simulate))
            stack.callback(_remove, state / CONTROL_SOCKET)
        _check_services(site)
        writer = LogWriter()
        writer.start(log_level)
        stack.callback(writer.finish)
        setup = Setup(state and state.absolute(), files, log_level, packed.wiring, packed.logic)
        process = _ScanProcess(site, compiled, setup, machine, watch)
        del site, compiled  # a reload must be able to free them
        gc.collect()
        priority.return_free_memory()
        if machine.lock_memory:
            priority.lock_memory()
        if machine.priority:
            priority.take_real_time(machine.priority)
        sys.setswitchinterval(_SWITCH_S)
        with asyncio.Runner(loop_factory=deadlines.precise_loop) as runner:
            runner.run(process.run(speed, origin_us))


def _check(site: Site, state: Path | None, speed: Speed) -> None:
    if state is None and (retained := retained_slots(site)):
        slot = retained[0]
        raise CannotStart(
            f"{slot.place}: {slot.key} is retained, which needs a state folder: add --state DIR"
        )
    if speed != 1 and not all(each.is_simulated for each in site.io_map.devices.values()):
        raise CannotStart("only simulated devices can be run on a faster clock")


def _check_services(site: Site) -> None:
    for service in site.io_map.services.values():
        try:
            why = service.cannot_start()
        except PLUGIN_ERRORS as error:
            why = service.plugin.failure(error)
        if why:
            raise CannotStart(why)


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


class _ScanProcess:
    def __init__(
        self, site: Site, compiled: Compiled, setup: Setup, machine: Machine, watch: Watch | None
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
        self._link = ServicesLink(self._controller, setup, loader)
        self._supervisor = Supervisor(self._link, machine.services, self._on_services_status)
        self._systemd = Systemd()
        self._ready = False
        if not setup.state:
            log.warning("no record is kept: add --state DIR")
        self._state: State | None = None  # after the last cycle

    async def run(self, speed: Speed, origin_us: int | None) -> None:
        loop = asyncio.get_running_loop()
        deadlines.freeze_garbage_collector()
        services = asyncio.create_task(self._supervisor.keep_running())
        await self._supervisor.tried.wait()  # or the record would lack the first scan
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
            if self._state is not None:
                self._publish()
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
            self._store.after_cycle(controller, link_us)
        self._publish()
        if self._watch:
            self._watch(controller, now_us)
        self._systemd.feed(link_us)
        if controller.state is not self._state:
            self._state = controller.state
            self._systemd.tell(f"STATUS={controller.state.name.lower()}")
        if not self._link.loading:
            deadlines.collect_garbage()

    def _publish(self) -> None:
        cycle = self._controller.take_cycle()
        self._link.publish(cycle)
        for level, what, facts in cycle.events:
            getattr(log, level)(what, **facts)

    def _on_services_status(self, trouble: str) -> None:
        self._controller.alarms.set("SYS.SERVICES", trouble)
        if not self._ready:  # even without them, or systemd would stop a controller that is scanning
            self._ready = True
            self._systemd.tell("READY=1")
