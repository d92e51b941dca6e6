"""SEQUENCER, LOOKUP and MEDIAN, as any ladder may use them."""

from statistics import median

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wayside

SEQUENCE = """
inputs: {NEXT: bool, R: bool, STEPS: int}
rungs: [{block: S, type: SEQUENCER, with: {NEXT: NEXT, STEPS: STEPS, R: R}}]
"""
LOOKUP = """
inputs: {X: real}
parameters: {CURVE: curve.csv}
rungs: [{block: L, type: LOOKUP, with: {X: X, TABLE: CURVE}}]
"""
MEDIAN = """
inputs: {IN: real, CHANNEL: int, STORE: bool, USE: bool}
rungs: [{block: M, type: MEDIAN, with: {IN: IN, CHANNEL: CHANNEL, STORE: STORE, USE: USE, TOLERANCE: 0.1}}]
"""


def test_a_sequencer_steps_in_each_scan_with_next_and_goes_round_and_reset_wins(ladders):
    logic, seen = ladders.logic(SEQUENCE), []
    for onward, reset in ["00", "10", "00", "10", "10", "10", "11", "10"]:
        logic.step({"NEXT": onward == "1", "R": reset == "1", "STEPS": 3})
        seen.append((logic["S.STEP"], logic["S.NEW"]))
    assert seen == [(0, 0), (1, 1), (1, 0), (2, 1), (0, 1), (1, 1), (0, 0), (1, 1)]


@pytest.mark.parametrize("steps", [2, 1, 0, -1])
def test_a_sequencer_that_is_past_its_last_step_goes_back_to_the_first(ladders, steps):
    logic = ladders.logic(SEQUENCE)
    for count in (9, 9, 9, steps):
        logic.step({"NEXT": True, "R": False, "STEPS": count})
    assert logic["S.STEP"] == 0


@pytest.mark.parametrize(
    "table", ["x,y\n0,10\n2,30\n10,-10\n", "Tank 4\r\n\r\nY;note;X\r\n-10;full;10\r\n10;;0\r\n30,0;;2,0\r\n"]
)
def test_a_lookup_runs_straight_between_rows_and_level_past_the_ends(ladders, write, table):
    write("curve.csv", table)
    logic, seen = ladders.logic(LOOKUP), {}
    for x in (-1, 0, 0.5, 2, 6, 10, 11):
        logic.step({"X": x})
        seen[x] = logic["L.Y"], logic["L.WITHIN"]
    assert seen == {-1: (10, 0), 0: (10, 1), 0.5: (15, 1), 2: (30, 1), 6: (10, 1), 10: (-10, 1), 11: (-10, 0)}


@pytest.mark.parametrize(
    ("table", "says"),
    [
        ("x,y\n0,1\n", "two rows or more"),
        ("x,z\n0,1\n1,2\n", "has no column y"),
        ("x,y\n0,1\n1,2\n0.0,3\n", "curve.csv:4:1.*already 0.0 on row 2"),
        ("x,y\n0,1\n1,\n", "curve.csv:3:2.*the cell is empty"),
        ("x,y\n0,1\nnan,2\n", "curve.csv:3:1"),
    ],
)
def test_a_bad_lookup_table_is_refused_with_its_row(ladders, write, table, says):
    write("curve.csv", table)
    with pytest.raises(wayside.InputError, match=says):
        ladders.logic(LOOKUP)


def test_a_median_follows_the_latest_value_of_each_channel_in_use(ladders):
    program = ladders.program(MEDIAN)

    @settings(max_examples=20)
    @given(st.lists(st.tuples(st.integers(-20, 20), st.integers(0, 4), st.booleans(), st.booleans())))
    def follows(scans):
        logic, latest, middle = wayside.Logic(program), {}, 0
        for value, channel, store, use in scans:
            logic.step({"IN": value, "CHANNEL": channel, "STORE": store, "USE": use})
            if store:
                latest = {c: v for c, v in latest.items() if c != channel} | ({channel: value} if use else {})
            middle = median(latest.values()) if latest else middle
            assert (logic["M.OUT"], logic["M.COUNT"]) == (middle, len(latest))

    follows()


def test_a_median_counts_the_channels_that_agree_with_it(ladders):
    logic = ladders.logic(MEDIAN)
    for channel, value in enumerate([100, 91, 109, 89, 500]):
        logic.step({"IN": value, "CHANNEL": channel, "STORE": True, "USE": True})
    assert (logic["M.OUT"], logic["M.AGREEING"]) == (100, 3)


@pytest.mark.parametrize("channel", [-1, 256])
def test_a_channel_out_of_range_is_a_fault(ladders, channel):
    with pytest.raises(wayside.ScanFault, match="not 0 to 255"):
        ladders.logic(MEDIAN).step({"IN": 1, "CHANNEL": channel, "STORE": True, "USE": True})
