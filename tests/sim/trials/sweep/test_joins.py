"""Runs that look alike and end differently. No short cut may take one for another."""

from tests.sim.trials.sweep.toy import LADDER, LAYOUT, planned, play_some, toy_site
from wayside.files.diagnostics import Report
from wayside_sim.trials.sweep.acts import ActReader
from wayside_sim.trials.sweep.case_player import CasePlayer
from wayside_sim.trials.sweep.cases import Onset
from wayside_sim.trials.sweep.passages import Passage, Point, Stage
from wayside_sim.trials.sweep.run import SweepRun

XR = "IT and (ET or EAST) and (WT or WEST)"
# The story's train is on SPARE from 59 s to 64.5 s, and the train from the west before it is on WT.
FAR_SPARE = LAYOUT.replace("SPARE, covers: -500m to -15m", "SPARE, covers: -590m to -580m")


def ladder(rung, xr=XR):
    return LADDER.replace("rungs:\n", f"rungs:\n  - {rung}\n").replace(XR, f'"{xr}"')


def by_second(path, fault, lasts_us, from_s, to_s):
    """The cases that begin in that time, by when they do."""
    sweep = planned(path, fault)
    points = sweep.plan.story.points

    def wanted(onset):
        return onset.lasts_us == lasts_us and from_s <= points[onset.point].at_us / 1e6 <= to_s

    return {case.faults[0].at_us / 1e6: case for case in play_some(sweep, path.parent, wanted)}


def test_a_timer_that_outlasts_the_gap_before_the_second_train_is_not_taken_for_one_that_does_not(tmp_path):
    masking = ladder(
        "{coil: MASK, when: fell(SPARE) and WT, release: 42s}", XR.replace("or WEST", "or WEST or MASK")
    )
    cases = by_second(toy_site(tmp_path, ladder=masking), "SPARE broken_rail", 10**6, 60.4, 90)
    assert not cases[min(cases)].worst
    assert cases[max(cases)].worst.reading == "warning_time.road.from_west"


def test_an_alarm_in_the_midst_of_a_lapse_is_not_taken_for_one_that_came_before_it(tmp_path):
    text = ladder("{coil: MASK, when: MASK or not (SPARE or ET)}", f"MASK or ({XR})")
    text += '  - {name: MASKED, when: "held(MASK, 3s)", latch: true}\n'
    cases = by_second(toy_site(tmp_path, ladder=text, layout=FAR_SPARE), "SPARE broken_rail", None, 20, 29.3)

    def alarmed(case):
        first = (each for each in case.outcome.dangers if not each.second)
        return {each.alarmed for each in first if each.reading == "unwarned_time.road"}

    assert (alarmed(cases[min(cases)]), alarmed(cases[max(cases)])) == ({True}, {False})


def test_dead_controllers_differ_by_the_numbers_that_they_have_retained(tmp_path):
    value = "select(fell(SPARE), 0, select(fell(IT) and not ET and WT, 1, LEAVING))"
    text = ladder(
        f'{{register: LEAVING, value: "{value}", initial: 0, retain: true}}',
        "IT and (LEAVING > 0 or (ET and WT))",
    )
    cases = by_second(toy_site(tmp_path, ladder=text, layout=FAR_SPARE), "controller kill", None, 20, 50)
    assert not cases[min(cases)].worst
    assert cases[max(cases)].worst.reading == "warning_time.road.T1_again"


def test_a_lasting_fault_may_begin_at_the_very_end_of_the_story(tmp_path):
    sweep = planned(toy_site(tmp_path))
    player = CasePlayer(sweep.scenario, ActReader(sweep.scenario, Report()), sweep.plan, joining=True)
    player.learn_healthy_runs()
    (fault,) = (each for each in sweep.faults if str(each) == "WT loss_of_shunt")
    (outcome,) = player.cases(sweep.plan.story, [(Onset(fault, len(sweep.plan.story.points) - 1, None),)])
    assert {each.reading for each in outcome.dangers} == {"warning_time.road.from_west"}


def test_a_lapse_that_ends_with_the_second_train_belongs_to_the_story_in_which_it_began(tmp_path):
    sweep = planned(toy_site(tmp_path))
    run = SweepRun(sweep.scenario, ActReader(sweep.scenario, Report()), frozenset())
    run.act({"fault": "dark", "on": "lights"})
    run.act(sweep.plan.story.acts[0].act)
    run.until(run.now_us + 32 * 10**6)
    list(run.walk(Passage("next", Stage.SECOND, [Point(10**7)]), run.now_us))
    assert [each.second for each in run.take_dangers() if each.reading == "unwarned_time.road"] == [False]
