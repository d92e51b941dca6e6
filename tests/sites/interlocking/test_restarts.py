"""What the logic makes of stale retained values, and of requests that outlast a restart or a lost link."""

import pytest

import wayside
from tests.sim.ground import ROOT
from tests.sites.interlocking.test_checks_bite import ROUTES, ZONES

STALE = "SYS.RETAINED_STALE"
READY = {"REQUEST": True, "FREE": True, "CLEAR": True, "LINED": True, "FIRST": True, "APPROACH_CLEAR": False}


def hold(logic, inputs, invalid=()):
    logic.step(inputs, invalid=invalid)
    logic.wait("40s", every="1s")


def pulse(logic, name):
    logic.step({name: True})
    hold(logic, {name: False})


def turnout():
    logic = wayside.load(ROOT / "ladder" / "turnout.yaml")
    up = "Z2U Z3U Z4U Z5U SWN SCADA_N KEY_AUTO"
    down = "Z1U SWX SCADA_X TRAIN_N TRAIN_X BUTTON_N BUTTON_X CANCEL KEY_N KEY_X RESET ZONES_EMPTY"
    return logic, dict.fromkeys(up.split(), True) | dict.fromkeys(down.split(), False), "GATE_A", "SCADA_N"


def yard():
    logic = wayside.load(ROOT / "ladder" / "yard.yaml")
    inputs = dict.fromkeys(ZONES.split(), True) | {f"{each}_REQ": each == "W_A" for each in ROUTES.split()}
    inputs |= {f"SW{n}_{side}": side == "N" for n in range(1, 9) for side in "NX"} | {"RESET": False}
    return logic, inputs, "W_GO", "W_A_REQ"


@pytest.mark.parametrize("site", [turnout, yard])
@pytest.mark.parametrize("resets", [("RESET", "ZONES_EMPTY"), ("ZONES_EMPTY", "RESET")])
def test_after_a_stale_start_nothing_clears_until_switches_and_zones_are_both_reset(site, resets):
    logic, inputs, signal, request = site()
    hold(logic, inputs)
    assert logic[signal]
    hold(logic, {request: False})
    logic.restart()
    hold(logic, {STALE: True})
    hold(logic, {STALE: False})
    hold(logic, {request: True})
    for name in resets:
        assert not (logic[signal] or logic["HEALTH_OK"])
        pulse(logic, name)
    assert logic[signal]


@pytest.fixture
def route():
    """Its signal is clear, with a train in the approach. Its optional inputs are left out."""
    logic = wayside.load(ROOT / "ladder" / "circuits" / "route.yaml")
    hold(logic, READY)
    assert logic["PROCEED"]
    return logic


@pytest.mark.parametrize(
    ("found", "spent"),
    [
        ({}, False),
        ({"FIRST": False, "CLEAR": False}, True),
        ({"APPROACH_CLEAR": True}, True),
        ({"VACANT": False, "CLEAR": False}, True),
        ({STALE: True}, True),
    ],
    ids=["still waiting", "in the first zone", "gone", "further on with another behind", "stale"],
)
def test_a_request_that_stands_through_a_restart_is_spent_unless_its_train_still_waits(route, found, spent):
    route.restart()
    hold(route, found)
    hold(route, READY | {"VACANT": True, STALE: False})
    assert route["PROCEED"] is not spent


def test_a_spent_request_is_withdrawn_by_neither_a_restart_nor_the_loss_of_its_link(route):
    hold(route, {"FIRST": False, "CLEAR": False})
    route.restart()
    hold(route, READY | {"REQUEST": False}, invalid=["REQUEST"])
    hold(route, READY)
    assert not route["PROCEED"]
    hold(route, {"REQUEST": False})
    hold(route, READY)
    assert route["PROCEED"]


def test_a_train_that_leaves_the_approach_the_other_way_spends_no_request(route):
    hold(route, {"APPROACH_CLEAR": True})
    assert route["PROCEED"]
