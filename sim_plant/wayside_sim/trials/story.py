"""Plays one scenario's steps on a stage. It has no clock: a runner calls it as time passes."""

from collections.abc import Callable, Iterable

from wayside.files.diagnostics import Place
from wayside.files.tree import Scalar
from wayside_sim.judges.judge import Findings
from wayside_sim.judges.panel import Panel, worst_readings
from wayside_sim.trials.scenario import Cue, Scenario
from wayside_sim.trials.stage import Failure, Stage, Waiting
from wayside_sim.trials.steps.branches import Excuse
from wayside_sim.trials.steps.step import Step
from wayside_sim.trials.steps.waits import wait_until
from wayside_sim.trials.verdict import Result, unexpected, unmet


class Story:
    def __init__(
        self, scenario: Scenario, stage: Stage, on_step: Callable[[Step], None] | None = None
    ) -> None:
        self._scenario, self._stage, self._on_step = scenario, stage, on_step
        self._panel: Panel | None = None
        self._failures: list[str] = []
        self._excused: list[Scalar] = []
        self._timed: dict[str, float] = {}
        self._threads = [self._begin()]  # each `meanwhile` adds one
        stage.plant.on_plugin_error(self.fail)

    @property
    def time_s(self) -> float:
        """Since the first step."""
        return (self._stage.plant.now_us - self._scenario.form.settle_us) / 1e6

    def resume(self) -> int | None:
        """Plays all that is due. Gives the moment by which it must be called again, or None at the end."""
        if self._failures:
            return None
        due_us, threads, index = None, self._threads, 0
        while index < len(threads) and not self._failures:
            if (next_us := next(threads[index], None)) is None:
                del threads[index]
                continue
            index += 1
            if due_us is None or next_us < due_us:
                due_us = next_us
        if self._scenario.watch:
            self._scenario.watch(self._stage)
        if self._failures:
            return None
        for condition in self._scenario.always if self._panel else ():
            if not condition.holds(self._stage):
                self.fail(
                    f"expected {condition} always, but {condition.values(self._stage)}", condition.place
                )
        return None if self._failures else due_us

    def fail(self, what: str, place: Place | None = None) -> None:
        self._failures.append(f"{f'{place}: ' if place else ''}at {self.time_s:.2f} s: {what}")

    def result(self) -> Result:
        """Ends the judging."""
        scenario, form = self._scenario, self._scenario.form
        findings = self._panel.finish() if self._panel else Findings()
        # A story cut short has not had the chance to give its measures.
        failures = list(self._failures or unmet(findings, form.violations, scenario.bounds))
        return Result(
            scenario.path.stem,
            str(scenario.path),
            [*failures, *unexpected(findings, [*form.violations, *self._excused], form.settle_us)],
            {name: round(value, 6) for name, value in (worst_readings(findings) | self._timed).items()},
            [f"{reading.name}: {reading.violation}" for reading in findings.violations],
            self._stage.plant.now_us / 1e6,
        )

    def _begin(self) -> Waiting:
        yield from wait_until(self._stage, self._scenario.form.settle_us)
        self._panel = Panel(self._stage.plant)
        yield from self._play(self._scenario.cues)

    def _play(self, cues: Iterable[Cue]) -> Waiting:
        stage, plant = self._stage, self._stage.plant
        for step, action, alongside in cues:
            if self._on_step:
                self._on_step(step)
            if alongside:
                self._threads.append(self._play(alongside))
            if isinstance(step, Excuse):
                self._excused += step.judges
            began_us = plant.now_us
            try:
                yield from action(stage) or ()
            except Failure as failure:
                self.fail(f"{failure} ({step.about})" if step.about else str(failure), step.place)
                return
            if step.timed:
                took_s = (plant.now_us - began_us) / 1e6
                self._timed[step.timed] = max(took_s, self._timed.get(step.timed, 0.0))
            if step.ACTS:
                stage.acted()
                plant.advance(plant.now_us)
