"""A pair of wires from an output in one hut to an input in another."""

from dataclasses import dataclass
from typing import ClassVar

from wayside.files.forms import key
from wayside_sim.plant.equipment.plan import Equipment, EquipmentPlan, Wire, input_wire, output_wire
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import NAME


class LineWire(Equipment["LineWirePlan"]):
    """A line circuit between two huts."""

    FAULTS: ClassVar = {
        "cut": FaultMode("The input is off."),
        "stuck_on": FaultMode("A stray supply holds the input on."),
    }

    def update(self, now_us: int) -> int:
        fed = bool(self.read(self.plan.source)) and "cut" not in self.faults
        self.drive(self.plan.target, fed or "stuck_on" in self.faults)
        return NEVER


@dataclass(frozen=True, kw_only=True)
class LineWirePlan(EquipmentPlan):
    """A `line_wire` entry of a layout."""

    PART = LineWire
    PRECEDENCE = 9
    name: str = key(NAME, "Its name.", name="line_wire")
    source: Wire = key(output_wire, "The output that feeds it.", name="from")
    target: Wire = key(input_wire, "The input that it feeds.", name="to")
