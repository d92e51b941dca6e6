"""A site compiled and pickled in parts, so that each process unpacks only what it needs."""

import pickle
import zlib
from typing import NamedTuple

from wayside.logic.program import Program
from wayside.site.site import Site


class PackedLogic(NamedTuple):
    """A program, pickled ahead of time since that takes a while."""

    program: bytes  # without its expressions
    checksum: str
    recorded: bytes  # the ProgramSnapshot that the record keeps
    full_program: bytes  # with its expressions, compressed; empty unless a panel shows it

    def unpack(self, *, full: bool = False) -> Program:
        data = zlib.decompress(self.full_program) if full and self.full_program else self.program
        program: Program = pickle.loads(data)
        return program


class PackedSite(NamedTuple):
    """A site that is ready to run. Its logic is apart from its map, since a reload replaces only that."""

    logic: PackedLogic
    compiled: bytes
    wiring: bytes


def unpack_site(wiring: bytes, logic: PackedLogic, *, full: bool = False) -> Site:
    """The site as it was packed, without its sources. `full` keeps the expressions for a panel."""
    io_map, devices, scada = pickle.loads(wiring)
    return Site(logic.unpack(full=full), io_map, devices, scada, logic.checksum)
