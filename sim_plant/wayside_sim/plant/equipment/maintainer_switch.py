"""The switch with which a maintainer works a crossing's warning."""

from dataclasses import dataclass
from typing import ClassVar

from wayside.files.forms import key
from wayside_sim.plant.equipment.plan import OWN_NAME, Equipment, EquipmentPlan, Wire, input_wire
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import NAME


class MaintainerSwitch(Equipment["MaintainerSwitchPlan"]):
    """A test switch. Turning it counts as a fault, so that a sweep turns it at every moment."""

    FAULTS: ClassVar = {"turned_on": FaultMode("The switch is at test.")}

    def update(self, now_us: int) -> int:
        self.drive(self.plan.signal, "turned_on" in self.faults)
        return NEVER


@dataclass(frozen=True, kw_only=True)
class MaintainerSwitchPlan(EquipmentPlan):
    """A `test_switch` entry of a layout."""

    PART = MaintainerSwitch
    PRECEDENCE = 42
    name: str = key(NAME, "Its name.", name="test_switch")
    signal: Wire = key(input_wire, "Its input, if that has another name.", name="drives", default=OWN_NAME)
