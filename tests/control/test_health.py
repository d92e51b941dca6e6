import pytest

from tests.control.rig import Rig, site_of
from wayside.control.status import State

LADDER = """
inputs: {A: bool, B: bool, LEVEL: int}
outputs: [QA, QB, FALLS]
rungs:
  - {coil: QA, when: A}
  - {coil: QB, when: B}
  - {coil: A_VALID, when: valid(A)}
  - {coil: LEVEL_VALID, when: valid(LEVEL)}
  - {coil: ONE_UP, when: SYS.one.healthy}
  - {register: FALLS, type: int, value: FALLS + 1, when: fell(A)}
"""
MAP = """
startup: 1s
devices:
  one: {{host: 127.0.0.1, port: 1, {one}}}
  two: {{host: 127.0.0.1, port: 2, {two}}}
inputs:
  A: {{device: one, discrete_input: 0}}
  LEVEL: {{device: one, input_register: 0, max: 100, safe: 99}}
  B: {{device: two, discrete_input: 0}}
outputs:
  QA: {{device: one, coil: 0}}
  QB: {{device: two, coil: 0}}
"""


@pytest.fixture
def rig_with(write):
    def rig_with(one="", two=""):
        rig = Rig(site_of(write, LADDER, MAP.format(one=one, two=two)))
        rig.contact("one", 0, 1)
        rig.contact("two", 0, 1)
        return rig

    return rig_with


def test_the_first_scan_waits_for_every_device_with_outputs_safe(rig_with):
    rig = rig_with()
    rig.silent = {"one"}
    rig.cycle(50)
    assert (rig.controller.state, rig["SYS.SCANS"], rig.image("two")) == (State.STARTING, 0, [0])
    assert rig.alarms() == {}
    rig.silent = set()
    rig.cycle(2)
    assert (rig["SYS.SCANS"], rig["A_VALID"], rig.image("two")) == (1, True, [1])


def test_a_device_absent_at_the_start_is_waited_for_until_startup_has_passed(rig_with):
    rig = rig_with()
    rig.silent = {"one"}
    assert rig.trace("SYS.RUNNING", 101) == [False] * 100 + [True]
    assert (rig["A"], rig["LEVEL"], rig["A_VALID"], rig.image("two")) == (False, 99, False, [1])
    assert rig.alarms() == {"SYS.one.LOST": (True, False)}


def test_a_lost_device_reads_safe_makes_no_edge_and_leaves_others_alone(rig_with):
    rig = rig_with().started()
    rig.controller.field.failed("one", "no answer")
    rig.failing = {"one"}
    rig.cycle()
    assert [rig[name] for name in ("A", "LEVEL", "A_VALID", "ONE_UP", "FALLS")] == [
        False,
        99,
        False,
        False,
        0,
    ]
    assert (rig.image("one"), rig.image("two"), rig["SYS.DEVICES_HEALTHY"]) == ([0], [1], False)
    rig.failing = set()
    assert rig.trace("A", 2) == [False, True], "good reads alone do not heal it"
    assert (rig.image("one"), rig["SYS.one.ERRORS"]) == ([1], 2)


def test_a_failure_that_heals_between_two_scans_is_still_seen_by_one(rig_with):
    rig = rig_with().started()
    rig.controller.field.failed("one", "exception 04")
    rig.controller.field.succeeded("one", rig.now_us)
    assert rig.trace("A_VALID", 2) == [False, True]


def test_a_group_falls_together_and_comes_back_together(rig_with):
    rig = rig_with("group: road", "group: ROAD").started()
    rig.failing = {"one"}
    rig.cycle(2)
    assert (rig["B"], rig.image("two"), rig["SYS.two.HEALTHY"]) == (False, [0], True)
    rig.failing = set()
    assert rig.cycle(2).image("two") == [1]


def test_a_groups_outputs_are_safe_even_where_the_logic_energises_them(write):
    ladder = LADDER.replace("when: B}", "when: B or not B}")
    rig = Rig(site_of(write, ladder, MAP.format(one="group: g", two="group: g"))).started()
    assert rig.image("two") == [1]
    rig.failing = {"one"}
    assert (rig.cycle(2)["QB"], rig.image("two")) == (True, [0])


def test_stale_rides_through_failures_until_that_long_after_the_last_good_round_began(rig_with):
    rig = rig_with("stale: 200ms").started()
    rig.failing = {"one"}
    assert rig.trace("A", 21) == [True] * 19 + [False] * 2


def test_a_link_that_stops_reporting_does_not_leave_its_inputs_frozen(rig_with):
    rig = rig_with("timeout: 10ms").started()
    rig.silent = {"one"}
    assert rig.cycle(50)["A"] is True
    assert rig.cycle(100)["A"] is False


def test_a_number_outside_its_limits_is_not_valid_and_its_neighbours_are(rig_with):
    rig = rig_with().started()
    rig.cells["one", "input_register", 0] = 101
    rig.cycle()
    assert (rig["LEVEL"], rig["LEVEL_VALID"], rig["A_VALID"]) == (99, False, True)
