"""What a Python block may return, and how its arrays pass through each engine."""

from dataclasses import replace
from typing import NamedTuple

import numpy
import pytest

from wayside.blocks import median
from wayside.engine.calls import caller
from wayside.engine.engine import ScanFault
from wayside.files.values import Samples
from wayside.logic.python_block import PythonBlock
from wayside.logic.steps import PythonCall

LADDER = """
    inputs: {X: real, S: array}
    rungs:
      - {block: B, type: MEDIAN, with: {X: X, S: S}}
      - {register: R, value: B.Y / X}
      - {block: C, type: MEDIAN, with: {X: R, S: S}}
"""


class Inputs(NamedTuple):
    X: float
    S: Samples


class Outputs(NamedTuple):
    Y: float
    N: int


class State(NamedTuple):
    kept: Samples = ()


@pytest.fixture
def program_with(ladders, monkeypatch):
    """Under a shipped block's name, which has an entry point already."""

    def program_with(step):
        monkeypatch.setattr(median, "BLOCK", PythonBlock(1, Inputs, Outputs, State, {}, lambda _: step))
        return ladders.program(LADDER)

    return program_with


def first_call(program):
    return next(step for step in program.steps if isinstance(step, PythonCall))


def test_results_become_plain_values_up_to_the_limits_of_their_types(program_with):
    run = caller(first_call(program_with(lambda inputs, state, now_us: inputs.X)))
    for whole in (2**63 - 1, -(2**63)):
        results = (numpy.float32(1.5), numpy.int64(whole)), State(numpy.array([1e308, 1e308]))
        assert repr(run(0, (results, ()), ((),))) == repr([1.5, whole, (1e308, 1e308)])
    for outputs in ((0.0, 2**63), (0.0, -(2**63) - 1), (float("inf"), 0), (0.0,), (0.0, 0, 0)):
        with pytest.raises(ArithmeticError):
            run(0, ((outputs, State()), ()), ((),))


def test_an_input_that_is_returned_as_another_type_is_converted(program_with):
    run = caller(first_call(program_with(lambda inputs, state, now_us: ((now_us, inputs.X), state))))
    assert repr(run(3, (2.0, ()), ((),))) == "[3.0, 2, ()]"


def test_an_array_that_is_passed_on_is_not_copied(program_with):
    run, samples = (
        caller(first_call(program_with(lambda inputs, *_: ((0.0, 0), State(inputs.S))))),
        (1.0, 2.0),
    )
    assert run(0, (0.0, samples), ((),))[-1] is samples


def test_a_failure_names_the_package_of_a_block_that_is_not_ours(program_with):
    call = first_call(program_with(lambda *_: 1 / 0))
    foreign = replace(call, plugin=call.plugin._replace(package="acme"))
    with pytest.raises(ArithmeticError, match=r"^MEDIAN, of the package acme, failed: division by zero$"):
        caller(foreign)(0, (0.0, ()), ((),))


def test_arrays_are_read_changed_and_undone_like_other_slots(ladders, program_with):
    engine = ladders.engine(program_with(lambda inputs, state, now_us: ((sum(inputs.S), now_us), state)))
    slots = [engine.program.signal(name).index for name in ("S", "R", "C.N")]
    read = engine.reader(slots)
    engine.scan([2.0, (1.0, 2.0)], 7)
    engine.scan([2.0, (2.0, 1.0)], 7)
    assert (read(), engine.changed) == (((2.0, 1.0), 1.5, 7), True)
    assert {value for _, value in engine.changes()} == {(2.0, 1.0)}
    before = engine.save()
    with pytest.raises(ScanFault, match="fault in R: division by zero"):
        engine.scan([0.0, (5.0,)], 8)
    assert engine.save() == before
    engine.scan([2.0, (2.0, 1.0)], 7)
    assert (engine.changed, engine.changes()) == (False, [])


def test_each_block_runs_its_own_step(ladders, monkeypatch):
    def build(settings):
        return lambda inputs, state, now_us: ((settings["K"], 0), state)

    monkeypatch.setattr(median, "BLOCK", PythonBlock(1, Inputs, Outputs, State, {"K": "0"}, build))
    rungs = [f"{{block: B{k}, type: MEDIAN, with: {{X: 0, S: S, K: {k}}}}}" for k in (1, 2, 3)]
    engine = ladders.engine(ladders.program(f"inputs: {{S: array}}\nrungs: [{', '.join(rungs)}]"))
    engine.scan([()], 0)
    assert [engine.read(engine.program.signal(f"B{k}.Y").index) for k in (1, 2, 3)] == [1, 2, 3]


def test_a_block_sees_the_time_since_the_last_scan(ladders, program_with):
    program_with(lambda inputs, state, now_us: ((inputs.X, 0), state))
    text = "inputs: {S: array}\nrungs: [{block: B, type: MEDIAN, with: {X: dt() / 1s, S: S}}]"
    engine = ladders.engine(ladders.program(text))
    for now_us in (0, 500_000):
        engine.scan([()], now_us)
    assert engine.read(engine.program.signal("B.Y").index) == 0.5
