"""A road across the line, and the warning that it must be given."""

from dataclasses import dataclass
from typing import Self, TypeVar

from wayside.files.forms import key
from wayside.files.kinds import ListOf, duration
from wayside_sim.plant.equipment.plan import Equipment, EquipmentPlan, NameOf
from wayside_sim.plant.track import NAME, Stretch, stretch
from wayside_sim.plant.train import Traffic, Train


class Road(Equipment["RoadPlan"]):
    """A road, and the trains that are on it."""

    FACTS = ("occupied",)
    WATCHES_TRAINS = True

    def setup(self) -> None:
        self.trains: list[Train] = []
        self.occupied = False

    def update(self, now_us: int) -> int:
        self.trains, due_us = self.plant.trains_on(self.plan.covers)
        self.occupied = bool(self.trains)
        return due_us


@dataclass(frozen=True, kw_only=True)
class RoadPlan(EquipmentPlan):
    """A `road` entry of a layout."""

    PART = Road
    PRECEDENCE = 1
    name: str = key(NAME, "Its name.", name="road")
    covers: tuple[Stretch, ...] = key(ListOf(stretch, or_one=True), "Where it crosses each track.")
    warning_us: int = key(duration(), "The least warning.", name="warning_time", default=20_000_000)
    gate_delay_us: int = key(
        duration(), "The least time from lights to gates.", name="gate_delay", default=3_000_000
    )
    gate_lead_us: int = key(
        duration(), "The least time from gates down to the train.", name="gate_lead", default=5_000_000
    )
    needless_us: int | None = key(
        duration(), "The most that one closure may waste.", name="needless_time", default=None
    )


@dataclass(frozen=True, kw_only=True)
class WarningDevicePlan(EquipmentPlan):
    """The base of the warning devices that stand at a road."""

    guards: str = key(NameOf(RoadPlan), "The road that it stands at.")


P = TypeVar("P", bound=WarningDevicePlan)


class WarningDevice(Equipment[P]):
    """The base of what stands at a road and lives on its supply."""

    powered = True  # false while a power_supply that feeds it is dead

    @classmethod
    def at(cls, road: str, plant: Traffic) -> list[Self]:
        """Those of this class that guard a road."""
        return [each for each in plant.parts(cls) if each.plan.guards.casefold() == road.casefold()]
