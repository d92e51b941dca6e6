"""Writes `fixtures/` from a release: `python -m tests.released.make_fixtures WAYSIDE CLONE [PROBE]...`

With no probe named it also makes the stored files anew.
"""

import argparse
import io
import json
import shutil
import tarfile
from pathlib import Path

from tests.released.installation import Installation
from tests.released.probes import FIXTURES, PROBES, observe
from tests.released.probes.controller import STORED_STATE, first_run

# A reload writes the full paths of its files into the record, so the folder has a name that tells nothing.
_FOLDER = Path("/tmp/mill-road")
_SITE_FOLDERS = ("ladder", "io_maps", "sim_plant/layouts", "sim_plant/scenarios")


def archive_sites(clone):
    with tarfile.open(FIXTURES / "sites.tar.xz", "w:xz") as archive:
        for path in sorted(path for top in _SITE_FOLDERS for path in (clone / top).rglob("*.*")):
            member, data = tarfile.TarInfo(str(path.relative_to(clone))), path.read_bytes()
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))


def store_files(wayside, folder):
    stored = FIXTURES / "stored"
    first_run(wayside, folder)
    (stored / "state").mkdir()
    for name in STORED_STATE:
        shutil.copy(folder / "state" / name, stored / "state")
    (stored / "exported.xml").write_text(wayside.run(folder, "export", "relays.yaml").text())
    imported = wayside.run(stored, "import", "exported.xml")
    (stored / "imported.yaml").write_text(imported.text())


def as_text(value, indent=""):
    """JSON with each short part on one line."""
    line, inner = json.dumps(value), indent + " "
    if len(line) <= 160 or not isinstance(value, dict | list):
        return line
    if isinstance(value, dict):
        parts = [f"{inner}{json.dumps(key)}: {as_text(each, inner)}" for key, each in value.items()]
    elif all(len(json.dumps(each)) < 20 for each in value):
        return line
    else:
        parts = [inner + as_text(each, inner) for each in value]
    return f"{line[0]}\n" + ",\n".join(parts) + f"\n{indent}{line[-1]}"


def _in_new_folder(probe, wayside):
    _FOLDER.mkdir()
    try:
        return observe(probe, wayside, _FOLDER)
    finally:
        shutil.rmtree(_FOLDER)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wayside", help="the release's executable, in its virtual environment")
    parser.add_argument("clone", help="a clone of the release")
    parser.add_argument("probes", nargs="*", help=", ".join(PROBES))
    given = parser.parse_args()
    with Installation(given.wayside, given.clone) as wayside:
        if not given.probes:
            shutil.rmtree(FIXTURES, ignore_errors=True)
            (FIXTURES / "stored").mkdir(parents=True)
            archive_sites(wayside.clone)
            _in_new_folder(store_files, wayside)
        for name in given.probes or PROBES:
            (FIXTURES / f"{name}.json").write_text(as_text(_in_new_folder(PROBES[name], wayside)) + "\n")


if __name__ == "__main__":
    main()
