import subprocess

import pytest
from vcd.reader import TokenKind, tokenize

from tests.bench import WAYSIDE, wayside

LADDER = """
    inputs: {A: , N: {type: int, default: 1}}
    outputs: [SLOW, T.ET, SHARE]
    parameters: {DELAY: 25ms}
    rungs:
      - {coil: SLOW, when: A, pickup: DELAY}
      - {block: T, type: TON, with: {IN: A, PT: 1s}}
      - {register: SHARE, value: 1 / N}
    invariants: [{name: small-share, holds: SHARE > 0}]
"""


@pytest.fixture
def trace(ladders, write):
    return lambda rows, *flags: wayside("trace", ladders.file(LADDER), write("s.csv", rows), *flags)


def test_it_prints_a_row_of_outputs_for_each_row(trace):
    done = trace("time,A\n0,1\n0.5,\n2,0\n")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == "time,SLOW,T.ET,SHARE\n0,0,0,1.0\n0.5,1,0.5,1.0\n2,0,0,1.0\n"


def test_every_adds_the_scans_in_which_a_shown_value_changed(trace):
    done = trace("time,A\n0,1\n86400,0\n", "--every", "10ms", "--show", "a,slow", "--set", "delay=1h")
    assert done.stdout == "time,A,SLOW\n0,1,0\n3600,1,1\n86400,0,0\n"


def test_a_maps_parameters_apply_and_set_wins_over_them(trace, write):
    flags = (
        "time,A\n0,1\n9,0\n",
        "--every",
        "1s",
        "--show",
        "SLOW",
        "--map",
        write("m", "format: 1\nparameters: {DELAY: 2s}"),
    )
    assert "\n2,1\n" in trace(*flags).stdout
    assert "\n3,1\n" in trace(*flags, "--set", "DELAY=3s").stdout


def test_a_broken_invariant_is_named_with_its_time_and_the_trace_goes_on(trace):
    done = trace("time,A,N\n0,0,1\n1.5,,-1\n2,,\n3,,1\n")
    assert done.returncode == 1
    assert done.stderr.endswith("l.yaml:9:21: invariant small-share is broken at 1.5 s\n")
    assert len(done.stdout.splitlines()) == 5


def test_a_column_of_notes_is_passed_over_with_a_warning(trace):
    done = trace("time,A,remark\n0,1,train comes\n")
    assert (done.returncode, done.stdout.splitlines()[1]) == (0, "0,0,0,1.0")
    assert "s.csv:1:3: warning T101: the column 'remark' is no input" in done.stderr


def test_a_fault_ends_the_trace(trace):
    done = trace("time,A,N\n0,0,1\n1,,0\n2,,1\n")
    assert (done.returncode, len(done.stdout.splitlines())) == (1, 2)
    assert done.stderr.endswith("l.yaml:8:16: fault in SHARE: division by zero, at 1 s\n")


@pytest.mark.parametrize(
    "flags", [("--every", "10"), ("--every", "0s"), ("--show", "SLO"), ("--set", "DELAY")]
)
def test_a_wrong_call_exits_2(trace, flags):
    assert trace("time,A\n0,1\n", *flags).returncode == 2


def test_standard_input_is_answered_line_by_line(ladders):
    command = [*WAYSIDE, "trace", ladders.file(LADDER), "-", "--show", "SLOW"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        process.stdin.write("\ufefftime;A\r\n".encode())
        assert process.stdout.readline() == b"time,SLOW\n"
        for row, answer in ((b"0;1\r\n", b"0,0\n"), (b"0,5;1\r\n", b"0.5,1\n")):
            process.stdin.write(row)
            assert process.stdout.readline() == answer
    assert process.returncode == 0


def test_the_waveform_holds_each_change_at_its_time(trace, tmp_path):
    trace("time,A\n0,1\n1,0\n", "--every", "10ms", "--vcd", tmp_path / "w.vcd")
    now, changes = 0, []
    with (tmp_path / "w.vcd").open("rb") as file:
        for token in tokenize(file):
            if token.kind is TokenKind.VAR and token.data.reference == "SLOW":
                code = token.data.id_code
            elif token.kind is TokenKind.CHANGE_TIME:
                now = token.data
            elif token.kind is TokenKind.CHANGE_SCALAR and token.data.id_code == code:
                changes.append((now, token.data.value))
    assert changes == [(0, "0"), (30_000, "1"), (1_000_000, "0")]


def test_the_waveform_never_replaces_a_file_being_read(trace, tmp_path):
    assert trace("time,A\n0,1\n", "--vcd", tmp_path / "s.csv").returncode == 2
    assert (tmp_path / "s.csv").read_text() == "time,A\n0,1\n"
