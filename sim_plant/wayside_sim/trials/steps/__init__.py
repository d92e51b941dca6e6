"""What a scenario can do. A kind of step is one Step class, and a line here."""

from wayside.files.forms import ByKey
from wayside_sim.trials.steps.branches import Excuse, Meanwhile, OneOf
from wayside_sim.trials.steps.contacts import FitBypass, MoveContacts
from wayside_sim.trials.steps.expectations import Expect, Order, Until
from wayside_sim.trials.steps.faults import ControllerPower, InjectFault, LoseLink, Repair, RestoreLink
from wayside_sim.trials.steps.forces import Force, Lift
from wayside_sim.trials.steps.lineside import Turn, Weather
from wayside_sim.trials.steps.signals import Follow, Request, Set
from wayside_sim.trials.steps.step import Step
from wayside_sim.trials.steps.trains import Drive, PlaceTrain, Reach, Stop
from wayside_sim.trials.steps.waits import At, Wait

# By the key that names one. If a step has two of these keys, the one listed first decides.
STEPS: dict[str, type[Step]] = {
    "expect": Expect,
    "until": Until,
    "order": Order,
    "train": PlaceTrain,
    "drive": Drive,
    "stop": Stop,
    "reach": Reach,
    "set": Set,
    "request": Request,
    "follow": Follow,
    "force": Force,
    "lift": Lift,
    "weather": Weather,
    "turn": Turn,
    "contacts": MoveContacts,
    "bypass": FitBypass,
    "fault": InjectFault,
    "repair": Repair,
    "lose_link": LoseLink,
    "restore_link": RestoreLink,
    "controller": ControllerPower,
    "wait": Wait,
    "at": At,
    "one_of": OneOf,
    "meanwhile": Meanwhile,
    "excuse": Excuse,
}
STEP = ByKey({word: step.read for word, step in STEPS.items()})
