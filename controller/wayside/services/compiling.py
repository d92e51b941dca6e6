"""Reads and compiles the files in a process of its own, so that SCADA is served meanwhile."""

import asyncio
import pickle
import sys
from contextlib import suppress
from typing import NamedTuple

from wayside.control.declined import Declined
from wayside.runtime.files_found import FilesFound
from wayside.runtime.messages import Reload
from wayside.runtime.options import SiteFiles
from wayside.runtime.stored_logic import StoredLogic

_START = "from wayside.services.compiler import main; main()"


class Earlier(NamedTuple):
    """What a rollback compiles in place of the files."""

    logic: StoredLogic
    running: StoredLogic
    found: FilesFound  # what the files held when they were last read


class CompileJob(NamedTuple):
    """What the compiler is asked for."""

    files: SiteFiles
    wiring: bytes | None  # the running one. With none, the files are only read
    by: str = ""
    earlier: Earlier | None = None


class CompileResult(NamedTuple):
    """What came of compiling the files for a reload."""

    diagnostics: str
    found: FilesFound
    reload: Reload | str  # or why there is none


async def compile_in_subprocess(job: CompileJob) -> CompileResult:
    """Raises Declined if the process fails."""
    pipe = asyncio.subprocess.PIPE
    try:
        process = await asyncio.create_subprocess_exec(sys.executable, "-Pc", _START, stdin=pipe, stdout=pipe)
    except OSError as error:
        raise Declined(f"the compiler cannot be started: {error.strerror}") from None
    try:
        output, _ = await process.communicate(pickle.dumps(job))
    finally:
        if process.returncode is None:
            with suppress(ProcessLookupError):
                process.kill()
            await process.communicate()  # so that its pipes are closed
    if process.returncode:
        raise Declined(f"the compiler ended with status {process.returncode}; see the controller's log")
    try:
        result: CompileResult = pickle.loads(output)
    except Exception as error:  # a mere edit of the files must not end the services
        advice = "After an upgrade of wayside, restart the controller"
        raise Declined(f"the compiler's answer cannot be read ({error!r}). {advice}") from None
    return result
