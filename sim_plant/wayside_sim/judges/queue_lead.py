"""Whether a preempted traffic signal got its queue off the track before the train came."""

from wayside_sim.judges.judge import Judge
from wayside_sim.plant.equipment.road import Road
from wayside_sim.plant.equipment.traffic_signal import TrafficSignal


class QueueLead(Judge[TrafficSignal]):
    """The queue must be off the track before a train comes."""

    SUBJECT = TrafficSignal
    NAME = "queue_lead"
    ABOUT = "queue clear before the train"

    def start(self) -> None:
        self._road = self.subject.plant.part(self.subject.plan.guards, Road)
        self._on_road = self._road.trains

    def subject_name(self) -> str:
        return self.subject.plan.guards

    @staticmethod
    def badness(value: float) -> float:
        return -value

    def observe(self, now_us: int) -> None:
        plan = self.subject.plan
        for train in self._road.trains:
            if train not in self._on_road:
                lead_s = max(now_us - self.subject.clear_us, -plan.transfer_us - plan.clearance_us) / 1e6
                late = f"{train.name} reached {self._road.name} {-lead_s:.2f} s before the queue could clear"
                self.record(lead_s, now_us, late if lead_s < 0 else "", train.name)
        self._on_road = self._road.trains
