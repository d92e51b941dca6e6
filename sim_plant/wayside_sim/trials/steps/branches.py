"""Steps that shape the story: a choice, steps played alongside, and a judge's objection excused."""

from dataclasses import dataclass

from wayside.files.diagnostics import Report
from wayside.files.forms import key
from wayside.files.kinds import ListOf, accepts, any_node, real, scalar
from wayside.files.tree import Node, Scalar
from wayside_sim.trials import codes
from wayside_sim.trials.scope import Scope
from wayside_sim.trials.stage import Action
from wayside_sim.trials.steps.step import Step
from wayside_sim.trials.verdict import check_heading


@dataclass(frozen=True, kw_only=True)
class OneOf(Step):
    """It is drawn as the file is read, so it is never played."""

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


@accepts(any_node)
def _step(node: Node, report: Report) -> Step:
    from wayside_sim.trials.steps import STEP  # which lists this module's steps

    return STEP(node, report)


@dataclass(frozen=True, kw_only=True)
class Meanwhile(Step):
    ACTS = False
    steps: tuple[Step, ...] = key(
        ListOf(_step, or_one=True), "Steps that are played while the later ones go on.", name="meanwhile"
    )

    @property
    def inner(self) -> tuple[Step, ...]:
        return self.steps

    def prepare(self, scope: Scope) -> Action:
        return lambda stage: None


@dataclass(frozen=True, kw_only=True)
class Excuse(Step):
    ACTS = False
    judges: tuple[Scalar, ...] = key(
        ListOf(scalar, or_one=True), "Judges that may object in a run that plays this step.", name="excuse"
    )

    def prepare(self, scope: Scope) -> Action:
        for each in self.judges:
            check_heading(each.text, each.place, scope.report)
        return lambda stage: None
