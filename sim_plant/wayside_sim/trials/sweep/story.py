"""Plays a scenario as it is written, to learn when each of its steps acts."""

from collections.abc import Iterator, Sequence

from wayside.files import tree
from wayside.files.diagnostics import Report
from wayside.files.quantities import HOUR_US, format_duration
from wayside_sim.judges.panel import JudgePanel, judge_of
from wayside_sim.trials import codes
from wayside_sim.trials.lockstep import LockstepRunner
from wayside_sim.trials.scenario import Scenario
from wayside_sim.trials.steps.step import Step, all_steps
from wayside_sim.trials.steps.trains import PlaceTrain
from wayside_sim.trials.sweep.acts import Act, as_data
from wayside_sim.trials.sweep.passages import TimedAct
from wayside_sim.trials.sweep.run import neighbours

MAX_STORY_US = 2 * HOUR_US


def record_story(scenario: Scenario, written: tree.Mapping, report: Report) -> tuple[list[TimedAct], int]:
    """Its acts, and how long it takes. Raises Refused."""
    form = scenario.form
    if fault := next((step for step in all_steps(form.steps) if step.IS_FAULT), None):
        raise report.refuse(codes.NOT_SWEPT, fault.place, "the scenario has a fault already")
    if not form.layout:
        raise report.refuse(
            codes.NOT_SWEPT, form.place, "the scenario has no layout, so no judge could object"
        )
    if not any(judge.SAFETY for judge in JudgePanel(scenario.build_plant()).judges):
        message = "the layout has nothing that a safety judge watches, so no case could be dangerous"
        raise report.refuse(codes.NOT_SWEPT, form.layout.place, message, "Add its roads, switches or zones.")
    acts = dict(_acts(form.steps, written.get("steps")))
    timed: list[TimedAct] = []

    def note(step: Step) -> None:
        if step.ACTS:
            plant, at_us = runner.plant, runner.plant.now_us - began_us
            timed.append(TimedAct(at_us, acts[id(step)]))
            if isinstance(step, PlaceTrain):
                timed[-1] = timed[-1]._replace(beside=neighbours(plant, plant.graph.track_of(step.head)))

    runner = LockstepRunner(scenario, on_step=note)
    began_us = runner.on_grid(form.settle_us)
    result = runner.run()
    unsafe = [
        each for each in result.violations if (judge := judge_of(each.partition(":")[0])) and judge.SAFETY
    ]
    if why := result.failures or unsafe:
        raise report.refuse(codes.NOT_SWEPT, form.at("steps"), f"the scenario fails with no fault: {why[0]}")
    if not timed:
        advice = "Add a train, or another step that changes something."
        raise report.refuse(codes.NOT_SWEPT, form.at("steps"), "no step of the scenario acts", advice)
    if (took_us := runner.plant.now_us - began_us) > MAX_STORY_US:
        message = (
            f"the story takes {format_duration(took_us)}, and the limit is {format_duration(MAX_STORY_US)}"
        )
        raise report.refuse(codes.NOT_SWEPT, form.at("steps"), message, "Sweep it in shorter scenarios.")
    return timed, took_us


def _acts(steps: Sequence[Step], written: tree.Node | None) -> Iterator[tuple[int, Act]]:
    """Each step as it is written, by its id."""
    nodes = written.items if isinstance(written, tree.Sequence) else [written] * len(steps)
    for step, node in zip(steps, nodes, strict=True):
        assert isinstance(node, tree.Mapping), "the steps have been checked"
        keys = {key.casefold(): value for key, value in as_data(node).items()}
        yield id(step), {key: value for key, value in keys.items() if key not in ("about", "timed")}
        yield from _acts(step.parallel_steps, node.get("meanwhile"))
