"""A saved run is played by `wayside test`'s runner, and every change of every signal is compared."""

import re
from pathlib import Path
from random import Random

import pytest

from tests.sim.training.desk import Desk
from wayside.control.declined import Declined
from wayside.files.diagnostics import Report
from wayside.runtime import messages
from wayside_sim.judges.panel import worst_readings
from wayside_sim.trials.live import run_live
from wayside_sim.trials.lockstep import LockstepRunner, run_lockstep
from wayside_sim.trials.scenario import load_scenario


def traced(runner):
    """Each change of a signal from now on, with its time and its controller."""
    trace = []
    for index, virtual in enumerate(runner.controllers):

        def cycle(controller, now_us, index=index, real=virtual.cycle):
            real(controller, now_us)
            signals = {slot.index for slot in controller.site.program.signals}
            trace.extend((now_us, index, *each) for each in controller.changes if each[0] in signals)

        virtual.cycle = cycle
    return trace


def replayed(desk, trace):
    """Saves the run, and checks that it goes the same way. Gives the result."""
    path = Path(re.search(r"wayside test (\S+)", desk.order(save=True)["said"])[1])
    runner = LockstepRunner(load_scenario(path, Report()))
    again = traced(runner)
    result = runner.run()
    assert trace and [each for each in again if each[0] > desk.exercise.zero_us] == trace
    assert result.simulated_s == desk.plant.now_us / 1e6
    findings = desk.exercise.judges.so_far()
    assert result.measures == {name: round(it, 6) for name, it in worst_readings(findings).items()}
    assert result.violations == [f"{each.name}: {each.violation}" for each in findings.violations]
    return result


def from_services(desk, action, carry_out=None, index=0):
    desk.run.do(index, action, lambda: carry_out(desk.run.controllers[index].running))


def test_half_a_story_faults_and_a_short_warning_replay_the_same(tmp_path):
    desk = Desk("motion_crossing", tmp_path / "runs", with_story=True)
    trace = traced(desk.run)
    desk.wait(41.37)
    desk.order(fault="poor_shunt", on="T1", value="2s")
    desk.order(drive="T1", speed="100km/h")
    desk.order(fault="dark", on="lights")
    desk.wait(7.01)
    desk.order(lose_link="hut")
    desk.wait(3)
    desk.order(restore_link="hut")
    desk.wait(9)
    from_services(desk, messages.Acknowledge(), lambda controller: controller.acknowledge())
    desk.order(controller="kill")
    desk.wait(2.2)
    desk.order(controller="start")
    desk.until(lambda: desk.plant.find("road").occupied)
    desk.order(remove="T1")
    result = replayed(desk, trace)
    assert result.passed and any("warning_time.road.T1" in each for each in result.violations)


def test_a_run_saved_as_the_controller_starts_or_a_train_comes_in_replays_the_same(tmp_path):
    desk = Desk("motion_crossing", tmp_path)
    trace = traced(desk.run)
    desk.order(controller="kill")
    desk.order(lose_link="hut")
    desk.wait(2)
    desk.order(controller="start")
    assert replayed(desk, trace).passed
    desk.order(restore_link="hut")
    desk.send("west to east")
    assert replayed(desk, trace).passed and desk.plant.find("T1")


def test_an_accident_is_named_when_the_run_is_saved_even_if_it_fails_no_test(tmp_path):
    desk = Desk("stick_crossing", tmp_path)
    for name, journey in (("T1", "west to east"), ("T2", "east to west")):
        desk.send(journey, 200)
        desk.order(let_in=name)
    desk.until(lambda: desk.plant.accidents)
    assert re.search("passes although the judges objected: T. ", desk.order(save=True)["said"])
    assert re.search("(?m)^# At .* head on", (tmp_path / "run.yaml").read_text())


def test_the_saved_run_fails_once_the_logic_does_otherwise(tmp_path):
    desk = Desk("motion_crossing", tmp_path)
    desk.send("west to east", 80)
    desk.until(lambda: desk.plant.find("road").occupied)
    desk.order(save=True)
    for settings, passes in (({}, True), ({"GATE_DELAY": "30s"}, False)):
        result = LockstepRunner(load_scenario(tmp_path / "run.yaml", Report(), settings)).run()
        assert result.passed == passes, result.failures


def test_setpoints_and_requests_replay_the_same(tmp_path):
    desk = Desk("pumps", tmp_path)
    trace = traced(desk.run)
    desk.order(inflow="25", into="well")
    desk.wait(3.3)
    from_services(desk, messages.WritePoints({"STOP_LEVEL": 0.65, "START_LEVEL": 1.25}, "ann"))
    desk.until(lambda: desk.run.controller.read("P1_RUN"))
    from_services(desk, messages.WritePoints({"HOLD_LEVEL": True}))
    desk.wait(20)
    assert replayed(desk, trace).passed
    assert "STOP_LEVEL: 0.65" in (tmp_path / "run.yaml").read_text()


def test_a_write_whose_condition_fails_is_declined_and_not_saved():
    desk = Desk("motion_crossing")
    with pytest.raises(Declined, match="XR is true"):
        from_services(desk, messages.WritePoints({"SYS.ACKNOWLEDGE": True}, only_if={"XR": False}))
    assert desk.exercise.acts == []


def test_a_run_in_which_the_controller_faulted_ends_there_and_fails(bench, tmp_path):
    desk = Desk(bench("wait: 1s", "expect: not X"), tmp_path)
    desk.wait(2)
    desk.order(set={"N": "60"})
    desk.wait(5)
    desk.order(set={"N": "1"})
    desk.order(save=True)
    (failure,) = LockstepRunner(load_scenario(tmp_path / "run.yaml", Report())).run().failures
    assert failure.startswith("at 2.0") and desk.exercise.fault.words in failure


def test_a_folder_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "runs").touch()
    with pytest.raises(Declined, match=r"cannot be saved in .*runs"):
        Desk("motion_crossing", tmp_path / "runs").order(save=True)


@pytest.mark.long
@pytest.mark.parametrize("seed", range(3))
def test_random_work_at_the_station_replays_the_same(tmp_path, seed):
    desk, rng = Desk("station", tmp_path, with_story=bool(seed)), Random(seed)
    plan, trace = desk.ask("plan"), traced(desk.run)
    parts = [each for each in plan["equipment"] + plan["radio"] if each["faults"]]
    for _ in range(120):
        desk.wait(rng.uniform(0, 6))
        index, part = rng.randrange(2), rng.choice(parts)
        points = [each.name for each in desk.run.controllers[index].member.site.scada if each.point.writable]
        train = rng.choice([each.name for each in desk.plant.trains] or ["T1"])
        write = messages.WritePoints({rng.choice(points): rng.random() < 0.6})
        orders = [
            {"send": rng.choice(plan["journeys"]), "speed_km_h": rng.randint(20, 90), "length_m": 80},
            {"fault": rng.choice(part["faults"])["name"], "on": part["name"], "for": "20s"},
            {rng.choice(("stop", "reverse", "remove")): train},
            {"drive": train, "speed": "50km/h"},
        ]
        try:
            if rng.random() < 0.6:
                from_services(desk, write, index=index)
            else:
                desk.order(**rng.choice(orders))
        except Declined:
            continue
    assert len(desk.exercise.acts) > 60
    assert replayed(desk, trace).passed


@pytest.mark.parametrize("how", [run_lockstep, pytest.param(run_live, marks=pytest.mark.long)])
def test_the_acknowledge_step_drops_the_latch_that_it_names_and_then_all(bench, tmp_path, how):
    path = bench(
        "set: {A: true}",
        "{until: ONE and TWO, within: 30s}",
        "set: {A: false}",
        "{until: not X, within: 30s}",
        "acknowledge: one",
        "{until: not ONE and TWO, within: 30s}",
        "acknowledge: all",
        "{until: not TWO, within: 30s}",
    )
    with (tmp_path / "ladder.yaml").open("a") as ladder:
        ladder.write("alarms: [{name: ONE, when: A, latch: true}, {name: TWO, when: A, latch: true}]")
    assert how(load_scenario(path, Report())).failures == []
