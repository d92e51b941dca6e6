"""A crossing bell."""

from dataclasses import dataclass
from typing import ClassVar

from wayside.files.forms import key
from wayside_sim.plant.equipment.plan import Wire, input_wire, output_wire
from wayside_sim.plant.equipment.road import WarningDevice, WarningDevicePlan
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import NAME


class Bell(WarningDevice["BellPlan"]):
    """A bell that rings while its relay is dropped."""

    FAULTS: ClassVar = {"silent": FaultMode("It does not ring.")}
    FACTS = ("ringing",)

    def setup(self) -> None:
        self.ringing = False

    def update(self, now_us: int) -> int:
        self.ringing = self.powered and "silent" not in self.faults and not self.read(self.plan.off)
        if self.plan.heard:
            self.drive(self.plan.heard, self.ringing)
        return NEVER


@dataclass(frozen=True, kw_only=True)
class BellPlan(WarningDevicePlan):
    """A `bell` entry of a layout."""

    PART = Bell
    PRECEDENCE = 19
    name: str = key(NAME, "Its name.", name="bell")
    off: Wire = key(output_wire, "The output that silences it.")
    heard: Wire | None = key(input_wire, "The input that is on while it rings.", default=None)
