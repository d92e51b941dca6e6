import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.control.rig import Rig, site_of
from wayside.control.declined import Declined
from wayside.control.requests import MAX_WAITING
from wayside.control.retained import fitting
from wayside.files.values import Type

LADDER = """
inputs: {PUSH: bool, ROUTE: bool, MODE: int, SETPOINT: int, SPARE: {default: true}}
outputs: [PUSHES, SHARE]
rungs:
  - {register: PUSHES, type: int, value: PUSHES + 1, when: rose(PUSH)}
  - {register: SHARE, value: 100 / (SETPOINT - 13)}
"""
MAP = """
scada:
  points:
    PUSH: {coil: 0, writable: pulse}
    ROUTE: {coil: 1, writable: 50ms}
    MODE: {holding_register: 0, writable: hold, safe: 7}
    SETPOINT: {holding_register: 1, writable: retain, min: 10, max: 90, safe: 50}
"""


@pytest.fixture
def site(write):
    return site_of(write, LADDER, MAP)


@pytest.fixture
def rig(site):
    return Rig(site).started()


def test_values_start_safe_or_at_their_default(rig):
    assert [rig[name] for name in ("PUSH", "MODE", "SETPOINT", "SPARE")] == [False, 7, 50, True]


def test_each_pulse_lasts_one_scan_and_is_an_edge(rig):
    for _ in range(3):
        rig.controller.request({"push": True})
    assert rig.trace("PUSH", 7) == [True, False, True, False, True, False, False]
    assert rig["PUSHES"] == 3


def test_a_timed_request_lasts_that_long_after_the_last_write(rig):
    rig.controller.request({"ROUTE": True})
    rig.cycle(3).controller.request({"ROUTE": True})
    assert rig.trace("ROUTE", 7) == [True] * 5 + [False] * 2


def test_a_restart_ends_a_held_value_and_keeps_a_setpoint(rig, site):
    rig.controller.request({"MODE": 3, "SETPOINT": 77})
    assert rig.cycle(200)["MODE"] == 3
    again = Rig(site, rig.controller.retained.values).started()
    assert (again["MODE"], again["SETPOINT"]) == (7, 77)


VALUES = {"PUSH": st.booleans(), "ROUTE": st.booleans(), "MODE": st.integers(0, 2)}


@given(steps=st.lists(st.none() | st.fixed_dictionaries({}, optional=VALUES).filter(bool), max_size=20))
def test_every_write_is_seen_whole_by_a_scan_and_in_order(site, steps):
    rig, seen = Rig(site).started(), []
    writes = [step for step in steps if step]

    def done(write):
        return lambda why: seen.append((why, write, {name: rig[name] for name in write}))

    for step in steps:
        rig.controller.request(step, done=done(step)) if step else rig.cycle()
    rig.cycle(2 * len(steps))
    assert len(seen) == len(writes)
    assert all(why == "" and write == scanned for why, write, scanned in seen)
    for name in VALUES:
        assert [w[name] for _, w, _ in seen if name in w] == [w[name] for w in writes if name in w]


def test_a_write_past_its_deadline_is_dropped(rig):
    told = []
    rig.controller.request({"MODE": 1}, rig.now_us + 10_000, told.append)
    rig.controller.request({"MODE": 2}, rig.now_us + 10_000, told.append)
    assert rig.trace("MODE", 3) == [1, 1, 1]
    assert told == ["", "it could not reach the scan in time"]


@pytest.mark.parametrize(
    ("bad", "why"),
    [
        ({"SETPOINT": 91}, "at most 90"),
        ({"SETPOINT": 9}, "at least 10"),
        ({"SPARE": False}, "not a writable"),
    ],
)
def test_a_write_is_refused_whole(rig, bad, why):
    with pytest.raises(Declined, match=why):
        rig.controller.request({"MODE": 1} | bad)
    assert rig.cycle()["MODE"] == 7


def test_a_setpoint_that_faults_the_scan_is_declined_and_not_retained(rig):
    told = []
    rig.controller.request({"SETPOINT": 13}, done=told.append)
    rig.controller.request({"SETPOINT": 20}, done=told.append)
    rig.cycle()
    assert told == ["the logic is not running: the controller's state is fault"] * 2
    with pytest.raises(Declined, match="not running"):
        rig.controller.request({"MODE": 1})
    rig.controller.reset()
    assert (rig.cycle()["SYS.RUNNING"], rig["SETPOINT"]) == (True, 50)


def test_the_queue_has_a_bound(rig):
    for _ in range(MAX_WAITING):
        rig.controller.request({"PUSH": True})
    with pytest.raises(Declined, match="already waiting"):
        rig.controller.request({"PUSH": True})


def test_a_setpoint_set_by_hand_is_used_and_logged_and_retained_after_the_next_scan(rig):
    rig.events()
    rig.controller.set_retained({"SETPOINT": 23})
    assert rig.controller.retained.values == {"SETPOINT": 50}
    assert (rig.cycle()["SHARE"], rig.controller.retained.values) == (10, {"SETPOINT": 23})
    assert rig.events() == [
        ("info", "retained values set", {"values": {"SETPOINT": 23}}),
        ("info", "setpoint changed", {"signal": "SETPOINT", "old": "50", "new": "23", "by": "hand"}),
    ]


@pytest.mark.parametrize(
    ("values", "why"),
    [
        ({"SETPOINT": 91}, "at most 90"),
        ({"SETPOINT": 20, "MODE": 1}, "MODE is not retained"),
    ],
)
def test_setting_retained_values_is_refused_whole(rig, values, why):
    with pytest.raises(Declined, match=why):
        rig.controller.set_retained(values)
    assert (rig.cycle()["SETPOINT"], rig["MODE"]) == (50, 7)


def test_a_stored_setpoint_is_used_only_within_its_limits(site):
    assert fitting(site, {"setpoint": (Type.INT, 90)}) == ({"SETPOINT": 90}, {})
    used, left = fitting(site, {"setpoint": (Type.INT, 91)})
    assert used == {} and "at most 90" in left["setpoint"]


def test_skipping_stops_where_a_request_ends_and_then_no_more(rig):
    controller = rig.controller
    controller.request({"ROUTE": True})
    ends_us = rig.cycle().now_us + 50_000
    assert rig.cycle(2).controller.next_due() == ends_us
    assert rig.cycle(9).controller.next_due() is None
    controller.request({"PUSH": False})
    assert rig.cycle().controller.next_due() == rig.now_us
