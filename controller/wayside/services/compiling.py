"""Compiles the files for a reload in a process of its own, so that SCADA is served meanwhile."""

import asyncio
import pickle
import sys
from typing import NamedTuple

from wayside.control.requests import Declined
from wayside.engine.compiled import compile_engine
from wayside.files.diagnostics import InputError, Report, render
from wayside.iomap.site import load_site
from wayside.runtime.messages import Reload, pickled
from wayside.runtime.options import Files


class Found(NamedTuple):
    diagnostics: str
    reload: Reload | None  # None if there are errors


async def compile_apart(files: Files) -> Found:
    pipe = asyncio.subprocess.PIPE
    start = f"from {__name__} import main; main()"
    try:
        process = await asyncio.create_subprocess_exec(sys.executable, "-Pc", start, stdin=pipe, stdout=pipe)
    except OSError as error:
        raise Declined(f"the compiler cannot be started: {error.strerror}") from None
    try:
        output, _ = await process.communicate(pickle.dumps(files))
    finally:
        if process.returncode is None:
            process.kill()
    if process.returncode:
        raise Declined(f"the compiler ended with status {process.returncode}; see the controller's log")
    found: Found = pickle.loads(output)
    return found


def _compile(files: Files) -> Found:
    report = Report()
    try:
        site = load_site(files.ladder, files.io_map, files.settings, report)
    except InputError as error:
        return Found(str(error), None)
    site = site.on_loopback() if files.simulate else site
    reload = Reload(pickled(site), pickled(compile_engine(site.program)))
    return Found(render(report.diagnostics), reload)


def main() -> None:
    pickle.dump(_compile(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
