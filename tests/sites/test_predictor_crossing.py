"""The predictor crossing's scenarios fail when the relay that each one shows is taken out."""

import pytest

from tests.sim.ground import SCENARIOS
from wayside.files.diagnostics import Report
from wayside_sim.trials.lockstep import run_lockstep
from wayside_sim.trials.scenario import ScenarioTemplate
from wayside_sim.trials.sites import copy_site

SITE = SCENARIOS / "predictor_crossing"
BREAKAGES = {
    "short-across-the-rails": ("(MOTION or MOTION_STICK)", "(MOTION or TRAIN)"),
    "short-behind-a-train": ("NO_MOTION_TIMER or DEPARTURE_TIMER or", "NO_MOTION_TIMER or"),
    "train-stands-too-long": ("(not TRAIN or (SPEED < -5 and", "(not TRAIN or (SPEED < -500 and"),
    "restart-in-a-lost-shunt": ("(INNER_ZONE or RESTART_STICK)", "RESTART_STICK"),
    "start-finds-a-train-hidden": ("(START_TIMER or TRAIN) and ", ""),
    "stop-far-out-then-lost-shunt": ("held(MOTION and not INBOUND, 20s)", "held(not INBOUND, 20s)"),
    "shunt-lost-as-a-train-enters": (" or SPEED > 10", ""),
    "stop-then-long-lost-shunt": ("(previous(INBOUND_STICK) or UNSEEN_STICK)", "UNSEEN_STICK"),
    "island-fails-as-a-train-starts": ("(previous(IT) or FALSE_ISLAND_TIMER or", "(FALSE_ISLAND_TIMER or"),
    "slow-train-opens-up": (" or MINIMUM_TIME", ""),
}


def played(path):
    return run_lockstep(ScenarioTemplate(path, Report()).sample(0))


@pytest.mark.long
@pytest.mark.parametrize("name", BREAKAGES)
def test_a_scenario_fails_without_its_relay(tmp_path, name):
    old, new = BREAKAGES[name]
    (path,) = [
        each for each in copy_site(SITE, tmp_path) if "ladder" in each.parts and old in each.read_text()
    ]
    path.write_text(path.read_text().replace(old, new))
    assert played(tmp_path / f"sim_plant/scenarios/predictor_crossing/{name}.yaml").failures
