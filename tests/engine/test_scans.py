"""What an engine takes and tells around a scan, on each engine."""

import pytest

from wayside.engine.engine import ScanFault
from wayside.engine.native import function, translation
from wayside.logic.program import Role

TIMER = "inputs: [A]\nrungs: [{coil: Q, when: A, pickup: 1s}]"
CLOCKED = "inputs: [A]\nrungs: [{register: R, type: duration, value: dt()}]"
FLASHER = """
    inputs: {A: bool, P: duration, Q: duration}
    rungs: [{block: F, type: FLASHER, with: {IN: A, PT: P, PT_OFF: Q}}]
"""


@pytest.fixture
def engine_of(ladders):
    return lambda text, retained=None: ladders.engine(ladders.program(text), retained)


def read(engine, name):
    return engine.read(engine.program.signal(name).index)


def test_bad_arguments_are_refused_and_change_nothing(engine_of):
    engine = engine_of(TIMER)
    engine.scan([True], 10)
    before = engine.save()
    count = "a scan takes one value for each of the program's sources"
    for arguments, message in [
        (([], 10), count),
        (([False, False], 10), count),
        (([False], 10, []), count),
        (([False], 9), "time cannot run backwards"),
        (([False], 2**63), "the time does not fit 64 bits of microseconds"),
    ]:
        with pytest.raises(ValueError) as refused:
            engine.scan(*arguments)
        assert (str(refused.value), engine.save()) == (message, before)
    engine.scan([True], 2**63 - 1)


def test_status_signals_follow_the_inputs_and_have_no_validity(engine_of):
    engine = engine_of("inputs: [A]\nrungs: [{coil: Q, when: SYS.RUNNING}, {coil: V, when: valid(A)}]")
    for running, valid in ((True, [False, True]), (False, [True, False]), (True, None)):
        engine.scan([not running, running], 0, valid)
        assert (read(engine, "Q"), read(engine, "V")) == (running, valid is None or valid[0])
        assert len(engine.image()) == len(engine.program.slots)


def test_numbers_reach_their_inputs_whether_adjacent_or_not(engine_of):
    engine = engine_of(
        "inputs: {A: bool, K: int, L: int, M: int, X: real, B: bool, Y: real}\nrungs: [{coil: Q, when: A}]"
    )
    values = [False, 1, 2, 3, 0.5, True, 1.5]
    engine.scan(values, 0)
    assert engine.image()[:7] == values


def test_dt_is_zero_at_first_and_then_counts_from_the_last_scan_however_that_was_set(engine_of):
    first, restored, successor = (engine_of(CLOCKED) for _ in range(3))
    first.scan([True], 100)
    assert read(first, "R") == 0
    restored.restore(first.save())
    successor.carry_over(first)
    first.idle_until(120)
    for engine, dt_us in ((first, 10), (restored, 30), (successor, 30)):
        engine.scan([True], 130)
        assert read(engine, "R") == dt_us


def test_only_a_retained_rung_starts_from_its_retained_value(engine_of):
    text = "rungs: [{coil: P, when: P, retain: true}, {coil: Q, when: Q}, {coil: R, when: R, retain: true}]"
    engine = engine_of(text, {"P": True, "Q": True})
    assert [read(engine, name) for name in "PQR"] == [True, False, False]
    assert (engine.changed, engine.changes(), engine.now_us) == (False, [], None)


def test_the_broken_invariants_are_those_that_do_not_hold(engine_of):
    engine = engine_of("""
        inputs: [A, B]
        rungs: [{coil: Q, when: A}]
        invariants: [{name: a, holds: A}, {name: b, holds: B}]
    """)
    for values, names in (([True, True], []), ([True, False], ["b"]), ([False, False], ["a", "b"])):
        engine.scan(values, 0)
        assert [each.name for each in engine.broken()] == names


def test_a_clock_is_read_and_written_as_none_while_it_is_stopped(engine_of):
    engine = engine_of(TIMER)
    (clock,) = [slot.index for slot in engine.program.slots if slot.role is Role.CLOCK]
    assert engine.read(clock) is None
    for started, due in ((5, 1_000_005), (None, None)):
        engine.write(clock, started)
        assert (engine.read(clock), engine.next_due()) == (started, due)


def test_a_flasher_is_due_at_its_next_edge(engine_of):
    engine = engine_of(FLASHER)
    for now_us, up, due_us in (
        (7, True, 10),
        (9, True, 10),
        (10, False, 15),
        (14, False, 15),
        (16, True, 18),
    ):
        engine.scan([True, 3, 5], now_us)
        assert (read(engine, "F.Q"), engine.next_due()) == (up, due_us)
    for values, due_us in (
        ([True, 1, 1], 17),
        ([True, 0, 5], None),
        ([True, 3, 0], None),
        ([False, 3, 5], None),
    ):
        engine.scan(values, 16)
        assert engine.next_due() == due_us


def test_the_earliest_running_timer_is_due(engine_of):
    rungs = (
        "[{coil: P, when: A, pickup: 3s}, {coil: Q, when: not A, pickup: 1s}, {coil: R, when: A, pickup: 2s}]"
    )
    engine = engine_of(f"inputs: [A]\nrungs: {rungs}")
    engine.scan([True], 0)
    assert engine.next_due() == 2_000_000


def test_a_flasher_keeps_its_phase_in_an_online_change_that_spells_it_differently(engine_of):
    old, new = engine_of(FLASHER), engine_of(FLASHER.replace("block: F", "block: f"))
    old.scan([True, 3, 5], 7)
    new.carry_over(old)
    assert new.next_due() == 10


def test_a_fault_leaves_the_changes_of_the_last_whole_scan(engine_of):
    engine = engine_of("inputs: {N: int}\nrungs: [{register: R, value: 1 / N}]")
    engine.scan([2], 0)
    before = engine.changes()
    with pytest.raises(ScanFault) as fault:
        engine.scan([0], 1)
    assert fault.value.args == (engine.program.rungs[0], "division by zero")
    assert (engine.changed, engine.changes()) == (True, before)


@pytest.mark.parametrize(
    ("value", "outcomes"),
    [
        ("select(A and 1 / N > 0, 1, 2)", [2, "fault"]),
        ("select(A or 1 / N > 0, 1, 2)", ["fault", 1]),
        ("select(A, 1 / N, 2)", [2, "fault"]),
        ("select(A, 1, 1 / N)", ["fault", 1]),
        ("select(A, select(N == 0, 1, mod(1, N)), select(N == 0, 2, 1 / N))", [2, 1]),
        ("1 / N, when: A", [0, "fault"]),
        ("1 / N, when: A, on_error: 7", [0, 7]),
        ("3, when: A and 1 / N > 0, on_error: 7", [0, 7]),
    ],
)
def test_only_a_term_that_is_reached_can_fault(engine_of, value, outcomes):
    value, comma, rest = value.partition(", when")
    engine = engine_of(
        f"inputs: {{A: bool, N: int}}\nrungs: [{{register: R, value: '{value}'{comma}{rest}}}]"
    )
    for a, expected in zip((False, True), outcomes, strict=True):
        try:
            engine.scan([a, 0], 0)
        except ScanFault:
            assert expected == "fault"
        else:
            assert read(engine, "R") == expected


def test_on_error_covers_its_own_rung_and_no_other(engine_of):
    engine = engine_of("""
        inputs: {N: int, M: int}
        rungs:
          - {register: P, value: N + 5}
          - {register: Q, value: 1 / N, on_error: 7}
          - {register: R, value: Q / M}
    """)
    engine.scan([0, 2], 0)
    assert [read(engine, name) for name in "PQR"] == [5, 7, 3.5]
    with pytest.raises(ScanFault, match="fault in R"):
        engine.scan([1, 0], 0)


def test_a_timer_shows_how_long_it_has_run(engine_of):
    engine = engine_of("inputs: [A]\nrungs: [{block: T, type: TON, with: {IN: A, PT: 1s}}]")
    for a, now_us, elapsed_us in ((False, 5, 0), (True, 10, 0), (True, 25, 15), (False, 30, 0)):
        engine.scan([a], now_us)
        assert read(engine, "T.ET") == elapsed_us


@pytest.mark.parametrize(
    "term",
    [
        "select(1 / N > 0 and N > 0, 1, 2)",
        "select(N == 0 and 1 / N > 0, 1, 2)",
        "select(N == 0, 1 / N, 2)",
        "select(N != 0, 2, 1 / N)",
        "mod(1, N) + 1",
        "1 + mod(1, N)",
        "-M",
        "abs(M)",
        "M - 1",
        "round(X)",
        "X * X",
        "1s * X / 1s",
        "1s * X * X / 1s",
    ],
)
def test_a_fault_deep_in_a_branch_counts_only_when_the_branch_is_taken(engine_of, term):
    rung = f"{{register: R, value: 'select(A, {term}, 5)'}}"
    engine = engine_of(f"inputs: {{A: bool, N: int, M: int, X: real}}\nrungs: [{rung}]")
    engine.scan([False, 0, -(2**63), 1e305], 0)
    assert read(engine, "R") == 5
    with pytest.raises(ScanFault):
        engine.scan([True, 0, -(2**63), 1e305], 0)


@pytest.mark.parametrize(
    ("type", "value", "expected"),
    [
        ("int", "select(N > 0 xor N > 1 xor N > 2, 1, 0)", 1),
        ("int", "N + 1 - 2 + 30 - 400 + 5000 - N + N + N + N", 4641),
        ("real", "-X", -1e300),
        ("real", "abs(-X)", 1e300),
    ],
)
def test_long_and_large_terms(engine_of, type, value, expected):
    engine = engine_of(
        f"inputs: {{N: int, X: real}}\nrungs: [{{register: R, type: {type}, value: '{value}'}}]"
    )
    engine.scan([4, 1e300], 0)
    assert read(engine, "R") == expected


def test_a_rung_too_long_for_one_block_of_machine_code_runs(engine_of, monkeypatch):
    monkeypatch.setattr(function, "_MAX_BLOCK_LINES", 3)
    engine = engine_of("inputs: [A, B]\nrungs: [{coil: Q, when: A and B and A and B}]")
    engine.scan([True, True], 0)
    assert read(engine, "Q") is True


def test_a_ladder_may_span_many_modules_of_machine_code(engine_of, monkeypatch):
    monkeypatch.setattr(translation, "_STEPS_PER_FUNCTION", 1)
    monkeypatch.setattr(translation, "_FUNCTIONS_PER_MODULE", 2)
    rungs = ", ".join(f"{{register: R{n + 1}, value: R{n} + 1}}" for n in range(5))
    engine = engine_of(f"inputs: {{R0: real}}\nrungs: [{rungs}]")
    engine.scan([1.0], 0)
    assert read(engine, "R5") == 6


def test_every_slot_may_change_at_once(engine_of):
    engine = engine_of("inputs: [A]\nrungs: [{coil: Q, when: A}]")
    flipped = [(slot, not value) for slot, value in enumerate(engine.image())]
    for slot, value in flipped:
        engine.write(slot, value)
    assert engine.changes() == flipped
