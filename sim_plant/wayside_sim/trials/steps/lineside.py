"""Steps for what changes by the line with no order from the controller: the weather, a hand-thrown switch."""

from dataclasses import dataclass

from wayside.files.forms import key
from wayside.files.kinds import Choice
from wayside_sim.plant.equipment.pso import CentreFedSwitch
from wayside_sim.plant.equipment.track_bed import BALLAST, TrackBed
from wayside_sim.plant.simulation import Part
from wayside_sim.plant.track import NAME
from wayside_sim.trials.runner import Runner, StepAction
from wayside_sim.trials.scope import ScenarioScope
from wayside_sim.trials.steps.step import TIME, Step


def _check(step: Step, name: str, kind: type[Part], word: str, scope: ScenarioScope) -> None:
    if scope.kind_of(name) is not kind:
        raise scope.unknown(
            word, name, step.place, [each for each, its in scope.parts.items() if its is kind]
        )


@dataclass(frozen=True, kw_only=True)
class Weather(Step):
    """The `weather` step: changes a track bed's ballast resistance."""

    bed: str = key(NAME, "The track_bed.", name="weather")
    ballast_ohm: float = key(BALLAST, "What its ballast becomes.", name="ballast")
    over_us: int = key(TIME, "How long that takes, while later steps go on.", name="over")

    def prepare(self, scope: ScenarioScope) -> StepAction:
        _check(self, self.bed, TrackBed, "track_bed", scope)
        return lambda runner: runner.plant.part(self.bed, TrackBed).change(self.ballast_ohm, self.over_us)


@dataclass(frozen=True, kw_only=True)
class Turn(Step):
    """The `turn` step: throws a switch by hand."""

    switch: str = key(NAME, "The centre_fed_switch.", name="turn")
    position: str = key(Choice(("normal", "reversed")), "normal or reversed.", name="to")

    def prepare(self, scope: ScenarioScope) -> StepAction:
        _check(self, self.switch, CentreFedSwitch, "centre_fed_switch", scope)

        def play(runner: Runner) -> None:
            switch = runner.plant.part(self.switch, CentreFedSwitch)
            switch.thrown = self.position == "reversed"
            runner.plant.wake(switch)

        return play
