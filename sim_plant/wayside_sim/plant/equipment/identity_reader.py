"""A wayside reader that gives the identity of the train beside it: the number that ends the train's name."""

import re
from dataclasses import dataclass
from typing import ClassVar

from wayside.files.forms import key
from wayside_sim.plant.equipment.plan import Equipment, EquipmentPlan, Wire, input_wire
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import NAME, Stretch, spot


class IdentityReader(Equipment["IdentityReaderPlan"]):
    """A reader of train identities."""

    FAULTS: ClassVar = {"dead": FaultMode("It reads no train.")}
    WATCHES_TRAINS = True

    def update(self, now_us: int) -> int:
        trains, due_us = self.plant.trains_on([self.plan.beside])
        number = re.search(r"[0-9]{1,4}$", trains[0].name) if trains and not self.faults else None
        self.drive(self.plan.identity, int(number[0]) if number else 0)
        return due_us


@dataclass(frozen=True, kw_only=True)
class IdentityReaderPlan(EquipmentPlan):
    """An `identity_reader` entry of a layout."""

    PART = IdentityReader
    PRECEDENCE = 17
    name: str = key(NAME, "Its name.", name="identity_reader")
    beside: Stretch = key(spot, "Where it stands.", name="at")
    identity: Wire = key(input_wire, "The input that takes the identity, or 0 with no train.", name="drives")
