import json

import pytest
from wayside_sim.diagram.journeys import journeys
from wayside_sim.trials.demo_api import MAX_TRAINS, DemoApi

from wayside.control.requests import Declined
from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside_sim.diagram.geometry.bands import reach_of
from wayside_sim.plant.layout import read_layout
from wayside_sim.trials.live import LiveRunner
from wayside_sim.trials.scenario import load_scenario
from wayside_sim.trials.sites import DEMO, shipped_sites

LAYOUTS = shipped_root() / "sim_plant" / "layouts"
ODD = {
    "oval": "{a: {from: x, to: y, length: 90m}, b: {from: y, to: x, length: 90m}}",
    "ring": "{a: {from: x, to: x, length: 90m}}",
    "loop": "{a: {from: x, to: y, length: 90m}, b: {from: x, to: y, length: 50m}}",
    "apart": "{a: {from: x, to: y, length: 90m}, b: {from: p, to: q, start: 90m, length: 1m}}",
    "none": "{}",
}


def api_of(site):
    scenario = load_scenario(shipped_sites()[site] / DEMO, Report())
    live = LiveRunner(scenario)
    return DemoApi(scenario, live), live


def test_a_feeds_reach_runs_on_to_the_next_track_and_stops_at_its_joints(write):
    text = """\
        format: 1
        tracks: {a: {from: x, to: y, length: 500m}, b: {from: y, to: z, length: 500m}}
        equipment:
          - {track_bed: bed}
          - {feed: F, at: a 400m, toward: z, frequency: 86Hz, approach: 300m, on: bed, real: R, imaginary: I}
    """
    layout = read_layout(write("layout.yaml", text), Report())
    reach = reach_of(layout.plans["f"], layout.graph)
    assert [(each.track, each.low_m, each.high_m) for each in reach] == [("a", 400, 500), ("b", 0, 200)]


@pytest.mark.parametrize(
    ("site", "name", "lever", "reading"),
    [
        ("contact_monitor", "loop", "open/closed", "open/closed"),
        ("predictor_crossing", "bed", "Rain", "ballast 5.0 Ω"),
    ],
)
def test_equipment_is_worked_by_its_levers(site, name, lever, reading):
    api, live = api_of(site)
    index, item = next(
        each for each in enumerate(api.answer("plan", None)["equipment"]) if each[1]["name"] == name
    )
    api.answer("order", next(each["step"] for each in item["levers"] if each["words"] == lever))
    live.plant.advance(301_000_000)
    assert api.answer("view", None)["equipment"][index]["reading"] == reading


@pytest.mark.parametrize("name", ODD)
def test_any_graph_can_be_entered(write, name):
    layout = read_layout(write("layout.yaml", f"format: 1\ntracks: {ODD[name]}"), Report())
    assert bool(list(journeys(layout))) == bool(layout.tracks)


@pytest.mark.parametrize(
    "site", [name for name, folder in shipped_sites().items() if (folder / DEMO).exists()]
)
def test_every_journey_of_a_demo_can_be_sent_and_shown(site):
    api, live = api_of(site)
    plan = api.answer("plan", None)
    sent = plan["journeys"][:MAX_TRAINS]
    # Where trains collide, two cannot start from one place.
    for together in [[each] for each in sent] if live.plant.graph.format > 1 else [sent]:
        api, live = api_of(site)
        for journey in together:
            api.answer("order", {"train": "", "speed": "36km/h", **journey["step"]})
        live.plant.advance(live.plant.now_us + 1_000_000)
        view = json.loads(json.dumps(api.answer("view", None), allow_nan=False))
        assert len(view["equipment"]) == len(plan["equipment"])
        assert len(view["trains"]) == len(together)
        assert all(train["on"] for train in view["trains"])


@pytest.mark.parametrize(
    ("order", "why"),
    [
        ({"pace": 0}, "from 1 to 100"),
        ({"stop": "T9"}, "no train named T9"),
        ({"fault": "melted", "on": "IT"}, "no fault named melted"),
        ({"set": {"IT": False}}, "driven by IT"),
        ({"controller": "kill"}, "expected one of the keys"),
        ({"train": "", "at": "main 0m", "toward": "east", "speed": "9000km/h"}, "above the most"),
        ([], "expected a mapping"),
    ],
)
def test_a_bad_order_is_declined_and_leaves_the_story_playing(order, why):
    api, live = api_of("stick_crossing")
    with pytest.raises(Declined, match=why):
        api.answer("order", order)
    assert not (api.taken_over or live.ended.is_set())
