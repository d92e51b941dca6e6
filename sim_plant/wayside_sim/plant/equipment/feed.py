"""A predictor's transmitter and receiver: the impedance of the track at its frequency, sampled."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Report
from wayside.files.forms import key
from wayside.files.kinds import duration, measure, real
from wayside_sim.plant.equipment.plan import Equipment, EquipmentPlan, LayoutView, NameOf, Wire, input_wire
from wayside_sim.plant.equipment.track_bed import TrackBed, TrackBedPlan
from wayside_sim.plant.rails import OPEN_OHM, Rails, TrackPath, parallel
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import (
    BOTH_WAYS,
    DISTANCE,
    LENGTH,
    NAME,
    Direction,
    Graph,
    Stretch,
    spot,
    spread_within,
)

Shunts = list[tuple[float, float]]  # distance from the feed and resistance


def _places(plan: "FeedPlan") -> list[str]:
    return spread_within(plan.approach_m)


class Feed(Equipment["FeedPlan"]):
    """A predictor's connection to the rails."""

    FAULTS: ClassVar = {
        "broken_rail": FaultMode(
            "A rail is open that far from the feed; negative is the low side.", DISTANCE, _places
        ),
        "test_shunt": FaultMode(
            "A hard wire lies across the rails that far from the feed.", DISTANCE, _places
        ),
        "frozen": FaultMode("The registers keep their last values."),
        "dead": FaultMode("The registers read 0."),
        "crossed": FaultMode("The receiver's leads are swapped, so both parts read negative."),
    }
    ONLY_MEASURES = True

    def setup(self) -> None:
        self._route = TrackPath(self.plant.graph, self.plan.feed, self.plan.approach_m)
        self._sides = self.plan.sides(self.plant.graph)
        # By side, what the impedance was last worked out from, and what it was. Most samples repeat it.
        self._known: dict[Direction, tuple[object, complex]] = dict.fromkeys(BOTH_WAYS, (None, 0j))

    def connect(self) -> None:
        self._bed = self.plant.part(self.plan.bed, TrackBed)

    def update(self, now_us: int) -> int:
        plan, faults = self.plan, self.faults
        if now_us % plan.sample_us == 0 and "frozen" not in faults:
            gauss = self.plant.random.gauss
            reading = self.impedance(now_us) * complex(gauss(1, plan.noise), gauss(0, plan.noise))
            reading *= 0 if "dead" in faults else -1 if "crossed" in faults else 1
            self.plant.drive(plan.resistance.name, reading.real)
            self.plant.drive(plan.reactance.name, reading.imag)
        return (now_us // plan.sample_us + 1) * plan.sample_us

    def impedance(self, now_us: int) -> complex:
        """With no noise."""
        rails, shunts, sides = self.rails(now_us), self.shunts(now_us), self._sides
        first = self._side(rails, sides[0], shunts[sides[0]])
        return parallel(first, self._side(rails, sides[1], shunts[sides[1]])) if len(sides) == 2 else first

    def rails(self, now_us: int) -> Rails:
        return self._bed.rails(self.plan.hertz, now_us)

    def shunts(self, now_us: int) -> dict[Direction, Shunts]:
        """By side. A train is one shunt, at its nearest axle."""
        found: dict[Direction, Shunts] = {1: [], -1: []}
        for train in self.plant.trains:
            if train.shunts and (span := self._route.under(train, now_us)):
                self._add_shunt(found, span[0], span[1], train.stock.shunt_ohm)
        if (test_m := self.faults.get("test_shunt")) is not None:
            self._add_shunt(found, test_m, test_m, 0.0)
        return found

    def _add_shunt(self, found: dict[Direction, Shunts], low_m: float, high_m: float, ohms: float) -> None:
        if low_m <= 0.0 <= high_m and len(self._sides) == 2:
            ohms *= 2  # the two sides share it
        if high_m >= 0.0 and low_m < self.plan.approach_m:
            found[1].append((0.0 if low_m < 0.0 else low_m, ohms))
        if low_m <= 0.0 and -high_m < self.plan.approach_m:
            found[-1].append((0.0 if high_m > 0.0 else -high_m, ohms))

    def end(self, side: Direction) -> tuple[float, float]:
        """How far the current can go on one side, and the resistance there."""
        break_m = self.faults.get("broken_rail")
        if break_m is not None and 0 <= break_m * side < self.plan.approach_m:
            return abs(break_m), OPEN_OHM
        return self.plan.approach_m, self.plan.termination_ohm

    def _side(self, rails: Rails, side: Direction, shunts: Shunts) -> complex:
        end = self.end(side)
        if self._known[side][0] != (rails, end, shunts):
            self._known[side] = (rails, end, shunts), rails.impedance(*end, shunts)
        return self._known[side][1]


@dataclass(frozen=True, kw_only=True)
class FeedPlan(EquipmentPlan):
    """A `feed` entry of a layout."""

    PART = Feed
    PRECEDENCE = 5
    name: str = key(NAME, "Its name.", name="feed")
    feed: Stretch = key(spot, "Where it feeds the rails.", name="at")
    bed: str = key(NameOf(TrackBedPlan), "The track_bed that it lies on.", name="on")
    hertz: float = key(measure("Hz", 10, 5000), "Its frequency.", name="frequency")
    approach_m: float = key(LENGTH, "How far it is to each termination shunt.", name="approach")
    toward: str = key(NAME, "A node. Insulated joints at the feed then cut off the other side.", default="")
    resistance: Wire = key(input_wire, "The input that takes the real part, in ohms.", name="real")
    reactance: Wire = key(input_wire, "The input that takes the imaginary part.", name="imaginary")
    termination_ohm: float = key(
        measure("ohm", 0, 10), "The resistance of a termination shunt.", name="termination", default=0.002
    )
    noise: float = key(real(0, 0.2), "The deviation of each part, as a share of the reading.", default=0.001)
    sample_us: int = key(duration(1000), "The time between samples.", name="sample", default=100_000)

    def sides(self, graph: Graph) -> Sequence[Direction]:
        """The ways in which its current goes."""
        return graph.directions_to(graph.track_of(self.feed), self.toward) if self.toward else BOTH_WAYS

    def check(self, layout: LayoutView, report: Report) -> None:
        graph = layout.graph
        if self.toward and graph.is_unclear(self.feed, self.toward):
            message = f"{self.toward} is not a node that lies just one way from {self.name}"
            report.add(file_codes.VALUE, self.at("toward"), message, report.suggest(self.toward, graph.nodes))
