"""Exit gates. They are driven down and rise by their counterweights, so with no power they trap nobody."""

from dataclasses import dataclass

from wayside.files.forms import key
from wayside_sim.plant.equipment.gates import Arms, ArmsPlan
from wayside_sim.plant.equipment.plan import Wire, output_wire
from wayside_sim.plant.track import NAME


class ExitGates(Arms["ExitGatesPlan"]):
    """The arms across the lanes by which traffic leaves a crossing."""

    RESTS_UP = True

    def is_lifted(self) -> bool:
        return not (self.powered and self.read(self.plan.lower))


@dataclass(frozen=True, kw_only=True)
class ExitGatesPlan(ArmsPlan):
    """An `exit_gates` entry of a layout."""

    PART = ExitGates
    PRECEDENCE = 43
    name: str = key(NAME, "Their name.", name="exit_gates")
    lower: Wire = key(output_wire, "The output that lowers them and holds them down.")
