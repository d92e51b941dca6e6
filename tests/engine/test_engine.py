from datetime import timedelta

import pytest

import wayside
from wayside.engine.engine import ScanFault
from wayside.engine.native.translation import translate
from wayside.engine.python_source import PythonSource


def register(value, type="real", more=""):
    return (
        f"inputs: {{N: int, X: real}}\nrungs:\n  - register: R\n    type: {type}\n    value: {value}\n{more}"
    )


def result(ladders, value, type="real", n=0, x=0.0):
    logic = ladders.logic(register(value, type))
    logic.step({"N": n, "X": x})
    return logic["R"]


def test_nothing_that_a_user_typed_becomes_source_text(ladders):
    program = ladders.program("""
        inputs: [__import__, exit]
        rungs: [{coil: os_system, when: 'held(__import__, 1s) or rose(exit)', about: Zebra}]
        invariants: [{name: "'); Zebra(", holds: os_system}]
    """)
    source = PythonSource()
    for step in program.steps:
        source.add(step)
    text = source.text() + "".join(translate(program).modules[1:])
    assert not [word for word in ("import", "exit", "system", "Zebra") if word in text]


def swapped(ladders, old, new, scans):
    engine = ladders.engine(ladders.program("inputs: [A]\nrungs:\n" + old))
    for now_us in scans:
        engine.scan([True], now_us)
    program = ladders.program("inputs: [A]\nrungs:\n" + new)
    successor = ladders.engine(program)
    successor.carry_over(engine)

    def q_at(now_us):
        successor.scan([True], now_us)
        return successor.read(program.signal("Q").index)

    return q_at


class TestEveryEngine:
    """`ladders` runs each test on each engine."""

    @pytest.mark.parametrize(
        ("value", "type", "expected"),
        [
            ("{N} / 2", "real", 3.5),
            ("2 + {N} * 3 - -1", "int", 24),
            ("{N} - 2 - 3", "int", 2),
            ("round({X})", "int", 3),
            ("round(-{X})", "int", -3),
            ("round({X} * 0 + 0.49999999999999994)", "int", 0),
            ("mod(-{N}, 5)", "int", 3),
            ("max({N}, {X}, 1)", "real", 7.0),
            ("{N} * 1s + 500 ms", "duration", timedelta(seconds=7.5)),
            ("1s / {N}", "duration", timedelta(microseconds=142857)),
            ("{X} * 1min / 1s", "real", 150.0),
            ("select({N} == 7, 1, 1 / ({N} - 7))", "real", 1.0),
            ("select({N} == 7 or 1 / ({N} - 7) > 0, 1, 0)", "int", 1),
            ("select(not {N} > 7 and true xor false, 1, 0)", "int", 1),
            ("-9223372036854775808 + {N}", "int", -(2**63) + 7),
        ],
    )
    @pytest.mark.parametrize(
        "names", [{"N": "N", "X": "X"}, {"N": "7", "X": "2.5"}], ids=["scanned", "folded"]
    )
    def test_arithmetic(self, ladders, value, type, expected, names):
        got = result(ladders, value.format(**names), type, 7, 2.5)
        assert got == expected
        assert got.__class__ is expected.__class__

    @pytest.mark.parametrize(
        ("value", "cause"),
        [
            ("1 / (N - 2)", "division by zero"),
            ("mod(X, N - 2)", "division by zero"),
            ("9223372036854775807 + N - N", "the result does not fit 64 bits"),
            ("round(X)", "the result does not fit 64 bits"),
            ("min(X * X, 1)", "the result is not a finite number"),
            ("1 / (X * X)", "the result is not a finite number"),
            ("X * X * 0", "the result is not a finite number"),
        ],
    )
    def test_a_fault_names_its_rung_unless_on_error_gives_a_value(self, ladders, value, cause):
        with pytest.raises(ScanFault, match=rf"l\.yaml:4:15: fault in R: {cause}$"):
            result(ladders, value, n=2, x=1e200)
        logic = ladders.logic(register(value, more="    on_error: -1\n"))
        logic.step({"N": 2, "X": 1e200})
        assert logic["R"] == -1

    def test_on_error_covers_a_held_condition(self, ladders):
        logic = ladders.logic(register("select(held(1 / N > 0, 0s), 5, 6)", more="    on_error: -1\n"))
        for n, expected in ((1, 5), (0, -1), (-1, 6)):
            logic.step({"N": n, "X": 0})
            assert logic["R"] == expected

    def test_a_fault_leaves_the_last_whole_scan(self, ladders):
        engine = ladders.engine(ladders.program(register("R + 1") + "  - {register: S, value: 1 / N}\n"))
        engine.scan([1, 0.0], 0)
        before = engine.save()
        with pytest.raises(ScanFault):
            engine.scan([0, 0.0], 10)
        assert engine.save() == before

    def test_a_fault_far_down_a_long_ladder_names_the_right_rung(self, ladders):
        rungs = "".join(f"  - {{register: R{i}, value: 1 / (N - {i})}}\n" for i in range(300))
        with pytest.raises(ScanFault, match="fault in R217:"):
            ladders.logic("inputs: {N: int}\nrungs:\n" + rungs).step({"N": 217})

    def test_changes_are_those_of_the_last_scan(self, ladders):
        program = ladders.program("inputs: [A]\nrungs: [{coil: Q, when: A, pickup: 1s}]")
        engine, q = ladders.engine(program), program.signal("Q").index
        engine.scan([True], 5)
        engine.scan([True], 10)
        assert (engine.changed, engine.changes(), engine.next_due()) == (False, [], 1_000_005)
        engine.scan([True], 1_000_005)
        assert (q, True) in engine.changes()
        assert engine.next_due() is None

    def test_a_state_of_another_program_is_refused(self, ladders):
        state = ladders.engine(ladders.program("rungs: [{coil: Q, when: true}]")).save()
        with pytest.raises(ValueError, match="another program"):
            ladders.engine(ladders.program("rungs: [{coil: P, when: true}, {coil: Q, when: P}]")).restore(
                state
            )

    @pytest.mark.parametrize(
        ("operator", "type", "expected"), [("+", "int", 15_000), ("-", "real", -14_994.0)]
    )
    def test_a_chain_of_5000_terms_is_not_nesting(self, ladders, operator, type, expected):
        assert (
            result(ladders, f" {operator} ".join(["N" if type == "int" else "X"] * 5000), type, 3, 3.0)
            == expected
        )

    @pytest.mark.parametrize(("operator", "expected"), [("and", 1), ("or", 1), ("xor", 0)])
    def test_so_is_a_chain_of_5000_contacts(self, ladders, operator, expected):
        assert result(ladders, f"select({f' {operator} '.join(['N == 0'] * 5000)}, 1, 0)", "int") == expected

    def test_the_deepest_expression_runs_and_one_deeper_is_refused(self, ladders):
        def nested(levels):
            return "select(N > 9 or N > 9 xor N < 9 and N + N * " * levels + "N" + " >= 0, 1, 2)" * levels

        assert result(ladders, nested(100), "int", n=1) == 1
        with pytest.raises(wayside.InputError, match="limit of 100"):
            result(ladders, nested(101), "int")

    @pytest.mark.parametrize(("old", "new"), [("3s", "5s"), ("5s", "3s")])
    @pytest.mark.parametrize(
        "rung", ["- {{coil: Q, when: A, pickup: {}}}", "- {{coil: Q, when: 'held(A, {})'}}"]
    )
    def test_a_running_timer_is_carried_over_to_the_later_end(self, ladders, rung, old, new):
        q_at = swapped(ladders, rung.format(old), rung.format(new), [0, 1_000_000])
        assert [q_at(4_999_999), q_at(5_000_000)] == [False, True]

    def test_a_timer_that_has_run_stays_up_when_it_is_lengthened(self, ladders):
        assert swapped(
            ladders, "- {coil: Q, when: A, pickup: 1s}", "- {coil: Q, when: A, pickup: 9s}", [0, 10**6]
        )(10**6 + 1)

    def test_an_edge_added_online_sees_no_phantom(self, ladders):
        new = "- {coil: Q, when: rose(A) or rose(P) or first_scan()}\n- {coil: P, when: A}"
        assert not swapped(ladders, "- {coil: P, when: A}", new, [0, 10])(20)

    def test_a_written_value_is_a_change_and_the_next_scan_starts_from_it(self, ladders):
        engine = ladders.engine(ladders.program(register("R + 1")))
        slot = engine.program.signal("R").index
        read = engine.reader([slot])
        assert read() == (0.0,)
        engine.write(slot, 4.0)
        assert (read(), engine.changes()) == ((4.0,), [(slot, 4.0)])
        engine.scan([0, 0.0], 0)
        assert read() == (5.0,)

    def test_a_zero_that_only_changes_its_sign_is_no_change(self, ladders):
        engine = ladders.engine(ladders.program(register("X")))
        engine.scan([0, 0.0], 0)
        engine.scan([0, -0.0], 1)
        assert (engine.changed, engine.changes()) == (False, [])

    def test_a_timer_may_start_before_time_zero(self, ladders):
        engine = ladders.engine(ladders.program("inputs: [A]\nrungs: [{coil: Q, when: A, pickup: 1s}]"))
        for now_us, up in ((-1, False), (0, False), (999_998, False), (999_999, True)):
            engine.scan([True], now_us)
            assert engine.read(engine.program.signal("Q").index) is up

    def test_a_time_past_64_bits_is_refused(self, ladders):
        with pytest.raises(ValueError, match="64 bits"):
            ladders.engine(ladders.program("rungs: [{coil: Q, when: true}]")).scan([], 2**63)
