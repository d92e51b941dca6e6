"""Both forms of an export, imported again with and without OpenPLC's rules, run beside the ladder."""

import random
from contextlib import suppress
from datetime import timedelta

import pytest

import wayside as api
from tests.iec.test_export import SHIPPED, exported, random_ladder
from wayside.files.diagnostics import InputError, Report
from wayside.files.values import Type
from wayside.iec.dialect import Dialect
from wayside.language.load import load_program

LADDERS = sorted(str(each.relative_to(SHIPPED)) for each in SHIPPED.rglob("*.yaml"))
QUICK = ["circuits/pid.yaml", "circuits/warning_devices.yaml"]
LONG = pytest.mark.long
VALUES = {
    Type.BOOL: [False, True],
    Type.INT: [-7, -2, -1, 0, 1, 2, 3, 62, 63, 64, 1000],
    Type.REAL: [-2.5, -1.5, -1.0, -0.5, 0.0, 0.25, 0.5, 1.0, 1.5, 2.5, 3.0, 40.0],
    Type.DURATION: [timedelta(milliseconds=each) for each in (0, 0, 20, 30, 1000)],
}


def refusals_of(path):
    try:
        exported(path, st=True)
    except InputError as error:
        return {each.code.id for each in error.diagnostics if each.code.severity == "error"}
    return set()


def come_back(path, imported, write):
    for name, st in (("p.xml", False), ("p.st", True)):
        file = write(name, exported(path, st=st))
        for dialect in (None, Dialect.OPENPLC):
            yield f"{name} as {dialect}", imported._load(file, "", dialect=dialect, reread=True)


def name_in(logic, name):
    """A name within a block may come back as BLOCK_name."""
    return name if logic._program.signal(name) else name.replace(".", "_")


def run_beside(path, imported, write, rng, scans, *, times=(10,), values=VALUES):
    program, logic, others = (
        load_program(path, Report()),
        api.load(path),
        dict(come_back(path, imported, write)),
    )
    names = [each.key for each in program.outputs]
    there = {form: [name_in(other, name) for name in names] for form, other in others.items()}
    choices = {each.name: values[each.type] for each in program.inputs}
    for each in program.setpoints:
        allowed = [*each.ends, each.default]
        choices[each.name] = [
            timedelta(microseconds=it) if each.type is Type.DURATION else it for it in allowed
        ]
    given = {name: rng.choice(each) for name, each in choices.items()}
    for scan in range(scans):
        for each in rng.sample(program.inputs, min(len(program.inputs), rng.choice([0, 1, 1, 3]))):
            given[each.name] = rng.choice(choices[each.name])
        after = timedelta(milliseconds=rng.choice(times))
        with suppress(api.BrokenInvariant):  # the inputs are random
            logic.step(given, after=after)
        expected = {name: logic[name] for name in names}
        expected |= {name: pytest.approx(each) for name, each in expected.items() if isinstance(each, float)}
        for form, other in others.items():
            other.step(given, after=after)
            found = {name: other[own] for name, own in zip(names, there[form], strict=True)}
            assert found == expected, f"{form} in scan {scan}: {given}"


@pytest.mark.parametrize(
    "name", [each if each in QUICK else pytest.param(each, marks=LONG) for each in LADDERS]
)
def test_a_shipped_ladder_is_refused_or_comes_back_and_runs_the_same(imported, write, name):
    if (refusals := refusals_of(SHIPPED / name)) and name not in ("pumps.yaml", "yard.yaml", *QUICK):
        assert refusals == {"X006"}
        return
    times = (10, 10, 40, 100, 250, 500)
    run_beside(SHIPPED / name, imported, write, random.Random(1), 300, times=times)


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(seed, marks=LONG) for seed in range(2, 12))])
def test_random_relay_logic_comes_back_and_runs_the_same(ladders, imported, write, seed):
    rng = random.Random(seed)
    run_beside(random_ladder(rng, ladders), imported, write, rng, 100)


FORMS = {
    "bool": [
        *(
            "{bool} == {bool}",
            "{bool} != {bool}",
            "{bool} and {bool}",
            "{bool} or not {bool}",
            "{int} > {int}",
        ),
        *("{real} <= {real}", "{duration} < {duration}", "bit({int}, K)", "bit({int}, 1)", "{int} == {real}"),
        *("select({bool}, 1, 0) > 0", "{bool} xor A xor B xor {bool} xor true"),
    ],
    "int": [
        *("quotient({int}, {int})", "mod({int}, {int})", "{int} - {int} + {int}", "-{int} * {int}"),
        *("round({real})", "floor({real})", "ceil({real})", "trunc({real})", "select({bool}, {int}, {int})"),
        *("shift_right({int}, K)", "shift_right({int}, 2)", "shift_left({int}, 3)", "bit_not({int})"),
        *("wrap_signed({int}, 3)", "wrap_unsigned({int}, 4)", "shift_left({int}, mod(K, 5))"),
        *("bit_and({int}, -6)", "bit_or({int}, 5, K)", "bit_xor({int}, {int})"),
    ],
    "real": [
        *(
            "{real} / {real}",
            "{int} / {int}",
            "{real} * {int} - {real}",
            "{real} - ({real} + 1e-7)",
            "-{real}",
        ),
        *("sqrt({real})", "ln({real})", "log10({real})", "asin({real})", "acos({real})", "exp(sin({real}))"),
        *("pow({real}, Y)", "pow({real}, 2)", "pow({real}, -0.5)", "tan(atan({real})) + cos({real})"),
        *("max({real}, {int}, GAIN)", "abs({real})", "select({bool}, {real}, 2)", "{duration} / {duration}"),
    ],
    "duration": [
        "{duration} + {duration} + HOLD",
        "2 * {duration}",
        "abs({duration} - D)",
        "min(dt(), {duration})",
    ],
}
LEAVES = {"bool": ["A", "B"], "int": ["N", "K", "N", "-3", "TURNS"], "real": ["X", "Y", "X", "GAIN", "0.0"]}
LEAVES["duration"] = ["D", "HOLD", "dt()"]


class Terms(dict):
    def __init__(self, rng, depth):
        self.rng, self.depth = rng, depth

    def __missing__(self, type):
        if not self.depth:
            return self.rng.choice(LEAVES[type])
        return f"({self.rng.choice(FORMS[type]).format_map(Terms(self.rng, self.rng.randrange(self.depth)))})"


def register(name, type, value, more=""):
    fallback = {"bool": "true", "int": "-99", "real": "-99.5", "duration": "9s"}[type]
    return f"  - {{register: {name}, type: {type}, value: '{value}', on_error: {fallback}{more}}}\n"


def ladder_of(ladders, rungs, outputs):
    inputs = "inputs: {'A, B': bool, 'N, K': int, 'X, Y': real, D: duration}\n"
    settings = "parameters: {GAIN: 1.5, TURNS: 2, HOLD: 30ms, NONE: 0s}\n"
    return ladders.file(f"{inputs}{settings}outputs: [{', '.join(outputs)}]\nrungs:\n{''.join(rungs)}")


@pytest.mark.parametrize("type", FORMS)
def test_each_function_gives_the_same_on_its_edge_values(ladders, imported, write, type):
    rungs = []
    for number, form in enumerate(FORMS[type]):
        for kind, (first, second, *_) in LEAVES.items():
            form = form.replace(f"{{{kind}}}", first, 1).replace(f"{{{kind}}}", second)
        rungs.append(register(f"R{number}", type, form))
    path = ladder_of(ladders, rungs, [f"R{number}" for number in range(len(rungs))])
    run_beside(path, imported, write, random.Random(2), 250, times=(10, 20))


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=LONG) for seed in range(1, 25))])
def test_random_arithmetic_comes_back_and_runs_the_same(ladders, imported, write, seed):
    rng = random.Random(seed)
    rungs = [
        register(
            f"R{at}", type, Terms(rng, 3)[type], f", when: '{Terms(rng, 2)['bool']}'" * (rng.random() < 0.3)
        )
        for at, type in enumerate([*FORMS, "int", "real"])
    ]
    path = ladder_of(ladders, rungs, [f"R{at}" for at in range(len(rungs))])
    small = VALUES | {Type.INT: VALUES[Type.INT][:7], Type.REAL: VALUES[Type.REAL][:-1]}
    run_beside(path, imported, write, rng, 100, times=(10, 20), values=small)


def test_counters_and_delays_of_zero_do_not_depend_on_the_plc(ladders, imported, write):
    blocks = {"UP": "CTU, with: {CU: A, R: N == 3, PV: 2}", "DOWN": "CTD, with: {CD: A, LD: N == 3, PV: 1}"}
    blocks |= {
        "MOVED": "CTU, with: {CU: B, R: N == 2, PV: K}",
        "FEW": "CTU, with: {CU: B, R: N == 1, PV: TURNS}",
    }
    blocks |= {"MANY": "CTU, with: {CU: A, PV: 40000}", "PULSE": "TP, with: {IN: A, PT: NONE}"}
    rungs = [f"  - {{block: {name}, type: {text}}}\n" for name, text in blocks.items()]
    coils = {"C1": "A, pickup: NONE", "C2": "A, release: NONE", "C3": "B, pickup: D", "C4": "B, release: D"}
    coils |= {"C5": "A, pickup: D, release: NONE", "C6": "'held(B, D)'"}
    rungs += [f"  - {{coil: {name}, when: {text}}}\n" for name, text in coils.items()]
    path = ladder_of(ladders, rungs, ["UP.CV", "DOWN.CV", *(f"{name}.Q" for name in blocks), *coils])
    run_beside(path, imported, write, random.Random(3), 600)


def test_a_flasher_keeps_its_rate_when_it_is_run_as_written(ladders, imported, write, monkeypatch):
    for module in ("diagram_solver", "calls"):
        monkeypatch.setattr(f"wayside.iec.importer.{module}.restored_flasher", lambda _: "")
    rungs = [
        f"  - {{block: F{at}, type: FLASHER, with: {{IN: A or B, {times}}}}}\n"
        for at, times in enumerate(
            ["PT: HOLD", "PT: 25ms, PT_OFF: 40ms", "PT: HOLD, PT_OFF: NONE", "PT: NONE"]
        )
    ]
    path = ladder_of(ladders, rungs, [f"F{at}.Q" for at in range(4)])
    run_beside(path, imported, write, random.Random(4), 300, times=(7, 10, 20))
    assert "type: FLASHER" not in imported.text


@pytest.mark.parametrize("latch", ["false", "true"])
def test_an_alarms_delays_come_back_and_run_the_same(imported, write, latch):
    alarm = f"{{name: LATE, when: A, on_delay: 30ms, off_delay: 20ms, latch: {latch}}}"
    ladder = f"format: 1\ninputs: [A]\noutputs: [Q]\nrungs: [{{coil: Q, when: LATE}}]\nalarms: [{alarm}]"
    run_beside(write("late.yaml", ladder), imported, write, random.Random(4), 200)
