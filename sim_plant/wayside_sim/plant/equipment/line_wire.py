"""A pair of wires from an output in one hut to an input in another."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from wayside.files.forms import key
from wayside_sim.plant.equipment.plan import Plan, Wire, wire
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.part import Fault, Part
from wayside_sim.plant.track import NAME

if TYPE_CHECKING:
    from wayside_sim.plant.railway import Plant


class LineWire(Part):
    FAULTS: ClassVar = {
        "cut": Fault("The input is off."),
        "stuck_on": Fault("A stray supply holds the input on."),
    }

    def __init__(self, plan: "LineWirePlan", plant: "Plant") -> None:
        super().__init__(plan.name, plant)
        self.plan = plan

    def update(self, now_us: int) -> int:
        fed = bool(self.plant.wires.get(self.plan.source.name)) and "cut" not in self.faults
        self.plant.drive(self.plan.target.name, fed or "stuck_on" in self.faults)
        return NEVER


@dataclass(frozen=True, kw_only=True)
class LineWirePlan(Plan):
    PART = LineWire
    name: str = key(NAME, "Its name.", name="line_wire")
    source: Wire = key(wire, "The output that feeds it.", name="from")
    target: Wire = key(wire, "The input that it feeds.", name="to")

    def drives(self) -> Iterable[Wire]:
        return (self.target,)

    def obeys(self) -> Iterable[Wire]:
        return (self.source,)
