"""The base class of the judges of a road crossing."""

from typing import ClassVar

from wayside_sim.judges.judge import Findings, Judge
from wayside_sim.plant.equipment.exit_gates import ExitGates
from wayside_sim.plant.equipment.gates import Gates
from wayside_sim.plant.equipment.lights import Lights
from wayside_sim.plant.equipment.road import Road


class CrossingJudge(Judge[Road]):
    """Judges a road, with the lights and the gates that guard it."""

    SUBJECT = Road
    NEEDS_GATES: ClassVar[bool] = False

    def __init__(self, road: Road, findings: Findings) -> None:
        self.road = road
        self.lights = Lights.at(road.name, road.plant)
        self.gates = Gates.at(road.name, road.plant)
        self.exit_gates = ExitGates.at(road.name, road.plant)
        super().__init__(road, findings)

    def applies(self) -> bool:
        return bool(self.gates) or not self.NEEDS_GATES

    def lit(self) -> bool:
        """A road is warned only while every set of lights at it is on."""
        for lights in self.lights:
            if not lights.on:
                return False
        return bool(self.lights)

    def upright(self) -> bool:
        """Whether every gate is out of the way."""
        return all(gates.up for gates in self.gates) and all(gates.up for gates in self.exit_gates)

    def lit_for_us(self, now_us: int) -> int:
        return now_us - max(lights.since_us for lights in self.lights) if self.lit() else 0
