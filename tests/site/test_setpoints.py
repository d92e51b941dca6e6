import itertools

import pytest

from wayside.files.diagnostics import InputError, Report, render
from wayside.logic.checksum import checksum
from wayside.logic.evaluation import evaluate
from wayside.logic.ranges import bounds
from wayside.record.program_snapshot import pack_program, unpack_program
from wayside.site.load import load_site
from wayside.trace.stimulus import read_stimulus

LADDER = """format: 1
inputs: {GO: bool, TRIM: {type: real, default: 1}}
outputs: [UP, SHARE]
parameters:
  LEVEL: {value: 2m, min: 1m, max: 4m, settable: true}
  TOP: 5m
  DELAY: {value: 10s, min: 0s, max: 1min}
  MARGIN: 2s
requires:
  - {holds: LEVEL < TOP, error: The level must be below the top.}
rungs:
  - {coil: UP, when: GO and WAIT.Q, pickup: DELAY - MARGIN}
  - {register: SHARE, value: TRIM / LEVEL}
  - {block: WAIT, type: wait.yaml, with: {IN: GO, TIME: DELAY}}
"""
WAIT = """format: 1
inputs: [IN]
outputs: [Q]
parameters: {TIME: {value: 1s, max: 40s, settable: true}}
requires: [{holds: TIME >= 3s, warning: That is short.}]
rungs: [{coil: Q, when: IN, pickup: TIME}]
"""
MAP = """format: 1
devices: {io: {host: 127.0.0.1, watchdog: 1s}}
inputs: {GO: {device: io, discrete_input: 0}}
outputs: {UP: {device: io, coil: 0}, SHARE: {device: io, holding_register: 0}}
"""


@pytest.fixture
def load(write):
    write("wait.yaml", WAIT)

    def load(more="", ladder=LADDER, report=None, **settings):
        return load_site(write("l.yaml", ladder), write("m.yaml", MAP + more), settings, report or Report())

    return load


def findings(load, *args):
    report = Report()
    try:
        load(*args, report=report)
    except InputError as error:
        return str(error)
    return render(report.diagnostics)


def point(keys):
    return f"scada: {{points: {{LEVEL: {{holding_register: 0, {keys}}}}}}}"


@pytest.mark.parametrize(
    ("more", "told"),
    [
        ("setpoints: {LEVEL: {max: 4.1m}}", "cannot widen the ladder's limits: LEVEL is at most 4 m"),
        ("setpoints: {LEVEL: {min: 3ft}}", "cannot widen the ladder's limits: LEVEL is at least 1 m"),
        ("setpoints: {DELAY: {min: 3s, max: 2min}}", "cannot widen"),
        ("setpoints: {LEVEL: {min: 3m}}", "the default does not fit: LEVEL is at least 3 m"),
        ("setpoints: {LEVEL: {min: 3m, max: 2m}}", "is above its 'max'"),
        ("setpoints: {LEVEL: {max: 3s}}", "of m, which may be given in m, km, ft, mi"),
        ("setpoints: {LEVEL: {unit: ft}}", "LEVEL is in m, so it takes no other 'unit'"),
        ("setpoints: {LEVLE: {}}", "Did you mean LEVEL"),
        ("setpoints: {TRIM: {min: 0}}", "needs a 'min' and a 'max'"),
        ("setpoints: {TRIM: {min: 0, max: nan}}", "is not a number"),
        ("setpoints: {GO: {}}", "needs a 'default'"),
        ("setpoints: {GO: {default: false}}", "GO is a setpoint, so it cannot be read from a device"),
        (point("writable: hold"), "Write 'writable: retain'"),
        (point("writable: retain, max: 9"), "other limits than its 'max'"),
        (point("writable: retain, scale: 0.00005"), "may be set to 4 m, which does not fit"),
        # Each of these is sound at the default.
        ("setpoints: {TOP: {min: 4m, max: 6m}}", "does not hold with LEVEL = 4 m, TOP = 4 m"),
        (
            "setpoints: {DELAY: {min: 1s, max: 40s}}",
            "a delay cannot be negative, and this one is with DELAY = 1s",
        ),
        ("setpoints: {DELAY: {min: 3s}}", "TIME = 60s is above its max, 40s"),
        ("setpoints: {DELAY: {min: 2s, max: 40s}}", "That is short."),
    ],
)
def test_what_is_wrong_anywhere_in_the_range_is_told(load, more, told):
    assert told in findings(load, more)


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("min: 1m", "min: 0m", "the divisor 'LEVEL' may be zero"),
        ("LEVEL < TOP", "LEVEL != 3", "cannot be shown to hold with LEVEL: 1 m to 4 m"),
        ("TRIM / LEVEL}", "TRIM, initial: LEVEL}", "LEVEL is a setpoint, and a constant is needed"),
        ("TIME: DELAY", "TIME: LEVEL", "TIME is of type duration, and the setpoint LEVEL is not"),
    ],
)
def test_a_ladder_is_checked_over_the_range(load, old, new, told):
    assert told in findings(load, "", LADDER.replace(old, new))


def test_a_sound_range_has_no_findings_and_a_blocks_own_settable_parameter_is_fixed(load):
    more = "setpoints: {DELAY: {min: 3s, max: 40s}}\n" + point("writable: retain, scale: 0.001")
    assert findings(load, more) == ""
    assert list(load(more).setpoints) == ["LEVEL", "DELAY"]


def test_a_setting_is_the_default(load):
    assert load("setpoints: {LEVEL: {default: 3m}}").setpoints["LEVEL"].default == 3
    assert load("setpoints: {LEVEL: {default: 3m}}", LEVEL="10ft").setpoints["LEVEL"].default == 3.048


def test_the_record_makes_the_same_program_of_a_maps_setpoints(load):
    site = load("setpoints: {DELAY: {min: 3s, max: 40s}, TRIM: {min: 0, max: 2, unit: '%'}}")
    again = unpack_program(pack_program(site)).sources.load()
    assert again.setpoints == site.program.setpoints and checksum(again) == checksum(site.program)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [("LEVEL", "2.5", 2.5), ("LEVEL", "2.5 m", 2.5), ("LEVEL", "10ft", 3.048), ("TRIM", "1.5%", 1.5)]
    + [("LEVEL", text, None) for text in ("2s", "2km/h", "nan", "1e999", "", "m", "2,5", "true")]
    + [("TRIM", "1m", None), ("DELAY", "5", None), ("DELAY", "0.5min", 30_000_000)],
)
def test_a_value_is_typed_with_or_without_its_unit(load, name, text, value):
    setpoint = load("setpoints: {DELAY: {min: 3s, max: 40s}, TRIM: {min: 0, max: 2, unit: '%'}}").setpoints[
        name
    ]
    if value is None:
        with pytest.raises(ValueError):
            setpoint.parse(text)
    else:
        assert setpoint.parse(text) == value


def test_a_stimulus_sets_a_setpoint_within_its_limits(load, write):
    program = load().program
    moments = read_stimulus(write("a.csv", "time,GO,LEVEL\n0,0,\n1,0,4\n"), program, Report())
    assert [each.values[2] for each in moments] == [2, 4]
    for cell, why in (("4.5", "at most 4 m"), ("3?", "always valid")):
        with pytest.raises(InputError, match=why):
            read_stimulus(write("b.csv", f"time,GO,LEVEL\n0,0,{cell}\n"), program, Report())


@pytest.mark.parametrize(
    "text",
    ["A * B - A", "abs(A) - B", "-A / (B + 5)", "A / B", "select(A > B, A, B * 2)", "min(A, B) * max(A, 1)"]
    + [f"select({each}, 1, 0)" for each in ("A == B", "A != 9", "not (A < 3 or B >= 0)", "A * A > 0")],
)
def test_no_value_lies_outside_the_bounds(write, text):
    ladder = f"format: 1\ninputs: {{A: int, B: int}}\nrungs: [{{register: R, value: '{text}', on_error: 0}}]"
    term = load_site(write("r.yaml", ladder), None, {}, Report()).program.rungs[0].lowered[-1]
    spans = list(itertools.combinations_with_replacement((-2, 0, 1, 3), 2))
    for a, b in itertools.product(spans, spans):
        low, high = bounds(term, {0: a, 1: b})
        for values in itertools.product(range(a[0], a[1] + 1), range(b[0], b[1] + 1)):
            if text != "A / B" or values[1]:
                assert low <= evaluate(term, lambda leaf, values=values: values[leaf.slot]) <= high
