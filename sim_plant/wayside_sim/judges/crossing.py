"""The base class of the judges of a road crossing."""

from typing import ClassVar

from wayside_sim.judges.judge import Findings, Judge
from wayside_sim.plant.equipment.gates import Gates
from wayside_sim.plant.equipment.lights import Lights
from wayside_sim.plant.equipment.road import Road


class CrossingJudge(Judge[Road]):
    """Judges a road, with the lights and the gates that guard it."""

    SUBJECT = Road
    NEEDS_GATES: ClassVar[bool] = False

    def __init__(self, road: Road, findings: Findings) -> None:
        plant, name = road.plant, road.name.casefold()
        self.road = road
        self.lights = [each for each in plant.parts(Lights) if each.plan.guards.casefold() == name]
        self.gates = [each for each in plant.parts(Gates) if each.plan.guards.casefold() == name]
        super().__init__(road, findings)

    def applies(self) -> bool:
        return bool(self.gates) or not self.NEEDS_GATES

    def lit(self) -> bool:
        """A road is warned only while every set of lights at it is on."""
        for lights in self.lights:
            if not lights.on:
                return False
        return bool(self.lights)

    def lit_for_us(self, now_us: int) -> int:
        return now_us - max(lights.since_us for lights in self.lights) if self.lit() else 0
