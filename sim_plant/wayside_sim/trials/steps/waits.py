"""Steps that let time pass."""

from dataclasses import dataclass

from wayside.files.forms import key
from wayside_sim.trials.scope import Scope
from wayside_sim.trials.stage import Action, Failure, Stage, Waiting
from wayside_sim.trials.steps.step import TIME, Step


def wait_until(stage: Stage, moment_us: int) -> Waiting:
    while stage.plant.now_us < moment_us:
        yield moment_us


@dataclass(frozen=True, kw_only=True)
class Wait(Step):
    ACTS = False
    time_us: int = key(TIME, "How long.", name="wait")

    def prepare(self, scope: Scope) -> Action:
        return lambda stage: wait_until(stage, stage.plant.now_us + self.time_us)


@dataclass(frozen=True, kw_only=True)
class At(Step):
    ACTS = False
    time_us: int = key(TIME, "The time since the first step.", name="at")

    def prepare(self, scope: Scope) -> Action:
        moment_us, scan_us = scope.settle_us + self.time_us, scope.site.io_map.scan_us

        def play(stage: Stage) -> Waiting:
            if stage.plant.now_us > moment_us + 2 * scan_us + 2 * stage.slack_us:
                raise Failure(f"the steps before this one ran past {self.time_us / 1e6:g} s")
            yield from wait_until(stage, moment_us)

        return play
