"""The shipped site beyond its scenarios: what it refuses, how it grows, and that its checks bite."""

import pytest

import wayside
from benchmarks.multi_crossing import Sweep, run_through, scenario
from tests.sim.ground import ROOT, load
from wayside.files.diagnostics import Report
from wayside.prover.proof import prove
from wayside.site.load import load_program
from wayside_sim.trials.lockstep import LockstepRunner, run_lockstep

LADDER, SITE = "ladder/multi_crossing.yaml", "ladder/circuits/sampled_site.yaml"
STORIES = "sim_plant/scenarios/multi_crossing"
XB = "    XB       | 2    | REPEATER | B     | AA BB\n"


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        (XB, XB.replace("| 2 ", "| 11"), "An eleventh crossing needs another register"),
        (XB, XB.replace("| 2 ", "| 1 "), "XB shares word 1"),
        (XB, XB.replace("| B ", "| - "), "XB has no site"),
        ("B    | 3 ", "B    | 2 ", "B shares coupler 2"),
        ("main  | 300m", "main  | -300m", "from west to east"),
        ("  FRAME: 100ms", "  FRAME: 70ms", "The frame is too short for the scan"),
        ("  FRAME: 100ms", "  FRAME: 110ms", "must hold for three frames"),
    ],
)
def test_a_site_that_cannot_work_is_refused(edited, old, new, says):
    with pytest.raises(wayside.InputError, match=says):
        wayside.load(edited(LADDER, old, new) / LADDER)


def test_a_crossing_is_added_with_two_rows_and_warns_until_it_is_calibrated(edited):
    edited(LADDER, "    BB   | 4 ", "    C    | 5       | main  | 600m\n    BB   | 4 ")
    folder = edited(LADDER, XB, f"{XB}    XC | 3 | COMMON | C | AA BB\n")
    story = folder / STORIES / "fault-ratio.yaml"
    expected = "XC_lights.on and not XC.CLEAR and field.ALARM_CODE == 35 and XA_safety.up and XB_safety.up"
    story.write_text(story.read_text().split("always:")[0] + f"steps: [{{expect: {expected}, for: 2s}}]")
    assert run_lockstep(load(story)).failures == []


def test_with_no_table_every_crossing_warns():
    story = load(
        ROOT / STORIES / "fault-ratio.yaml", CALIBRATION=str(ROOT / "ladder/tables/uncalibrated.csv")
    )
    trial = LockstepRunner(story)
    trial.run()
    for name in ("XA", "XB"):
        assert (trial.controller.read(f"{name}.CAUSE"), trial.plant.find(f"{name}_lights").on) == (5, True)


@pytest.mark.parametrize(
    ("story", "name", "old", "new"),
    [
        ("following-train", SITE, "UNTIMED or MASKED", "UNTIMED"),
        ("stop-near-the-road", SITE, "APPROACH_STICK and AHEAD < STAND_OFF", "false"),
        ("fault-outlier-creeping", SITE, "ENTRY_STICK and MOTION_STICK", "ENTRY_STICK"),
        ("selective-code", LADDER, " and all($(sites).XR)", ""),
        ("fault-ratio", SITE, "> 0.05 * READ_VALUE", "> 0.25 * READ_VALUE"),
        ("fault-outlier-high", SITE, "SIGNAL > 1.15", "false"),
        ("fault-start-section", LADDER, ", $(announced_by).SITE_CHECK", ""),
        ("fault-crossing-relay", "ladder/circuits/read_back.yaml", "(CONTACT xor ASKED)", "false"),
    ],
)
def test_a_scenario_fails_on_broken_logic(edited, story, name, old, new):
    assert not run_lockstep(load(edited(name, old, new) / STORIES / f"{story}.yaml")).passed


@pytest.mark.long
@pytest.mark.parametrize(
    ("story", "circuit", "old", "new"),
    [
        ("restart-in-a-lost-shunt", "broken_watch", "5s\n    retain: true", "5s"),
        ("link-returns-in-a-lost-shunt", "broken_watch", "(TRAIN_STICK or BLIND)", "TRAIN_STICK"),
        ("start-after-a-long-outage", "crossing_monitor", "GATES_DOWN and not READ_ONCE", "false"),
        ("train-never-shunts", "sampled_site", "VANISHED or NO_SHUNT", "VANISHED"),
        ("shunt-lost-between-sites", "sampled_site", " or previous(AHEAD) < 0.3 * REACH", ""),
        ("short-left-by-a-train", "standing_shunt", " or RETURNING or", " or"),
        ("short-hides-a-slowing-train", "standing_shunt", " or SECOND_TRAIN or", " or"),
        ("short-on-a-start-section", "sampled_site", "    pickup: 20s", "    pickup: 1h"),
        ("short-is-not-weather", "shared_weather", "EMPTY.AGREEING >= 3 or", "true or"),
        ("short-far-out", "sampled_site", " and (TR or TRAIN) and", " and"),
    ],
)
def test_a_scenario_fails_without_the_relay_that_it_shows(edited, story, circuit, old, new):
    folder = edited(f"ladder/circuits/{circuit}.yaml", old, new)
    if story == "restart-in-a-lost-shunt":  # the gates, found down, would hold the warning too
        edited("ladder/circuits/crossing_monitor.yaml", "GATES_DOWN and not READ_ONCE", "false")
    assert not run_lockstep(load(folder / STORIES / f"{story}.yaml")).passed


def test_the_proof_fails_if_a_word_is_sent_whatever_has_failed(edited):
    folder = edited(LADDER, "when: $(crossing)_CHECK and all(", "when: all(")
    program = load_program(folder / LADDER, None, {}, Report())
    found = {each.name: each.verdict for each in prove(program, 120).invariants if each.verdict != "proven"}
    assert found == {
        f"the-word-of-{crossing}-is-never-sent-while-{state}": "violated"
        for crossing in ("XA", "XB")
        for state in ("it-is-faulty", "a-train-may-be-hidden")
    }


def test_the_sweep_of_stuck_parts_can_find_an_unsafe_one():
    """A train that shunts no more while it is out of range stands for a fault that nothing shows."""
    sweep = Sweep(scenario("slow", run_through("slow", 100, "west")), [0.5])
    sweep.faults = [("common_relay", "stuck_up", None), ("T", "loss_of_shunt", None)]
    assert [kind for _, kind, _, _ in sweep.run()] == ["alarmed", "unsafe"]
