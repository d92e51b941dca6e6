"""Steps that force inputs and outputs, as `wayside force` does."""

from collections import defaultdict
from dataclasses import dataclass

from wayside.control.declined import Declined
from wayside.control.forces import Forceable
from wayside.files.forms import key
from wayside.files.kinds import TEXT, ListOf, Names, NamesOf, scalar
from wayside.files.tree import Scalar
from wayside_sim.trials import codes
from wayside_sim.trials.runner import Runner, StepAction
from wayside_sim.trials.scope import ScenarioScope
from wayside_sim.trials.steps.step import TIME, Step


@dataclass(frozen=True, kw_only=True)
class ForceSignals(Step):
    """The `force` step: forces inputs and outputs for a time."""

    values: Names[Scalar] = key(NamesOf(scalar), "Inputs and outputs, and their forced values.", name="force")
    lasts_us: int = key(TIME, "How long the forces last, while later steps go on.", name="for")

    def prepare(self, scope: ScenarioScope) -> StepAction:
        if not self.values:
            raise scope.report.refuse(codes.STEP, self.place, "the step forces nothing")
        forces: dict[int, dict[str, str]] = defaultdict(dict)  # by controller
        for name, written in self.values.items():
            member, own = scope.signal_owner(name, self.values.places[name])
            forces[member.index][own] = written.text
            try:
                Forceable(member.site).force(own, written.text, self.lasts_us, 0)
            except Declined as why:
                advice = "Force a device's input or output, as the map's 'forces' allows."
                raise scope.report.refuse(
                    codes.NOT_SETTABLE, self.values.places[name], str(why), advice
                ) from None

        def play(runner: Runner) -> None:
            for index, values in forces.items():
                runner.controllers[index].force(values, self.lasts_us)

        return play


@dataclass(frozen=True, kw_only=True)
class Lift(Step):
    """The `lift` step: ends forces."""

    names: tuple[str, ...] = key(ListOf(TEXT, or_one=True), "The forces that end now.", name="lift")

    def prepare(self, scope: ScenarioScope) -> StepAction:
        names: dict[int, list[str]] = defaultdict(list)  # by controller
        for name in self.names:
            member, own = scope.signal_owner(name, self.at("lift"))
            names[member.index].append(own)
        if not names:
            names |= {member.index: [] for member in scope.controllers}

        def play(runner: Runner) -> None:
            for index, its_names in names.items():
                runner.controllers[index].lift(its_names)

        return play
