"""The scan process at work, from its first cycle to its last write."""

import asyncio
import os
import signal
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

import structlog

from wayside.control.controller import Controller
from wayside.control.failure import Failure, FaultKind
from wayside.control.status import State
from wayside.engine.compiled import Compiled
from wayside.runtime import deadlines, open_files
from wayside.runtime.logic_clock import Speed, WallClock, machine_clock
from wayside.runtime.messages import Setup
from wayside.runtime.options import STOP_SIGNALS, Machine
from wayside.runtime.retained_store import RetainedStore
from wayside.runtime.retained_writer import RetainedWriter
from wayside.runtime.scan_loop import ScanLoop
from wayside.runtime.services_link import ServicesLink
from wayside.runtime.supervisor import Supervisor
from wayside.runtime.systemd import Systemd
from wayside.site.site import Site

Watch = Callable[[Controller, int], None]

log = structlog.get_logger()


class ScanProcess:
    """The controller with its devices, its retained store and its services."""

    def __init__(
        self, site: Site, compiled: Compiled, setup: Setup, machine: Machine, watch: Watch | None
    ) -> None:
        checksums = {"checksum": site.checksum, "map_checksum": site.map_checksum}
        engine = str(site.io_map.engine)
        log.info("starting", ladder=site.program.file, **checksums, engine=engine, pid=os.getpid())
        self._watch = watch
        store = RetainedStore(setup.state) if setup.state else None
        self._controller = Controller(
            site, store.load(site) if store else {}, compiled, has_store=bool(store)
        )
        self._writer = RetainedWriter(store, self._controller) if store else None
        self._controller.alarms.link_us = deadlines.monotonic_us()  # for those that come before a cycle
        self._controller.setpoints.warn_of_unused(site, store.on_disk if store else {})
        if store and store.damage:
            self._controller.fail(store.damage, Failure(FaultKind.RETAINED))
        if store and store.marked:
            why = "the last run could not store its retained values, or they are a backup's"
            self._controller.set_stale(f"{why}, so they may be old")
        if too_low := open_files.raise_limit(site.io_map):  # which the services inherit
            self._controller.alarms.set("SYS.FILE_LIMIT", too_low)
        loader = ThreadPoolExecutor(1, "reload")
        loader.submit(int).result()  # its thread must exist by the time that priorities are set
        self._link = ServicesLink(self._controller, setup, loader)
        self._supervisor = Supervisor(self._link, machine.services, self._on_services_status)
        self._systemd = Systemd()
        self._ready = False
        if not setup.state:
            log.warning("no record is kept: add --state DIR")
        self._state: State | None = None  # after the last cycle

    async def run(self, speed: Speed, origin_us: int | None, wall_clock: WallClock = machine_clock) -> None:
        loop = asyncio.get_running_loop()
        deadlines.freeze_garbage_collector()
        services = asyncio.create_task(self._supervisor.keep_running())
        await self._supervisor.tried.wait()  # or the record would lack the first scan
        scan_loop = ScanLoop(self._controller, speed, origin_us, wall_clock)
        if self._writer:
            self._writer.on_settled = scan_loop.release_soon
        scanning = asyncio.create_task(scan_loop.run(partial(self._after_cycle, scan_loop)))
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
            if self._writer:
                await self._writer.finish()
            await asyncio.wait([services])
            for number in STOP_SIGNALS:  # a second Ctrl-C must not spoil the exit
                loop.remove_signal_handler(number)
                signal.signal(number, signal.SIG_IGN)
            log.info("stopped")

    def _after_cycle(self, scan_loop: ScanLoop, now_us: int, link_us: int) -> None:
        controller = self._controller
        if self._writer:
            self._writer.after_cycle(link_us)
        self._publish()
        if controller.site.io_map.panel:  # only its metrics show them
            self._link.publish_latencies(scan_loop.latencies, link_us)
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
