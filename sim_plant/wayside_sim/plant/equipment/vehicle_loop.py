"""A detector loop in the road, between the entrance gates and the exit gates."""

from dataclasses import dataclass
from typing import ClassVar

from wayside.files.forms import key
from wayside_sim.plant.equipment.plan import OWN_NAME, Wire, input_wire
from wayside_sim.plant.equipment.road import WarningDevice, WarningDevicePlan
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import NAME


class VehicleLoop(WarningDevice["VehicleLoopPlan"]):
    """A loop whose input is on while no road vehicle stands on the crossing."""

    FAULTS: ClassVar = {
        "vehicle": FaultMode("A road vehicle stands between the gates."),
        "broken_loop": FaultMode("The input is off with no vehicle."),
        "blind": FaultMode("The input is on whatever stands there."),
    }
    FACTS = ("occupied",)

    def setup(self) -> None:
        self.occupied = False

    def update(self, now_us: int) -> int:
        self.occupied = "vehicle" in self.faults
        sees = self.occupied and "blind" not in self.faults
        self.drive(self.plan.signal, self.powered and not sees and "broken_loop" not in self.faults)
        return NEVER


@dataclass(frozen=True, kw_only=True)
class VehicleLoopPlan(WarningDevicePlan):
    """A `vehicle_loop` entry of a layout."""

    PART = VehicleLoop
    PRECEDENCE = 44
    name: str = key(NAME, "Its name.", name="vehicle_loop")
    signal: Wire = key(input_wire, "Its input, if that has another name.", name="drives", default=OWN_NAME)
