import random

import pytest

from tests.prover.test_model import as_the_engine_has_it
from wayside.files.diagnostics import Report
from wayside.prover.model import TransitionSystem
from wayside.prover.model_simulation import simulate
from wayside.prover.proof import prove
from wayside.prover.replay import Harness, Verdict
from wayside.prover.scan import add_scan
from wayside.prover.terms import TermKind
from wayside.site.load import load_site
from wayside.trace.player import Player
from wayside.trace.stimulus import Moment, read_stimulus

WARNING = """format: 1
inputs: {TRAIN: {default: false}}
outputs: [LOWER]
parameters: {LEAD: {value: 5s, min: 2s, max: 10s, settable: true}}
rungs: [{coil: LOWER, when: TRAIN, pickup: LEAD}]
invariants:
  - {name: not-too-soon, holds: "not LOWER or held(TRAIN, 3s)"}
  - {name: not-too-late, holds: "LOWER or not held(TRAIN, 8s)"}
"""
PLAIN = """format: 1
inputs: {N: int}
outputs: [OUT]
rungs: [{register: OUT, type: int, value: N}]
invariants:
  - {name: in-range, holds: valid(N) and OUT >= 5 and OUT <= 9}
  - {name: in-range-or-zero, holds: OUT == 0 or (OUT >= 5 and OUT <= 9)}
  - {name: never-in-the-middle, holds: OUT != 7}
  - {name: never-jumps, holds: first_scan() or OUT == previous(OUT)}
"""


def broken(write, ladder, io_map):
    """Each counterexample must be a stimulus that the setpoints take, and that breaks its claim."""
    files = write("l.yaml", ladder), io_map and write("m.yaml", f"format: 1\n{io_map}")
    program = load_site(*files, {}, Report()).program
    proof = prove(program, 60)
    assert all(each.verdict is not Verdict.UNKNOWN for each in proof.invariants)
    for claim, text in proof.stimuli.items():
        player = Player(program)
        for moment in read_stimulus(write("run.csv", text), program, Report()):
            player.play(moment)
        assert claim.name in [each.name for each in player.engine.broken()]
    return [each.name for each in proof.invariants if each.is_violated]


@pytest.mark.parametrize(
    ("io_map", "found"),
    [
        (None, ["not-too-soon", "not-too-late"]),
        ("setpoints: {LEAD: {min: 2.999s, max: 8s}}", ["not-too-soon"]),
        ("setpoints: {LEAD: {min: 3s, max: 8.001s}}", ["not-too-late"]),
        ("setpoints: {LEAD: {min: 3s, max: 8s}}", []),
    ],
)
def test_a_claim_that_holds_at_the_default_and_fails_at_one_end_is_caught(write, io_map, found):
    assert broken(write, WARNING, io_map) == found


def test_the_same_claims_hold_at_the_default(write):
    assert broken(write, WARNING.replace(", settable: true", ""), None) == []


@pytest.mark.parametrize(
    ("io_map", "more"),
    [
        ("setpoints: {N: {default: 5, min: 5, max: 9}}", []),
        (
            "scada: {points: {N: {holding_register: 0, writable: retain, safe: 0, min: 5, max: 9}}}",
            ["in-range"],
        ),
    ],
)
def test_it_takes_every_value_in_any_scan_and_a_safe_value_outside_its_limits(write, io_map, more):
    assert broken(write, PLAIN, io_map) == [*more, "never-in-the-middle", "never-jumps"]


TIMERS = """format: 1
solve: %s
inputs: [A, B]
parameters:
  X: {value: 2s, min: 0s, max: 4s, settable: true}
  Y: {value: 2s, min: 1s, max: 3s, settable: true}
rungs:
  - {coil: SLOW, when: A and not LOOP, pickup: X}
  - {coil: LOOP, when: B and (SLOW or LOOP), pickup: Y, release: X + Y}
  - {coil: KEPT, when: A, pickup: Y, retain: true}
  - {coil: HELD, when: "held(B, Y * 2 - 1s)"}
  - {block: ON, type: TON, with: {IN: A, PT: Y}}
  - {block: OFF, type: TOF, with: {IN: B, PT: Y}}
  - {block: PULSE, type: TP, with: {IN: A, PT: X}}
"""


@pytest.mark.parametrize("solve", ["once", "settled"])
def test_the_model_of_timers_agrees_with_the_engine_while_their_delays_move(write, solve):
    program = load_site(write("l.yaml", TIMERS % solve), None, {}, Report()).program
    model, harness, rng = TransitionSystem(), Harness(program), random.Random(0)
    scan = add_scan(model, program, passes=6)
    nodes = enumerate(model.graph.nodes)
    terms = [term for term, node in nodes if node.kind is not TermKind.STATE or term in model.states]
    run, now_us, levels = [], 0, [False, False]
    for _ in range(600):
        levels = [each != (rng.random() < 0.15) for each in levels]
        delays = [rng.randrange(-1, 6) * 1_000_000 for _ in "XY"]
        run.append(Moment(now_us, (*levels, *delays), (True,) * 4, restart=rng.random() < 0.03))
        now_us += rng.choice((0, 500_000, 1_000_000))
    modelled = simulate(model, terms, program.sources, run, as_the_engine_has_it)
    for _, values in zip(harness.play(run), modelled, strict=True):
        real = {slot.key: harness.read(slot.index) for slot in program.signals}
        assert {slot.key: values[scan.values[slot.index]] for slot in program.signals} == real
