"""A motion detector: its relay drops while a train approaches faster than K times its distance."""

from dataclasses import dataclass
from typing import ClassVar

from wayside.files.forms import key
from wayside.files.kinds import duration, measure
from wayside_sim.plant.equipment.plan import OWN_NAME, Equipment, EquipmentPlan, NameOf, Wire, input_wire
from wayside_sim.plant.equipment.relay import Relay
from wayside_sim.plant.equipment.track_circuit import TrackCircuit, TrackCircuitPlan
from wayside_sim.plant.motion import NEVER, after, first_root
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import BOTH_WAYS, LENGTH, NAME, Direction, Stretch, opposite, spot
from wayside_sim.plant.train import Train

THRESHOLD = measure("/s", 0.0001, 10)


def _aged_thresholds(plan: "MotionDetectorPlan") -> list[str]:
    return [f"{min(10, max(0.0001, times * plan.threshold_per_s)):.4f}/s" for times in (0.5, 2, 10)]


class MotionDetector(Equipment["MotionDetectorPlan"]):
    """A motion detector, which shares its transmitter with an island track circuit."""

    FAULTS: ClassVar = {
        "dead": FaultMode("A dead transmitter or a broken wire: its relay and the island's are down."),
        "stuck_up": FaultMode("The relay is up whatever moves."),
        "dropped": FaultMode("The relay is down with no motion."),
        "aged": FaultMode("K has become the value.", THRESHOLD, _aged_thresholds),
    }
    WATCHES_TRAINS = True

    def setup(self) -> None:
        self._relay = Relay(self.plan.pickup_us, self.plan.drop_us, up=True)

    def connect(self) -> None:
        self._island = self.plant.part(self.plan.island, TrackCircuit)

    def update(self, now_us: int) -> int:
        alive = "dead" not in self.faults
        if self._island.fed != alive:
            self._island.fed = alive
            self.plant.wake(self._island)
        # A train on the island shorts the transmitter, and with no signal the relay cannot stay up.
        on_island, due_us = self.is_shunted(self._island.plan.covers)
        energised = alive and "dropped" not in self.faults and not on_island
        for side in BOTH_WAYS:
            seen, changes_us = self._motion(side, now_us)
            energised, due_us = energised and not seen, min(due_us, changes_us)
        moves_us = self._relay.feed(energised, now_us)
        self.drive(self.plan.signal, self._relay.up or "stuck_up" in self.faults)
        return min(due_us, moves_us)

    def _motion(self, side: Direction, now_us: int) -> tuple[bool, int]:
        """Whether motion is seen on one side, and when that may change. The nearest shunt hides the rest."""
        inward, graph = opposite(side), self.plant.graph
        nearest: tuple[float, Train] | None = None
        for train in self.plant.trains:
            distance_m = graph.distance_m(*train.end(inward, now_us), inward, self.plan.feed)
            if train.shunts and distance_m is not None and (nearest is None or distance_m < nearest[0]):
                nearest = distance_m, train
        if nearest is None or nearest[1].phase.direction != inward:
            return False, NEVER
        distance_m, train = nearest
        if distance_m > self.plan.reach_m:
            return False, train.moved_us((distance_m - self.plan.reach_m) * inward, now_us)
        k = self.faults.get("aged", self.plan.threshold_per_s)
        speed_m_s, gain_m_s2 = train.speed_m_s(now_us), train.phase.gain_m_s2
        excess_m_s = speed_m_s - k * distance_m
        crosses_s = first_root(k * gain_m_s2 / 2, gain_m_s2 + k * speed_m_s, excess_m_s)
        return excess_m_s > 0, min(after(now_us, crosses_s), train.moved_us(distance_m * inward, now_us))


@dataclass(frozen=True, kw_only=True)
class MotionDetectorPlan(EquipmentPlan):
    """A `motion_detector` entry of a layout."""

    PART = MotionDetector
    PRECEDENCE = 3
    name: str = key(NAME, "Its name.", name="motion_detector")
    feed: Stretch = key(spot, "Where it feeds the rails.", name="at")
    island: str = key(NameOf(TrackCircuitPlan), "The track circuit that shares its transmitter.")
    threshold_per_s: float = key(THRESHOLD, "K: motion is seen above K times the distance.", name="threshold")
    reach_m: float = key(LENGTH, "How far it sees each way.", name="reach", default=900.0)
    signal: Wire = key(input_wire, "Its input, if that has another name.", name="drives", default=OWN_NAME)
    pickup_us: int = key(duration(), "Time to pick up.", name="pickup", default=1_500_000)
    drop_us: int = key(duration(), "Time to drop.", name="drop", default=100_000)
