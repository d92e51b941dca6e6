"""Python blocks as each engine runs them."""

from math import nan
from typing import NamedTuple

import numpy
import pytest

from wayside.engine.engine import ScanFault
from wayside.files.diagnostics import Report
from wayside.files.values import Samples, Type
from wayside.logic.python_block import PythonBlock
from wayside.rail.predictor import approach_estimator
from wayside.runtime import retained_file
from wayside.site.load import load_program


class Inputs(NamedTuple):
    X: float


class Outputs(NamedTuple):
    SUM: float


class State(NamedTuple):
    kept: Samples = ()
    calls: int = 0


def step(inputs, state, now_us):
    kept = numpy.array([*state.kept, nan if inputs.X == 13 else {1.0: 1, 2.0: 2, 64.0: 0}[inputs.X]])
    return Outputs(numpy.nansum(kept)), State(kept, 2**63 if inputs.X == 64 else state.calls + 1)


@pytest.fixture
def program(write, monkeypatch):
    """Under a shipped block's name, which has an entry point already."""
    text = """format: 1
inputs: {X: real}
outputs: [B.SUM]
rungs: [{block: B, type: APPROACH_ESTIMATOR, with: {X: X}, retain: true}]
"""

    def program(version=1):
        block = PythonBlock(version, Inputs, Outputs, State, {}, lambda settings: step, frozenset({"kept"}))
        monkeypatch.setattr(approach_estimator, "BLOCK", block)
        return load_program(write("ladder.yaml", text), None, {}, Report())

    return program


def scanned(engine, *values):
    for value in values:
        engine.scan([value], (engine.now_us or 0) + 1)
    return engine.read(engine.program.signal("B.SUM").index)


@pytest.mark.parametrize("value", [7.0, 13.0, 64.0], ids=["raises", "keeps a NaN", "counts past 64 bits"])
def test_a_block_that_fails_faults_its_rung_and_leaves_the_last_scan(ladders, program, value):
    engine = ladders.engine(program())
    scanned(engine, 1.0)
    with pytest.raises(ScanFault, match=r"ladder.yaml:4:\d+: fault in B: APPROACH_ESTIMATOR failed"):
        scanned(engine, value)
    assert scanned(engine, 2.0) == 3


def test_only_retainable_state_survives_by_way_of_the_file(ladders, program, tmp_path):
    engine = ladders.engine(program())
    scanned(engine, 1.0, 2.0)
    slots = [slot for slot in engine.program.slots if slot.retain]
    retained_file.write(tmp_path / "kept", {slot.key: (slot.type, engine.read(slot.index)) for slot in slots})
    stored = retained_file.read(tmp_path / "kept")
    assert list(stored.values()) == [(Type.ARRAY, (1.0, 2.0))]
    assert (
        scanned(ladders.engine(engine.program, {key: value for key, (_, value) in stored.items()}), 2.0) == 5
    )


@pytest.mark.parametrize("version, total", [(1, 4), (2, 1)])
def test_an_online_change_keeps_state_unless_the_version_differs(ladders, program, version, total):
    old = ladders.engine(program())
    scanned(old, 1.0, 2.0)
    new = ladders.engine(program(version))
    new.carry_over(old)
    assert scanned(new, 1.0) == total
