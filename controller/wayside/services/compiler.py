"""The short-lived process that reads a site's files for the services: see `compiling`."""

import os
import pickle
import sys
from contextlib import suppress

from wayside.control import change
from wayside.control.requests import Declined
from wayside.discovery import PluginError
from wayside.engine.kinds import EngineUnavailable
from wayside.runtime.messages import Reload
from wayside.runtime.options import SiteFiles
from wayside.runtime.packing import Origin, unpack_site
from wayside.runtime.refusal_note import SitePaths
from wayside.runtime.site_files import load_files
from wayside.services.compiling import CompileResult


def _compile(files: SiteFiles, wiring: bytes | None) -> CompileResult:
    diagnostics, site, found = load_files(files)
    if wiring is None:
        return CompileResult("", found, "they were only read")
    if site is None:
        return CompileResult(diagnostics, found, "the files have errors")
    from wayside.runtime.launch import pack_to_run  # reading alone is quicker without it

    try:
        packed = pack_to_run(site, files, Origin(SitePaths.of(files), found))
        running, new = (change.fixed(unpack_site(each, packed.logic)) for each in (wiring, packed.wiring))
        change.require_same(running, new)
    except (Declined, EngineUnavailable, PluginError) as why:
        return CompileResult(diagnostics, found, str(why))
    return CompileResult(diagnostics, found, Reload(packed.logic, packed.compiled))


def main() -> None:
    """If the services have died meanwhile, it ends without a word."""
    try:
        files, wiring = pickle.load(sys.stdin.buffer)
    except (EOFError, pickle.UnpicklingError):
        return
    to_services = os.dup(sys.stdout.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a plug-in prints must not get into the result
    result = _compile(files, wiring)
    with suppress(BrokenPipeError), os.fdopen(to_services, "wb") as output:
        pickle.dump(result, output)
