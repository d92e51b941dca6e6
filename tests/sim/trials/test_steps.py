import pytest

from tests.sim.ground import ON_CROSSING, load
from wayside.files.diagnostics import InputError
from wayside_sim.trials.lockstep import run_lockstep

TRAIN = "{train: T1, at: 1000m, toward: west, speed: 72km/h}"


@pytest.fixture
def crossing(write):
    def crossing(*steps, top=""):
        return write("trial.yaml", f"{ON_CROSSING}settle: 20s\nsteps: [{', '.join(steps)}]\n{top}")

    return crossing


def failures(path, **settings):
    return run_lockstep(load(path, **settings)).failures


@pytest.mark.parametrize(
    "steps",
    [
        ["set: {A: true, N: -2.5}", "expect: X and field.X and TWICE == -5 and field.TWICE == N + N"],
        ["set: {B: true}", "{expect: SLOW, after: 2s, within: 2.3s, for: 1h}"],
        ["at: 1s", "set: {B: true, A: true}", "order: [X, SLOW]", "expect: DELAY > 1s xor false"],
        ["{follow: X, with: B, after: 3s}", "set: {A: true}", "{expect: B, after: 3s, within: 3.3s}"],
        [
            "{follow: X, with: A, after: 1s, invert: true}",
            "until: X",
            "{expect: not X, after: 1s, within: 2s}",
        ],
        [
            "{follow: X, with: B, after: 3s}",
            "set: {A: true}",
            "wait: 1s",
            "set: {B: false}",
            "wait: 9s",
            "expect: not B",
        ],
        [
            "until: not X",
            "request: {GO: true}",
            "expect: GO",
            "{expect: not GO, after: 100ms, within: 200ms}",
        ],
        [
            "wait: 1s",
            "request: {GO: true, LIMIT: 3}",
            "wait: 1s",
            "controller: restart",
            "expect: COUNT + LIMIT == 4",
        ],
        *(
            [
                "wait: 1s",
                "request: {GO: true}",
                f"wait: {wait}",
                "controller: restart",
                f"expect: COUNT == {kept}",
            ]
            for wait, kept in (("490ms", 0), ("520ms", 1))
        ),
        ["set: {A: true}", "wait: 1s", "lose_link: near", "{expect: not field.X, after: 1s, within: 1s}"],
        [
            "set: {A: true}",
            "wait: 1s",
            "controller: kill",
            "{expect: field.X and not X, for: 0.9s}",
            "until: not field.X",
        ],
        ["set: {B: true}", "until: SLOW", "{lose_link: far, for: 300ms}", "{expect: SLOW, for: 5s}"],
    ],
)
def test_a_true_story_passes(bench, steps):
    assert failures(bench(*steps)) == []


@pytest.mark.parametrize(
    "steps, told",
    [
        (["{expect: X or N > 1, about: Why}"], "expected 'X or N > 1', but X = false, N = 0.0 (Why)"),
        (["set: {A: true}", "expect: not X"], "expected 'not X', but X = true"),
        (["set: {B: true}", "{expect: SLOW, within: 1s}"], "expected 'SLOW' within 1s, but SLOW = false"),
        (["set: {B: true}", "{until: SLOW, after: 3s}"], "expected 'SLOW' only after 3s, but it took 2.25 s"),
        (["set: {B: true}", "{expect: not SLOW, for: 9s}"], "for 9s, but after 2.25 s SLOW = true"),
        (["until: X"], "at 3600.00 s: expected 'X' within"),
        (["set: {A: true, B: true}", "order: [SLOW, X]"], "'X' came true before 'SLOW'"),
        (["wait: 2s", "at: 1s", "expect: not X"], "the steps before this one ran past 1 s"),
        (["set: {N: 50}", "wait: 1s", "expect: true"], "small"),
        (["wait: 1s", "request: {LIMIT: 7}", "wait: 1s", "expect: true"], "fault in SHARE: division by zero"),
        (["controller: kill", "request: {GO: 1}", "expect: true"], "while the controller is dead"),
    ],
)
def test_a_false_story_fails_and_says_why(bench, steps, told):
    (failure,) = failures(bench(*steps))
    assert told in failure


def test_a_condition_that_must_always_hold_is_checked_between_steps(bench):
    path = bench("set: {B: true}", "wait: 9s", top="always: not SLOW\n")
    assert failures(path) == [f"{path}:7:9: at 2.25 s: expected 'not SLOW' always, but SLOW = true"]


def test_the_command_line_goes_over_the_scenarios_parameters(bench):
    path = bench("set: {B: true}", "{until: SLOW, after: 5s, within: 6s}", top="parameters: {DELAY: 5s}\n")
    assert not failures(path)
    assert failures(path, delay="2s")


@pytest.mark.parametrize(
    "top, told",
    [
        ("measures: {warning_time: {min: 1min}}", "warning_time.road.T1 was 44.65 s, below 60 s"),
        ("measures: {flash_rate.road: {max: 40}}", "flash_rate.road was 50.00 a minute, above 40 a minute"),
        ("measures: {warning_time.road.T2: {min: 1s}}", "warning_time.road.T2 was never measured"),
        ("violations: gate_lead", "expected a violation of gate_lead, and there was none"),
    ],
)
def test_measures_and_violations_must_be_as_expected(crossing, top, told):
    (failure,) = failures(crossing(TRAIN, "until: T1.gone", top=top))
    assert failure.endswith(told)


def test_a_judge_fails_a_scenario_that_does_not_expect_its_violation(crossing):
    steps = "{fault: jammed, on: gates}", TRAIN, "until: T1.gone"
    (failure,) = failures(crossing(*steps))
    assert failure.startswith("at 49.75 s: gate_lead.road.T1: T1 reached road with the gates down for 0.00 s")
    assert failures(crossing(*steps, top="violations: gate_lead.road.t1")) == []


@pytest.mark.parametrize(
    "step, told",
    [
        ("{stop: T1, at: 900m}", "T1 needs 250.0 m to stop, and has 100.0 m"),
        ("{stop: T1, at: 1100m}", "1100 m is not ahead of T1"),
        ("{reach: T1, at: 1100m}", "T1 has not reached 1100 m, and it left the layout"),
        ("{reach: T1, at: 0m, within: 9s}", "T1 has not reached 0 m, and 9s has passed"),
        ("{until: T1.gone}, {drive: T1, speed: 1m/s}", "T1 is not on the layout"),
    ],
)
def test_a_move_that_no_train_could_make_fails(crossing, step, told):
    (failure,) = failures(crossing(TRAIN, step))
    assert failure.endswith(told)


def test_reach_waits_for_the_leading_end_after_a_reversal(crossing):
    reverse = "{drive: T1, speed: 10m/s, toward: east}"  # 25 s to stand at 750 m, 25 s for 125 m, then 10 m/s
    scenario = load(crossing(TRAIN, reverse, "{reach: T1, at: 1075m}"))
    assert run_lockstep(scenario).simulated_s == 20 + 25 + 25 + 10


@pytest.mark.parametrize(
    "step, told",
    [
        ("expect: XRR", "S001: there is no signal or fact named XRR\n  Did you mean XR?"),
        ("expect: gates.dwn", "Did you mean gates.down?"),
        ("expect: RING_SUSTAIN", "S002: RING_SUSTAIN is a duration, not true or false"),
        ("expect: RING_SUSTAIN > 5", "S002: RING_SUSTAIN > 5 mixes a duration with a number"),
        ("expect: rose(XR)", "S002: a scenario's conditions cannot use rose()"),
        ("{expect: XR, after: 3s}", "S004: 'after' needs a later 'within'"),
        ("{expect: XR, for: 3}", "F011: expected a duration, with a unit"),
        ("expct: XR", "Did you mean expect?"),
        ("set: {ET: false}", "S003: ET is driven by ET"),
        ("set: {XR: false}", "S003: XR is not read from a device"),
        ("request: {XR: true}", "S003: XR is not a writable SCADA point"),
        ("{fault: melted, on: M}", "S005: M has no fault named melted\n  Its faults are: dead, stuck_up"),
        ("{fault: aged, on: M}", "S004: aged needs a 'value'"),
        ("{drive: T9, speed: 1mph}", "S001: there is no train named T9"),
        ("{drive: T1, speed: 1mph, toward: wst}", "S001: there is no node named wst"),
        ("{stop: T1, at: 5km}", "P002: main runs only"),
        (TRAIN, "P003: the name T1 is taken"),
        ("lose_link: shed", "S001: there is no device named shed"),
    ],
)
def test_a_wrong_step_gets_a_located_error_before_anything_runs(crossing, step, told):
    path = crossing(TRAIN, step)
    with pytest.raises(InputError) as error:
        load(path)
    assert told in str(error.value)
    assert [each.place[:2] for each in error.value.diagnostics] == [(str(path), 6)]


@pytest.mark.parametrize(
    "step, top, told",
    [
        ("wait: 1s", "", "S007: the scenario expects nothing"),
        ("request: {LIMIT: 11}", "", "S003: the controller would refuse 11 for LIMIT"),
        ("set: {N: 1e9}", "", "F011: 1e9 does not fit N's point, int16"),
        ("{follow: TWICE, with: A}", "", "S004: A is of type bool, and TWICE of type real"),
        (TRAIN, "", "S004: a train needs track"),
        ("expect: X", "measures: {warning: {min: 1s}}", "S006: there is no measure named warning"),
        ("expect: X", "layout: nowhere.yaml", "trial.yaml:6:9: error F001"),
        ("expect: X", "parameters: {DELAY: 3}", "trial.yaml:6:21: error"),
    ],
)
def test_a_scenario_that_cannot_mean_what_it_says_is_refused(bench, step, top, told):
    with pytest.raises(InputError) as error:
        load(bench(step, top=top))
    assert told in str(error.value)
