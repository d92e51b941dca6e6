"""A zone: a track circuit that may hold only one train at a time."""

from dataclasses import dataclass

from wayside.files.forms import key
from wayside_sim.plant.equipment.track_circuit import TrackCircuit, TrackCircuitPlan
from wayside_sim.plant.track import NAME
from wayside_sim.plant.train import Train


class Zone(TrackCircuit):
    """A track circuit that also keeps the trains on it, for the judge of conflicts."""

    def setup(self) -> None:
        super().setup()
        self.trains: list[Train] = []

    def update(self, now_us: int) -> int:
        due_us = super().update(now_us)
        self.trains = self.plant.trains_on(self.plan.covers)[0] if self.occupied else []
        return due_us


@dataclass(frozen=True, kw_only=True)
class ZonePlan(TrackCircuitPlan):
    """A `zone` entry of a layout."""

    PART = Zone
    PRECEDENCE = 24
    name: str = key(NAME, "Its name.", name="zone")
