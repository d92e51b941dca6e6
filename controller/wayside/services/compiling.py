"""Compiles the files for a reload in a process of its own, so that SCADA is served meanwhile."""

import asyncio
import pickle
import sys
from contextlib import redirect_stdout
from typing import NamedTuple

from wayside.control import change
from wayside.control.requests import Declined
from wayside.discovery import PluginError
from wayside.engine.kinds import EngineUnavailable
from wayside.runtime.launch import read_files
from wayside.runtime.messages import Reload
from wayside.runtime.options import SiteFiles
from wayside.runtime.packing import unpack_site


class CompileResult(NamedTuple):
    """What came of compiling the files for a reload."""

    diagnostics: str
    reload: Reload | str  # or why there is none


async def compile_in_subprocess(files: SiteFiles, wiring: bytes) -> CompileResult:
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
    found: CompileResult = pickle.loads(output)
    return found


def _compile(files: SiteFiles, wiring: bytes) -> CompileResult:
    try:
        diagnostics, packed = read_files(files)
    except EngineUnavailable as why:
        return CompileResult("", str(why))
    if packed is None:
        return CompileResult(diagnostics, "the files have errors")
    try:
        running, new = (change.fixed(unpack_site(each, packed.logic)) for each in (wiring, packed.wiring))
        change.require_same(running, new)
    except (Declined, PluginError) as why:
        return CompileResult(diagnostics, str(why))
    return CompileResult(diagnostics, Reload(packed.logic, packed.compiled))


def main() -> None:
    with redirect_stdout(sys.stderr):  # what a plug-in prints must not get into the result
        result = _compile(*pickle.load(sys.stdin.buffer))
    pickle.dump(result, sys.stdout.buffer)
