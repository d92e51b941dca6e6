"""A probe uses one public surface of an installation, in a folder of its own, and returns what it saw.

`make_fixtures.py` stores what the release shows them, and the tests compare the present code with that.
"""

import json
import shutil
import tarfile
from pathlib import Path

from tests.released.probes import commands, controller, python_api, sites, stored

HOME = Path(__file__).parent.parent
FIXTURES = HOME / "fixtures"
PROBES = {
    probe.__name__: probe
    for probe in (
        commands.options,
        commands.schemas,
        commands.diagnostics,
        commands.json_outputs,
        python_api.python_api,
        sites.checksums,
        sites.scenarios,
        sites.new_sites,
        stored.files,
        stored.record,
        controller.first_run,
        controller.run_on_stored_state,
    )
}


def observe(probe, wayside, folder):
    """Runs a probe among copies of all that a user of the release has stored."""
    shutil.copytree(HOME / "files", folder, dirs_exist_ok=True)
    shutil.copytree(FIXTURES / "stored", folder / "stored")
    with tarfile.open(FIXTURES / "sites.tar.xz") as archive:
        for member in archive:
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(archive.extractfile(member).read())
    return json.loads(json.dumps(probe(wayside, folder)))


def released(name):
    return json.loads((FIXTURES / f"{name}.json").read_text())
