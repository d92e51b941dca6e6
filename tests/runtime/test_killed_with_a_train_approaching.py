import os
import signal

from tests.live import children_of
from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside_sim.trials.live import LiveRunner
from wayside_sim.trials.player import ScenarioPlayer
from wayside_sim.trials.scenario import load_scenario
from wayside_sim.trials.steps.waits import Wait

# The train is still short of the approach when the scan process dies, so only the module's watchdog can warn.
SCENARIO = """format: 1
ladder: {root}/ladder/motion_crossing.yaml
map: {root}/io_maps/motion_crossing.yaml
layout: {root}/sim_plant/layouts/motion_crossing.yaml
settle: 20s
steps:
  - expect: XR  # which waits until the services have started
  - {{train: T1, at: 1195m, toward: west, speed: 60km/h}}
  - wait: 1s
  - {{expect: XR and ET and not lights.on, for: 3s}}
  - controller: kill
  - until: road.occupied
  - expect: lights.on and bell.ringing and gates.down
measures:
  warning_time: {{min: 20s}}
violations: gate_delay  # the outputs drop together
"""


async def test_killing_the_services_and_then_the_scan_leaves_the_crossing_warning_in_time(write):
    killed = []

    def kill_the_services(step):
        if isinstance(step, Wait):
            killed.extend(children_of(live.processes[0].pid))
            os.kill(killed[0], signal.SIGKILL)

    scenario = load_scenario(write("killed.yaml", SCENARIO.format(root=shipped_root())), Report())
    live = LiveRunner(scenario, speed=15)
    live.player = ScenarioPlayer(scenario, live, kill_the_services)
    async with live.running():
        await live.ended.wait()
        result = live.player.result()
    assert (result.failures, len(killed)) == ([], 1)
    assert result.measures["warning_time"] >= 20
