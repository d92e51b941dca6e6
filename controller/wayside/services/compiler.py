"""The short-lived process that reads a site's files for the services: see `compiling`."""

import os
import pickle
import sys
from contextlib import suppress

from wayside.control import change
from wayside.control.declined import Declined
from wayside.discovery import PluginError
from wayside.engine.kinds import EngineUnavailable
from wayside.runtime.kept_logic import Cause
from wayside.runtime.messages import Reload
from wayside.runtime.packing import Origin, unpack_site
from wayside.runtime.site_files import load_files
from wayside.runtime.stored_logic import UnusableFile
from wayside.services.compiling import CompileJob, CompileResult, Earlier
from wayside.site.site import Site


def _compile(job: CompileJob) -> CompileResult:
    if job.earlier:
        return _compile_earlier(job, job.earlier)
    diagnostics, site, found = load_files(job.files)
    if job.wiring is None:
        return CompileResult("", found, "they were only read")
    if site is None:
        return CompileResult(diagnostics, found, "the files have errors")
    origin = Origin.of_files(job.files, found, Cause.RELOAD, job.by)
    return CompileResult(diagnostics, found, _change_to(site, origin, job))


def _compile_earlier(job: CompileJob, earlier: Earlier) -> CompileResult:
    from wayside.runtime.stored_site import load_stored

    try:
        site = load_stored(earlier.logic, earlier.running)
    except UnusableFile as why:
        return CompileResult("", earlier.found, f"the file of {earlier.logic.checksum} {why}")
    origin = Origin.of_stored(earlier.logic, earlier.found, Cause.ROLLBACK, job.by)
    return CompileResult("", earlier.found, _change_to(site, origin, job))


def _change_to(site: Site, origin: Origin, job: CompileJob) -> Reload | str:
    from wayside.runtime.launch import pack_to_run  # reading alone is quicker without it

    assert job.wiring
    try:
        packed = pack_to_run(site, job.files, origin)
        running, new = (change.fixed(unpack_site(each, packed.logic)) for each in (job.wiring, packed.wiring))
        change.require_same(running, new)
    except (Declined, EngineUnavailable, PluginError) as why:
        return str(why)
    return Reload(packed.logic, packed.compiled)


def main() -> None:
    """If the services have died meanwhile, it ends without a word."""
    try:
        job = pickle.load(sys.stdin.buffer)
    except (EOFError, pickle.UnpicklingError):
        return
    to_services = os.dup(sys.stdout.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a plug-in prints must not get into the result
    result = _compile(job)
    with suppress(BrokenPipeError), os.fdopen(to_services, "wb") as output:
        pickle.dump(result, output)
