"""A pair of flashing lamps. Each is lit while its relay is dropped, so a dead controller lights both."""

from dataclasses import dataclass
from typing import ClassVar

from wayside.files.forms import key
from wayside_sim.plant.equipment.plan import Equipment, Wire, output_wire
from wayside_sim.plant.equipment.relay import Relay
from wayside_sim.plant.equipment.road import WarningDevicePlan
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import NAME

GLOW_US = 100_000  # a shorter gap between one lamp and the other is no break in the warning


class Lights(Equipment["LightsPlan"]):
    """A crossing's flashing lights."""

    FAULTS: ClassVar = {"dark": FaultMode("Neither lamp lights.")}
    FACTS = ("on", "left", "right")

    def setup(self) -> None:
        self.on = self.left = self.right = False
        self.since_us = 0  # when `on` last changed
        self._glow = Relay(0, GLOW_US, up=False)

    def update(self, now_us: int) -> int:
        works = "dark" not in self.faults
        self.left = works and not self.read(self.plan.left_off)
        self.right = works and not self.read(self.plan.right_off)
        due_us = self._glow.feed(self.left or self.right, now_us)
        if self.on != self._glow.up:
            self.on, self.since_us = self._glow.up, now_us
        return due_us


@dataclass(frozen=True, kw_only=True)
class LightsPlan(WarningDevicePlan):
    """A `lights` entry of a layout."""

    PART = Lights
    PRECEDENCE = 18
    name: str = key(NAME, "Their name.", name="lights")
    left_off: Wire = key(output_wire, "The output that puts the left lamp out.")
    right_off: Wire = key(output_wire, "The output that puts the right lamp out.")
