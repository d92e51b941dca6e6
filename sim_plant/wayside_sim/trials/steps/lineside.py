"""Steps for what changes by the line with no order from the controller: the weather, a hand-thrown switch."""

from dataclasses import dataclass

from wayside.files.forms import key
from wayside.files.kinds import Choice
from wayside_sim.plant.equipment.pso import CentreFedSwitch
from wayside_sim.plant.equipment.track_bed import BALLAST, TrackBed
from wayside_sim.plant.simulation import Part
from wayside_sim.plant.track import NAME
from wayside_sim.trials.scope import Scope
from wayside_sim.trials.stage import Action, Stage
from wayside_sim.trials.steps.step import TIME, Step


def _check(step: Step, name: str, kind: type[Part], word: str, scope: Scope) -> None:
    if scope.kind_of(name) is not kind:
        raise scope.unknown(
            word, name, step.place, [each for each, its in scope.parts.items() if its is kind]
        )


@dataclass(frozen=True, kw_only=True)
class Weather(Step):
    bed: str = key(NAME, "The track_bed.", name="weather")
    ballast_ohm: float = key(BALLAST, "What its ballast becomes.", name="ballast")
    over_us: int = key(TIME, "How long that takes, while later steps go on.", name="over")

    def prepare(self, scope: Scope) -> Action:
        _check(self, self.bed, TrackBed, "track_bed", scope)
        return lambda stage: stage.plant.part(self.bed, TrackBed).change(self.ballast_ohm, self.over_us)


@dataclass(frozen=True, kw_only=True)
class Turn(Step):
    switch: str = key(NAME, "The centre_fed_switch.", name="turn")
    position: str = key(Choice(("normal", "reversed")), "normal or reversed.", name="to")

    def prepare(self, scope: Scope) -> Action:
        _check(self, self.switch, CentreFedSwitch, "centre_fed_switch", scope)

        def play(stage: Stage) -> None:
            switch = stage.plant.part(self.switch, CentreFedSwitch)
            switch.thrown = self.position == "reversed"
            stage.plant.wake(switch)

        return play
