"""A site compiled and pickled in parts, so that each process unpacks only what it needs."""

import os
import pickle
import signal
import sys
import zlib
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, NoReturn

from wayside.engine.choice import compile_for
from wayside.files.diagnostics import InputError, Report, render
from wayside.logic.program import Program
from wayside.logic.steps import Assign
from wayside.logic.syntax import room_to_recurse
from wayside.record.edition import pack_edition
from wayside.runtime.messages import Loaded
from wayside.runtime.options import STOP_SIGNALS, Files, Machine
from wayside.site.site import Site, load_site


class PackedSite(NamedTuple):
    """A site that is ready to run. Its logic is apart from its map, since a reload replaces only that."""

    logic: Loaded
    compiled: bytes
    wiring: bytes


class ReadResult(NamedTuple):
    """What came of reading a site's files."""

    diagnostics: str
    packed: PackedSite | None  # None if there are errors


def pack(site: Site) -> PackedSite:
    """Raises EngineUnavailable."""
    compiled = compile_for(site.program, site.io_map.engine)
    with room_to_recurse():
        program = pickle.dumps(_without_expressions(site.program))
        whole = zlib.compress(pickle.dumps(site.program), 1) if site.io_map.panel else b""
        return PackedSite(
            Loaded(program, site.checksum, pack_edition(site), whole),
            pickle.dumps(compiled),
            pickle.dumps((site.io_map, site.devices, site.scada)),
        )


def unpack_site(wiring: bytes, logic: Loaded) -> Site:
    """The site as it was packed, without its sources and expressions."""
    io_map, devices, scada = pickle.loads(wiring)
    return Site(pickle.loads(logic.program), io_map, devices, scada, logic.checksum)


def _without_expressions(program: Program) -> Program:
    """Once it is compiled, an engine needs only its timers' steps and its rungs' names and places."""
    steps = tuple(step for step in program.steps if not isinstance(step, Assign))
    rungs = tuple(replace(rung, written=(), contacts=(), lowered=()) for rung in program.rungs)
    return replace(program, steps=steps, rungs=rungs)


def read_files(files: Files) -> ReadResult:
    """Raises EngineUnavailable."""
    report = Report()
    try:
        site = load_site(files.ladder, files.io_map, files.settings, report).with_engine(files.engine)
    except InputError as error:
        return ReadResult(str(error), None)
    return ReadResult(render(report.diagnostics), pack(site.on_loopback() if files.simulate else site))


def become_the_scan_process(
    packed: PackedSite, state: Path | None, files: Files, machine: Machine
) -> NoReturn:
    """Starts Python afresh under the same process id.

    The command line and the reading of a large site take more memory than running it, and Python does not
    give that back. The original words are passed on only so that `ps` shows them.
    """
    handed_over = os.memfd_create("wayside", 0)
    with os.fdopen(handed_over, "wb", closefd=False) as file:
        pickle.dump((packed, state, files, machine), file)
        file.seek(0)
    sys.stderr.flush()
    signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)  # until they have handlers again
    words = ["-P", "-m", "wayside.runtime", str(handed_over), "wayside", *sys.argv[1:]]
    os.execv(sys.executable, [sys.executable, *words])
