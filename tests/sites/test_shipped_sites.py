import shutil

import pytest
import yaml

from tests.manual import blocks
from tests.sim.ground import ROOT, SCENARIOS, load, plant_of
from wayside.files.diagnostics import Report
from wayside_sim.trials import scenario
from wayside_sim.trials.lockstep import run_lockstep
from wayside_sim.trials.scenario import load_scenario
from wayside_sim.trials.sites import copy_site
from wayside_sim.trials.suite import find_scenarios

DETECTOR = "ladder/circuits/motion_detector.yaml"
RUNGS = yaml.load((ROOT / DETECTOR).read_text(), yaml.BaseLoader)["rungs"]


@pytest.mark.parametrize("path", find_scenarios([SCENARIOS]), ids=lambda p: f"{p.parent.name}/{p.stem}")
def test_a_shipped_scenario_passes_and_its_files_give_no_warning(path):
    report = Report()
    assert run_lockstep(load_scenario(path, report)).failures == []
    assert [str(each) for each in report.diagnostics] == []


def test_a_folder_of_every_kind_of_file_gives_only_its_scenarios(tmp_path):
    for folder in ("ladder", "io_maps", "sim_plant/layouts", "sim_plant/scenarios/pumps"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    assert find_scenarios([tmp_path]) == sorted(tmp_path.glob("sim_plant/scenarios/*/*.yaml"))


def breakages():
    for index, rung in enumerate(RUNGS):
        yield pytest.param(index, {"when": "false"}, id=f"{rung['coil']} stuck down")
        # An observer that is stuck up only weakens an invariant, which no run can show.
        if not rung["about"].startswith("Observer"):
            yield pytest.param(index, {"when": "true"}, id=f"{rung['coil']} stuck up")
        if "pickup" in rung:
            yield pytest.param(index, {"pickup": "0s"}, id=f"{rung['coil']} at once")


@pytest.fixture(scope="module")
def own_site(tmp_path_factory):
    """A copy of the site, and its scenarios with the likeliest to fail first."""
    folder = tmp_path_factory.mktemp("site")
    copy_site(SCENARIOS / "motion_crossing", folder)
    scenarios = find_scenarios([folder])
    assert all(run_lockstep(load(path)).passed for path in scenarios)
    return folder, sorted(scenarios, key=lambda path: not path.name.startswith(("nine", "lost", "hole")))


@pytest.mark.parametrize("index, change", list(breakages()))
def test_breaking_any_rung_of_the_motion_detector_fails_a_scenario_or_an_invariant(own_site, index, change):
    folder, scenarios = own_site
    circuit = yaml.load((ROOT / DETECTOR).read_text(), yaml.BaseLoader)
    circuit["rungs"][index] |= change
    (folder / DETECTOR).write_text(yaml.dump(circuit))
    failed = next((path for path in scenarios if not run_lockstep(load(path)).passed), None)
    assert failed
    scenarios.insert(0, scenarios.pop(scenarios.index(failed)))


def test_the_manuals_layout_makes_a_plant(write):
    _, layout = blocks("scenarios.md", "yaml")
    assert plant_of(write("layout.yaml", layout)).wires["it"]


def test_a_copy_loads_each_ladder_and_map_once_and_misses_no_file(tmp_path, monkeypatch):
    loads, load_site = [], scenario.load_site
    monkeypatch.setattr(scenario, "load_site", lambda *words: loads.append(words) or load_site(*words))
    copies = copy_site(SCENARIOS / "contact_monitor", tmp_path)
    stories = [path for path in copies if "scenarios" in path.parts]
    assert len(stories) == len(list((SCENARIOS / "contact_monitor").glob("*.yaml"))) > 2 * len(loads)
    assert load(tmp_path / "sim_plant/scenarios/contact_monitor/two-loops.yaml").steps
