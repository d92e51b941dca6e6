"""The equipment at a road, worked by hand with no controller."""

import pytest

from tests.sim.ground import ROOT, S, changes, plant_of
from wayside_sim.judges.panel import JudgePanel

HOUR = 3600
OPEN = {"lamp_l_off": True, "lamp_r_off": True, "bell_off": True, "gates_raise": True}


@pytest.fixture
def plant():
    """A crossing with exit gates, open to the road, at 10 s."""
    plant = plant_of(ROOT / "sim_plant/layouts/stick_crossing_exit_gates.yaml")
    plant.command(OPEN)
    plant.advance(10 * S)
    return plant


def fail(plant, name, fault):
    plant.fail(plant.find(name), fault)
    plant.advance(plant.now_us)


def test_a_lamp_that_is_out_is_not_proved_and_is_no_warning_once_its_turn_is_over(plant):
    fail(plant, "lights", "right_out")
    plant.command({"lamp_l_off": False})
    plant.advance(11 * S)
    assert plant.wires["lamp_l_lit"]
    plant.command({"lamp_l_off": True, "lamp_r_off": False})
    assert changes(plant, lambda: plant.find("lights").on, 20) == [(12, False)]
    assert not plant.wires["lamp_l_lit"] and not plant.wires["lamp_r_lit"]


def test_a_contact_welds_only_once_it_is_made(plant):
    fail(plant, "gates", "down_contact_welded")
    plant.command({"gates_raise": False})
    assert changes(plant, lambda: plant.wires["gates_down"], 20) == [(18, True)]
    plant.command({"gates_raise": True})
    assert changes(plant, lambda: plant.wires["gates_down"], 40) == []


def test_a_battery_reads_low_then_dies_and_charges_again(plant):
    def supply():
        return plant.wires["battery_ok"], plant.find("power").live

    fail(plant, "power", "mains_lost")
    assert changes(plant, supply, 9 * HOUR) == [
        (10 + 6 * HOUR, (False, True)),
        (10 + 8 * HOUR, (False, False)),
    ]
    plant.repair(plant.find("power"))
    assert changes(plant, supply, 20 * HOUR) == [(9 * HOUR, (False, True)), (11 * HOUR, (True, True))]


def test_with_no_power_the_entrance_gates_fall_and_the_exit_gates_rise_in_the_dark(plant):
    plant.command({"lamp_l_off": False, "bell_off": False, "exit_lower": True})
    fail(plant, "power", "battery_failed")
    plant.advance(20 * S)
    assert plant.find("exits").down and plant.find("lights").on and plant.find("bell").ringing
    fail(plant, "power", "mains_lost")
    plant.advance(30 * S)
    assert plant.find("gates").down and plant.find("exits").up
    assert not plant.find("lights").on and not plant.find("bell").ringing


@pytest.mark.parametrize(
    "exit_s, vehicle, objections",
    [(23, False, []), (15, False, ["early_exit_time.road"]), (23, True, ["trapped_time.road"])],
)
def test_exit_gates_must_follow_the_entrance_gates_and_trap_nobody(plant, exit_s, vehicle, objections):
    panel = JudgePanel(plant)
    plant.command({"lamp_l_off": False, "lamp_r_off": False})
    if vehicle:
        fail(plant, "loop", "vehicle")
    plant.advance(14 * S)
    plant.command({"gates_raise": False})
    plant.advance(exit_s * S)
    plant.command({"exit_lower": True})
    plant.advance(40 * S)
    assert [each.name for each in panel.finish().violations] == objections


def test_the_lights_must_work_until_the_exit_gates_are_upright(plant):
    panel = JudgePanel(plant)
    plant.command({"exit_lower": True})
    plant.advance(11 * S)
    assert [each.name for each in panel.finish().violations] == ["unlit_gate_time.road"]
