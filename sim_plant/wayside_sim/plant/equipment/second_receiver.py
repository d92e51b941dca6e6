"""Two receivers, one each side of a feed. A train makes the one on its own side read lower."""

from dataclasses import dataclass
from typing import ClassVar

from wayside.files.forms import key
from wayside_sim.plant.equipment.feed import Feed, FeedPlan, Shunts
from wayside_sim.plant.equipment.plan import Equipment, EquipmentPlan, NameOf, Wire, input_wire
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import LENGTH, NAME, Direction

LOWER = 0.88  # the share of the other's volts below which a receiver counts as lower


class SecondReceiver(Equipment["SecondReceiverPlan"]):
    """Tells on which side of a feed a nearby train is."""

    FAULTS: ClassVar = {
        "dead": FaultMode("Neither side is ever shown."),
        "low_stuck_on": FaultMode("The low side is always shown."),
        "high_stuck_on": FaultMode("The high side is always shown."),
    }
    ONLY_MEASURES = True

    def setup(self) -> None:
        self._seen: object = None  # all that the two sides were last worked out from
        self._lower = False, False
        self._reach_m = self.plan.spacing_m / (1 - LOWER)  # a shunt farther off lowers neither enough

    def connect(self) -> None:
        self._feed = self.plant.part(self.plan.feed, Feed)

    def update(self, now_us: int) -> int:
        low, high = (False, False) if "dead" in self.faults else self._lower_sides(now_us)
        self.plant.drive(self.plan.low_side.name, low or "low_stuck_on" in self.faults)
        self.plant.drive(self.plan.high_side.name, high or "high_stuck_on" in self.faults)
        sample_us = self._feed.plan.sample_us
        return (now_us // sample_us + 1) * sample_us

    def _lower_sides(self, now_us: int) -> tuple[bool, bool]:
        feed = self._feed
        shunts = feed.shunts(now_us)
        if not (both := shunts[-1] + shunts[1]) or min(both)[0] >= self._reach_m:
            return False, False
        if self._seen != (seen := (shunts, feed.rails(now_us), feed.end(-1), feed.end(1))):
            low, high = self._volts(-1, shunts[-1], now_us), self._volts(1, shunts[1], now_us)
            self._seen, self._lower = seen, (low < LOWER * high, high < LOWER * low)
        return self._lower

    def _volts(self, side: Direction, shunts: Shunts, now_us: int) -> float:
        """As a share of those at the feed. They hardly fall between a shunt and a receiver behind it."""
        rails, (end_m, end_ohm) = self._feed.rails(now_us), self._feed.end(side)
        at_m = min([self.plan.spacing_m, end_m, *(each_m for each_m, _ in shunts)])
        beyond_ohm = rails.impedance(end_m - at_m, end_ohm, [(m - at_m, ohm) for m, ohm in shunts])
        volts, _ = rails.through(at_m, beyond_ohm)
        return abs(beyond_ohm / volts) if volts else 1.0


@dataclass(frozen=True, kw_only=True)
class SecondReceiverPlan(EquipmentPlan):
    """A `second_receiver` entry of a layout."""

    PART = SecondReceiver
    PRECEDENCE = 6
    name: str = key(NAME, "Its name.", name="second_receiver")
    feed: str = key(NameOf(FeedPlan), "The feed that it listens to.", name="of")
    spacing_m: float = key(LENGTH, "How far each receiver is from the feed.", name="spacing", default=30.48)
    low_side: Wire = key(
        input_wire, "The input that is on with a train near, on the side of lower distances."
    )
    high_side: Wire = key(input_wire, "The same for the other side.")
