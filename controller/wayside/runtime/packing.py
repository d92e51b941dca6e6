"""A site compiled and pickled in parts, so that each process unpacks only what it needs."""

import pickle
import pickletools
import zlib
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from wayside.logic.program import Program
from wayside.runtime.files_found import FilesFound
from wayside.runtime.kept_logic import Cause
from wayside.runtime.options import SiteFiles
from wayside.runtime.stored_logic import SitePaths, StoredLogic
from wayside.site.site import Site


class Origin(NamedTuple):
    """Where logic was read from, and what the files held then. They may hold other logic."""

    paths: SitePaths  # as they were given, and as the recorded texts are named
    found: FilesFound
    cause: Cause = Cause.START
    by: str = ""
    cwd: str = ""

    @classmethod
    def of_files(cls, files: SiteFiles, found: FilesFound, cause: Cause, by: str) -> "Origin":
        origin = cls(SitePaths.of(files), found, cause, by)
        with suppress(OSError):  # full paths work even from a folder that has been removed
            return origin._replace(cwd=str(Path.cwd()))
        return origin

    @classmethod
    def of_stored(cls, logic: StoredLogic, found: FilesFound, cause: Cause, by: str) -> "Origin":
        return cls(logic.paths, found, cause, by, logic.cwd)


class PackedLogic(NamedTuple):
    """A program, pickled ahead of time since that takes a while."""

    program: bytes  # without its expressions
    checksum: str
    recorded: bytes  # the ProgramSnapshot that the record keeps
    full_program: bytes  # with its expressions, compressed; empty unless a panel shows it
    map_checksum: str = ""
    origin: Origin | None = None  # None unless `wayside run` or a reload has read it

    def unpack(self, *, full: bool = False) -> Program:
        data = zlib.decompress(self.full_program) if full and self.full_program else self.program
        program: Program = pickle.loads(data)
        return program


class PackedSite(NamedTuple):
    """A site that is ready to run. Its logic is apart from its map, since a reload replaces only that."""

    logic: PackedLogic
    compiled: bytes
    wiring: bytes


def pack_wiring(site: Site) -> bytes:
    io_map = site.io_map
    plugins = {each.plugin for each in io_map.devices.values()} | {
        each.plugin for each in io_map.services.values()
    }
    outside = [each for each in plugins if not each.is_own]
    # Optimised, it takes half the memory to unpack, and a process never gets all of that back.
    parts = pickletools.optimize(pickle.dumps((io_map, site.devices, site.scada)))
    return pickle.dumps((outside, parts))


def unpack_site(wiring: bytes, logic: PackedLogic, *, full: bool = False) -> Site:
    """The site as it was packed, without its sources. `full` keeps the expressions for a panel.

    Raises PluginError if a driver or service has been uninstalled since.
    """
    outside, parts = pickle.loads(wiring)
    for plugin in outside:
        plugin.load(type)
    io_map, devices, scada = pickle.loads(parts)
    return Site(logic.unpack(full=full), io_map, devices, scada, logic.checksum, None, logic.map_checksum)
