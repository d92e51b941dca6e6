"""One end of a power switch. It moves while it is driven, and is locked at either end of its stroke."""

from dataclasses import dataclass
from typing import ClassVar

from wayside.files.diagnostics import Report
from wayside.files.forms import key
from wayside.files.kinds import Choice, duration
from wayside_sim.plant import codes
from wayside_sim.plant.equipment.plan import (
    Equipment,
    EquipmentPlan,
    LayoutView,
    Wire,
    input_wire,
    output_wire,
)
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import BOTH_WAYS, LENGTH, NAME, Direction, Graph, Stretch, Track, opposite
from wayside_sim.plant.train import Train

POSITION = Choice(("normal", "reverse"))


class Switch(Equipment["SwitchPlan"]):
    """A switch machine, with its blades and detection contacts."""

    FAULTS: ClassVar = {
        "jammed": FaultMode("The blades stay where they are."),
        "stalls": FaultMode("The blades stop at the middle of their stroke."),
        "runs_away": FaultMode(
            "The blades go to the value, normal or reverse, whatever is commanded.", POSITION
        ),
        "lost_detection": FaultMode("Neither contact makes."),
        "false_detection": FaultMode("The contact of the value, normal or reverse, is bridged.", POSITION),
    }
    FACTS = ("normal", "reverse", "moving", "occupied")
    WATCHES_TRAINS = True

    def setup(self) -> None:
        plan, graph = self.plan, self.plant.graph
        self.normal = self.reverse = self.moving = self.occupied = False
        self.facing, self.legs = plan.facing(graph) or 1, plan.legs(graph)
        self.trains: list[tuple[Train, Track]] = []  # those on the blades, each with the leg that it is on
        self._blades = [(leg, self._blades_on(leg)) for leg in self.legs]
        # The stroke is counted in microseconds of travel from normal.
        self._stroke_us = plan.throw_us * (plan.starts == "reverse")
        self._rate = self._updated_us = 0
        self._led_to = self.leads_to()
        self.plant.switches[plan.node.casefold(), self.facing] = self.leads_to

    def leads_to(self) -> Track:
        """The leg that a facing train takes. Part way, it is the one to which the blades are nearer."""
        return self.legs[2 * self._stroke_at(self.plant.now_us) > self.plan.throw_us]

    def update(self, now_us: int) -> int:
        self._stroke_us, self._updated_us = self._stroke_at(now_us), now_us
        to_go_us = self._goal_us() - self._stroke_us
        self._rate = (to_go_us > 0) - (to_go_us < 0)
        self.moving = bool(self._rate)
        self.normal = not self.moving and self._stroke_us == 0
        self.reverse = not self.moving and self._stroke_us == self.plan.throw_us
        self._indicate()
        if self.leads_to() is not self._led_to:
            self._led_to = self.leads_to()
            self.plant.wake_train_watchers()  # another signal may now lie ahead of a train
        return min(self._find_trains(), now_us + abs(to_go_us) if to_go_us else NEVER)

    def _stroke_at(self, now_us: int) -> int:
        return self._stroke_us + self._rate * (now_us - self._updated_us)

    def _goal_us(self) -> int:
        plan, here_us = self.plan, self._stroke_us
        to_normal, to_reverse = bool(self.read(plan.to_normal)), bool(self.read(plan.to_reverse))
        if position := self.faults.get("runs_away"):
            to_normal, to_reverse = position == "normal", position == "reverse"
        if to_normal == to_reverse or "jammed" in self.faults:
            return here_us
        goal_us, middle_us = plan.throw_us * to_reverse, plan.throw_us // 2
        passes_middle = min(here_us, goal_us) <= middle_us <= max(here_us, goal_us)
        return middle_us if "stalls" in self.faults and passes_middle else goal_us

    def _indicate(self) -> None:
        works, bridged = "lost_detection" not in self.faults, self.faults.get("false_detection")
        self.drive(self.plan.lies_normal, (self.normal and works) or bridged == "normal")
        self.drive(self.plan.lies_reverse, (self.reverse and works) or bridged == "reverse")

    def _find_trains(self) -> int:
        self.trains, due_us = [], NEVER
        for leg, blades in self._blades:
            trains, changes_us = self.plant.trains_on([blades])
            self.trains += [(train, leg) for train in trains]
            due_us = min(due_us, changes_us)
        self.occupied = bool(self.trains)
        return due_us

    def _blades_on(self, leg: Track) -> Stretch:
        toe_m = leg.end_m(opposite(self.facing))
        heel_m = toe_m + self.facing * min(self.plan.length_m, leg.high_m - leg.low_m)
        return Stretch(leg.name, min(toe_m, heel_m), max(toe_m, heel_m), self.plan.place)


@dataclass(frozen=True, kw_only=True)
class SwitchPlan(EquipmentPlan):
    """A `switch` entry of a layout."""

    PART = Switch
    PRECEDENCE = 25
    name: str = key(NAME, "Its name.", name="switch")
    node: str = key(NAME, "The node at which the line divides.", name="at")
    normal: str = key(NAME, "The track that it leads to when normal.")
    reverse: str = key(NAME, "The track that it leads to when reverse.")
    to_normal: Wire = key(output_wire, "The output that drives it normal.")
    to_reverse: Wire = key(output_wire, "The output that drives it reverse.")
    lies_normal: Wire = key(input_wire, "The input that is on while it is locked normal.")
    lies_reverse: Wire = key(input_wire, "The input that is on while it is locked reverse.")
    throw_us: int = key(duration(1000), "Time to throw.", name="throw_time", default=4_000_000)
    length_m: float = key(LENGTH, "How far its moving parts reach.", name="length", default=20.0)
    starts: str = key(POSITION, "How it lies at first.", default="normal")

    def legs(self, graph: Graph) -> tuple[Track, Track]:
        """The normal track and the reverse one."""
        return graph.tracks[self.normal.casefold()], graph.tracks[self.reverse.casefold()]

    def facing(self, graph: Graph) -> Direction | None:
        """The way that a train runs from the node on to either leg."""
        legs = {graph.tracks.get(name.casefold()) for name in (self.normal, self.reverse)}
        for way in BOTH_WAYS:
            if len(legs) == 2 and all(
                leg and leg.node(opposite(way)) == self.node.casefold() for leg in legs
            ):
                return way
        return None

    def check(self, layout: LayoutView, report: Report) -> None:
        facing, node = self.facing(layout.graph), self.node.casefold()
        if facing is None:
            message = f"{self.normal} and {self.reverse} are not two tracks that divide at {self.node}"
            report.add(codes.NO_JUNCTION, self.at("at"), message)
            return
        switches = (each for each in layout.equipment if isinstance(each, SwitchPlan))
        first = next(s for s in switches if s.node.casefold() == node and s.facing(layout.graph) == facing)
        if first is not self:
            report.add(codes.NO_JUNCTION, self.at("at"), f"{first.name} already stands at {self.node}")
