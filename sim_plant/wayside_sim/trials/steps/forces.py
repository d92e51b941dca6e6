"""Steps that force inputs and outputs, as `wayside force` does."""

from dataclasses import dataclass

from wayside.control.forces import Forceable
from wayside.control.requests import Declined
from wayside.files.forms import key
from wayside.files.kinds import TEXT, ListOf, Names, NamesOf, scalar
from wayside.files.tree import Scalar
from wayside_sim.trials import codes
from wayside_sim.trials.runner import StepAction
from wayside_sim.trials.scope import ScenarioScope
from wayside_sim.trials.steps.step import TIME, Step


@dataclass(frozen=True, kw_only=True)
class ForceSignals(Step):
    """The `force` step: forces inputs and outputs for a time."""

    values: Names[Scalar] = key(NamesOf(scalar), "Inputs and outputs, and their forced values.", name="force")
    lasts_us: int = key(TIME, "How long the forces last, while later steps go on.", name="for")

    def prepare(self, scope: ScenarioScope) -> StepAction:
        forceable, written = Forceable(scope.site), {name: each.text for name, each in self.values.items()}
        if not written:
            raise scope.report.refuse(codes.STEP, self.place, "the step forces nothing")
        for name, text in written.items():
            try:
                forceable.force(name, text, self.lasts_us, 0)
            except Declined as why:
                advice = "Force a device's input or output, as the map's 'forces' allows."
                raise scope.report.refuse(
                    codes.NOT_SETTABLE, self.values.places[name], str(why), advice
                ) from None
        return lambda runner: runner.force(written, self.lasts_us)


@dataclass(frozen=True, kw_only=True)
class Lift(Step):
    """The `lift` step: ends forces."""

    names: tuple[str, ...] = key(ListOf(TEXT, or_one=True), "The forces that end now.", name="lift")

    def prepare(self, scope: ScenarioScope) -> StepAction:
        return lambda runner: runner.lift(list(self.names))
