"""A site compiled and pickled in parts, so that each process unpacks only what it needs."""

import os
import pickle
import signal
import sys
import zlib
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, NoReturn

from wayside.control import change
from wayside.engine.choice import compile_for
from wayside.engine.compiled import Compiled
from wayside.files.diagnostics import InputError, Report, render
from wayside.files.kinds import Names
from wayside.logic.program import Program
from wayside.logic.steps import Assign
from wayside.logic.syntax import room_to_recurse
from wayside.record.edition import pack_edition
from wayside.runtime.messages import Loaded
from wayside.runtime.options import STOP_SIGNALS, Files, Machine
from wayside.site.site import Site, load_site


class Packed(NamedTuple):
    logic: Loaded
    compiled: bytes
    served: bytes  # for the services: the map without its points, and the SCADA bindings
    scanned: bytes  # for the scan: the same map, and the writable bindings
    plans: dict[str, bytes]
    fixed: bytes  # what a reload may not change

    def unpack(self) -> tuple[Site, Compiled]:
        """All that the scan process needs."""
        io_map, writable = pickle.loads(self.scanned)
        plans = {name: pickle.loads(plan) for name, plan in self.plans.items()}
        site = Site(pickle.loads(self.logic.program), io_map, plans, writable, self.logic.checksum)
        return site, pickle.loads(self.compiled)


class Reading(NamedTuple):
    diagnostics: str
    packed: Packed | None  # None if there are errors


def pack(site: Site) -> Packed:
    scada = site.io_map.scada and replace(site.io_map.scada, points=Names())
    io_map = replace(site.io_map, inputs=Names(), outputs=Names(), scada=scada)
    panel = io_map.panel and replace(io_map.panel, wiring=site.io_map.wiring())
    compiled = compile_for(site.program, site.io_map.engine)
    with room_to_recurse():
        program = pickle.dumps(_without_expressions(site.program))
        whole = zlib.compress(pickle.dumps(site.program), 1) if io_map.panel else b""
        return Packed(
            Loaded(program, site.checksum, pack_edition(site), whole),
            pickle.dumps(compiled),
            pickle.dumps((replace(io_map, panel=panel), site.scada)),
            pickle.dumps((io_map, tuple(each for each in site.scada if each.point.writable))),
            {name: pickle.dumps(plan) for name, plan in site.plans.items()},
            pickle.dumps(change.fixed(site)),
        )


def _without_expressions(program: Program) -> Program:
    """Once it is compiled, an engine needs only its timers' steps and its rungs' names and places."""
    steps = tuple(step for step in program.steps if not isinstance(step, Assign))
    rungs = tuple(replace(rung, written=(), contacts=(), lowered=()) for rung in program.rungs)
    return replace(program, steps=steps, rungs=rungs)


def read_files(files: Files) -> Reading:
    """Raises EngineUnavailable."""
    report = Report()
    try:
        site = load_site(files.ladder, files.io_map, files.settings, report).with_engine(files.engine)
    except InputError as error:
        return Reading(str(error), None)
    return Reading(render(report.diagnostics), pack(site.on_loopback() if files.simulate else site))


def become_the_scan_process(packed: Packed, state: Path | None, files: Files, machine: Machine) -> NoReturn:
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
