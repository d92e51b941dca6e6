"""A wayside reader that gives the identity of the train beside it: the number that ends the train's name."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from wayside.files.forms import key
from wayside_sim.plant.equipment.plan import Plan, Wire, wire
from wayside_sim.plant.part import Fault, Part
from wayside_sim.plant.track import NAME, Stretch, spot

if TYPE_CHECKING:
    from wayside_sim.plant.railway import Plant


class IdentityReader(Part):
    FAULTS: ClassVar = {"dead": Fault("It reads no train.")}
    WATCHES_TRAINS = True

    def __init__(self, plan: "IdentityReaderPlan", plant: "Plant") -> None:
        super().__init__(plan.name, plant)
        self.plan = plan

    def update(self, now_us: int) -> int:
        trains, due_us = self.plant.trains_on([self.plan.beside])
        number = re.search(r"[0-9]{1,4}$", trains[0].name) if trains and not self.faults else None
        self.plant.drive(self.plan.identity.name, int(number[0]) if number else 0)
        return due_us


@dataclass(frozen=True, kw_only=True)
class IdentityReaderPlan(Plan):
    PART = IdentityReader
    name: str = key(NAME, "Its name.", name="identity_reader")
    beside: Stretch = key(spot, "Where it stands.", name="at")
    identity: Wire = key(wire, "The input that takes the identity, or 0 with no train.", name="drives")

    def drives(self) -> Iterable[Wire]:
        return (self.identity,)
