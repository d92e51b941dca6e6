"""The crossing is worked by hand here, with no controller, so that each judge can be given a wrong one."""

from functools import partial

import pytest

from tests.sim.ground import S, add_train, plant_of
from wayside_sim.judges.panel import JUDGES, JudgePanel, worst_readings


def crossing(lights=25, gates=29, lift=56, dark=63, flash=0.6, end=200):
    """A train is on the road from 50 s to 55.5 s. The arguments are the moments of each command."""
    plant = plant_of()
    plant.command({"lamp_l_off": True, "lamp_r_off": True, "gates_raise": True})
    plant.advance(10 * S)
    panel = JudgePanel(plant)
    add_train(plant, 1005, 20)

    def at(seconds, **outputs):
        plant.call_at(round((10 + seconds) * S), partial(plant.command, outputs))

    for beat in range(int((dark - lights) / flash - 1e-9) + 1):
        at(lights + beat * flash, lamp_l_off=beat % 2 == 1, lamp_r_off=beat % 2 == 0)
    at(dark, lamp_l_off=True, lamp_r_off=True)
    at(gates, gates_raise=False)
    at(lift, gates_raise=True)
    plant.advance((10 + end) * S)
    return panel.finish()


def test_a_crossing_that_is_worked_well_is_measured_and_offends_no_judge():
    findings = crossing()
    assert findings.violations == []
    measured = worst_readings(findings)
    assert {name: measured[name] for name in JUDGES if name in measured} == pytest.approx(
        {
            "warning_time": 25,
            "gate_delay": 4,
            "gate_lead": 13,
            "unwarned_time": 0,
            "unlit_gate_time": 0,
            "flash_rate": 50,
            "needless_time": 5 + 7.6,
        },
        abs=1e-4,
    )
    assert measured["warning_time.road.T1"] == measured["warning_time"]


@pytest.mark.parametrize(
    "wrong, judge, value",
    [
        ({"lights": 30.1, "gates": 34}, "warning_time", 19.9),
        ({"gates": 27.9}, "gate_delay", 2.9),
        ({"gates": 37.1}, "gate_lead", 4.9),
        ({"lift": 54.5}, "unwarned_time", 1),
        ({"dark": 59.9}, "unlit_gate_time", 2),
        ({"flash": 0.4}, "flash_rate", 75),
        ({"flash": 1}, "flash_rate", 30),
        ({"flash": 100}, "flash_rate", 30 / 38.1),
        ({"lift": 170, "dark": 180}, "needless_time", 5 + 124.6),
        ({"lift": 300, "dark": 300}, "needless_time", 5 + 144.5),
    ],
)
def test_each_judge_objects_to_its_own_fault(wrong, judge, value):
    (reading,) = crossing(**wrong).violations
    assert reading.name.startswith(f"{judge}.road")
    assert reading.value == pytest.approx(value, abs=1e-4)


def test_lights_that_go_out_under_a_train_are_a_lapse():
    (reading,) = crossing(dark=52.9).under("unwarned_time")
    assert reading.violation == "a train was on road with the lights out or the gates rising for 2.50 s"


def test_a_warning_that_breaks_counts_only_from_its_return():
    plant = plant_of()
    panel = JudgePanel(plant)
    add_train(plant, 1005, 20)
    plant.advance(39 * S)
    plant.fail(plant.find("lights"), "dark", lasts_us=S)
    plant.advance(60 * S)
    assert worst_readings(panel.finish())["warning_time"] == pytest.approx(10)
