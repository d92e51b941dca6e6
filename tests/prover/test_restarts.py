"""A proof assumes of a restart only what the controller promises: bools are stored, and numbers may lag."""

import json

import pytest

from tests.bench import wayside
from wayside.prover.proof import prove
from wayside.prover.replay import Harness, Verdict
from wayside.trace.stimulus import Moment

LADDER = """
    inputs: {A: , B: , N: int, X: real}
    outputs: [COUNT, TWIN, BEGUN, PEAK, RUN.ET]
    rungs:
      - {register: COUNT, type: int, value: 'min(COUNT + 1, 50)', when: A, retain: true}
      - {register: TWIN, type: int, value: 'min(TWIN + 1, 50)', when: A, retain: true}
      - {coil: BEGUN, when: A or BEGUN, retain: true}
      - {register: PEAK, value: 'max(PEAK, X)', retain: true}
      - {block: RUN, type: TONR, with: {IN: B, PT: 1h}, retain: true}
      - {register: ALARMED, type: int, value: 1, when: A, retain: true}
      - {register: HIGHEST, type: int, value: 'max(HIGHEST, COUNT)', retain: true}
      - {register: HIGHEST_PEAK, value: 'max(HIGHEST_PEAK, PEAK)', retain: true}
      - {register: LONGEST, type: duration, value: 'max(LONGEST, RUN.ET)', retain: true}
      - {register: AT_START, type: int, value: previous(COUNT), when: first_scan(), retain: true}
    alarms: [{name: USED, when: ALARMED == 1}]
    invariants: [{name: rule, holds: '%s'}]
"""
CASES = {
    "a count may fall": ("COUNT >= HIGHEST", "violated"),
    "so may a real": ("PEAK >= HIGHEST_PEAK", "violated"),
    "and a block's duration": ("RUN.ET >= LONGEST", "violated"),
    "a count may fall by many scans": ("COUNT + 4 >= HIGHEST", "violated"),
    "a count may be behind a coil": ("COUNT > 0 or not BEGUN", "violated"),
    "a number that an alarm reads is no observer": ("ALARMED == 1 or not BEGUN", "violated"),
    "a count is never ahead of a coil": ("COUNT == 0 or BEGUN", "proven"),
    "a bound holds whatever the lag": ("COUNT >= 0 and COUNT <= 50", "proven"),
    "all numbers come from one scan": ("COUNT == TWIN", "proven"),
    "a count falls only at a restart": ("COUNT >= previous(COUNT)", "proven"),
    "an observer does not lag": ("HIGHEST > 0 or not BEGUN", "proven"),
    "nothing goes back past the last start": ("previous(COUNT) >= previous(AT_START)", "proven"),
}


@pytest.mark.parametrize("case", CASES)
def test_the_verdict(ladders, case):
    holds, expected = CASES[case]
    (claim,) = prove(ladders.program(LADDER % holds), 600).invariants
    assert claim.verdict == expected
    assert any(each.numbers_lost for each in claim.run) == claim.is_violated


def test_a_counterexample_says_where_numbers_were_lost_and_replays_only_with_that(ladders, write, tmp_path):
    ladder = ladders.file(LADDER % "not (HIGHEST == 3 and COUNT == 2 and previous(COUNT) == 2)")
    lines = wayside("prove", ladder, "--save", tmp_path).stdout.splitlines()
    assert "  the restart before scan 4 goes back to the retained numbers that scan 2 left" in lines
    rows = [line.split(",") for line in (tmp_path / "rule.csv").read_text().splitlines()]
    assert [row[-1] for row in rows] == ["SYS.NUMBERS_LOST", "0", "0", "1", "0"]
    replayed = wayside("trace", ladder, tmp_path / "rule.csv")
    assert replayed.returncode == 1 and "invariant rule is broken" in replayed.stderr
    nothing_lost = write("kept.csv", "\n".join(",".join(row[:-1]) for row in rows))
    assert wayside("trace", ladder, nothing_lost).returncode == 0


def test_a_counterexample_that_needs_no_loss_shows_none(ladders):
    proof = prove(ladders.program(LADDER % "not (first_scan() and COUNT == 3)"), 600)
    (found,) = proof.counterexamples.values()
    assert "SYS.RESTART" in found.stimuli[0] and "SYS.NUMBERS_LOST" not in found.stimuli[0]
    assert not found.losses


def test_a_replay_keeps_no_numbers_from_the_run_before_it(ladders):
    program = ladders.program(LADDER % "true")
    harness, count = Harness(program), program.signal("COUNT").index
    stored = Moment(0, (True, False, 0, 0.0), (True,) * 4)
    lost, restart = stored._replace(numbers_lost=True), stored._replace(restart=True)
    assert [harness.read(count) for _ in harness.play([stored, stored, lost])] == [1, 2, 3]
    assert [harness.read(count) for _ in harness.play([lost, restart])] == [1, 1]


def test_the_result_lists_the_numbers_that_lag_and_those_that_observe(ladders):
    ladder = ladders.file("""
        inputs: [A]
        outputs: [COUNT]
        rungs:
          - {register: COUNT, type: int, value: 1, when: A, retain: true}
          - {register: SEEN, type: int, value: 'max(SEEN, COUNT)', retain: true}
        invariants: [{name: rule, holds: COUNT <= SEEN}]
    """)
    result = json.loads(wayside("prove", ladder, "--json").stdout)
    assert (result["lagging_numbers"], result["observing_numbers"]) == (["COUNT"], ["SEEN"])
    assert f"are taken not to lag:\n  {ladder}:6:16: SEEN\n" in wayside("prove", ladder).stdout


def test_a_diff_by_lost_numbers_parts_in_trace(ladders, write):
    head = "inputs: [A]\noutputs: [Q]\nrungs: "
    number = "[{register: K, type: int, value: 1, when: A, retain: true}, {coil: Q, when: K == 1}]"
    files = {
        "old": ladders.file(head + "[{coil: Q, when: A or Q, retain: true}]", "old.yaml"),
        "new": ladders.file(head + number, "new.yaml"),
    }
    runs = json.loads(wayside("diff", *files.values(), "--json").stdout)["outputs"][0]["counterexample"]
    ends = [wayside("trace", files[side], write("run.csv", runs[side])).stdout.split()[-1] for side in files]
    assert ends == ["1,1", "1,0"]


@pytest.mark.parametrize(("latch", "expected"), [("true", Verdict.PROVEN), ("false", Verdict.VIOLATED)])
def test_a_latched_alarm_survives_a_restart(ladders, latch, expected):
    program = ladders.program(f"""
        inputs: [A]
        rungs: [{{coil: OWED, when: (A or OWED) and not SYS.ACKNOWLEDGE, retain: true}}]
        alarms: [{{name: TRIPPED, when: A, latch: {latch}}}]
        invariants: [{{name: stands, holds: TRIPPED or not (OWED and first_scan())}}]
    """)
    assert prove(program, 600).invariants[0].verdict is expected


@pytest.mark.parametrize(("guard", "expected"), [(" and not SYS.RETAINED_STALE", "proven"), ("", "violated")])
def test_a_stale_start_is_one_of_the_cases(ladders, guard, expected):
    program = ladders.program(f"""
        inputs: [A]
        rungs: [{{coil: GATE, when: A{guard}}}]
        invariants: [{{name: shut, holds: not (GATE and SYS.RETAINED_STALE)}}]
    """)
    assert prove(program, 600).invariants[0].verdict == expected
