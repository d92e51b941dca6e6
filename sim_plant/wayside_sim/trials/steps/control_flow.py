"""Steps that change how a scenario is played: a random choice, and a judge's objection excused."""

from dataclasses import dataclass

from wayside.files.diagnostics import Report
from wayside.files.forms import key
from wayside.files.kinds import ListOf, any_node, real, scalar
from wayside.files.tree import Node, Scalar
from wayside_sim.trials import codes
from wayside_sim.trials.results import check_measure_name
from wayside_sim.trials.runner import StepAction
from wayside_sim.trials.scope import ScenarioScope
from wayside_sim.trials.steps.step import Step


@dataclass(frozen=True, kw_only=True)
class OneOf(Step):
    """The `one_of` step: a random choice. It is sampled as the file is read, so it is never played."""

    options: tuple[Node, ...] = key(
        ListOf(any_node), "Each run takes one of these: a step, or a list of steps.", name="one_of"
    )
    weights: tuple[float, ...] | None = key(
        ListOf(real(1e-9, 1e9)), "How likely each is, against the others. Left out, alike.", default=None
    )

    def chances(self, report: Report) -> list[float]:
        if not self.options:
            raise report.refuse(codes.RANGE, self.at("one_of"), "the choice is empty", "List its options.")
        if self.weights is not None and len(self.weights) != len(self.options):
            message = f"there are {len(self.options)} options and {len(self.weights)} good weights"
            raise report.refuse(codes.RANGE, self.at("weights"), message, "Give each option a weight.")
        return list(self.weights or [1.0] * len(self.options))


@dataclass(frozen=True, kw_only=True)
class Excuse(Step):
    """The `excuse` step: lets judges object without failing the run."""

    ACTS = False
    judges: tuple[Scalar, ...] = key(
        ListOf(scalar, or_one=True), "Judges that may object in a run that plays this step.", name="excuse"
    )

    def prepare(self, scope: ScenarioScope) -> StepAction:
        for each in self.judges:
            check_measure_name(each.text, each.place, scope.report)
        return lambda runner: None
