import re

import pytest

from tests.sim.ground import ROOT

FILES = ("*/multi_crossing*", "ladder/*/*", "sim_plant/*/multi_crossing*", "sim_plant/*/multi_crossing/*")


@pytest.fixture
def edited(tmp_path, write):
    """The folder of a copy of the site with its own circuits, after one change to one of its files."""
    for pattern in FILES:
        for path in ROOT.glob(pattern):
            if path.suffix in (".yaml", ".csv"):
                own = rf"type: {tmp_path}/ladder/circuits/\1.yaml"
                write(path.relative_to(ROOT), re.sub(r"type: wayside:(\w+)", own, path.read_text()))

    def edited(name, old, new):
        text = (tmp_path / name).read_text()
        assert text.count(old) == 1
        write(name, text.replace(old, new))
        return tmp_path

    return edited
