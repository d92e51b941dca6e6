import pytest

from tests.control.rig import SCAN_US, Rig, site_of
from wayside.control.status import State
from wayside.site.driver import UNCHANGED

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


def test_no_device_is_healthy_until_it_has_answered(rig_with):
    rig, names = rig_with(), ("SYS.one.HEALTHY", "SYS.DEVICES_HEALTHY")
    assert [rig[name] for name in names] == [False, False]
    assert [rig.started()[name] for name in names] == [True, True]


def test_a_change_is_seen_on_any_device_while_the_others_are_quiet(rig_with):
    rig = rig_with().cycle(5)
    rig.contact("two", 0, 0)
    assert rig.cycle().image("two") == [0]


def test_one_groups_loss_leaves_another_group_alone(rig_with):
    rig = rig_with("group: east", "group: west").started()
    rig.failing = {"one"}
    assert (rig.cycle(2).image("one"), rig.image("two")) == ([0], [1])


def test_a_silent_driver_is_given_the_watchdog_and_two_rounds_and_no_longer(rig_with):
    rig = rig_with().started()
    rig.silent = {"one"}
    limit_us = rig.site.io_map.watchdog_us + 2 * (SCAN_US + rig.site.round_limits_us["one"])
    assert rig.cycle((limit_us - 1) // SCAN_US)["A"] is True
    assert rig.cycle()["A"] is False
    assert rig.messages() == {"SYS.one.LOST": "its last round was late or failed"}


def test_the_alarm_of_a_lost_device_gives_the_drivers_cause(rig_with):
    rig = rig_with().started()
    rig.failing = {"one"}
    assert rig.cycle(2).messages() == {"SYS.one.LOST": "no answer"}


def test_the_alarm_follows_the_cause_with_no_further_event(rig_with):
    rig = rig_with().started()
    rig.failing = {"one"}
    assert rig.cycle(2).events()
    rig.failing, rig.silent = set(), {"one"}
    for cause in ("refused", "exception 04"):
        rig.controller.field.failed("one", cause)
        assert rig.cycle().messages() == {"SYS.one.LOST": cause}
    assert not rig.events()


def test_outputs_that_read_back_wrong_are_an_alarm_until_they_read_right(rig_with):
    rig = rig_with().started()
    rig.controller.field.mismatch("one", ["QA", "QB"])
    assert rig.messages() == {"SYS.one.READ_BACK": "QA, QB read back wrong"}
    rig.controller.field.mismatch("one", [])
    assert rig.messages() == {}


def test_an_unchanged_input_keeps_its_value_but_not_across_a_loss(rig_with):
    rig = rig_with().started()
    rig.silent, field = {"one"}, rig.controller.field
    field.read("one", [UNCHANGED, 5])
    assert (rig.cycle()["A"], rig["A_VALID"], rig["LEVEL"]) == (True, True, 5)
    field.failed("one", "no answer")
    field.succeeded("one", rig.cycle().now_us)
    assert (rig.cycle()["A"], rig["A_VALID"], rig["LEVEL"]) == (False, False, 5)


def test_the_cycle_that_heals_a_device_is_not_skipped(rig_with):
    rig = rig_with().cycle(5)
    rig.controller.field.failed("one", "no answer")
    rig.controller.field.succeeded("one", rig.now_us)
    rig.silent = {"one", "two"}
    assert rig.cycle().controller.field.next_due() == rig.now_us


def test_with_no_devices_the_first_scan_sees_them_all_healthy(write):
    site = site_of(write, "outputs: [Q]\nrungs: [{coil: Q, when: SYS.DEVICES_HEALTHY}]", "")
    assert Rig(site).cycle()["Q"] is True


@pytest.mark.parametrize("failing", [set(), {"two"}])
def test_one_devices_news_is_not_skipped_because_another_has_none(rig_with, failing):
    rig = rig_with().cycle(3)
    rig.failing, field = failing, rig.controller.field
    assert rig.cycle(3).controller.next_due() is None
    field.read("one", [False, 5])
    field.failed("two", "no answer") if failing else field.succeeded("two", rig.now_us)
    assert rig.controller.next_due() == rig.now_us


def test_skipping_counts_a_slow_devices_polls_as_answered_up_to_the_last_one(rig_with):
    rig = rig_with("poll: 100ms, stale: 700ms").cycle(15)
    rig.controller.field.succeeded("one", 120_000)
    rig.controller.skip(29, 430_000)
    assert rig.controller.next_due() is None
    rig.now_us, rig.silent = 430_000, {"one"}
    assert rig.cycle(20).controller.next_due() == 420_000 + 700_000
