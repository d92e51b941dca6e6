"""Sets up the scan process: its checks, its state folder and its claims on the machine."""

import asyncio
import gc
import operator
import pickle
import signal
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

import structlog

from wayside.control.retained import settable_slots
from wayside.discovery import PLUGIN_ERRORS
from wayside.runtime import deadlines, kept_logic, priority, refusal_note
from wayside.runtime.kept_logic import Cause
from wayside.runtime.logic_clock import Speed, WallClock, machine_clock
from wayside.runtime.logs import LogWriter
from wayside.runtime.messages import Setup
from wayside.runtime.options import Machine, SiteFiles
from wayside.runtime.packing import PackedLogic, PackedSite, unpack_site
from wayside.runtime.scan_process import ScanProcess, Watch
from wayside.runtime.state_folder import CONTROL_SOCKET, REFUSED, CannotStart, keep_simulation_apart, locked
from wayside.runtime.stored_logic import StoredLogic
from wayside.site.local_time import time_zone
from wayside.site.site import Site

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
    wall_clock: WallClock = machine_clock,
) -> None:
    """Runs until SIGTERM or SIGINT. It raises CannotStart before it touches any device, or not at all.

    The last four are for simulations: the logic's time is `speed` times the time since `origin_us`,
    `watch` is called after each cycle with that time, and `wall_clock` turns it into calendar time.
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
        _check_devices(site)
        _check_services(site)
        writer = LogWriter()
        writer.start(log_level)
        stack.callback(writer.finish)
        setup = Setup(state and state.absolute(), files, log_level, packed.wiring, packed.logic)
        process = ScanProcess(site, compiled, setup, machine, watch)
        origin = packed.logic.origin
        del site, compiled  # a reload must be able to free them
        gc.collect()
        priority.return_free_memory()
        if machine.lock_memory:
            priority.lock_memory()
        if machine.priority:
            priority.take_real_time(machine.priority)
        sys.setswitchinterval(_SWITCH_S)
        if state and files:
            _keep(state, packed.logic, files)
        if origin and origin.cause is Cause.ROLLBACK:
            log.warning("the logic of a rollback starts, and stands until the next reload", by=origin.by)
        elif origin and origin.cause is Cause.FALLBACK:
            log.warning("the last running logic starts, since a reload had refused the files")
        elif state and origin:  # not sooner, since a start that fails has replaced no logic
            _forget_refusals(state)
        with asyncio.Runner(loop_factory=deadlines.precise_loop) as runner:
            runner.run(process.run(speed, origin_us, wall_clock))
        if state and origin:  # a clean stop, so the next start takes the files
            _forget_refusals(state)


def _check(site: Site, state: Path | None, speed: Speed) -> None:
    if state is None and (retained := settable_slots(site)):
        slot = retained[0]
        raise CannotStart(
            f"{slot.place}: {slot.key} is retained, which needs a state folder: add --state DIR"
        )
    if speed != 1 and not all(each.is_simulated for each in site.io_map.devices.values()):
        raise CannotStart("only simulated devices can be run on a faster clock")
    try:
        if site.io_map.time_zone:  # logic that was kept from an earlier run has not been checked today
            time_zone(site.io_map.time_zone)
    except ValueError as error:
        raise CannotStart(str(error)) from None


def _check_devices(site: Site) -> None:
    for device in site.io_map.devices.values():
        try:
            why = device.cannot_start()
        except PLUGIN_ERRORS as error:
            why = device.plugin.failure(error)
        if why:
            raise CannotStart(why)


def _check_services(site: Site) -> None:
    for service in site.io_map.services.values():
        try:
            why = service.cannot_start()
            operator.index(service.connections_needed())
        except PLUGIN_ERRORS as error:
            why = service.plugin.failure(error)
        if why:
            raise CannotStart(why)


def _keep(state: Path, logic: PackedLogic, files: SiteFiles) -> None:
    """Before it runs. If the disk refuses, the services try again, and say so."""
    if origin := logic.origin:
        stored = StoredLogic(origin.paths, logic.checksum, logic.map_checksum, logic.recorded, origin.cwd)
        with suppress(OSError):
            kept_logic.keep(state, stored, origin.cause, origin.by, files)


def _forget_refusals(state: Path) -> None:
    try:
        refusal_note.remove(state)
    except OSError as error:
        log.error("a file cannot be removed", file=str(state / REFUSED), cause=error.strerror)


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
