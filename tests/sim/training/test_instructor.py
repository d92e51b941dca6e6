import pytest

from tests.sim.training.desk import Desk, story_of
from wayside.control.declined import Declined
from wayside.files.diagnostics import Report
from wayside.runtime.messages import WritePoints
from wayside_sim.plant.layout import read_layout
from wayside_sim.training.journeys import journeys
from wayside_sim.trials.sites import shipped_sites

ODD = {
    "oval": "{a: {from: x, to: y, length: 90m}, b: {from: y, to: x, length: 90m}}",
    "ring": "{a: {from: x, to: x, length: 90m}}",
    "loop": "{a: {from: x, to: y, length: 90m}, b: {from: x, to: y, length: 50m}}",
    "apart": "{a: {from: x, to: y, length: 90m}, b: {from: p, to: q, start: 90m, length: 1m}}",
    "none": "{}",
}


@pytest.mark.parametrize("name", ODD)
def test_any_graph_can_be_entered(write, name):
    layout = read_layout(write("layout.yaml", f"format: 1\ntracks: {ODD[name]}"), Report())
    assert bool(journeys(layout)) == bool(layout.tracks)


@pytest.mark.parametrize(
    ("layout", "offered"),
    [
        ("crossover", ["A to B", "A to C", "D to C"]),
        ("motion_crossing", ["west to east", "east to west"]),
        ("station", ["from W", "from E"]),
    ],
)
def test_no_journey_runs_against_the_direction_of_the_line(layout, offered):
    path = shipped_sites()[layout].parents[1] / "layouts" / f"{layout}.yaml"
    assert [each.name for each in journeys(read_layout(path, Report()))] == offered


@pytest.mark.parametrize("journey", ["west to east", "east to west"])
def test_a_train_sent_during_the_story_waits_for_the_line_and_gets_its_warning(journey):
    desk = Desk("motion_crossing", with_story=True)
    desk.wait(20)
    desk.send(journey)
    assert desk.exercise.hurries
    desk.until(lambda: desk.plant.find("T2"))
    assert not desk.exercise.hurries
    desk.until_quiet()
    assert [(each["train"], each["is_short"]) for each in desk.ask("view")["warning_times"]] == [
        ("T1", False),
        ("T2", False),
    ]
    assert desk.objections == []


def test_the_instructor_may_let_a_train_in_against_another_and_is_told_what_comes_of_it():
    desk = Desk("stick_crossing")
    desk.send("west to east")
    desk.wait(60)
    desk.send("east to west")
    desk.wait(2)
    assert desk.ask("view")["waiting"][0]["why"] == "T1 is in its way"
    desk.order(let_in="T2")
    desk.until_quiet()
    assert any("hit" in words and "head on" in words for words in desk.news)


def test_trains_from_both_ends_of_the_yard_can_be_reversed_and_removed():
    desk = Desk("yard")
    desk.send("from W", 30)
    desk.send("from E", 30)
    desk.until(lambda: [each.held_by and each.held_by.name for each in desk.plant.trains] == ["W", "E"])
    desk.until(lambda: {"T1 waits at W", "T2 waits at E"} <= set(desk.news))
    desk.order(reverse="T1")
    desk.order(remove="T2")
    desk.until_quiet()
    desk.wait(5)
    assert not any(desk.plant.find(zone).occupied for zone in ("WT", "ET"))


def test_a_train_waits_for_one_that_is_signalled_toward_its_edge():
    desk = Desk("yard")
    desk.send("from W", 30)
    desk.order(request={"W_A_REQ": True, "A_E_REQ": True})
    desk.until(lambda: desk.plant.find("AT").occupied)
    desk.send("from E", 30)
    desk.until(lambda: desk.plant.find("T2"))
    assert desk.plant.find("T1").gone and desk.objections == []


@pytest.mark.parametrize(
    ("order", "why"),
    [
        ({"pace": 0}, "from 1 to 100"),
        ({"stop": "T9"}, "no train named T9"),
        ({"fault": "melted", "on": "IT"}, "no fault named melted"),
        ({"set": {"IT": False}}, "driven by IT"),
        ({"wait": "1s"}, "begins with one of the keys"),
        ({"stop": "T1", "expect": "XR"}, "unknown key"),
        ({"send": "up", "speed_km_h": 60, "length_m": 9}, "no journey named"),
        ({"send": "west to east", "speed_km_h": 9000, "length_m": 9}, "from 1 to 400"),
        ({"send": "west to east", "speed_km_h": 60, "length_m": None}, "from 1 to 5000"),
        ({"withdraw": "T1"}, "not waiting"),
        ({}, "begins with one of the keys"),
    ],
)
def test_a_bad_order_is_declined_and_leaves_the_story_playing(order, why):
    desk = Desk("motion_crossing", with_story=True)
    acts = len(desk.exercise.acts)
    with pytest.raises(Declined, match=why):
        desk.order(**order)
    assert desk.exercise.playing and len(desk.exercise.acts) == acts


def test_a_master_may_write_from_the_start_and_only_the_panel_ends_the_story():
    desk = Desk("motion_crossing", with_story=True, settled=False)
    desk.ask("view")
    for by, plays_on in (("scada from 127.0.0.1", True), ("trainee from 127.0.0.1", False)):
        desk.session._do(0, WritePoints({"SYS.ACKNOWLEDGE": True}, by), None)
        assert desk.exercise.playing == plays_on
    assert sum(bool(step.get("request")) for _, step in desk.exercise.acts) == 2


def test_no_order_is_taken_and_then_lost_while_the_site_is_being_reset():
    desk = Desk("motion_crossing")
    desk.order(reset=True)
    assert desk.ask("view")["starting"]
    with pytest.raises(Declined, match="being reset"):
        desk.send("west to east")


def test_a_trainee_is_told_of_no_train_on_the_layout_and_no_fault():
    desk = Desk("motion_crossing", with_story=True)
    desk.order(fault="broken_rail", on="IT")
    assert "T1" in str(desk.ask("view")) and "broken_rail" in str(desk.ask("view"))
    assert "T1" not in str(desk.ask("clock")) and "broken_rail" not in str(desk.ask("clock"))


@pytest.mark.long
@pytest.mark.parametrize(
    ("site", "name", "lever", "reading"),
    [
        ("contact_monitor", "loop", "open/closed", "open/closed"),
        ("predictor_crossing", "bed", "Rain", "ballast 5.0 Ω"),
    ],
)
def test_equipment_is_worked_by_its_levers(site, name, lever, reading):
    desk = Desk(site)
    index, item = next(each for each in enumerate(desk.ask("plan")["equipment"]) if each[1]["name"] == name)
    desk.order(**next(each["step"] for each in item["levers"] if each["words"] == lever))
    desk.plant.advance(desk.plant.now_us + 301_000_000)
    assert desk.ask("view")["equipment"][index]["reading"] == reading


@pytest.mark.long
@pytest.mark.parametrize("site", shipped_sites())
def test_two_trains_can_be_sent_at_once_into_any_shipped_site_with_no_objection(site):
    desk = Desk(site)
    plan = desk.ask("plan")
    for journey in plan["journeys"][:1] + plan["journeys"][-1:]:
        desk.send(journey, plan["line_speed_km_h"])

    def is_over():
        return all(each.stopped for each in desk.plant.trains) and (
            desk.plant.trains or not desk.exercise.dispatcher.waiting
        )

    desk.until(lambda: is_over() and (desk.wait(20) or is_over()))
    assert len(desk.ask("view")["equipment"]) == len(story_of(site).scenario.layout.equipment)
    assert len(desk.exercise.dispatcher.entered) >= min(2, len(plan["journeys"]))
    assert desk.objections == []
