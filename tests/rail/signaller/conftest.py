import tarfile

import pytest

from tests.manual import ROOT
from tests.rail.signaller.box import Box, shipped
from wayside.files.diagnostics import Report
from wayside.rail.design.generate import design
from wayside.rail.routes.derive import read_table


@pytest.fixture(scope="session")
def station_files(tmp_path_factory):
    """The station with one controller, and no link."""
    folder, report = tmp_path_factory.mktemp("station"), Report()
    layout = (ROOT / "sim_plant/layouts/station.yaml").read_text()
    (folder / "layout.yaml").write_text(layout.replace(", controller: next", ""))
    (only,) = design(read_table(folder / "layout.yaml", report), report)
    (folder / "ladder.yaml").write_text(only.ladder)
    (folder / "map.yaml").write_text(f"{only.io_map}layout: layout.yaml\nforces: {{longest: 1h}}\n")
    return folder / "ladder.yaml", folder / "map.yaml"


@pytest.fixture
def station(station_files):
    return Box(*station_files, settle_s=1.5)


@pytest.fixture
def yard():
    return Box(*shipped("yard"))


@pytest.fixture
def released_yard(tmp_path):
    """A user's copy of the first release's yard, whose map has been given its layout."""
    with tarfile.open(ROOT / "tests/released/fixtures/sites.tar.xz") as sites:
        for name in ("ladder/yard.yaml", "io_maps/yard.yaml", "sim_plant/layouts/yard.yaml"):
            (tmp_path / name).parent.mkdir(parents=True)
            (tmp_path / name).write_bytes(sites.extractfile(name).read())
    io_map = tmp_path / "io_maps/yard.yaml"
    io_map.write_text(f"{io_map.read_text()}layout: ../sim_plant/layouts/yard.yaml\n")
    return Box(tmp_path / "ladder/yard.yaml", io_map)
