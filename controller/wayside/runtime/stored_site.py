"""Makes a site again from stored logic. Neither long-lived process imports this."""

from collections.abc import Mapping
from pathlib import Path

from wayside.files.diagnostics import InputError, Report
from wayside.record.program_snapshot import unpack_program
from wayside.runtime.site_files import first_error
from wayside.runtime.stored_logic import StoredLogic, UnusableFile
from wayside.site.load import load_site
from wayside.site.secrets import opened_files
from wayside.site.site import Site


def load_stored(logic: StoredLogic, running: StoredLogic | None = None) -> Site:
    """From the stored texts alone. A plug-in that has changed since can make something else of them.

    The keys and certificates that it names are sought where the `running` logic has them, since the site
    may have moved. Raises UnusableFile.
    """
    sources, (ladder, io_map, settings) = unpack_program(logic.snapshot).sources, logic.paths
    leads = _moved(sources.leads, unpack_program(running.snapshot).sources.leads if running else {})
    try:
        site = load_site(Path(ladder), Path(io_map), settings, Report(sources.texts, leads))
    except InputError as error:
        raise UnusableFile(f"holds logic that no longer loads ({first_error(error)})") from None
    if not logic.has_checksums(site.checksum, site.map_checksum):
        raise UnusableFile("holds logic whose checksum an upgrade has changed")
    return site


def _moved(leads: Mapping[str, str], running: Mapping[str, str]) -> dict[str, str]:
    in_use = opened_files(running)
    paths, by_name = {each.path for each in in_use}, {each.written: each.path for each in in_use}
    gone = [each for each in opened_files(leads) if each.path not in paths and each.written in by_name]
    return {**leads, **{each.lead: by_name[each.written] for each in gone}}
