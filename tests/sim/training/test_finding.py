from pathlib import Path

import pytest

from wayside_sim.training.finding import NoSuchSite, find_site
from wayside_sim.training.story import Story
from wayside_sim.trials.sites import DEMO, shipped_sites


@pytest.fixture
def mill(tmp_path, monkeypatch):
    story = tmp_path / "mill/sim_plant/scenarios/pumps" / DEMO
    story.parent.mkdir(parents=True)
    story.touch()
    monkeypatch.chdir(tmp_path / "mill")
    return story


@pytest.mark.parametrize(
    ("folder", "name"), [(".", "."), (".", "pumps"), (".", "Pumps"), ("sim_plant", "pumps"), ("..", "mill")]
)
def test_the_users_copy_comes_before_the_shipped_site(mill, monkeypatch, folder, name):
    monkeypatch.chdir(folder)
    found = find_site(name)
    assert found.path.resolve() == mill and "your own site" in found.words


def test_a_shipped_site_is_said_to_be_one(mill):
    found = find_site("yard")
    assert found.path == shipped_sites()["yard"] / DEMO
    assert "shipped site yard, not the one in this folder" in found.words


def test_a_stray_file_does_not_hide_the_shipped_site_of_its_name(mill):
    Path("yard").touch()
    assert find_site("yard").path == shipped_sites()["yard"] / DEMO


def test_a_folder_with_several_sites_or_none_says_so(mill):
    Path("sim_plant/scenarios/weir").mkdir()
    Path("empty").mkdir()
    for name, why in (
        (".", "several sites.*pumps.*weir"),
        ("empty", "no scenario"),
        ("x", "no file or folder"),
    ):
        with pytest.raises(NoSuchSite, match=why):
            find_site(name)


@pytest.mark.parametrize("steps", ["", "steps:", "steps: []"])
def test_a_scenario_needs_no_steps(bench, write, steps):
    assert not Story(write("site.yaml", f"format: 1\nladder: ladder.yaml\nmap: map.yaml\n{steps}")).has_steps
