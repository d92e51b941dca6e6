"""A road junction just past the crossing, whose red holds a queue of vehicles over the track."""

from dataclasses import dataclass

from wayside.files.forms import key
from wayside.files.kinds import duration
from wayside_sim.plant.equipment.plan import Equipment, Wire, output_wire
from wayside_sim.plant.equipment.road import WarningDevicePlan
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.track import NAME


class TrafficSignal(Equipment["TrafficSignalPlan"]):
    """A traffic signal that the crossing preempts.

    Every preemption finds it at its worst: a pedestrian phase has just begun, and the queue is full.
    """

    FACTS = ("preempted", "green", "track_clear")

    def setup(self) -> None:
        self.preempted = self.green = self.track_clear = False
        self.clear_us = NEVER  # when the queue is, or will be, off the track

    def update(self, now_us: int) -> int:
        self.preempted = not self.read(self.plan.normal)
        whole_us = self.plan.transfer_us + self.plan.clearance_us
        self.clear_us = min(self.clear_us, now_us + whole_us) if self.preempted else NEVER
        green_us = self.clear_us - self.plan.clearance_us
        self.green, self.track_clear = now_us >= green_us, now_us >= self.clear_us
        return NEVER if self.track_clear or not self.preempted else self.clear_us if self.green else green_us


@dataclass(frozen=True, kw_only=True)
class TrafficSignalPlan(WarningDevicePlan):
    """A `traffic_signal` entry of a layout."""

    PART = TrafficSignal
    PRECEDENCE = 10
    name: str = key(NAME, "Its name.", name="traffic_signal")
    normal: Wire = key(output_wire, "The output that drops to preempt it.", name="preempt_off")
    transfer_us: int = key(duration(), "The longest time to a green for the queue.", name="transfer")
    clearance_us: int = key(duration(), "How long the queue then takes to clear.", name="clearance")
