"""Decides whether a start takes the files, or the logic that ran when a reload refused them."""

import os
from pathlib import Path

from wayside.files.diagnostics import InputError, Report
from wayside.record.program_snapshot import unpack_program
from wayside.runtime import refusal_note
from wayside.runtime.files_found import FilesFound
from wayside.runtime.options import SiteFiles
from wayside.runtime.refusal_note import RefusalNote, SitePaths, StoredLogic, UnusableNote
from wayside.runtime.site_files import first_error
from wayside.runtime.state_folder import REFUSED, CannotStart
from wayside.site.load import load_site
from wayside.site.site import Site


def fallback_for(state: Path, files: SiteFiles, found: FilesFound) -> tuple[Site, SitePaths] | None:
    """The last running site with its paths, or None if the files may start. Raises CannotStart."""
    try:
        note = refusal_note.read(state)
        if note and _holds_back(note, SitePaths.of(files), found):
            return _load(note.running), note.running.paths
    except UnusableNote as why:
        raise CannotStart(
            f"{state / REFUSED} {why}. A reload may have refused the files: "
            "make sure that they hold what should run, then delete that note and start again"
        ) from None
    return None


def _holds_back(note: RefusalNote, paths: SitePaths, found: FilesFound) -> bool:
    # Files with errors have no checksum. A mistyped path or `--set` must not start some other logic.
    is_same_site = _resolved(paths) == _resolved(note.tried_at)
    if found.problem:
        return is_same_site
    running = note.running
    if note.unread and is_same_site:
        return not running.has_checksums(found.checksum, found.map_checksum)
    # Each is judged alone, or an edit of the map would let a refused ladder start.
    in_force = running.checksum, running.map_checksum, unpack_program(running.snapshot).logic_checksum
    return any(
        now == then != runs
        for refused in note.refused
        for now, then, runs in zip(found.checksums, refused, in_force, strict=True)
    )


def _resolved(paths: SitePaths) -> SitePaths:
    return paths._replace(ladder=os.path.realpath(paths.ladder), io_map=os.path.realpath(paths.io_map))


def _load(logic: StoredLogic) -> Site:
    """From the stored texts alone. A plug-in that has changed since can make something else of them."""
    sources, (ladder, io_map, settings) = unpack_program(logic.snapshot).sources, logic.paths
    try:
        site = load_site(Path(ladder), Path(io_map), settings, Report(sources.texts, sources.leads))
    except InputError as error:
        raise UnusableNote(
            f"holds the last running logic, which no longer loads ({first_error(error)})"
        ) from None
    if not logic.has_checksums(site.checksum, site.map_checksum):
        raise UnusableNote("holds the last running logic, whose checksum an upgrade has changed")
    return site
