import json

import pytest

from tests.bench import wayside
from tests.sim.ground import SCENARIOS, load
from wayside_sim.trials.sites import DEMO, copy_site, shipped_sites

SAMPLE = 40
STORIES = sorted(SCENARIOS.glob("*/sweep*.yaml"))


def swept(story, out, *options):
    done = wayside("sweep", story, "--out", out, "--json", "--jobs", "2", *options, timeout=1800)
    assert done.stdout, done.stderr
    printed = json.loads(done.stdout)
    dangerous = [case for case in printed["cases"] if case["verdict"] == "dangerous" and not case["accepted"]]
    assert (done.returncode == 1) == bool(dangerous or printed["unmet"])
    return printed, dangerous


@pytest.mark.parametrize("site", shipped_sites())
def test_every_site_with_a_layout_has_a_story_to_sweep_and_its_hazards(site):
    folder = shipped_sites()[site]
    has_layout = bool(load(folder / DEMO).form.layout)
    assert [(folder / name).exists() for name in ("sweep.yaml", "hazards.yaml")] == [has_layout] * 2


@pytest.mark.long
@pytest.mark.parametrize("story", STORIES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_sample_of_a_shipped_sweep_has_no_danger_that_is_not_accepted(story, tmp_path):
    printed, dangerous = swept(story, tmp_path, "--sample", SAMPLE, "--seed", "1")
    assert len(printed["cases"]) == SAMPLE and dangerous == []


@pytest.mark.long
def test_a_copy_of_the_stick_crossing_passes_its_whole_sweep(tmp_path):
    copy_site(SCENARIOS / "stick_crossing", tmp_path)
    printed, dangerous = swept(tmp_path / "sim_plant/scenarios/stick_crossing/sweep.yaml", tmp_path / "out")
    assert printed["whole"] and (dangerous, printed["unmet"]) == ([], [])
    assert {case["verdict"] for case in printed["cases"]} == {"safe", "latent", "dangerous"}
