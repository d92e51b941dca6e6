"""Makes sure that a folder gives the logic of a backup, with nothing outside it but wayside itself."""

import os
from collections.abc import Mapping
from pathlib import Path

from wayside.files.shipped import shipped_root
from wayside.recovery.manifest import IO_MAP, LADDER, SHIPPED, Start
from wayside.recovery.private_files import files_in
from wayside.recovery.yaml_edits import values_in, with_key, with_values
from wayside.runtime.options import SiteFiles
from wayside.runtime.site_files import load_files

_SHIPPED_FOLDERS = {"type": "circuits", "profile": "profiles"}  # by the key that names one


def settings_in(folder: Path, start: Start) -> Mapping[str, str]:
    """The values of `--set`, with a table's full path."""
    tables = files_in(folder)
    return {name: str(folder / text) if text in tables else text for name, text in start.settings.items()}


def misfit(folder: Path, start: Start) -> str:
    """Why the folder does not give that logic; empty if it does."""
    files = SiteFiles(folder / LADDER, folder / IO_MAP, settings_in(folder, start), simulate=False)
    _, site, found = load_files(files)
    if not (site and site.sources):
        return found.problem.replace(f"{folder}/", "")
    if (site.checksum, site.map_checksum) != start[:2]:
        return f"the files give the checksums {site.checksum}/{site.map_checksum}, not {'/'.join(start[:2])}"
    leads = site.sources.leads.items()
    shipped = {Path(path).parent for lead, path in leads if lead.startswith(("wayside:", "profile:"))}
    for name in site.sources.texts:
        is_shipped = any(Path(name).is_relative_to(each) for each in shipped)
        if not (is_shipped or Path(name).resolve().is_relative_to(folder.resolve())):
            return f"the files name {name}, which is outside their folder"
    return ""


def has_other_shipped_files(folder: Path) -> bool:
    """Whether the backup's copies differ from what this release ships."""
    for name, copy in files_in(folder / SHIPPED).items():
        installed = shipped_root() / ("io_maps" if name.startswith("profiles/") else "ladder") / name
        if not installed.is_file() or installed.read_bytes() != copy.read_bytes():
            return True
    return False


def use_shipped_copies(folder: Path) -> None:
    """Makes each wayside:NAME the path of the backup's copy."""
    for name, path in files_in(folder).items():
        if path.suffix.casefold() not in (".yaml", ".yml"):
            continue
        text = old = path.read_bytes().decode(errors="replace")
        copies, changes = os.path.relpath(folder / SHIPPED, path.parent), []
        for value in values_in(text):
            scheme, _, stem = value.text.strip().partition(":")
            if value.key in _SHIPPED_FOLDERS and scheme.casefold() == "wayside":
                changes.append((value, f"{copies}/{_SHIPPED_FOLDERS[value.key]}/{stem.casefold()}.yaml"))
        text = with_values(text, changes)
        if name.startswith(f"{SHIPPED}/circuits/"):
            text = with_key(text, "solve", "once")  # as wayside:NAME implies
        if text != old:
            path.write_bytes(text.encode())
