"""The step that acknowledges alarms, as `wayside acknowledge` does."""

from dataclasses import dataclass

from wayside.files.forms import key
from wayside.files.kinds import TEXT, ListOf
from wayside_sim.trials.runner import Runner, StepAction
from wayside_sim.trials.scope import ScenarioScope
from wayside_sim.trials.steps.step import Step


@dataclass(frozen=True, kw_only=True)
class Acknowledge(Step):
    """The `acknowledge` step. An alarm that it names must be raised."""

    alarms: tuple[str, ...] = key(ListOf(TEXT, or_one=True), "Alarms, or 'all'.", name="acknowledge")
    names: tuple[str, ...] = key(
        ListOf(TEXT, or_one=True), "Which of the scenario's `controllers`.", name="on", default=()
    )

    def prepare(self, scope: ScenarioScope) -> StepAction:
        indices = scope.controllers_named(self.names, self)
        alarms = [] if [each.casefold() for each in self.alarms] == ["all"] else list(self.alarms)

        def play(runner: Runner) -> None:
            for index in indices:
                runner.controllers[index].acknowledge(alarms)

        return play
