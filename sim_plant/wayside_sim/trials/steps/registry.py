"""The table of every kind of step, and the reader of a step of any kind."""

from dataclasses import dataclass

from wayside.files.diagnostics import Report
from wayside.files.forms import ByKey, key
from wayside.files.kinds import ListOf, accepts, any_node
from wayside.files.tree import Node
from wayside_sim.trials.runner import StepAction
from wayside_sim.trials.scope import ScenarioScope
from wayside_sim.trials.steps.alarms import Acknowledge
from wayside_sim.trials.steps.clock import SetClock
from wayside_sim.trials.steps.contacts import FitBypass, MoveContacts
from wayside_sim.trials.steps.control_flow import Excuse, OneOf
from wayside_sim.trials.steps.expectations import Expect, Order, Until
from wayside_sim.trials.steps.faults import (
    ControllerPower,
    InjectFault,
    LoseLink,
    Refuse,
    Repair,
    RestoreLink,
)
from wayside_sim.trials.steps.forces import ForceSignals, Lift
from wayside_sim.trials.steps.lineside import Inflow, Swept, Throw, Turn, Weather
from wayside_sim.trials.steps.shunting import Couple, Divide, Remove, Reverse
from wayside_sim.trials.steps.signals import Follow, Set, WriteScadaPoints
from wayside_sim.trials.steps.step import Step
from wayside_sim.trials.steps.trains import Drive, PlaceTrain, Reach, Stop
from wayside_sim.trials.steps.waits import At, Wait


@accepts(any_node)
def _any_step(node: Node, report: Report) -> Step:
    return STEP(node, report)


@dataclass(frozen=True, kw_only=True)
class Meanwhile(Step):
    """The `meanwhile` step: plays steps in parallel. It is here because it reads any step."""

    ACTS = False
    steps: tuple[Step, ...] = key(
        ListOf(_any_step, or_one=True), "Steps that are played while the later ones go on.", name="meanwhile"
    )

    @property
    def parallel_steps(self) -> tuple[Step, ...]:
        return self.steps

    def prepare(self, scope: ScenarioScope) -> StepAction:
        return lambda runner: None


# By the key that names one. If a step has two of these keys, the one listed first decides.
STEPS: dict[str, type[Step]] = {
    "expect": Expect,
    "until": Until,
    "order": Order,
    "train": PlaceTrain,
    "drive": Drive,
    "stop": Stop,
    "reach": Reach,
    "reverse": Reverse,
    "couple": Couple,
    "divide": Divide,
    "remove": Remove,
    "set": Set,
    "request": WriteScadaPoints,
    "follow": Follow,
    "force": ForceSignals,
    "lift": Lift,
    "acknowledge": Acknowledge,
    "clock": SetClock,
    "weather": Weather,
    "inflow": Inflow,
    "turn": Turn,
    "throw": Throw,
    "swept": Swept,
    "contacts": MoveContacts,
    "bypass": FitBypass,
    "fault": InjectFault,
    "repair": Repair,
    "lose_link": LoseLink,
    "restore_link": RestoreLink,
    "refuse": Refuse,
    "controller": ControllerPower,
    "wait": Wait,
    "at": At,
    "one_of": OneOf,
    "meanwhile": Meanwhile,
    "excuse": Excuse,
}
STEP = ByKey({word: step.read for word, step in STEPS.items()})
