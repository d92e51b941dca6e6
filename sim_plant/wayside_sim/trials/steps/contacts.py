"""Steps that move a contact loop's contacts, and fit its bypass."""

from dataclasses import dataclass

from wayside.files.forms import key
from wayside_sim.plant.equipment.contact_loop import POSITIONS, ContactLoop, ContactLoopPlan
from wayside_sim.plant.induction.units import electrical
from wayside_sim.plant.track import NAME
from wayside_sim.trials import codes
from wayside_sim.trials.runner import StepAction
from wayside_sim.trials.scope import ScenarioScope
from wayside_sim.trials.steps.step import Step


@dataclass(frozen=True, kw_only=True)
class _LoopStep(Step):
    loop: str = key(NAME, "The contact loop, if the layout has more than one.", name="on", default="")

    def plan(self, scope: ScenarioScope) -> ContactLoopPlan:
        loops = [plan for plan in scope.layout.equipment if isinstance(plan, ContactLoopPlan)]
        named = [plan for plan in loops if self.loop.casefold() in ("", plan.name.casefold())]
        if len(named) == 1:
            return named[0]
        if self.loop:
            raise scope.unknown("contact loop", self.loop, self.at("on"), (plan.name for plan in loops))
        message = f"the layout has {len(loops)} contact loops"
        raise scope.report.refuse(codes.STEP, self.place, message, "Name one of them with 'on'.")


@dataclass(frozen=True, kw_only=True)
class MoveContacts(_LoopStep):
    """The `contacts` step: opens and closes a loop's contacts."""

    closed: tuple[bool, ...] = key(POSITIONS, "open or closed, for each: open/closed.", name="contacts")

    def prepare(self, scope: ScenarioScope) -> StepAction:
        plan = self.plan(scope)
        if why := plan.contacts_error(self.closed):
            raise scope.report.refuse(codes.STEP, self.at("contacts"), why)
        return lambda runner: runner.plant.part(plan.name, ContactLoop).move(self.closed)


@dataclass(frozen=True, kw_only=True)
class FitBypass(_LoopStep):
    """The `bypass` step: fits a capacitor across a loop's load."""

    bypass_f: float = key(electrical("F"), "The capacitor across the load. 0nF is none.", name="bypass")

    def prepare(self, scope: ScenarioScope) -> StepAction:
        name = self.plan(scope).name
        return lambda runner: setattr(runner.plant.part(name, ContactLoop), "bypass_f", self.bypass_f)
