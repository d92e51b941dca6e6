"""A pair of flashing lamps. Each is lit while its relay is dropped, so a dead controller lights both."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from wayside.files.forms import key
from wayside_sim.plant.equipment.plan import Wire, wire
from wayside_sim.plant.equipment.relay import Relay
from wayside_sim.plant.equipment.road import GuardPlan
from wayside_sim.plant.part import Fault, Part
from wayside_sim.plant.track import NAME

if TYPE_CHECKING:
    from wayside_sim.plant.railway import Plant

GLOW_US = 100_000  # a shorter gap between one lamp and the other is no break in the warning


class Lights(Part):
    FAULTS: ClassVar = {"dark": Fault("Neither lamp lights.")}
    FACTS = ("on", "left", "right")

    def __init__(self, plan: "LightsPlan", plant: "Plant") -> None:
        super().__init__(plan.name, plant)
        self.plan = plan
        self.on = self.left = self.right = False
        self.since_us = 0  # when `on` last changed
        self._glow = Relay(0, GLOW_US, up=False)

    def update(self, now_us: int) -> int:
        wires, sound = self.plant.wires, "dark" not in self.faults
        self.left = sound and not wires.get(self.plan.left_off.name)
        self.right = sound and not wires.get(self.plan.right_off.name)
        due_us = self._glow.feed(self.left or self.right, now_us)
        if self.on != self._glow.up:
            self.on, self.since_us = self._glow.up, now_us
        return due_us


@dataclass(frozen=True, kw_only=True)
class LightsPlan(GuardPlan):
    PART = Lights
    name: str = key(NAME, "Their name.", name="lights")
    left_off: Wire = key(wire, "The output that puts the left lamp out.")
    right_off: Wire = key(wire, "The output that puts the right lamp out.")

    def obeys(self) -> Iterable[Wire]:
        return self.left_off, self.right_off
