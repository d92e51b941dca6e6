"""Each system's campaign finds a fault in its logic that no invariant catches."""

import pytest

from tests.sim.ground import SCENARIOS
from wayside.files.diagnostics import Report
from wayside_sim.trials.lockstep import run_lockstep
from wayside_sim.trials.scenario import ScenarioTemplate
from wayside_sim.trials.sites import copy_site

BREAKAGES = [
    ("motion_crossing/campaign-ring-sustain", ": RING_SUSTAIN}", ": 0s}", "warning_time"),
    (
        "predictor_crossing/campaign",
        "value: DISTANCE - ISLAND",
        "value: 2 * DISTANCE - ISLAND",
        "warning_time",
    ),
    ("predictor_crossing/campaign-gaining", "SPEED + GAIN * 22", "SPEED - GAIN * 22", "queue_lead"),
    ("dax_corridor/campaign", "ALLOWED: DAX_ENABLE", "ALLOWED: CUTOUT", "warning_time"),
    ("multi_crossing/campaign", " + DROP_AWAY", " / 3 + DROP_AWAY", "warning_time"),
    (
        "turnout_dynamic/campaign",
        "when: TURNOUT.GATE_A and",
        "when: (TURNOUT.GATE_A or GATE_A) and",
        "clear_into_occupied",
    ),
    ("double_crossover/campaign", "when: POINTS.GATE_B", "when: POINTS.GATE_A", "wrong_switch"),
    ("contact_monitor/campaign", "CLOSED_CLOSED, CLOSED_OPEN)", "CLOSED_CLOSED, CLOSED_CLOSED)", "TELEGRAM"),
]


@pytest.mark.parametrize("name, old, new, objection", BREAKAGES, ids=[each[0] for each in BREAKAGES])
@pytest.mark.long
def test_a_campaign_finds_broken_logic(tmp_path, name, old, new, objection):
    copies = copy_site((SCENARIOS / name).parent, tmp_path)
    broken = [path for path in copies if "ladder" in path.parts and old in path.read_text()]
    assert broken
    for path in broken:
        path.write_text(path.read_text().replace(old, new))
    script = ScenarioTemplate(tmp_path / "sim_plant/scenarios" / f"{name}.yaml", Report())
    seed = next(seed for seed in range(10) if objection in str(run_lockstep(script.sample(seed)).failures))
    assert run_lockstep(ScenarioTemplate(SCENARIOS / f"{name}.yaml", Report()).sample(seed)).failures == []
