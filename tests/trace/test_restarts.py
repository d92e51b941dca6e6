"""What a restart in a stimulus keeps."""

import pytest

from tests.bench import wayside

LADDER = """
    inputs: [A]
    outputs: [COUNT, BEGUN]
    rungs:
      - {register: COUNT, type: int, value: COUNT + 1, when: A, retain: true}
      - {coil: BEGUN, when: A or BEGUN, retain: true}
      - {register: SPARE, type: int, value: SPARE + 1, when: A, retain: true}
      - {register: HIGHEST, type: int, value: 'max(HIGHEST, COUNT)', retain: true}
    alarms:
      - {name: LATCHED, when: A, latch: true}
      - {name: PLAIN, when: A}
    invariants: [{name: seen, holds: HIGHEST >= COUNT}]
"""
HEADER = "time,A,SYS.RESTART,SYS.NUMBERS_LOST"


@pytest.fixture
def trace(ladders, write):
    def trace(rows, shown, *flags):
        done = wayside(
            "trace", ladders.file(LADDER), write("s.csv", "\n".join(rows)), "--show", shown, *flags
        )
        assert (done.returncode, done.stderr) == (0, "")
        return [line.partition(",")[2] for line in done.stdout.splitlines()[1:]]

    return trace


def test_a_restart_alone_loses_nothing(trace):
    assert trace(["time,A,SYS.RESTART", "0,1,", "1,1,", "2,0,1"], "COUNT") == ["1", "2", "2"]


@pytest.mark.parametrize("engine", ["python", "native"])
def test_lost_numbers_go_back_together_while_bools_and_observers_stay(trace, engine):
    rows = [HEADER, "0,1,0,1", "1,1,0,1", "2,0,1,0"]
    assert trace(rows, "COUNT,SPARE,BEGUN,HIGHEST", "--engine", engine) == ["1,1,1,1", "2,2,1,2", "0,0,1,2"]


def test_a_stored_scan_makes_up_for_those_before_it(trace):
    rows = [HEADER, "0,1,0,1", "1,1,0,0", "2,1,0,1", "3,0,1,0"]
    assert trace(rows, "COUNT") == ["1", "2", "3", "2"]


def test_a_second_restart_with_nothing_stored_begins_as_the_first_did(trace):
    rows = [HEADER, "0,1,0,0", "1,1,0,1", "2,1,1,1", "3,1,0,1", "4,0,1,0"]
    assert trace(rows, "COUNT") == ["1", "2", "2", "3", "1"]


def test_the_scans_between_rows_are_stored_or_lost_as_the_row_above(trace):
    rows = [HEADER, "0,1,0,0", "2,1,0,1", "4,0,1,0"]
    assert trace(rows, "COUNT", "--every", "1s") == ["1", "2", "3", "4", "2"]


def test_a_latched_alarm_stands_through_a_restart_until_it_is_acknowledged(trace):
    rows = [f"{HEADER},SYS.ACKNOWLEDGE", "0,1,0,1,0", "1,0,1,0,0", "2,0,0,0,1", "3,0,1,0,0"]
    assert trace(rows, "LATCHED,PLAIN") == ["1,1", "1,0", "0,0", "0,0"]


@pytest.mark.parametrize("options", [{}, {"keep_alarms": True}])
def test_a_restart_from_python_loses_no_number_and_keeps_alarms_if_asked(ladders, options):
    logic = ladders.logic(LADDER)
    logic.step({"A": True})
    logic.restart(**options)
    logic.step({"A": False})
    assert (logic["COUNT"], logic["LATCHED"]) == (1, bool(options))
