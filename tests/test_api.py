from datetime import timedelta

import pytest

import wayside

LADDER = """
    inputs: {A: , D: {type: duration, default: 1s}}
    parameters: {GAIN: 2}
    rungs:
      - {coil: Q, when: A, pickup: D}
      - {register: COUNT, type: int, value: COUNT + GAIN, when: rose(A), retain: true}
"""


def test_the_public_names_are_few_and_all_there():
    assert [getattr(wayside, name).__name__ for name in wayside.__all__] == wayside.__all__


def test_logic_steps_waits_and_reads(ladders):
    logic = ladders.logic(LADDER, GAIN=5)
    logic.step({"a": False, "D": timedelta(seconds=2)})
    logic.step({"A": True}, after="1s")
    logic.wait("1999ms")
    assert (logic["Q"], logic["count"], logic.now) == (False, 5, timedelta(seconds=2.999))
    logic.step(after="1ms")
    assert logic["Q"]
    logic.restart()
    logic.wait("1s")
    assert (logic["Q"], logic["COUNT"], logic["D"]) == (False, 5, timedelta(seconds=2))


def test_a_lost_input_is_no_edge(ladders):
    logic = ladders.logic(LADDER)
    logic.step({"A": False}, invalid=["A"])
    logic.step({"A": True})
    assert logic["COUNT"] == 0


@pytest.mark.parametrize(
    ("inputs", "error", "message"),
    [
        ({}, ValueError, "no value yet for A"),
        ({"A": 2}, ValueError, "A: '2' is not true or false"),
        ({"A": 1, "D": 5}, ValueError, "D: expected a duration"),
        ({"AA": 1}, KeyError, "no input AA. Did you mean A?"),
    ],
)
def test_a_wrong_input_is_explained(ladders, inputs, error, message):
    with pytest.raises(error, match=message):
        ladders.logic(LADDER).step(inputs)
