"""Reads and packs a site, and starts the scan process with it. That process never imports this."""

import errno
import os
import pickle
import signal
import sys
import tempfile
import zlib
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, NoReturn

from wayside.control.retained import ties_of
from wayside.engine.choice import compile_for
from wayside.logic.program import Program
from wayside.logic.steps import Assign
from wayside.logic.syntax import room_to_recurse
from wayside.record.program_snapshot import pack_program
from wayside.runtime.fallback import fallback_for
from wayside.runtime.kept_logic import Cause
from wayside.runtime.options import STOP_SIGNALS, Machine, SiteFiles
from wayside.runtime.packing import Origin, PackedLogic, PackedSite, pack_wiring
from wayside.runtime.site_files import load_files
from wayside.runtime.state_folder import CannotStart
from wayside.site.site import Site


class ReadResult(NamedTuple):
    """What came of reading a site's files."""

    diagnostics: str
    packed: PackedSite | None  # None if there are errors


def pack(site: Site, origin: Origin | None = None) -> PackedSite:
    """Raises EngineUnavailable."""
    compiled = compile_for(site.program, site.io_map.engine)
    with room_to_recurse():
        program = pickle.dumps(replace(_without_expressions(site.program), ties=ties_of(site)))
        full_program = zlib.compress(pickle.dumps(site.program), 1) if site.io_map.panel else b""
        return PackedSite(
            PackedLogic(program, site.checksum, pack_program(site), full_program, site.map_checksum, origin),
            pickle.dumps(compiled),
            pack_wiring(site),
        )


def _without_expressions(program: Program) -> Program:
    """Once it is compiled, an engine needs only its timers' steps and its rungs' names and places."""
    steps = tuple(step for step in program.steps if not isinstance(step, Assign))
    rungs = tuple(replace(rung, written=(), contacts=(), lowered=()) for rung in program.rungs)
    return replace(program, steps=steps, loops=(), rungs=rungs)


def pack_to_run(site: Site, files: SiteFiles, origin: Origin) -> PackedSite:
    """With `--engine` and `--simulate` applied. Raises EngineUnavailable or PluginError."""
    site = site.with_engine(files.engine)
    return pack(site.on_loopback() if files.simulate else site, origin)


def read_files(files: SiteFiles, state: Path | None = None, by: str = "") -> ReadResult:
    """What a start runs: the files, unless the state folder tells of a rollback or a refused reload.

    Raises CannotStart, EngineUnavailable or PluginError.
    """
    diagnostics, site, found = load_files(files)
    origin = Origin.of_files(files, found, Cause.START, by)
    if state and (fallback := fallback_for(state, origin)):
        site, origin = fallback
    return ReadResult(diagnostics, pack_to_run(site, files, origin) if site else None)


def _nameless_file() -> int:
    """A descriptor that outlives exec. A Python built for an old glibc, as conda's is, lacks memfd_create."""
    if hasattr(os, "memfd_create"):
        return os.memfd_create("wayside", 0)
    with tempfile.TemporaryFile() as file:
        descriptor = os.dup(file.fileno())
    os.set_inheritable(descriptor, True)
    return descriptor


def exec_scan_process(packed: PackedSite, state: Path | None, files: SiteFiles, machine: Machine) -> NoReturn:
    """Starts a new Python under the same process id. Raises CannotStart.

    The command line and the reading of a large site take more memory than running it, and Python does not
    give that back. The original words are passed on only so that `ps` shows them.
    """
    data = pickle.dumps((packed, state, files, machine))
    try:
        handed_over = _nameless_file()
        with os.fdopen(handed_over, "wb", closefd=False) as file:
            file.write(data)
            file.seek(0)
    except OSError as error:
        advice = ". Raise the limit on a file's size with LimitFSIZE in the unit, or ulimit -f"
        raise CannotStart(
            f"cannot pass the compiled site to the scan process, in a temporary file of {len(data):,} bytes: "
            f"{error.strerror}{advice * (error.errno == errno.EFBIG)}"
        ) from None
    sys.stderr.flush()
    signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)  # until they have handlers again
    words = ["-P", "-m", "wayside.runtime", str(handed_over), "wayside", *sys.argv[1:]]
    os.execv(sys.executable, [sys.executable, *words])
