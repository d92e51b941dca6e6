"""Decides whether a start takes the files, a rollback's logic, or what ran when a reload refused them."""

import os
from pathlib import Path

from wayside.record.program_snapshot import unpack_program
from wayside.runtime import refusal_note, rollback_note
from wayside.runtime.files_found import FilesFound
from wayside.runtime.kept_logic import Cause
from wayside.runtime.packing import Origin
from wayside.runtime.refusal_note import RefusalNote
from wayside.runtime.state_folder import REFUSED, ROLLBACK, CannotStart
from wayside.runtime.stored_logic import SitePaths, UnusableFile
from wayside.runtime.stored_site import load_stored
from wayside.site.site import Site


def fallback_for(state: Path, start: Origin) -> tuple[Site, Origin] | None:
    """The site that starts in place of the files, or None if they may. Raises CannotStart."""
    try:
        if rollback := rollback_note.read(state):
            origin = Origin.of_stored(rollback.logic, start.found, Cause.ROLLBACK, rollback.by)
            return load_stored(rollback.logic), origin
    except UnusableFile as why:
        raise CannotStart(
            f"{state / ROLLBACK} {why}. A rollback has left the files' logic: make sure that they hold "
            f"what should run, then give 'wayside rollback {state} --cancel' and start again"
        ) from None
    try:
        note = refusal_note.read(state)
        if note and _holds_back(note, start.paths, start.found):
            origin = Origin.of_stored(note.running, start.found, Cause.FALLBACK, start.by)
            return load_stored(note.running), origin
    except UnusableFile as why:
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
