"""A crossing bell."""

from dataclasses import dataclass

from wayside.files.forms import key
from wayside_sim.plant.equipment.plan import Equipment, Wire, output_wire
from wayside_sim.plant.equipment.road import WarningDevicePlan
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.track import NAME


class Bell(Equipment["BellPlan"]):
    """A bell that rings while its relay is dropped."""

    FACTS = ("ringing",)

    def setup(self) -> None:
        self.ringing = False

    def update(self, now_us: int) -> int:
        self.ringing = not self.read(self.plan.off)
        return NEVER


@dataclass(frozen=True, kw_only=True)
class BellPlan(WarningDevicePlan):
    """A `bell` entry of a layout."""

    PART = Bell
    PRECEDENCE = 19
    name: str = key(NAME, "Its name.", name="bell")
    off: Wire = key(output_wire, "The output that silences it.")
