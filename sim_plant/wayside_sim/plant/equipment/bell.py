"""A crossing bell. It rings while its relay is dropped."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from wayside.files.forms import key
from wayside_sim.plant.equipment.plan import Wire, wire
from wayside_sim.plant.equipment.road import GuardPlan
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.part import Part
from wayside_sim.plant.track import NAME

if TYPE_CHECKING:
    from wayside_sim.plant.railway import Plant


class Bell(Part):
    FACTS = ("ringing",)

    def __init__(self, plan: "BellPlan", plant: "Plant") -> None:
        super().__init__(plan.name, plant)
        self.plan = plan
        self.ringing = False

    def update(self, now_us: int) -> int:
        self.ringing = not self.plant.wires.get(self.plan.off.name)
        return NEVER


@dataclass(frozen=True, kw_only=True)
class BellPlan(GuardPlan):
    PART = Bell
    name: str = key(NAME, "Its name.", name="bell")
    off: Wire = key(wire, "The output that silences it.")

    def obeys(self) -> Iterable[Wire]:
        return (self.off,)
