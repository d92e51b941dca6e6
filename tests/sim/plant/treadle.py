"""Equipment as another package would write it. The tests install copies of this file."""

from dataclasses import dataclass
from typing import ClassVar

from wayside.plugin import (
    NAME,
    Equipment,
    EquipmentPlan,
    FaultMode,
    Stretch,
    Wire,
    input_wire,
    integer,
    key,
    output_wire,
    spot,
)


class Treadle(Equipment["TreadlePlan"]):
    FAULTS: ClassVar = {"stuck": FaultMode("Its contact reads the value.", integer(0, 1))}
    FACTS = ("pressed",)
    FIGURES = ("passes",)
    WATCHES_TRAINS = True

    def setup(self):
        self.pressed, self.passes = False, 0

    def update(self, now_us):
        pressed, due_us = self.is_shunted([self.plan.site])
        self.passes += pressed and not self.pressed
        self.pressed = pressed
        self.drive(self.plan.contact, self.faults.get("stuck", pressed and self.read(self.plan.supply)))
        return due_us


@dataclass(frozen=True, kw_only=True)
class TreadlePlan(EquipmentPlan):
    PART = Treadle
    name: str = key(NAME, "Its name.", name="treadle")
    site: Stretch = key(spot, "Where it lies.", name="at")
    contact: Wire = key(input_wire, "The input that is on under a train.")
    supply: Wire = key(output_wire, "The output that feeds its contact.")
    zone: str = key(NAME, "A key with the name of one of wayside's kinds.", default="")
