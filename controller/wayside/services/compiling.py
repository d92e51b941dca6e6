"""Compiles the files for a reload in a process of its own, so that SCADA is served meanwhile."""

import asyncio
import pickle
import sys
from typing import NamedTuple

from wayside.control import change
from wayside.control.requests import Declined
from wayside.engine.kinds import EngineUnavailable
from wayside.runtime.messages import Reload
from wayside.runtime.options import Files
from wayside.runtime.packing import read_files, unpack_site


class Found(NamedTuple):
    diagnostics: str
    reload: Reload | str  # or why there is none


async def compile_apart(files: Files, wiring: bytes) -> Found:
    pipe = asyncio.subprocess.PIPE
    start = f"from {__name__} import main; main()"
    try:
        process = await asyncio.create_subprocess_exec(sys.executable, "-Pc", start, stdin=pipe, stdout=pipe)
    except OSError as error:
        raise Declined(f"the compiler cannot be started: {error.strerror}") from None
    try:
        output, _ = await process.communicate(pickle.dumps((files, wiring)))
    finally:
        if process.returncode is None:
            process.kill()
    if process.returncode:
        raise Declined(f"the compiler ended with status {process.returncode}; see the controller's log")
    found: Found = pickle.loads(output)
    return found


def _compile(files: Files, wiring: bytes) -> Found:
    try:
        diagnostics, packed = read_files(files)
    except EngineUnavailable as why:
        return Found("", str(why))
    if packed is None:
        return Found(diagnostics, "the files have errors")
    try:
        running, new = (change.fixed(unpack_site(each, packed.logic)) for each in (wiring, packed.wiring))
        change.require_same(running, new)
    except Declined as why:
        return Found(diagnostics, str(why))
    return Found(diagnostics, Reload(packed.logic, packed.compiled))


def main() -> None:
    pickle.dump(_compile(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
