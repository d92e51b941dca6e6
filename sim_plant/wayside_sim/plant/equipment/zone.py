"""A zone: a track circuit that may hold only one train at a time."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from wayside.files.forms import key
from wayside_sim.plant.equipment.track_circuit import TrackCircuit, TrackCircuitPlan
from wayside_sim.plant.track import NAME
from wayside_sim.plant.train import Train

if TYPE_CHECKING:
    from wayside_sim.plant.railway import Plant


class Zone(TrackCircuit):
    def __init__(self, plan: "ZonePlan", plant: "Plant") -> None:
        super().__init__(plan, plant)
        self.trains: list[Train] = []

    def update(self, now_us: int) -> int:
        due_us = super().update(now_us)
        self.trains = self.plant.trains_on(self.plan.covers)[0] if self.occupied else []
        return due_us


@dataclass(frozen=True, kw_only=True)
class ZonePlan(TrackCircuitPlan):
    PART: ClassVar[type[Any]] = Zone
    name: str = key(NAME, "Its name.", name="zone")
