"""The files that are designed: they load and can be compared, or the plan is refused."""

import difflib

import pytest

from tests.rail.design.designed import FORK, designs_of, plain_line
from tests.rail.random_plans import random_plan
from tests.sim.ground import ROOT, SCENARIOS, load
from wayside.files.diagnostics import InputError, Report
from wayside.rail.folder.layout_key import with_layout
from wayside.rail.folder.map_update import new_map
from wayside.site.load import load_site
from wayside_sim.trials.lockstep import run_lockstep
from wayside_sim.trials.sites import copy_site

STATION = (ROOT / "sim_plant/layouts/station.yaml").read_text()


def test_the_stations_ladders_and_maps_are_what_design_writes(write):
    shipped = [
        ((ROOT / "ladder" / name).read_text(), (ROOT / "io_maps" / name).read_text())
        for name in ("station.yaml", "station_next.yaml")
    ]
    layout = "../sim_plant/layouts/station.yaml"
    designs = designs_of(write, STATION)
    assert [(each.ladder, with_layout(new_map(each.wiring), layout, "").text) for each in designs] == shipped


@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(n, marks=pytest.mark.long) for n in range(4, 40))]
)
def test_the_design_of_a_random_plan_loads_with_no_warning(write, seed):
    (only,) = designs_of(write, random_plan(seed))
    report = Report()
    load_site(write("ladder.yaml", only.ladder), write("io_map.yaml", only.io_map), {}, report)
    assert list(map(str, report.diagnostics)) == []


def test_amending_one_route_changes_a_few_lines(write):
    before, _ = designs_of(write, STATION)
    after, _ = designs_of(write, STATION + "routes:\n  S6_W: {also_clear: [2T]}\n")
    lines = difflib.unified_diff(before.ladder.splitlines(), after.ladder.splitlines(), n=0)
    assert 1 <= sum(line.startswith("+ ") for line in lines) <= 4


def test_the_ladder_grows_in_step_with_the_table(write):
    short, long = (len(designs_of(write, plain_line("overlap: 50m", zones))[0].ladder) for zones in (10, 40))
    assert 3.5 < long / short < 5


@pytest.mark.parametrize(
    "layout, old, new, message",
    [
        (STATION, "N1, at: east 1000m", "N1, at: east 900m", "R030: route N1_S8 must begin in a zone"),
        (STATION, ", down: GATES_DOWN", "", "R030: no logic is designed for gates"),
        (STATION, "controller: next", "controller: main", "R030: the first controller is called main"),
        (
            FORK,
            "zone: AT",
            "zone: MT_LOCKED",
            "R031: the designed logic would have two signals called MT_LOCKED",
        ),
    ],
    ids=["a signal at the boundary", "gates with no contact", "two of one name", "a zone named as a relay"],
)
def test_a_plan_that_cannot_be_designed_is_refused_with_the_cause(write, layout, old, new, message):
    assert old in layout
    with pytest.raises(InputError, match=message):
        designs_of(write, layout.replace(old, new))


@pytest.mark.parametrize(
    "old, new, line",
    [
        ("zone: AT", "zone: MT_LOCKED", 11),
        ("zone: AT", "zone: Reset", 11),
        ("zone: AT", "zone: true", 11),
        ("zone: AT", "zone: 1S", 11),
        ("zone: AT,", "zone: AT, drives: not,", 11),
        ("switch: P1", "switch: 10S", 13),
        ("switch: P1", "switch: SYS", 13),
    ],
)
def test_a_name_that_the_ladder_cannot_have_is_refused_at_its_line(write, old, new, line):
    with pytest.raises(InputError, match=rf"layout.yaml:{line}:\d+: error R031"):
        designs_of(write, FORK.replace(old, new))


@pytest.mark.parametrize(
    "file, old, new, story",
    [
        ("circuits/signalled_route", " or first_scan())", ")", "restart-keeps-the-locking"),
        (
            "circuits/signalled_route",
            "REQUEST and not (ANSWERED or WAIT)",
            "REQUEST and not ANSWERED",
            "two-requests-in-one-scan",
        ),
        (
            "circuits/approach_lock",
            "not PROCEED, pickup: T_LOCK",
            "not PROCEED, pickup: T_LOCK / 2",
            "cancel-time-lock",
        ),
        (
            "circuits/line_acceptance",
            "OFFER or (ASKED and not WITHDRAWN)",
            "OFFER",
            "single-line-through-a-lost-link",
        ),
        ("circuits/ground_frame", "FREE and not ANSWERED", "FREE", "ground-frame"),
        ("station", "held(not ROAD_XR, 21s)", "held(not ROAD_XR, 1s)", "crossing-in-a-route"),
    ],
)
def test_broken_logic_fails_a_scenario_of_the_station(tmp_path, file, old, new, story):
    copy_site(SCENARIOS / "station", tmp_path)
    path = tmp_path / "ladder" / f"{file}.yaml"
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    assert not run_lockstep(load(tmp_path / "sim_plant/scenarios/station" / f"{story}.yaml")).passed
