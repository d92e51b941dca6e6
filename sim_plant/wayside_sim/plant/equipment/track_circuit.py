"""A track circuit: its relay is up while no train shunts it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from wayside.files.forms import key
from wayside.files.kinds import ListOf, duration
from wayside_sim.plant.equipment.plan import Plan, Wire, wire
from wayside_sim.plant.equipment.relay import Relay
from wayside_sim.plant.part import Fault, Part
from wayside_sim.plant.track import NAME, Stretch, stretch

if TYPE_CHECKING:
    from wayside_sim.plant.railway import Plant


class TrackCircuit(Part):
    FAULTS: ClassVar = {
        "loss_of_shunt": Fault("The relay is up whatever stands on the circuit."),
        "broken_rail": Fault("The relay is down."),
    }
    FACTS = ("occupied",)
    WATCHES_TRAINS = True

    def __init__(self, plan: "TrackCircuitPlan", plant: "Plant") -> None:
        super().__init__(plan.name, plant)
        self.plan = plan
        self.occupied = False
        self.fed = True  # false while a transmitter that it shares is dead
        self._relay = Relay(plan.pickup_us, plan.drop_us, up=True)
        self._wire = plan.own_wire(plan.signal).name

    def update(self, now_us: int) -> int:
        trains, due_us = self.plant.trains_on(self.plan.covers)
        self.occupied = bool(trains)
        shunted = any(train.shunts for train in trains) and "loss_of_shunt" not in self.faults
        moves_us = self._relay.feed(self.fed and not shunted and "broken_rail" not in self.faults, now_us)
        self.plant.drive(self._wire, self._relay.up)
        return min(due_us, moves_us)


@dataclass(frozen=True, kw_only=True)
class TrackCircuitPlan(Plan):
    PART = TrackCircuit
    name: str = key(NAME, "Its name.", name="track_circuit")
    covers: tuple[Stretch, ...] = key(ListOf(stretch, or_one=True), "The stretches that a train shunts.")
    signal: Wire | None = key(wire, "Its input, if that has another name.", name="drives", default=None)
    pickup_us: int = key(duration(), "Time to pick up.", name="pickup", default=500_000)
    drop_us: int = key(duration(), "Time to drop.", name="drop", default=100_000)

    def drives(self) -> Iterable[Wire]:
        return (self.own_wire(self.signal),)
