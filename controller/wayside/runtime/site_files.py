"""Reads a site from its files, and notes what they held. Neither long-lived process imports this."""

from pathlib import Path
from typing import NamedTuple

from wayside.files.diagnostics import InputError, Report, render
from wayside.logic.checksum import checksum
from wayside.runtime.files_found import FilesFound, Stamp, stamp_of
from wayside.runtime.options import SiteFiles
from wayside.site.load import load_site
from wayside.site.site import Site


class LoadedFiles(NamedTuple):
    """What came of reading a site's files."""

    diagnostics: str
    site: Site | None  # as the files give it, or None if they have errors
    found: FilesFound


class _StampingStore(dict[str, str]):
    """A report's stored texts, of which there are none.

    They are searched just before any file is opened, even one that turns out to be missing. A stamp taken
    then cannot hide an edit that comes while the site is being read.
    """

    def __init__(self) -> None:
        super().__init__()
        self.stamps: dict[str, Stamp] = {}

    def __contains__(self, path: object) -> bool:
        full_path = str(Path(str(path)).absolute())
        self.stamps.setdefault(full_path, stamp_of(full_path))
        return False


def load_files(files: SiteFiles) -> LoadedFiles:
    report = Report()
    report.stored = store = _StampingStore()
    try:
        site = load_site(files.ladder, files.io_map, files.settings, report)
    except InputError as error:
        return LoadedFiles(str(error), None, FilesFound(store.stamps, problem=first_error(error)))
    found = FilesFound(store.stamps, site.checksum, site.map_checksum, ladder_checksum=checksum(site.program))
    return LoadedFiles(render(report.diagnostics), site, found)


def first_error(error: InputError) -> str:
    first = next(each for each in error.diagnostics if each.code.severity == "error")
    return f"the files have errors: {first.place}: {first.message}"
