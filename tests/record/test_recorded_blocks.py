"""A record outlives the Python blocks that ran when it was made."""

import sys

import pytest

from tests.control.rig import site_of
from tests.plugins.conftest import install, put_on_path  # noqa: F401
from tests.record.bench import Recorded, command, values
from tests.record.sites import pulse
from wayside import discovery

LADDER = """
inputs: {A: bool}
outputs: [Q]
rungs:
  - {block: INNER, type: inner.yaml, with: {I: A}}
  - {block: T, type: TON, with: {IN: A, PT: 30ms}}
  - {coil: Q, when: INNER.O and A}
"""
INNER = """format: 1
inputs: [I]
outputs: [O]
rungs:
  - {block: B, type: tally, with: {UP: I, DELAY: 2s}}
  - {coil: O, when: B.COUNT > 36}
"""
MAP = """
devices: {d: {host: 127.0.0.1, watchdog: 1s}}
inputs: {A: {device: d, discrete_input: 0}}
outputs: {Q: {device: d, coil: 0}}
"""
BLOCK = """
from typing import NamedTuple
from wayside.plugin import PythonBlock
class Inputs(NamedTuple):
    UP: bool
    STEP: int = 3
class Outputs(NamedTuple):
    COUNT: int
class State(NamedTuple):
    total: int = 0
def step(inputs, state, now_us):
    total = state[0] + inputs[0] * inputs[1]
    return Outputs(total), State(total)
PLUGIN = PythonBlock(1, Inputs, Outputs, State, {"DELAY": "1s"}, lambda settings: step)
"""
NEXT = BLOCK.replace("PythonBlock(1", "PythonBlock(2").replace("+ inputs", "- inputs")


@pytest.fixture
def change_block(install, write, tmp_path):  # noqa: F811
    """Makes a record with the block, and gives a function that installs another in its place."""
    install("acme", "blocks", "tally", BLOCK)
    write("inner.yaml", INNER)
    rig = Recorded(site_of(write, LADDER, MAP), tmp_path).started()
    pulse(rig, 2)
    rig.contact("d", 0, 1)
    rig.cycle(2).stop()

    def change_block(source):
        (tmp_path / "acme/acme.py").write_text(f"{source}# longer, so that no cached code is used")
        if source is None:
            (tmp_path / "acme/acme-1.dist-info/entry_points.txt").unlink()
        del sys.modules["acme"]
        discovery.installed.cache_clear()

    yield change_block
    sys.modules.pop("acme", None)


def test_a_block_that_is_as_it_was_is_run(change_block, tmp_path):
    done = command("replay", tmp_path)
    assert (done.exit_code, done.stderr) == (0, "")
    change_block(BLOCK.replace("+ inputs", "- inputs"))
    assert "INNER.B.COUNT: recorded 3, replayed -3" in command("replay", tmp_path).stdout


@pytest.mark.parametrize(
    "source",
    [
        NEXT,
        BLOCK.replace("total: int", "sum: int"),
        NEXT.replace("UP", "IN").replace("COUNT", "N"),
        BLOCK.replace("DELAY", "WAIT"),
        "import no_such_module\n",
        None,
    ],
    ids=["version", "state", "ports", "parameters", "broken", "uninstalled"],
)
def test_a_changed_block_is_replayed_from_its_recorded_outputs(change_block, tmp_path, source):
    change_block(source)
    assert values(tmp_path, "Q") == ["0", "1", "0", "1"]
    why = command("why", tmp_path, "Q")
    assert why.exit_code == 0 and "INNER.B.COUNT is 66" in why.stdout and "worked out by TALLY" in why.stdout
    done = command("replay", tmp_path)
    assert (done.exit_code, done.stdout) == (0, "43 scans replayed: every signal is as recorded\n")
    assert (
        done.stderr
        == "wayside: the block TALLY may have changed or is gone, so its recorded outputs stand in\n"
    )
    assert command("replay", tmp_path, "--save", tmp_path / "incident.csv").exit_code == 0


def test_recorded_results_never_stand_in_for_another_version_of_a_block_on_bursts(install, write, tmp_path):  # noqa: F811
    source = BLOCK.replace("UP: bool", "UP: Samples").replace("inputs[0]", "len(inputs[0])")
    source = source.replace("import PythonBlock", "import PythonBlock, Samples").replace('"DELAY": "1s"', "")
    install("bursts", "blocks", "tally", source)
    ladder = """
inputs: {W: array}
outputs: [Q]
rungs: [{block: B, type: tally, with: {UP: W}}, {coil: Q, when: B.COUNT > 0}]
"""
    io_map = MAP.replace(
        "A: {device: d, discrete_input: 0}", "W: {device: d, input_register: 0, burst: 4, counter: 9}"
    )
    site = site_of(write, ladder, io_map)
    Recorded(site, tmp_path).started().cycle(2).stop()
    assert command("replay", tmp_path, "--ladder", site.program.file).exit_code == 0
    install("bursts", "blocks", "tally", source.replace("PythonBlock(1", "PythonBlock(22"))
    del sys.modules["bursts"]
    done = command("replay", tmp_path, "--ladder", site.program.file)
    sys.modules.pop("bursts", None)
    assert done.exit_code == 1 and "B is new or set otherwise" in done.output
