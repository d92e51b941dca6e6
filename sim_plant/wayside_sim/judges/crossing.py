"""The part of a judge that stands at a road."""

from collections.abc import Iterable
from typing import ClassVar, Self

from wayside_sim.judges.judge import Findings, Judge
from wayside_sim.plant.equipment.gates import Gates
from wayside_sim.plant.equipment.lights import Lights
from wayside_sim.plant.equipment.road import Road
from wayside_sim.plant.railway import Plant


class CrossingJudge(Judge):
    NEEDS_GATES: ClassVar[bool] = False

    def __init__(self, road: Road, findings: Findings) -> None:
        super().__init__(road.name, findings)
        plant, name = road.plant, road.name.casefold()
        self.road = road
        self.lights = [each for each in plant.parts(Lights) if each.plan.guards.casefold() == name]
        self.gates = [each for each in plant.parts(Gates) if each.plan.guards.casefold() == name]
        self.start(plant.now_us)

    @classmethod
    def appoint(cls, plant: Plant, findings: Findings) -> Iterable[Self]:
        judges = (cls(road, findings) for road in plant.parts(Road))
        return [judge for judge in judges if judge.gates or not cls.NEEDS_GATES]

    def start(self, now_us: int) -> None:
        """Sets up what the judge remembers."""

    def lit(self) -> bool:
        """A road is warned only while every set of lights at it is on."""
        for lights in self.lights:
            if not lights.on:
                return False
        return bool(self.lights)

    def lit_for_us(self, now_us: int) -> int:
        return now_us - max(lights.since_us for lights in self.lights) if self.lit() else 0
