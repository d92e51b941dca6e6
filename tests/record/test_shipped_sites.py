"""Shipped scenarios, with the record kept as they play."""

from contextlib import suppress

import pytest

from tests.record.bench import Recorded, assert_replays, command
from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside_sim.trials.lockstep import LockstepRunner
from wayside_sim.trials.scenario import load_scenario


def play(name, folder, most_scans=10**9, deadband=0):
    scenario = load_scenario(shipped_root() / f"sim_plant/scenarios/{name}.yaml", Report())
    if deadband:
        scenario.site.io_map.record.deadbands["*"] = deadband
    stage, rig = LockstepRunner(scenario, skipping=False), Recorded(scenario.site, folder)
    stage.controllers[0].running, cycle = rig.controller, stage._cycle

    def cycle_and_record(virtual, controller, now_us):
        if stage.cycles == most_scans:
            raise TimeoutError
        cycle(virtual, controller, now_us)
        rig.now_us = now_us
        rig.publish()

    stage._cycle = cycle_and_record
    with suppress(TimeoutError):
        stage.run()
    rig.stop()


def test_the_train_that_met_forced_outputs_is_listed_as_unwarned(tmp_path):
    play("motion_crossing/mclean", tmp_path)
    done = command("events", tmp_path, "--trains")
    assert [line.split(",")[-1] for line in done.stdout.splitlines()[1:]] == ["NO WARNING", "ok"]
    assert_replays(tmp_path)


@pytest.mark.parametrize(
    ("site", "scans"), [("predictor_crossing", 3000), ("multi_crossing", 300), ("contact_monitor", 300)]
)
def test_a_site_with_python_blocks_replays(tmp_path, site, scans):
    play(f"{site}/demo", tmp_path, scans)
    assert assert_replays(tmp_path) > scans / 2


@pytest.mark.long
@pytest.mark.parametrize("site", ["predictor_crossing", "contact_monitor", "pumps"])
def test_a_site_with_a_deadband_on_every_number_shows_no_difference(tmp_path, site):
    play(f"{site}/demo", tmp_path, 5000, deadband=0.5)
    for words in ((), ("--ladder", shipped_root() / f"ladder/{site}.yaml")):
        done = command("replay", tmp_path, *words)
        assert done.exit_code == 3 and "in doubt" not in done.stdout, done.output
