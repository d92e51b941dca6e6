"""Plays one scenario's steps on a stage. It has no clock: a runner calls it as time passes."""

from collections.abc import Callable

from wayside.files.diagnostics import Place
from wayside_sim.judges.judge import Findings
from wayside_sim.judges.panel import Panel, worst_readings
from wayside_sim.trials.scenario import Scenario
from wayside_sim.trials.stage import Failure, Stage, Waiting
from wayside_sim.trials.steps.step import Step
from wayside_sim.trials.steps.waits import wait_until
from wayside_sim.trials.verdict import Result, unexpected, unmet


class Story:
    def __init__(
        self, scenario: Scenario, stage: Stage, on_step: Callable[[Step], None] | None = None
    ) -> None:
        self._scenario, self._stage, self._on_step = scenario, stage, on_step
        self._panel: Panel | None = None
        self._step: Step | None = None
        self._failures: list[str] = []
        self._playing = self._play()

    @property
    def time_s(self) -> float:
        """Since the first step."""
        return (self._stage.plant.now_us - self._scenario.form.settle_us) / 1e6

    def resume(self) -> int | None:
        """Plays all that is due. Gives the moment by which it must be called again, or None at the end."""
        if self._failures:
            return None
        try:
            due_us = next(self._playing, None)
        except Failure as failure:
            assert self._step
            about = f" ({self._step.about})" if self._step.about else ""
            self.fail(f"{failure}{about}", self._step.place)
            return None
        finally:
            if self._scenario.watch:
                self._scenario.watch(self._stage)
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
            [*failures, *unexpected(findings, form.violations, form.settle_us)],
            {name: round(value, 6) for name, value in worst_readings(findings).items()},
            [f"{reading.name}: {reading.violation}" for reading in findings.violations],
            self._stage.plant.now_us / 1e6,
        )

    def _play(self) -> Waiting:
        stage, plant = self._stage, self._stage.plant
        yield from wait_until(stage, self._scenario.form.settle_us)
        self._panel = Panel(plant)
        for step, action in self._scenario.cues:
            self._step = step
            if self._on_step:
                self._on_step(step)
            yield from action(stage) or ()
            if step.ACTS:
                stage.acted()
                plant.advance(plant.now_us)
