import pytest

from tests.control.rig import SCAN_US, Rig, site_of
from wayside.control.declined import Declined
from wayside.files.values import Type

LADDER = """
inputs: {A: bool, LEVEL: real}
outputs: [Q, NOT_Q, N]
rungs:
  - {coil: INNER, when: A}
  - {coil: Q, when: INNER}
  - {coil: NOT_Q, when: not Q}
  - {register: N, type: int, value: round(100 / (LEVEL - 13)), on_error: 0}
invariants:
  - {name: never-both, holds: not (Q and NOT_Q)}
  - {name: in-range, holds: N != 100}
"""
MAP = """
devices: {d: {host: 127.0.0.1, watchdog: 1s}}
inputs: {A: {device: d, discrete_input: 0}, LEVEL: {device: d, input_register: 0, safe: 0, max: 50}}
outputs:
  Q, NOT_Q: {device: d, coil: 0}
  N: {device: d, holding_register: 0, as: int16}
"""
ALLOWED = "forces: {longest: 1min}"


@pytest.fixture
def rig(write):
    return Rig(site_of(write, LADDER, MAP + ALLOWED)).started()


def coils(rig):
    return rig.image("d")[:2]


def test_a_forced_input_is_an_alarm_and_gives_way_to_the_true_value_on_time(rig):
    rig.controller.force({"a": "true"}, 35_000)
    assert (rig.alarms(), rig["SYS.FORCES"]) == ({"SYS.FORCED.A": (True, False)}, 1)
    assert rig.trace("Q", 5) == [True, True, True, False, False]
    assert (rig.alarms(), rig["SYS.FORCES"]) == ({"SYS.FORCED.A": (False, False)}, 0)


def test_a_forced_output_changes_at_the_gate_and_invariants_see_it_unforced(rig):
    rig.cycle(3).controller.force({"Q": "true"}, 10**6)
    assert (coils(rig.cycle()), rig["Q"], rig.controller.fault) == ([1, 1], False, "")
    rig.controller.forces.lift(["q"])
    assert coils(rig.cycle()) == [0, 1]


def test_no_force_energises_an_output_of_a_lost_device(rig):
    rig.controller.force({"Q": "true"}, 10**6)
    rig.failing.add("d")
    assert coils(rig.cycle(2)) == [0, 0]


def test_a_fault_ends_every_force_and_a_reset_brings_none_back(rig):
    rig.controller.force({"Q": "true", "LEVEL": "14"}, 10**6)
    assert "in-range" in rig.cycle().controller.fault and coils(rig) == [0, 0]
    with pytest.raises(Declined, match="not running"):
        rig.controller.force({"Q": "true"}, 10**6)
    rig.controller.reset()
    assert (coils(rig.cycle(3)), rig.controller.forces.listed) == ([0, 1], ())


def test_a_force_may_last_the_longest_time_allowed_and_ends_at_that_moment(write):
    rig = Rig(site_of(write, LADDER, MAP + "forces: {longest: 1s}")).started()
    rig.controller.force({"A": "true"}, 10**6)
    assert rig.trace("Q", 100) == [True] * 99 + [False]


def test_a_forced_input_is_valid_though_its_device_is_lost(write):
    ladder = LADDER.replace("rungs:", "rungs:\n  - {coil: A_VALID, when: valid(A)}")
    rig = Rig(site_of(write, ladder, MAP + ALLOWED)).started()
    rig.failing.add("d")
    rig.cycle(2).controller.force({"A": "true"}, 2 * SCAN_US)
    assert rig.trace("A_VALID", 2) == [True, False]


def test_lifting_ends_the_forces_named_or_else_all_and_refuses_one_that_is_not_forced(rig):
    forces = rig.controller.forces
    rig.controller.force({"A": "true", "Q": "true", "N": "3"}, 10**6)
    with pytest.raises(Declined, match=r"^'LEVEL' is not forced$"):
        forces.lift(["A", "LEVEL"])
    forces.lift(["Q"])
    assert [(each.name, each.type) for each in forces.listed] == [("A", Type.BOOL), ("N", Type.INT)]
    forces.lift([])
    assert forces.listed == ()


@pytest.mark.parametrize(
    ("end", "cause"),
    [
        (lambda rig: rig.controller.forces.lift([]), "it was lifted"),
        (lambda rig: rig.cycle(2), "its time was up"),
        (lambda rig: rig.controller.stop(), "the logic is not running: the controller's state is stopped"),
    ],
)
def test_a_force_is_logged_with_its_value_and_with_why_it_ended(rig, end, cause):
    rig.events()
    rig.controller.force({"a": "1"}, 2 * SCAN_US)
    end(rig)
    assert rig.events() == [
        ("warning", "forced", {"signal": "A", "value": "true", "lasts": "20ms"}),
        ("warning", "alarm", {"alarm": "SYS.FORCED.A", "message": "A is forced to true for 20ms"}),
        ("info", "force ended", {"signal": "A", "cause": cause}),
        ("info", "alarm cleared", {"alarm": "SYS.FORCED.A"}),
    ]


def test_a_stop_ends_every_force(rig):
    rig.controller.force({"Q": "true"}, 10**6)
    rig.cycle().controller.stop()
    assert (coils(rig), rig.controller.forces.listed) == ([0, 0], ())


def test_a_force_outlasts_a_reload(rig, write):
    rig.controller.force({"A": "true"}, 10**6)
    reordered = LADDER.replace("{A: bool, LEVEL: real}", "{LEVEL: real, A: bool}")
    assert rig.cycle().reload(site_of(write, reordered, MAP + ALLOWED)) == ""
    assert coils(rig.cycle()) == [1, 0]


def test_a_reload_cannot_allow_forces(write):
    rig = Rig(site_of(write, LADDER, MAP)).started()
    with pytest.raises(Declined, match="only a restart can change 'forces'"):
        rig.reload(site_of(write, LADDER, MAP + ALLOWED))


def test_skipping_stops_where_a_force_begins_and_ends(rig):
    rig.cycle(3).controller.force({"Q": "true"}, 10**6)
    ends_us = rig.now_us + 10**6
    assert rig.controller.next_due() == rig.now_us
    assert rig.cycle(3).controller.next_due() == ends_us


@pytest.mark.parametrize(
    ("allowed", "written", "lasts_us", "why"),
    [
        ("", {}, 1, "has no 'forces' key"),
        (ALLOWED, {}, 60_000_001, "60s at most"),
        (ALLOWED, {}, 0, "more than 0s"),
        (ALLOWED, {"INNER": "true"}, 1, "'INNER' is not an input or output of a device"),
        (ALLOWED, {"LEVAL": "1"}, 1, "Did you mean LEVEL"),
        (ALLOWED, {"LEVEL": "51"}, 1, "LEVEL is at most 50"),
        (ALLOWED, {"N": "40000"}, 1, "does not fit the point of N"),
        (ALLOWED, {"A": "maybe"}, 1, "A is of type bool"),
        ("forces: {longest: 1min, signals: [q]}", {"A": "true"}, 1, "does not list A"),
        ("forces: {longest: 1min, signals: []}", {}, 1, "does not list Q"),
    ],
)
def test_what_the_map_does_not_allow_is_refused_whole(write, allowed, written, lasts_us, why):
    rig = Rig(site_of(write, LADDER, MAP + allowed)).started()
    with pytest.raises(Declined, match=why):
        rig.controller.force({"Q": "true"} | written, lasts_us)
    assert (coils(rig.cycle()), rig.alarms()) == ([0, 1], {})
