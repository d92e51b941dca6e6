"""A pair of flashing lamps. Each is lit while its relay is dropped, so a dead controller lights both."""

from dataclasses import dataclass
from typing import ClassVar

from wayside.files.forms import key
from wayside_sim.plant.equipment.plan import Wire, input_wire, output_wire
from wayside_sim.plant.equipment.relay import Relay
from wayside_sim.plant.equipment.road import WarningDevice, WarningDevicePlan
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import NAME

GLOW_US = 100_000  # a shorter gap between one lamp and the other is no break in the warning
DARK_PHASE_US = 900_000  # nor is the turn of a lamp that is out, at the slowest rate of flashing


class Lights(WarningDevice["LightsPlan"]):
    """A crossing's flashing lights. One lamp that flashes alone is still a warning."""

    FAULTS: ClassVar = {
        "dark": FaultMode("Neither lamp lights."),
        "left_out": FaultMode("The left lamp does not light."),
        "right_out": FaultMode("The right lamp does not light."),
        "left_proving_stuck": FaultMode("The left lamp reads as lit, whatever it does."),
        "right_proving_stuck": FaultMode("The right lamp reads as lit, whatever it does."),
    }
    FACTS = ("on", "left", "right")

    def setup(self) -> None:
        self.on = self.left = self.right = False
        self.fed = False, False  # whether the left and the right lamp have voltage
        self.since_us = 0  # when `on` last changed
        self._glow = Relay(0, GLOW_US, up=False)
        self._dark_until_us = 0  # when the turn of a lamp that is out has gone on too long

    def update(self, now_us: int) -> int:
        plan, faults = self.plan, self.faults
        works, was_lit = self.powered and "dark" not in faults, self.left or self.right
        self.fed = works and not self.read(plan.left_off), works and not self.read(plan.right_off)
        self.left = self.fed[0] and "left_out" not in faults
        self.right = self.fed[1] and "right_out" not in faults
        lit = self.left or self.right
        if lit or not any(self.fed):
            self._dark_until_us = 0
        elif was_lit:
            self._dark_until_us = now_us + DARK_PHASE_US
        between_flashes = now_us < self._dark_until_us
        due_us = self._glow.feed(lit or between_flashes, now_us)
        if self.on != self._glow.up:
            self.on, self.since_us = self._glow.up, now_us
        if plan.left_lit:
            self.drive(plan.left_lit, self.left or "left_proving_stuck" in faults)
        if plan.right_lit:
            self.drive(plan.right_lit, self.right or "right_proving_stuck" in faults)
        return min(due_us, self._dark_until_us) if between_flashes else due_us


@dataclass(frozen=True, kw_only=True)
class LightsPlan(WarningDevicePlan):
    """A `lights` entry of a layout."""

    PART = Lights
    PRECEDENCE = 18
    name: str = key(NAME, "Their name.", name="lights")
    left_off: Wire = key(output_wire, "The output that puts the left lamp out.")
    right_off: Wire = key(output_wire, "The output that puts the right lamp out.")
    left_lit: Wire | None = key(input_wire, "The input that is on while the left lamp burns.", default=None)
    right_lit: Wire | None = key(input_wire, "The input that is on while the right lamp burns.", default=None)
