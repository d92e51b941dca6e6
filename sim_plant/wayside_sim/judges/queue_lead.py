"""Whether a preempted traffic signal got its queue off the track before the train came."""

from collections.abc import Iterable
from typing import Self

from wayside_sim.judges.judge import Findings, Judge
from wayside_sim.plant.equipment.road import Road
from wayside_sim.plant.equipment.traffic_signal import TrafficSignal
from wayside_sim.plant.railway import Plant


class QueueLead(Judge):
    NAME = "queue_lead"
    ABOUT = "queue clear before the train"

    def __init__(self, signal: TrafficSignal, findings: Findings) -> None:
        super().__init__(signal.plan.guards, findings)
        self._signal, self._road = signal, signal.plant.part(signal.plan.guards, Road)
        self._on_road = self._road.trains

    @classmethod
    def appoint(cls, plant: Plant, findings: Findings) -> Iterable[Self]:
        return [cls(signal, findings) for signal in plant.parts(TrafficSignal)]

    @staticmethod
    def badness(value: float) -> float:
        return -value

    def observe(self, now_us: int) -> None:
        plan = self._signal.plan
        for train in self._road.trains:
            if train not in self._on_road:
                lead_s = max(now_us - self._signal.clear_us, -plan.transfer_us - plan.clearance_us) / 1e6
                late = f"{train.name} reached {self._road.name} {-lead_s:.2f} s before the queue could clear"
                self.record(lead_s, now_us, late if lead_s < 0 else "", train.name)
        self._on_road = self._road.trains
